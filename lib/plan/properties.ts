import { mismatch, parseAs } from '../definitions/conversion.js'
import { isObject, unawaited } from '../definitions/data.js'
import { accessor, hasMember, isReserved, membersOf, methodOf, propertyBehind } from '../definitions/members.js'
import type { Property, Text } from '../definitions/records.js'
import { type BeanError, blame, invalid, type Need } from '../errors/errors.js'
import { raise } from '../errors/raise.js'
import { quote } from '../errors/report.js'
import { nearest } from '../errors/suggest.js'
import { declaredMethod } from './calls.js'
import type { Setter } from './node.js'

type Fields = Record<string, unknown>

/** A step of a path: a name, or what stands in brackets. */
type Step = readonly [key: string, isIndex: boolean]

const PATH = /^[^.[\]]+(\.[^.[\]]+|\[[^\]]+\])*$/
const STEP = /\[([^\]]+)\]|[^.[]+/g

export const stepsOf = (path: string): Step[] =>
  Array.from(path.matchAll(STEP), ([name, index]) =>
    index === undefined ? [name, false] : [index.replace(/^(['"])(.*)\1$/, '$2'), true],
  )

export const pathFault = (path: string): BeanError | undefined => {
  if (!PATH.test(path)) return invalid(`${quote(path)} is not a name or a path such as pool.size or hosts[0]`)
  const reserved = stepsOf(path).find(([key]) => isReserved(key))
  return reserved && invalid(`${quote(reserved[0])} cannot be part of a property's name`)
}

export const unknownProperty = (
  { id, at }: Need,
  path: string,
  name: string,
  members: Iterable<string>,
): BeanError => ({
  _tag: 'UnknownProperty',
  id,
  property: path,
  at,
  suggestion: nearest(name, [...members].map(propertyBehind)),
})

const read = (target: unknown, [key, isIndex]: Step): unknown => {
  if (isIndex && target instanceof Map) return target.get(key)
  if (isIndex && target instanceof Set) return [...target][Number(key)]
  const getter = isIndex ? undefined : methodOf(target, accessor('get', key))
  return getter ? getter.call(target) : hasMember(target, key) ? (target as Fields)[key] : undefined
}

interface Setting {
  readonly need: Need
  /** The instance must have the property. */
  readonly isChecked: boolean
  /** The value is this text, which takes the type of what the property holds. */
  readonly text?: Text | undefined
  /** Leaves alone a property that is missing or holds a primitive or a function. */
  readonly isAutowired?: boolean
}

/** Compiles a property to the function that sets it. */
export const setterOf = (
  { name: path, set, optional }: Property,
  { need, isChecked, text, isAutowired }: Setting,
): Setter => {
  if (set) return set as Setter
  const steps = stepsOf(path)
  const last = steps.pop() as Step
  const [name, isIndex] = last
  const setterName = accessor('set', name)
  const unknown = (target: unknown, key: string): void => {
    if (!optional) raise([unknownProperty(need, path, key, membersOf(target))])
  }

  const converted = (target: unknown, given: unknown): unknown => {
    let type: string
    try {
      type = typeof (hasMember(target, name) && !isIndex ? (target as Fields)[name] : read(target, last))
    } catch {
      // A getter may refuse to be read before the property is set.
      return given
    }
    if (type !== 'number' && type !== 'boolean' && type !== 'bigint') return given
    return parseAs(type, given) ?? raise([blame(mismatch(type, text), need)])
  }

  return (instance, given) => {
    let target = instance
    for (const step of steps) {
      const next = read(target, step)
      if (!isObject(next)) {
        if (!step[1] && !hasMember(target, step[0])) return unknown(target, step[0])
        raise([blame(invalid(`${quote(step[0])} does not hold an object`), need)])
      }
      target = next
    }
    const value = text && typeof given === 'string' ? converted(target, given) : given
    const fields = target as Fields
    if (isIndex && target instanceof Map) target.set(name, value)
    else if (isIndex && Array.isArray(target) && !(/^\d+$/.test(name) && Number(name) <= target.length))
      raise([blame(invalid(`the list has no place ${quote(name)}`), need)])
    else if (!isIndex && typeof fields?.[setterName] === 'function')
      unawaited((fields[setterName] as (value: unknown) => unknown)(value), setterName)
    else if (isAutowired) {
      if (hasMember(target, name) && (fields[name] == null || isObject(fields[name]))) fields[name] = value
    } else if (
      isChecked &&
      !isIndex &&
      (!hasMember(target, name) || declaredMethod((target as object).constructor, name))
    )
      unknown(target, name)
    else fields[name] = value
  }
}
