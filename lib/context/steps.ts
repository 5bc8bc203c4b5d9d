// The steps that run a user's code for one bean.
import type { Either } from 'fp-ts/lib/Either.js'
import { isObject } from '../definitions/data.js'
import { isFunction } from '../definitions/options.js'
import type { Class, Hook } from '../definitions/records.js'
import { blame, type Errors, messageOf } from '../errors/errors.js'
import { raise, raised } from '../errors/raise.js'
import { noMethod } from '../plan/calls.js'
import { hookNames, membersOf, methodOf } from '../plan/members.js'
import type { Compiled, Node } from '../plan/node.js'
import type { BeanEvent, Instantiation } from './hooks.js'
import { rootOf, type Store } from './store.js'

export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose')
const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose')

/** A real promise, from any realm. A mere `then` method does not make one. */
export const isPromise = (value: unknown): value is Promise<unknown> =>
  value instanceof Promise || (isObject(value) && Object.prototype.toString.call(value) === '[object Promise]')

/** Foreign messages often quote their input, so each setting's value is put back as its placeholder. */
const masked = (message: string, store: Store): string => {
  const found = store.roots
    .flatMap(({ graph }) => [...graph.settings])
    .filter(
      ({ value }) =>
        value.length > 3 && value.length < 10_000 && !/^(true|false)$/.test(value) && message.includes(value),
    )
    .sort((a, b) => b.value.length - a.value.length)
  if (!found.length) return message
  const anyValue = found.map(({ value }) => value.replace(/[^\w\s]/g, '\\$&')).join('|')
  return message.replace(
    new RegExp(`(?<![a-zA-Z\\d])(?:${anyValue})(?![a-zA-Z\\d])`, 'g'),
    (match) => `\${${found.find(({ value }) => value === match)?.key}}`,
  )
}

export const failureOf = (_tag: 'CreationFailed' | 'DestroyFailed', node: Node, store: Store, cause: unknown): Errors =>
  (_tag === 'CreationFailed' && raised(cause)) || [
    { _tag, id: node.id, at: node.at, cause, message: masked(messageOf(cause), store) },
  ]

/** Runs the recipe. For an async one the result is still to be awaited, and for an Either to be unwrapped. */
export const instantiate = (node: Node, compiled: Compiled, values: unknown[], store: Store): unknown => {
  const { bean, first } = compiled
  const given = first || values.length > node.firstProperty ? values.slice(first, node.firstProperty) : values
  const strategy = rootOf(node, store).options.instantiate
  const made = strategy ? strategy(requestOf(node, compiled, given)) : compiled.create(given, compiled.callee)
  return bean.async && bean.either ? (made as () => unknown)() : made
}

const requestOf = ({ id }: Node, { bean, callee, create }: Compiled, given: ReadonlyArray<unknown>): Instantiation => {
  const holders = given.slice(0, typeof bean.factory === 'object' ? 1 : 0)
  const args = given.slice(holders.length)
  const type = bean.factory || bean.method ? undefined : (callee as Class)
  return { id, class: type, args, create: (others = args) => create([...holders, ...others], callee) }
}

export const unwrap = (made: unknown): unknown => {
  const result = made as Either<unknown, unknown> | undefined
  if (result?._tag === 'Right') return result.right
  throw result?._tag === 'Left' ? result.left : new TypeError('the factory did not give an Either')
}

/** The call that a hook stands for, if the instance has it. A hook given by name must exist. */
export const hookOn = (
  node: Node,
  kind: 'init' | 'destroy',
  hook: Hook,
  instance: unknown,
): (() => unknown) | undefined => {
  if (typeof hook === 'function') return hook.bind(undefined, instance as never)
  for (const name of hookNames(hook)) {
    const method = methodOf(instance, name)
    if (method) return method.bind(instance)
  }
  if (typeof hook !== 'string') return undefined
  return raise([blame(noMethod(`${kind} hook`, hook, membersOf(instance)), { id: node.id, via: '', at: node.at })])
}

/** How to stop an instance: by its hook, or else by its own disposer unless it is only an input passed through. */
export const destroyerOf = (
  node: Node,
  instance: unknown,
  values: ReadonlyArray<unknown>,
): (() => unknown) | undefined => {
  const hook = node.compiled?.bean.destroy
  if (hook === false || node.lifetime === 'prototype') return undefined
  const declared = hook === undefined ? undefined : hookOn(node, 'destroy', hook, instance)
  if (declared || instance == null) return declared
  const disposable = instance as Partial<Disposable & AsyncDisposable>
  const dispose = disposable[ASYNC_DISPOSE] ?? disposable[DISPOSE]
  return isFunction(dispose) && !values.includes(instance) ? dispose.bind(instance) : undefined
}

export const processed = (node: Node, store: Store, stage: 'beforeInit' | 'afterInit', instance: unknown): unknown => {
  let bean = instance
  const { processors } = rootOf(node, store)
  for (let i = 0; i < processors.length; i++) {
    const replacement = processors[i]?.[stage]?.(bean, node.id)
    if (replacement !== undefined) bean = replacement
  }
  return bean
}

/** The time, if anyone will ask how long the node took. */
export const clock = (node: Node, store: Store): number => (rootOf(node, store).options.observe ? performance.now() : 0)

export const announce = (_tag: BeanEvent['_tag'], node: Node, store: Store, since: number): void => {
  const { observe } = rootOf(node, store).options
  if (!observe) return
  try {
    const result: unknown = observe({ _tag, id: node.id, duration: performance.now() - since })
    if (isPromise(result)) result.catch(() => {})
  } catch {
    // An observer has no say in whether a bean starts or stops.
  }
}
