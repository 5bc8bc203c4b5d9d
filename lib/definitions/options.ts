import * as E from 'fp-ts/lib/Either.js'
import * as t from 'io-ts'
import { type BeanError, invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { nearest } from '../errors/suggest.js'
import { malformed } from './checked.js'
import { isFunction, isRecord, own } from './data.js'

/** A codec for one option. Error messages print the codec's name, such as "a boolean". */
export type Rule = t.Decoder<unknown, unknown>

export const rule = (expected: string, test: t.Mixed | ((value: unknown) => boolean)): Rule => {
  const is = (value: unknown): value is unknown => (typeof test === 'function' ? test(value) : test.is(value))
  return new t.Type(
    expected,
    is,
    (value, context) => (is(value) ? t.success(value) : t.failure(value, context)),
    t.identity,
  )
}

export const FLAG: Rule = rule('a boolean', t.boolean)
export const TEXT: Rule = rule('a string', t.string)
export const NAMES: Rule = rule('an array of strings', t.array(t.string))
export const RECORD: Rule = rule('a record', isRecord)
export const FUNCTION: Rule = rule('a function', isFunction)

/** The errors for unknown options and for values that break their rule. `undefined` counts as not given. */
export const optionFaults = (options: unknown, rules: Readonly<Record<string, Rule>>): BeanError[] => {
  if (!isRecord(options)) return [malformed('a record of options', options)]
  const errors: BeanError[] = []
  for (const key of Object.keys(options)) {
    const codec = own(rules, key)
    if (!codec)
      errors.push(invalid(`there is no option ${quote(key)}`, { suggestion: nearest(key, Object.keys(rules)) }))
    else if (options[key] !== undefined && E.isLeft(codec.decode(options[key])))
      errors.push(malformed(`${codec.name} as the option ${key}`, options[key]))
  }
  return errors
}
