// The graph that `link` makes. Every term but a plain reference is a node, so that one algorithm orders them all.
import type { Position } from '../../errors/errors.js'
import { inputsIn } from '../language/inputs.js'
import type { Listed, Listing, Term, Vacancy } from '../language/terms.js'

export interface Node {
  /** The bean's id; for an inner bean or a collection, that of its owner. */
  readonly id: string
  readonly at: Position | undefined
  readonly term: Term
  /** Only a bean with an id has one. */
  readonly listing: Listing | undefined
  readonly lifetime: 'constant' | 'singleton' | 'scoped' | 'supplied' | 'prototype'
  /** The nodes to build before this one. A term with inputs has one node for each input. */
  readonly inputs: ReadonlyArray<number>
  /** The node that a lazy reference looks up. */
  readonly later: number | undefined
}

export interface Indexed extends Listed {
  readonly index: number
}

export interface Graph<N extends Node = Node> {
  /** The index of the graph's first node. Lower indexes belong to the parents' graphs. */
  readonly first: number
  readonly nodes: ReadonlyArray<N>
  /** The beans with ids, in the order of their definitions. */
  readonly named: ReadonlyArray<Indexed>
  readonly vacancies: ReadonlyArray<Vacancy>
  readonly parent: Graph<N> | undefined
}

export const nodeAt = <N extends Node>(graph: Graph<N>, index: number): N => {
  let owner = graph
  while (index < owner.first) owner = owner.parent as Graph<N>
  return owner.nodes[index - owner.first] as N
}

/** A node's inputs, or the target of a lazy reference. */
export const edgesOf = ({ inputs, later }: Node): ReadonlyArray<number> => (later === undefined ? inputs : [later])

/** The ids along a path, where a bean and its own collections and inner beans count once. */
export const idsAlong = (path: ReadonlyArray<Node>): string[] =>
  path.filter((node, index) => node.listing || node.id !== path[index - 1]?.id).map(({ id }) => id)

/** True if the node has its value as soon as the context has started. */
export const isEager = ({ lifetime, listing }: Node): boolean =>
  lifetime === 'constant' || (lifetime === 'singleton' && !!listing && !listing.isLazy)

/** A term, and the beans that it refers to. */
export type TermUse = readonly [term: Term, targets: ReadonlyArray<Node>]

/** Every term of a bean, outermost first. */
export const usesIn = (graph: Graph, node: Node): TermUse[] => {
  const { term } = node
  if (!('inputs' in term)) return [[term, edgesOf(node).map((index) => nodeAt(graph, index))]]
  const inner = inputsIn(term).flatMap((each, position): TermUse[] => {
    const input = nodeAt(graph, node.inputs[position] as number)
    return input.listing ? [[each, [input]]] : usesIn(graph, input)
  })
  return [[term, []], ...inner]
}
