// What each bean is found by.

import { isObject, NONE } from '../../definitions/data.js'
import type { Bean, Class, Definition, Injection } from '../../definitions/records.js'
import { type Code, calleeName } from '../../dialect/class-names.js'
import { constructed } from '../../dialect/classes.js'
import type { Type } from '../../dialect/declared.js'
import { choicesOf, isObjectType } from '../../dialect/types/declared-types.js'
import { type Knowledge, recipeType, statedClass, typeOf } from '../../dialect/types/products.js'
import { type Key, type Listing, tagKey, typeKey } from '../language/terms.js'

const namesIn = (type: Type): ReadonlyArray<string> => {
  const [only, ...others] = choicesOf(type)
  return (only && !others.length && isObjectType(only) && only.is) || NONE
}

/** The names of the types that the nearest declared class on a chain of prototypes stands for. */
const namesOn = (prototype: object, code: Code): ReadonlyArray<string> => {
  for (let link: object | null = prototype; link; link = Object.getPrototypeOf(link)) {
    const is = code.declaredOf(link.constructor)?.instance?.is
    if (is) return is
  }
  return NONE
}

const prototypesOf = (injection: Injection, code: Code): unknown[] => {
  if (injection._tag === 'Value') return isObject(injection.value) ? [Object.getPrototypeOf(injection.value)] : []
  if (injection._tag !== 'Bean') return []
  const entry = code.entryOf(calleeName(injection))
  const own = (constructed(injection, entry) as Class | undefined)?.prototype
  return injection.type || entry?.type ? [statedClass(injection, entry, code)?.prototype, own] : [own]
}

const isPlainClass = (bean: Bean): bean is Bean & { readonly class: Class } =>
  typeof bean.class === 'function' && !!bean.class.prototype && !bean.factory && bean.method === undefined && !bean.type

/** The classes and declared types that find what an injection gives. */
export const classKeysOf = (injection: Injection, known: Knowledge): Key[] => {
  const { code } = known
  if (injection._tag === 'Bean' && injection.findByClass === false) return []
  if (injection._tag === 'Bean' && !code.isDeclared && isPlainClass(injection)) return [injection.class.prototype]
  const prototypes = prototypesOf(injection, code).filter(isObject)
  if (!code.isDeclared) return prototypes
  const names = [
    ...prototypes.flatMap((prototype) => namesOn(prototype, code)),
    ...(injection._tag === 'Bean' ? namesIn(recipeType(injection, known)) : NONE),
  ]
  return [
    ...prototypes,
    ...names.flatMap((name) => [typeKey(name), code.classNamed(name)?.class.prototype ?? []].flat()),
  ]
}

export const listingOf = ({ id, at, bean, replaces, privateTo }: Definition, known: Knowledge): Listing => {
  // A replacement is still found wherever the old bean was.
  const traits = (replaces ? { ...replaces, ...bean } : bean) as Partial<Bean>
  const own = classKeysOf(bean, known)
  const isBean = bean._tag === 'Bean'
  return {
    id,
    at,
    keys:
      replaces || traits.tags
        ? own.concat(replaces ? classKeysOf(replaces, known) : [], traits.tags?.map(tagKey) ?? [])
        : own,
    isPrimary: !!traits.primary,
    order: traits.order,
    isHidden: privateTo !== undefined,
    isLazy: bean._tag !== 'Ref' && !!(bean as Partial<Bean>).lazy,
    isProcessor: isBean && bean.role === 'processor',
    passesFor: isBean && bean.type ? known.code.entryOf(bean.type)?.class.prototype : undefined,
    type: known.code.isDeclared ? typeOf(bean, known) : 'unknown',
  }
}
