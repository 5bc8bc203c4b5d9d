// What happens to settings after the last transformer.

import { broken } from '../definitions/checked.js'
import type { Definition, Definitions, Entry, Injection } from '../definitions/records.js'
import type { Converters } from '../definitions/schema.js'
import type { BeanError } from '../errors/errors.js'
import { gather } from '../errors/result.js'
import { type SpeltKey, slipFinder, unreadKey } from '../settings/slips.js'
import { LOOSEST, spellings } from '../settings/sources.js'
import { absentOf } from './absent.js'
import { filler } from './fill.js'
import { isUsage, type Noted, type Usage } from './notes.js'
import { changeEntries, holdsAny } from './pending.js'

const isSection = (injection: Injection): boolean => injection._tag === 'Placeholder' && !!injection.section

const isUnsettled = (entry: Entry): entry is Noted =>
  entry._tag === 'Definition' && (!!entry.when || !!entry.keyPrefix || holdsAny(entry.bean, isSection))

/** The keys that a definition asked for and no source had, including those whose default `plan` has yet to apply. */
const unsetIn = ({ notes, bean }: Noted): string[] => {
  const keys = [...(notes?.unset ?? [])]
  holdsAny(bean, (each) => each._tag === 'Placeholder' && !!each.default && !keys.push(each.key))
  return keys
}

/** The key, and each key that it lies below. */
const keyAndParents = (key: string): string[] => [
  ...Array.from(key.slice(0, 200).matchAll(/[.[_]/g), ({ index }) => key.slice(0, index)),
  key,
]

/** Warns, by definition, of each unread key in a file that resembles a key which the definition lacks. */
const unreadKeys = (entries: ReadonlyArray<Entry>, readLast: ReadonlyArray<string>): Map<Entry, BeanError[]> => {
  const usages: Usage[] = entries.filter(isUsage)
  const unread = usages.flatMap((usage) => usage.unread)
  const warnings = new Map<Entry, BeanError[]>()
  if (!unread.length) return warnings
  const unset = entries.flatMap((entry) =>
    entry._tag === 'Definition' ? unsetIn(entry).map((key) => ({ key, entry })) : [],
  )
  const read = new Set([...usages.flatMap((usage) => usage.read), ...readLast, ...unset.map(({ key }) => key)])
  const spelt = new Set(
    unread.some(({ relaxed }) => relaxed) ? [...read].flatMap((key) => spellings(LOOSEST, key)) : [],
  )
  const lacking = slipFinder(
    () => unset,
    ({ key }) => key,
  )
  const firsts = new Map<string, SpeltKey>()
  for (const written of unread) {
    const known = written.relaxed ? spelt : read
    const starts = keyAndParents(written.key)
    // A section that was not decoded is in `read` as its prefix and a dot.
    if (known.has(written.key) || known.has(`${written.key}[0]`) || starts.some((start) => read.has(`${start}.`)))
      continue
    const found = starts.flatMap((start) =>
      known.has(start) ? [] : lacking(start).map((each) => ({ ...each, start })),
    )
    for (const { key, entry, start } of found) {
      // A misspelt list or object is warned of once, and not for each key in it.
      if ((firsts.get(start) ?? written) !== written) continue
      firsts.set(start, written)
      const rest = warnings.get(entry) ?? []
      warnings.set(entry, rest)
      rest.push(unreadKey({ ...written, key: written.key[start.length] === '[' ? start : written.key }, key))
    }
  }
  return warnings
}

/**
 * After a transformer has failed, no condition can be decided. Each id keeps one definition, which is `Broken` unless
 * the id has a definition without a condition.
 */
const undecided = (entries: ReadonlyArray<Entry>): ((definition: Definition) => Entry) => {
  const ids = new Set(entries.flatMap((entry) => (entry._tag === 'Definition' && !entry.when ? entry.id : [])))
  return ({ when, ...definition }) => {
    if (ids.has(definition.id)) return absentOf(definition, 'its condition could not be decided')
    ids.add(definition.id)
    return { ...definition, bean: broken() }
  }
}

/**
 * Settles the conditions, key prefixes and sections that the transformers left open. Warnings go to a `Warnings` entry,
 * but a definition that may yet be dropped keeps its own. `withoutCode` is for tools that have no converters.
 */
export const finishSettings = (
  definitions: Definitions,
  converters: Converters | undefined,
  withoutCode = false,
): Definitions => {
  if (!definitions.entries.some((entry) => 'notes' in entry || isUsage(entry) || isUnsettled(entry))) return definitions
  const { fill, added, read } = filler(definitions, { sources: [], options: {}, last: { converters, withoutCode } })
  const giveUp = definitions.halted ? undecided(definitions.entries) : undefined
  const settled = changeEntries(
    definitions,
    (entry) => (isUnsettled(entry) ? (entry.when && giveUp ? giveUp : fill)(entry) : entry),
    () => added,
  )
  const unread = unreadKeys(settled.entries, read())
  const certain: BeanError[][] = []
  const tidy = (entry: Entry): Entry => {
    if (isUsage(entry)) return { _tag: 'Warnings', warnings: [] }
    if (entry._tag !== 'Definition' || !('notes' in entry || entry.keyPrefix || unread.has(entry))) return entry
    const { notes, keyPrefix, ...definition } = entry as Noted
    const warnings = [...(notes?.warnings ?? []), ...(unread.get(entry) ?? [])]
    if (entry.fallback || entry.ifNeeded) return { ...definition, ...(warnings.length && { warnings }) }
    certain.push(warnings)
    return definition
  }
  return changeEntries(settled, tidy, () => [{ _tag: 'Warnings', warnings: gather(certain.flat()) }])
}
