// The built-in converters, from text to primitives.
import { own } from '../definitions/data.js'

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
