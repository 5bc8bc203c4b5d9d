// Small helpers over plain JavaScript values. None of them knows of beans.

export const NONE: ReadonlyArray<never> = /* @__PURE__ */ Object.freeze([])

export const isObject = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === 'object' && value !== null

export const isRecord = (value: unknown): value is Readonly<Record<string, unknown>> =>
  isObject(value) && !Array.isArray(value)

export const isStrings = (value: unknown): value is ReadonlyArray<string> =>
  Array.isArray(value) && value.every((item) => typeof item === 'string')

export const tagOf = (value: unknown): unknown => (value as { readonly _tag?: unknown } | undefined)?._tag

/** Reads an own property only, since a user's key may be `constructor` or `__proto__`. */
export const own = <T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined =>
  record && Object.hasOwn(record, key) ? record[key] : undefined

/** Names the kind of a value without showing it. */
export const kindOf = (value: unknown): string =>
  value == null ? `${value}` : Array.isArray(value) ? 'an array' : isObject(value) ? 'an object' : `a ${typeof value}`

/** Sorts by `orderOf`. Items without an order come last, and ties keep their place. */
export const inOrder = <T>(items: ReadonlyArray<T>, orderOf: (item: T) => number | undefined): T[] =>
  items.toSorted((a, b) => (orderOf(a) ?? Number.MAX_VALUE) - (orderOf(b) ?? Number.MAX_VALUE) || 0)

export const sameItems = <T>(
  a: ReadonlyArray<T>,
  b: ReadonlyArray<T>,
  same: (a: T, b: T) => boolean = Object.is,
): boolean => a.length === b.length && a.every((item, index) => same(item, b[index] as T))

/** Adds an item to the list under a key. */
export const pushTo = <K, V>(lists: Map<K, V[]>, key: K, item: V): void => {
  const list = lists.get(key)
  if (list) list.push(item)
  else lists.set(key, [item])
}

/** A real promise, from any realm. A mere `then` method does not make one. */
export const isPromise = (value: unknown): value is Promise<unknown> =>
  value instanceof Promise ||
  (isObject(value) && (value as Partial<Promise<unknown>>)[Symbol.toStringTag] === 'Promise')

/** The source of a regular expression that matches exactly this text. */
export const patternFor = (text: string): string => text.replace(/[^\w\s]/g, '\\$&')

export const isFunction = (value: unknown): value is (...args: unknown[]) => unknown => typeof value === 'function'

/** Calls `f` once for each distinct argument, and keeps the results. */
export const memoized = <K, V>(f: (key: K) => V): ((key: K) => V) => {
  const results = new Map<K, V>()
  return (key) => {
    if (!results.has(key)) results.set(key, f(key))
    return results.get(key) as V
  }
}

export const isEither = (value: unknown): boolean => tagOf(value) === 'Left' || tagOf(value) === 'Right'
