// A text or a collection that has an id. As in Spring, it is shared if its type fits, and else a copy is converted.

import type { Injection, Ref } from '../../definitions/records.js'
import type { Need } from '../../errors/errors.js'
import { withDefault } from '../../resolver/lower/defaults.js'
import type { Site } from '../../resolver/lower/lowering.js'
import { holdsAny } from '../../transformers/pending.js'
import type { Code } from '../class-names.js'
import type { Type } from '../declared.js'
import { listingBehind } from '../references.js'
import { type Converted, convertedItself, convertedKey, givenType, typeUnder, wrongType } from './conversion.js'
import { choicesOf, fits, itemOf } from './declared-types.js'

/** The text or the collection that a reference leads to in its own context, through aliases. */
const dataBehind = (injection: Injection, { lowering }: Site<Code>): Injection | undefined => {
  const seen = new Set<Injection>()
  let end: Injection | undefined = injection
  while (end?._tag === 'Ref' && typeof end.target === 'string' && !end.lazy && !end.inParent && !seen.has(end)) {
    seen.add(end)
    end = lowering.definitionOf(end.target)?.bean
  }
  return seen.size && end && (end._tag === 'Text' || 'items' in end || 'entries' in end) ? end : undefined
}

/** Whether an injection is of a type as it stands, with all that is in it. */
export const isAlready = (written: Injection, wanted: Type, need: Need, site: Site<Code>): boolean => {
  if (choicesOf(wanted).includes('unknown')) return true
  const given = dataBehind(written, site) ?? withDefault(written)
  const { injection, type, faults } = convertedItself(given, wanted, need, site)
  if (faults.length || injection._tag !== given._tag || (injection._tag === 'Text' && injection !== given)) return false
  const holds = (item: Injection, itemType: Type): boolean => isAlready(item, itemType, need, site)
  if ('items' in injection) return injection.items.every((item, index) => holds(item, itemOf(type, index)))
  if (!('entries' in injection)) return true
  return injection.entries.every(
    ([key, item]) => holds(...convertedKey(key, type)) && holds(item, typeUnder(key, type)),
  )
}

/** A copy would build an inner bean a second time, and would search for beans from another place. */
const resistsCopying = (injection: Injection): boolean =>
  injection._tag === 'Bean' ||
  injection._tag === 'All' ||
  (injection._tag === 'Ref' && typeof injection.target !== 'string')

/** The data that a reference leads to, if that can be copied; else the injection itself. */
export const copyOf = (injection: Injection, site: Site<Code>): Injection => {
  const data = dataBehind(injection, site)
  return data && !holdsAny(data, resistsCopying) ? data : injection
}

/** Brings an injection to a type, or says why it cannot be of it. */
export const converted = (injection: Injection, wanted: Type, need: Need, site: Site<Code>): Converted => {
  const data = dataBehind(injection, site)
  if (!data) return convertedItself(injection, wanted, need, site)
  const same: Converted = { injection, type: 'unknown', faults: [] }
  if (isAlready(data, wanted, need, site)) return same
  const copy = convertedItself(data, wanted, need, site)
  const given = givenType(injection, site)
  const fault = wrongType(wanted, given, listingBehind(injection as Ref, site)?.id)
  if (copy.faults.length && !fits(given, wanted)) return { ...same, faults: [fault] }
  if (!holdsAny(data, resistsCopying)) return copy
  const hint = 'A collection that holds an inner bean or a search is not converted, so its items must fit as they are.'
  return { ...same, faults: [{ ...fault, hint }] }
}
