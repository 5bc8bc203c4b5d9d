// From a document to the entries of definitions. Faults become entries too, so that one report can hold them all.

import { bareRef, broken } from '../../definitions/checked.js'
import { isRecord } from '../../definitions/data.js'
import type {
  Bean,
  Definition,
  Entry,
  Injection,
  Location,
  NamedSource,
  SettingsFiles,
} from '../../definitions/records.js'
import { needOf, patch, rewrite } from '../../definitions/walk.js'
import { type BeanError, type Errors, invalid, type Position } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { validate } from './codecs.js'
import { type Document, givenTwice } from './document.js'
import * as format from './format.js'
import { beanOf, injectionAt, many, positionOf } from './injections.js'
import type { BeanFile, FileModule } from './modules.js'
import { flatten } from './settings.js'
import { compact, underProfiles } from './text.js'

/** Each item under a key that takes one or a list, with its position. */
const each = <Owner extends object, Key extends keyof Owner & string>(
  document: Document,
  owner: Owner,
  key: Key,
): Array<readonly [Exclude<NonNullable<Owner[Key]>, unknown[]>, Position]> => {
  const given = owner[key]
  return many<unknown>(given).map((item, index) => [
    item as never,
    Array.isArray(given) ? positionOf(document, given, index) : positionOf(document, owner, key),
  ])
}

const locationOf = (given: format.LocationData, at: Position, defaults: format.SettingsData = {}): Location => {
  const { location, ...own } = typeof given === 'string' ? { location: given } : given
  return compact({ path: location, optional: defaults.optional, encoding: defaults.encoding, ...own, at })
}

const layersOf = (document: Document, data: format.SettingsData): SettingsFiles['layers'] => {
  const inline = (values: object): NamedSource => flatten(document, values)
  return [
    ...(data.values ? [inline(data.values)] : []),
    ...each(document, data, 'locations').map(([layer, at]) =>
      typeof layer === 'object' && 'values' in layer
        ? inline(layer.values)
        : locationOf(layer as format.LocationData, at, data),
    ),
  ]
}

const definitionAt = (document: Document, beans: Readonly<Record<string, unknown>>, id: string): Entry[] => {
  const at = document.spotOf(beans, id)?.key ?? document.start
  const errors = validate(format.definition, document, beans, id, id)
  // The id stays defined, so that those who need it are not reported as well.
  if (errors.length)
    return [
      { _tag: 'Faults', errors },
      { _tag: 'Definition', id, bean: broken(), at },
    ]
  const data = beans[id]
  if (!isRecord(data)) return [{ _tag: 'Definition', id, bean: injectionAt(document, beans, id), at }]
  const { override, fallback, profiles: given, when: condition } = data as format.EntryData
  const profiles = given && many(given)
  if ('$required' in data) return [compact({ _tag: 'Requirement', name: id, profiles, at } as Entry)]
  const shared = { override, profiles, when: condition && { ...condition }, fallback, at }
  if ('$settings' in data)
    return [
      compact({
        _tag: 'SettingsBean',
        id,
        layers: layersOf(document, data.$settings as format.SettingsData),
        ...shared,
      } as Entry),
    ]
  const bean = format.formOf(data) ? injectionAt(document, beans, id) : beanOf(document, data, at)
  return [compact({ _tag: 'Definition', id, bean, ...shared } as Entry)]
}

const sectionEntries = (document: Document, section: format.SectionData): Entry[] => [
  ...each(document, section, 'imports').map(([given, at]): Entry => {
    const { prefix, settings, ...location } =
      typeof given === 'string' ? ({ location: given } as Exclude<typeof given, string>) : given
    return compact({ _tag: 'Import', location: locationOf(location, at), prefix, settings, at } as Entry)
  }),
  ...each(document, section, 'scan').map(([given, at]): Entry => {
    const { include, exclude, only, except, ...where } =
      typeof given === 'string' ? ({ folder: given } as Exclude<typeof given, string>) : given
    const [wanted, unwanted] = [only, except].map((filters) => filters?.map((filter) => ({ ...filter })))
    return compact({
      _tag: 'Scan',
      ...where,
      include: include && many(include),
      exclude: exclude && many(exclude),
      only: wanted,
      except: unwanted,
      at,
    } as Entry)
  }),
  // In the order written, since that settles a tie between the two kinds.
  ...document.keysOf(section).flatMap((key) => {
    if (key === 'overrides')
      return each(document, section, key).map(([data, at]): Entry => {
        const { order, separator, ignoreInvalidKeys } = data
        return compact({
          _tag: 'Overrides',
          layers: layersOf(document, data),
          order,
          options: compact({ separator, ignoreInvalidKeys }),
          at,
        })
      })
    return key !== 'placeholders'
      ? []
      : each(document, section, key).map(([data, at]): Entry => {
          const { locations, values, optional, encoding, order, system = 'fallback', ...rest } = data
          const { noEnvironment, trim, nullText, ...options } = rest
          return compact({
            _tag: 'Placeholders',
            layers: layersOf(document, data),
            order,
            system,
            noEnvironment: noEnvironment || undefined,
            trim,
            nullText,
            options,
            at,
          })
        })
  }),
  ...document.keysOf(section.beans ?? {}).flatMap((id) => definitionAt(document, section.beans ?? {}, id)),
]

