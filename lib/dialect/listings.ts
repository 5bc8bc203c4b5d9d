// What a bean is found by, where its class is given by name or its type is declared.

import { isObject, NONE } from '../definitions/data.js'
import type { Bean, Class, Injection } from '../definitions/records.js'
import type { Key } from '../resolver/language/terms.js'
import { productInCode } from '../resolver/lower/listings.js'
import type { Product } from '../resolver/lower/lowering.js'
import { type Code, calleeName } from './class-names.js'
import { constructed } from './classes.js'
import type { ObjectType, Type } from './declared.js'
import { typeKey } from './references.js'
import { isPlainType, isPrimitive, kindOfType, onlyChoice } from './types/declared-types.js'
import { recipeType, statedClass, type TypeLookup, typeOf } from './types/products.js'

const namesIn = (type: Type): ReadonlyArray<string> => (onlyChoice(type) as ObjectType).is ?? NONE

const KINDS_OF_VALUES = new Map<unknown, string>([
  [Array.prototype, 'array'],
  [Set.prototype, 'set'],
  [Map.prototype, 'map'],
  [Object.prototype, 'record'],
])

/** The kind of a bean that is a primitive or a collection itself. An alias and a search are no beans of their own. */
const plainKindOf = (injection: Injection, type: Type): string | undefined => {
  if (injection._tag === 'Ref' || injection._tag === 'All') return undefined
  if (injection._tag !== 'Value') return isPlainType(onlyChoice(type)) ? kindOfType(onlyChoice(type)) : undefined
  const { value } = injection
  return isPrimitive(type) ? kindOfType(type) : KINDS_OF_VALUES.get(isObject(value) && Object.getPrototypeOf(value))
}

/** The names of the types that a class is declared to be, or failing that its nearest base class. */
const namesOn = (classKey: object, code: Code): ReadonlyArray<string> => {
  for (let link: object | null = classKey; link; link = Object.getPrototypeOf(link)) {
    const is = code.declaredOf(link.constructor)?.instance?.is
    if (is) return is
  }
  return NONE
}

/** The bean as code would have written it, as far as its classes go. */
const withClasses = (bean: Bean, code: Code): Bean => {
  const entry = code.entryOf(calleeName(bean))
  const type = constructed(bean, entry) as Class | undefined
  return { ...bean, type: statedClass(bean, entry, code), ...(type ? { class: type } : { method: bean.method ?? '' }) }
}

const keysOfProduct = (injection: Injection, type: Type, lookup: TypeLookup): ReadonlyArray<Key> => {
  const { code } = lookup
  const isBean = injection._tag === 'Bean'
  if ((injection as Partial<Bean>).findByClass === false) return NONE
  const { keys } = productInCode(isBean ? withClasses(injection, code) : injection)
  if (!code.isDeclared) return keys
  const names = [
    ...[plainKindOf(injection, type) ?? []].flat(),
    ...keys.flatMap((key) => namesOn(key as object, code)),
    ...(isBean ? namesIn(recipeType(injection, lookup)) : NONE),
  ]
  return [...keys, ...names.flatMap((name) => [typeKey(name), code.classNamed(name)?.class.prototype ?? []].flat())]
}

export const productOf = (injection: Injection, code: Code, beanOf: TypeLookup['beanOf']): Product => {
  const bean = injection._tag === 'Bean' ? injection : undefined
  const type = code.isDeclared ? typeOf(injection, { code, beanOf }) : 'unknown'
  return {
    keys: keysOfProduct(injection, type, { code, beanOf }),
    passesFor: code.entryOf(bean?.type)?.class.prototype,
    type: type === 'unknown' ? undefined : type,
    lacksClass: !!bean?.class && !code.entryOf(bean.class),
    // The author of a `@bean()` method expects its return type to count.
    looksTyped: !!bean?.fromMethod,
  }
}
