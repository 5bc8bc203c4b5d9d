// Which definitions can be part of an application, and under which conditions, without knowing any setting.
import { pushTo } from '../../../definitions/data.js'
import type { Definition, Entry, Profiles } from '../../../definitions/records.js'

/** Something that holds, such as `cache.type` and `"redis"`. */
type Fact = readonly [subject: string, value: string]

const factsOf = ({
  profiles,
  when = {},
  keyPrefix = '',
}: Pick<Definition, 'profiles' | 'when' | 'keyPrefix'>): Fact[] => [
  ...(profiles?.length ? [['the profile', profiles.join(' or ')] as const] : []),
  ...Object.entries(when).map(([key, wanted]): Fact => [keyPrefix + key, JSON.stringify(wanted)]),
]

const asserted = (facts: ReadonlyArray<Fact>): string[] => facts.map((fact) => fact.join(' is '))

const denied = (facts: ReadonlyArray<Fact>): string =>
  facts.length === 1 ? `${facts[0]?.join(' is not ')}` : `not (${asserted(facts).join(' and ')})`

export const conditionsOfProfiles = (profiles: Profiles | undefined): string[] =>
  asserted(factsOf({ ...(profiles && { profiles }) }))

/** The definitions that no other always replaces, each with the conditions in words under which it counts. */
export const possibleIn = (entries: ReadonlyArray<Entry>): Array<readonly [Definition, conditions: string[]]> => {
  const byId = new Map<string, Definition[]>()
  for (const entry of entries) if (entry._tag === 'Definition') pushTo(byId, entry.id, entry)
  return [...byId.values()].flatMap((all) =>
    all.flatMap((definition, index) => {
      const rivals = all
        .filter((other, place) => !other.fallback && (definition.fallback || (other.override && place > index)))
        .map(factsOf)
      if (rivals.some((facts) => !facts.length)) return []
      const needed = definition.ifNeeded ? [`${definition.id} is needed`] : []
      return [[definition, [...asserted(factsOf(definition)), ...rivals.map(denied), ...needed]] as const]
    }),
  )
}
