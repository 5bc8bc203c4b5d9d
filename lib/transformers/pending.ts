// What keeps a pass cheap: finding out whether a definition has work left, and changing only those that do.

import { freeze } from '../definitions/checked.js'
import { MAX_NESTING, MAX_OBJECTS } from '../definitions/limits.js'
import type { Bean, Definitions, Entry, Injection } from '../definitions/records.js'
import { childrenOf } from '../definitions/walk.js'

/**
 * Whether `test` holds of an injection or any inside it. The search stops at the size limits, which `plan` enforces.
 */
export const holdsAny = (injection: Injection, test: (injection: Injection) => boolean): boolean => {
  // Most definitions are a recipe over references.
  if (injection._tag === 'Bean' && isFlat(injection)) return test(injection) || injection.args.some(test)
  return holdsDeep(injection, test)
}

const isRef = ({ _tag }: Injection): boolean => _tag === 'Ref'

const isFlat = ({ args, placedArgs, properties, factory }: Bean): boolean =>
  !placedArgs && !properties.length && typeof factory !== 'object' && args.every(isRef)

const holdsDeep = (injection: Injection, test: (injection: Injection) => boolean): boolean => {
  let count = 0
  const visit = (each: Injection, depth: number): boolean => {
    if (test(each)) return true
    if (++count > MAX_OBJECTS || depth > 2 * MAX_NESTING) return false
    if (each._tag === 'Bean' && typeof each.factory === 'object' && visit(each.factory, depth + 1)) return true
    for (const child of childrenOf(each)) if (visit(child, depth + 1)) return true
    return false
  }
  return visit(injection, 0)
}

/** Maps the entries, and appends those that `more` gives afterwards. Only what is new is frozen. */
export const changeEntries = (
  definitions: Definitions,
  change: (entry: Entry) => Entry,
  more: () => ReadonlyArray<Entry> = () => [],
): Definitions => {
  let isChanged = false
  const changed = definitions.entries.map((entry) => {
    const result = change(entry)
    isChanged ||= result !== entry
    return freeze(result)
  })
  const added = freeze(more())
  return isChanged || added.length
    ? freeze({ ...definitions, entries: Object.freeze(changed.concat(added)) })
    : definitions
}
