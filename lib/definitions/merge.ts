import { invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import type { IfGeneric } from '../typing/checking.js'
import type { BeansOf, Merged, MergeFaults } from '../typing/merged.js'
import type { Unless } from '../typing/messages.js'
import { definitionsOf, isCopy, isDefinitions } from './checked.js'
import { NONE, pushTo, sameItems } from './data.js'
import { entriesOf, faultEntry } from './define.js'
import type { Definition, Definitions, Entry } from './records.js'

const isCopied = ({ within }: Definition): boolean => !!within?.some(isCopy)

const isSameField = (a: unknown, b: unknown): boolean =>
  a === b || (Array.isArray(a) && Array.isArray(b) && sameItems(a, b))

/** True if two definitions differ only in the marks of `merge` or `only`, or are equal copies from `prefixed`. */
const isMarkedCopy = (a: Definition, b: Definition): boolean =>
  !!(a.module || a.ifNeeded || b.module || b.ifNeeded || isCopied(a)) &&
  (Object.keys({ ...a, ...b }) as Array<keyof Definition>).every(
    (key) => key === 'module' || key === 'ifNeeded' || isSameField(a[key], b[key]),
  )

/** Drops from each list the entries of earlier lists. A definition loses `ifNeeded` if any list has it unmarked. */
const withoutRepeats = (lists: ReadonlyArray<ReadonlyArray<Entry>>): Entry[][] => {
  const seen = new Set<Entry>()
  const byId = new Map<string, Definition[]>()
  const wanted = new Set<Entry>()
  const isNew = (entry: Entry): boolean => {
    if (seen.has(entry)) return false
    if (entry._tag !== 'Definition') return true
    const first = byId.get(entry.id)?.find((earlier) => isMarkedCopy(earlier, entry))
    if (first?.ifNeeded && !entry.ifNeeded) wanted.add(first)
    return !first
  }
  const kept = lists.map((list) => {
    const fresh = list.filter(isNew)
    for (const entry of fresh) {
      seen.add(entry)
      if (entry._tag === 'Definition') pushTo(byId, entry.id, entry)
    }
    return fresh
  })
  return kept.map((list) => list.map((entry) => (wanted.has(entry) ? { ...entry, ifNeeded: false } : entry)))
}

/** The names that occur in more than one list. */
const shared = (
  lists: ReadonlyArray<ReadonlyArray<Entry>>,
  namesOf: (definition: Definition) => ReadonlyArray<string>,
): Set<string> => {
  const owners = new Map<string, ReadonlyArray<Entry>>()
  const found = new Set<string>()
  for (const list of lists)
    for (const entry of list)
      for (const name of entry._tag === 'Definition' ? namesOf(entry) : NONE)
        if (!owners.has(name)) owners.set(name, list)
        else if (owners.get(name) !== list) found.add(name)
  return found
}

/** A fault for each name that two modules share, if that would let one module reach the other's private beans. */
const nameClashes = (lists: ReadonlyArray<ReadonlyArray<Entry>>): Entry[] => {
  const twice = shared(lists, ({ within = NONE }) => within)
  const hint = 'Give each a name of its own, or use prefixed. To change a shared module, use replace after merge.'
  return lists
    .flat()
    .flatMap((entry) =>
      entry._tag === 'Definition' && entry.privateTo && twice.delete(entry.privateTo)
        ? faultEntry(invalid(`two different modules are named ${quote(entry.privateTo.slice(0, -1))}`, { hint }))
        : [],
    )
}

/** `merge` without types. An argument that is not definitions becomes a fault entry. */
export const mergeAll = (modules: ReadonlyArray<unknown>): Definitions => {
  const lists = withoutRepeats(modules.map(entriesOf))
  const colliding = shared(lists, ({ id }) => [id])
  const entries = lists.flatMap((list, index) =>
    list.map((entry) =>
      entry._tag === 'Definition' && colliding.has(entry.id)
        ? { ...entry, module: `${index + 1}${entry.module ? `.${entry.module}` : ''}` }
        : entry,
    ),
  )
  const filled = modules.flatMap((module) => (isDefinitions(module) && module.filled) || [])
  return definitionsOf([...entries, ...nameClashes(lists)], filled.length ? { filled } : {})
}

/** `unknown` if the beans of the modules `D` are what the others require, else the faults. */
export type Compatible<D, Found = MergeFaults<BeansOf<D>>> = Unless<Found, unknown> | IfGeneric<Found>

/**
 * Composes modules. The very same module counts once, however often it is reached. Any other id that is defined twice
 * is `DuplicateBean`, unless profiles, `when` or `fallback` leave only one.
 */
export const merge = <Modules extends ReadonlyArray<Definitions<unknown>>>(
  ...modules: Modules & Compatible<Modules[number]>
): Definitions<Merged<BeansOf<Modules[number]>>> => mergeAll(modules) as never
