// Moves a running context from one graph to another.
import type { BeanError } from '../errors/errors.js'
import { edgesOf, type Node, reach } from '../plan/node.js'
import { sameItems, unchanged } from './changes.js'
import type { RunOptions } from './hooks.js'
import { hasRole, launch, openStore, type StartLimits } from './launch.js'
import { perform, settle, stopSome } from './stop.js'
import { cellOf, type Graph, isOpen, rootOf, type Started, type Store } from './store.js'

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

/** Stops the singletons of `store` that are not `kept`, and the scopes and children that use them. */
const retire = async (store: Store, isKept: (node: Node) => boolean, errors: BeanError[]): Promise<void> => {
  const going = store.graph.nodes.filter((node) => node.lifetime === 'singleton' && !isKept(node))
  if (!going.length) return
  const cells = new Set(going.map((node) => cellOf(node, store)))
  /** What a scope has built, or all that a child could. */
  const usedBy = ({ base, cells: own, roots, graph }: Store): ReadonlyArray<Node> =>
    base
      ? roots.flatMap((root) => root.graph.nodes).filter((node) => node.lifetime === 'scoped' && own[node.slot])
      : graph.nodes
  const isAffected = (inner: Store): boolean =>
    [...reach(usedBy(inner), edgesOf)].some(
      (node) => node.lifetime === 'singleton' && cells.has(cellOf(node, rootOf(node, inner))),
    ) || [...(inner.life.inner?.values() ?? [])].some(isAffected)
  function* steps(): ReturnType<typeof settle> {
    for (const cell of cells) if (cell.state === 'empty') cell.state = 'retired'
    yield* settle(store.life)
    yield* stopSome(store, ({ cell }: Started) => cells.has(cell as never), isAffected, errors)
    for (const cell of cells) cell.state = 'retired'
  }
  await perform(steps(), errors, store.options.closeTimeout).done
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
  life.answers?.clear()
  await retire(old, (node) => kept.has(node), errors)

  if (!errors.length) {
    const next = openStore(graph, options, life)
    for (const [before, after] of kept)
      if (before.lifetime === 'singleton') next.cells[after.slot] = cellOf(before, old)
    errors.push(...(await launch(next, options)))
    const [staying, stays] = errors.length ? [old, new Map([...kept].map(([a, b]) => [b, a]))] : [next, kept]
    if (errors.length) await retire(next, (node) => stays.has(node), errors)
    for (const started of life.started) {
      started.node = stays.get(started.node) ?? started.node
      started.store = staying
    }
    ;(staying === next ? old : next).successor = staying
    if (staying === next) return next
  }

  for (const cell of old.cells) if (cell?.state === 'retired') cell.state = 'empty'
  old.beans = undefined
  old.isStarted = false
  if (isOpen(life)) errors.push(...(await launch(old, { timeout: options.timeout })))
  return errors
}
