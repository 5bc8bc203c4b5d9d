import { type Graph, idsAlong, type Node, nodeAt } from '../link/graph.js'

/** What only the whole graph tells of a node. */
export interface Facts {
  /** Shared by the nodes of a property cycle. */
  readonly cycle: number | undefined
  /** The next node on the way to a scoped bean; a scoped bean has itself. */
  readonly toScoped: number | undefined
  /** It, or a node below it, is known to give a promise. */
  readonly mayWait: boolean
  /** The longest chain of prototypes and scoped beans below it. */
  readonly height: number
  /** It, or one of that chain, is given a way to look up other beans. */
  readonly looksUp: boolean
}

/** The ids from a node to the scoped bean that it needs. */
export const pathToScoped = (graph: Graph, index: number, next: (index: number) => number | undefined): string[] => {
  const path: Node[] = [nodeAt(graph, index)]
  for (let step = index; next(step) !== step; path.push(nodeAt(graph, step))) step = next(step) as number
  return idsAlong(path)
}
