import { definitionsOf, malformed } from '../definitions/checked.js'
import { isStrings, NONE } from '../definitions/data.js'
import type { Bean, Entry, Profiles } from '../definitions/records.js'
import { listed, quote } from '../errors/report.js'
import { absentOf } from './absent.js'
import { fromStep, type TransformStep, type TypedTransformer, withFaultEntry } from './transformer.js'

/** Whether a profile condition holds. If no profile is active, `default` counts as active. */
export const holds = (profiles: Profiles | undefined, active: ReadonlyArray<string>): boolean => {
  const isActive = (name: string): boolean => (active.length ? active.includes(name) : name === 'default')
  const isTrue = (name: string): boolean => (name.startsWith('!') ? !isActive(name.slice(1).trim()) : isActive(name))
  return !profiles?.length || profiles.some((term) => term.split('&').every((name) => isTrue(name.trim())))
}

const reasonFor = (profiles: Profiles, active: ReadonlyArray<string>): string => {
  const wanted = `it is for the profile ${profiles.map(quote).join(' or ')}`
  if (!active.length) return `${wanted}, and no profile is active`
  return `${wanted}, and the active ${active.length > 1 ? 'profiles are' : 'profile is'} ${listed(active.map(quote))}`
}

/** The entries that the `active` profiles select. A bean that is left out leaves the reason behind. */
export const selectedBy = (active: ReadonlyArray<string>, entries: ReadonlyArray<Entry>): Entry[] =>
  entries.flatMap(({ profiles = NONE, ...rest }) => {
    const entry = rest as Entry
    if (holds(profiles, active)) return entry
    if (entry._tag !== 'Definition') return []
    const { type, method, class: constructed } = entry.bean as Partial<Bean>
    const foundBy = type ?? (method === undefined && constructed)
    return { ...absentOf(entry, reasonFor(profiles, active)), ...(foundBy && { type: foundBy }) }
  })

export const profileStep =
  (active: ReadonlyArray<string>): TransformStep =>
  (definitions) => {
    if (!isStrings(active)) return withFaultEntry(definitions, [malformed('an array of profile names', active)])
    if (!definitions.entries.some((entry) => entry.profiles)) return definitions
    return definitionsOf(selectedBy(active, definitions.entries), definitions)
  }

/** A transformer that keeps what the `active` profiles select. Run by `plan`, it goes before all others. */
export const selectProfiles = (active: ReadonlyArray<string>): TypedTransformer =>
  fromStep(profileStep(active), Number.NEGATIVE_INFINITY)
