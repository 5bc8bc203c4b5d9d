// Brings an injection to the type that its slot is declared to take, or says why it cannot be of that type.

import { isFunction, isObject, NONE, own } from '../../definitions/data.js'
import type { Injection, Items, Struct, Text } from '../../definitions/records.js'
import { type BeanError, invalid, type Need } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { noProperty } from '../../resolver/language/members.js'
import { withDefault } from '../../resolver/lower/defaults.js'
import type { Lowering, Site } from '../../resolver/lower/lowering.js'
import { everyOf } from '../../resolver/lower/references.js'
import { nameOfKey } from '../../resolver/lower/values.js'
import { mismatch } from '../../settings/conversion.js'
import { contentOf, parseAs } from '../../settings/parse.js'
import { holdsAny } from '../../transformers/pending.js'
import type { Code } from '../class-names.js'
import type { ObjectType, Type } from '../declared.js'
import { isInXml } from '../hints.js'
import { fullId } from '../ids.js'
import { listingBehind, typeKey, typeListed } from '../references.js'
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
  showGiven,
  showType,
} from './declared-types.js'
import { type TypeLookup, typeOf } from './products.js'
import { followsJava, takesText, textAsAny } from './text-conversion.js'

export interface Converted {
  readonly injection: Injection
  /** The member of the slot's union type that was chosen for the injection. */
  readonly type: Type
  readonly faults: ReadonlyArray<BeanError>
}

export const wrongType = (wanted: Type, given: Type, id?: string): BeanError => ({
  _tag: 'TypeMismatch',
  id,
  expected: showType(wanted),
  actual: showGiven(given) || 'null',
  neededBy: [],
})

/** How to refer to a bean, in the format that a text is written in. */
const referenceTo = (id: string, text: Text): string =>
  isInXml(text) ? `ref="${id}" or <ref bean="${id}"/>` : text.at ? `{ $ref: ${id} }` : `ref('${id}')`

/** Text where an object is wanted is more often the id of a bean than something to convert. */
const textHint = (text: Text, wanted: Type, { lowering, within }: Site<Code>): string | undefined => {
  const name = choicesOf(wanted).find(isObjectType)?.name
  // A message must not show what a setting holds.
  const id = text.settings || text.override ? '' : contentOf(text).trim()
  if (!takesText(wanted, lowering) && id && lowering.catalog.byId(fullId(id, within, lowering.definitionOf)))
    return `To pass the bean ${quote(id)}, write ${referenceTo(id, text)}.`
  if (!name) return undefined
  const toBean = lowering.catalog.matching(typeKey(name)).length
    ? `To pass a bean, write ${referenceTo('id', text)}. `
    : ''
  return `${toBean}To read it from text, give the option converters a schema named ${name}.`
}

const convertText = (text: Text, wanted: Type, site: Site<Code>): Converted => {
  const injection = textAsAny(text, wanted, site)
  if (injection) return { injection, type: 'unknown', faults: [] }
  const fault = mismatch(showType(wanted), text, textHint(text, wanted, site))
  return {
    injection: text,
    type: 'unknown',
    faults: [{ ...fault, ...(!takesText(wanted, site.lowering) && { actual: 'string' }) }],
  }
}

/** Refuses `null` for an argument or a property that would be Java's `int` or `boolean`. Items may be `null`. */
export const nullFaults = (given: Injection, wanted: Type, site: Site<Code>): ReadonlyArray<BeanError> =>
  given._tag === 'Value' &&
  given.value === null &&
  (wanted === 'number' || wanted === 'boolean') &&
  followsJava(site) &&
  site.lowering.code.hasStrictNulls
    ? [{ ...wrongType(wanted, 'null'), hint: `To allow it, declare the type as ${wanted} | null.` }]
    : NONE

/** The items of a set, without those that are written twice. */
const distinct = (items: ReadonlyArray<Injection>, site: Site<Code>): Injection[] => {
  const keyOf = (item: Injection): unknown => {
    if (item._tag === 'Text') return `${item.as} ${contentOf(item)}`
    if (item._tag === 'Ref' && !item.lazy) return listingBehind(item, site) ?? item
    return item._tag === 'Value' ? (typeof item.value === 'string' ? `undefined ${item.value}` : item.value) : item
  }
  return [...new Map(items.map((item) => [keyOf(withDefault(item)), item])).values()]
}

