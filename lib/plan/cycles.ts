import type { BeanError } from '../errors/errors.js'
import { cyclicParts } from './components.js'
import { idsAlong, type Node } from './node.js'

/** A knot of many beans has more cycles than anyone wants to read. */
const CYCLES_PER_KNOT = 20

type Next = (node: Node) => ReadonlyArray<Node>

const allInputs: Next = (node) => node.inputs

/** The inputs that a node cannot exist without. A cached bean can be handed out before its properties are set. */
const vitalInputs: Next = (node) =>
  node.lifetime === 'prototype' ? node.inputs : node.inputs.slice(0, node.firstProperty)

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
    if (!node.isNamed || covered.has(node) || errors.length === CYCLES_PER_KNOT) continue
    const path = shortestCycle(node, members, next)
    for (const step of path) covered.add(step)
    errors.push({ _tag: 'Cycle', path: idsAlong(path), at: node.at, hint })
  }
  return errors
}

/** The errors for nodes that all lead to one another. If there are none, the knot is marked as a property cycle. */
export const checkKnot = (knot: ReadonlyArray<Node>, allowPropertyCycles: boolean | undefined): BeanError[] => {
  const vital = cyclicParts(knot, vitalInputs)
  if (!allowPropertyCycles) {
    const hint = 'Make one of these references lazy, or set allowPropertyCycles.'
    return cyclesIn(knot, allInputs, vital.length ? undefined : hint)
  }
  const cycle = {}
  for (const node of knot) node.cycle = cycle
  return vital.flatMap((part) => cyclesIn(part, vitalInputs))
}
