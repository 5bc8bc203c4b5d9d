// Sets a property of an instance.

import { isObject } from '../../definitions/data.js'
import { unawaited, unlessLeft } from '../../definitions/effects.js'
import { type BeanError, blame, invalid } from '../../errors/errors.js'
import { unwind } from '../../errors/raise.js'
import { quote } from '../../errors/report.js'
import { itemsOf, parseAs } from '../../settings/parse.js'
import { accessor, declaredMethod, hasMember, membersOf, methodOf, noProperty } from '../language/members.js'
import type { PathStep, Setter } from '../language/terms.js'

type Members = Record<string, unknown>

const read = (target: unknown, [key, isIndex]: PathStep): unknown => {
  if (isIndex && target instanceof Map) return target.get(key)
  if (isIndex && target instanceof Set) return [...target][Number(key)]
  const getter = isIndex ? undefined : methodOf(target, accessor('get', key))
  return getter ? getter.call(target) : hasMember(target, key) ? (target as Members)[key] : undefined
}

/** What a property holds now: as a member, or else by a getter of any usual spelling. */
const heldBy = (target: unknown, step: PathStep): unknown => {
  const [name, isIndex] = step
  try {
    if (isIndex) return read(target, step)
    const member = hasMember(target, name) ? (target as Members)[name] : undefined
    if (member !== undefined && !declaredMethod((target as object).constructor, name)) return member
    const getters = [accessor('get', name), accessor('is', name), accessor('has', name), name]
    return getters
      .map((each) => methodOf(target, each))
      .find((getter) => getter?.length === 0)
      ?.call(target)
  } catch {
    // A getter may refuse to be read before the property is set.
    return undefined
  }
}

/** Text as the type of `held`, or `undefined` if it is not of that type. */
const readLike = (held: unknown, text: string, written?: ReadonlyArray<string>): unknown => {
  const type = typeof held
  if (type === 'number' || type === 'boolean' || type === 'bigint') return parseAs(type, text)
  if (!Array.isArray(held) && !(held instanceof Set)) return text
  const [sample] = held
  const items = (written ?? itemsOf(text)).map((item) => (isObject(sample) ? item : readLike(sample, item)))
  return items.includes(undefined) ? undefined : held instanceof Set ? new Set(items) : items
}

const adapted = (held: unknown, given: unknown, { adapts, ifEmpty, items, need }: Setter): unknown => {
  if (adapts === 'collection') {
    if (held instanceof Set && Array.isArray(given)) return new Set(given)
    if (Array.isArray(held) && given instanceof Set) return [...given]
    const isStruct = Object.getPrototypeOf(given) === Object.prototype
    return held instanceof Map && isStruct ? new Map(Object.entries(given as object)) : given
  }
  if (typeof given !== 'string') return given
  const value = readLike(held, given, items) ?? (typeof ifEmpty === 'string' ? readLike(held, ifEmpty) : ifEmpty)
  if (value !== undefined) return value
  const expected = isObject(held) ? `list of ${typeof [...(held as unknown as Iterable<unknown>)][0]}s` : typeof held
  // `setterOf` prepared the error for a number, so the hint is dropped for any other type.
  const { hint, ...error } = adapts as BeanError
  return unwind([blame({ ...error, expected, ...(hint && expected === 'number' && { hint }) } as BeanError, need)])
}

/** The function that sets a property. */
export const setterFor = (setter: Setter): ((instance: unknown, value: unknown) => void) => {
  const { name: path, need, way, wants, isOptional, adapts } = setter
  if (typeof way === 'function') return way as (instance: unknown, value: unknown) => void
  const steps = way.slice(0, -1)
  const last = way.at(-1) as PathStep
  const [name, isIndex] = last
  const setterName = accessor('set', name)
  const unknown = (target: unknown, key: string): void => {
    if (!isOptional) unwind([noProperty(need, path, key, membersOf(target))])
  }

  return (instance, given) => {
    let target = instance
    for (const step of steps) {
      const next = read(target, step)
      if (!isObject(next)) {
        if (!step[1] && !hasMember(target, step[0])) return unknown(target, step[0])
        unwind([blame(invalid(`${quote(step[0])} does not hold an object`), need)])
      }
      target = next
    }
    const value = adapts ? adapted(heldBy(target, last), given, setter) : given
    const fields = target as Members
    if (isIndex && target instanceof Map) target.set(name, value)
    else if (isIndex && Array.isArray(target) && !(/^\d+$/.test(name) && Number(name) <= target.length))
      unwind([blame(invalid(`the list has no place ${quote(name)}`), need)])
    else if (!isIndex && typeof fields?.[setterName] === 'function')
      unlessLeft(unawaited((fields[setterName] as (value: unknown) => unknown)(value), setterName))
    else if (wants === 'object') {
      if (hasMember(target, name) && (fields[name] == null || isObject(fields[name]))) fields[name] = value
    } else if (
      wants === 'member' &&
      !isIndex &&
      (!hasMember(target, name) || declaredMethod((target as object).constructor, name))
    )
      unknown(target, name)
    else fields[name] = value
  }
}
