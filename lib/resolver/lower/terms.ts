// Takes an injection through the rewrites that apply to it, and writes what is left in the small language.

import { bareRef } from '../../definitions/checked.js'
import { MAX_NESTING } from '../../definitions/limits.js'
import type { Injection, Items, Struct } from '../../definitions/records.js'
import { type Inside, makeOf } from '../../dialect/beans.js'
import type { Type } from '../../dialect/declared.js'
import { withInnerFactory } from '../../dialect/spring/factory-beans.js'
import { convertedKey, nameOfKey, typeUnder } from '../../dialect/types/conversion.js'
import { itemOf, kindOfType } from '../../dialect/types/declared-types.js'
import { converted } from '../../dialect/types/named-data.js'
import { blame, exceeded, invalid, type Need } from '../../errors/errors.js'
import type { Collection, Term } from '../language/terms.js'
import { withDefault } from './defaults.js'
import { faultOf, withFaults } from './faults.js'
import { isPlain, plainMake } from './plain-beans.js'
import { everyOf, referenceOf } from './references.js'
import type { Site } from './surroundings.js'
import { constantOf, constantOfId, constantOfText, originOf } from './values.js'

/** A value that a later one with the same key replaces is never built. */
const lastForEachKey = (entries: Struct['entries']): Struct['entries'] => {
  const keyOf = ([key]: Struct['entries'][number]): unknown =>
    key._tag === 'Value' ? key.value : (nameOfKey(key) ?? key)
  return [...new Map(entries.map((entry) => [keyOf(entry), entry])).values()]
}

const collectionOf = (given: Items | Struct, type: Type, need: Need, site: Site, depth: number): Collection => {
  const inner = (injection: Injection, wanted: Type): Term => innerTerm(injection, wanted, need, site, depth + 1)
  const collection = { _tag: 'Collection', need, into: given._tag, origin: originOf(given) } as const
  if ('items' in given)
    return { ...collection, inputs: given.items.map((item, index) => inner(item, itemOf(type, index))) }
  const inputs = lastForEachKey(given.entries).flatMap(([key, item]) => [
    inner(...convertedKey(key, type)),
    inner(item, typeUnder(key, type)),
  ])
  const { meantRef } = given
  const isMistake = meantRef !== undefined && site.world.catalog.byId(meantRef)
  return { ...collection, inputs, ...(isMistake && { faults: [blame(bareRef(meantRef), need)] }) }
}

const termOf = (given: Injection, type: Type, need: Need, site: Site, depth: number): Term => {
  switch (given._tag) {
    case 'Ref':
      return referenceOf(given, need, site)
    case 'Bean':
      return makeOf(given, need, site, depth, innerTerm)
    case 'Value':
      return constantOf(given, need)
    case 'Text':
      return constantOfText(given, need, site.world)
    case 'IdRef':
      return constantOfId(given, need, site.world)
    case 'All':
      return everyOf(given, kindOfType(type) === 'set' ? 'Set' : 'List', need, site)
    case 'List':
    case 'Set':
    case 'Struct':
    case 'Map':
      return collectionOf(given, type, need, site, depth)
    case 'Context':
      return { _tag: 'Context', need }
    case 'Broken':
      return faultOf(given.errors, need)
    case 'Supplied':
      return depth ? faultOf([invalid('supplied needs an id of its own')], need) : { _tag: 'Supplied', need }
    default:
      return faultOf([invalid('this is no injection')], need)
  }
}

const TOO_DEEP = `injections nest more than ${MAX_NESTING} deep`

const innerTerm: Inside = (given, wanted, outer, site, depth) => {
  const need = given.at && given.at !== outer.at ? { ...outer, at: given.at } : outer
  if (given._tag === 'Ref' && wanted === 'unknown') return referenceOf(given, need, site)
  if (depth > MAX_NESTING + 1)
    return faultOf([exceeded(MAX_NESTING, TOO_DEEP)], { id: need.id, via: '', at: site.owner.at })
  const whole = given._tag === 'Bean' ? withInnerFactory(given, site.world) : withDefault(given)
  if (wanted === 'unknown') return termOf(whole, wanted, need, site, depth)
  const { injection, type, faults } = converted(whole, wanted, need, site)
  return withFaults(termOf(injection, type, need, site, depth), faults)
}

/** The term for what stands under an id. */
export const namedTerm = (given: Injection, site: Site): Term => {
  const { id, at } = site.owner
  const need = { id, via: '', at: given.at ?? at }
  return given._tag === 'Bean' && isPlain(given, site)
    ? plainMake(given, need, site, innerTerm)
    : termOf(given, 'unknown', need, site, 0)
}
