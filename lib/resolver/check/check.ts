// The checks that need the whole graph: values, cycles, the size of a lookup, scopes, and what must be awaited.

import { MAX_OBJECTS } from '../../definitions/limits.js'
import { type BeanError, exceeded } from '../../errors/errors.js'
import { eachComponent } from '../language/walks.js'
import { type Graph, type Node, nodeAt } from '../link/graph.js'
import { cycleFaults } from './cycles.js'
import type { Facts } from './facts.js'
import { lateFaults } from './late.js'
import { checkScopes } from './scopes.js'
import { valueFaults } from './values.js'
import { waitingWarnings } from './waiting.js'

export interface Checked {
  /** The positions of the nodes, each after its inputs, except for inputs in the node's own cycle. */
  readonly order: ReadonlyArray<number>
  /** For each node, at its position. */
  readonly facts: ReadonlyArray<Facts>
  readonly faults: ReadonlyArray<BeanError>
  readonly warnings: ReadonlyArray<BeanError>
}

const TOO_MANY = `one lookup would build more than ${MAX_OBJECTS} prototypes`

/** The facts of most nodes, as one shared object. */
const PLAIN: Facts = { cycle: undefined, toScoped: undefined, mayWait: false, height: 0, looksUp: false }

/** `root` is the id of a transformer bean, if the graph is that bean's. */
export const check = (
  graph: Graph,
  parent: Graph<Node & Facts> | undefined,
  allowPropertyCycles: boolean,
  root: string | undefined,
): Checked => {
  const { first, nodes } = graph
  const faults = valueFaults(graph)
  const scopes = checkScopes(graph, parent)
  const order: number[] = []
  const facts: Facts[] = new Array(nodes.length).fill(PLAIN)
  // The number of prototypes that one use of each node builds.
  const sizes = new Int32Array(nodes.length)
  const factsAt = (index: number): Facts =>
    index < first ? nodeAt(parent as Graph<Node & Facts>, index) : (facts[index - first] as Facts)

  const measure = (position: number): void => {
    const { id, at, term, inputs, later } = nodes[position] as Node
    let size = term._tag === 'Make' ? 1 : 0
    let mayWait = term._tag === 'Make' && term.isAsync
    let looksUp = later !== undefined || term._tag === 'Context'
    let height = 0
    let isBelowTooMany = false
    for (let i = 0; i < inputs.length; i++) {
      const index = inputs[i] as number
      const { lifetime } = nodeAt(graph, index)
      const below = factsAt(index)
      mayWait ||= below.mayWait
      if (lifetime === 'singleton' || lifetime === 'constant') continue
      looksUp ||= below.looksUp
      height = Math.max(height, below.height + 1)
      if (lifetime !== 'prototype') continue
      const more = index < first ? 1 : (sizes[index - first] as number)
      isBelowTooMany ||= more > MAX_OBJECTS
      size += more
    }
    sizes[position] = Math.min(size, MAX_OBJECTS + 1)
    if (size > MAX_OBJECTS && !isBelowTooMany) faults.push(exceeded(MAX_OBJECTS, TOO_MANY, { id, at }))
    const toScoped = scopes.toScoped.get(first + position)
    if (mayWait || looksUp || height || toScoped !== undefined)
      facts[position] = { cycle: undefined, toScoped, mayWait, height, looksUp }
  }

  const measureKnot = (knot: ReadonlyArray<number>): void => {
    const members = knot.map((position) => nodes[position] as Node)
    const found = cycleFaults(graph, members, allowPropertyCycles)
    for (const fault of found) faults.push(fault)
    if (found.length) return
    // No cycle in this knot consists of prototypes alone, so the prototypes can be measured in dependency order.
    const prototypes = new Map(
      knot.flatMap((each, i) => (members[i]?.lifetime === 'prototype' ? [[first + each, i]] : [])),
    )
    eachComponent(
      members.map(({ inputs }) => inputs.map((index) => prototypes.get(index) ?? -1)),
      0,
      (member) => measure(knot[member] as number),
    )
    const mayWait = knot.some((position) => facts[position]?.mayWait)
    for (const position of knot) facts[position] = { ...(facts[position] as Facts), cycle: knot[0], mayWait }
  }

  eachComponent(
    nodes.map(({ inputs }) => inputs),
    first,
    (position, knot) => {
      if (knot) {
        measureKnot(knot)
        for (const member of knot) order.push(member)
      } else {
        measure(position)
        order.push(position)
      }
    },
  )
  const warnings = waitingWarnings(graph, (index) => factsAt(index).mayWait)
  return { order, facts, faults: faults.concat(scopes.faults, lateFaults(graph, root)), warnings }
}
