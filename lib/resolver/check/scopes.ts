import type { BeanError } from '../../errors/errors.js'
import { reach, usersAmong } from '../language/walks.js'
import { edgesOf, type Graph, type Node, nodeAt } from '../link/graph.js'
import { type Facts, pathToScoped } from './facts.js'

const isScoped = ({ lifetime }: Node): boolean => lifetime === 'scoped' || lifetime === 'supplied'

/** `Facts.toScoped` for the nodes that have it, and the singletons that need a scope. */
export const checkScopes = (
  graph: Graph,
  parent: Graph<Node & Facts> | undefined,
): { readonly toScoped: ReadonlyMap<number, number>; readonly faults: ReadonlyArray<BeanError> } => {
  const { first, nodes } = graph
  const toScoped = new Map<number, number>()
  if (!parent && !nodes.some(isScoped)) return { toScoped, faults: [] }
  const indexes = nodes.map((_, position) => first + position)
  for (const index of indexes) if (isScoped(nodeAt(graph, index))) toScoped.set(index, index)
  const next = (index: number): number | undefined =>
    parent && index < first ? nodeAt(parent, index).toScoped : toScoped.get(index)

  const users = usersAmong(indexes, (index) => {
    const node = nodeAt(graph, index)
    return node.term._tag === 'Reference' && node.term.gives.includes('current') ? [] : edgesOf(node)
  })
  const captives = new Map<number, number>()
  reach(
    [...users.keys()].filter((index) => next(index) !== undefined),
    (index) =>
      users.get(index)?.filter((user) => {
        const { lifetime } = nodeAt(graph, user)
        if (lifetime === 'singleton' && !captives.has(user)) captives.set(user, index)
        if (lifetime !== 'prototype' || toScoped.has(user)) return false
        toScoped.set(user, index)
        return true
      }),
  )
  const faults = indexes
    .filter((index) => captives.has(index))
    .map((index): BeanError => {
      const path = pathToScoped(graph, index, (each) => captives.get(each) ?? next(each))
      return { _tag: 'ScopeMismatch', path, at: nodeAt(graph, index).at }
    })
  return { toScoped, faults }
}