const convertItems = (given: Items, wanted: Type, site: Site<Code>): Converted | undefined => {
  const own = given._tag === 'Set' ? 'set' : 'array'
  const items = own === 'set' ? distinct(given.items, site) : given.items
  const choices = choicesOf(wanted).filter((choice) => !lengthDiffers(choice, items.length))
  const same = choices.filter((choice) => kindOfType(choice) === own)
  const [type, ...others] = same.length ? same : choices.filter(isList)
  if (!type) return undefined
  const injection: Items = { ...given, ...(kindOfType(type) === 'set' ? { _tag: 'Set' } : { _tag: 'List', items }) }
  return { injection, type: others.length ? 'unknown' : type, faults: [] }
}

const fieldFaults = ({ entries }: Struct, type: ObjectType, need: Need): BeanError[] => {
  const { fields = {} } = type
  const names = entries.map(([key]) => nameOfKey(key))
  const unknown = entries.flatMap(([key, item]) => {
    const name = nameOfKey(key)
    if (name === undefined || type.open || Object.hasOwn(fields, name)) return []
    const hint = `It is given in ${need.via}, whose type is ${showType(type)}.`
    return { ...noProperty({ ...need, at: item.at ?? need.at }, name, name, Object.keys(fields)), hint }
  })
  // A field that is misspelt is not reported as missing too.
  const meant = new Set([...names, ...unknown.map(({ suggestion }) => suggestion)])
  const lacking = names.includes(undefined) ? [] : Object.keys(fields).filter((name) => !meant.has(name))
  return [
    ...unknown,
    ...lacking
      .filter((name) => !mayBeAbsent(fields[name] as Type))
      .map((name) =>
        invalid(`${showType(type)} needs the field ${quote(name)}, of type ${showType(fields[name] as Type)}`),
      ),
  ]
}

/** The first of the items that cost least. A sole item is not weighed. */
export const cheapest = <T>(items: ReadonlyArray<T>, costOf: (item: T, index: number) => number): T | undefined => {
  const costs = items.length > 1 ? items.map(costOf) : [0]
  return items[costs.indexOf(Math.min(...costs))]
}

/** The plain data type for which a map has the fewest faults. A wrong literal field, such as `kind`, weighs most. */
const nearestType = (given: Struct, types: ReadonlyArray<Type>, need: Need, site: Site<Code>): Type | undefined =>
  cheapest(types, (type) => {
    const wrong = given.entries.flatMap(([key, item]) => {
      const field = typeUnder(key, type)
      return convertedItself(withDefault(item), field, need, site).faults.length ? [field] : []
    })
    const literals = wrong.filter((field) => typeof field === 'object' && 'literal' in field)
    const misnamed = isObjectType(type) ? fieldFaults(given, type, need) : []
    return literals.length * 1000 + wrong.length + misnamed.length
  })

const convertStruct = (given: Struct, wanted: Type, need: Need, site: Site<Code>): Converted | undefined => {
  const choices = choicesOf(wanted)
  const maps = choices.filter((choice) => kindOfType(choice) === 'map')
  const plain = choices.filter((choice) => kindOfType(choice) === 'record' || (isObjectType(choice) && !!choice.fields))
  const isMap = given._tag === 'Map' ? maps.length > 0 || !plain.length : !plain.length
  const type = nearestType(given, isMap ? maps : plain, need, site)
  if (!type) return undefined
  const injection: Struct = { ...given, _tag: isMap ? 'Map' : 'Struct' }
  return { injection, type, faults: isObjectType(type) ? fieldFaults(given, type, need) : [] }
}

export const lookupAt = ({ lowering }: Site<Code>): TypeLookup => ({
  code: lowering.code,
  beanOf: (id) => lowering.definitionOf(id)?.bean,
})

/** The type that an injection is known to give at a site. */
export const givenType = (injection: Injection, site: Site<Code>): Type =>
  injection._tag === 'Ref' && !injection.lazy
    ? typeListed(listingBehind(injection, site))
    : typeOf(injection, lookupAt(site))

