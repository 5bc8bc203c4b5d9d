import * as E from 'fp-ts/lib/Either.js'
import { textOf } from '../definitions/checked.js'
import { NONE, own } from '../definitions/data.js'
import { MAX_NESTING } from '../definitions/limits.js'
import type { Broken, Layer, Placeholder, Setting, Value } from '../definitions/records.js'
import type { Schema } from '../definitions/schema.js'
import type { BeanError } from '../errors/errors.js'
import { exceeded, invalid } from '../errors/errors.js'
import { raise } from '../errors/raise.js'
import { quote } from '../errors/report.js'
import { caught } from '../errors/result.js'
import { nearest } from '../errors/suggest.js'
import type { Bound } from './bind.js'
import { bind } from './bind.js'
import { mismatch } from './conversion.js'
import { along, decodeBound, placesIn } from './decode.js'
import type { Issue } from './issues.js'
import { fieldOf, isStock } from './issues.js'
import type { Cursor, SourceKey } from './keys.js'
import { contentOfKey, isAtEnd, isIndex, keysOfLayer, settingOf } from './keys.js'
import { masker } from './mask.js'
import { cursorsBelow } from './names.js'
import { parseAs } from './parse.js'
import { winnerAmong } from './precedence.js'
import type { Shape } from './shape.js'
import { choicesOf, isMap } from './shape.js'
import { shapeOf } from './shapes/index.js'
import { hiddenVariable } from './slips.js'
import type { Found } from './sources.js'
import { originOf } from './sources.js'
import { brokenText } from './texts.js'

// Decodes the settings that have been collected below a prefix as one value, and tells what is wrong by key.

/** Among more fields than this, no suggestion is sought for each unknown one. */
const MAX_COMPARED = 500

/** What stands in a section's place, and what was learnt on the way. */
export interface Decoded {
  readonly injection: Value | Broken | Placeholder
  readonly read: ReadonlyArray<string>
  readonly unset: ReadonlyArray<string>
  readonly warnings: ReadonlyArray<BeanError>
}

const named = ({ name, first }: Bound): string =>
  `the setting ${quote(name)} from ${first ? originOf(settingOf(first, name)) : 'its defaults'}`

const textsIn = (place: Bound): string =>
  placesIn(place)
    .flatMap(({ own }) => (own?.[0] && contentOfKey(own[0])) ?? NONE)
    .join(' ')

const wrongType = ({ name, own, first, kind }: Bound, expected: string, hint?: string): BeanError => {
  const key = own?.[0] ?? first
  const setting = key ? settingOf(key, name) : { key: name, value: '', source: 'its defaults' }
  const parts = kind !== 'map' && own?.[0]?.text?._tag === 'Text' ? own[0].text.parts : ['…']
  return mismatch(expected, { _tag: 'Text', parts, settings: [setting] }, hint)
}

/** An item that was cut out of a text has no key of its own, so it is told by the list's key and its number. */
const wrongItem = (list: Bound, index: string, expected: string, said?: string): readonly [string, BeanError] => [
  list.name,
  wrongType(list, expected, [`Item ${Number(index) + 1} of the list is at fault.`, said ?? []].flat().join('\n')),
]

/** The error for an issue, and the key that it is about. */
const faultOf = (
  root: Bound,
  issue: Issue,
  unresolved: (key: string) => BeanError,
  mask: (message: string, own: string) => string,
): readonly [key: string, BeanError] => {
  const { path, expected = 'value', message } = issue
  const places = along(root, path)
  const [place, parent] = [places.at(-1) as Bound, places.at(-2)]
  const next = path[places.length - 1]
  const said = message && mask(message, textsIn(place))
  if (issue.kind === 'unknown' && next === undefined) {
    const fields = parent?.parts && parent.parts.size <= MAX_COMPARED ? [...parent.parts.values()] : NONE
    const suggestion = nearest(
      place.name,
      fields.flatMap(({ name, isExtra }) => (isExtra ? [] : name)),
    )
    return [place.name, invalid(`${named(place)} is not in the schema`, { suggestion })]
  }
  if (!place.first && !place.own && !(said && place.parts)) {
    const error = unresolved(place.name)
    const hint = [issue.expected && `It must be a valid ${expected}.`, !isStock(message) && said, error.hint]
      .filter(Boolean)
      .join('\n')
    return [place.name, { ...error, ...(hint && { hint }) }]
  }
  if (parent && place.own?.[0]?.itemOf) return wrongItem(parent, path[places.length - 2] as string, expected, said)
  if (place.kind === 'list' && next !== undefined && isIndex(next)) return wrongItem(place, next, expected, said)
  // Below a text, the path is made of the value, so it is not told.
  return [
    place.name,
    wrongType(place, expected, [next !== undefined && 'A part of it is at fault.', said].filter(Boolean).join('\n')),
  ]
}

