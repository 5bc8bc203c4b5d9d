// Reaches members by names that may come from a file. Nothing that every object or function inherits counts as a
// member, so no name leads to a prototype or to `Function`.

import { isFunction, isObject } from '../../definitions/data.js'
import { isTask } from '../../definitions/effects.js'
import type { Hook, OptionalHook, TaskHook } from '../../definitions/records.js'
import { type BeanError, invalid, type Need } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { nearest } from '../../errors/suggest.js'

export const isReserved = (name: string): boolean =>
  name === '__proto__' || name === 'constructor' || name === 'prototype'

export const hasMember = (target: unknown, name: string): boolean => {
  if (target == null || isReserved(name) || !(name in Object(target))) return false
  if (!(name in Function.prototype)) return true
  for (let link = Object(target); link; link = Object.getPrototypeOf(link))
    if (Object.hasOwn(link, name)) return link !== Object.prototype && link !== Function.prototype
  return false
}

export const methodOf = (target: unknown, name: string): ((...args: unknown[]) => unknown) | undefined => {
  // No `in` test for an ordinary name, since a proxy may give a method that its `has` trap denies.
  const isOpen = target != null && !isReserved(name) && (!(name in Function.prototype) || hasMember(target, name))
  const member = isOpen ? (target as Record<string, unknown>)[name] : undefined
  return isFunction(member) ? member : undefined
}

/** `methodOf` for one name, which is examined only once. */
export const methodFinder = (name: string): ((target: unknown) => ReturnType<typeof methodOf>) => {
  if (isReserved(name) || name in Function.prototype) return (target) => methodOf(target, name)
  return (target) => {
    const member = (target as Record<string, unknown> | undefined)?.[name]
    return isFunction(member) ? member : undefined
  }
}

/** The names that an object and its classes define. */
export const membersOf = (target: unknown): string[] =>
  target == null || target === Object.prototype || target === Function.prototype
    ? []
    : [...Object.getOwnPropertyNames(target), ...membersOf(Object.getPrototypeOf(target))].filter(
        (name) => !isReserved(name),
      )

export const accessor = (prefix: 'get' | 'is' | 'has' | 'set', name: string): string =>
  prefix + name.charAt(0).toUpperCase() + name.slice(1)

/** `size` for `setSize`; any other name as it is. */
export const propertyBehind = (name: string): string =>
  /^set[A-Z]/.test(name) ? name.charAt(3).toLowerCase() + name.slice(4) : name

/** The method's name or the function that a hook calls, be it a task or not. */
export const calleeOf = <H extends Hook | undefined>(hook: H): Exclude<H, TaskHook> | TaskHook['task'] =>
  isTask(hook) ? hook.task : (hook as Exclude<H, TaskHook>)

export const isOptionalHook = (hook: Hook | undefined): hook is OptionalHook => isObject(hook) && 'ifPresent' in hook

/** The names that a hook may be found under. */
export const hookNames = (hook: Hook | undefined): ReadonlyArray<string> => {
  const callee = calleeOf(hook)
  return typeof callee === 'string' ? [callee] : isOptionalHook(callee) ? callee.ifPresent : []
}

/** A hook and its chain of `next` hooks, in the order in which they run. */
export const hooksIn = (hook: Hook | undefined): Array<Exclude<Hook, false>> =>
  hook ? [hook, ...hooksIn((hook as OptionalHook).next)] : []

/** Reads a method off a class without running a getter. */
export const declaredMethod = (type: unknown, name: string): unknown => {
  for (let link = (type as { prototype?: object } | undefined)?.prototype; link; link = Object.getPrototypeOf(link))
    if (Object.hasOwn(link, name)) return [Object.getOwnPropertyDescriptor(link, name)?.value].find(isFunction)
  return undefined
}

export const noMethod = (what: string, name: string, members: Iterable<string>): BeanError =>
  invalid(`the ${what} ${quote(name)} is not a method`, { suggestion: nearest(name, members) })

/** The error for a property's path, of which the step `name` is not among `members`. */
export const noProperty = ({ id, at }: Need, path: string, name: string, members: Iterable<string>): BeanError => ({
  _tag: 'UnknownProperty',
  id,
  property: path,
  at,
  suggestion: nearest(name, [...members].map(propertyBehind)),
})

export const isAsyncFunction = (value: unknown): boolean =>
  typeof value === 'function' && Object.prototype.toString.call(value) === '[object AsyncFunction]'

/** True if it is written as a class, and so cannot be called without `new`. */
export const isClassSyntax = (code: unknown): boolean =>
  isFunction(code) && !!code.prototype && /^class[\s{]/.test(Function.prototype.toString.call(code))

/** Whether `new` can be applied to `code`, without running it. A bound class passes, though it has no prototype. */
export const acceptsNew = (code: unknown): code is new (...args: unknown[]) => unknown => {
  const Type = code as new () => unknown
  try {
    // The first test answers quickly for an ordinary class.
    return Type.prototype?.constructor === Type || !!Reflect.construct(Object, [], Type)
  } catch {
    return false
  }
}
