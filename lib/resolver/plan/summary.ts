// What a plan shows of its beans. It holds ids, and never a value.
import { type Graph, type Node, nodeAt } from '../link/graph.js'

export interface PlannedBean {
  readonly id: string
  /** A `value` needs no building, and an `alias` stands for another bean. */
  readonly scope: 'singleton' | 'prototype' | 'scoped' | 'supplied' | 'value' | 'alias'
  /** The ids of the beans that are built before this one. Lazy references are not listed. */
  readonly needs: ReadonlyArray<string>
}

export const scopeOf = ({ term, lifetime }: Node): PlannedBean['scope'] => {
  if (term._tag === 'Reference') return 'alias'
  if (term._tag === 'Fault') return 'singleton'
  return lifetime === 'constant' || term._tag === 'Context' ? 'value' : lifetime
}

/** The beans among a node's inputs, and among those of its collections and inner beans. */
const addNeeds = (graph: Graph, { inputs }: Node, needs: Set<string>): Set<string> => {
  for (const index of inputs) {
    const input = nodeAt(graph, index)
    if (input.listing) needs.add(input.id)
    else addNeeds(graph, input, needs)
  }
  return needs
}

// Spreading a set leaves spare capacity in the array; `slice` makes a copy without it.
const needsOf = (graph: Graph, node: Node): string[] => [...addNeeds(graph, node, new Set())].slice()

/** The beans with ids, in the order of the graph. */
export const summaryOf = (graph: Graph): PlannedBean[] =>
  graph.nodes
    .filter(({ listing }) => listing)
    .map((node) => ({ id: node.id, scope: scopeOf(node), needs: needsOf(graph, node) }))
