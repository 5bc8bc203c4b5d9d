// Decides the `when` of a definition.

import { textOf } from '../definitions/checked.js'
import type { Definition, Entry, NamedSource } from '../definitions/records.js'
import { type BeanError, blame, type Need } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import type { Expander } from '../settings/expand.js'
import { sectionPrefix } from '../settings/keys.js'
import { parseAs } from '../settings/parse.js'
import { keysIn, slipFinder, unsetCondition } from '../settings/slips.js'
import { whereFrom } from '../settings/sources.js'
import type { Condition } from '../typing/typed.js'
import { absentOf } from './absent.js'
import type { Noted, Notes } from './notes.js'
import { holdsAny } from './pending.js'

/** `true` is also `yes` and `ON`, and 80 also `0x50`. Text is compared without regard to case or surrounding spaces. */
const isSame = (wanted: Condition[string], text: string): boolean => {
  const type = /^(true|yes|on|false|no|off)$/i.test(`${wanted}`) ? 'boolean' : typeof wanted
  return type === 'string'
    ? `${wanted}`.trim().toLowerCase() === text.trim().toLowerCase()
    : parseAs(type, text) === parseAs(type, wanted)
}

interface Decision {
  /** In words, the parts of the condition that hold, and those that do not. */
  readonly met: string[]
  readonly unmet: string[]
  /** The parts whose setting no source has. */
  readonly open: Array<[string, Condition[string]]>
  readonly errors: BeanError[]
  readonly warnings: BeanError[]
}

const decide = ({ when = {}, keyPrefix = '' }: Definition, using: Expander): Decision => {
  const decision: Decision = { met: [], unmet: [], open: [], errors: [], warnings: [] }
  for (const [key, wanted] of Object.entries(when)) {
    const found = using.lookUp(keyPrefix + key)
    const [setting] = found?.settings ?? []
    if (!found || !setting) {
      decision.open.push([key, wanted])
      continue
    }
    const subject = `the setting ${quote(setting.key)} from ${whereFrom(setting)}`
    decision.errors.push(...found.errors)
    decision.warnings.push(...found.warnings)
    if (!found.errors.size && isSame(wanted, textOf(found))) decision.met.push(`${subject} meets its condition`)
    else decision.unmet.push(`${subject} is not ${JSON.stringify(wanted)}`)
  }
  return decision
}

/** The keys that a definition would have read if its condition held. A section is listed as its prefix and a dot. */
const keysOfBranch = ({ bean, keyPrefix = '' }: Definition, using: Expander): string[] => {
  const keys: string[] = []
  holdsAny(bean, (each) => {
    if (each._tag === 'Placeholder')
      keys.push(each.section ? `${sectionPrefix(keyPrefix, each.key)}.` : keyPrefix + each.key)
    else if (each._tag === 'Text') for (const { key } of using.expand(each.parts, keyPrefix).settings) keys.push(key)
    return false
  })
  return keys
}

export interface Decided {
  /** The definition with the undecided part of its condition, or an `Absent` if the condition failed. */
  readonly entry: Entry
  /** For an `Absent`: the condition's faults and warnings. `read` has the keys that the definition would have read. */
  readonly added: ReadonlyArray<Entry>
  readonly read: ReadonlyArray<string>
}

/** Makes the function that decides a condition. With `defers`, a key that no source has is left for a later pass. */
export const conditionDecider = (
  sources: ReadonlyArray<NamedSource>,
  using: Expander,
  defers: boolean,
): ((definition: Noted, notes: Notes) => Decided) => {
  const nearKeys = slipFinder(
    () => sources.flatMap(keysIn),
    ({ key }) => key,
  )
  return (definition, notes) => {
    const { when, reason, ...rest } = definition
    const { id, at, profiles, ifNeeded, keyPrefix = '' } = definition
    const { met, unmet, open, errors, warnings } = decide(definition, using)
    const keys = open.map(([key]) => keyPrefix + key)
    for (const key of keys) notes.near.push(...nearKeys(key).map((near) => [key, unsetCondition(key, near)] as const))
    if (!unmet.length && (defers || !keys.length)) {
      notes.warnings.push(...warnings)
      const reasons = reason ? [reason, ...met] : met
      const entry = {
        ...rest,
        ...(keys.length && { when: Object.fromEntries(open) }),
        ...(reasons.length && { reason: reasons.join(', and ') }),
      }
      return { entry, added: [], read: [] }
    }
    const added: Entry[] = []
    const need: Need = { id, via: '', at }
    const slips = notes.near.flatMap(([key, warning]) => (!defers && keys.includes(key) ? blame(warning, need) : []))
    const place = { ...(profiles && { profiles }), ...(at && { at }) }
    if (errors.length && !ifNeeded)
      added.push({ _tag: 'Faults', errors: errors.map((error) => blame(error, need)), ...place })
    if (warnings.length + slips.length && !ifNeeded)
      added.push({ _tag: 'Warnings', warnings: [...warnings, ...slips], ...place })
    const unset = defers ? [] : keys.map((key) => `the setting ${quote(key)} is not set`)
    const entry: Entry = { ...absentOf(definition, [...unmet, ...unset].join(', and ')), ...place }
    return { entry, added, read: keysOfBranch(definition, using) }
  }
}
