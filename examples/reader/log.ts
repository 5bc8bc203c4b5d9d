import * as Console from 'fp-ts/lib/Console.js'
import type { IO } from 'fp-ts/lib/IO.js'

export interface Log {
  readonly info: (message: string) => IO<void>
}

export const consoleLog: Log = { info: Console.log }