/** The places that count, each with what the schema made of it. */
const counting = (root: Bound, output: unknown): Array<readonly [Bound, unknown]> => {
  const found: Array<readonly [Bound, unknown]> = []
  const visit = (place: Bound, made: unknown): void => {
    found.push([place, made])
    for (const [name, part] of place.parts ?? NONE)
      if (!part.isExtra || fieldOf(made, name) !== undefined) visit(part, fieldOf(made, name))
  }
  visit(root, output)
  return found
}

const foundAt =
  (name: string) =>
  (key: SourceKey): Found => ({ source: key.source, setting: settingOf(key, name) })

const twoFields = (key: SourceKey, names: ReadonlyArray<string>): BeanError =>
  invalid(`${key.spelling} of ${key.source.name} may mean ${names.map(quote).join(' or ')}, and sets both`, {
    hint: 'Rename one of the two, or set them in a file.',
  })

const twoSpellings = (winner: SourceKey, other: SourceKey): BeanError =>
  invalid(`${winner.source.name} has both ${quote(winner.spelling)} and ${quote(other.spelling)}, and the first wins`, {
    at: own(other.source.positions, other.spelling),
  })

/** What a decoding read, lacked and found wrong, apart from the schema's issues. */
interface Account {
  readonly settings: Set<Setting>
  readonly read: string[]
  readonly unset: string[]
  readonly warnings: BeanError[]
  readonly faults: Map<string, ReadonlyArray<BeanError>>
}

const accountOf = (root: Bound, output: unknown): Account => {
  const account: Account = { settings: new Set(), read: [], unset: [], warnings: [], faults: new Map() }
  const { settings, read, unset, warnings, faults } = account
  const variables = new Map<SourceKey, string>()
  for (const [place, made] of counting(root, output)) {
    const { name, fault, kind, first } = place
    const [key, ...others] = place.own ?? NONE
    if (!place.isExtra) read.push(name)
    if (typeof fault === 'number')
      faults.set(name, [invalid(`${named(place)} leaves a gap: the list has no item ${fault}`)])
    else if (fault) faults.set(name, [wrongType(place, fault)])
    if (!first && !place.parts) unset.push(name)
    if (kind === 'absent' && made !== undefined)
      settings.add({ key: name, value: `${parseAs('string', made) ?? '…'}`, source: 'default' })
    if (!key || key.itemOf) continue
    for (const { spelling } of place.own ?? NONE) if (spelling !== name && !place.isExtra) read.push(spelling)
    const { text } = key
    if (text?._tag === 'Broken') faults.set(name, text.errors)
    if (text?._tag === 'Broken' || kind === 'absent') continue
    const winner = winnerAmong(foundAt(name)(key), others.filter(({ rank }) => rank > key.rank).map(foundAt(name)))
    settings.add(winner.setting)
    for (const setting of text?.settings ?? NONE) settings.add(setting)
    const hides = text && hiddenVariable(winner, textOf(text), text.settings ?? NONE)
    if (hides) warnings.push(hides)
    const [twin] = others
    if (
      twin?.order === key.order &&
      twin.spelling !== key.spelling &&
      !twin.itemOf &&
      contentOfKey(twin) !== contentOfKey(key)
    )
      warnings.push(twoSpellings(key, twin))
    if (variables.has(key)) warnings.push(twoFields(key, [variables.get(key) as string, name]))
    if (key.isVariable) variables.set(key, name)
  }
  return account
}