const convertWhole = (injection: Injection, wanted: Type, need: Need, site: Site<Code>): Converted | undefined => {
  if (injection._tag === 'Text' && !injection.as) return convertText(injection, wanted, site)
  if ('items' in injection) return convertItems(injection, wanted, site)
  if ('entries' in injection) return convertStruct(injection, wanted, need, site)
  if (injection._tag !== 'All') return undefined
  const type = choicesOf(wanted).find((choice) => (injection.byName ? kindOfType(choice) === 'map' : isList(choice)))
  if (!type) return undefined
  const found = site.lowering.catalog.every(everyOf(injection, 'List', need, site).search, site.owner)
  const faults = found.flatMap(({ listing }) =>
    fits(typeListed(listing), itemOf(type)) ? [] : wrongType(itemOf(type), typeListed(listing), listing.id),
  )
  return { injection, type, faults }
}

/** Whether a type has methods, which plain data cannot give. */
const hasMethods = (type: Type, { code }: Lowering<Code>): boolean => {
  if (!isObjectType(type) || type.fields || type.like || type.name === undefined) return false
  const declared = code.classNamed(type.name)?.declared
  return declared ? !!declared.methods : code.isImplemented(type.name)
}

const mayBeCode = (injection: Injection): boolean =>
  injection._tag === 'Value' ? isFunction(injection.value) : injection._tag === 'Ref' || injection._tag === 'Bean'

/** Plain data has no methods, and the function of a lazy reference has no members at all. */
const asksTooMuch = (type: Type, given: Injection, lowering: Lowering<Code>): boolean => {
  if (given._tag === 'Struct') return hasMethods(type, lowering) && !given.meantRef && !holdsAny(given, mayBeCode)
  if (given._tag !== 'Ref' || !given.lazy || !isObjectType(type)) return false
  return hasMethods(type, lowering) || !Object.values(type.fields ?? {}).every(mayBeAbsent)
}

/** A whole number as YAML writes it, or as Java's `long`. */
const integerIn = (injection: Injection): number | undefined => {
  const isLong = injection._tag === 'Text' && injection.as === 'int' && !injection.settings
  const value = isLong ? parseAs('int', contentOf(injection)) : injection._tag === 'Value' && injection.value
  return Number.isSafeInteger(value) ? (value as number) : undefined
}

/** The context, and an object that a schema decoded. Their members are not known, but neither is a primitive. */
const isSomeObject = (given: Injection): boolean =>
  given._tag === 'Context' || (given._tag === 'Value' && !!given.as && isObject(given.value))

export const convertedItself = (injection: Injection, wanted: Type, need: Need, site: Site<Code>): Converted => {
  const same: Converted = { injection, type: 'unknown', faults: [] }
  if (choicesOf(wanted).includes('unknown')) return same
  const whole = convertWhole(injection, wanted, need, site)
  if (whole) return whole
  const known = givenType(injection, site)
  const given = known === 'unknown' && isSomeObject(injection) ? {} : known
  const choices = choicesOf(wanted).filter((choice) => !asksTooMuch(choice, injection, site.lowering))
  if (fits(given, { union: choices })) return same
  const integer = integerIn(injection)
  if (integer !== undefined && choices.includes('bigint'))
    return { ...same, injection: { _tag: 'Value', value: BigInt(integer), at: injection.at } }
  // As in Spring, one item may stand for a list of one.
  const asList = convertItems({ _tag: 'List', items: [injection], at: injection.at }, wanted, site)
  if (asList && asList.type !== 'unknown' && fits(given, itemOf(asList.type))) return asList
  const id = injection._tag === 'Ref' && !injection.lazy ? listingBehind(injection, site)?.id : undefined
  const isUnquoted = injection._tag === 'Value' && need.at?.line && isPrimitive(given) && kindOfType(given) !== 'string'
  const hint = isUnquoted && fits('string', wanted) && { hint: 'Quote it to make it text.' }
  return { ...same, faults: [{ ...wrongType(wanted, given, id), ...hint }] }
}

/** The type of a key of a map, and the key as text where that type may want converting. */
export const convertedKey = (key: Injection, map: Type): readonly [Injection, Type] => {
  if (typeof map !== 'object' || !('map' in map)) return [key, 'unknown']
  const name = key._tag === 'Value' ? nameOfKey(key) : undefined
  return [name === undefined ? key : { _tag: 'Text', parts: [name], filled: true }, map.map[0]]
}

export const typeUnder = (key: Injection, type: Type): Type =>
  isObjectType(type) ? (own(type.fields, nameOfKey(key) ?? '') ?? 'unknown') : itemOf(type)
