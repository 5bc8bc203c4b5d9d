// What a plan shows of its beans. It holds ids, and never a value.
import { type Graph, type Node, usesIn } from '../link/graph.js'

export interface PlannedBean {
  readonly id: string
  /** A `value` needs no building, and an `alias` stands for another bean. */
  readonly scope: 'singleton' | 'prototype' | 'scoped' | 'supplied' | 'value' | 'alias'
  /** The ids of the beans that are built before it. Those that it refers to lazily are not among them. */
  readonly needs: ReadonlyArray<string>
}

export const scopeOf = ({ term, lifetime }: Node): PlannedBean['scope'] => {
  if (term._tag === 'Reference') return 'alias'
  if (term._tag === 'Fault') return 'singleton'
  return lifetime === 'constant' || term._tag === 'Context' ? 'value' : lifetime
}

const needsOf = (graph: Graph, node: Node): string[] => {
  const needs = new Set<string>()
  for (const [term, targets] of usesIn(graph, node))
    if (term._tag !== 'Reference' || term.gives === 'bean') for (const { id } of targets) needs.add(id)
  return [...needs]
}

/** The beans with ids, in the order of the graph. */
export const summaryOf = (graph: Graph): PlannedBean[] =>
  graph.nodes
    .filter(({ listing }) => listing)
    .map((node) => ({ id: node.id, scope: scopeOf(node), needs: needsOf(graph, node) }))
