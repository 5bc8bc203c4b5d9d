// From the validated data of a bean file to injections.

import { broken } from '../../definitions/checked.js'
import { isRecord } from '../../definitions/data.js'
import type { Bean, Injection, PlacedArgument, Placeholder, Struct } from '../../definitions/records.js'
import { invalid, type Position } from '../../errors/errors.js'
import type { Document } from './document.js'
import { type BeanData, type EntryData, type FormData, formOf } from './format.js'
import { classHintsFor } from './java-classes.js'
import { compact } from './text.js'

type Key = string | number
type Read = (document: Document, container: object, key: Key) => Injection

export const positionOf = (document: Document, container: unknown, key: Key): Position =>
  document.spotOf(container, key)?.value ?? document.start

export const many = <T>(given: T | ReadonlyArray<T> | null | undefined): T[] =>
  given == null ? [] : Array.isArray(given) ? [...given] : [given as T]

const valueAt = (container: object, key: Key): unknown => (container as Record<Key, unknown>)[key]

/** Why a number is not what was typed, if it is not. */
const numberFault = (value: number, raw: string): string | undefined => {
  if (/^[+-]?0\d/.test(raw)) return 'a number with a leading zero would lose it'
  if (/^[+-]?(\d+|0[xo]\w+)$/.test(raw) && !Number.isSafeInteger(value)) return 'an integer this large would be rounded'
  return Number.isFinite(value) || /inf|^\.nan$/i.test(raw) ? undefined : 'this is not a finite number'
}

const scalarAt: Read = (document, container, key) => {
  const value = valueAt(container, key)
  const spot = document.spotOf(container, key)
  const at = spot?.value
  if (typeof value !== 'number') return { _tag: 'Value', value, at }
  const fault = numberFault(value, spot?.raw ?? '')
  if (fault) return { ...broken(invalid(fault, { hint: 'Quote it to keep it as text.' })), at }
  // JSON holds no infinity, NaN or negative zero, so those go as text. Only a fraction has a signed zero.
  const isSignedZero = Object.is(value, -0) && !!spot?.raw?.includes('.')
  if (Number.isFinite(value) && !isSignedZero) return { _tag: 'Value', value: value + 0, at }
  const as = Number.isNaN(value) ? 'java.lang.Double' : 'number'
  return { _tag: 'Text', parts: [isSignedZero ? '-0.0' : `${value}`], as, filled: true, at }
}

const itemsOf = (document: Document, list: ReadonlyArray<unknown>, read: Read): Injection[] =>
  list.map((_, index) => read(document, list, index))

const entriesOf = (document: Document, given: object, read: Read): Struct['entries'] =>
  Array.isArray(given)
    ? given.map((pair) => [read(document, pair, 0), read(document, pair, 1)])
    : document.keysOf(given).map((key) => [{ _tag: 'Value', value: key }, read(document, given, key)])

/** Data in which nothing is a template or a `$` form. */
const literalAt: Read = (document, container, key) => {
  const value = valueAt(container, key)
  const at = positionOf(document, container, key)
  if (Array.isArray(value)) return { _tag: 'List', items: itemsOf(document, value, literalAt), at }
  return isRecord(value)
    ? { _tag: 'Struct', entries: entriesOf(document, value, literalAt), at }
    : scalarAt(document, container, key)
}

const defaultOf = (document: Document, form: { as?: string; default?: unknown }): Placeholder['default'] => {
  if (!('default' in form)) return undefined
  const given = form.default
  // With a converter, a default is read as it was typed, like any setting.
  const text = form.as && given !== null ? (document.spotOf(form, 'default')?.raw ?? given) : given
  return typeof text === 'string'
    ? { _tag: 'Text', parts: [text] }
    : (literalAt(document, form, 'default') as Placeholder['default'])
}

const targetOf = (target: string | { class: string }): string | { class: string } =>
  typeof target === 'string' ? target : { class: target.class }

