import { parseAs } from '../definitions/conversion.js'
import { freeze, isRecord, kindOf, own } from '../definitions/data.js'
import type { NamedSource, Setting, Source } from '../definitions/records.js'
import { type BeanError, invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'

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
export const sourceFaults = ({ name, values }: NamedSource): BeanError[] =>
  isRecord(values)
    ? Object.keys(values)
        .filter((key) => values[key] != null && parseAs('string', values[key]) === undefined)
        .map((key) => invalid(`the setting ${quote(key)} of ${name} is ${kindOf(values[key])}, not text`))
    : [invalid(`${name} is ${kindOf(values)}, not a record of strings`)]

/** `db.maxSize` may be spelt `db_maxSize`, `DB_MAXSIZE` or `DB_MAX_SIZE`. */
const spellings = (key: string): string[] => {
  const plain = key.replace(/[.-]/g, '_')
  return [key, plain, plain.toUpperCase(), plain.replace(/([a-z\d])([A-Z])/g, '$1_$2').toUpperCase()]
}

export const settingIn = ({ name, values, positions, relaxed }: NamedSource, key: string): Setting | undefined => {
  for (const spelling of relaxed ? spellings(key) : [key]) {
    const value = own(values, spelling)
    const at = own(positions, spelling)
    if (value != null)
      return freeze({
        key,
        value: `${value}`,
        source: relaxed ? `${name} (${spelling})` : name,
        ...(at && { at: { ...at } }),
      })
  }
  return undefined
}
