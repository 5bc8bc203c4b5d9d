// For a file's beans that are marked `decorated`: injects the `@autowired` members of their classes, and adds the beans
// of their `@bean` methods.

import { definitionsOf } from '../definitions/checked.js'
import { pushTo } from '../definitions/data.js'
import type { Bean, Class, Definition, Definitions, Entry, Injection, Property } from '../definitions/records.js'
import { childrenOf, mapDefinitions, needOf, patch, rewrite } from '../definitions/walk.js'
import type { Position } from '../errors/errors.js'
import { type Classes, entryIn } from './classes.js'
import { classSourceOf } from './source/class-source.js'

/** A member that a decorator injects. Without a `value`, it gets the bean of its declared type. */
export interface Injected extends Pick<Property, 'name'> {
  readonly value?: Injection
  readonly set: (instance: unknown, value: unknown) => void
  /** Setting the member by name does the same as `set`. */
  readonly isOrdinary: boolean
}

/** Under this key of a class's metadata, the decorators leave a function from a class to its `Injected` members. */
export const INJECTED: unique symbol = /* @__PURE__ */ Symbol.for('beanfold.injected.1')

/** Gives the definitions of the `@bean()` methods of a class, whose own bean is `holder`. */
export type MethodBeans = (
  type: Class,
  holder: Pick<Definition, 'id' | 'when' | 'profiles'> & Pick<Bean, 'callbacks'>,
  at?: Position,
) => ReadonlyArray<Entry>

/** Under this key of a class's metadata, the decorators leave a `MethodBeans`. */
export const METHOD_BEANS: unique symbol = /* @__PURE__ */ Symbol.for('beanfold.methodBeans.1')

/** Read at each use, since a polyfill may load after this module. */
export const metadataKey = (): symbol => (Symbol as { metadata?: symbol }).metadata ?? Symbol.for('Symbol.metadata')

interface Metadata {
  readonly [INJECTED]?: (type: Class) => ReadonlyArray<Injected>
  readonly [METHOD_BEANS]?: MethodBeans
}

const metadataOf = (type: Class): Metadata =>
  (type as unknown as Record<symbol, Metadata | undefined>)[metadataKey()] ?? {}

/** The bean with these members set before its own properties, in the order given. */
export const withInjected = (
  bean: Bean,
  members: ReadonlyArray<Omit<Property, 'value'> & Pick<Injected, 'value'>>,
): Bean => {
  const properties = members.filter((member): member is Property => !!member.value)
  const autowired = members.flatMap((member, index) => (member.value ? [] : [{ ...member, index }]))
  return {
    ...bean,
    properties: [...properties, ...bean.properties],
    ...(autowired.length > 0 && { autowired: [...autowired, ...(bean.autowired ?? [])] }),
  }
}

const isMarked = (injection: Injection): boolean =>
  (injection._tag === 'Bean' && !!injection.decorated) || childrenOf(injection).some(isMarked)

/** A bean and its parents, nearest first. */
type Line = readonly [Bean, ...Bean[]]

const nearestIn = <K extends keyof Bean>(line: ReadonlyArray<Bean>, key: K): Bean[K] | undefined =>
  line.find((link) => link[key] !== undefined)?.[key]

/** Where a parent's id has several definitions, the one under the child's profiles counts. */
const lineOf = (bean: Bean, { within = [], profiles }: Definition, byId: ReadonlyMap<string, Definition[]>): Line => {
  const line = new Set<Injection>([bean])
  for (const link of line) {
    const id = link._tag === 'Bean' ? link.parent : link._tag === 'Ref' ? link.target : undefined
    if (typeof id !== 'string') break
    const found = [...within, ''].map((namespace) => byId.get(namespace + id)).find(Boolean)
    const parent = found?.findLast((each) => `${each.profiles}` === `${profiles}`) ?? found?.at(-1)
    if (parent) line.add(parent.bean)
  }
  return [bean, ...[...line].slice(1).filter((link) => link._tag === 'Bean')]
}

/** The class of what a bean makes. A static method is taken to make its own class, unless `type` says otherwise. */
const classOf = (line: ReadonlyArray<Bean>, classes: Classes | undefined): Class | undefined => {
  const name = nearestIn(line, 'type') ?? nearestIn(line, 'factory') ?? nearestIn(line, 'class')
  if (typeof name !== 'string') return typeof name === 'function' ? (name as Class) : undefined
  const entry = entryIn(classes, name)
  return entry && 'class' in entry
    ? ((entry.factoryBean ? entry.class : (entry.type ?? entry.class)) as Class)
    : undefined
}

