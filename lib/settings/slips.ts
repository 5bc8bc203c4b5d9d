// The warnings about settings: what is likely a slip, but not certainly.

import { pushTo } from '../definitions/data.js'
import type { NamedSource, Setting } from '../definitions/records.js'
import { type BeanError, invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { nearest, suggester } from '../errors/suggest.js'
import type { Winner } from './precedence.js'

import { variableOf } from './sources.js'

/** A key as a source spells it, and its place. */
export type SpeltKey = Pick<Setting, 'key' | 'source' | 'at'>

export const keysIn = ({ name, values, positions }: NamedSource): SpeltKey[] =>
  Object.keys(values).map((key) => ({ key, source: name, ...(positions?.[key] && { at: positions[key] }) }))

/** Whether two names of variables differ by a slip in one part, and not as `db1` and `db2` or `min` and `max` do. */
const isSlip = (a: string, b: string): boolean => {
  const [these, those] = [a.split('_'), b.split('_')]
  if (these.join('') === those.join('')) return true
  for (const [index, drop] of [
    [0, 'shift'],
    [-1, 'pop'],
  ] as const)
    while (these.length > 1 && those.length > 1 && these.at(index) === those.at(index)) {
      these[drop]()
      those[drop]()
    }
  const [one, other] = [these.join(''), those.join('')]
  const stem = (name: string): string => name.replace(/\d+|^(MIN|MAX)/g, '')
  return stem(one) !== stem(other) && nearest(one, [other]) !== undefined
}

/** Makes a search for the items of `known` that a key is likely a misspelling of, comparing both as variable names. */
export const slipFinder = <T>(known: () => Iterable<T>, keyOf: (item: T) => string): ((key: string) => T[]) => {
  const byName = new Map<string, T[]>()
  const suggest = suggester(() => byName.keys())
  let isIndexed = false
  return (key) => {
    if (!isIndexed) for (const item of known()) pushTo(byName, variableOf(keyOf(item)), item)
    isIndexed = true
    const name = variableOf(key)
    const near = byName.has(name) ? name : suggest(name)
    return near !== undefined && isSlip(name, near) ? (byName.get(near) ?? []) : []
  }
}

export const unreadKey = ({ key, source, at }: SpeltKey, unset: string): BeanError =>
  invalid(`nothing reads the setting ${quote(key)}${at ? '' : ` of ${source}`}, and ${quote(unset)} is not set`, {
    at,
    suggestion: unset,
  })

export const unsetCondition = (key: string, near: SpeltKey): BeanError =>
  invalid(`the condition's setting ${quote(key)} is not set, but ${near.source} has ${quote(near.key)}`, {
    suggestion: near.key,
  })

/** Warns that a file's setting hides a variable with another value. `used` are the settings that went into `text`. */
export const hiddenVariable = (
  { setting, source, hidden }: Winner,
  text: string,
  used: Iterable<Setting>,
): BeanError | undefined => {
  if (!hidden || hidden.value === text || [...used].some((each) => each.source === hidden.source)) return undefined
  return invalid(`the setting ${quote(setting.key)} of ${source.name} hides that of ${hidden.source}`, {
    at: setting.at,
    hint: 'To let the environment win, write `system: override` in the bean file, or put env() first among the sources.',
  })
}

/** Warns of `${PORT:-80}` and the shell's other operators, but not of `${retries:-1}` or `${clock.skew:-5}`. */
export const shellDefault = (key: string, given: string): BeanError | undefined => {
  const isVariable = /^[A-Z_][A-Z\d_]*$/.test(key)
  const isNumber = /^-\d+(\.\d+)?$/.test(given)
  const isMeant = isNumber ? given === '-1' || key.includes('.') : !/^-[^-]/.test(given)
  if (isVariable ? !/^[-=?+]/.test(given) : isMeant) return undefined
  const mark = given[0] as string
  return invalid(
    `the default of ${quote(key)} ${isNumber ? `is ${given}` : `starts with ${quote(mark)}`}, since ":${mark}" is no operator here`,
    {
      hint: `Write \${${key}:default}. ${isNumber ? 'For a negative number, put a space before it.' : ''}`.trim(),
    },
  )
}
