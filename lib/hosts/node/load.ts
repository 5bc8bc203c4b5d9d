import { dirname } from 'node:path'
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { broken, definitionsOf, malformed } from '../../definitions/checked.js'
import { isRecord } from '../../definitions/data.js'
import { NAMES, optionFaults, RECORD, type Rule, rule, TEXT } from '../../definitions/options.js'
import type { Definitions, Entry, Location, NamedSource } from '../../definitions/records.js'
import type { Errors } from '../../errors/errors.js'
import { failure } from '../../errors/result.js'
import { faultless, underProfiles } from '../../formats/config/text.js'
import { looseNameWarnings } from '../../formats/xml/exact-names.js'
import { settingIn } from '../../settings/sources.js'
import { splitProfiles } from './documents.js'
import { guardedTask, isPath, isXml, type Path, pathOf } from './files.js'
import { type Imported, type LoadOptions, readWithImports } from './imports.js'
import type { Loading } from './locations.js'
import { withoutClashes } from './modules.js'
import { withSettings } from './settings.js'
import { systemOf } from './sources.js'

export type { LoadOptions }

const RULES: Readonly<Record<keyof LoadOptions, Rule>> = {
  system: RECORD,
  profiles: NAMES,
  classpath: rule('an array of folders', (folders) => Array.isArray(folders) && folders.every(isPath)),
  encoding: TEXT,
  skipNamespaces: NAMES,
  scan: rule(
    'true, or folders by package',
    (given) => typeof given === 'boolean' || (isRecord(given) && Object.values(given).every(isPath)),
  ),
}

const springProfiles = (system: ReadonlyArray<NamedSource>): string[] | undefined =>
  ['active', 'default']
    .flatMap((kind) => system.map((source) => settingIn(source, `spring.profiles.${kind}`)?.value.trim()))
    .find(Boolean)
    ?.split(/\s*,\s*/)

/** What was read, faults and all. */
export interface Loaded extends Omit<Imported, 'entries'> {
  readonly definitions: Definitions
  /** The files and folders that were looked at. */
  readonly paths: ReadonlySet<string>
}

/** How a tool may hold the loader back. */
export interface Restraint {
  /** An import, a scan or settings that this refuses stay in the definitions as they are. */
  readonly follows?: (entry: Entry) => boolean
  /** Told of a settings file that is not there, which is then no fault. */
  readonly onMissingSettings?: (location: Location) => void
}

/** The entries with their settings read. `isPartial` says that some which are needed could not be. */
const withAllSettings = async (
  entries: ReadonlyArray<Entry>,
  loading: Loading,
  { follows = () => true, onMissingSettings }: Restraint,
): Promise<Omit<Imported, 'beanFiles'>> => {
  const loaded = new Map<Entry, ReadonlyArray<Entry>>()
  const settings: NamedSource[] = []
  let isPartial = false
  // Configurers come first, since their settings may say where the files of a bean are.
  for (const isBean of [false, true]) {
    const seen = isBean ? { ...loading, system: [...settings, ...loading.system] } : loading
    for (const entry of entries) {
      if (!('layers' in entry) || !follows(entry) || isBean !== 'id' in entry) continue
      const { result, errors, warnings } = await withSettings(entry, seen, onMissingSettings)
      if (result._tag === 'Placeholders' && !result.profiles) settings.push(...(result.sources ?? []))
      if (!errors.length) loaded.set(entry, [result, ...underProfiles(warnings, entry.profiles)])
      // A bean that may yet be left out keeps its faults to itself.
      else if (result._tag === 'Definition' && (result.when || result.fallback))
        loaded.set(entry, [{ ...result, bean: broken(...errors) }])
      else {
        isPartial ||= !entry.profiles
        loaded.set(entry, [...underProfiles([{ _tag: 'Faults', errors }], entry.profiles), result])
      }
    }
  }
  return { entries: entries.flatMap((entry) => loaded.get(entry) ?? entry), isPartial }
}

/** Reads on past faults, which stay in the definitions. */
export const load = async (root: string, options: LoadOptions, restraint: Restraint = {}): Promise<Loaded> => {
  const paths = new Set([root])
  const system = systemOf(options.system)
  const given = options.profiles && splitProfiles(options.profiles)
  const profiles = given?.length || !isXml(root) ? given : (springProfiles(system) ?? given)
  const loading: Loading = {
    system,
    profiles,
    classpath: options.classpath?.map(pathOf) ?? [dirname(root)],
    encoding: options.encoding,
    touch: (path) => paths.add(path),
  }
  const read = await readWithImports(root, { ...options, profiles }, loading, restraint.follows ?? (() => true))
  const { entries, isPartial } = await withAllSettings(read.entries, loading, restraint)
  const definitions = await withoutClashes(definitionsOf([...entries, ...looseNameWarnings(entries)]))
  return { definitions, paths, beanFiles: read.beanFiles, isPartial: isPartial || read.isPartial }
}

/**
 * Reads a YAML, JSON or XML bean file, by its extension, with its imports and settings files.
 *
 * - A relative location is tried as written, and then from the real path of its file, which differs behind a link.
 * - Only the environment fills a location's placeholders. The location of a `$settings` bean also sees the settings of
 *   `placeholders` entries that are under no profile.
 * - Wildcards match hidden names too, take brackets and braces as they are, and pass over a folder that cannot be listed.
 *   Matches are sorted folder by folder, so `a/z.yaml` comes before `a.yaml`.
 * - A file with several names counts once: under a name that is not hidden, then under the one through the fewest links.
 *   In a mounted ConfigMap or Secret, wildcards stay out of `..data` and the dated folders beside it.
 * - Of two modules whose files have one name, the second is named with its folder, as `other/db`.
 */
export const loadFile = (path: Path, options: LoadOptions = {}): TaskEither<Errors, Definitions> =>
  guardedTask('the file could not be loaded', async () => {
    const faults = isPath(path) ? optionFaults(options, RULES) : [malformed('a path', path)]
    return faults.length ? failure(faults) : faultless(E.right((await load(pathOf(path), options)).definitions.entries))
  })
