// Joins the places of each key into one row, in words.
import { pushTo } from '../../../definitions/data.js'
import { choicesOf, type Shape } from '../../../settings/shape.js'
import { variableOf } from '../../../settings/sources.js'
import type { Place } from './places.js'

export interface Row {
  readonly key: string
  readonly variable: string
  readonly type: string
  /** Each use may have a default of its own. */
  readonly defaults: ReadonlyArray<unknown>
  /** `yes`, `no`, or `if` and a condition. */
  readonly required: string
  readonly users: ReadonlyArray<string>
  readonly description: string
}

const distinct = <T>(items: ReadonlyArray<T>): T[] => [...new Set(items)]

/** A default as a variable would spell it: text as it is, and a list or an object as JSON. */
export const spelt = (value: unknown): string => {
  if (typeof value === 'function') return '(a function)'
  if (typeof value !== 'object' || value === null) return String(value)
  if (value instanceof Date || value instanceof URL) return value.toJSON()
  const isData = Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value))
  return isData ? JSON.stringify(value, (_, each) => (typeof each === 'bigint' ? `${each}` : each)) : '(an object)'
}

/** The words for each kind of value that a shape takes. A list names the kinds of its items, but no deeper. */
const kindsOf = (shape: Shape, isItem = false): string[] =>
  choicesOf(shape).flatMap((choice) => {
    const inner = (item: Shape): string => distinct(kindsOf(item, true)).join(' or ')
    if (choice._tag === 'Scalar')
      return (
        choice.values?.map((value) => (typeof value === 'string' ? JSON.stringify(value) : `${value}`)) ?? choice.type
      )
    if (choice._tag === 'List' && !isItem) return `list of ${inner(choice.item)}`
    if (choice._tag === 'Record' && !isItem) return `record of ${inner(choice.value)}`
    if (choice._tag === 'Tuple' && !isItem)
      return `[${[...choice.items.map(inner), ...(choice.rest ? ['...'] : [])].join(', ')}]`
    return choice._tag.toLowerCase()
  })

/** The places that say what a key's type is: those with a schema, if there are any. */
export const typedAmong = (places: ReadonlyArray<Place>): ReadonlyArray<Place> =>
  places.some(({ isDeclared }) => isDeclared) ? places.filter(({ isDeclared }) => isDeclared) : places

const requiredBy = (places: ReadonlyArray<Place>): string => {
  const cases = distinct(places.flatMap(({ requiredIf }) => (requiredIf ? distinct(requiredIf).join(' and ') : [])))
  return cases.includes('') ? 'yes' : cases.length ? `if ${cases.join(', or ')}` : 'no'
}

const rowOf = (key: string, places: ReadonlyArray<Place>): Row => {
  const defaults = places.flatMap((place) => (place.default?.value === undefined ? [] : [place.default.value]))
  const kinds = typedAmong(places).flatMap(({ shape, repeats }) => (repeats ? `like ${repeats}` : kindsOf(shape)))
  return {
    key,
    variable: variableOf(key),
    type: distinct(kinds).join(' or '),
    defaults: [...new Map(defaults.map((value) => [spelt(value), value])).values()],
    required: requiredBy(places),
    users: distinct(places.map(({ user }) => user)),
    description: distinct(places.flatMap(({ shape }) => shape.description ?? [])).join('\n'),
  }
}

/** One row for each key, in the order of the keys. */
export const rowsOf = (places: ReadonlyArray<Place>): Row[] => {
  const byKey = new Map<string, Place[]>()
  for (const place of places) if (!place.isGroup && place.key) pushTo(byKey, place.key, place)
  return [...byKey.keys()].sort().map((key) => rowOf(key, byKey.get(key) as Place[]))
}
