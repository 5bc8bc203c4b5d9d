// A bean file as a module, and an imported one as a copy.
import { definedBy, moduleEntries, prefixedEntries } from '../../definitions/modules.js'
import type { Entry, Import } from '../../definitions/records.js'
import type { Position } from '../../errors/errors.js'

/** What a file says of itself as a module. */
export interface FileModule {
  readonly name: string
  readonly exports?: ReadonlyArray<string> | undefined
  readonly at: Position
}

/** The entries of one file as they are written, and the module that they are still to become. */
export interface BeanFile {
  readonly entries: ReadonlyArray<Entry>
  readonly module?: FileModule | undefined
}

/**
 * Moves entries into a namespace. Only definitions and requirements can be moved, so a settings bean, which is read
 * later, passes for the one, and overrides, which name beans, for the other.
 */
const moved = (entries: ReadonlyArray<Entry>, move: (entries: ReadonlyArray<Entry>) => Entry[]): Entry[] => {
  const standIn = (entry: Entry): Entry => {
    if (entry._tag === 'SettingsBean') return { ...entry, _tag: 'Definition' } as unknown as Entry
    return entry._tag === 'Overrides' ? ({ ...entry, _tag: 'Requirement' } as unknown as Entry) : entry
  }
  return move(entries.map(standIn)).map((entry, index) => {
    const { _tag } = entries[index] ?? entry
    return _tag === entry._tag ? entry : ({ ...entry, _tag } as Entry)
  })
}

/** Some entries of a file: its own, or those that one of its imports brought. */
export interface Part {
  readonly entries: ReadonlyArray<Entry>
  readonly isOwn: boolean
}

/**
 * The entries of all parts, with the file's own made a module. As in code, what it imports stays public. `isImported`
 * tells those ids, and `mayExist` the ids that are not here now but can still be exported.
 */
export const inModule = (
  parts: ReadonlyArray<Part>,
  { name, exports, at }: FileModule,
  isImported: (id: string) => boolean,
  mayExist: (id: string) => boolean,
): Entry[] => {
  const own = parts.flatMap(({ entries, isOwn }) => (isOwn ? entries : []))
  const ids = new Set(own.map(definedBy))
  // What takes the place of an imported bean is as public as that was.
  const overriding = own.flatMap((entry) => ('id' in entry && entry.override && isImported(entry.id) ? entry.id : []))
  const exported = exports && [
    ...exports.filter((id) => ids.has(id) || !(isImported(id) || mayExist(id))),
    ...overriding,
  ]
  const enclosed = moved(own, (entries) => moduleEntries(name, entries, exported, at))
  let next = 0
  const all = parts.flatMap(({ entries, isOwn }) => (isOwn ? entries.map(() => enclosed[next++] as Entry) : entries))
  return [...all, ...enclosed.slice(next)]
}

/** The entries of a file that is read by itself, so that what its imports and scans would bring is not known. */
export const alone = ({ entries, module }: BeanFile): ReadonlyArray<Entry> => {
  const isOpen = entries.some(({ _tag }) => _tag === 'Import' || _tag === 'Scan')
  const mayBeImported = (): boolean => isOpen
  return module ? inModule([{ entries, isOwn: true }], module, mayBeImported, mayBeImported) : entries
}

/** The entries that an import with a prefix has read, as a copy. */
export const asCopy = (entries: ReadonlyArray<Entry>, prefix: string, { settings, at }: Import): Entry[] =>
  moved(entries, (each) => prefixedEntries(prefix, each, settings, at))
