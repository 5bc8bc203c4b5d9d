// Converts text and data by a schema or a built-in name. No error made here holds a value.
import * as E from 'fp-ts/lib/Either.js'
import { textOf } from '../definitions/checked.js'
import { own, pushTo } from '../definitions/data.js'
import type { Conversion, Text } from '../definitions/records.js'
import { isStandard, type Schema } from '../definitions/schema.js'
import { type BeanError, invalid } from '../errors/errors.js'
import { quote, showPosition } from '../errors/report.js'
import { nearest } from '../errors/suggest.js'
import { validate } from './issues.js'
import { masker } from './mask.js'
import { BUILT_IN, parseAs } from './parse.js'
import { search } from './search/search.js'
import {
  isBlank,
  isMisread,
  itemsOf,
  leaf,
  type Reading,
  type Slot,
  scalarsOf,
  slotOf,
  watchedList,
} from './search/slots.js'

export { BUILT_IN, parseAs }

type Converted = E.Either<BeanError, unknown>

/** A text, and where it stands in some data. */
export interface PlacedText {
  readonly path: ReadonlyArray<string | number>
  readonly text: Text
}

/** The schema or the built-in name that `as` means. */
export const conversionOf = (
  as: Conversion,
  converters: Readonly<Record<string, Schema>> = {},
): E.Either<BeanError, Conversion> => {
  if (typeof as !== 'string') return E.right(as)
  const found = own(converters, as) ?? BUILT_IN.find((name) => name === as)
  const suggestion = found ? undefined : nearest(as, [...BUILT_IN, ...Object.keys(converters)])
  return found ? E.right(found) : E.left(invalid(`there is no converter ${quote(as)}`, { suggestion }))
}

/** What a text says, once trimmed if it asks for that. */
export const contentOf = (text: Text): string => (text.trim ? textOf(text).trim() : textOf(text))

const nameOf = (conversion: Conversion): string =>
  typeof conversion === 'string' ? conversion : (!isStandard(conversion) && conversion.name) || 'value'

/** The error for a value of the wrong type. It names the setting behind a text, and never its value. */
export const mismatch = (conversion: Conversion, text?: Text, hint?: string): BeanError => {
  const expected = nameOf(conversion)
  const setting = text?.settings?.[0] ?? text?.override
  const hasComma = /^(int|number)$/.test(expected) && text && /\d,\d/.test(textOf(text))
  return {
    _tag: 'TypeMismatch',
    expected,
    neededBy: [],
    ...(setting && { key: setting.key, source: setting.at ? showPosition(setting.at) : setting.source }),
    ...(setting && text && isBlank(textOf(text)) && { empty: true }),
    ...(hasComma && { hint: 'A number takes no commas; write a fraction with a decimal point.' }),
    ...(hint && { hint }),
  }
}

/** The default that stands in for a text that is empty. */
export const standIn = (text: Text): Text['ifEmpty'] => text.ifEmpty

const readingsOf = (text: Text, takesList?: () => boolean): Reading[] => {
  const content = contentOf(text)
  if (content === text.nullText) return [leaf(null)]
  const slots = new Map(itemsOf(content).map((item, index) => [`${index}`, slotOf(scalarsOf(item))]))
  const fallback = text.ifEmpty
  const others =
    fallback?._tag === 'Text' ? readingsOf(fallback) : fallback?._tag === 'Value' ? [leaf(fallback.value)] : []
  return [...scalarsOf(content), { _tag: 'List', slots, ...(takesList && { when: takesList }) }, ...others]
}

/** Only the containers on the way to a text are taken apart; all else is passed on as it is. */
const treeOf = (data: unknown, texts: ReadonlyArray<PlacedText>, depth = 0): Slot => {
  const [first] = texts
  if (!first) return slotOf([leaf(data)])
  if (first.path.length === depth) return slotOf(readingsOf(first.text))
  const byName = new Map<string, PlacedText[]>()
  for (const each of texts) pushTo(byName, `${each.path[depth]}`, each)
  const slots = new Map(
    Object.entries(data as object).map(([name, item]) => [name, treeOf(item, byName.get(name) ?? [], depth + 1)]),
  )
  return slotOf([{ _tag: Array.isArray(data) ? 'List' : 'Fields', slots }])
}

const rootOf = (schema: Schema, data: unknown, texts: ReadonlyArray<PlacedText>): Slot => {
  const [first] = texts
  if (!first || first.path.length || !isStandard(schema)) return treeOf(data, texts)
  let seen: Set<string> | undefined
  const takesList = (): boolean => {
    if (!seen) {
      seen = new Set()
      validate(schema, watchedList([], seen))
    }
    return !isMisread(seen)
  }
  return slotOf(readingsOf(first.text, takesList))
}

/** Decodes data in which `texts` may be read as a number, a boolean or a list, where the schema wants one. */
export const convertData = (schema: Schema, data: unknown, texts: ReadonlyArray<PlacedText>): Converted => {
  const outcome = search(schema, rootOf(schema, data, texts))
  if (outcome._tag === 'Accepted') return E.right(outcome.value)
  if (outcome._tag === 'Failed') return E.left(outcome.error)
  const [{ issue } = { issue: undefined }] = outcome.refusals
  const whole = texts.find(({ path }) => !path.length)?.text
  // A message about anything but a text could quote what cannot be masked.
  const message = whole && issue?.message && masker(() => [])(issue.message, textOf(whole))
  if (!isStandard(schema)) return E.left(mismatch(schema, whole, message))
  if (!issue?.path.length) return E.left(mismatch(issue?.expected ?? schema, whole, message))
  // Below a text, the path is made of the value.
  const part = whole ? 'A part of it' : `Its ${quote(issue.path.join('.'))}`
  const fault = issue.kind === 'unknown' ? 'is not in the schema' : `is not a valid ${issue.expected ?? 'value'}`
  return E.left(mismatch(schema, whole, `${part} ${fault}.`))
}

/** Decodes a value as it is. */
export const convertValue = (schema: Schema, value: unknown): Converted => convertData(schema, value, [])

/** Converts a text by a schema or a built-in name. An empty text that is refused gives way to its default. */
export const convertText = (conversion: Conversion, text: Text): Converted => {
  const content = contentOf(text)
  if (content === text.nullText) return E.right(null)
  const { ifEmpty: fallback, ...bare } = text
  const parsed = typeof conversion === 'string' ? parseAs(conversion, content) : undefined
  if (parsed !== undefined) return E.right(parsed)
  const result =
    typeof conversion === 'string'
      ? E.left(mismatch(conversion, text))
      : convertData(conversion, content, [{ path: [], text: bare }])
  // A schema that coerces makes 0 of an empty text.
  if (E.isRight(result) ? result.right !== 0 : result.left._tag !== 'TypeMismatch') return result
  if (fallback?._tag === 'Text') return convertText(conversion, fallback)
  return fallback?._tag === 'Value' ? E.right(fallback.value) : result
}
