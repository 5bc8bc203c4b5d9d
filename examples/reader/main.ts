// node --import tsx examples/reader/main.ts tea
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { type Errors, fillPlaceholders, isErrors, report, use } from 'beanfold'
import { env } from 'beanfold/node'
import * as Console from 'fp-ts/lib/Console.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { app } from './app.js'
import { type ShopError, sell } from './shop.js'

const defaults = { 'prices.tea': '3', 'prices.cake': '5', 'ledger.path': join(tmpdir(), 'beanfold-ledger.txt') }

const explain = (error: Errors | ShopError): string => {
  if (isErrors(error)) return report(error)
  switch (error._tag) {
    case 'UnknownItem':
      return `We do not sell ${error.item}`
    case 'LedgerFailed':
      return `The sale was not recorded: ${error.message}`
  }
}

const fail = (error: Errors | ShopError) => (): void => {
  console.error(explain(error))
  process.exitCode = 1
}

const main = pipe(
  use(app, sell(process.argv[2] ?? 'tea'), { transformers: [fillPlaceholders([env(), defaults])] }),
  TE.tapIO((price) => Console.log(`That is ${price} EUR`)),
  TE.orElseFirstIOK(fail),
)

await main()
