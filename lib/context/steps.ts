// The steps that run a user's code for one bean.
import type { Either } from 'fp-ts/lib/Either.js'
import { isPromise, patternFor, unawaited } from '../definitions/data.js'
import type { BeanEvent, Instantiation } from '../definitions/hooks.js'
import { hookNames, membersOf, methodOf } from '../definitions/members.js'
import type { Class, Hook } from '../definitions/records.js'
import { blame, type Errors, messageOf } from '../errors/errors.js'
import { raise, raised } from '../errors/raise.js'
import { noMethod } from '../plan/calls.js'
import type { Compiled, Node } from '../plan/node.js'
import { rootOf, type Store } from './store.js'

/** Foreign messages often quote their input, so each setting's value is put back as its placeholder. */
export const masked = (message: string, store: Store): string => {
  const keys = new Map<string, string>()
  for (const { graph } of store.roots)
    for (const { key, value } of graph.settings) {
      if (value.length < 4 || value.length > 10_000 || /^(true|false)$/.test(value)) continue
      const inUrl = value.replace(/[ -~]+/g, encodeURIComponent)
      for (const form of [value, JSON.stringify(value).slice(1, -1), inUrl])
        if (message.includes(form)) keys.set(form, key)
    }
  // A short value, such as "test", may just happen to be part of a word.
  const patterns = [...keys.keys()]
    .sort((a, b) => b.length - a.length)
    .map((form) => [patternFor(form), /^[a-zA-Z\d]{1,7}$/.test(form)] as const)
    .map(([pattern, isShort]) => (isShort ? `(?<![a-zA-Z\\d])${pattern}(?![a-zA-Z\\d])` : pattern))
  return keys.size ? message.replace(new RegExp(patterns.join('|'), 'g'), (form) => `\${${keys.get(form)}}`) : message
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

/** An inner bean must not pass for its owner. */
const labelOf = ({ id, isNamed }: Node): string => (isNamed ? id : `(inner bean of ${id})`)

const requestOf = (node: Node, { bean, callee, create }: Compiled, given: ReadonlyArray<unknown>): Instantiation => {
  const holders = given.slice(0, typeof bean.factory === 'object' ? 1 : 0)
  const args = given.slice(holders.length)
  const type = bean.factory || bean.method ? undefined : (callee as Class)
  return { id: labelOf(node), class: type, args, create: (others = args) => create([...holders, ...others], callee) }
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

export const processed = (node: Node, store: Store, stage: 'beforeInit' | 'afterInit', instance: unknown): unknown => {
  let bean = instance
  const { processors } = rootOf(node, store)
  for (let i = 0; i < processors.length; i++) {
    const replacement = processors[i]?.[stage]?.(bean, labelOf(node))
    if (replacement !== undefined && replacement !== bean) bean = unawaited(replacement, `a processor's ${stage}`)
  }
  return bean
}

/** The time, if anyone will ask how long the node took. */
export const clock = (node: Node, store: Store): number => (rootOf(node, store).options.observe ? performance.now() : 0)

export const announce = (_tag: BeanEvent['_tag'], node: Node, store: Store, since: number): void => {
  const { observe } = rootOf(node, store).options
  if (!observe) return
  try {
    const result: unknown = observe({ _tag, id: labelOf(node), duration: performance.now() - since })
    if (isPromise(result)) result.catch(() => {})
  } catch {
    // An observer has no say in whether a bean starts or stops.
  }
}
