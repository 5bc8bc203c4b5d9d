// Makes and recognises records. Plain JavaScript may pass any value, so no argument's type is trusted.

import { type BeanError, invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { isEither, isObject, kindOf, tagOf } from './data.js'
import type { Broken, Definitions, Entry, Injection, Profiles, Text } from './records.js'

/** Freezes records deeply, except for the user's own objects in them: values, codecs and causes. */
export const freeze = <T>(data: T): T => {
  if (!isObject(data) || Object.isFrozen(data)) return data
  Object.freeze(data)
  for (const key of Object.keys(data))
    if (key !== 'as' && key !== 'cause' && !(key === 'value' && data._tag === 'Value')) freeze(data[key])
  return data
}

export const broken = (...errors: ReadonlyArray<BeanError>): Broken => freeze({ _tag: 'Broken', errors })

/** The error "expected `what`, but got …". It names the kind of `value`, and never shows the value. */
export const malformed = (what: string, value: unknown): BeanError =>
  invalid(`expected ${what}, but got ${kindOf(value)}`, {
    ...(value === undefined && { hint: 'If it is imported, look for a circular import.' }),
  })

/** Whether a record has the tag of an injection, and the parts that walking it needs. */
const isInjection = (value: unknown): boolean => {
  const record = value as Readonly<Record<string, unknown>>
  const tag = tagOf(value)
  if (tag === 'Bean') return Array.isArray(record.args) && Array.isArray(record.properties)
  if (tag === 'List' || tag === 'Set') return Array.isArray(record.items)
  return tag === 'Struct' || tag === 'Map' ? Array.isArray(record.entries) : LEAVES.includes(tag)
}

const LEAVES: ReadonlyArray<unknown> = [
  'Ref',
  'Value',
  'Text',
  'Placeholder',
  'All',
  'IdRef',
  'Context',
  'Supplied',
  'Broken',
]

/** The injection itself, or a `Broken` one in place of whatever else plain JavaScript handed in. */
export const asInjection = (value: unknown): Injection =>
  isInjection(value)
    ? (value as Injection)
    : broken(
        tagOf(value) === 'Required'
          ? invalid('required() can only stand under an id', { hint: 'Give it one, and refer to that.' })
          : malformed('an injection, such as ref(id), value(x) or singleton(Class)', value),
      )

export const definitionsOf = (entries: ReadonlyArray<Entry>, from?: Partial<Definitions>): Definitions =>
  freeze({ ...from, _tag: 'Definitions', entries })

export const isDefinitions = (value: unknown): value is Definitions =>
  tagOf(value) === 'Definitions' &&
  Array.isArray((value as Definitions).entries) &&
  (value as Definitions).entries.every(isObject)

export const notDefinitions = (value: unknown): BeanError =>
  isEither(value)
    ? invalid('expected definitions, but got an Either', { hint: 'Unwrap it first, with flatMap.' })
    : malformed('definitions', value)

export const textOf = ({ parts }: Pick<Text, 'parts'>): string =>
  parts.map((part) => (typeof part === 'string' ? part : part.literal)).join('')

/** The profile condition that holds when both `a` and `b` hold. */
export const bothProfiles = (a: Profiles | undefined, b: Profiles | undefined): Profiles | undefined =>
  a?.length && b?.length ? a.flatMap((x) => b.map((y) => `${x} & ${y}`)) : a?.length ? a : b

/** The error for `{ ref: id }` in a file, where `id` names a bean. */
export const bareRef = (id: string): BeanError =>
  invalid(`{ ref: ${id} } is plain data, but ${quote(id)} is a bean`, {
    hint: `Write { $ref: ${id} } for the bean, or { $value: { ref: ${id} } } for the data.`,
  })

/** True for a copy's namespace, such as `orders.`, and false for a module's, such as `storage/`. */
export const isCopy = (namespace: string): boolean => namespace.endsWith('.')
