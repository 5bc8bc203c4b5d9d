// Moves a running context from one graph to another.

import type { RunOptions } from '../definitions/hooks.js'
import type { BeanError } from '../errors/errors.js'
import type { Node } from '../plan/node.js'
import { sameItems, unchanged } from './changes.js'
import { hasRole, launch, openStore, type StartLimits } from './launch.js'
import { perform, settle, stopSome } from './stop.js'
import { cellOf, type Graph, isOpen, Life, type Started, Store } from './store.js'
import { idsUsedBy } from './users.js'

/** Processors touch every bean, so when they change no bean can be kept. */
const keptNodes = (old: Store, graph: Graph, options: RunOptions): ReadonlyMap<Node, Node> => {
  const kept = unchanged(old.graph, graph)
  const processorsOf = ({ nodes }: Graph): Node[] => nodes.filter((node) => hasRole(node, 'processor'))
  const isAlike =
    old.options.instantiate === options.instantiate &&
    sameItems(old.options.processors ?? [], options.processors ?? []) &&
    sameItems(processorsOf(old.graph), processorsOf(graph), (a, b) => kept.get(a) === b)
  return isAlike ? kept : new Map()
}

/** Stops the singletons of `store` that are not kept, and the scopes and children that use what goes. */
const retire = async (
  store: Store,
  isKept: (node: Node) => boolean,
  limit: number | undefined,
  errors: BeanError[],
): Promise<void> => {
  const going = store.graph.nodes.filter((node) => !isKept(node))
  if (!going.length) return
  const singletons = going.filter(({ lifetime }) => lifetime === 'singleton')
  const cells = new Set(singletons.map((node) => cellOf(node, store)))
  // A scope is brief, and may end with the old settings; a child would keep them for good.
  const [forScopes, forChildren] = [singletons, going].map((nodes) => new Set(nodes.map(({ id }) => id)))
  const isAffected = (inner: Store): boolean =>
    idsUsedBy(inner, store).some((id) => (inner.base ? forScopes : forChildren)?.has(id))
  function* steps(): ReturnType<typeof settle> {
    for (const cell of cells) if (cell.state === 'empty') cell.state = 'retired'
    yield* settle(store.life)
    yield* stopSome(store, ({ cell }: Started) => cells.has(cell as never), isAffected, errors)
    for (const cell of cells) Object.assign(cell, { state: 'retired', value: undefined })
  }
  await perform(steps(), errors, limit).ended
}

/** Gives the new store, or the errors with `old` running again. */
export const replaceStore = async (
  old: Store,
  graph: Graph,
  options: RunOptions & StartLimits,
): Promise<Store | BeanError[]> => {
  const { life } = old
  const kept = keptNodes(old, graph, options)
  const errors: BeanError[] = []
  const limit = options.closeTimeout ?? options.timeout
  // With a signal that has aborted already, a launch gives the error and builds nothing.
  if (options.signal?.aborted) return launch(new Store(graph, options, new Life(undefined)), options)
  life.answers?.clear()
  await retire(old, (node) => kept.has(node), limit, errors)

  if (!errors.length) {
    const next = openStore(graph, options, life)
    for (const [before, after] of kept)
      if (before.lifetime === 'singleton') next.cells[after.slot] = cellOf(before, old)
    errors.push(...(await launch(next, options)))
    const [staying, stays] = errors.length ? [old, new Map([...kept].map(([a, b]) => [b, a]))] : [next, kept]
    if (errors.length) await retire(next, (node) => stays.has(node), limit, errors)
    for (const started of life.started) {
      started.node = stays.get(started.node) ?? started.node
      started.store = staying
    }
    life.current = staying
    Object.assign(staying === next ? old : next, { isReplaced: true, beans: undefined })
    if (staying === next) return next
  }

  for (const cell of old.cells) if (cell?.state === 'retired') cell.state = 'empty'
  for (const store of [old, ...(life.inner?.values() ?? [])]) store.beans = undefined
  old.isStarted = false
  if (isOpen(life)) errors.push(...(await launch(old, { timeout: options.timeout })))
  return errors
}