/** Finds `{ ref: id }` for the beans of this file; `plan` finds it for those of others. */
const withBareRefs = (entries: ReadonlyArray<Entry>): Entry[] => {
  const ids = new Set(entries.flatMap((entry) => ('id' in entry ? entry.id : [])))
  const check = (injection: Injection): Injection =>
    'meantRef' in injection && ids.has(injection.meantRef as string)
      ? { ...broken(bareRef(injection.meantRef as string)), at: injection.at }
      : injection
  return entries.map((entry) =>
    entry._tag === 'Definition' ? patch<Definition>(entry, { bean: rewrite(entry.bean, needOf(entry), check) }) : entry,
  )
}

/** Gives every bean the file's defaults, where it does not say `no` or `false`. */
const withDefaults = (entries: ReadonlyArray<Entry>, defaults: format.FileData['defaults']): Entry[] => {
  const complete = (injection: Injection): Injection => {
    if (injection._tag !== 'Bean') return injection
    const { autowire, callbacks, decorated } = { ...defaults, ...injection } as NonNullable<typeof defaults>
    const settled = {
      autowire: autowire === 'no' ? undefined : autowire,
      callbacks: callbacks || undefined,
      decorated: decorated || undefined,
    }
    return compact({ ...injection, ...settled } as Bean)
  }
  return entries.map((entry) =>
    entry._tag === 'Definition' ? { ...entry, bean: rewrite(entry.bean, needOf(entry), complete) } : entry,
  )
}

/** A file is a module if it exports or requires something. Text that came from no file is named for its first export. */
const moduleOf = (document: Document, data: format.FileData, entries: ReadonlyArray<Entry>): FileModule | undefined => {
  const exports = data.exports === undefined ? undefined : many(data.exports)
  if (!exports && !entries.some(({ _tag }) => _tag === 'Requirement')) return undefined
  const { file } = document.start
  const named = /^<\w+>$/.test(file)
    ? (exports?.[0] ?? file)
    : file.replace(/.*[/\\]/, '').replace(/(?<=.)\.[^.]*$/, '')
  return { name: data.module ?? named, exports, at: positionOf(document, data, 'exports') }
}

/** Reads the document of a bean file. */
export const beanFileOf = (document: Document): BeanFile => {
  const [root] = document.top
  if (root == null)
    raise([invalid('the file is empty', { at: document.start, hint: 'A bean file is a map with a beans key.' })])
  const errors = validate(format.file, document, document.top, 0)
  if (errors.length) raise(errors as unknown as Errors)
  const data = root as format.FileData
  const conditional = document
    .keysOf(data.profiles ?? {})
    .map((key) => [key, data.profiles?.[key] as format.SectionData] as const)
  const beanMaps = new Set<unknown>([data.beans, ...conditional.map(([, section]) => section.beans)])
  const duplicates = document.duplicates.map((duplicate): BeanError => {
    const { within, key, places } = duplicate
    return beanMaps.has(within) ? { _tag: 'DuplicateBean', id: key, places, at: places[1] } : givenTwice(duplicate)
  })
  const entries = withBareRefs([
    ...(duplicates.length ? [{ _tag: 'Faults', errors: duplicates } as const] : []),
    ...sectionEntries(document, data),
    ...conditional.flatMap(([condition, section]) =>
      sectionEntries(document, section).flatMap((entry) =>
        // A file is well formed or not, whatever the profiles.
        entry._tag === 'Faults'
          ? entry
          : underProfiles(
              [entry],
              condition.split(',').map((term) => term.trim()),
            ),
      ),
    ),
  ])
  return { entries: withDefaults(entries, data.defaults), module: moduleOf(document, data, entries) }
}
