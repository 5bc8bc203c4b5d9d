// Reads text as a declared type.

import { own } from '../../definitions/data.js'
import type { Injection, Text } from '../../definitions/records.js'
import type { Lowering, Site } from '../../resolver/lower/lowering.js'
import { contentOf, itemsOfText, parseAs } from '../../settings/parse.js'
import type { Code } from '../class-names.js'
import type { Type } from '../declared.js'
import {
  choicesOf,
  fits,
  isList,
  isObjectType,
  isPrimitive,
  itemOf,
  kindOfType,
  lengthDiffers,
  mayBeAbsent,
  mayBeNull,
} from './declared-types.js'

const converterFor = (type: Type, { converters }: Lowering<Code>): Text['as'] =>
  isObjectType(type) && type.name !== undefined ? own(converters, type.name) : undefined

/** A site inside a bean that is written for Spring, where conversion follows Java. */
export type JavaSite = Site<Code> & { readonly followsJava?: boolean | undefined }

export const followsJava = (site: JavaSite): boolean => !!site.followsJava

/** Java's `#FF` as `0xFF`, and with `isFraction` its `1.5d` and `1.5f` as `1.5`. */
export const withoutJavaMarks = (text: string, isFraction: boolean): string => {
  const hex = text.replace(/^(\s*-?)#(?=[\da-f]+\s*$)/i, '$10x')
  return isFraction ? hex.replace(/^(\s*[-+.\de]*\d\.?)[df]\s*$/i, '$1') : hex
}

const scalarFrom = (content: string, type: Type, site: JavaSite): unknown => {
  if (followsJava(site) && (type === 'number' || type === 'bigint'))
    return parseAs(type === 'number' ? 'java.lang.Double' : type, withoutJavaMarks(content, type === 'number'))
  if (typeof type === 'string') return isPrimitive(type) ? parseAs(type, content) : undefined
  if (!('literal' in type)) return undefined
  const isMeant =
    parseAs(typeof type.literal, content) === type.literal || content.trim() === (type.member ?? type.literal)
  return isMeant ? type.literal : undefined
}

/** The fields of a text that `explain` and masking need. Whatever replaces the text must keep them. */
const originOf = ({ _tag, parts, written, ...origin }: Text) => origin

/** Text as an injection of one type, if it can be read as that. */
const textAs = (text: Text, type: Type, site: Site<Code>): Injection | undefined => {
  const as = converterFor(type, site.lowering)
  if (as) return { ...text, as }
  if (isObjectType(type)) return fits('string', type) ? text : undefined
  if (!isList(type)) {
    const value = scalarFrom(contentOf(text), type, site)
    return value === undefined ? undefined : { ...originOf(text), _tag: 'Value', value }
  }
  const pieces = itemsOfText(text)
  const items = pieces.flatMap(
    (piece, index) => textAsAny({ _tag: 'Text', parts: [piece], filled: true }, itemOf(type, index), site) ?? [],
  )
  const isWhole = items.length === pieces.length && !lengthDiffers(type, items.length)
  return isWhole ? { ...originOf(text), _tag: kindOfType(type) === 'set' ? 'Set' : 'List', items } : undefined
}

/** Text as an injection of the first choice of a type that it can be read as. */
export const textAsAny = (text: Text, wanted: Type, site: Site<Code>): Injection | undefined => {
  const choices = choicesOf(wanted)
  if (choices.includes('string') || choices.includes('unknown') || contentOf(text) === text.nullText) return text
  for (const choice of choices) {
    const converted = textAs(text, choice, site)
    if (converted) return converted
  }
  const fallback = text.ifEmpty
  if (fallback) return fallback._tag === 'Text' ? textAsAny(fallback, wanted, site) : fallback
  // As in Spring, empty text is no value, if the type allows that.
  const isNothing =
    !contentOf(text).trim() && (mayBeNull(wanted) || mayBeAbsent(wanted)) && takesText(wanted, site.lowering)
  return isNothing ? { ...originOf(text), _tag: 'Value', value: mayBeNull(wanted) ? null : undefined } : undefined
}

/** Whether some text could be of a type. */
export const takesText = (type: Type, lowering: Lowering<Code>): boolean =>
  choicesOf(type).some((choice) =>
    isList(choice)
      ? takesText(itemOf(choice), lowering)
      : isPrimitive(choice) || !!converterFor(choice, lowering) || fits('string', choice),
  )
