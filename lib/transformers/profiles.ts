import { definitionsOf, malformed } from '../definitions/checked.js'
import { isStrings } from '../definitions/data.js'
import type { Entry, Profiles } from '../definitions/records.js'
import { absentOf, isNamespaced } from './absent.js'
import { fromStep, type TransformStep, type TypedTransformer, withFaults } from './transformer.js'

/** Whether a condition holds. With no profile active, `default` is. */
export const holds = (profiles: Profiles | undefined, active: ReadonlyArray<string>): boolean => {
  const isActive = (name: string): boolean => (active.length ? active.includes(name) : name === 'default')
  const isTrue = (name: string): boolean => (name.startsWith('!') ? !isActive(name.slice(1).trim()) : isActive(name))
  return !profiles?.length || profiles.some((term) => term.split('&').every((name) => isTrue(name.trim())))
}

/**
 * The entries that the `active` profiles select. `willMove` says that they are yet to be put in a module or a copy, so
 * that each bean that is left out needs a trace.
 */
export const selectedBy = (active: ReadonlyArray<string>, entries: ReadonlyArray<Entry>, willMove = false): Entry[] =>
  entries.flatMap(({ profiles, ...rest }) => {
    const entry = rest as Entry
    if (holds(profiles, active)) return entry
    const leavesTrace = entry._tag === 'Definition' && (willMove || isNamespaced(entry))
    return leavesTrace ? absentOf(entry, 'its profiles do not hold') : []
  })

export const profileStep =
  (active: ReadonlyArray<string>): TransformStep =>
  (definitions) => {
    if (!isStrings(active)) return withFaults(definitions, [malformed('an array of profile names', active)])
    if (!definitions.entries.some((entry) => entry.profiles)) return definitions
    return definitionsOf(selectedBy(active, definitions.entries), definitions)
  }

/** A transformer that keeps what the `active` profiles select. Run by `plan`, it goes before all others. */
export const selectProfiles = (active: ReadonlyArray<string>): TypedTransformer =>
  fromStep(profileStep(active), Number.NEGATIVE_INFINITY)
