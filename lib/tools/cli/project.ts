// What the commands share: a bean file or a module, with the settings and classes that the flags give it.
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { definitionsOf } from '../../definitions/checked.js'
import { isRecord } from '../../definitions/data.js'
import { optionFaults } from '../../definitions/options.js'
import type { Definitions, Entry, NamedSource, Placeholders } from '../../definitions/records.js'
import type { Options } from '../../dialect/options.js'
import { type BeanError, invalid } from '../../errors/errors.js'
import { gather } from '../../errors/result.js'
import { reading } from '../../formats/config/text.js'
import { type Exports, exportsOf, importFailure, importFrom } from '../../hosts/node/importing.js'
import { type Loaded, type LoadOptions, load } from '../../hosts/node/load.js'
import { importNamed, isModulePath } from '../../hosts/node/modules.js'
import { env, readSource } from '../../hosts/node/sources.js'
import { RULES } from '../../resolver/options.js'
import { source } from '../../settings/sources.js'
import { isInline, isLocation } from '../../transformers/declared.js'
import { faultsOf } from '../../transformers/transformer.js'
import { type Inspected, inspect } from '../graph/model.js'
import { type Flags, pairsOf } from './arguments.js'
import { isCode, loadCode } from './code.js'
import { usesIn } from './settings/uses.js'

/** Where in a `--classes` module a class stands: the module, and the keys that lead to it. */
export type Origin = readonly [module: string, ...keys: string[]]

export interface Project extends Loaded {
  readonly file: string
  readonly options: Options
  readonly origins: ReadonlyMap<string, Origin>
  /** Why classes could not be imported. */
  readonly importErrors: ReadonlyArray<BeanError>
  /** What was left out of the check. */
  readonly notes: string[]
  readonly isStatic: boolean
  readonly hasSkippedScan: boolean
  /** For a bean file that declares no sources, those that the command gives it. The last is the environment. */
  readonly impliedSources: ReadonlyArray<NamedSource> | undefined
}

export const readingOptions = (flags: Flags): LoadOptions => ({
  classpath: flags.classpath,
  encoding: flags.encoding,
  skipNamespaces: flags['skip-namespace'],
})

export const profilesIn = ({ profile = [] }: Flags): string[] =>
  profile.flatMap((names) => names.split(',')).map((name) => name.trim())

/** A configurer that a module read from text has no sources yet, and one that names files is a fault as it stands. */
const withFirst = (given: ReadonlyArray<NamedSource>, entry: Placeholders): Placeholders =>
  !entry.sources && entry.layers.some((layer) => isLocation(layer) && !layer.optional)
    ? entry
    : { ...entry, sources: [...given, ...(entry.sources ?? entry.layers.filter(isInline).reverse())] }

/** The flags' settings go before those of each configurer; a file with none gets one that ends in the environment. */
const withSources = (entries: ReadonlyArray<Entry>, given: ReadonlyArray<NamedSource>): Entry[] =>
  entries.some(({ _tag }) => _tag === 'Placeholders')
    ? entries.map((entry) => (entry._tag === 'Placeholders' ? withFirst(given, entry) : entry))
    : [...entries, { _tag: 'Placeholders', layers: [], options: {}, system: 'fallback', sources: [...given, env()] }]

/** The keys that lead from a `--classes` module to its record. One compiled to CommonJS is whole below `default`. */
const keysToClasses = (module: Exports): string[] => {
  const inner = module.default
  if (isRecord(module.classes)) return ['classes']
  if (!isRecord(inner)) return []
  if (isRecord(inner.classes)) return ['default', 'classes']
  return inner.__esModule && isRecord(inner.default) ? ['default', ...keysToClasses(inner)] : ['default']
}

/** The `classes` and `converters` of the `--classes` modules, after those that the definitions' own module exports. */
export const importModules = async (
  modules: ReadonlyArray<string>,
  own: Exports,
  errors: BeanError[],
): Promise<readonly [Options, Map<string, Origin>]> => {
  const classes = new Map<string, unknown>(isRecord(own.classes) ? Object.entries(own.classes) : [])
  const origins = new Map<string, Origin>()
  let converters = { ...(own.converters as object) }
  for (const given of modules) {
    const specifier = existsSync(given) || isCode(given) ? resolve(given) : given
    try {
      const module = await importFrom(specifier, 'file')
      const keys = keysToClasses(module)
      const record = keys.reduce((holder, key) => holder[key] as typeof holder, module)
      for (const [name, entry] of Object.entries(record)) {
        classes.set(name, entry)
        origins.set(name, [specifier, ...keys, name])
      }
      converters = { ...converters, ...(exportsOf(module).converters as object) }
    } catch (cause) {
      errors.push(importFailure(given, cause))
    }
  }
  const faults = optionFaults({ converters }, RULES)
  errors.push(...faults)
  return [
    { classes: Object.fromEntries(classes) as Options['classes'], converters: faults.length ? {} : converters },
    origins,
  ]
}

