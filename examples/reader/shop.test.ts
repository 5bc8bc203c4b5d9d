import { deepStrictEqual } from 'node:assert'
import { test } from 'node:test'
import { only, replace, use, value } from 'beanfold'
import * as E from 'fp-ts/lib/Either.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { app } from './app.js'
import type { Ledger } from './ledger.js'
import { sell } from './shop.js'

/** The application with a fake ledger. Nothing needs the file then, so `only` leaves it out. */
const withLedger = (ledger: Ledger) =>
  only(replace(app, { ledger: value(ledger), prices: value({ tea: 3 }) }), ['prices', 'ledger', 'log'])

test('a sale is recorded, and an unknown item is not', async () => {
  const lines: string[] = []
  const faked = withLedger({ record: (line) => TE.fromIO(() => void lines.push(line)) })
  deepStrictEqual(await use(faked, sell('tea'))(), E.right(3))
  deepStrictEqual(await use(faked, sell('gin'))(), E.left({ _tag: 'UnknownItem', item: 'gin' }))
  deepStrictEqual(lines, ['tea 3'])
})

test('a sale fails if the ledger does', async () => {
  const full = { _tag: 'LedgerFailed', message: 'the disk is full' } as const
  deepStrictEqual(await use(withLedger({ record: () => TE.left(full) }), sell('tea'))(), E.left(full))
})
