// What each bean is found by.

import { isObject, NONE } from '../../definitions/data.js'
import type { Bean, Class, Definition, Injection } from '../../definitions/records.js'
import { type Listing, tagKey } from '../language/terms.js'
import type { Dialect, Product } from './lowering.js'

const UNTYPED: Product = { keys: NONE, passesFor: undefined, type: undefined }

/** A value is found by its class. A bean is found by the class that it constructs, and by the one in its `type`. */
export const productInCode = (injection: Injection): Product => {
  if (injection._tag === 'Value' && isObject(injection.value))
    return { ...UNTYPED, keys: [Object.getPrototypeOf(injection.value)].filter(isObject) }
  if (injection._tag !== 'Bean') return UNTYPED
  const passesFor = (injection.type as Class | undefined)?.prototype
  const own = injection.factory || injection.method !== undefined ? undefined : (injection.class as Class).prototype
  return { keys: own && !passesFor ? [own] : [passesFor, own].filter(isObject), passesFor, type: undefined }
}

/** `old` is the product of the bean that this definition replaces. The replacement is found wherever that bean was. */
export const listingOf = (
  { id, at, bean, replaces, privateTo }: Definition,
  { keys, passesFor, type }: Product,
  old: Product | undefined,
  dialect: Dialect,
): Listing => {
  const traits = (replaces ? { ...replaces, ...bean } : bean) as Partial<Bean>
  return {
    id,
    secondId: dialect.secondId(id),
    at,
    keys: old || traits.tags ? keys.concat(old?.keys ?? NONE, traits.tags?.map(tagKey) ?? NONE) : keys,
    isPrimary: !!traits.primary,
    order: traits.order,
    isHidden: privateTo !== undefined,
    isLazy: bean._tag !== 'Ref' && !!(bean as Partial<Bean>).lazy,
    isProcessor: bean._tag === 'Bean' && bean.role === 'processor',
    passesFor,
    type,
  }
}
