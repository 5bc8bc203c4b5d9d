// Decodes the settings that have been collected below a prefix as one value.

import { textOf } from '../../definitions/checked.js'
import { MAX_NESTING } from '../../definitions/limits.js'
import type { Broken, Layer, Placeholder, Setting, Text, Value } from '../../definitions/records.js'
import type { Schema } from '../../definitions/schema.js'
import { type BeanError, exceeded, invalid } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { nearest } from '../../errors/suggest.js'
import { mismatch } from '../conversion.js'
import { masker } from '../mask.js'
import { parseAs } from '../parse.js'
import { type Winner, winnerAmong } from '../precedence.js'
import type { Found } from '../sources.js'
import { originOf, settingAt } from '../sources.js'
import { explorer } from './explore.js'
import { fieldOf } from './fallbacks.js'
import { descend, isTooDeep, type KeyNode, treeOf } from './keys.js'
import { isPlace, isSet, liveNodes, type Place, placeBelow, placeOf } from './places.js'
import { type Refusal, search } from './search.js'
import { readingOf, slotsIn } from './slots.js'

/** Among more fields than this, no suggestion is sought for each unknown one. */
const MAX_COMPARED = 500

/** What stands in a section's place, and what was learnt on the way. */
export interface Decoded {
  readonly injection: Value | Broken | Placeholder
  readonly read: ReadonlyArray<string>
  readonly unset: ReadonlyArray<string>
  readonly warnings: ReadonlyArray<BeanError>
}

const textAt = (node: KeyNode | undefined): Text | Broken | undefined => node?.layer.texts[node.spelling as string]

const winnerAt = ({ key, nodes, winner }: Place): Winner | undefined => {
  const found = ({ layer: { source }, spelling }: KeyNode): Found => ({
    source,
    setting: settingAt(source, spelling as string, key),
  })
  const others = nodes.filter(({ rank, spelling }) => spelling !== undefined && winner && rank > winner.rank)
  return winner && winnerAmong(found(winner), others.map(found))
}

/** The first setting at a place or below it. */
const firstSetting = (place: Place): Setting | undefined => {
  for (let node = liveNodes(place)[0]; node; [node] = node.below.values())
    if (node.spelling !== undefined) return settingAt(node.layer.source, node.spelling, place.key)
  return undefined
}

const textsBelow = (place: Place): string[] => {
  const text = textAt(place.winner)
  return [...(text?._tag === 'Text' ? [textOf(text)] : []), ...[...place.below.values()].flatMap(textsBelow)]
}

const named = (place: Place): string =>
  `the setting ${quote(place.key)} from ${originOf(firstSetting(place) ?? { source: 'its defaults' })}`

/** The error for an issue, and the key that it is about. */
const faultOf = (
  root: Place,
  { path, issue }: Refusal,
  unresolved: (key: string) => BeanError,
  mask: (message: string, own: string) => string,
): readonly [key: string, BeanError] => {
  let [parent, place, depth] = [root, root, 0]
  for (const name of path) {
    const inner = place.below.get(name)
    if (inner) [parent, place, depth] = [place, inner, depth + 1]
    else break
  }
  const given = textAt(place.winner)
  const text = given?._tag === 'Text' && readingOf(place)._tag !== 'Fields' ? given : undefined
  const { expected = 'value', kind } = issue
  const said = issue.message && mask(issue.message, text ? textOf(text) : textsBelow(place).join(' '))
  const isBelow = depth < issue.path.length
  if (kind === 'unknown' && !isBelow) {
    const fields = parent.fields.size > MAX_COMPARED ? [] : [...parent.fields.values()]
    const asked = fields.flatMap(({ key, isIgnored }) => (isIgnored ? [] : key))
    return [place.key, invalid(`${named(place)} is not in the schema`, { suggestion: nearest(place.key, asked) })]
  }
  if (!isSet(place) && !(said && place.seen.has('object'))) {
    const error = unresolved(place.key)
    const hint = [issue.expected && `It must be a valid ${expected}.`, error.hint].filter(Boolean).join('\n')
    return [place.key, { ...error, ...(hint && { hint }) }]
  }
  const setting = (text && winnerAt(place)?.setting) ||
    firstSetting(place) || { key: place.key, value: '', source: 'its defaults' }
  // Below a text, the path is made of the value, so only an item's number is told.
  const part =
    depth < path.length
      ? `Item ${Number(path[depth]) + 1} of the list is at fault.`
      : isBelow && 'A part of it is at fault.'
  const hint = [part, said].filter(Boolean).join('\n')
  return [place.key, mismatch(expected, { _tag: 'Text', parts: text?.parts ?? ['…'], settings: [setting] }, hint)]
}

