// Splits a bean whose class follows Spring's FactoryBean convention into the factory and its product.

import { textOf } from '../../definitions/checked.js'
import { isFunction } from '../../definitions/data.js'
import type { Bean, Class, Definition, Injection, Value } from '../../definitions/records.js'
import { patch, renamedIn } from '../../definitions/walk.js'
import { methodOf } from '../../resolver/language/members.js'
import type { LowerOptions } from '../../resolver/lower/lowering.js'
import type { Roster } from '../../resolver/lower/roster.js'
import { parseAs } from '../../settings/parse.js'
import type { Code } from '../class-names.js'
import type { ClassEntry } from '../classes.js'
import { hasAny } from './instances.js'

/** `isFactory` marks the factory of a factory bean, which is not to be split again. */
export type Half = Bean & {
  readonly isFactory?: boolean
  /** The product is shared, though the factory's `isSingleton()` may say otherwise. */
  readonly mayNotShare?: boolean
}

type FactoryEntry = ClassEntry & Pick<Half, 'mayNotShare'>

/** Calls a method without an instance. Gives `undefined` if the method reads a field that `fieldOf` lacks. */
const askClass = ({ class: type }: ClassEntry, method: string, fieldOf?: (name: string) => unknown): unknown => {
  const refuse = (): never => {
    throw new Error('there is no instance')
  }
  const get = (_: object, name: string | symbol): unknown => fieldOf?.(String(name)) ?? refuse()
  try {
    return methodOf(type.prototype, method)?.call(new Proxy({}, { get, set: refuse, has: refuse }))
  } catch {
    return undefined
  }
}

const flagIn = (given: Injection | undefined): unknown =>
  given && parseAs('boolean', given._tag === 'Text' ? textOf(given) : (given as Value).value)

/** A minifier writes `true` as `!0`. */
const FLAG = /^(?:true|false|! [01])(?= [;,]|$)/

/** The value of a field that starts as a literal boolean, if only the bean's property of that name can change it. */
const flagOf = (name: string, { properties }: Bean, { class: type }: ClassEntry, code: Code): unknown => {
  const given = new Map(properties.map((property) => [property.name, property.value]))
  const { assignedTo, setters } = code.classSourceOf(type)
  const values = assignedTo(name)
  // A setter does not count if it is not called, or if it stores the flag as it is given.
  for (const [property, setter] of setters)
    for (const value of code.classSourceOf(setter).assignedTo(name))
      if (values.includes(value) && (!given.has(property) || (property === name && /^[\w$]+( [;,]|$)/.test(value))))
        values.splice(values.indexOf(value), 1)
  const [start, ...others] = new Set(values.map((value) => FLAG.exec(value)?.[0]))
  if (others.length || (values.length && !start)) return undefined
  return given.has(name) ? flagIn(given.get(name)) : start && /true|0/.test(start)
}

const mayBeFactory = (bean: Injection): boolean =>
  bean._tag === 'Bean' && (typeof bean.class === 'string' || !!(bean.class && bean.callbacks))

/** The entry of a bean's class, if that makes a factory bean. */
const factoryEntry = (bean: Half, { code }: LowerOptions<Code>): FactoryEntry | undefined => {
  if (!mayBeFactory(bean) || bean.method || bean.factory || bean.isFactory) return undefined
  const entry = code.entryOf(bean.class)
  if (!entry || entry.factoryBean !== undefined) return entry?.factoryBean ? entry : undefined
  if (!bean.callbacks || !hasAny(entry, ['getObject']) || !hasAny(entry, ['getObjectType'])) return undefined
  const type = (entry.type ?? [askClass(entry, 'getObjectType')].find(isFunction)) as Class | undefined
  const isAsked = hasAny(entry, ['isSingleton']) && bean.scope !== 'prototype'
  const shares = !isAsked || askClass(entry, 'isSingleton', (name) => flagOf(name, bean, entry, code))
  return { ...entry, type, factoryBean: shares !== false || 'prototype', mayNotShare: shares === undefined }
}

const split = (bean: Bean, entry: FactoryEntry): readonly [factory: Half, product: Bean] => {
  const { primary, tags, order, role, type = entry.type, ...factory } = bean
  const { at, lazy, scope, fromFile, findByClass } = bean
  const hooks = !bean.callbacks && { init: { ifPresent: ['afterPropertiesSet'] }, destroy: { ifPresent: ['destroy'] } }
  const product: Bean = {
    _tag: 'Bean',
    at,
    fromFile,
    lazy,
    primary,
    tags,
    order,
    role,
    type,
    findByClass,
    args: [],
    properties: [],
    scope: entry.factoryBean === 'prototype' ? 'prototype' : scope,
    method: 'getObject',
    destroy: false,
  }
  return [{ ...hooks, ...factory, isFactory: true, mayNotShare: entry.mayNotShare }, product]
}

/** An inner factory bean, as a product that holds its factory. */
export const withInnerFactory = (bean: Bean, options: LowerOptions<Code>): Bean => {
  const entry = factoryEntry(bean, options)
  const halves = entry && split(bean, entry)
  return halves ? { ...halves[1], factory: halves[0] } : bean
}

const halvesOf = (definition: Definition, options: LowerOptions<Code>): ReadonlyArray<Definition> => {
  const { bean, replaces, ...rest } = definition
  const entry = bean._tag === 'Bean' ? factoryEntry(bean, options) : undefined
  if (!entry) return [definition]
  const [factory, product] = split(bean as Bean, entry)
  const id = `&${definition.id}`
  return [
    { ...rest, id, bean: factory },
    { ...definition, bean: { ...product, factory: { _tag: 'Ref', target: id } } },
  ]
}

/** Without code nothing shows which beans are factory beans, so `&id` stands for `id` wherever `id` could be one. */
const withFactoriesTrusted = (definitions: ReadonlyArray<Definition>): Definition[] => {
  const marked = new Set(definitions.flatMap(({ id, bean }) => (mayBeFactory(bean) ? `&${id}` : [])))
  return definitions.map((each) => patch(each, { bean: renamedIn(each, (id) => (marked.has(id) ? id.slice(1) : id)) }))
}

export const factoryBeans = (roster: Roster, options: LowerOptions<Code>): Roster => {
  if (!roster.definitions.some(({ bean }) => mayBeFactory(bean))) return roster
  const definitions = roster.definitions.flatMap((definition) => halvesOf(definition, options))
  return { ...roster, definitions: options.withoutCode ? withFactoriesTrusted(definitions) : definitions }
}