/** The class of a bean that is marked `decorated` and is not abstract. */
const markedClassOf = (line: Line, classes: Classes | undefined): Class | undefined =>
  !line[0].abstract && nearestIn(line, 'decorated') ? classOf(line, classes) : undefined

/** Adds the class's injected members. With `isUnsure`, they are set only if the instance is really of that class. */
const decorated = (line: Line, classes: Classes | undefined, isUnsure: boolean): Bean => {
  const [bean] = line
  const type = markedClassOf(line, classes)
  if (!type) return bean
  const given = new Set(line.flatMap(({ properties }) => properties.map(({ name }) => name)))
  const members = (metadataOf(type)[INJECTED]?.(type) ?? [])
    .filter(({ name }) => !given.has(name))
    .map(({ set, isOrdinary, ...member }) => {
      // A file may set only what an instance has, and a field that is only declared may have been compiled away.
      const isPlain = isOrdinary && !isUnsure && classSourceOf(type).members.has(member.name)
      const setIfFits: Injected['set'] = (instance, value) => instance instanceof type && set(instance, value)
      return { ...member, at: bean.at, ...(!isPlain && { set: setIfFits }) }
    })
  return { ...withInjected(bean, members), decorated: false }
}

/** The beans of a marked bean's `@bean` methods. They share the holder's namespace, and are private in a module. */
const methodBeans = (holder: Definition, line: Line, classes: Classes | undefined): Entry[] => {
  const type = markedClassOf(line, classes)
  const { within, keyPrefix } = holder
  const [namespace = ''] = within ?? []
  const place = within && {
    within,
    ...(keyPrefix && { keyPrefix }),
    ...(namespace.endsWith('/') && { privateTo: namespace }),
  }
  const entries = (type && metadataOf(type)[METHOD_BEANS]?.(type, { ...holder, callbacks: line[0].callbacks })) || []
  return entries.map((entry) =>
    entry._tag === 'Definition' ? { ...entry, ...place, id: namespace + entry.id } : entry,
  )
}

/**
 * Adds the decorated members to each bean that says `decorated`, except members that the bean or a parent sets itself.
 * It runs before the transformers, which fill the members' placeholders, and again after them, since a setting may
 * name the class.
 */
export const withDecorated = (definitions: Definitions, classes: Classes | undefined): Definitions => {
  if (!definitions.entries.some((entry) => entry._tag === 'Definition' && isMarked(entry.bean))) return definitions
  const byId = new Map<string, Definition[]>()
  for (const entry of definitions.entries) if (entry._tag === 'Definition') pushTo(byId, entry.id, entry)
  const mapLines = (f: (line: Line) => Bean): Definitions =>
    mapDefinitions(definitions, (entry) =>
      patch(entry, {
        bean: rewrite(entry.bean, needOf(entry), (each) =>
          each._tag === 'Bean' ? f(lineOf(each, entry, byId)) : each,
        ),
      }),
    )
  // A child definition inherits what is added to its parent, but may be of an unrelated class.
  const unsure = new Set<Class | undefined>()
  mapLines((line) => {
    const own = classOf(line, classes)
    for (let index = 1; index < line.length; index++) {
      const inherited = classOf(line.slice(index), classes)
      if (inherited && own !== inherited && !Object.prototype.isPrototypeOf.call(inherited, own as object))
        unsure.add(inherited)
    }
    return line[0]
  })
  const { entries } = mapLines((line) =>
    decorated(line, classes, !!nearestIn(line, 'method') || unsure.has(classOf(line, classes))),
  )
  // A bean of the file wins over a method's, and a class that was scanned too has its methods' beans already.
  const ids = new Set(byId.keys())
  const isNew = (entry: Entry): boolean => entry._tag !== 'Definition' || (!ids.has(entry.id) && !!ids.add(entry.id))
  const added = [...byId.values()].flatMap((rivals) =>
    rivals.flatMap((each, index) =>
      each.bean._tag === 'Bean' && !rivals.slice(index + 1).some(({ override, profiles }) => override && !profiles)
        ? methodBeans(each, lineOf(each.bean, each, byId), classes).filter(isNew)
        : [],
    ),
  )
  return definitionsOf([...entries, ...added], definitions)
}
