// What an injection is known to give, before anything is built.

import { isObject, NONE, own } from '../../definitions/data.js'
import type { Bean, Class, Injection } from '../../definitions/records.js'
import { accessor, propertyBehind } from '../../resolver/language/members.js'
import { type Code, calleeName } from '../class-names.js'
import { type ClassEntry, constructed } from '../classes.js'
import type { Declared, Signature, Type } from '../declared.js'
import { isObjectType } from './declared-types.js'

/** How far a chain of aliases and of beans' methods is followed. */
const MAX_HOPS = 20

export interface TypeLookup {
  readonly code: Code
  /** What stands under an id. */
  readonly beanOf: (id: string) => Injection | undefined
}

const CONVERTED: Readonly<Record<string, Type>> = {
  string: 'string',
  int: 'number',
  number: 'number',
  boolean: 'boolean',
  bigint: 'bigint',
}

const typeOfValue = (value: unknown, code: Code): Type => {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return { literal: value }
  if (typeof value === 'bigint' || typeof value === 'function') return typeof value as Type
  return (isObject(value) && code.declaredOf(Object.getPrototypeOf(value)?.constructor)?.instance) || 'unknown'
}

/** What is declared of the instances of a type, if it is a class in `classes`. */
export const declaredFor = (type: Type, code: Code): Declared | undefined =>
  isObjectType(type) ? code.classNamed(type.name)?.declared : undefined

/** The type of a property. `URL` and `uRL` both name what `setURL` takes. */
export const propertyIn = (declared: Declared | undefined, name: string): Type | undefined => {
  const setter = accessor('set', name)
  return own(declared?.properties, own(declared?.methods, setter) ? propertyBehind(setter) : name)
}

/** The declared members, if `name` is not among them and there are no others. */
export const lackedBy = (declared: Declared | undefined, name: string): string[] | undefined => {
  if (!declared || declared.open) return undefined
  const names = [...Object.keys({ ...declared.methods, ...declared.properties }), ...(declared.getters ?? NONE)]
  return names.includes(name) || propertyIn(declared, name) ? undefined : names
}

/** The declared overloads of a bean's recipe. For a method of another bean, `typeOfHolder` gives that bean's type. */
export const signaturesOf = (
  bean: Bean,
  code: Code,
  typeOfHolder: (holder: Injection) => Type,
): ReadonlyArray<Signature> | undefined => {
  const { factory, method } = bean
  if (!code.isDeclared) return undefined
  if (typeof factory === 'object') return own(declaredFor(typeOfHolder(factory), code)?.methods, `${method}`)
  const declared = code.entryOf(calleeName(bean))?.declared
  return method === undefined ? declared?.signatures : own(declared?.statics, method)
}

/** The class that a bean says it is of, whatever its recipe. */
export const statedClass = (bean: Bean, entry: ClassEntry | undefined, code: Code): Class | undefined =>
  (code.entryOf(bean.type)?.class ?? (bean.method || constructed(bean, entry) ? undefined : entry?.type)) as Class

/** The type that a bean's recipe is declared to give. */
export const recipeType = (bean: Bean, known: TypeLookup, hops = 0): Type => {
  const entry = known.code.entryOf(calleeName(bean))
  if (constructed(bean, entry)) return entry?.declared?.instance ?? 'unknown'
  const signatures = signaturesOf(bean, known.code, (holder) => typeOf(holder, known, hops + 1))
  const types = (signatures ?? []).map(({ returns, async, right = 'unknown' }) =>
    // Without `async`, the bean is the promise itself.
    bean.either ? right : async && !bean.async ? 'unknown' : returns,
  )
  return types.length > 1 ? { union: types } : (types[0] ?? 'unknown')
}

const typeOfBean = (bean: Bean, known: TypeLookup, hops: number): Type => {
  const { code } = known
  const made = recipeType(bean, known, hops)
  const stated = code.declaredOf(statedClass(bean, code.entryOf(calleeName(bean)), code))?.instance
  if (!stated || made === 'unknown') return stated ?? made
  return isObjectType(made) && made.is?.includes(`${stated.name}`) ? made : { union: [stated, made] }
}

export const typeOf = (injection: Injection, known: TypeLookup, hops = 0): Type => {
  switch (injection._tag) {
    case 'Value':
      return typeOfValue(injection.value, known.code)
    case 'Text':
      return injection.as === undefined ? 'string' : (own(CONVERTED, injection.as as string) ?? 'unknown')
    case 'IdRef':
      return 'string'
    case 'Ref': {
      const { target, lazy, inParent } = injection
      if (lazy) return 'function'
      if (typeof target !== 'string')
        return known.code.entryOf(typeof target === 'object' ? target.class : target)?.declared?.instance ?? 'unknown'
      const bean = inParent || hops > MAX_HOPS ? undefined : known.beanOf(target)
      return bean ? typeOf(bean, known, hops + 1) : 'unknown'
    }
    case 'All':
      return injection.byName ? { map: ['string', 'unknown'] } : { array: 'unknown' }
    case 'List':
      return { array: 'unknown' }
    case 'Set':
      return { set: 'unknown' }
    case 'Map':
      return { map: ['unknown', 'unknown'] }
    case 'Struct':
      return { record: 'unknown' }
    case 'Bean':
      return typeOfBean(injection, known, hops)
    default:
      return 'unknown'
  }
}
