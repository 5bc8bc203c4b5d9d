// A format turns text or decorated classes into definitions, and builds nothing. This one reads and writes bean files
// in YAML and JSON, and reads settings files.

import type { Either } from 'fp-ts/lib/Either.js'
import type { Definitions } from '../../definitions/records.js'
import type { Errors } from '../../errors/errors.js'
import { copyData } from './data.js'
import { beanFileOf } from './entries.js'
import { parseJson } from './json.js'
import { alone } from './modules.js'
import { readProperties } from './properties.js'
import { faultless, fileIn, type ReadOptions, reading, readText } from './text.js'
import { parseYaml } from './yaml.js'

export { toYaml } from './toYaml.js'

/**
 * Reads a YAML bean file. It runs no code and opens no other file, so `plan` reports an import, or a settings file that is
 * not optional, as a fault: `loadFile` follows those. Without the option `file`, a module is named after its first export.
 */
export const fromYaml = (text: string, options?: ReadOptions): Either<Errors, Definitions> =>
  faultless(readText(text, fileIn(options, '<yaml>'), (input) => alone(beanFileOf(parseYaml(input)))))

/** Reads a JSON bean file, which has the shape of a YAML one. Comments and trailing commas are allowed. */
export const fromJson = (text: string, options?: ReadOptions): Either<Errors, Definitions> =>
  faultless(readText(text, fileIn(options, '<json>'), (input) => alone(beanFileOf(parseJson(input)))))

/** Reads plain data in the shape of a bean file. Errors give the path to a value in place of its line. */
export const fromData = (data: unknown, options?: ReadOptions): Either<Errors, Definitions> => {
  const file = fileIn(options, '<data>')
  return faultless(reading(file, () => alone(beanFileOf(copyData(data, file)))))
}

/** Reads the text of a `.properties` file, as Java does. */
export const parseProperties = (text: string, options?: ReadOptions): Either<Errors, Record<string, string>> =>
  readText(text, fileIn(options, '<properties>'), (input) => readProperties(input).values)
