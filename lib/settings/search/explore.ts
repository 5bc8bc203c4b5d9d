// Finds out which keys a schema wants. A variable such as DB_MAX_SIZE does not say whether it means `maxSize` or
// `max.size`, so the schema is run on stand-ins for the objects, which note each name that it asks for.

import { isStandard, type Schema } from '../../definitions/schema.js'
import { validate } from '../issues.js'
import type { KeyNode } from './nodes.js'
import { addField, isExact, isPlace, isSet, liveNodes, type SearchPlace } from './places.js'
import { dataOf, type Reading, readingOf, type Slot, watchedList } from './slots.js'

/** Libraries read these names on any value, so reading one does not show that the schema wants an object. */
const isProbe = (name: string): boolean => /^(then|catch|toJSON|length)$/.test(name)

const hasBelow = ({ nodes }: SearchPlace): boolean => nodes.some(({ below }) => below.size)

const entryNameAt = (node: KeyNode, name: string): string =>
  isExact(node) || /[a-z]/.test(name) ? name : name.toLowerCase()

/** Adds the names below `from` to a record as fields, skipping the nodes in `taken`. */
const addEntries = (record: SearchPlace, from: SearchPlace, taken: Set<KeyNode>, start?: string): void => {
  const nodes = liveNodes(from)
  for (const node of [...nodes.filter(isExact), ...nodes.filter((each) => !isExact(each))])
    for (const [name, inner] of node.below) {
      if (taken.has(inner) || (start !== undefined && inner.isItem)) continue
      const field = (start === undefined ? '' : start + (isExact(node) ? '.' : '_')) + entryNameAt(node, name)
      addField(record, field, inner)
      taken.add(inner)
      record.fields.get(field)?.seen.add('asked')
      for (const each of record.fields.get(field)?.nodes ?? []) taken.add(each)
    }
}

/** Notes which readings have settings, from the leaves up. */
const takeStock = (place: SearchPlace): void => {
  for (const inner of place.below.values()) takeStock(inner)
  const items = [...place.below].filter(([name]) => place.items.has(name) || name === place.stray)
  const isListed = (nodes: ReadonlyArray<KeyNode>): boolean =>
    nodes.some((node) => isExact(node) && [...node.below.values()].some(({ isItem }) => isItem))
  if ([...place.fields.values()].some(isSet)) place.has.add('fields')
  if (place.seen.has('list') ? items.length || place.stray : isListed(liveNodes(place))) place.has.add('items')
  for (const field of place.fields.values()) field.isIgnored = place.seen.has('object') && !field.seen.has('asked')
}

/** Makes the step that runs before each try of a schema, and adds the places that the schema asks for. */
export const explorer = (schema: Schema, root: Slot, places: ReadonlyArray<SearchPlace>): (() => void) => {
  const records = new Map<SearchPlace, Set<KeyNode>>()
  const widened = new Set<SearchPlace>()
  let offered = new Set<Reading>()
  let isStale = false

  const objectFor = (place: SearchPlace): object => {
    const values = new Map<string, unknown>()
    const fieldOf = (name: string | symbol): unknown => {
      if (typeof name !== 'string' || (!place.fields.has(name) && name in Object.prototype)) return undefined
      if (!place.seen.has('record')) {
        if (!isProbe(name)) place.seen.add('object')
        addField(place, name)
        place.fields.get(name)?.seen.add('asked')
      }
      const field = place.fields.get(name)
      if (field && !values.has(name)) values.set(name, standIn(field))
      return values.get(name)
    }
    // io-ts copies an object by assignment once it has changed a field, and reads the other fields from the copy.
    // Under this name, the stand-in becomes the copy's prototype, and so still hears of them.
    const isLink = (name: string | symbol): boolean =>
      name === '__proto__' && !isStandard(schema) && place.seen.has('object')
    const proxy: object = new Proxy(
      {},
      {
        get: (target, name) => (isLink(name) ? proxy : (fieldOf(name) ?? Reflect.get(target, name))),
        has: (target, name) => fieldOf(name) !== undefined || name in target,
        ownKeys: () => {
          place.seen.add('keys')
          return place.seen.has('record')
            ? [...place.fields.keys()]
            : [...values.keys(), ...['__proto__'].filter(isLink)]
        },
        getOwnPropertyDescriptor: (_, name) => {
          const value = isLink(name) ? proxy : fieldOf(name)
          return value === undefined ? undefined : { value, enumerable: true, configurable: true, writable: true }
        },
      },
    )
    return proxy
  }

  const listFor = (place: SearchPlace): unknown[] => watchedList(Array.from(place.items.values(), standIn), place.seen)

  /** The value to show the schema for a slot: each possible container once, and after that the current reading. */
  const standIn = (slot: Slot): unknown => {
    let reading = readingOf(slot)
    if (!isPlace(slot)) return dataOf(reading, standIn)
    const untried = slot.readings.find(
      (each) =>
        !offered.has(each) &&
        !slot.refused.has(each) &&
        (each._tag === 'List'
          ? hasBelow(slot) && (slot.items.size || slot.stray)
          : each._tag === 'Fields' && (hasBelow(slot) || slot.refused.size)),
    )
    if (untried) {
      for (const each of slot.readings) if (each._tag === untried._tag) offered.add(each)
      reading = untried
      isStale = true
    }
    return reading._tag === 'Fields'
      ? objectFor(slot)
      : reading._tag === 'List'
        ? listFor(slot)
        : dataOf(reading, standIn)
  }

  /** The entries of a record that are no containers have longer names: `com.example`, or `my_api` for MY_API. */
  const widen = (place: SearchPlace): void => {
    const known = [...place.below.values()]
    const taken = records.get(place) ?? new Set()
    const isUnread = !place.seen.has('object') && !place.seen.has('record')
    const isObject = readingOf(place)._tag === 'Fields' && !place.refused.size
    // A schema that asks for no name, but lists the keys or takes any object, gets all that there is.
    if (
      isUnread &&
      (place.seen.has('keys') || isObject || (place === root && !isSet(place) && hasBelow(place))) &&
      !place.isIgnored
    ) {
      place.seen.add('record')
      records.set(place, taken)
      addEntries(place, place, taken)
      isStale = true
      return
    }
    for (const [name, field] of place.seen.has('record') ? [...place.fields] : []) {
      const reading = readingOf(field)
      const isContainer =
        'slots' in reading && isSet(field) && (!field.refused.has(reading) || field.seen.has('object'))
      if (isContainer || widened.has(field) || !hasBelow(field)) continue
      widened.add(field)
      const before = place.fields.size
      addEntries(place, field, taken, name)
      if (!field.winner && place.fields.size > before) place.fields.delete(name)
      isStale = true
    }
    for (const inner of known) if (!inner.isIgnored) widen(inner)
  }

  return () => {
    offered = new Set()
    do {
      isStale = false
      validate(schema, standIn(root))
      places.forEach(takeStock)
      if (isStale) continue
      places.forEach(widen)
      offered = new Set()
    } while (isStale)
  }
}