const formAt = (document: Document, form: FormData, name: string): Injection => {
  const at = positionOf(document, form, name)
  if ('$ref' in form) {
    const { optional, lazy, async, inParent } = form
    return compact({ _tag: 'Ref', target: targetOf(form.$ref), optional, lazy, async, inParent, at })
  }
  if ('$idref' in form) return { _tag: 'IdRef', target: form.$idref, at }
  if ('$all' in form) return { _tag: 'All', target: targetOf(form.$all), at }
  if ('$allByName' in form) return { _tag: 'All', target: targetOf(form.$allByName), byName: true, at }
  if ('$value' in form) return literalAt(document, form, name)
  if ('$placeholder' in form)
    return compact({ _tag: 'Placeholder', key: form.$placeholder, as: form.as, default: defaultOf(document, form), at })
  if ('$section' in form) return { _tag: 'Placeholder', key: form.$section, as: form.as, section: {}, at }
  if ('$text' in form)
    return compact({ _tag: 'Text', parts: [form.$text], as: form.as, trim: form.trim, nullText: form.nullText, at })
  if ('$bean' in form) return beanOf(document, form.$bean, at)
  if ('$context' in form) return { _tag: 'Context', at }
  if ('$supplied' in form) return compact({ _tag: 'Supplied', optional: form.optional || undefined, at })
  if ('$settings' in form || '$required' in form) return { _tag: 'Supplied', at }
  const shared = compact({ merge: form.merge, lazy: form.lazy, at })
  const given = valueAt(form, name) as unknown[]
  return '$list' in form || '$set' in form
    ? { _tag: '$list' in form ? 'List' : 'Set', items: itemsOf(document, given, injectionAt), ...shared }
    : { _tag: '$map' in form ? 'Map' : 'Struct', entries: entriesOf(document, given, injectionAt), ...shared }
}

export const injectionAt: Read = (document, container, key) => {
  const value = valueAt(container, key)
  const at = positionOf(document, container, key)
  if (typeof value === 'string') return { _tag: 'Text', parts: [value], at }
  if (Array.isArray(value)) return { _tag: 'List', items: itemsOf(document, value, injectionAt), at }
  if (!isRecord(value)) return scalarAt(document, container, key)
  const form = formOf(value)
  if (form !== undefined) return formAt(document, value as FormData, form)
  const isLikeRef =
    typeof value.ref === 'string' && Object.keys(value).every((name) => /^(ref|lazy|optional)$/.test(name))
  return {
    _tag: 'Struct',
    entries: entriesOf(document, value, injectionAt),
    at,
    ...(isLikeRef && { meantRef: value.ref as string }),
  }
}

const PLACED = ['class', 'factory', 'method', 'scope', 'init', 'destroy', 'dependsOn', 'startsLast', 'parent']

const hookOf = (hook: BeanData['init']): Bean['init'] => {
  if (typeof hook !== 'object') return hook
  return 'task' in hook ? { task: hook.task } : { ifPresent: [...hook.ifPresent] }
}

export const beanOf = (document: Document, data: BeanData, at: Position): Bean => {
  const { factory, args = [], extraArgs = [], properties = {}, dependsOn, tags, init, destroy, ...plain } = data
  const { profiles, override, when, fallback, ...rest } = plain as typeof plain & EntryData
  const keyed = Array.isArray(args) ? [] : document.keysOf(args)
  const placedArgs: PlacedArgument[] = [
    ...keyed.map((key) => ({ key: /^\d+$/.test(key) ? Number(key) : key, value: injectionAt(document, args, key) })),
    ...extraArgs.map((arg, index) =>
      isRecord(arg) && '$arg' in arg
        ? { type: arg.type as string, value: injectionAt(document, arg, '$arg') }
        : { value: injectionAt(document, extraArgs, index) },
    ),
  ]
  return compact({
    _tag: 'Bean',
    ...rest,
    classHints: classHintsFor(data.class),
    factory: isRecord(factory) ? (injectionAt(document, data, 'factory') as Bean['factory']) : factory,
    args: Array.isArray(args) ? itemsOf(document, args, injectionAt) : [],
    placedArgs: placedArgs.length ? placedArgs : undefined,
    properties: document.keysOf(properties).map((name) => ({
      name,
      value: injectionAt(document, properties, name),
      at: document.spotOf(properties, name)?.key,
    })),
    init: hookOf(init),
    destroy: hookOf(destroy),
    dependsOn: dependsOn && many(dependsOn),
    tags: tags && many(tags),
    fromFile: true,
    places: Object.fromEntries(
      PLACED.filter((key) => key in data).map((key) => [key, positionOf(document, data, key)]),
    ),
    at,
  } as Bean)
}
