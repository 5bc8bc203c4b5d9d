// Which beans of a context are used by its scopes and children. They are named by id, which outlasts a reload.
import { edgesOf, type Node, reach } from '../plan/node.js'
import type { Store } from './store.js'

/** What a scope has built, or all that a child could; and the same for those inside them. */
const nodesOf = ({ base, cells, roots, graph, life }: Store): Node[] => [
  ...(base
    ? roots.flatMap((root) => root.graph.nodes).filter((node) => node.lifetime === 'scoped' && cells[node.slot])
    : graph.nodes),
  ...[...(life.inner?.values() ?? [])].flatMap(nodesOf),
]

/** The ids of the beans of `store` that `nodes` need, directly or not. */
export const idsNeededBy = (nodes: ReadonlyArray<Node>, store: Store): string[] =>
  [...reach(nodes, edgesOf)].flatMap(({ id, level }) => (level === store.graph.catalog.level ? id : []))

export const idsUsedBy = (inner: Store, store: Store): string[] => idsNeededBy(nodesOf(inner), store)
