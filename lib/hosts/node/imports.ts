// Reads a bean file with all that it imports and scans.

import { realpath } from 'node:fs/promises'
import { basename, dirname, extname, join } from 'node:path'
import * as E from 'fp-ts/lib/Either.js'
import { definedBy } from '../../definitions/modules.js'
import type { Entry, Import, Scan } from '../../definitions/records.js'
import { type BeanError, exceeded, invalid, type Position } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import type { Result } from '../../errors/result.js'
import { asCopy, type BeanFile, inModule, type Part } from '../../formats/config/modules.js'
import { type Input, readText, startOf, underProfiles } from '../../formats/config/text.js'
import { selectedBy } from '../../transformers/profiles.js'
import { isXml, type Path, pathOf, readTextFile } from './files.js'
import { below, filesAt, type Loading } from './locations.js'
import { scanFolder } from './scan.js'

const MAX_IMPORT_DEPTH = 100
const MAX_FILES = 10_000
const MAX_ENTRIES = 1_000_000

/** The options of `loadFile`. */
export interface LoadOptions {
  /** Stands in for `env()`. A key with a small letter in it is like a Java system property: its value is expanded. */
  readonly system?: Readonly<Record<string, string | undefined>> | undefined
  /** The active profiles. Without them, the conditions stay in the definitions for `selectProfiles`. */
  readonly profiles?: ReadonlyArray<string> | undefined
  /** The folders for `classpath:` locations: that of the file, unless given. */
  readonly classpath?: ReadonlyArray<Path> | undefined
  /** The encoding of the files for which none is stated. */
  readonly encoding?: string | undefined
  /** XML namespaces to leave out on purpose: `tx`, `mvc`, a prefix or a whole URI. */
  readonly skipNamespaces?: ReadonlyArray<string> | undefined
  /** Lets files scan folders, which imports code. A record also says which folder each package name means. */
  readonly scan?: boolean | Readonly<Record<string, Path>> | undefined
}

/** Each parser is loaded only when a file needs it. */
const readerFor = async (path: string, options: LoadOptions): Promise<((input: Input) => BeanFile) | undefined> => {
  if (isXml(path)) {
    const { readXml } = await import('../../formats/xml/read.js')
    return (input) => ({ entries: readXml(input, options.skipNamespaces) })
  }
  if (!/^\.(ya?ml|jsonc?)$/i.test(extname(path))) return undefined
  const parse = /\.ya?ml$/i.test(path)
    ? (await import('../../formats/config/yaml.js')).parseYaml
    : (await import('../../formats/config/json.js')).parseJson
  const { beanFileOf } = await import('../../formats/config/entries.js')
  return (input) => beanFileOf(parse(input))
}

const readBeanFile = async (path: string, options: LoadOptions, at?: Position): Promise<Result<BeanFile>> => {
  const text = await readTextFile(path, options.encoding, at)
  if (text._tag === 'Left') return text
  const read = await readerFor(path, options)
  return read
    ? readText(text.right, path, read)
    : E.left([invalid('a bean file ends in .yaml, .yml, .json or .xml', { at: startOf(path) })])
}

const folderOf = (entry: Scan, { scan }: LoadOptions): string | BeanError => {
  const { at, folder, package: name = '' } = entry
  if (!scan)
    return invalid('scanning imports code, which was not allowed', { at, hint: 'Give loadFile the option scan.' })
  if (folder !== undefined) return below(dirname(at?.file ?? '.'), folder)
  const packages = scan === true ? {} : scan
  const [known] = Object.keys(packages)
    .filter((each) => `${name}.`.startsWith(`${each}.`))
    .sort((a, b) => b.length - a.length)
  if (known !== undefined) return join(pathOf(packages[known] as Path), ...name.slice(known.length).split(/[./\\]/))
  return invalid(`no folder is given for the package ${quote(name)}`, {
    at,
    hint: `Give loadFile { scan: { ${quote(name)}: folder } }, or the command --package.`,
  })
}

/** What has been read for the application itself, or for one copy in it. A file counts once in each. */
interface Copy {
  readonly read: Set<string>
  readonly scanned: Set<unknown>
  /** The ids that its files define. */
  readonly ids: Set<string | undefined>
  /** The copies in it, by their prefixes. */
  readonly inner: Map<string, Copy>
}

const newCopy = (): Copy => ({ read: new Set(), scanned: new Set(), ids: new Set(), inner: new Map() })

/** The way to a file. */
interface Route {
  /** The real and the shown path of each file on it. */
  readonly chain: ReadonlyMap<string, string>
  /** The profiles met on it. */
  readonly condition: string
  readonly copy: Copy
}

/** Makes the function that gives each file's module a name of its own: `db`, then `other/db`, then `db-3`. */
const moduleNames = (): ((name: string, file: string) => string) => {
  const files = new Map<string, string>()
  return (wanted, file) => {
    let name = wanted
    for (let tries = 2; (files.get(name) ?? file) !== file; tries++)
      name = tries === 2 ? `${basename(dirname(file))}/${wanted}` : `${wanted}-${tries}`
    files.set(name, file)
    return name
  }
}

/** The entries of a file and of all that it leads to, faults included. Their settings are still to be read. */
export interface Imported {
  readonly entries: ReadonlyArray<Entry>
  readonly beanFiles: ReadonlySet<string>
  /** Some file could not be read at all, so beans may be missing only for that reason. */
  readonly isPartial: boolean
}

