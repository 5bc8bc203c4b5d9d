import type { Need } from '../errors/errors.js'
import { nearest } from '../errors/suggest.js'
import type { PrivateId } from '../typing/merged.js'
import type { Kept } from '../typing/outline.js'
import type { Given } from '../typing/typed.js'
import { isDefinitions, malformed } from './checked.js'
import { isStrings } from './data.js'
import { entriesOf, faultEntry, withEntries } from './define.js'
import { definedBy } from './modules.js'
import type { Definitions, Entry } from './records.js'

const idOf = (entry: Entry): string | undefined => (entry._tag === 'Requirement' ? entry.name : definedBy(entry))

const marked = (entry: Entry, named: ReadonlySet<string | undefined>): Entry => {
  if (entry._tag !== 'Definition' && entry._tag !== 'Requirement') return entry
  if (entry._tag === 'Definition' && entry.bean._tag === 'Bean' && entry.bean.role) return entry
  const ifNeeded = !named.has(idOf(entry))
  return ifNeeded === !!entry.ifNeeded ? entry : { ...entry, ifNeeded }
}

/** A `MissingBean` fault for each id that no entry has. `askedBy` says where the id was written. */
export const unknownIds = (
  entries: ReadonlyArray<Entry>,
  ids: Iterable<string>,
  askedBy: (id: string) => { neededBy: Need[]; hint?: string },
): Entry[] => {
  const known = new Set(entries.flatMap((entry) => idOf(entry) ?? []))
  return [...ids]
    .filter((id) => !known.has(id))
    .map((id) => {
      const qualified = [...known].find((each) => each.endsWith(`/${id}`) || each.endsWith(`.${id}`))
      const suggestion = qualified ?? nearest(id, known)
      return faultEntry({ _tag: 'MissingBean', id, suggestion, ...askedBy(id) })
    })
}

/** `Id` if it may be an id of `M`. */
type IdOf<M, Id> = Id extends keyof M | PrivateId ? Id : string extends Id ? Id : never

/** Keeps these beans, all that they need, and processors and transformers. The rest is neither checked nor built. */
export const only = <M, const Id extends string = never>(
  definitions: Definitions<M>,
  ids: ReadonlyArray<IdOf<M, Id> | Given<keyof M & string>>,
): Definitions<Kept<M, Id>> => {
  const entries = entriesOf(definitions)
  if (!isStrings(ids)) return withEntries(undefined, [faultEntry(malformed('an array of ids in only', ids))])
  const named = new Set(ids)
  const faults = isDefinitions(definitions)
    ? unknownIds(entries, named, () => ({ neededBy: [], hint: 'It is among the ids given to only.' }))
    : []
  return withEntries(definitions, [...entries.map((entry) => marked(entry, named)), ...faults])
}
