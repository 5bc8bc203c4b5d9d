// The input of a pass of filling, and the notes that it leaves for later passes. `finishSettings` removes the notes.

import { NONE } from '../definitions/data.js'
import type { Definition, Entry, NamedSource, PlaceholderOptions, Text, Warnings } from '../definitions/records.js'
import type { Converters } from '../definitions/schema.js'
import type { BeanError } from '../errors/errors.js'
import type { SpeltKey } from '../settings/slips.js'

/** The options that a file's `Placeholders` entry copies to each text that it fills. */
export type Finish = Pick<Text, 'trim' | 'nullText'>

/** What one pass of filling is given. */
export interface Pass {
  readonly sources: ReadonlyArray<NamedSource>
  readonly options: PlaceholderOptions
  readonly finish?: Finish | undefined
  /** Present only in the pass after all transformers. That pass has no sources, and settles what is still open. */
  readonly last?: { readonly converters: Converters | undefined; readonly withoutCode: boolean }
}

/** What filling found out about one definition. The notes stay on the definition, and are dropped if it is. */
export interface Notes {
  /** The keys that no source had. */
  readonly unset: string[]
  readonly warnings: BeanError[]
  /** The placeholder openers, such as `${`, for which the definition's `keyPrefix` has already been applied. */
  readonly prefixed: string[]
  /** For each unset key of the condition, a warning that a similar key is set. */
  readonly near: Array<readonly [key: string, warning: BeanError]>
}

export type Noted = Definition & { readonly notes?: Notes }

/** A copy of a definition's notes, to add to. */
export const notesOf = ({ notes }: Noted): Notes => ({
  unset: [...(notes?.unset ?? NONE)],
  warnings: [...(notes?.warnings ?? NONE)],
  prefixed: [...(notes?.prefixed ?? NONE)],
  near: [...(notes?.near ?? NONE)],
})

export const withNotes = (definition: Noted, notes: Notes): Noted =>
  Object.values(notes).some((list) => list.length) ? { ...definition, notes } : definition

/** The keys that a pass read, and those in its files that it did not read. */
export interface Usage extends Warnings {
  readonly read: ReadonlyArray<string>
  readonly unread: ReadonlyArray<SpeltKey & { readonly relaxed?: boolean }>
}

export const isUsage = (entry: Entry): entry is Usage => entry._tag === 'Warnings' && 'read' in entry
