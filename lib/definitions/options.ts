import { type BeanError, invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { nearest } from '../errors/suggest.js'
import { isRecord, isStrings, malformed, own } from './data.js'

/** What an option must be: in words, and as a test. */
export type Rule = readonly [expected: string, test: (value: unknown) => boolean]

export const isFunction = (value: unknown): value is (...args: unknown[]) => unknown => typeof value === 'function'

export const FLAG: Rule = ['a boolean', (value) => typeof value === 'boolean']
export const TEXT: Rule = ['a string', (value) => typeof value === 'string']
export const NAMES: Rule = ['an array of strings', isStrings]
export const RECORD: Rule = ['a record', isRecord]
export const FUNCTION: Rule = ['a function', isFunction]

/** What is wrong with options from plain JavaScript. One that is `undefined` counts as not given. */
export const optionFaults = (options: unknown, rules: Readonly<Record<string, Rule>>): BeanError[] => {
  if (!isRecord(options)) return [malformed('a record of options', options)]
  const errors: BeanError[] = []
  for (const key of Object.keys(options)) {
    const rule = own(rules, key)
    if (!rule)
      errors.push(invalid(`there is no option ${quote(key)}`, { suggestion: nearest(key, Object.keys(rules)) }))
    else if (options[key] !== undefined && !rule[1](options[key]))
      errors.push(malformed(`${rule[0]} as the option ${key}`, options[key]))
  }
  return errors
}
