// The order of stopping: the reverse of starting, but never a bean before those that use it.
import { pushTo } from '../definitions/data.js'
import { cyclicParts } from '../plan/components.js'
import { edgesOf, type Node, reach, usersAmong } from '../plan/node.js'
import type { Started, Store } from './store.js'
import { idsNeededBy, idsUsedBy } from './users.js'

/** The beans that hold the context: until stopped, they may use any bean and open scopes. */
export const contextHolders = (store: Store): Set<Node> => {
  const { graph } = store
  const users = usersAmong(graph.nodes)
  const holders = reach(graph.handles, (node) => (node.lifetime === 'prototype' ? users.get(node) : []))
  // What scoped beans and children need must outlast them.
  const children = [...(store.life.inner?.values() ?? [])].filter(({ base }) => !base)
  const scoped = graph.nodes.filter(({ lifetime }) => lifetime === 'scoped')
  const needed = new Set([idsNeededBy(scoped, store), ...children.map((child) => idsUsedBy(child, store))].flat())
  return new Set([...holders].filter(({ id }) => !needed.has(id)))
}

const innerBeansOf = ({ inputs }: Node): Node[] =>
  inputs.flatMap((input) => (input.isNamed ? [] : input.lifetime === 'prototype' ? innerBeansOf(input) : input))

/** Lists `firsts`, in that order, each after all of `started` that use it and before its own inner beans. */
export const usersFirst = (
  started: ReadonlyArray<Started>,
  firsts: ReadonlyArray<Started>,
  store: Store,
): Started[] => {
  const records = new Map<Node, Started[]>()
  for (const each of started) records.get(each.node)?.unshift(each) ?? records.set(each.node, [each])
  // A scope stops none of the singletons, so it need not look below them.
  const next = (node: Node): ReadonlyArray<Node> => (store.base && node.lifetime === 'singleton' ? [] : edgesOf(node))
  const nodes = [...reach(records.keys(), next)]
  // A lazy reference counts as a use, unless it closes a cycle.
  const knots = new Map<Node, unknown>()
  if (nodes.some(({ later }) => later))
    for (const part of cyclicParts(nodes, next)) for (const node of part) knots.set(node, part)
  const users = new Map<Node, Node[]>()
  for (const node of nodes)
    for (const input of next(node)) if (!node.later || !knots.has(node)) pushTo(users, input, node)

  const order: Started[] = []
  const seen = new Set<Node>()
  for (const { node } of firsts) {
    // Each bean is met twice: first to go through its users, then, once it is stopped, through its inner beans.
    const path: Array<{ readonly node: Node; rest: Iterator<Node>; isStopped: boolean }> = []
    const enter = (each: Node): void => {
      if (!seen.has(each)) path.push({ node: each, rest: (users.get(each) ?? []).values(), isStopped: false })
      seen.add(each)
    }
    enter(node)
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const next = top.rest.next()
      if (!next.done) enter(next.value)
      else if (top.isStopped) path.pop()
      else {
        order.push(...(records.get(top.node) ?? []))
        top.isStopped = true
        top.rest = (top.node.lifetime === 'prototype' ? [] : innerBeansOf(top.node)).values()
      }
    }
  }
  return order
}