/** The places that count, each with what the schema made of it. */
function* placesIn(place: Place, output: unknown): Generator<readonly [Place, unknown]> {
  yield [place, output]
  for (const [name, slot] of slotsIn(readingOf(place))) {
    const made = fieldOf(output, name)
    if (isPlace(slot) && (!slot.isIgnored || made !== undefined)) yield* placesIn(slot, made)
  }
}

const tooDeep = ({ source, texts }: Layer, prefix: string): BeanError[] =>
  Object.keys(texts)
    .filter((key) => isTooDeep(source, key))
    .map((key) => {
      const message = `a setting below ${quote(prefix)} in ${source.name} nests more than ${MAX_NESTING} deep`
      return exceeded(MAX_NESTING, message, { at: source.positions?.[key] })
    })

/** Decodes a section. `unresolved` makes the error for a key that no source has. */
export const decodeSection = (
  { key: prefix, section, at }: Placeholder,
  schema: Schema,
  unresolved: (key: string) => BeanError,
): Decoded => {
  const layers = section?.layers ?? []
  const place = at && { at }
  const failed = (errors: ReadonlyArray<BeanError>): Broken => ({ _tag: 'Broken', errors, wasText: true, ...place })
  const deep = layers.flatMap((layer) => tooDeep(layer, prefix))
  if (deep.length) return { injection: failed(deep), read: [], unset: [], warnings: [] }

  const root = placeOf(prefix, descend(layers.map(treeOf), prefix), layers.length, 0)
  const outcome = search(schema, root, explorer(schema, root))
  const output = outcome._tag === 'Accepted' ? outcome.value : undefined
  const settings: Setting[] = []
  const [read, unset, warnings]: [string[], string[], BeanError[]] = [[], [], []]
  const faults = new Map<string, ReadonlyArray<BeanError>>()
  for (const [each, made] of placesIn(root, output)) {
    const { key, stray, isIgnored } = each
    const reading = readingOf(each)
    const [winner, text] = reading._tag === 'Fields' ? [] : [winnerAt(each), textAt(each.winner)]
    if (!isIgnored) read.push(key)
    if (!isSet(each) && reading._tag !== 'Fields') unset.push(key)
    if (text?._tag === 'Broken' && !isIgnored) faults.set(key, text.errors)
    if (winner?.warning && !isIgnored) warnings.push(winner.warning)
    if (reading._tag === 'List' && stray) {
      const item = placeBelow(each, stray)
      faults.set(item.key, [invalid(`${named(item)} leaves a gap: the list has no item ${each.items.size}`)])
    }
    const isItemized = reading._tag === 'List' && each.winner?.below.has('0')
    if (reading._tag === 'Absent' && made !== undefined)
      settings.push({ key, value: `${parseAs('string', made) ?? '…'}`, source: 'default' })
    else if (winner && text?._tag === 'Text' && !isItemized) settings.push(winner.setting, ...(text.settings ?? []))
  }
  if (outcome._tag === 'Failed') {
    const { error, slot } = outcome
    faults.set('', [slot && isPlace(slot) ? { ...error, hint: `It did so for ${named(slot)}.\n${error.hint}` } : error])
  }
  const mask = masker(() => settings.map(({ value }) => value))
  for (const refusal of outcome._tag === 'Refused' ? outcome.refusals : []) {
    const [key, error] = faultOf(root, refusal, unresolved, mask)
    if (!faults.has(key)) faults.set(key, [error])
  }
  const injection: Value | Broken = faults.size
    ? failed([...faults.values()].flat())
    : { _tag: 'Value', value: output, settings: [...new Set(settings)], as: schema, ...place }
  return { injection, read, unset, warnings }
}