const ACTIVE = 'spring.profiles.active'

/** A warning if `--set` names a profile that `--profile` does not, unless the application reads that key itself. */
const unchosenProfiles = (file: string, flags: Flags, entries: ReadonlyArray<Entry>): Entry[] => {
  const named = profilesIn({ profile: [pairsOf(flags.set)[ACTIVE] ?? ''] })
  if (named.every((name) => !name || profilesIn(flags).includes(name))) return []
  const uses = reading(file, () => usesIn(entries))
  if (uses._tag === 'Right' && uses.right.some(({ key }) => `${ACTIVE}.`.startsWith(`${key}.`))) return []
  return [{ _tag: 'Warnings', warnings: [invalid(`--set ${ACTIVE} chooses no profile`, { hint: 'Use --profile.' })] }]
}

/** With `needsSettings` off, a settings file that is missing is only noted. */
export const openProject = async (file: string, flags: Flags, needsSettings = !flags.static): Promise<Project> => {
  const isStatic = !!flags.static
  const notes: string[] = []
  const profiles = profilesIn(flags)
  const code = isCode(file) ? await loadCode(file, profiles, isStatic) : undefined
  const loaded: Loaded =
    code ??
    (await load(
      file,
      { ...readingOptions(flags), profiles, scan: pairsOf(flags.package) },
      {
        follows: (entry) => !(isStatic && entry._tag === 'Scan'),
        ...(!needsSettings && {
          onMissingSettings: ({ path }) => notes.push(`The settings file ${path} is not here.`),
        }),
      },
    ))
  const given: NamedSource[] = [source('--set', pairsOf(flags.set))]
  const unread: Entry[] = []
  for (const path of flags.properties?.toReversed() ?? []) {
    const result = await readSource(path, {
      encoding: flags.encoding,
      profiles: flags.profile && profiles,
      system: [env()],
    })
    if (result._tag === 'Left') unread.push({ _tag: 'Faults', errors: result.left })
    else given.push(result.right)
  }
  const entries = loaded.definitions.entries.filter(({ _tag }) => code || _tag !== 'Scan')
  const hasSkippedScan = entries.length < loaded.definitions.entries.length
  if (hasSkippedScan) notes.push('Folders were not scanned, so a reference to a missing bean is not reported.')
  const definitions: Definitions = definitionsOf(
    [...unread, ...withSources(entries, given), ...unchosenProfiles(file, flags, entries)],
    loaded.definitions,
  )
  const isPartial = loaded.isPartial || unread.length > 0

  const importErrors: BeanError[] = []
  const [modules, origins] = await importModules(
    isStatic || isPartial ? [] : (flags.classes ?? []),
    code?.exports ?? {},
    importErrors,
  )
  const [named, errors] = isStatic || isPartial ? [{}, []] : await importNamed(definitions, modules.classes)
  return {
    ...loaded,
    paths: new Set([...loaded.paths, ...(flags.properties ?? [])]),
    options: {
      ...modules,
      classes: { ...named, ...modules.classes },
      allowPropertyCycles: flags['allow-property-cycles'],
    },
    importErrors: [...importErrors, ...errors],
    file,
    definitions,
    isPartial,
    origins,
    notes,
    isStatic,
    hasSkippedScan,
    impliedSources: code || entries.some(({ _tag }) => _tag === 'Placeholders') ? undefined : [...given, env()],
  }
}

/** The graph, and the faults that are certain and not the echo of another. */
export const examine = (project: Project, definitions: Definitions = project.definitions): Inspected => {
  const { options, isPartial, isStatic, importErrors, hasSkippedScan, notes } = project
  const lacksModule = importErrors.some(({ at }) => !at)
  const inspected = inspect(definitions, options, isStatic || isPartial || lacksModule)
  if (isPartial) return { ...inspected, errors: gather(faultsOf(definitions)) }
  const unset = inspected.errors.flatMap((error) =>
    isStatic && error._tag === 'UnresolvedPlaceholder' ? error.key : [],
  )
  if (unset.length) notes.push(`Settings that must come from elsewhere: ${unset.join(', ')}.`)
  const errors = inspected.errors.flatMap((error): BeanError[] => {
    if ((isStatic && error._tag === 'UnresolvedPlaceholder') || (hasSkippedScan && error._tag === 'MissingBean'))
      return []
    if (error._tag === 'InvalidConfig' && error.hint?.endsWith('option converters.'))
      return [
        { ...error, hint: `${error.hint}\nFor the command, give a module that exports converters with --classes.` },
      ]
    if (error._tag !== 'UnknownClass') return [error]
    if (isModulePath(error.name)) return []
    return [
      project.origins.size
        ? error
        : { ...error, hint: 'Give a module that exports it with --classes, or name it as ./module.js#Class.' },
    ]
  })
  return { ...inspected, errors: [...importErrors, ...errors] }
}
