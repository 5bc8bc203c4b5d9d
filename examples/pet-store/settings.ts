import { int } from 'beanfold'
import * as t from 'io-ts'

const Db = t.type({ location: t.string })
const Http = t.type({ host: t.string, port: int, drain: int, staffToken: t.string })
const Shop = t.type({ currency: t.keyof({ EUR: null, GBP: null, USD: null }) })

export type DbSettings = t.TypeOf<typeof Db>
export type HttpSettings = t.TypeOf<typeof Http>
export type ShopSettings = t.TypeOf<typeof Shop>

/** The schemas that app.yaml names in its sections. */
export const converters = { Db, Http, Shop }
