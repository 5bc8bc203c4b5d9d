// Settings come from sources. This floor fills templates from them (expand.ts) and binds them to what a schema
// declares (bind.ts). It knows no beans.

import { freeze } from '../definitions/checked.js'
import { isEither, isRecord, kindOf, own } from '../definitions/data.js'
import type { Bare, NamedSource, Setting, Source, Written, WrittenMap, WrittenScalar } from '../definitions/records.js'
import { type BeanError, invalid } from '../errors/errors.js'
import { quote, showPosition } from '../errors/report.js'
import { parseAs } from './parse.js'

/** Gives settings a name, which errors and `explain` then use to say where a value came from. */
export const source = (name: string, values: Readonly<Record<string, string | undefined>>): NamedSource =>
  Object.freeze({
    _tag: 'Source',
    name,
    values: isRecord(values) ? Object.freeze({ ...values }) : values,
  }) as NamedSource

export const asNamed = (given: Source, name: string): NamedSource =>
  given?._tag === 'Source' && typeof given.values !== 'string'
    ? (given as NamedSource)
    : source(name, given as NamedSource['values'])

/** What is wrong with a source from plain JavaScript. Numbers and booleans pass, as the text they print as. */
export const sourceFaults = ({ name, values }: NamedSource): BeanError[] => {
  if (!isRecord(values)) return [invalid(`${name} is ${kindOf(values)}, not a record of strings`)]
  const wrong = Object.keys(values).filter((key) => values[key] != null && parseAs('string', values[key]) === undefined)
  if (wrong.length && isEither(values))
    return [
      invalid(`${name} is an Either, not a record of strings`, { hint: 'Unwrap it first, with orThrow or flatMap.' }),
    ]
  return wrong.map((key) => invalid(`the setting ${quote(key)} of ${name} is ${kindOf(values[key])}, not text`))
}

/** A key as the name of a variable: `db.hosts[0].maxSize` is `DB_HOSTS_0_MAX_SIZE`. */
export const variableOf = (key: string): string =>
  underscored(key)
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toUpperCase()

/** The kind of source that has the most ways to spell a key. */
export const LOOSEST: NamedSource = { _tag: 'Source', name: '', values: {}, relaxed: true, isFile: true }

/** Like `variableOf`, and an acronym is a word of its own: `baseURLPath` is `BASE_URL_PATH`. */
export const variableByWords = (key: string): string => variableOf(key.replace(/([A-Z])([A-Z][a-z]{2})/g, '$1_$2'))

const underscored = (key: string): string => key.replace(/[.[-]/g, '_').replaceAll(']', '')

/** The ways in which a source may spell a key. In a relaxed one, `db.maxSize` is also `DB_MAXSIZE` or `DB_MAX_SIZE`. */
export const spellings = ({ relaxed, isFile }: NamedSource, key: string): string[] => {
  if (!relaxed) return [key]
  const [plain, variable] = [underscored(key), variableOf(key)]
  const ofFiles = isFile ? [variable.toLowerCase(), variable.toLowerCase().replaceAll('_', '-')] : []
  const doubled = underscored(key.replace(/[.[]/g, '__'))
  return [
    key,
    plain,
    plain.toUpperCase(),
    variable,
    variableByWords(key),
    variableOf(doubled),
    doubled.toUpperCase(),
    ...ofFiles,
  ]
}

/** The setting `key`, which the source has under `spelling`. */
export const settingAt = (source: NamedSource, spelling: string, key: string): Setting => {
  const at = own(source.positions, spelling)
  const name = source.relaxed ? `${source.name} (${spelling})` : source.name
  return { key, value: `${source.values[spelling]}`, source: name, ...(at && { at: { ...at } }) }
}

/** A setting, and the source that has it. */
export interface Found {
  readonly setting: Setting
  readonly source: NamedSource
}

const bareValues = new WeakMap<WrittenMap, ReadonlyMap<string, WrittenScalar>>()

/** The number, boolean or null that a YAML or JSON file wrote for a setting, if it wrote no string. */
export const bareIn = ({ tree }: NamedSource, { key, value }: Setting): Bare | undefined => {
  if (!tree) return undefined
  if (!bareValues.has(tree)) {
    const scalars = new Map<string, WrittenScalar>()
    const visit = (node: Written): void => {
      if ('text' in node) scalars.set(node.key, node)
      else for (const inner of 'items' in node ? node.items : node.entries.map(([, each]) => each)) visit(inner)
    }
    visit(tree)
    bareValues.set(tree, scalars)
  }
  const scalar = bareValues.get(tree)?.get(key)
  return scalar?.text === value ? scalar.bare : undefined
}

export const settingIn = (source: NamedSource, key: string): Setting | undefined => {
  const spelling = spellings(source, key).find((each) => own(source.values, each) != null)
  return spelling === undefined ? undefined : freeze(settingAt(source, spelling, key))
}

/** Where a setting came from, in words. */
export const whereFrom = ({ at, source }: Pick<Setting, 'at' | 'source'>): string => (at ? showPosition(at) : source)
