// Compares two graphs, to find the beans that a reload can keep.
import { isObject } from '../definitions/data.js'
import type { Bean } from '../definitions/records.js'
import { edgesOf, type Node, reach, usersAmong } from '../plan/node.js'
import type { Graph } from './store.js'

/** All that goes into making an instance, other than its inputs. */
const traitsOf = ({ lifetime, source, compiled, signature, firstProperty, later }: Node): ReadonlyArray<unknown> => {
  const bean: Partial<Bean> = compiled?.bean ?? {}
  return [
    ...[lifetime, lifetime === 'constant' || source._tag, !later, firstProperty, compiled?.callee, compiled?.first],
    ...[typeof bean.factory, bean.method, !bean.async, !bean.either, bean.autowire, bean.role, bean.role && bean.order],
    ...[bean.init, bean.destroy].map((hook) => (isObject(hook) ? JSON.stringify(hook) : hook)),
    ...(bean.properties ?? []).flatMap(({ name, set }) => [name, set]),
    ...(signature ?? []),
  ]
}

export const sameItems = <T>(
  a: ReadonlyArray<T>,
  b: ReadonlyArray<T>,
  same: (a: T, b: T) => boolean = Object.is,
): boolean => a.length === b.length && a.every((item, index) => same(item, b[index] as T))

/** The node of the new graph for each node of the old one that is the same, along with all that it needs. */
export const unchanged = (before: Graph, after: Graph): Map<Node, Node> => {
  const kept = new Map<Node, Node>()
  const pair = (old: Node, next: Node | undefined): boolean => {
    const isSame = (a: Node, b: Node): boolean =>
      a.isNamed || b.isNamed
        ? a === b || (before.catalog.named.get(a.id) === a && after.catalog.named.get(a.id) === b)
        : pair(a, b)
    if (!next || !sameItems(traitsOf(old), traitsOf(next)) || !sameItems(edgesOf(old), edgesOf(next), isSame))
      return false
    kept.set(old, next)
    return true
  }
  for (const [id, node] of before.catalog.named) pair(node, after.catalog.named.get(id))
  const users = usersAmong(before.nodes)
  const stale = reach(
    before.nodes.filter((node) => !kept.has(node)),
    // An inner bean goes with its owner.
    (node) => [...(users.get(node) ?? []), ...node.inputs.filter(({ isNamed }) => !isNamed)],
  )
  for (const node of stale) kept.delete(node)
  return kept
}
