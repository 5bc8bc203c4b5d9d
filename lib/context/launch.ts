// Brings a store up: its processors first, then its eager singletons.

import * as E from 'fp-ts/lib/Either.js'
import { inOrder, isObject } from '../definitions/data.js'
import type { Processor, RunOptions } from '../definitions/hooks.js'
import { isFunction } from '../definitions/options.js'
import { type BeanError, type Errors, invalid, messageOf } from '../errors/errors.js'
import { listed, quote } from '../errors/report.js'
import type { Result } from '../errors/result.js'
import { Node } from '../plan/node.js'
import { build, firstAsync, mustWait } from './build.js'
import { contextOf, isEager } from './handle.js'
import { CLOSED } from './lookup.js'
import { abandon, MAX_DELAY, perform, settle, timedOut } from './stop.js'
import { enlist, type Graph, isOpen, Life, Store } from './store.js'
import { fail } from './tasks.js'

export interface StartLimits {
  /** Aborts a start under way. */
  readonly signal?: AbortSignal | undefined
  /** Milliseconds that a start may take. */
  readonly timeout?: number | undefined
}

export const isProcessor = (value: unknown): value is Processor => {
  const stages = isObject(value) ? [value.beforeInit, value.afterInit].filter((stage) => stage !== undefined) : []
  return stages.length > 0 && stages.every(isFunction)
}

export const hasRole = (node: Node, role: string): boolean => node.source._tag === 'Bean' && node.source.role === role

/** A store for a graph, with a life of its own unless a reload passes one on. */
export const openStore = (graph: Graph, options: RunOptions, life: Life = new Life(graph.parent)): Store => {
  life.answers ??= new Map()
  const store = new Store(graph, options, life)
  contextOf(store)
  enlist(store)
  return store
}

/** A node that stands for all of `inputs`. */
const together = (inputs: ReadonlyArray<Node>, store: Store): Node => {
  const node = new Node('', { _tag: 'List', items: [] }, 'prototype', store.graph.catalog.level, -1, undefined, false)
  node.inputs = inputs
  node.mayWait = inputs.some(({ mayWait }) => mayWait)
  node.combine = (values) => values
  return node
}

const eagerNodes = ({ graph }: Store): Node[] =>
  graph.nodes.filter((node) => node.isNamed && node.lifetime === 'singleton' && isEager(node))

/** Builds what a context starts with, and calls `done` once: synchronously if nothing has to be awaited. */
export const boot = (store: Store, canWait: boolean, done: (errors?: Errors) => void): void => {
  const defined = store.graph.nodes.filter((node) => node.isNamed && hasRole(node, 'processor'))
  const finish = (result: Result<unknown>): void => {
    const outcome = result._tag === 'Right' && !isOpen(store.life) ? CLOSED : result
    store.isStarted = outcome._tag === 'Right'
    store.isHalted = !store.isStarted
    done(outcome._tag === 'Left' ? outcome.left : undefined)
  }
  const withProcessors = (result: Result<unknown>): void => {
    const beans = result._tag === 'Right' ? (result.right as Processor[]) : []
    const wrong = defined[beans.findIndex((bean) => !isProcessor(bean))]
    if (wrong) finish(E.left([invalid('a processor needs beforeInit or afterInit', { id: wrong.id, at: wrong.at })]))
    else if (result._tag === 'Left') finish(result)
    else {
      const orders = new Map(beans.map((bean, i) => [bean, store.graph.catalog.traitsOf(defined[i] as Node).order]))
      store.processors = inOrder(
        [...(store.options.processors ?? []), ...beans],
        (each) => orders.get(each) ?? each.order,
      )
      build(together(eagerNodes(store), store), store, canWait, finish)
    }
  }
  store.processors = []
  const slow = canWait || !defined.length ? undefined : firstAsync(together(eagerNodes(store), store), store)
  if (slow) finish(E.left(mustWait(slow)))
  else build(together(defined, store), store, canWait, withProcessors)
}

/** Boots a store within limits. On failure it gives the first cause, once no build that it waits for is under way. */
export const launch = (store: Store, { signal, timeout }: StartLimits): Promise<BeanError[]> =>
  new Promise((resolve) => {
    const errors: BeanError[] = []
    let isOver = false
    const end = (): void => {
      isOver = true
      clearTimeout(timer)
      signal?.removeEventListener('abort', abort)
      resolve(errors)
    }
    const giveUp = (reason: (pending: string[]) => BeanError[]): void => {
      const tasks = [...(store.life.pending?.keys() ?? [])].filter((task) => task.store === store)
      store.isHalted = true
      errors.push(...reason(abandon(store.life, store)))
      end()
      for (const task of tasks) fail(task, errors as unknown as Errors)
    }
    const abort = (): void =>
      giveUp((pending) => {
        const cause: unknown = signal?.reason
        const id = pending[0] ?? store.family.running?.node.id ?? eagerNodes(store)[0]?.id ?? ''
        const hint = pending.length > 1 ? `Still starting: ${listed(pending.map(quote))}.` : undefined
        return errors.length
          ? []
          : [{ _tag: 'CreationFailed', id, cause, message: `aborted: ${messageOf(cause)}`, hint }]
      })
    const timer =
      timeout === undefined || timeout > MAX_DELAY
        ? undefined
        : setTimeout(() => giveUp((pending) => [timedOut(timeout, 'starting', pending)]), timeout)

    signal?.addEventListener('abort', abort)
    if (signal?.aborted) abort()
    else
      boot(store, true, (failure) => {
        if (isOver) return
        if (!failure) end()
        else {
          errors.push(...failure)
          // The tasks that are on the stack now get their turn before the pending ones are counted.
          void Promise.resolve()
            .then(() => perform(settle(store.life), errors, store.options.closeTimeout).done)
            .then(end)
        }
      })
  })
