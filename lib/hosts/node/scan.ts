import { readFile, realpath } from 'node:fs/promises'
import { isAbsolute, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { malformed } from '../../definitions/checked.js'
import { isObject, pushTo } from '../../definitions/data.js'
import { NAMES, optionFaults } from '../../definitions/options.js'
import type { Class, ClassFilter, Definitions, Entry, Scan } from '../../definitions/records.js'
import { messageOf } from '../../errors/causes.js'
import { type Errors, invalid } from '../../errors/errors.js'
import { failure } from '../../errors/result.js'
import { faultless, underProfiles } from '../../formats/config/text.js'
import { entriesOfClass, isComponent, optionsOf, tagOf } from '../../formats/decorators/components.js'
import { nameOf } from '../../formats/decorators/description.js'
import { exists, foldersOf, guardedTask, isPath, type Path, pathOf, reasonOf, unreadable } from './files.js'
import { importFailure } from './importing.js'
import { below } from './paths.js'

const MODULE = /\.[cm]?[jt]sx?$/
const SKIPPED_FILE = /\.(d|test|spec)\.[cm]?[jt]sx?$/
const SKIPPED_FOLDER = /(^|\/)(node_modules|__tests__|__mocks__|tests?|\.[^/]*)$/

type Filters = Pick<Scan, 'folder' | 'include' | 'exclude' | 'only' | 'except' | 'package' | 'callbacks' | 'at'>

/** A glob without a slash is for a name at any depth, and one for a folder holds for all below it. */
export const patternOf = (glob: string): string =>
  `${glob.includes('/') ? glob.replace(/^\.\/|\/$/g, '') : `**/${glob}`}/**`

/** The paths of the modules below a folder: those that the globs let in, and the others. */
const modulesBelow = async (folder: string, { include, exclude = [] }: Filters): Promise<[string[], string[]]> => {
  const [{ globOf }, { filesBelow, onceEach }] = await Promise.all([import('./globs.js'), import('./walk.js')])
  const included = include?.map(patternOf).map(globOf)
  const excluded = exclude.map(patternOf).map(globOf)
  const keyOf = (path: string): string | undefined =>
    SKIPPED_FOLDER.test(path)
      ? undefined
      : [...(included ?? []), ...excluded].map((glob) => glob.partsAfter(path)).join(' ')
  const files = (await filesBelow(folder, { keyOf })).filter(
    ({ path }) => MODULE.test(path) && !SKIPPED_FILE.test(path),
  )
  // A source beside its compiled form is the same module twice.
  const all = new Set(files.map(({ path }) => path))
  const modules = files.filter(({ path }) => !/tsx?$/.test(path) || !all.has(path.replace(/tsx?$/, 'js')))
  const isWanted = ({ path }: { readonly path: string }): boolean =>
    (included?.some((glob) => glob.matches(path)) ?? true) && !excluded.some((glob) => glob.matches(path))
  const wanted = onceEach(modules.filter(isWanted))
  const taken = new Set(wanted.map(({ real }) => real))
  const others = onceEach(modules.filter(({ real }) => !taken.has(real)))
  return [wanted.map(({ path }) => path), others.map(({ path }) => path)]
}

/** A folder that a file names: as written if it is there, and else from where the file really is. */
const folderFrom = async (file: string, folder: string): Promise<string> => {
  const [written, real] = foldersOf(file).map((start) => below(start, folder)) as [string, string]
  return (await exists(written)) || !(await exists(real)) ? written : real
}

const exportsOf = (module: Readonly<Record<string, unknown>>): unknown[] =>
  // A CommonJS module may show its exports only on the default one.
  [
    ...Object.values(module),
    ...(isObject(module.default)
      ? Object.values(Object.getOwnPropertyDescriptors(module.default)).map(({ value, get }) =>
          (module.default as { __esModule?: boolean }).__esModule && get ? get() : value,
        )
      : []),
  ]

/** A module that awaits this very scan can never be imported, and the process would end without a word. */
const imported = async (file: string): Promise<Readonly<Record<string, unknown>>> => {
  let onIdle = (): void => {}
  const stuck = new Promise<never>((_, reject) => {
    onIdle = (): void => void setImmediate(reject, new Error('it waits for this scan, so exclude it'))
  })
  process.prependOnceListener('beforeExit', onIdle)
  return Promise.race([import(pathToFileURL(resolve(file)).href), stuck]).finally(() =>
    process.off('beforeExit', onIdle),
  )
}

/** The classes of each file. One that several export belongs to the file that declares it. */
const classesByFile = async (
  folder: string,
  wanted: ReadonlyArray<string>,
  others: ReadonlyArray<string>,
  entries: Entry[],
): Promise<Array<readonly [Class, string]>> => {
  const exporters = new Map<Class, string[]>()
  const main = await realpath(process.argv[1] ?? '').catch(() => undefined)
  for (const path of wanted) {
    const file = join(folder, path)
    try {
      // The program's own entry is still running, and importing it would wait for ever.
      if ((await realpath(file)) === main) continue
      for (const type of exportsOf(await imported(file))) if (isComponent(type)) pushTo(exporters, type, path)
    } catch (cause) {
      entries.push({ _tag: 'Faults', errors: [importFailure(file, cause)] })
    }
  }
  const declared = new Map<string, Set<string>>()
  for (const path of [...wanted, ...others]) {
    const text = await readFile(join(folder, path), 'utf8').catch(() => '')
    declared.set(
      path,
      new Set(
        Array.from(text.matchAll(/\bclass\s+([\w$]+)|\b([\w$]+)\s*=\s*class\b/g), ([, a, b]) => (a ?? b) as string),
      ),
    )
  }
  return [...exporters]
    .flatMap(([type, paths]) => {
      const declares = (path: string): boolean => !!declared.get(path)?.has(nameOf(type))
      const home = paths.find(declares) ?? (others.some(declares) ? undefined : paths[0])
      return home === undefined ? [] : [[type, home] as const]
    })
    .sort(([, a], [, b]) => wanted.indexOf(a) - wanted.indexOf(b))
}

const passes = (type: Class, path: string, filters: Filters): boolean => {
  const name = [filters.package, ...path.split('/').slice(0, -1), nameOf(type)].filter(Boolean).join('.')
  const holds = (filter: ClassFilter): boolean =>
    'tag' in filter
      ? [tagOf(type), ...(optionsOf(type)?.tags ?? [])].includes(filter.tag)
      : new RegExp(`^(?:${filter.name})$`).test(name)
  return (filters.only?.some(holds) ?? true) && !filters.except?.some(holds)
}

/** The entries of one class, and of the folders that it names. `file` is unknown for a class that was listed. */
const entriesFrom = async (
  type: Class,
  file: string | undefined,
  seen: Set<unknown>,
  callbacks?: boolean,
): Promise<ReadonlyArray<Entry>> => {
  if (seen.has(type)) return []
  seen.add(type)
  const at = { file: file ? `${file}#${nameOf(type)}` : `class ${nameOf(type)}` }
  const entries = [...entriesOfClass(type, at, callbacks)]
  const { profiles } = entries[0] as Entry
  for (const given of [(isComponent(type) && optionsOf(type)?.scan) || []].flat()) {
    if (isPath(given) && (file || isAbsolute(pathOf(given))))
      entries.push(
        ...underProfiles(
          await scanFolder(await folderFrom(file ?? '.', pathOf(given)), { at, callbacks }, seen),
          profiles,
        ),
      )
    else
      entries.push({
        _tag: 'Faults',
        errors: [
          invalid('scan takes folders, and a listed class must give whole paths', {
            at,
            hint: "Write new URL('./folder', import.meta.url).",
          }),
        ],
      })
  }
  return entries
}

/** The entries of the decorated classes below a folder. A class that is in `seen` is skipped. */
export const scanFolder = async (given: string, filters: Filters, seen: Set<unknown>): Promise<Entry[]> => {
  const { at } = filters
  const folder = at && filters.folder !== undefined ? await folderFrom(at.file, filters.folder) : given
  for (const filter of [...(filters.only ?? []), ...(filters.except ?? [])])
    try {
      if ('name' in filter) new RegExp(filter.name)
    } catch (cause) {
      return [{ _tag: 'Faults', errors: [invalid(messageOf(cause), { at })] }]
    }
  let modules: [string[], string[]]
  try {
    modules = await modulesBelow(folder, filters)
  } catch (cause) {
    return [{ _tag: 'Faults', errors: [unreadable(folder, reasonOf(cause).replace('file', 'folder'), at)] }]
  }
  const entries: Entry[] = []
  for (const [type, path] of await classesByFile(folder, ...modules, entries))
    if (passes(type, path, filters))
      for (const entry of await entriesFrom(type, join(folder, path), seen, filters.callbacks)) entries.push(entry)
  return entries
}

interface ScanOptions {
  /** Globs on paths below the folder. Only files that match are imported. */
  readonly include?: ReadonlyArray<string> | undefined
  readonly exclude?: ReadonlyArray<string> | undefined
}

/** Imports the modules below a folder, or takes a class, and makes definitions of the decorated classes found. */
export const scan = (
  from: Path | Class | ReadonlyArray<Path | Class>,
  options: ScanOptions = {},
): TaskEither<Errors, Definitions> =>
  guardedTask('the scan failed', async () => {
    const starts: unknown[] = [from].flat()
    const faults = [
      ...starts
        .filter((each) => !isPath(each) && typeof each !== 'function')
        .map((each) => malformed('a folder or a class', each)),
      ...optionFaults(options, { include: NAMES, exclude: NAMES }),
    ]
    if (faults.length) return failure(faults)
    const seen = new Set<unknown>()
    const lists: Array<ReadonlyArray<Entry>> = []
    for (const each of starts)
      lists.push(
        await (isPath(each) ? scanFolder(pathOf(each), options, seen) : entriesFrom(each as Class, undefined, seen)),
      )
    return faultless(E.right(lists.flat()))
  })
