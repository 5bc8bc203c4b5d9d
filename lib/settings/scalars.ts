import { inOrder } from '../definitions/data.js'
import { AS_NULL, type Bound, CONVERTED, faulty, LAST_RESORT, MISFIT } from './bound.js'
import { contentOfKey, type SourceKey } from './keys.js'
import { isBlank, isRounded, jsonIn, parseAs } from './parse.js'
import type { ScalarShape, ScalarValue, Shape } from './shape.js'

// Reads the text of one key as a string, a number, a boolean, a bigint or `null`.

export const isEmpty = (key: SourceKey): boolean => !key.holds && isBlank(contentOfKey(key) ?? '…')

/** The value of a scalar type that a key spells, or `undefined`. */
const readAs = ({ type, values, getsText }: ScalarShape, key: SourceKey, text: string): unknown => {
  if (type === 'null') return isEmpty(key) ? null : undefined
  const parser = type === 'integer' ? (getsText === 'always' ? 'int' : 'number') : type
  const value = parseAs(parser, text) ?? (typeof key.bare === type.replace('integer', 'number') ? key.bare : undefined)
  if (value === undefined || (values && !values.includes(value as ScalarValue))) return undefined
  return getsText === 'always' && typeof key.bare !== typeof value ? text : value
}

/** True if the schema would take a text that is not of its type: as `true`, or as a rounded number. */
const coercesWrongly = ({ type, getsText }: ScalarShape, text: string): boolean =>
  getsText === 'never' && (type === 'boolean' || isRounded(text))

const SCALARS: ReadonlyArray<ScalarShape['type']> = ['string', 'number', 'integer', 'boolean', 'bigint', 'null']

/** Each way to read the winning key as one of the scalars. A bare value is preferred as it is, and a text as text. */
export const bindScalars = (
  shapes: ReadonlyArray<ScalarShape>,
  name: string,
  own: ReadonlyArray<SourceKey>,
): Bound[] => {
  const key = own[0] as SourceKey
  const text = contentOfKey(key)
  if (text === undefined) return []
  const written = typeof (key.holds ? undefined : (key.bare ?? text))
  const bound = (value: unknown, cost: number): Bound => ({ kind: 'value', name, value, own, first: key, cost })
  const sorted = shapes.length > 1 ? inOrder(shapes, ({ type }) => SCALARS.indexOf(type)) : shapes
  const values = new Set(sorted.map((shape) => readAs(shape, key, text)).filter((value) => value !== undefined))
  const readings = Array.from(values, (value) =>
    bound(value, typeof value === written ? 0 : value === null ? AS_NULL : CONVERTED),
  )

  if (readings.length || !shapes.length) return readings
  // The schema says best what is wrong with the text, and may have a fallback.
  const misled = isEmpty(key) ? undefined : shapes.find((shape) => coercesWrongly(shape, text))
  return [misled ? faulty(name, key, misled.type, own) : bound(text.trim() && text, MISFIT)]
}

/** The text itself, for a schema that may want it so in place of its declared type. */
export const bindText = (shapes: ReadonlyArray<Shape>, name: string, own: ReadonlyArray<SourceKey>): Bound[] => {
  const [first] = own as [SourceKey]
  const { getsText } = shapes.find((shape) => shape.getsText === 'first' || shape.getsText === 'last') ?? {}
  const value = first.holds || isEmpty(first) ? undefined : contentOfKey(first)
  if (!getsText || value === undefined) return []
  return [{ kind: 'value', name, value, own, first, cost: getsText === 'first' && !jsonIn(value) ? 0 : LAST_RESORT }]
}

/** A value as it was written. A bare number counts as one only if nothing is lost, so `007` stays text. */
export const asWritten = (key: SourceKey): unknown => {
  const text = contentOfKey(key)
  return key.bare === undefined || (typeof key.bare === 'number' && `${key.bare}` !== text) ? text : key.bare
}
