// The built-in converters, from text to primitives.
import { textOf } from '../definitions/checked.js'
import { own } from '../definitions/data.js'
import type { Text } from '../definitions/records.js'

const WHOLE = /^([+-]?)(\d+|0x[\da-f]+)$/i
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i

const toBigint = (input: unknown): bigint | undefined => {
  const [, sign, digits] = WHOLE.exec(`${input}`.trim()) ?? []
  return digits === undefined ? undefined : sign === '-' ? -BigInt(digits) : BigInt(digits)
}

const toInt = (input: unknown): number | undefined => {
  const whole = Number(toBigint(input))
  return Number.isSafeInteger(whole) ? whole : undefined
}

/** True of a whole number that a `number` cannot hold exactly. */
export const isRounded = (text: string): boolean => {
  const whole = toBigint(text)
  return whole !== undefined && !(Number.isFinite(Number(whole)) && BigInt(Number(whole)) === whole)
}

const toNumber = (input: unknown): number | undefined => {
  if (typeof input === 'number') return input
  const text = `${input}`.trim()
  // A whole number that would be rounded is refused.
  if (WHOLE.test(text)) return toInt(text)
  return /^[+-]?Infinity$/.test(text) || (DECIMAL.test(text) && Number.isFinite(+text)) ? +text : undefined
}

const toBoolean = (input: unknown): boolean | undefined => {
  const text = `${input}`.trim()
  return /^(true|yes|on|1)$/i.test(text) ? true : /^(false|no|off|0)$/i.test(text) ? false : undefined
}

const PARSERS = {
  string: String,
  int: toInt,
  number: toNumber,
  boolean: toBoolean,
  bigint: toBigint,
  // JSON has no NaN, so definitions hold it as text with this converter.
  'java.lang.Double': (input: unknown) => (`${input}`.trim() === 'NaN' ? Number.NaN : toNumber(input)),
}

/** The names that `as:` knows without being told. */
export const BUILT_IN: ReadonlyArray<string> = Object.keys(PARSERS)

/** Converts a primitive by a built-in name. `undefined` means that it is not of that type. */
export const parseAs = (name: string, input: unknown): unknown =>
  input == null || typeof input === 'object' || typeof input === 'function' || typeof input === 'symbol'
    ? undefined
    : own<(input: unknown) => unknown>(PARSERS, name)?.(input)

export const isBlank = (text: string): boolean => !text.trim()

export const startsLikeObject = (text: string): boolean => /^\s*\{/.test(text)

/** A JSON object or list, twice: as it is, and with each number as the text that was typed, so that `1.10` stays so. */
export const jsonIn = (text: string): readonly [data: object, typed: object] | undefined => {
  if (!/^\s*[[{]/.test(text)) return undefined
  const quoted = (token: string): string => (token.startsWith('"') ? token : `"${token}"`)
  try {
    return [JSON.parse(text), JSON.parse(text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, quoted))]
  } catch {
    return undefined
  }
}

/** The items of a list that is written with commas, or as a JSON array of scalars. */
export const itemsOf = (text: string): string[] => {
  const typed = jsonIn(text)?.[1]
  if (Array.isArray(typed) && typed.every((item) => typeof item !== 'object')) return typed.map(String)
  return isBlank(text) ? [] : text.split(',').map((item) => item.trim())
}

/** What a text says, once trimmed if it asks for that. */
export const contentOf = (text: Text): string => (text.trim ? textOf(text).trim() : textOf(text))

/** The items of a text: those that its setting was written with, or else those between its commas. */
export const itemsOfText = (text: Text): string[] =>
  text.written?.items?.map((item) => item.text) ?? itemsOf(contentOf(text))
