// Brings an injection to the type that its slot is declared to take, or says why it cannot be of that type.
import { contentOf, mismatch, parseAs, standIn } from '../definitions/conversion.js'
import { own, textOf } from '../definitions/data.js'
import type { ObjectType, Type } from '../definitions/declared.js'
import { noProperty } from '../definitions/members.js'
import type { Injection, Items, Struct, Text } from '../definitions/records.js'
import { itemsOf } from '../definitions/slots.js'
import { type BeanError, invalid, type Need } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import type { Listing } from '../language/terms.js'
import {
  choicesOf,
  fits,
  isObjectType,
  isPrimitive,
  itemOf,
  kindOfType,
  mayBeAbsent,
  showGiven,
  showType,
} from './declared-types.js'
import { typeOf } from './products.js'
import { everyOf, listingBehind } from './references.js'
import type { Site, World } from './surroundings.js'

export interface Converted {
  readonly injection: Injection
  /** The one choice of the slot's type that it is taken for. */
  readonly type: Type
  readonly faults: ReadonlyArray<BeanError>
}

const converterFor = (type: Type, { converters }: World): Text['as'] =>
  isObjectType(type) && type.name !== undefined ? own(converters, type.name) : undefined

const scalarFrom = (content: string, type: Type): unknown => {
  if (typeof type === 'string') return isPrimitive(type) ? parseAs(type, content) : undefined
  if (!('literal' in type)) return undefined
  const isMeant =
    parseAs(typeof type.literal, content) === type.literal || content.trim() === (type.member ?? type.literal)
  return isMeant ? type.literal : undefined
}

/** Text as an injection of one type, if it can be read as that. */
const textAs = (text: Text, type: Type, world: World): Injection | undefined => {
  const as = converterFor(type, world)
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
    (piece, index) => textAsAny({ _tag: 'Text', parts: [piece], filled: true }, itemOf(type, index), world) ?? [],
  )
  const isWhole = items.length === pieces.length && !lengthDiffers(type, items.length)
  return isWhole ? { ...origin, _tag: kind === 'set' ? 'Set' : 'List', items } : undefined
}

const lengthDiffers = (type: Type, length: number): boolean =>
  typeof type === 'object' && 'tuple' in type && type.tuple.length !== length

const textAsAny = (text: Text, wanted: Type, world: World): Injection | undefined => {
  const choices = choicesOf(wanted)
  if (choices.includes('string') || choices.includes('unknown') || contentOf(text) === text.nullText) return text
  for (const choice of choices) {
    const converted = textAs(text, choice, world)
    if (converted) return converted
  }
  const fallback = standIn(text)
  return fallback?._tag === 'Text' ? textAsAny(fallback, wanted, world) : fallback
}

/** Whether some text could be of a type. */
export const takesText = (type: Type, world: World): boolean =>
  choicesOf(type).some((choice) =>
    /^(array|set)$/.test(kindOfType(choice))
      ? takesText(itemOf(choice), world)
      : isPrimitive(choice) || !!converterFor(choice, world) || fits('string', choice),
  )

const wrongType = (wanted: Type, given: Type, id?: string): BeanError => ({
  _tag: 'TypeMismatch',
  id,
  expected: showType(wanted),
  actual: showGiven(given),
  neededBy: [],
  ...(id === undefined &&
    isPrimitive(given) &&
    fits('string', wanted) &&
    kindOfType(given) !== 'string' && { hint: 'Quote it to make it text.' }),
})

const convertText = (text: Text, wanted: Type, world: World): Converted => {
  const injection = textAsAny(text, wanted, world)
  if (injection) return { injection, type: 'unknown', faults: [] }
  const name = choicesOf(wanted).find(isObjectType)?.name
  const hint = name && `To read it from text, give the option converters a schema named ${name}.`
  const fault = { ...mismatch(showType(wanted), text, hint), ...(!takesText(wanted, world) && { actual: 'string' }) }
  return { injection: text, type: 'unknown', faults: [fault] }
}

