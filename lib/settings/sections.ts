import * as E from 'fp-ts/lib/Either.js'
import { textOf } from '../definitions/checked.js'
import { NONE, own } from '../definitions/data.js'
import { MAX_NESTING } from '../definitions/limits.js'
import type { Broken, Injection, Layer, Placeholder, Setting, Value } from '../definitions/records.js'
import type { Schema } from '../definitions/schema.js'
import { type BeanError, exceeded, invalid } from '../errors/errors.js'
import { raise } from '../errors/raise.js'
import { quote } from '../errors/report.js'
import { caught } from '../errors/result.js'
import { bind } from './bind.js'
import { along, type Bound } from './bound.js'
import { decodeBound } from './decode.js'
import { fieldOf } from './issues.js'
import { type Cursor, contentOfKey, isAtEnd, keysOfLayer, type SourceKey, settingOf } from './keys.js'
import { masker } from './mask.js'
import { cursorsBelow } from './names.js'
import { parseAs, startsLikeObject } from './parse.js'
import { winnerAmong } from './precedence.js'
import { errorForIssue, settingInWords, settingMismatch } from './refusals.js'
import { choicesOf, isMap, type Shape } from './shape.js'
import { shapeOf } from './shapes/index.js'
import { hiddenVariable } from './slips.js'
import type { Found } from './sources.js'
import { brokenText } from './texts.js'

// Decodes the settings that have been collected below a prefix as one value, and tells what is wrong by key.

/** What stands in a section's place, and what was learnt on the way. */
export interface Decoded {
  readonly injection: Injection
  readonly read: ReadonlyArray<string>
  readonly unset: ReadonlyArray<string>
  readonly warnings: ReadonlyArray<BeanError>
}

/** Each place with the schema's output for it. An extra place that the schema dropped is left out. */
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

const unusedText = (name: string, { source, spelling }: SourceKey): BeanError =>
  invalid(`${spelling} of ${source.name} is not read, since the schema wants an object at ${quote(name)}`, {
    at: own(source.positions, spelling),
    hint: 'Set each key of the object. JSON is read only for a schema that declares its shape.',
  })

/** Spring Boot needs brackets around a key with a dot or a slash, and drops them. */
const BRACKETED = /\.\[([^[\]]*[./][^[\]]*)\]$/

const keptBrackets = (name: string, { source, spelling }: SourceKey): BeanError =>
  invalid(`the key ${quote(`[${name}]`)} of ${source.name} keeps its brackets`, {
    at: own(source.positions, spelling),
    hint: 'A key in YAML is read whole, so write it without them.',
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
      faults.set(name, [invalid(`${settingInWords(place)} leaves a gap: the list has no item ${fault}`)])
    else if (fault) faults.set(name, [settingMismatch(place, fault)])
    if (!first && !place.parts) unset.push(name)
    if (kind === 'absent' && made !== undefined)
      settings.add({ key: name, value: `${parseAs('string', made) ?? '…'}`, source: 'default' })
    if (place.passedOver) warnings.push(unusedText(name, place.passedOver))
    const bracketed = BRACKETED.exec(name)?.[1]
    if (bracketed && first?.source.tree && !first.source.name.endsWith('.json'))
      warnings.push(keptBrackets(bracketed, first))
    if (!key || key.itemOf) continue
    for (const { spelling } of place.own ?? NONE) if (spelling !== name && !place.isExtra) read.push(spelling)
    const { text } = key
    if (text?._tag === 'Broken') faults.set(name, text.errors)
    if (text?._tag === 'Broken' || kind === 'absent') continue
    const winner = winnerAmong(foundAt(name)(key), others.filter(({ rank }) => rank > key.rank).map(foundAt(name)))
    if (key.holds !== 'list' || !place.parts?.size) settings.add(winner.setting)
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
 * Drops plain values that stand where an object is wanted and are likely unrelated: the variable MAIL for the section
 * `mail`, or USER for an object field `user` under an empty prefix.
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
    return !isAtObject || startsLikeObject(contentOfKey(key) ?? '')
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
    faults.set('', [culprit ? { ...error, hint: `It did so for ${settingInWords(culprit)}.\n${error.hint}` } : error])
  }
  const mask = masker(() => Array.from(settings, ({ value }) => value))
  for (const issue of decoding._tag === 'Refused' ? decoding.issues : NONE) {
    // A place that binding refused was left out, and the schema's complaint about that is no news.
    if (along(decoding.bound, issue.path).some(({ fault }) => fault !== undefined)) continue
    const [key, error] = errorForIssue(decoding.bound, issue, unresolved, mask)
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
