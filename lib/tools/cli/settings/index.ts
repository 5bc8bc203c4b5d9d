// The command `settings`: lists what an application reads, from its definitions alone.

import { definitionsOf } from '../../../definitions/checked.js'
import type { Definitions, Entry } from '../../../definitions/records.js'
import { withDecorated } from '../../../dialect/decorated.js'
import type { Options } from '../../../dialect/options.js'
import { type BeanError, blame, invalid } from '../../../errors/errors.js'
import { quote } from '../../../errors/report.js'
import { gather } from '../../../errors/result.js'
import { reading } from '../../../formats/config/text.js'
import { type Loaded, load } from '../../../hosts/node/load.js'
import { importNamed } from '../../../hosts/node/modules.js'
import { conversionOf } from '../../../settings/conversion.js'
import type { ScalarShape, Shape } from '../../../settings/shape.js'
import { settingIn } from '../../../settings/sources.js'
import { holdsAny } from '../../../transformers/pending.js'
import { faultsOf } from '../../../transformers/transformer.js'
import { inspect } from '../../graph/model.js'
import { type Call, type Flags, pairsOf, type SETTINGS_FORMATS } from '../arguments.js'
import { isCode, loadCode } from '../code.js'
import { printReport } from '../excerpts.js'
import { writeOutput } from '../output.js'
import { importModules, profilesIn, readingOptions } from '../project.js'
import { out } from '../terminal.js'
import { type Place, placesOf } from './places.js'
import { asEnv, asMarkdown, asText } from './print.js'
import { rowsOf } from './rows.js'
import { asSchema } from './schema.js'
import { steadyShapeOf } from './steady.js'
import { inlineSourcesIn, type Use, usesIn } from './uses.js'

type Format = (typeof SETTINGS_FORMATS)[number]

const PRINTERS: Readonly<Record<Format, (places: ReadonlyArray<Place>) => string[]>> = {
  text: (places) => asText(rowsOf(places)),
  markdown: (places) => asMarkdown(rowsOf(places)),
  env: (places) => asEnv(rowsOf(places)),
  schema: asSchema,
}

/** What keeps the list from being made, and what keeps it from being whole. */
interface Findings {
  readonly errors: BeanError[]
  readonly warnings: BeanError[]
}

/** The definitions under all profiles, unless some are named. Settings files are not read, and imports stay as entries. */
const loadUnfilled = async (
  file: string,
  flags: Flags,
): Promise<Loaded & { readonly exports?: Record<string, unknown> }> => {
  const profiles = flags.profile && profilesIn(flags)
  if (isCode(file)) return loadCode(file, profiles, false)
  const imports: Entry[] = []
  const follows = (entry: Entry): boolean => {
    if (entry._tag === 'Import') imports.push(entry)
    return !('layers' in entry)
  }
  const loaded = await load(file, { ...readingOptions(flags), profiles, scan: pairsOf(flags.package) }, { follows })
  return { ...loaded, definitions: definitionsOf([...loaded.definitions.entries, ...imports]) }
}

/** The definitions with a bean whose decorators are yet to be read. */
const markedIn = ({ entries }: Definitions): Entry[] =>
  entries.filter(
    (entry) =>
      'bean' in entry && holdsAny(entry.bean, (each) => each._tag === 'Bean' && !!each.decorated && !each.abstract),
  )

/** Adds what the decorators of the beans' classes inject. No other class is imported. */
const withMembers = async (definitions: Definitions, options: Options, findings: Findings): Promise<Definitions> => {
  if (!markedIn(definitions).length) return definitions
  const [named, errors] = await importNamed(definitions, options.classes)
  const decorated = withDecorated(definitions, { ...named, ...options.classes })
  const [unknown] = markedIn(decorated)
  const message = "a bean's class is not known, so the settings that its decorators read are not listed"
  if (unknown) findings.warnings.push(invalid(message, { at: unknown.at, hint: 'Give the classes with --classes.' }))
  findings.errors.push(...errors)
  return decorated
}

/** Leaves out the beans that `only` drops, if no setting or profile has a say in that. */
const withoutUnneeded = (definitions: Definitions, options: Options): ReadonlyArray<Entry> => {
  const { entries } = definitions
  if (!entries.some((entry) => 'ifNeeded' in entry) || entries.some((entry) => entry.profiles || 'when' in entry))
    return entries
  const kept = new Set(inspect(definitions, options, true).beans.map(({ id }) => id))
  return entries.flatMap((entry) =>
    entry._tag === 'Definition' && entry.ifNeeded ? (kept.has(entry.id) ? { ...entry, ifNeeded: false } : []) : entry,
  )
}

const BUILT_IN_TYPES: Readonly<Record<string, ScalarShape['type']>> = { int: 'integer', 'java.lang.Double': 'number' }

const shapeFor = (use: Use, { converters }: Options, { errors, warnings }: Findings): Shape => {
  const { as = typeof (use.wanted ?? ''), key, user, at } = use
  const conversion = conversionOf(as, use.as === undefined ? {} : converters)
  if (conversion._tag === 'Left') {
    const hint = 'Give a module that exports converters with --classes.'
    errors.push(blame({ ...conversion.left, hint }, { id: user, via: '', at }))
    return { _tag: 'Unknown' }
  }
  const { right: schema } = conversion
  if (typeof schema === 'string')
    return { _tag: 'Scalar', type: BUILT_IN_TYPES[schema] ?? (schema as ScalarShape['type']) }
  const shape = steadyShapeOf(schema)
  if (use.reads === 'section' && shape._tag === 'Unknown')
    warnings.push(
      invalid(`the schema of the section ${quote(key)} declares no shape, so its keys are not listed`, {
        id: user,
        at,
      }),
    )
  return shape
}

const placesIn = (entries: ReadonlyArray<Entry>, options: Options, findings: Findings): Place[] => {
  const inline = inlineSourcesIn(entries)
  return usesIn(entries)
    .flatMap((use) => placesOf(use, shapeFor(use, options, findings)))
    .map((place) =>
      inline.some((source) => settingIn(source, place.key)) ? { ...place, requiredIf: undefined } : place,
    )
}

const alreadyFilled = (file: string): BeanError =>
  invalid('its placeholders are already filled', {
    at: { file },
    hint: 'Export the definitions as they are before fillPlaceholders.',
  })

export const settings = async ({ operands: [file = ''], flags }: Call): Promise<number> => {
  const loaded = await loadUnfilled(file, flags)
  const { entries, filled } = loaded.definitions
  // A fault under any profile may hide a setting.
  const faults = faultsOf(definitionsOf(entries.map(({ profiles, ...entry }) => entry as Entry)))
  const findings: Findings = { errors: filled ? [alreadyFilled(file)] : faults, warnings: [] }
  const [options] = await importModules(flags.classes ?? [], loaded.exports ?? {}, findings.errors)
  const definitions = await withMembers(loaded.definitions, options, findings)
  const print = PRINTERS[(flags.format ?? 'text') as Format]
  const lines = findings.errors.length
    ? undefined
    : reading(file, () => print(placesIn(withoutUnneeded(definitions, options), options, findings)))
  if (lines?._tag !== 'Right' || findings.errors.length) {
    await printReport(gather(lines?._tag === 'Left' ? lines.left : findings.errors), loaded, flags.encoding)
    return 1
  }
  if (findings.warnings.length) await printReport(gather(findings.warnings), loaded, flags.encoding, 'warning')
  const text = lines.right.join('\n')
  if (flags.out !== undefined) return writeOutput('settings', flags.out, `${text}\n`, flags.check)
  out.line(text)
  return 0
}
