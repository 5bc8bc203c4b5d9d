import { stat } from 'node:fs/promises'
import { basename } from 'node:path'
import { flow } from 'fp-ts/lib/function.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { freeze, malformed } from '../../definitions/checked.js'
import { NAMES, optionFaults, type Rule, rule, TEXT } from '../../definitions/options.js'
import type { NamedSource } from '../../definitions/records.js'
import { type BeanError, type Errors, invalid, type Position } from '../../errors/errors.js'
import { failure, type Result } from '../../errors/result.js'
import { settingsIn, withWarnings } from '../../formats/config/settings.js'
import { type Input, readText } from '../../formats/config/text.js'
import { source } from '../../settings/sources.js'
import { type Choice, chosenFrom } from './documents.js'
import { guardedTask, isPath, isXml, type Path, pathOf, readTextFile } from './files.js'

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

type Reader = (input: Input) => ReadonlyArray<NamedSource>

const alone = (document: NamedSource): NamedSource[] => [document]

/** For each format, the reader of a file's documents. A parser is loaded only when a file needs it. */
const READERS = {
  yaml: async (): Promise<Reader> => flow((await import('../../formats/config/yaml.js')).parseYamlStream, settingsIn),
  json: async (): Promise<Reader> => flow((await import('../../formats/config/json.js')).parseJson, settingsIn),
  properties: async (): Promise<Reader> => (await import('../../formats/config/properties.js')).readPropertiesDocuments,
  env: async (): Promise<Reader> => flow((await import('../../formats/config/dotenv.js')).readDotenv, alone),
  xml: async (): Promise<Reader> => flow((await import('../../formats/xml/settings.js')).readXmlProperties, alone),
}

type SourceFormat = 'yaml' | 'json' | 'properties' | 'env' | 'xml'

/** The first that fits a file's name tells its format. */
const NAMES_OF_FILES: ReadonlyArray<readonly [RegExp, SourceFormat]> = [
  [/.\.ya?ml$/i, 'yaml'],
  [/.\.jsonc?$/i, 'json'],
  [/.\.xml$/i, 'xml'],
  [/\.env$|^\.env\./i, 'env'],
  [/\.properties(\.|$)/i, 'properties'],
]

const unknownFormat = (file: string): BeanError =>
  invalid('the name of the file tells no format, so it is read as .properties', {
    at: { file },
    hint: 'Give loadSource the option format, or end the name in .properties, .yaml, .json, .env or .xml.',
  })

/** Docker mounts an empty folder in place of a file that is not there, so a name like a file's never means a folder. */
const isSecrets = async (path: string): Promise<boolean> =>
  !/\.(properties|ya?ml|jsonc?|xml|env)$/i.test(path) && !!(await stat(path).catch(() => undefined))?.isDirectory()

/** The options of `loadSource`. */
interface SourceOptions {
  /** The file's format, in place of the one that its name tells. */
  readonly format?: SourceFormat | undefined
  /** The active profiles, which choose among the documents of a YAML or `.properties` file. */
  readonly profiles?: ReadonlyArray<string> | undefined
  /** The file's encoding, if that is not UTF-8. */
  readonly encoding?: string | undefined
}

interface SourceRequest extends SourceOptions, Choice {
  /** Where a bean file asks for it. */
  readonly at?: Position | undefined
  /** Told of the paths in a folder. */
  readonly touch?: (path: string) => void
}

/** Reads a settings file or a folder of secrets. */
export const readSource = async (path: string, request: SourceRequest): Promise<Result<NamedSource>> => {
  const { encoding, at, touch } = request
  if (!request.format && (await isSecrets(path)))
    return (await import('./secrets.js')).readSecrets(path, encoding, at, touch)
  const format = request.format ?? NAMES_OF_FILES.find(([name]) => name.test(basename(path)))?.[1]
  const text = await readTextFile(path, encoding, at, format === 'xml')
  if (text._tag === 'Left') return text
  const read = await READERS[format ?? 'properties']()
  // Spring's XML defines any other name to mean .properties.
  const warnings = format || (at && isXml(at.file)) ? [] : [unknownFormat(path)]
  return readText(text.right, path, (input) => freeze(withWarnings(chosenFrom(read(input), request), warnings)))
}

const RULES: Readonly<Record<keyof SourceOptions, Rule>> = {
  format: rule('"yaml", "json", "properties", "env" or "xml"', (name) => Object.keys(READERS).includes(name as string)),
  profiles: NAMES,
  encoding: TEXT,
}

/** Reads settings from a YAML, JSON, `.properties`, `.env` or XML file. Of a folder, each file is one setting. */
export const loadSource = (path: Path, options: SourceOptions = {}): TaskEither<Errors, NamedSource> =>
  guardedTask('the settings could not be loaded', async () => {
    const faults = isPath(path) ? optionFaults(options, RULES) : [malformed('a path', path)]
    return faults.length ? failure(faults) : readSource(pathOf(path), { ...options, system: [env()] })
  })
