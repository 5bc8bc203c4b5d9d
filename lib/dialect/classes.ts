import { isFunction, isRecord, own } from '../definitions/data.js'
import { FLAG, FUNCTION, NAMES, optionFaults, type Rule, rule } from '../definitions/options.js'
import type { Bean, Callable, Class } from '../definitions/records.js'
import { isSchema, type Schema } from '../definitions/schema.js'
import { type BeanError, invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import type { Declared } from './declared.js'

/** A class or function that files may name, with the facts about it that a file cannot state. */
export interface ClassEntry {
  /** A class whose constructor is private needs a cast, as in `Db as typeof Db & (new () => Db)`. */
  readonly class: Class | Callable
  /** Codecs for the arguments, by position. Text is converted, and a wrong value is `TypeMismatch`. */
  readonly args?: ReadonlyArray<Schema | undefined>
  /** Codecs for the properties, by name. */
  readonly properties?: Readonly<Record<string, Schema>>
  /** The names of the constructor's or the function's parameters, so that a file can give arguments by name. */
  readonly parameters?: ReadonlyArray<string>
  /** The bean is what `getObject()` returns, once or (`prototype`) each time; `&id` is the factory itself. */
  readonly factoryBean?: boolean | 'prototype'
  /** The class that the product of a function or a factory bean is found by. */
  readonly type?: Class
  /** Whether `destroy` is Spring's callback. Say it for a class that has no other callback. */
  readonly disposableBean?: boolean
  /** The declared types, as `beanfold classes` writes them. The entry's other keys win over these. */
  readonly declared?: Declared
}

/** All the code that definitions read from files can reach, by the names that they use. */
export type Classes = Readonly<Record<string, Class | Callable | ClassEntry>>

const isListOf = (list: unknown, holds: (item: Readonly<Record<string, unknown>>) => boolean): boolean =>
  Array.isArray(list) && list.every((item) => isRecord(item) && holds(item))

const isDeclared = (declared: unknown): boolean =>
  isRecord(declared) && isListOf(declared.signatures, ({ parameters }) => isListOf(parameters, ({ type }) => !!type))

const RULES: Readonly<Record<keyof ClassEntry, Rule>> = {
  class: FUNCTION,
  args: rule('an array of codecs', (args) => Array.isArray(args) && args.every((arg) => !arg || isSchema(arg))),
  properties: rule('a record of codecs', (codecs) => isRecord(codecs) && Object.values(codecs).every(isSchema)),
  parameters: NAMES,
  factoryBean: rule('a boolean or "prototype"', (mark) => typeof mark === 'boolean' || mark === 'prototype'),
  type: FUNCTION,
  disposableBean: FLAG,
  declared: rule('a record with signatures, whose parameters each have a type', isDeclared),
}

/** The entry for a name, an error if the entry is malformed, or `undefined` if there is no entry. */
export const entryIn = (classes: Classes | undefined, name: string): ClassEntry | BeanError | undefined => {
  const given = own(classes, name)
  if (isFunction(given)) return { class: given }
  if (given === undefined) return undefined
  const [fault] = optionFaults(given, RULES)
  if (!fault && (given as ClassEntry).class) return given as ClassEntry
  const reason =
    fault && isRecord(given) && 'message' in fault ? fault.message : 'it is not a class, a function or { class }'
  return invalid(`the entry ${quote(name)} of classes is malformed: ${reason}`, { suggestion: fault?.suggestion })
}

/** The class that `new` is applied to, if the recipe is no factory. */
export const constructed = (bean: Bean, entry: ClassEntry | undefined): unknown =>
  bean.factory === undefined && bean.method === undefined && (typeof bean.class !== 'string' || entry?.class.prototype)
    ? entry?.class
    : undefined