const convertItems = (given: Items, wanted: Type): Converted | undefined => {
  const own = given._tag === 'Set' ? 'set' : 'array'
  const choices = choicesOf(wanted).filter((choice) => !lengthDiffers(choice, given.items.length))
  const same = choices.filter((choice) => kindOfType(choice) === own)
  const [type, ...others] = same.length ? same : choices.filter((choice) => /^(array|set)$/.test(kindOfType(choice)))
  if (!type) return undefined
  const injection: Items = { ...given, _tag: kindOfType(type) === 'set' ? 'Set' : 'List' }
  return { injection, type: others.length ? 'unknown' : type, faults: [] }
}

/** The name that a key of a map stands for, if that is known. */
export const nameOfKey = (key: Injection): string | undefined =>
  key._tag === 'Text' && !key.as
    ? textOf(key)
    : key._tag === 'Value' && typeof key.value === 'string'
      ? key.value
      : undefined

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

const convertStruct = (given: Struct, wanted: Type, need: Need): Converted | undefined => {
  const choices = choicesOf(wanted)
  const maps = choices.filter((choice) => kindOfType(choice) === 'map')
  const plain = choices.filter((choice) => kindOfType(choice) === 'record' || (isObjectType(choice) && !!choice.fields))
  const isMap = given._tag === 'Map' ? maps.length > 0 || !plain.length : !plain.length
  const [type, ...others] = isMap ? maps : plain
  if (!type) return undefined
  const injection: Struct = { ...given, _tag: isMap ? 'Map' : 'Struct' }
  if (others.length) return { injection, type: 'unknown', faults: [] }
  return { injection, type, faults: isObjectType(type) ? fieldFaults(given, type, need) : [] }
}

const listingFaults = (listings: ReadonlyArray<Listing | undefined>, wanted: Type): BeanError[] =>
  listings.flatMap((listing) =>
    !listing || fits(listing.type, wanted) ? [] : wrongType(wanted, listing.type, listing.id),
  )

/** The type that an injection is known to give at a site. */
export const givenType = (injection: Injection, site: Site): Type =>
  injection._tag === 'Ref' && !injection.lazy
    ? (listingBehind(injection, site)?.type ?? 'unknown')
    : typeOf(injection, { code: site.world.code, beanOf: (id) => site.world.definitionOf(id)?.bean })

const convertWhole = (injection: Injection, wanted: Type, need: Need, site: Site): Converted | undefined => {
  if (injection._tag === 'Text' && !injection.as) return convertText(injection, wanted, site.world)
  if ('items' in injection) return convertItems(injection, wanted)
  if ('entries' in injection) return convertStruct(injection, wanted, need)
  if (injection._tag !== 'All') return undefined
  const type = choicesOf(wanted).find((choice) =>
    (injection.byName ? /^map$/ : /^(array|set)$/).test(kindOfType(choice)),
  )
  const found = site.world.catalog.every(everyOf(injection, 'List', need, site).search, site.owner)
  return (
    type && {
      injection,
      type,
      faults: listingFaults(
        found.map(({ listing }) => listing),
        itemOf(type),
      ),
    }
  )
}

export const converted = (injection: Injection, wanted: Type, need: Need, site: Site): Converted => {
  const same: Converted = { injection, type: 'unknown', faults: [] }
  if (choicesOf(wanted).includes('unknown')) return same
  const whole = convertWhole(injection, wanted, need, site)
  if (whole) return whole
  const given = givenType(injection, site)
  if (fits(given, wanted)) return same
  // As in Spring, one item may stand for a list of one.
  const asList = convertItems({ _tag: 'List', items: [injection], at: injection.at }, wanted)
  if (asList && asList.type !== 'unknown' && fits(given, itemOf(asList.type))) return asList
  const id = injection._tag === 'Ref' && !injection.lazy ? listingBehind(injection, site)?.id : undefined
  return { ...same, faults: [wrongType(wanted, given, id)] }
}

/** The type of a key of a map, and the key as text where that type may want converting. */
export const convertedKey = (key: Injection, map: Type): readonly [Injection, Type] => {
  if (typeof map !== 'object' || !('map' in map)) return [key, 'unknown']
  const name = key._tag === 'Value' ? nameOfKey(key) : undefined
  return [name === undefined ? key : { _tag: 'Text', parts: [name], filled: true }, map.map[0]]
}

export const typeUnder = (key: Injection, type: Type): Type =>
  isObjectType(type) ? (own(type.fields, nameOfKey(key) ?? '') ?? 'unknown') : itemOf(type)
