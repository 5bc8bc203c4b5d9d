// The closures that run a recipe. They are made here, apart from the linker, so that a context keeps none of its work.

import { hookNames, membersOf, methodOf } from '../definitions/members.js'
import { isFunction } from '../definitions/options.js'
import type { Hook } from '../definitions/records.js'
import { type BeanError, blame, invalid, type Need } from '../errors/errors.js'
import { raise } from '../errors/raise.js'
import { quote } from '../errors/report.js'
import { nearest } from '../errors/suggest.js'
import { type Compiled, isAsyncFunction } from './node.js'

type Create = Compiled['create']
type Call = (...args: unknown[]) => unknown

export const noMethod = (what: string, name: string, members: Iterable<string>): BeanError =>
  invalid(`the ${what} ${quote(name)} is not a method`, { suggestion: nearest(name, members) })

export const undeclaredPromise = ({ id, at }: Pick<Need, 'id' | 'at'>): BeanError => ({
  _tag: 'AsyncBean',
  id,
  at,
  hint: 'Its factory returns a promise but is not declared async: add `async: true`, and use start.',
})

/** Reads a method off a class without running a getter. */
export const declaredMethod = (type: unknown, name: string): unknown => {
  for (let link = (type as Call | undefined)?.prototype; link; link = Object.getPrototypeOf(link))
    if (Object.hasOwn(link, name)) return [Object.getOwnPropertyDescriptor(link, name)?.value].find(isFunction)
  return undefined
}

export const isAsyncHook = (hook: Hook | undefined, type: unknown): boolean =>
  isAsyncFunction(
    typeof hook === 'function'
      ? hook
      : hookNames(hook)
          .map((name) => declaredMethod(type, name))
          .find(Boolean),
  )

/** One closure serves every plain constructor. */
export const construct: Create = (args, callee) => new (callee as new (...args: unknown[]) => unknown)(...args)

export const calling =
  (call: unknown, holder?: unknown): Create =>
  (args) =>
    (call as Call).apply(holder, args as unknown[])

/** Calls a method of the first value with the others. `shown` is the method's name as it was written. */
export const callingMethod =
  (method: string, shown: string, need: Need): Create =>
  ([holder, ...args]) =>
    (methodOf(holder, method) ?? raise([blame(noMethod('factory', shown, membersOf(holder)), need)])).apply(
      holder,
      args,
    )

/** Takes values in the order of building, and hands them on in the order of `positions`. */
export const reordering =
  (create: Create, positions: ReadonlyArray<number>): Create =>
  (args, callee) =>
    create(
      args.map((_, index) => args[positions.indexOf(index)]),
      callee,
    )
