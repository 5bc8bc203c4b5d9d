import { type Graph, idsAlong, type Node, nodeAt } from '../link/graph.js'

/** What only the whole graph tells of a node. */
export interface Facts {
  /** Shared by the nodes of a property cycle. */
  readonly cycle: number | undefined
  /** The next node on the path to a scoped bean. A scoped bean points to itself. */
  readonly toScoped: number | undefined
  /** The node, or a node that it needs, is known to give a promise. */
  readonly mayWait: boolean
  /** The length of the longest chain of prototypes and scoped beans below the node. */
  readonly height: number
  /** The node, or a prototype or scoped bean below it, is given the context or a lazy reference. */
  readonly looksUp: boolean
}

/** The ids from a node to the scoped bean that it needs. */
export const pathToScoped = (graph: Graph, index: number, next: (index: number) => number | undefined): string[] => {
  const path: Node[] = [nodeAt(graph, index)]
  for (let step = index; next(step) !== step; path.push(nodeAt(graph, step))) step = next(step) as number
  return idsAlong(path)
}
