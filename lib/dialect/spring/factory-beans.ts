// Splits a bean whose class follows Spring's FactoryBean convention into the factory and its product.

import { isFunction } from '../../definitions/data.js'
import type { Bean, Class, Definition, Injection } from '../../definitions/records.js'
import { patch, renamedIn } from '../../definitions/walk.js'
import { methodOf } from '../../resolver/language/members.js'
import type { LowerOptions } from '../../resolver/lower/lowering.js'
import type { Roster } from '../../resolver/lower/roster.js'
import type { Code } from '../class-names.js'
import type { ClassEntry } from '../classes.js'

/** A bean that is the factory of a factory bean, and is not to be split again. */
type Half = Bean & { readonly isFactory?: boolean }

/** What a method answers with no instance behind it. One that needs its instance says nothing. */
const askClass = ({ class: type }: ClassEntry, method: string): unknown => {
  const refuse = (): never => {
    throw new Error('there is no instance')
  }
  try {
    return methodOf(type.prototype, method)?.call(new Proxy({}, { get: refuse, set: refuse, has: refuse }))
  } catch {
    return undefined
  }
}

/** The entry of a bean's class, if that makes a factory bean. */
const factoryEntry = (bean: Half, { code }: LowerOptions<Code>): ClassEntry | undefined => {
  if (typeof bean.class !== 'string' || bean.method || bean.factory || bean.isFactory) return undefined
  const entry = code.entryOf(bean.class)
  if (!entry || entry.factoryBean !== undefined) return entry?.factoryBean ? entry : undefined
  const isFactory =
    bean.callbacks && ['getObject', 'getObjectType'].every((name) => methodOf(entry.class.prototype, name))
  if (!isFactory) return undefined
  const type = entry.type ?? [askClass(entry, 'getObjectType')].find(isFunction)
  return {
    ...entry,
    type: type as Class | undefined,
    factoryBean: askClass(entry, 'isSingleton') !== false || 'prototype',
  }
}

const split = (bean: Bean, entry: ClassEntry): readonly [factory: Half, product: Bean] => {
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
  return [{ ...hooks, ...factory, isFactory: true }, product]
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

const mayBeFactory = (bean: Injection): boolean => bean._tag === 'Bean' && typeof bean.class === 'string'

/** Without code nothing shows which beans are factory beans, so `&id` stands for `id` wherever `id` could be one. */
const withFactoriesTrusted = (definitions: ReadonlyArray<Definition>): Definition[] => {
  const marked = new Set(definitions.flatMap(({ id, bean }) => (mayBeFactory(bean) ? `&${id}` : [])))
  return definitions.map((each) => patch(each, { bean: renamedIn(each, (id) => (marked.has(id) ? id.slice(1) : id)) }))
}

export const factoryBeans = (roster: Roster, options: LowerOptions<Code>): Roster => {
  const { code, withoutCode } = options
  if (!(code.classes || withoutCode) || !roster.definitions.some(({ bean }) => mayBeFactory(bean))) return roster
  const definitions = roster.definitions.flatMap((definition) => halvesOf(definition, options))
  return { ...roster, definitions: withoutCode ? withFactoriesTrusted(definitions) : definitions }
}