/** The keys of the layers at and below a prefix. It raises if one nests too deep. */
export const cursorsOf = (prefix: string, layers: ReadonlyArray<Layer>): Cursor[] => {
  const cursors = cursorsBelow(prefix, layers.flatMap(keysOfLayer))
  const deep = cursors.find(({ key }) => key.steps.length > MAX_NESTING)?.key
  if (!deep) return cursors
  const message = `a setting below ${quote(prefix)} in ${deep.source.name} nests more than ${MAX_NESTING} deep`
  return raise([exceeded(MAX_NESTING, message, { at: own(deep.source.positions, deep.spelling) })])
}

/**
 * A value at the prefix of an object may have nothing to do with the section, as the variable MAIL has nothing to do with
 * the section `mail`. The same holds for a variable of one word, such as USER, where the prefix is empty.
 */
const withoutStrangers = (shape: Shape, cursors: ReadonlyArray<Cursor>): ReadonlyArray<Cursor> => {
  if (!choicesOf(shape).every(isMap)) return cursors
  const fields = new Map(
    choicesOf(shape)
      .flatMap((each) => (each._tag === 'Object' ? each.fields : NONE))
      .map(([name, field]) => [name.toUpperCase(), field]),
  )
  const ranks = new Set(cursors.flatMap((each) => (isAtEnd(each) ? [] : each.key.rank)))
  return cursors.filter((cursor) => {
    const { key } = cursor
    const field = !cursor.at && key.isVariable && key.steps.length === 1 ? fields.get(key.spelling) : undefined
    const isAtObject = field
      ? choicesOf(field).every(isMap)
      : isAtEnd(cursor) && (key.isVariable || (!key.holds && ranks.has(key.rank)))
    return !isAtObject || /^\s*\{/.test(contentOfKey(key) ?? '')
  })
}

const decodeKeys = (
  prefix: string,
  layers: ReadonlyArray<Layer>,
  schema: Schema,
  unresolved: (key: string) => BeanError,
): readonly [unknown, Account] => {
  const shape = shapeOf(schema)
  const decoding = decodeBound(schema, bind(shape, prefix, withoutStrangers(shape, cursorsOf(prefix, layers))))
  const output = decoding._tag === 'Accepted' ? decoding.value : undefined
  const account = accountOf(decoding.bound, output)
  const { faults, settings } = account
  if (decoding._tag === 'Failed') {
    const { error, culprit } = decoding
    faults.set('', [culprit ? { ...error, hint: `It did so for ${named(culprit)}.\n${error.hint}` } : error])
  }
  const mask = masker(() => Array.from(settings, ({ value }) => value))
  for (const issue of decoding._tag === 'Refused' ? decoding.issues : NONE) {
    // A place that binding refused was left out, and the schema's complaint about that is no news.
    if (along(decoding.bound, issue.path).some(({ fault }) => fault !== undefined)) continue
    const [key, error] = faultOf(decoding.bound, issue, unresolved, mask)
    if (!faults.has(key)) faults.set(key, [error])
  }
  return [output, account]
}

/** Decodes a section. `unresolved` makes the error for a key that no source has. */
export const decodeSection = (
  { key: prefix, section, at }: Placeholder,
  schema: Schema,
  unresolved: (key: string) => BeanError,
): Decoded => {
  const result = caught(() => decodeKeys(prefix, section?.layers ?? NONE, schema, unresolved))
  if (E.isLeft(result)) return { injection: brokenText({ at }, result.left), read: NONE, unset: NONE, warnings: NONE }
  const [value, { faults, settings, read, unset, warnings }] = result.right
  const injection: Value | Broken = faults.size
    ? brokenText({ at }, [...faults.values()].flat())
    : { _tag: 'Value', value, settings: [...settings], as: schema, ...(at && { at }) }
  return { injection, read, unset, warnings }
}
