import type { BeanError } from '../../errors/errors.js'
import { cyclicParts } from '../language/walks.js'
import { type Graph, idsAlong, type Node, nodeAt } from '../link/graph.js'

/** A knot of many beans has more cycles than anyone wants to read. */
const CYCLES_PER_KNOT = 20

type Next = (node: Node) => ReadonlyArray<Node>

/** The shortest closed path through `start`, within `members`. */
const shortestCycle = (start: Node, members: ReadonlySet<Node>, next: Next): Node[] => {
  const cameFrom = new Map<Node, Node>()
  const queue = [start]
  for (const node of queue) {
    if (cameFrom.has(start)) break
    for (const input of next(node)) {
      if (!members.has(input) || cameFrom.has(input)) continue
      cameFrom.set(input, node)
      queue.push(input)
    }
  }
  const path = [start]
  do path.push(cameFrom.get(path.at(-1) as Node) as Node)
  while (path.at(-1) !== start)
  return path.reverse()
}

/** Cycles that between them pass through every bean of a knot. */
const cyclesIn = (knot: ReadonlyArray<Node>, next: Next, hint?: string): BeanError[] => {
  const members = new Set(knot)
  const covered = new Set<Node>()
  const errors: BeanError[] = []
  for (const node of knot) {
    if (!node.listing || covered.has(node) || errors.length === CYCLES_PER_KNOT) continue
    const path = shortestCycle(node, members, next)
    for (const step of path) covered.add(step)
    errors.push({ _tag: 'Cycle', path: idsAlong(path), at: node.at, hint })
  }
  return errors
}

/** The errors for a knot: nodes that all lead to one another. */
export const cycleFaults = (graph: Graph, knot: ReadonlyArray<Node>, allowPropertyCycles: boolean): BeanError[] => {
  const allInputs: Next = ({ inputs }) => inputs.map((index) => nodeAt(graph, index))
  // A singleton or scoped bean can be handed out before its properties are set.
  const vitalInputs: Next = (node) =>
    node.term._tag === 'Make' && node.lifetime !== 'prototype'
      ? allInputs(node).slice(0, node.term.firstProperty)
      : allInputs(node)
  const vital = cyclicParts(knot, vitalInputs)
  if (allowPropertyCycles) return vital.flatMap((part) => cyclesIn(part, vitalInputs))
  const hint = 'Make one of these references lazy, or set allowPropertyCycles.'
  return cyclesIn(knot, allInputs, vital.length ? undefined : hint)
}
