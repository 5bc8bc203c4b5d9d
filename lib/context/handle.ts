// The object that users hold. It is frozen, and all its members can be passed around on their own.

import * as E from 'fp-ts/lib/Either.js'
import type { Context } from '../definitions/context.js'
import { isRecord, malformed } from '../definitions/data.js'
import { type BeanError, invalid } from '../errors/errors.js'
import { raise } from '../errors/raise.js'
import { quote } from '../errors/report.js'
import { type Result, unless } from '../errors/result.js'
import { nearest } from '../errors/suggest.js'
import { behindAliases, type Node } from '../plan/node.js'
import { ASYNC_DISPOSE } from './disposal.js'
import { CLOSED, lookUp, lookUpAsync } from './lookup.js'
import { close } from './stop.js'
import { currentOf, isOpen, Life, rootOf, Store } from './store.js'

/** Registered, so that another copy of the package can use a context as a parent or reload it. */
const STORE = Symbol.for('beanfold.store.1')

export const storeOf = (context: unknown): Store | undefined =>
  (context as { [STORE]?: () => Store } | undefined)?.[STORE]?.()

export const isEager = (node: Node): boolean =>
  node.lifetime === 'constant' || (node.lifetime === 'singleton' && !('lazy' in node.source && node.source.lazy))

const eagerBeans = (roots: ReadonlyArray<Store>): Readonly<Record<string, unknown>> => {
  const beans = new Map<string, unknown>()
  const targets = new Map<Node, Node>()
  for (const root of roots)
    for (const [id, node] of root.graph.catalog.named) {
      const target = behindAliases(node, targets)
      const cell = target.lifetime === 'singleton' ? rootOf(target, root).cells[target.slot] : undefined
      beans.delete(id)
      if (isEager(target) && (target.lifetime === 'constant' || (cell && cell.state !== 'empty')))
        beans.set(id, (cell ?? target).value)
    }
  return Object.freeze(Object.fromEntries(beans))
}

const openScope = (base: Store, values: unknown = {}): Result<unknown> => {
  if (!isOpen(base.life)) return CLOSED
  if (!isRecord(values)) return E.left([malformed('a record of supplied values', values)])
  const store = new Store(base.graph, base.options, new Life(base), base)
  const { supplied } = base.graph
  const errors: BeanError[] = []
  let used = 0
  for (const node of supplied) {
    const { id, at } = node
    const isGiven = Object.hasOwn(values, id)
    const cell = isGiven
      ? { state: 'built' as const, value: values[id], task: undefined }
      : base.base && base.cells[node.slot]
    if (cell) store.cells[node.slot] = cell
    else errors.push({ _tag: 'MissingBean', id, at, neededBy: [], hint: 'It is supplied: give it to scope(values).' })
    if (isGiven) used++
  }
  const keys = Object.keys(values)
  if (keys.length > used) {
    const ids = supplied.map(({ id }) => id)
    for (const key of keys)
      if (!ids.includes(key))
        errors.push(invalid(`${quote(key)} is not a supplied bean`, { suggestion: nearest(key, ids) }))
  }
  return errors.length ? unless(errors, undefined) : E.right(contextOf(store))
}

const closeOf = async (store: Store): Promise<Result<void>> => {
  // After a reload the beans belong to the new context.
  if (store.isReplaced) return E.right(undefined)
  const stopping = close(store)
  if (stopping.done) await stopping.done
  stopping.result ??= unless(stopping.errors, undefined)
  return stopping.result
}

class Handle {
  readonly #store: Store
  readonly get: (key: unknown, type?: unknown) => Result<unknown>
  readonly getAsync: (key: unknown, type?: unknown) => () => Promise<Result<unknown>>
  readonly scope: (values?: unknown) => Result<unknown>
  readonly close: () => Promise<Result<void>>

  constructor(store: Store) {
    const { answers } = store.life
    this.#store = store
    this.get = (key, type) => (type === undefined && answers?.get(key)) || lookUp(currentOf(store), key, type)
    this.getAsync = (key, type) => () => lookUpAsync(currentOf(store), key, type)
    this.scope = (values) => openScope(currentOf(store), values)
    this.close = () => closeOf(store)
    Object.freeze(this)
  }

  get beans(): Readonly<Record<string, unknown>> {
    const root = currentOf(this.#store.roots.at(-1) as Store)
    if (root.beans?.[1].every(({ isReplaced }) => !isReplaced)) return root.beans[0]
    const roots = root.roots.map(currentOf)
    const beans = eagerBeans(roots)
    if (roots.every(({ isStarted, life }) => isStarted && !life.reloading)) root.beans = [beans, roots]
    return beans
  }

  /** `await using` has nowhere to return a `Left` to, so here alone failures are thrown. */
  async [ASYNC_DISPOSE](): Promise<void> {
    const result = await this.close()
    if (result._tag === 'Left') raise(result.left)
  }

  [STORE](): Store {
    return currentOf(this.#store)
  }
}

export const contextOf = (store: Store): Context => {
  store.context ??= new Handle(store)
  return store.context as Context
}
