import { type BeanError, exceeded } from '../errors/errors.js'
import { nearest } from '../errors/suggest.js'
import type { Replaced, ReplacementFaults, Unless } from './checking.js'
import { asInjection, broken, definitionsOf, isDefinitions, isRecord, malformed, notDefinitions } from './data.js'
import { MAX_NESTING, MAX_OBJECTS } from './limits.js'
import type { Definition, Definitions, Entry, Injection } from './records.js'
import type { AnyInjection, Merged } from './typing.js'
import { childrenOf } from './walk.js'

type Beans = Readonly<Record<string, AnyInjection>>

/** The number of injections in this one, or `Infinity` once it is past a limit. */
const sizeOf = (injection: Injection, depth: number): number => {
  if (depth > MAX_NESTING) return Number.POSITIVE_INFINITY
  let size = 1
  const children = childrenOf(injection)
  for (let i = 0; i < children.length; i++) {
    const child = children[i] as Injection
    size += child._tag === 'Ref' ? 1 : sizeOf(child, depth + 1)
    if (size > MAX_OBJECTS) return Number.POSITIVE_INFINITY
  }
  return size
}

const TOO_BIG = `a definition may nest ${MAX_NESTING} deep and hold ${MAX_OBJECTS} injections`

export const definitionOf = (id: string, given: unknown): Definition => {
  const injection = asInjection(given)
  const bean = sizeOf(injection, 0) > MAX_OBJECTS ? broken(exceeded(MAX_NESTING, TOO_BIG)) : injection
  if (bean._tag !== 'Bean' || !bean.profiles) return Object.freeze({ _tag: 'Definition', id, bean })
  const { profiles, ...rest } = bean
  return { _tag: 'Definition', id, bean: rest, profiles }
}

const faults = (error: BeanError): Entry => ({ _tag: 'Faults', errors: [error] })

const entriesOf = (definitions: unknown): ReadonlyArray<Entry> =>
  isDefinitions(definitions) ? definitions.entries : [faults(notDefinitions(definitions))]

/** Makes definitions of a flat record of beans by id, in any order. */
export const define = <M extends Beans>(beans: M): Definitions<M> =>
  definitionsOf(
    isRecord(beans)
      ? Object.keys(beans).map((id) => definitionOf(id, beans[id]))
      : [faults(malformed('a record of beans in define', beans))],
  ) as Definitions<M>

type BeansOf<D> = D extends Definitions<infer M> ? M : never

/** Composes modules. An id that is defined twice is `DuplicateBean`, unless profiles leave only one. */
export const merge = <Modules extends ReadonlyArray<Definitions<unknown>>>(
  ...modules: Modules
): Definitions<Merged<BeansOf<Modules[number]>>> => {
  const lists = modules.map(entriesOf)
  const owners = new Map<string, number>()
  lists.forEach((entries, index) => {
    for (const entry of entries)
      if ('bean' in entry) owners.set(entry.id, (owners.get(entry.id) ?? index) === index ? index : -1)
  })
  const entries = lists.flatMap((list, index) =>
    list.map((entry) => {
      if (!('bean' in entry) || owners.get(entry.id) !== -1) return entry
      return { ...entry, module: `${index + 1}${entry.module ? `.${entry.module}` : ''}` }
    }),
  )
  const filled = modules.flatMap((module) => (isDefinitions(module) && module.filled) || [])
  return definitionsOf(entries, filled.length ? { filled } : {}) as never
}

/** Swaps existing beans for others, in place: the way to use a fake in a test. */
export const replace = <M, R extends Beans>(
  definitions: Definitions<M>,
  beans: R & Unless<ReplacementFaults<M, R>, unknown>,
): Definitions<Replaced<M, R>> => {
  const given = define<Beans>(beans).entries
  const swaps = new Map(given.flatMap((entry) => ('bean' in entry ? [[entry.id, entry] as const] : [])))
  const found = new Set<string>()
  const entries = entriesOf(definitions).flatMap((entry) => {
    if (!('bean' in entry)) return entry
    const swap = swaps.get(entry.id)
    const isFirst = !found.has(entry.id)
    found.add(entry.id)
    return swap ? (isFirst ? { ...swap, replaces: entry.replaces ?? entry.bean } : []) : entry
  })
  const unused = given.flatMap((entry) => {
    if (!('bean' in entry)) return entry
    const { id } = entry
    const suggestion = found.has(id) ? undefined : nearest(id, found)
    return found.has(id) ? [] : faults({ _tag: 'MissingBean', id, suggestion, neededBy: [{ id, via: 'replace' }] })
  })
  return definitionsOf([...entries, ...unused], isDefinitions(definitions) ? definitions : {}) as never
}
