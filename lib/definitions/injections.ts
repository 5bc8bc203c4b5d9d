// Combinators never throw. What plain JavaScript gets wrong becomes a `Broken` record, which `plan` reports.
import type { Context } from '../typing/context.js'
import type { AnyInjection, ClassKey, Literal, Typed, Unchecked } from '../typing/typed.js'
import { asInjection, broken, malformed } from './checked.js'
import { isRecord, tagOf } from './data.js'
import { FLAG, optionFaults } from './options.js'
import type { Class, Conversion, Injection, Placeholder, Ref } from './records.js'
import { isSchema, type Output, type Schema } from './schema.js'

/** Freezes a record and casts it to the caller's `Typed<…>`, whose description exists only for the compiler. */
export const typed = (record: Injection): never => Object.freeze(record) as never

const isTarget = (target: unknown): target is string | Class =>
  typeof target === 'string' || typeof target === 'function'

/** Gives `given` itself: it is never copied, frozen, awaited, expanded or destroyed. */
export const value = <T extends Literal<T>>(given: T): Typed<{ gives: T }> => typed({ _tag: 'Value', value: given })

/** Gives the bean with this id. */
export function ref<const Id extends string>(id: Id): Typed<{ ref: Id }>
/** Gives the one bean of this class or a subclass; `primary` breaks a tie. */
export function ref<T>(type: ClassKey<T>): Typed<{ gives: T; byClass: true }>
export function ref(target: string | ClassKey): unknown {
  return typed(isTarget(target) ? { _tag: 'Ref', target } : broken(malformed('an id or a class in ref', target)))
}

export type AnyRef = Typed<{ ref: string } | { byClass: true } | { optional: unknown } | { lazy: unknown }>

const flagged = (given: unknown, flag: 'optional' | 'lazy', more?: Pick<Ref, 'async'>): never => {
  if (tagOf(given) === 'Broken') return given as never
  return typed(
    tagOf(given) === 'Ref'
      ? { ...(given as Ref), [flag]: true, ...more }
      : broken(malformed(`a ref in ${flag}`, given)),
  )
}

/** Gives the bean, or `undefined` if there is none. */
export const optional = <R extends AnyRef>(reference: R): Typed<{ optional: R }> => flagged(reference, 'optional')

type Lazy<R, Async> = Async extends true ? Typed<{ lazy: R; async: true }> : Typed<{ lazy: R }>

/**
 * Gives a function that looks the bean up when called, so it may close a cycle. It throws if the lookup fails. With
 * `async: true` it gives a promise, for a bean that must be awaited.
 */
export const lazy = <R extends AnyRef, Async extends boolean = false>(
  reference: R,
  // As the callback of `map`, `lazy` is given an index here. Overloads would lose `R` in `map` and in `pipe`.
  options: { readonly async?: Async } | number = {},
): Lazy<R, Async> => {
  if (typeof options === 'number') return flagged(reference, 'lazy')
  const faults = optionFaults(options, { async: FLAG })
  return faults.length ? typed(broken(...faults)) : flagged(reference, 'lazy', options.async ? { async: true } : {})
}

/** What a search for beans of type `T` gives. */
type AllOf<T, ByName> = ByName extends true ? Map<string, T> : T[]

/** The search `D`, or any injection that gives the same type, so that one variable can hold either. */
type SearchInjection<D extends { gives: unknown }> = Typed<D> | Typed<{ gives: D['gives'] }>

/**
 * The type of `all` and `allByName`. With a type argument, as in `all<Handler>('http')`, the compiler does not infer
 * the tag, so the tagged beans are not checked. Overloads would stop `pipe` from inferring anything.
 */
type Collector<ByName> = <T = Unchecked, const Target extends string | ClassKey = string>(
  target: ClassKey<T> | Target,
) => SearchInjection<{ gives: AllOf<T, ByName>; each: T; tag: Target }>

const every = (target: ClassKey | string, byName: boolean): never =>
  typed(isTarget(target) ? { _tag: 'All', target, byName } : broken(malformed('a tag or a class in all', target)))

/** Gives an array of the beans of a class or with a tag, sorted by `order`. */
export const all: Collector<false> = (target) => every(target, false)

/** Gives a `Map` by id of the beans of a class or with a tag, sorted by `order`. */
export const allByName: Collector<true> = (target) => every(target, true)

const isConversion = (options: { readonly as?: unknown }): boolean =>
  !('as' in options) || typeof options.as === 'string' || isSchema(options.as)

const textRecord = (template: string): Injection & { _tag: 'Text' } =>
  Object.freeze({ _tag: 'Text', parts: Object.freeze([template]) })

type TypeOfAs<As> = As extends Schema ? Output<As> : As extends string ? Unchecked : string

/** Gives a setting: a string, or what the codec `as` decodes. A `default` that is text is read like a setting. */
export const placeholder = <As extends Schema | string | undefined = undefined, Default = never>(
  key: string,
  options: { readonly as?: As; readonly default?: Default } = {},
): Typed<{ gives: TypeOfAs<NoInfer<As>> | Exclude<NoInfer<Default>, string> }> => {
  if (typeof key !== 'string') return typed(broken(malformed('a key in placeholder', key)))
  if (!isRecord(options)) return typed(broken(malformed('the options of placeholder', options)))
  if (!isConversion(options)) return typed(broken(malformed('a codec in as', options.as)))
  const given: unknown = options.default
  const fallback = typeof given === 'string' ? textRecord(given) : (value(given) as unknown as Placeholder['default'])
  return typed({
    _tag: 'Placeholder',
    key,
    ...(options.as && { as: options.as as Conversion }),
    ...('default' in options && { default: fallback }),
  })
}

