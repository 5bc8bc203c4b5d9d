// Converts text and data by a schema or a built-in name. No error made here holds a value.

import * as E from 'fp-ts/lib/Either.js'
import { textOf } from '../definitions/checked.js'
import { own } from '../definitions/data.js'
import type { Conversion, Text } from '../definitions/records.js'
import type { Converters } from '../definitions/schema.js'
import { isStandard, type Schema } from '../definitions/schema.js'
import { type BeanError, type Errors, invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { caught } from '../errors/result.js'
import { nearest } from '../errors/suggest.js'
import { bind } from './bind.js'
import { type Bound, placesIn } from './bound.js'
import { type Decoding, decodeBound } from './decode.js'
import { keysInData, type PlacedText } from './keys.js'
import { masker } from './mask.js'
import { BUILT_IN, contentOf, isBlank, parseAs, startsLikeObject } from './parse.js'
import { shapeOf } from './shapes/index.js'
import { whereFrom } from './sources.js'

type Converted = E.Either<BeanError, unknown>

/** The schema or the built-in name that `as` means. */
export const conversionOf = (as: Conversion, converters: Converters = {}): E.Either<BeanError, Conversion> => {
  if (typeof as !== 'string') return E.right(as)
  const found = own(converters, as) ?? BUILT_IN.find((name) => name === as)
  const suggestion = found ? undefined : nearest(as, [...BUILT_IN, ...Object.keys(converters)])
  const hint = 'The built-in ones are string, int, number, boolean and bigint. Give others in the option converters.'
  return found
    ? E.right(found)
    : E.left(invalid(`there is no converter ${quote(as)}`, { suggestion, ...(!suggestion && { hint }) }))
}

/** What is likely wrong with how a value was written. */
const slipIn = (written: string, expected: string): string | undefined => {
  if (/^\s*(["']).*\1\s*$/s.test(written))
    return 'It is written in quotes, which are part of the value here. Remove them.'
  if (/\S\s+#/.test(written)) return 'What follows " #" is part of the value here. Put a comment on a line of its own.'
  if (/^object/.test(expected) && startsLikeObject(written))
    return 'It starts like a JSON object, but is not valid JSON.'
  return /^(int|number)$/.test(expected) && /\d,\d/.test(written)
    ? 'A number takes no commas; write a fraction with a decimal point.'
    : undefined
}

const nameOf = (conversion: Conversion): string =>
  typeof conversion === 'string' ? conversion : (!isStandard(conversion) && conversion.name) || 'value'

/** The error for a value of the wrong type. It names the setting behind a text, and never its value. */
export const mismatch = (conversion: Conversion, text?: Text, hint?: string): BeanError => {
  const expected = nameOf(conversion)
  const setting = text?.settings?.[0] ?? text?.override
  const hints = [hint, text && slipIn(textOf(text), expected)].filter(Boolean).join('\n')
  return {
    _tag: 'TypeMismatch',
    expected,
    neededBy: [],
    ...(setting && { key: setting.key, source: whereFrom(setting) }),
    ...(setting && text && isBlank(textOf(text)) && { empty: true }),
    ...(hints && { hint: hints }),
  }
}

/** The error for a value that a schema refused, or the value that it gave. */
const convertedOf = (schema: Schema, decoding: Decoding, texts: ReadonlyArray<PlacedText>): Converted => {
  const whole = texts.find(({ path }) => !path.length)?.text
  const refused = placesIn(decoding.bound).find(({ fault }) => fault !== undefined)
  if (refused?.name)
    return E.left(
      mismatch(
        schema,
        whole,
        `${whole ? 'A part of it' : `Its ${quote(refused.name)}`} is not a valid ${refused.fault}.`,
      ),
    )
  if (refused) return E.left(mismatch(isStandard(schema) ? `${refused.fault}` : schema, whole))
  if (decoding._tag === 'Accepted') return E.right(decoding.value)
  if (decoding._tag === 'Failed') return E.left(decoding.error)
  const [issue] = decoding.issues
  // The schema's message is shown only for a text, since no other value can be masked.
  const message = whole && issue?.message && masker(() => [])(issue.message, textOf(whole))
  if (!isStandard(schema)) return E.left(mismatch(schema, whole, message))
  if (!issue?.path.length) return E.left(mismatch(issue?.expected ?? schema, whole, message))
  // A path inside a text comes from the text's value, so it is not shown.
  const part = whole ? 'A part of it' : `Its ${quote(issue.path.join('.'))}`
  const fault = issue.kind === 'unknown' ? 'is not in the schema' : `is not a valid ${issue.expected ?? 'value'}`
  return E.left(mismatch(schema, whole, `${part} ${fault}.`))
}

const decodeData = (schema: Schema, data: unknown, texts: ReadonlyArray<PlacedText>): E.Either<BeanError, Decoding> => {
  const bound = (): Bound =>
    texts.length
      ? bind(
          shapeOf(schema),
          '',
          keysInData(data, texts).map((key) => ({ key, at: 0 })),
        )
      : { kind: 'value', name: '', value: data, cost: 0 }
  return E.mapLeft(([error]: Errors) => error)(caught(() => decodeBound(schema, bound())))
}

/** Decodes data in which `texts` may be read as a number, a boolean or a list, where the schema wants one. */
export const convertData = (schema: Schema, data: unknown, texts: ReadonlyArray<PlacedText>): Converted =>
  E.flatMap(decodeData(schema, data, texts), (decoding) => convertedOf(schema, decoding, texts))

/** Decodes a value as it is. */
export const convertValue = (schema: Schema, value: unknown): Converted => convertData(schema, value, [])

/** True if the schema took an empty text as a text, a list or a written `null`, and did not coerce it to 0. */
const takesEmpty = (decoding: Decoding, { written }: Text): boolean => {
  const { kind, value } = decoding.bound
  const isAsWritten = kind === 'list' || typeof value === 'string' || (value === null && written?.bare === null)
  return decoding._tag === 'Failed' || (decoding._tag === 'Accepted' && decoding.value !== 0 && isAsWritten)
}

/** Converts a text by a schema or a built-in name. An empty text that is not taken as such gives way to its default. */
export const convertText = (conversion: Conversion, text: Text): Converted => {
  const content = contentOf(text)
  if (content === text.nullText) return E.right(null)
  const { ifEmpty: fallback } = text
  const byDefault =
    fallback?._tag === 'Text'
      ? () => convertText(conversion, fallback)
      : fallback?._tag === 'Value' && (() => E.right(fallback.value))
  if (typeof conversion === 'string') {
    const parsed = parseAs(conversion, content)
    return parsed !== undefined ? E.right(parsed) : byDefault ? byDefault() : E.left(mismatch(conversion, text))
  }
  const texts = [{ path: [], text }]
  return E.flatMap(decodeData(conversion, content, texts), (decoding) =>
    byDefault && !takesEmpty(decoding, text) ? byDefault() : convertedOf(conversion, decoding, texts),
  )
}
