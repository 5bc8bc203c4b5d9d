// The term for an injection whose slot has a declared type, or a schema in its class's entry.

import type { Injection } from '../definitions/records.js'
import type { Schema } from '../definitions/schema.js'
import type { ErrorOf, Need } from '../errors/errors.js'
import type { Decode, Term } from '../resolver/language/terms.js'
import { withDefault } from '../resolver/lower/defaults.js'
import { withFaults } from '../resolver/lower/faults.js'
import type { Site } from '../resolver/lower/lowering.js'
import { everyOf } from '../resolver/lower/references.js'
import { collectionOf, innerTerm, isTooNested, needAt, termOf } from '../resolver/lower/terms.js'
import { nameOfKey } from '../resolver/lower/values.js'
import { mismatch } from '../settings/conversion.js'
import type { PlacedText } from '../settings/keys.js'
import type { Code } from './class-names.js'
import type { Type } from './declared.js'
import { withInnerFactory } from './spring/factory-beans.js'
import { convertedKey, typeUnder } from './types/conversion.js'
import { itemOf, kindOfType } from './types/declared-types.js'
import { converted } from './types/named-data.js'

const termOfType = (given: Injection, type: Type, need: Need, site: Site<Code>, depth: number): Term => {
  if (given._tag === 'All' && kindOfType(type) === 'set') return everyOf(given, 'Set', need, site)
  if (!('items' in given || 'entries' in given)) return termOf(given, need, site, depth)
  const inner = (injection: Injection, wanted: Type): Term => typedTerm(injection, wanted, need, site, depth + 1)
  return collectionOf(
    given,
    need,
    site,
    (item, index) => inner(item, itemOf(type, index)),
    (key, value) => [inner(...convertedKey(key, type)), inner(value, typeUnder(key, type))],
  )
}

/** Like `innerTerm`, once the injection has been brought to the type `wanted`. */
export const typedTerm = (given: Injection, wanted: Type, outer: Need, site: Site<Code>, depth: number): Term => {
  if (wanted === 'unknown' || isTooNested(given, depth)) return innerTerm(given, outer, site, depth)
  const need = needAt(given, outer)
  const whole = given._tag === 'Bean' ? withInnerFactory(given, site.lowering) : withDefault(given)
  const { injection, type, faults } = converted(whole, wanted, need, site)
  return withFaults(termOfType(injection, type, need, site, depth), faults)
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
