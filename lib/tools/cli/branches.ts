// What `types` must see of a file besides what runs with today's settings: each branch of a condition, and what is required.

import { definitionsOf } from '../../definitions/checked.js'
import { pushTo } from '../../definitions/data.js'
import type { Definition, Definitions, Entry } from '../../definitions/records.js'
import type { BeanError } from '../../errors/errors.js'

/** One of the definitions that an id may have. */
export interface Branch {
  /** The id that it has in the graph. */
  readonly id: string
  readonly isConditional: boolean
}

export interface Branched {
  readonly definitions: Definitions
  /** For each id that depends on settings, its branches. */
  readonly branches: ReadonlyMap<string, ReadonlyArray<Branch>>
}

/** For each id that depends on settings, the definitions that some settings choose. */
const choicesIn = ({ entries }: Definitions): Array<[string, Definition[]]> => {
  const byId = new Map<string, Definition[]>()
  for (const entry of entries) if (entry._tag === 'Definition') pushTo(byId, entry.id, entry)
  return [...byId].filter(([, all]) => all.some(({ when }) => when))
}

/** The definitions with all branches side by side. The first keeps the id, and no other bean can reach the rest. */
export const withEveryBranch = (definitions: Definitions): Branched => {
  const changed = new Map<Entry, Definition>()
  const branches = choicesIn(definitions).map(([id, all]): [string, Branch[]] => [
    id,
    all.map((definition, index) => {
      const { when, fallback: _fallback, override: _override, ...rest } = definition
      const branch = index ? { ...rest, id: `${id} (${index + 1})`, privateTo: `${id} (${index + 1})/` } : rest
      changed.set(definition, branch)
      return { id: branch.id, isConditional: !!when }
    }),
  ])
  const entries = definitions.entries.map((entry) => changed.get(entry) ?? entry)
  return { definitions: definitionsOf(entries, definitions), branches: new Map(branches) }
}

/** The definitions as they are, so that the settings at hand choose a branch. */
export const withChosenBranch = (definitions: Definitions): Branched => ({
  definitions,
  branches: new Map(
    choicesIn(definitions).map(([id, all]) => [id, [{ id, isConditional: all.every(({ when }) => when) }]]),
  ),
})

/** The ids that are required, and that these errors say nobody defines. */
export const unmetIn = ({ entries }: Definitions, errors: ReadonlyArray<BeanError>): string[] => {
  const names = new Set(entries.flatMap((entry) => (entry._tag === 'Requirement' ? entry.name : [])))
  return errors.flatMap((error) => (error._tag === 'MissingBean' && names.has(error.id) ? error.id : []))
}
