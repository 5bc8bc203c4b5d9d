import { type FileHandle, open } from 'node:fs/promises'
import { toError } from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import type * as RTE from 'fp-ts/lib/ReaderTaskEither.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import type { Log } from './log.js'

export interface LedgerFailed {
  readonly _tag: 'LedgerFailed'
  readonly message: string
}

export interface Ledger {
  readonly record: (line: string) => TE.TaskEither<LedgerFailed, void>
}

export const LedgerSettings = t.type({ path: t.string })

const attempt = <A>(work: () => Promise<A>): TE.TaskEither<LedgerFailed, A> =>
  TE.tryCatch(work, (cause) => ({ _tag: 'LedgerFailed', message: toError(cause).message }))

// The two halves of a bracket: acquire and release.
export const openFile: RTE.ReaderTaskEither<t.TypeOf<typeof LedgerSettings>, LedgerFailed, FileHandle> = ({ path }) =>
  attempt(() => open(path, 'a'))

export const closeFile = (file: FileHandle): TE.TaskEither<LedgerFailed, void> => attempt(() => file.close())

export const makeLedger: RTE.ReaderTaskEither<{ file: FileHandle; log: Log }, LedgerFailed, Ledger> = ({ file, log }) =>
  pipe(
    attempt(() => file.stat()),
    TE.tapIO(({ size }) => log.info(`The ledger holds ${size} bytes`)),
    TE.as({ record: (line: string) => attempt(() => file.appendFile(`${line}\n`)) }),
  )
