import { NONE } from '../definitions/data.js'
import { type BeanError, invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { nearest } from '../errors/suggest.js'
import { along, type Bound, placesIn } from './bound.js'
import { mismatch } from './conversion.js'
import { type Issue, isStock } from './issues.js'
import { contentOfKey, isIndex, settingOf } from './keys.js'
import { whereFrom } from './sources.js'

// The errors of a section, by key.

/** Among more fields than this, no suggestion is sought for each unknown one. */
const MAX_COMPARED = 500

export const settingInWords = ({ name, first }: Bound): string =>
  `the setting ${quote(name)} from ${first ? whereFrom(settingOf(first, name)) : 'its defaults'}`

const textsBelow = (place: Bound): string =>
  placesIn(place)
    .flatMap(({ own }) => (own?.[0] && contentOfKey(own[0])) ?? NONE)
    .join(' ')

export const settingMismatch = (
  { name, own, first, kind, clash }: Bound,
  expected: string,
  hint?: string,
): BeanError => {
  const key = own?.[0] ?? first
  const setting = key ? settingOf(key, name) : { key: name, value: '', source: 'its defaults' }
  const parts = kind !== 'map' && own?.[0]?.text?._tag === 'Text' ? own[0].text.parts : ['…']
  return mismatch(
    expected,
    { _tag: 'Text', parts, settings: [setting] },
    clash ? `It is set beside ${clash.spelling}: remove one of them.` : hint,
  )
}

/** An item that was cut out of a text has no key, so the error gives the list's key and the item's number. */
const wrongItem = (list: Bound, index: string, expected: string, said?: string): readonly [string, BeanError] => [
  list.name,
  settingMismatch(list, expected, [`Item ${Number(index) + 1} of the list is at fault.`, said ?? []].flat().join('\n')),
]

const hasFieldFrom = ({ kind, parts }: Bound, spelling: string): boolean =>
  kind === 'map' &&
  [...(parts?.values() ?? NONE)].some(({ isExtra, own }) => !isExtra && own?.[0]?.spelling === spelling)

/** The error for an issue, and the key that it is about. */
export const errorForIssue = (
  root: Bound,
  issue: Issue,
  unresolved: (key: string) => BeanError,
  mask: (message: string, own: string) => string,
): readonly [key: string, BeanError] => {
  const { path, expected = 'value', message } = issue
  const places = along(root, path)
  const [place, parent] = [places.at(-1) as Bound, places.at(-2)]
  const next = path[places.length - 1]
  const said = message && mask(message, textsBelow(place))
  if (issue.kind === 'unknown' && next === undefined) {
    const fields = parent?.parts && parent.parts.size <= MAX_COMPARED ? [...parent.parts.values()] : NONE
    const suggestion = nearest(
      place.name,
      fields.flatMap(({ name, isExtra }) => (isExtra ? [] : name)),
    )
    return [place.name, invalid(`${settingInWords(place)} is not in the schema`, { suggestion })]
  }
  if (!place.first && !place.own && !(said && place.parts)) {
    const error = unresolved(place.name)
    const hint = [issue.expected && `It must be a valid ${expected}.`, !isStock(message) && said, error.hint]
      .filter(Boolean)
      .join('\n')
    // A key that another field reads is no misspelling of this one.
    const { suggestion, ...unsuggested } = error
    const isTaken = !!suggestion && !!parent && hasFieldFrom(parent, suggestion)
    return [place.name, { ...(isTaken ? unsuggested : error), ...(hint && { hint }) }]
  }
  if (parent && place.own?.[0]?.itemOf) return wrongItem(parent, path[places.length - 2] as string, expected, said)
  if (place.kind === 'list' && next !== undefined && isIndex(next)) return wrongItem(place, next, expected, said)
  // A path inside a text comes from the text's value, so it is not shown.
  return [
    place.name,
    settingMismatch(
      place,
      expected,
      [next !== undefined && 'A part of it is at fault.', said].filter(Boolean).join('\n'),
    ),
  ]
}