/** An import or a scan that `follows` refuses stays among the entries. */
export const readWithImports = async (
  root: string,
  options: LoadOptions,
  loading: Loading,
  follows: (entry: Entry) => boolean,
): Promise<Imported> => {
  const beanFiles = new Set<string>()
  const nameFor = moduleNames()
  let [files, count, isPartial, hasXml] = [0, 0, false, false]

  const faults = (errors: ReadonlyArray<BeanError>, isCertain = false): Entry[] => {
    isPartial ||= isCertain
    return [{ _tag: 'Faults', errors }]
  }
  const { profiles } = options
  const application = newCopy()

  const finished = async (entries: ReadonlyArray<Entry>): Promise<ReadonlyArray<Entry>> =>
    hasXml ? (await import('../../formats/xml/finish.js')).finishXml(entries) : entries

  const readFile = async (
    path: string,
    from: Import | undefined,
    { chain, condition, copy }: Route,
  ): Promise<ReadonlyArray<Entry>> => {
    const { read } = copy
    const at = from?.at
    const real = await realpath(path).catch(() => path)
    const refuse = (error: BeanError): Entry[] => faults([error], !condition)
    if (chain.has(real))
      return faults([
        {
          _tag: 'Cycle',
          path: [...[...chain.values()].slice([...chain.keys()].indexOf(real)), path],
          at,
          hint: 'Files cannot import each other.',
        },
      ])
    if (chain.size > MAX_IMPORT_DEPTH)
      return refuse(exceeded(MAX_IMPORT_DEPTH, `imports nest more than ${MAX_IMPORT_DEPTH} deep`, { at }))
    // Spring reads a file again each time it is imported, and its definitions then win again.
    if (!isXml(path) && (read.has(real) || read.has(real + condition))) return []
    if (files > MAX_FILES || count > MAX_ENTRIES) return []
    if (++files > MAX_FILES) return refuse(exceeded(MAX_FILES, `more than ${MAX_FILES} files are imported`, { at }))
    read.add(real + condition)
    loading.touch(path)
    beanFiles.add(path)
    hasXml ||= isXml(path)
    const result = await readBeanFile(path, { ...options, encoding: from?.location.encoding ?? options.encoding }, at)
    if (result._tag === 'Left') return faults(result.left, !condition)
    count += result.right.entries.length
    if (count > MAX_ENTRIES)
      return refuse(exceeded(MAX_ENTRIES, `the files hold more than ${MAX_ENTRIES} definitions`, { at }))
    return withImports(result.right, real, { chain: new Map(chain).set(real, path), condition, copy })
  }

  const withImports = async (
    { entries, module }: BeanFile,
    real: string,
    { chain, condition, copy }: Route,
  ): Promise<ReadonlyArray<Entry>> => {
    const parts: Part[] = []
    const selected = (found: ReadonlyArray<Entry>): ReadonlyArray<Entry> =>
      profiles ? selectedBy(profiles, found) : found
    for (const entry of selected(entries)) {
      const route = { chain, condition: condition + (entry.profiles ? `\n${entry.profiles}` : ''), copy }
      if (entry._tag === 'Import' && follows(entry)) {
        const found = await imported(entry, route)
        parts.push({ entries: underProfiles(found, entry.profiles), isOwn: false })
      } else {
        const isScan = entry._tag === 'Scan' && follows(entry)
        parts.push({
          entries: isScan ? underProfiles(selected(await scanFor(entry, route)), entry.profiles) : [entry],
          isOwn: true,
        })
      }
    }
    // What was not read, or was left out by a profile, may be exported all the same.
    const isOpen =
      isPartial ||
      entries.some((entry) => /^(Import|Scan)$/.test(entry._tag) && (!follows(entry) || (profiles && entry.profiles)))
    const written = new Set(entries.map(definedBy))
    const all = module
      ? inModule(
          parts,
          { ...module, name: nameFor(module.name, real) },
          (id) => isOpen || copy.ids.has(id),
          (id) => written.has(id),
        )
      : parts.flatMap((part) => part.entries)
    for (const entry of all) copy.ids.add(definedBy(entry))
    return all
  }

  const imported = async (entry: Import, route: Route): Promise<ReadonlyArray<Entry>> => {
    const found = await filesAt(entry.location, loading)
    if (found._tag === 'Left') return faults(found.left, !route.condition)
    const { prefix, settings } = entry
    const key = JSON.stringify([prefix, settings])
    const copy = prefix === undefined ? route.copy : (route.copy.inner.get(key) ?? newCopy())
    const lists: Array<ReadonlyArray<Entry>> = []
    for (const path of found.right) lists.push(await readFile(path, entry, { ...route, copy }))
    if (prefix === undefined) return lists.flat()
    route.copy.inner.set(key, copy)
    const entries = asCopy(await finished(lists.flat()), prefix, entry)
    for (const each of entries) route.copy.ids.add(definedBy(each))
    return entries
  }

  const scanFor = async (entry: Scan, { condition, copy }: Route): Promise<ReadonlyArray<Entry>> => {
    const folder = folderOf(entry, options)
    return typeof folder === 'string'
      ? scanFolder(folder, entry, condition ? new Set() : copy.scanned)
      : faults([folder], !condition)
  }

  const all = await readFile(root, undefined, { chain: new Map(), condition: '', copy: application })
  // As in Spring, a bean defined in XML stands in place of a scanned one.
  const inXml = new Set(
    all.flatMap((entry) => ('bean' in entry && entry.override && !entry.profiles && !entry.when ? entry.id : [])),
  )
  const kept = all.filter((entry) => !('bean' in entry && entry.at?.line === undefined && inXml.has(entry.id)))
  return { entries: await finished(kept), beanFiles, isPartial }
}
