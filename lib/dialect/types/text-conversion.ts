// Reads text as a declared type.

import { own } from '../../definitions/data.js'
import type { Injection, Text } from '../../definitions/records.js'
import type { Lowering } from '../../resolver/lower/lowering.js'
import { contentOf, parseAs, standIn } from '../../settings/conversion.js'
import { itemsOf } from '../../settings/search/slots.js'
import type { Code } from '../class-names.js'
import type { Type } from '../declared.js'
import { choicesOf, fits, isObjectType, isPrimitive, itemOf, kindOfType, lengthDiffers } from './declared-types.js'

const converterFor = (type: Type, { converters }: Lowering<Code>): Text['as'] =>
  isObjectType(type) && type.name !== undefined ? own(converters, type.name) : undefined

const scalarFrom = (content: string, type: Type): unknown => {
  if (typeof type === 'string') return isPrimitive(type) ? parseAs(type, content) : undefined
  if (!('literal' in type)) return undefined
  const isMeant =
    parseAs(typeof type.literal, content) === type.literal || content.trim() === (type.member ?? type.literal)
  return isMeant ? type.literal : undefined
}

/** Text as an injection of one type, if it can be read as that. */
const textAs = (text: Text, type: Type, lowering: Lowering<Code>): Injection | undefined => {
  const as = converterFor(type, lowering)
  if (as) return { ...text, as }
  if (isObjectType(type)) return fits('string', type) ? text : undefined
  // What `explain` and masks need stays with what takes the text's place.
  const { _tag, parts, ...origin } = text
  const kind = kindOfType(type)
  if (kind !== 'array' && kind !== 'set') {
    const value = scalarFrom(contentOf(text), type)
    return value === undefined ? undefined : { ...origin, _tag: 'Value', value }
  }
  const pieces = itemsOf(contentOf(text))
  const items = pieces.flatMap(
    (piece, index) => textAsAny({ _tag: 'Text', parts: [piece], filled: true }, itemOf(type, index), lowering) ?? [],
  )
  const isWhole = items.length === pieces.length && !lengthDiffers(type, items.length)
  return isWhole ? { ...origin, _tag: kind === 'set' ? 'Set' : 'List', items } : undefined
}

/** Text as an injection of the first choice of a type that it can be read as. */
export const textAsAny = (text: Text, wanted: Type, lowering: Lowering<Code>): Injection | undefined => {
  const choices = choicesOf(wanted)
  if (choices.includes('string') || choices.includes('unknown') || contentOf(text) === text.nullText) return text
  for (const choice of choices) {
    const converted = textAs(text, choice, lowering)
    if (converted) return converted
  }
  const fallback = standIn(text)
  return fallback?._tag === 'Text' ? textAsAny(fallback, wanted, lowering) : fallback
}

/** Whether some text could be of a type. */
export const takesText = (type: Type, lowering: Lowering<Code>): boolean =>
  choicesOf(type).some((choice) =>
    /^(array|set)$/.test(kindOfType(choice))
      ? takesText(itemOf(choice), lowering)
      : isPrimitive(choice) || !!converterFor(choice, lowering) || fits('string', choice),
  )