/** Gives a template with its `${key}` and `${key:default}` placeholders filled, decoded by `as` if that is given. */
export const text = <As extends Schema | string | undefined = undefined>(
  template: string,
  options: { readonly as?: As } = {},
): Typed<{ gives: TypeOfAs<NoInfer<As>> }> => {
  if (typeof template !== 'string') return typed(broken(malformed('a string in text', template)))
  if (!isRecord(options) || !isConversion(options)) return typed(broken(malformed('a codec in as', options?.as)))
  return typed({ ...textRecord(template), ...(options.as && { as: options.as as Conversion }) })
}

/** Gives the settings below a prefix as one object, decoded by an io-ts codec or a Standard Schema. */
export const settings = <As extends Schema | string>(
  prefix: string,
  schema: As,
): Typed<{ gives: TypeOfAs<NoInfer<As>> }> => {
  if (typeof prefix !== 'string') return typed(broken(malformed('a prefix in settings', prefix)))
  if (!isConversion({ as: schema })) return typed(broken(malformed('a codec or a schema in settings', schema)))
  return typed({ _tag: 'Placeholder', key: prefix, as: schema as Conversion, section: Object.freeze({}) })
}

export const injections = (items: ReadonlyArray<unknown>): ReadonlyArray<Injection> => {
  const copy = items.slice()
  // Unlike `map`, a loop visits the holes of an array.
  for (let i = 0; i < copy.length; i++) copy[i] = asInjection(copy[i])
  return Object.freeze(copy as Injection[])
}

const collection = (_tag: 'List' | 'Set', items: unknown): never =>
  typed(Array.isArray(items) ? { _tag, items: injections(items) } : broken(malformed('an array of injections', items)))

/** Gives a new array. */
export const list = <const A extends ReadonlyArray<AnyInjection>>(items: A): Typed<{ parts: A; into: 'list' }> =>
  collection('List', items)

/** Gives a new `Set`. */
export const setOf = <const A extends ReadonlyArray<AnyInjection>>(items: A): Typed<{ parts: A; into: 'set' }> =>
  collection('Set', items)

const keyed = (_tag: 'Struct' | 'Map', pairs: ReadonlyArray<ReadonlyArray<unknown>>): never =>
  typed({
    _tag,
    entries: Object.freeze(pairs.map(([key, item]) => injections([key, item]) as readonly [Injection, Injection])),
  })

/** Gives a new plain object. */
export const struct = <R extends Readonly<Record<string, AnyInjection>>>(
  fields: R,
): Typed<{ parts: R; into: 'struct' }> =>
  isRecord(fields)
    ? keyed(
        'Struct',
        Object.entries(fields).map(([key, field]) => [value(key), field]),
      )
    : typed(broken(malformed('a record of injections in struct', fields)))

/** Gives a new plain object of these beans, by id. */
export const refs = <const Ids extends ReadonlyArray<string>>(
  ...ids: Ids
): Typed<{ parts: { [Id in Ids[number]]: Typed<{ ref: Id }> }; into: 'struct' }> => {
  const wrong = ids.findIndex((id) => typeof id !== 'string')
  if (wrong >= 0) return typed(broken(malformed('an id in refs', ids[wrong])))
  return keyed(
    'Struct',
    ids.map((id) => [value(id), ref(id)]),
  )
}

type Column<A extends ReadonlyArray<readonly [unknown, unknown]>, I extends 0 | 1> = Typed<{
  parts: Array<A[number][I]>
  into: 'list'
}>

/** Gives a new `Map`, from pairs of injections. */
export const mapOf = <const A extends ReadonlyArray<readonly [key: AnyInjection, value: AnyInjection]>>(
  pairs: A,
): Typed<{ parts: [Column<A, 0>, Column<A, 1>]; into: 'map' }> =>
  Array.isArray(pairs) && [...pairs].every(Array.isArray)
    ? keyed('Map', pairs)
    : typed(broken(malformed('an array of pairs in mapOf', pairs)))

/** Gives the context that the bean is built in: for a scoped bean, its scope. */
export const currentContext = (): Typed<{ gives: Context<Unchecked, Unchecked>; context: true }> =>
  typed({ _tag: 'Context' })

/** Declares a value that a scope may be given. The value is `undefined` in a scope that was opened without it. */
export function supplied<T>(options: {
  readonly optional: true
}): Typed<{ gives: NoInfer<T> | undefined; scope: 'scoped'; supplied: true; omissible: true }>
export function supplied<T>(options: { readonly optional?: false }): Supplying<NoInfer<T>>
/** Declares a value that whoever opens a scope hands in. */
export function supplied<T>(): Supplying<NoInfer<T>>
export function supplied(given: unknown = {}, index?: unknown): unknown {
  // As the callback of `map`, it is given an item and an index.
  const options = (typeof index === 'number' ? {} : given) as { readonly optional?: boolean }
  const faults = optionFaults(options, { optional: FLAG })
  return typed(faults.length ? broken(...faults) : { _tag: 'Supplied', ...(options.optional && { optional: true }) })
}

type Supplying<T> = Typed<{ gives: T; scope: 'scoped'; supplied: true }>
