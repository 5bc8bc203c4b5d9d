// Given values, texts and ids, as constants.
import * as E from 'fp-ts/lib/Either.js'
import { NONE } from '../../definitions/data.js'
import type { IdRef, Injection, Text, Value } from '../../definitions/records.js'
import type { Schema } from '../../definitions/schema.js'
import { nameOfKey } from '../../dialect/types/conversion.js'
import { blame, type ErrorOf, type Need } from '../../errors/errors.js'
import { contentOf, conversionOf, convertText, mismatch, type PlacedText } from '../../settings/conversion.js'
import type { Constant, Decode, Origin, Term } from '../language/terms.js'
import { withDefault } from './defaults.js'
import type { World } from './surroundings.js'

export const originOf = (injection: Injection): Origin | undefined => {
  const { settings, override, defaultOf } = injection as Partial<Origin>
  return settings || override || defaultOf !== undefined
    ? { settings: settings ?? NONE, override, defaultOf }
    : undefined
}

export const constantOf = (given: Value, need: Need): Constant => {
  const { value, as, settings = NONE } = given
  const identity = as ? [as, ...settings.flatMap((setting) => [setting.key, setting.value])] : undefined
  return { _tag: 'Constant', need, value, identity, origin: as ? { settings, isSection: true } : originOf(given) }
}

export const constantOfText = (text: Text, need: Need, { converters, withoutCode }: World): Constant => {
  const constant = { _tag: 'Constant', need, origin: originOf(text) } as const
  const content = contentOf(text)
  if (text.as === undefined) return { ...constant, value: content === text.nullText ? null : content }
  const conversion = conversionOf(text.as, converters)
  if (E.isLeft(conversion))
    return { ...constant, value: undefined, faults: withoutCode ? NONE : [blame(conversion.left, need)] }
  const result = convertText(conversion.right, text)
  if (E.isLeft(result)) return { ...constant, value: undefined, faults: [blame(result.left, need)] }
  // An empty text may stand for its default, which can change while the text does not.
  return {
    ...constant,
    value: result.right,
    identity: [content, conversion.right, text.ifEmpty ? result.right : result.right === null],
  }
}

export const constantOfId = ({ target }: IdRef, need: Need, { catalog, shown }: World): Constant => {
  // A template has an id too, though it is no bean.
  const isMissing = !catalog.byId(target) && catalog.missing(target)._tag === 'MissingBean'
  const faults = isMissing ? [blame(catalog.missing(shown(target)), need)] : undefined
  return { _tag: 'Constant', need, value: target, mentions: target, faults }
}

/** The texts that have no converter, in plain lists and objects. */
const textsIn = (given: Injection, path: PlacedText['path']): PlacedText[] => {
  const injection = withDefault(given)
  if (injection._tag === 'Text') return injection.as ? [] : [{ path, text: injection }]
  if (injection._tag === 'List') return injection.items.flatMap((item, index) => textsIn(item, [...path, index]))
  if (injection._tag !== 'Struct') return []
  const fields = new Map(injection.entries.map(([key, item]) => [nameOfKey(withDefault(key)), item]))
  return [...fields].flatMap(([name, item]) => (name === undefined ? [] : textsIn(item, [...path, name])))
}

/** Puts a schema of a class's entry between a term and its slot. */
export const decodeOf = (input: Term, given: Injection, schema: Schema): Decode => {
  const { key, source } = mismatch(schema, given._tag === 'Text' ? given : undefined) as ErrorOf<'TypeMismatch'>
  return { _tag: 'Decode', need: input.need, schema, texts: textsIn(given, []), key, source, inputs: [input] }
}
