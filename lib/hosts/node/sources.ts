import { stat } from 'node:fs/promises'
import { basename, extname } from 'node:path'
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { freeze, malformed } from '../../definitions/checked.js'
import { optionFaults, TEXT } from '../../definitions/options.js'
import type { NamedSource } from '../../definitions/records.js'
import type { Errors, Position } from '../../errors/errors.js'
import { failure, type Result } from '../../errors/result.js'
import { settingsIn } from '../../formats/config/settings.js'
import { type Input, readText } from '../../formats/config/text.js'
import { source } from '../../settings/sources.js'
import { isPath, type Path, pathOf, readTextFile, task } from './files.js'
import { parserFor } from './parsers.js'

type Variables = Readonly<Record<string, string | undefined>>

/** The environment as a source. It finds `db.url` as `DB_URL` too, and its values are never expanded. */
export const env = (variables: Variables = process.env): NamedSource =>
  Object.freeze({ ...source('the environment', variables), relaxed: true, literal: true })

/** In a record that stands in for the environment, a key with a small letter is like a Java system property: its value is expanded. */
export const systemOf = (given: Variables | undefined): NamedSource[] => {
  if (!given) return [env()]
  const part = (isProperty: boolean): Variables =>
    Object.fromEntries(Object.entries(given).filter(([key]) => /[a-z]/.test(key) === isProperty))
  return [source('the system', part(true)), env(part(false))]
}

/** Each parser is loaded only when a file needs it. */
const readerFor = async (path: string): Promise<(input: Input) => NamedSource> => {
  const extension = extname(path).toLowerCase()
  if (extension === '.xml') return (await import('../../formats/xml/settings.js')).readXmlProperties
  const parse = await parserFor(path)
  if (parse) return (input) => settingsIn(parse(input))
  if (extension === '.env' || /^\.env(\.|$)/i.test(basename(path)))
    return (await import('../../formats/config/dotenv.js')).readDotenv
  return (await import('../../formats/config/properties.js')).readProperties
}

/** Docker mounts an empty folder in place of a file that is not there, so a name like a file's never means a folder. */
const isSecrets = async (path: string): Promise<boolean> =>
  !/\.(properties|ya?ml|jsonc?|xml|env)$/i.test(path) && !!(await stat(path).catch(() => undefined))?.isDirectory()

/** Reads a settings file or a folder of secrets. `touch` is told of the paths in a folder. */
export const readSource = async (
  path: string,
  encoding: string | undefined,
  at?: Position,
  touch?: (path: string) => void,
): Promise<Result<NamedSource>> => {
  if (await isSecrets(path)) return (await import('./secrets.js')).readSecrets(path, encoding, at, touch)
  const text = await readTextFile(path, encoding, at)
  if (text._tag === 'Left') return text
  const result = readText(text.right, path, await readerFor(path))
  return result._tag === 'Left' ? result : E.right(freeze(result.right))
}

/**
 * Reads settings from a `.env`, YAML, JSON or XML file, by its name; any other file is read as `.properties`. Of a folder,
 * each file is one setting.
 */
export const loadSource = (
  path: Path,
  options: { readonly encoding?: string | undefined } = {},
): TaskEither<Errors, NamedSource> =>
  task('the settings could not be loaded', async () => {
    const faults = isPath(path) ? optionFaults(options, { encoding: TEXT }) : [malformed('a path', path)]
    return faults.length ? failure(faults) : readSource(pathOf(path), options.encoding)
  })
