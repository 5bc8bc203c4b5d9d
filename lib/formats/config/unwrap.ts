// From the entries of a module back to those that its file would hold.

import { isCopy } from '../../definitions/checked.js'
import type { Definition, Entry } from '../../definitions/records.js'
import { type Result, unless } from '../../errors/result.js'
import { inexpressible } from './write.js'

/** Entries with the ids that they were written under, and the keys that make their file the same module. */
export interface Unwrapped {
  readonly entries: ReadonlyArray<Entry>
  readonly header: { readonly module?: string; readonly exports?: ReadonlyArray<string> }
}

/** Why an entry cannot stand in the file of the module that has this namespace, or in a file that is no module. */
const obstacle = (entry: Entry, namespace: string | undefined): string | undefined => {
  const { within = [], standsIn, privateTo, ifNeeded } = entry as Definition
  if (privateTo && /@\d+\/$/.test(privateTo)) return 'replace has wrapped a bean in another of the same id'
  if (ifNeeded) return 'only has chosen among the beans, so write the definitions that it was given'
  if (within.some(isCopy)) return 'it is part of a copy, so write the original, and import that with a prefix'
  if (namespace === undefined) return undefined
  if (entry._tag === 'Scan') return 'which scanned classes a module exports is not known before the scan'
  if (!('id' in entry) || (`${within}` === namespace && !standsIn)) return undefined
  return 'a file with private beans holds one module and nothing else, so write each module to a file of its own'
}

/** A module without private beans needs no namespace, so any number of those fit into one file. */
export const unwrapped = (entries: ReadonlyArray<Entry>): Result<Unwrapped> => {
  const namespace = (entries as ReadonlyArray<Definition>).find(({ privateTo }) => privateTo)?.privateTo
  const reasons = entries.map((entry) => obstacle(entry, namespace))
  // One reason holds for many beans, and the others mostly follow from it.
  const index = reasons.findIndex(Boolean)
  const errors = index < 0 ? [] : [inexpressible(reasons[index] as string, entries[index] as Entry)]
  if (namespace === undefined) return unless(errors, { entries, header: {} })
  const exports = entries.flatMap((entry) => ('id' in entry && !('privateTo' in entry) ? entry.id : []))
  return unless(errors, {
    entries: entries.map((entry) =>
      'id' in entry && 'privateTo' in entry ? { ...entry, id: entry.id.slice(namespace.length) } : entry,
    ),
    header: { module: namespace.slice(0, -1), exports: [...new Set(exports)] },
  })
}
