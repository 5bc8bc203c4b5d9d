import { pipe } from 'fp-ts/lib/function.js'
import * as RTE from 'fp-ts/lib/ReaderTaskEither.js'
import * as R from 'fp-ts/lib/ReadonlyRecord.js'
import * as t from 'io-ts'
import type { Ledger, LedgerFailed } from './ledger.js'
import type { Log } from './log.js'

export const Prices = t.record(t.string, t.number)

/** What the program needs. It knows nothing of beanfold. */
export interface Env {
  readonly prices: t.TypeOf<typeof Prices>
  readonly ledger: Ledger
  readonly log: Log
}

export type ShopError = LedgerFailed | { readonly _tag: 'UnknownItem'; readonly item: string }

const priceOf = (item: string): RTE.ReaderTaskEither<Env, ShopError, number> =>
  pipe(
    RTE.asks(({ prices }: Env) => R.lookup(item, prices)),
    RTE.flatMap(RTE.fromOption((): ShopError => ({ _tag: 'UnknownItem', item }))),
  )

export const sell = (item: string): RTE.ReaderTaskEither<Env, ShopError, number> =>
  pipe(
    RTE.ask<Env>(),
    RTE.bindW('price', () => priceOf(item)),
    RTE.tapTaskEither(({ ledger, price }) => ledger.record(`${item} ${price}`)),
    RTE.tapIO(({ log }) => log.info(`Sold ${item}`)),
    RTE.map(({ price }) => price),
  )
