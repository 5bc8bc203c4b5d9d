import type { Need } from '../errors/errors.js'
import { definitionsOf } from './checked.js'
import { NONE } from './data.js'
import type { Bean, Definition, Definitions, Injection, PlacedArgument } from './records.js'

/** Names a slot for messages. For an inner bean, `outer` names the slot that holds the bean. */
export const slot = (outer: string, name: string): string => (outer ? `${outer} > ${name}` : name)

export const argumentName = (key: number | string | undefined, index: number): string =>
  `argument ${typeof key === 'string' ? key : (key ?? index) + 1}`

/** The injections directly inside one. */
export const childrenOf = (injection: Injection): ReadonlyArray<Injection> => {
  if ('items' in injection) return injection.items
  if ('entries' in injection) return injection.entries.flat()
  if (injection._tag !== 'Bean') return NONE
  const { args, placedArgs = NONE, properties } = injection
  return properties.length + placedArgs.length
    ? [...args, ...[...placedArgs, ...properties].map(({ value }) => value)]
    : args
}

export type Rewrite = (injection: Injection, need: Need) => Injection

/** Maps an array, but gives the same array back if no item changed. */
const mapShared = <T>(items: ReadonlyArray<T>, f: (item: T, index: number) => T): ReadonlyArray<T> => {
  const mapped = items.map(f)
  return mapped.some((item, index) => item !== items[index]) ? mapped : items
}

/** `{ ...record, ...changes }`, but the same record if that changes nothing. */
export const patch = <T extends object>(record: T, changes: Partial<T>): T => {
  let patched = record
  for (const key in changes) if (changes[key] !== record[key]) patched = { ...patched, [key]: changes[key] }
  return patched
}

const rewriteSlots = (bean: Bean, { id, via, at }: Need, f: Rewrite): Bean => {
  const inSlot = (injection: Injection, name: string): Injection =>
    rewrite(injection, { id, via: slot(via, name), at }, f)
  return patch(bean, {
    args: mapShared(bean.args, (arg, index) => inSlot(arg, argumentName(undefined, index))),
    placedArgs:
      bean.placedArgs &&
      mapShared(bean.placedArgs, (arg, index) =>
        patch(arg, { value: inSlot(arg.value, argumentName(arg.key, index)) }),
      ),
    properties: mapShared(bean.properties, (property) =>
      patch(property, { value: inSlot(property.value, `property ${property.name}`) }),
    ),
  })
}

/** Applies `f` to an injection and all inside it, innermost first. What does not change is shared. */
export const rewrite = (injection: Injection, outer: Need, f: Rewrite): Injection => {
  const need = injection.at ? { ...outer, at: injection.at } : outer
  const inner = (child: Injection): Injection => rewrite(child, need, f)
  if ('items' in injection) return f(patch(injection, { items: mapShared(injection.items, inner) }), need)
  if (!('entries' in injection))
    return f(injection._tag === 'Bean' ? rewriteSlots(injection, need, f) : injection, need)
  const entries = mapShared(injection.entries, (entry) => mapShared(entry, inner) as typeof entry)
  return f(patch(injection, { entries }), need)
}

/** The `Need` for a definition as a whole, with no slot. */
export const needOf = ({ id, at }: Definition): Need => ({ id, via: '', at })

/** Renames each id that a definition's bean mentions, except ids in the parent context. Unchanged parts are shared. */
export const renamedIn = (definition: Definition, rename: (id: string) => string): Injection => {
  const renamed = <T>(name: T): T | string => (typeof name === 'string' ? rename(name) : name)
  const visit = (injection: Injection): Injection => {
    if (injection._tag === 'Ref' && !injection.inParent) return patch(injection, { target: renamed(injection.target) })
    if (injection._tag !== 'Bean') return injection
    const { factory, parent, dependsOn } = injection
    return patch(injection, {
      factory: typeof factory === 'object' ? (rewrite(factory, needOf(definition), visit) as typeof factory) : factory,
      parent: renamed(parent),
      dependsOn: dependsOn && mapShared(dependsOn, rename),
    })
  }
  return rewrite(definition.bean, needOf(definition), visit)
}

export const mapDefinitions = (definitions: Definitions, f: (definition: Definition) => Definition): Definitions =>
  definitionsOf(
    definitions.entries.map((entry) => (entry._tag === 'Definition' ? f(entry) : entry)),
    definitions,
  )

export const rewriteAll = (definitions: Definitions, f: Rewrite): Definitions =>
  mapDefinitions(definitions, (entry) => patch(entry, { bean: rewrite(entry.bean, needOf(entry), f) }))

/** All of a bean's arguments in one form: those of the plain list have their index as their key. */
export const argumentsOf = ({ args, placedArgs = NONE }: Bean): PlacedArgument[] => [
  ...args.map((value, key) => ({ key, value })),
  ...placedArgs,
]
