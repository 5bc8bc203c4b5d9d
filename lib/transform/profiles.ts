import { definitionsOf, isStrings, malformed } from '../definitions/data.js'
import type { Entry, Profiles } from '../definitions/records.js'
import { absentOf } from './absent.js'
import { fromStep, type Step, type TypedTransformer, withFaults } from './transformer.js'

/** Whether a condition holds. With no profile active, `default` is. */
export const holds = (profiles: Profiles | undefined, active: ReadonlyArray<string>): boolean => {
  const isActive = (name: string): boolean => (active.length ? active.includes(name) : name === 'default')
  const isTrue = (name: string): boolean => (name.startsWith('!') ? !isActive(name.slice(1).trim()) : isActive(name))
  return !profiles?.length || profiles.some((term) => term.split('&').every((name) => isTrue(name.trim())))
}

/** A private bean or one of a copy leaves a trace, or its neighbours would take the host's bean of that id for it. */
const leftOut = (entry: Entry): Entry[] =>
  entry._tag === 'Definition' && entry.within?.some((namespace) => entry.id.startsWith(namespace))
    ? [absentOf(entry, 'its profiles do not hold')]
    : []

export const profileStep =
  (active: ReadonlyArray<string>): Step =>
  (definitions) => {
    if (!isStrings(active)) return withFaults(definitions, [malformed('an array of profile names', active)])
    if (!definitions.entries.some((entry) => entry.profiles)) return definitions
    return definitionsOf(
      definitions.entries.flatMap(({ profiles, ...entry }) =>
        holds(profiles, active) ? [entry as Entry] : leftOut(entry as Entry),
      ),
      definitions,
    )
  }

/** A transformer that keeps what the `active` profiles select. Run by `plan`, it goes before all others. */
export const selectProfiles = (active: ReadonlyArray<string>): TypedTransformer =>
  fromStep(profileStep(active), Number.NEGATIVE_INFINITY)
