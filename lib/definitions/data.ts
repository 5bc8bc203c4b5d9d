import { type BeanError, invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import type { Broken, Definitions, Entry, Injection, Profiles, Text } from './records.js'

export const NONE: ReadonlyArray<never> = /* @__PURE__ */ Object.freeze([])

export const isObject = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === 'object' && value !== null

export const isRecord = (value: unknown): value is Readonly<Record<string, unknown>> =>
  isObject(value) && !Array.isArray(value)

export const isStrings = (value: unknown): value is ReadonlyArray<string> =>
  Array.isArray(value) && value.every((item) => typeof item === 'string')

export const tagOf = (value: unknown): unknown => (value as { readonly _tag?: unknown } | undefined)?._tag

/** Reads a key that came from a user, for whom `constructor` and `__proto__` are names like any other. */
export const own = <T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined =>
  record && Object.hasOwn(record, key) ? record[key] : undefined

/** Names the kind of a value without showing it. */
export const kindOf = (value: unknown): string =>
  value == null ? `${value}` : Array.isArray(value) ? 'an array' : isObject(value) ? 'an object' : `a ${typeof value}`

/** Freezes records all the way down, but not what they hold for the user: given values, codecs and causes. */
export const freeze = <T>(data: T): T => {
  if (!isObject(data) || Object.isFrozen(data)) return data
  Object.freeze(data)
  for (const key of Object.keys(data))
    if (key !== 'as' && key !== 'cause' && !(key === 'value' && data._tag === 'Value')) freeze(data[key])
  return data
}

export const broken = (...errors: ReadonlyArray<BeanError>): Broken => freeze({ _tag: 'Broken', errors })

export const malformed = (what: string, value: unknown): BeanError =>
  invalid(`expected ${what}, but got ${kindOf(value)}`, {
    ...(value === undefined && { hint: 'If it is imported, look for a circular import.' }),
  })

/** Whether a record has the tag of an injection, and the parts that walking it needs. */
const isInjection = (value: unknown): boolean => {
  const record = value as Readonly<Record<string, unknown>>
  const tag = tagOf(value)
  if (tag === 'Bean') return Array.isArray(record.args) && Array.isArray(record.properties)
  if (tag === 'List' || tag === 'Set') return Array.isArray(record.items)
  return tag === 'Struct' || tag === 'Map' ? Array.isArray(record.entries) : LEAVES.includes(tag)
}

const LEAVES: ReadonlyArray<unknown> = [
  'Ref',
  'Value',
  'Text',
  'Placeholder',
  'All',
  'IdRef',
  'Context',
  'Supplied',
  'Broken',
]

/** The injection itself, or a `Broken` one in place of whatever else plain JavaScript handed in. */
export const asInjection = (value: unknown): Injection =>
  isInjection(value)
    ? (value as Injection)
    : broken(
        tagOf(value) === 'Required'
          ? invalid('required() can only stand under an id', { hint: 'Give it one, and refer to that.' })
          : malformed('an injection, such as ref(id), value(x) or singleton(Class)', value),
      )

export const definitionsOf = (entries: ReadonlyArray<Entry>, from?: Partial<Definitions>): Definitions =>
  freeze({ ...from, _tag: 'Definitions', entries })

export const isDefinitions = (value: unknown): value is Definitions =>
  tagOf(value) === 'Definitions' &&
  Array.isArray((value as Definitions).entries) &&
  (value as Definitions).entries.every(isObject)

export const notDefinitions = (value: unknown): BeanError =>
  tagOf(value) === 'Right' || tagOf(value) === 'Left'
    ? invalid('expected definitions, but got an Either', { hint: 'Unwrap it first, with flatMap.' })
    : malformed('definitions', value)

export const textOf = ({ parts }: Pick<Text, 'parts'>): string =>
  parts.map((part) => (typeof part === 'string' ? part : part.literal)).join('')

/** The condition that holds where both do. */
export const bothProfiles = (a: Profiles | undefined, b: Profiles | undefined): Profiles | undefined =>
  a?.length && b?.length ? a.flatMap((x) => b.map((y) => `${x} & ${y}`)) : a?.length ? a : b

/** Sorts by `order`. What has none comes last, and ties keep their place. */
export const inOrder = <T>(items: ReadonlyArray<T>, orderOf: (item: T) => number | undefined): T[] =>
  items.toSorted((a, b) => (orderOf(a) ?? Number.MAX_VALUE) - (orderOf(b) ?? Number.MAX_VALUE) || 0)

/** The error for `{ ref: id }` in a file, where `id` names a bean. */
export const bareRef = (id: string): BeanError =>
  invalid(`{ ref: ${id} } is plain data, but ${quote(id)} is a bean`, {
    hint: `Write { $ref: ${id} } for the bean, or { $value: { ref: ${id} } } for the data.`,
  })

export const sameItems = <T>(
  a: ReadonlyArray<T>,
  b: ReadonlyArray<T>,
  same: (a: T, b: T) => boolean = Object.is,
): boolean => a.length === b.length && a.every((item, index) => same(item, b[index] as T))

/** A namespace is that of a copy, as `orders.` is, or that of a module, as `storage/` is. */
export const isCopy = (namespace: string): boolean => namespace.endsWith('.')

/** Adds an item to the list under a key. */
export const pushTo = <K, V>(lists: Map<K, V[]>, key: K, item: V): void => {
  const list = lists.get(key)
  if (list) list.push(item)
  else lists.set(key, [item])
}

/** A real promise, from any realm. A mere `then` method does not make one. */
export const isPromise = (value: unknown): value is Promise<unknown> =>
  value instanceof Promise || (isObject(value) && Object.prototype.toString.call(value) === '[object Promise]')

/** Passes on the result of code that nothing awaits. A promise is a fault there, and its rejection is taken care of. */
export const unawaited = <T>(result: T, what: string): T => {
  if (!isPromise(result)) return result
  result.catch(() => {})
  throw new Error(`${what} returned a promise, which is not awaited`)
}

/** The source of a regular expression that matches exactly this text. */
export const patternFor = (text: string): string => text.replace(/[^\w\s]/g, '\\$&')
