// The steps of a plan: the checked nodes in the order of their dependencies, as plain records.
import type { Checked } from '../check/check.js'
import type { Facts } from '../check/facts.js'
import type { Graph, Node } from '../link/graph.js'

export interface Step extends Node, Facts {
  readonly index: number
  /** The index in a scope's `cells` for a scoped or supplied bean, and -1 for any other. */
  readonly slot: number
}

export interface Steps extends Graph<Step> {
  readonly parent: Steps | undefined
  /** How many slots a scope has, those for the parents' beans included. */
  readonly slots: number
}

export const stepsOf = (graph: Graph, { order, facts }: Checked, parent: Steps | undefined): Steps => {
  const { first } = graph
  const indexes = new Int32Array(order.length)
  for (let i = 0; i < order.length; i++) indexes[order[i] as number] = first + i
  const moved = (index: number): number => (index < first ? index : (indexes[index - first] as number))
  let slots = parent?.slots ?? 0
  const nodes = order.map((position, i): Step => {
    const { id, at, term, listing, lifetime, inputs, later } = graph.nodes[position] as Node
    const { cycle, toScoped, mayWait, height, looksUp } = facts[position] as Facts
    return {
      id,
      at,
      term,
      listing,
      lifetime,
      inputs: inputs.length ? inputs.map(moved) : inputs,
      later: later === undefined ? later : moved(later),
      cycle: cycle === undefined ? cycle : moved(first + cycle),
      toScoped: toScoped === undefined ? toScoped : moved(toScoped),
      mayWait,
      height,
      looksUp,
      index: first + i,
      slot: lifetime === 'scoped' || lifetime === 'supplied' ? slots++ : -1,
    }
  })
  const named = graph.named.map(({ listing, index }) => ({ listing, index: moved(index) }))
  return { first, nodes, named, vacancies: graph.vacancies, parent, slots }
}
