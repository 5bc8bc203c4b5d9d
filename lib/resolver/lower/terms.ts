// Writes an injection in the small language.

import { bareRef } from '../../definitions/checked.js'
import { MAX_NESTING } from '../../definitions/limits.js'
import type { Bean, Injection, Items, Struct } from '../../definitions/records.js'
import { slot } from '../../definitions/walk.js'
import { blame, exceeded, invalid, type Need } from '../../errors/errors.js'
import type { Collection, Make, Term } from '../language/terms.js'
import { type InSlot, isWrittenInCode, makeOf, partsInCode, siteInside } from './beans.js'
import { withDefault } from './defaults.js'
import { faultOf } from './faults.js'
import type { Site } from './lowering.js'
import { everyOf, referenceOf } from './references.js'
import { constantOf, constantOfId, constantOfText, nameOfKey, originOf } from './values.js'

type Entries = Struct['entries']

/** A value that a later one with the same key replaces is never built. */
const lastForEachKey = (entries: Entries): Entries => {
  const keyOf = ([key]: Entries[number]): unknown => (key._tag === 'Value' ? key.value : (nameOfKey(key) ?? key))
  return [...new Map(entries.map((entry) => [keyOf(entry), entry])).values()]
}

/** `item` lowers one item of a list or a set, and `entry` one key and its value. */
export const collectionOf = (
  given: Items | Struct,
  need: Need,
  { lowering }: Site,
  item: (given: Injection, index: number) => Term,
  entry: (key: Injection, value: Injection) => ReadonlyArray<Term>,
): Collection => {
  const collection = { _tag: 'Collection', need, into: given._tag, origin: originOf(given) } as const
  if ('items' in given) return { ...collection, inputs: given.items.map(item) }
  const inputs = lastForEachKey(given.entries).flatMap(([key, value]) => entry(key, value))
  const { meantRef } = given
  const isMistake = meantRef !== undefined && lowering.catalog.byId(meantRef)
  return { ...collection, inputs, ...(isMistake && { faults: [blame(bareRef(meantRef), need)] }) }
}

/** The need of what stands in one slot of a bean. */
export const needInSlot = ({ id, via, at }: Need, name: string): Need => ({ id, via: slot(via, name), at })

const beanTerm = (bean: Bean, need: Need, outer: Site, depth: number): Make => {
  const { dialect, code } = outer.lowering
  if (dialect.hasTypes(code) || !isWrittenInCode(bean)) return dialect.makeOf(bean, need, outer, depth)
  const site = siteInside(bean, outer)
  const inSlot: InSlot = (given, via) => innerTerm(given, needInSlot(need, via), site, depth + 1)
  return makeOf(bean, partsInCode(bean, need, site, inSlot), need, site, inSlot)
}

/** `depth` counts the injections around this one. */
export const termOf = (given: Injection, need: Need, site: Site, depth: number): Term => {
  switch (given._tag) {
    case 'Ref':
      return referenceOf(given, need, site)
    case 'Bean':
      return beanTerm(given, need, site, depth)
    case 'Value':
      return constantOf(given, need)
    case 'Text':
      return constantOfText(given, need, site.lowering)
    case 'IdRef':
      return constantOfId(given, need, site.lowering)
    case 'All':
      return everyOf(given, 'List', need, site)
    case 'List':
    case 'Set':
    case 'Struct':
    case 'Map': {
      const inner = (each: Injection): Term => innerTerm(each, need, site, depth + 1)
      return collectionOf(given, need, site, inner, (key, value) => [inner(key), inner(value)])
    }
    case 'Context':
      return { _tag: 'Context', need }
    case 'Broken':
      return faultOf(given.errors, need)
    case 'Supplied':
      return depth
        ? faultOf([invalid('supplied needs an id of its own')], need)
        : { _tag: 'Supplied', need, isOptional: !!given.optional }
    default:
      return faultOf([invalid('this is no injection')], need)
  }
}

/** The need, pointing at the injection if a file says where that stands. */
export const needAt = ({ at }: Injection, need: Need): Need => (at && at !== need.at ? { ...need, at } : need)

export const isTooNested = (given: Injection, depth: number): boolean => depth > MAX_NESTING + 1 && given._tag !== 'Ref'

const TOO_DEEP = `injections nest more than ${MAX_NESTING} deep`

/** The term for an injection inside another. */
export const innerTerm = (given: Injection, outer: Need, site: Site, depth: number): Term =>
  isTooNested(given, depth)
    ? faultOf([exceeded(MAX_NESTING, TOO_DEEP)], { id: outer.id, via: '', at: site.owner.at })
    : termOf(withDefault(given), needAt(given, outer), site, depth)
