// What a pass of filling takes, and what it leaves for later ones and for `finishSettings`, which takes it away again.
import { NONE } from '../definitions/data.js'
import type { Definition, Entry, NamedSource, PlaceholderOptions, Text, Warnings } from '../definitions/records.js'
import type { Schema } from '../definitions/schema.js'
import type { BeanError } from '../errors/errors.js'
import type { SpeltKey } from '../settings/slips.js'

/** What a file's entry has done to each text that it fills. */
export type Finish = Pick<Text, 'trim' | 'nullText'>

/** What one pass of filling is given. */
export interface Pass {
  readonly sources: ReadonlyArray<NamedSource>
  readonly options: PlaceholderOptions
  readonly finish?: Finish | undefined
  /** Given to the pass that comes after all transformers. It has no sources, and settles what is still open. */
  readonly last?: { readonly converters: Readonly<Record<string, Schema>> | undefined; readonly withoutCode: boolean }
}

/** What filling found out about one definition. It stays with the definition, since that may yet be dropped. */
export interface Notes {
  /** The keys that no source had. */
  readonly unset: string[]
  readonly warnings: BeanError[]
  /** The openers of the placeholders that have been given the definition's `keyPrefix`. */
  readonly prefixed: string[]
  /** For each key of its condition that is not set so far, the warning that it is close to one that is. */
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
