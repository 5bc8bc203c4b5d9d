import { type BeanError, exceeded, invalid } from '../errors/errors.js'
import type { AnyInjection, Typed } from '../typing/typed.js'
import { asInjection, broken, definitionsOf, isDefinitions, malformed, notDefinitions } from './checked.js'
import { isRecord, tagOf } from './data.js'
import { MAX_NESTING, MAX_OBJECTS } from './limits.js'
import type { Bean, Definition, Definitions, Entry, Injection } from './records.js'
import { childrenOf } from './walk.js'

/** Beans by id. The compiler prints the sentence in this type when a value is not an injection. */
export type Beans = Readonly<
  Record<string, AnyInjection | (AnyInjection & { 'a bean needs value, singleton or ref around it': never })>
>

/** Counts an injection and those inside it. Gives `Infinity` past the limit on depth or size. */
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

/** Makes a definition, and moves `profiles`, `when` and `fallback` from the bean to the definition. */
export const definitionOf = (id: string, given: unknown): Definition => {
  const injection = asInjection(given)
  const bean = sizeOf(injection, 0) > MAX_OBJECTS ? broken(exceeded(MAX_NESTING, TOO_BIG)) : injection
  const { profiles, when, fallback } = bean as Bean
  if (!profiles && !when && !fallback) return Object.freeze({ _tag: 'Definition', id, bean })
  const { profiles: _profiles, when: _when, fallback: _fallback, ...rest } = bean as Bean
  return {
    _tag: 'Definition',
    id,
    bean: rest,
    ...(profiles && { profiles }),
    ...(when && { when }),
    ...(fallback && { fallback }),
  }
}

/** An entry that `plan` reports as these errors. */
export const faultEntry = (...errors: ReadonlyArray<BeanError>): Entry => ({ _tag: 'Faults', errors })

/** The entries of `definitions`, or a fault entry if the value is not definitions. */
export const entriesOf = (definitions: unknown): ReadonlyArray<Entry> =>
  isDefinitions(definitions) ? definitions.entries : [faultEntry(notDefinitions(definitions))]

/** A copy of `definitions` with its entries replaced. The result is `never` so that it fits any return type. */
export const withEntries = (definitions: unknown, entries: ReadonlyArray<Entry>): never =>
  definitionsOf(entries, isDefinitions(definitions) ? definitions : {}) as never

/** Stands for a bean of type `T` that someone else must define. */
export const required = <T = unknown>(): Typed<{ required: T }> => Object.freeze({ _tag: 'Required' }) as never

/** The entries for a record of beans. Anything else gives a fault entry that names the function `caller`. */
export const entriesFor = (beans: unknown, caller: string): Entry[] => {
  if (!isRecord(beans) || isDefinitions(beans)) return [faultEntry(notBeans(beans, caller))]
  const entries = Object.keys(beans).map(
    (id): Entry => (tagOf(beans[id]) === 'Required' ? { _tag: 'Requirement', name: id } : definitionOf(id, beans[id])),
  )
  // The namespace of an imported module is a record too, and has a symbol that is not enumerable.
  for (const key of Object.getOwnPropertySymbols(beans))
    if (Object.prototype.propertyIsEnumerable.call(beans, key))
      entries.push(faultEntry(invalid(`an id must be a string, but ${caller} was given ${String(key)}`)))
  return entries
}

const notBeans = (given: unknown, caller: string): BeanError =>
  isDefinitions(given)
    ? invalid(`expected a record of beans in ${caller}, but got definitions`, { hint: 'Use merge, or imports.' })
    : malformed(`a record of beans in ${caller}`, given)

/** Refuses symbol keys. The second member admits an interface with an index signature, which may have symbols. */
type WithoutSymbols<M> =
  { readonly [id: symbol]: 'an id must be a string, not a symbol' } | (string extends keyof M ? unknown : never)

/** Makes definitions of a flat record of beans by id, in any order. */
export const define = <M extends Beans>(beans: M & NoInfer<WithoutSymbols<M>>): Definitions<M> =>
  definitionsOf(entriesFor(beans, 'define')) as Definitions<M>
