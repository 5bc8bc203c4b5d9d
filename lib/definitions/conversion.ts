import type { BeanError } from '../errors/errors.js'
import { showPosition } from '../errors/report.js'
import { own, textOf } from './data.js'
import type { Codec, Conversion, Text } from './records.js'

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

const PARSERS = { string: String, int: toInt, number: toNumber, boolean: toBoolean, bigint: toBigint }

/** The names that `as:` knows without being told. */
export const BUILT_IN: ReadonlyArray<string> = Object.keys(PARSERS)

/** Converts a primitive by a built-in name. `undefined` means that it is not of that type. */
export const parseAs = (name: string, input: unknown): unknown =>
  input == null || typeof input === 'object' || typeof input === 'function' || typeof input === 'symbol'
    ? undefined
    : own<(input: unknown) => unknown>(PARSERS, name)?.(input)

/** What `input` decodes to, in a box; nothing if the codec refuses it, by a `Left` or by throwing. */
export const decode = (conversion: Conversion, input: unknown): readonly [unknown] | undefined => {
  if (typeof conversion === 'string') {
    const parsed = parseAs(conversion, input)
    return parsed === undefined ? undefined : [parsed]
  }
  try {
    const result = conversion.decode(input as string)
    return result._tag === 'Right' ? [result.right] : undefined
  } catch {
    return undefined
  }
}

/** The text, or else the number, boolean or bigint that it spells: whichever the codec takes first. */
export const readingFor = (codec: Codec, text: string): unknown =>
  ['string', 'number', 'boolean', 'bigint']
    .map((name) => parseAs(name, text))
    .find((reading) => reading !== undefined && decode(codec, reading)) ?? text

export const decodeText = (conversion: Conversion, text: string): readonly [unknown] | undefined =>
  decode(conversion, typeof conversion === 'string' ? text : readingFor(conversion, text))

/** The error for a value of the wrong type. It names the setting behind a text, and never its value. */
export const mismatch = (conversion: Conversion, text?: Text): BeanError => {
  const expected = typeof conversion === 'string' ? conversion : conversion.name
  const setting = text?.settings?.[0] ?? text?.override
  const hasComma = /^(int|number)$/.test(expected) && text && /\d,\d/.test(textOf(text))
  return {
    _tag: 'TypeMismatch',
    expected,
    neededBy: [],
    ...(setting && { key: setting.key, source: setting.at ? showPosition(setting.at) : setting.source }),
    ...(hasComma && { hint: 'A number takes no commas; write a fraction with a decimal point.' }),
  }
}
