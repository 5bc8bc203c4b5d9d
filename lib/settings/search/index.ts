import type { Schema } from '../../definitions/schema.js'
import { exceeded } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import type { Bound } from '../bound.js'
import type { Verdict } from '../issues.js'
import { contentOfKey, type SourceKey } from '../keys.js'
import { startsLikeObject } from '../parse.js'
import { explorer } from './explore.js'
import { firstKeyOf, isPlace, isSet, ownKeysOf, placeBelow, type SearchPlace, searchPlaceFor } from './places.js'
import { search } from './search.js'
import { leaf, readingOf, type Slot, slotOf, slotsIn } from './slots.js'

// The search is for the parts of a schema that declare no shape: a hand-made codec, zod 3, Joi. It runs the schema
// repeatedly, to find which keys those parts ask for and how each text must be read.

/** The search keeps far more for each key than binding does. */
const MAX_SEARCHED = 20_000

const TOO_MANY = `a schema that declares no shape is given more than ${MAX_SEARCHED} settings`

/**
 * The key whose text was meant for a place that is read as an object. A plain value is not, if there are keys below it
 * or if it may be another program's, as the variable MAIL may be for the section `mail`.
 */
const passedOverAt = ({ winner, has, depth }: SearchPlace): SourceKey | undefined => {
  const key = winner?.key
  const text = (key && !key.holds && contentOfKey(key)?.trim()) || ''
  const isStranger = !depth || (key?.isVariable && key.steps.length === 1)
  return startsLikeObject(text) || (text && !has.size && !isStranger) ? key : undefined
}

/** A place as it was read in the end. */
const boundOf = (place: SearchPlace): Bound => {
  const { name, stray, isIgnored: isExtra } = place
  const reading = readingOf(place)
  const own =
    reading._tag === 'Fields' || (reading._tag === 'List' && place.winner?.below.has('0'))
      ? undefined
      : ownKeysOf(place)
  const common = { name, own, first: isSet(place) ? firstKeyOf(place) : undefined, isExtra, cost: 0 }
  if (reading._tag === 'List' && stray) return { ...boundOf(placeBelow(place, stray)), fault: place.items.size }
  if (reading._tag === 'Absent') return { ...common, kind: 'absent' }
  if (reading._tag === 'Leaf') return { ...common, kind: 'value', value: reading.value }
  const parts = slotsIn(reading).flatMap(([key, slot]) => (isPlace(slot) ? [[key, boundOf(slot)] as const] : []))
  return reading._tag === 'List'
    ? { ...common, kind: 'list', parts: new Map(parts) }
    : { ...common, kind: 'map', parts: new Map(parts), passedOver: passedOverAt(place) }
}

/** Runs the schema until the input's open places are read. Gives the input as read, and the last verdict. */
export const searchIn = (schema: Schema, root: Bound): readonly [Bound, Verdict] => {
  const places = new Map<Bound, SearchPlace>()
  let count = 0
  // Only what leads to an open place needs slots of its own.
  const slotFor = (bound: Bound): Slot => {
    const { kind, cursors, parts } = bound
    if (cursors) {
      count += cursors.length
      if (count > MAX_SEARCHED) raise([exceeded(MAX_SEARCHED, TOO_MANY)])
      places.set(bound, searchPlaceFor(bound.name, cursors, bound === root))
      return places.get(bound) as Slot
    }
    if (!parts) return slotOf([kind === 'absent' ? { _tag: 'Absent' } : leaf(bound.value)])
    const slots = new Map(Array.from(parts, ([name, part]) => [name, slotFor(part)]))
    return slotOf([{ _tag: kind === 'list' ? 'List' : 'Fields', slots }])
  }
  const slot = slotFor(root)
  const verdict = search(schema, slot, explorer(schema, slot, [...places.values()]))
  const settled = (bound: Bound): Bound => {
    const place = places.get(bound)
    if (place) return { ...boundOf(place), ...(bound.own && { own: bound.own }) }
    return bound.parts
      ? { ...bound, parts: new Map(Array.from(bound.parts, ([name, part]) => [name, settled(part)])) }
      : bound
  }
  return [settled(root), verdict]
}
