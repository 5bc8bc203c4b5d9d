// How an instance is to be stopped.
import { isFunction } from '../definitions/options.js'
import type { Node } from '../plan/node.js'
import { hookOn } from './steps.js'
import { cellOf, type Store } from './store.js'

export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose')
const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose')

const isGiven = (instance: unknown, { roots, base, graph, cells }: Store): boolean =>
  (!!base && graph.supplied.some(({ slot }) => cells[slot]?.value === instance)) ||
  roots.some((root) => {
    root.given ??= new Set(root.graph.nodes.map(({ value }) => value))
    return root.given.has(instance)
  })

/**
 * The bean's hook, or else its own disposer. A factory may only be passing on a given value, an input or another bean,
 * and those are not its to dispose.
 */
export const destroyerOf = (
  node: Node,
  store: Store,
  instance: unknown,
  values: ReadonlyArray<unknown>,
): (() => unknown) | undefined => {
  if (node.lifetime === 'prototype') return undefined
  const hook = node.compiled?.bean.destroy
  const declared = hook ? hookOn(node, 'destroy', hook, instance) : undefined
  const disposable = instance as Partial<Disposable & AsyncDisposable> | undefined
  const dispose = disposable?.[ASYNC_DISPOSE] ?? disposable?.[DISPOSE]
  if (!isFunction(dispose)) return declared
  const { owned } = store.family
  const owner = owned.get(instance as object)
  const isOthers = (owner && owner.state !== 'retired') || values.includes(instance) || isGiven(instance, store)
  if (!isOthers) owned.set(instance as object, cellOf(node, store))
  return declared ?? (isOthers || hook === false ? undefined : dispose.bind(instance))
}
