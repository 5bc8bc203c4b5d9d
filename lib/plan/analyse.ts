// The checks that need the whole graph: cycles, scopes, and the size of a lookup.
import { MAX_OBJECTS } from '../definitions/limits.js'
import { type BeanError, exceeded } from '../errors/errors.js'
import { eachComponent } from './components.js'
import { checkKnot } from './cycles.js'
import type { Linked } from './link.js'
import { idsAlong, type Node, OPAQUE, reach, usersAmong } from './node.js'

/** The path from a node to the scoped bean that it needs. */
export const pathToScoped = (node: Node, next: Node = node): string[] => {
  const path = node === next ? [node] : [node, next]
  for (let step = next; step.toScoped !== step; step = step.toScoped as Node) path.push(step.toScoped as Node)
  return idsAlong(path)
}

const checkScopes = (nodes: ReadonlyArray<Node>, hasParent: boolean): BeanError[] => {
  const scoped = nodes.filter(({ lifetime }) => lifetime === 'scoped' || lifetime === 'supplied')
  if (!scoped.length && !hasParent) return []
  for (const node of scoped) node.toScoped = node
  const users = usersAmong(nodes)
  const captors = new Map<Node, BeanError>()
  reach(
    [...users.keys()].filter((node) => node.toScoped),
    (node) =>
      users.get(node)?.filter((user) => {
        if (user.lifetime === 'singleton' && !captors.has(user))
          captors.set(user, { _tag: 'ScopeMismatch', path: pathToScoped(user, node), at: user.at })
        if (user.lifetime !== 'prototype' || user.toScoped) return false
        user.toScoped = node
        return true
      }),
  )
  return nodes.flatMap((node) => captors.get(node) ?? [])
}

const TOO_MANY = `one lookup would build more than ${MAX_OBJECTS} prototypes`

/** Finds the faults of the graph, and notes on each node what a context must know before it builds. */
export const analyse = ({ nodes, catalog }: Linked, allowPropertyCycles: boolean | undefined): BeanError[] => {
  const errors: BeanError[] = []

  // The number of prototypes that one use of each node builds.
  const sizes = new Float64Array(nodes.length)
  const measure = (node: Node): void => {
    const { inputs } = node
    let size = node.compiled ? 1 : 0
    if (node.later || node.source._tag === 'Context') node.height = OPAQUE
    for (let i = 0; i < inputs.length; i++) {
      const input = inputs[i] as Node
      if (input.mayWait) node.mayWait = true
      if (input.lifetime === 'prototype') size += input.level === catalog.level ? (sizes[input.index] as number) : 1
      if (input.lifetime !== 'singleton' && input.height >= node.height) node.height = input.height + 1
    }
    // NaN spreads to those who need this node, and keeps them from being reported as well.
    sizes[node.index] = size > MAX_OBJECTS ? Number.NaN : size
    if (size > MAX_OBJECTS) errors.push(exceeded(MAX_OBJECTS, TOO_MANY, { id: node.id, at: node.at }))
  }

  const measureKnot = (knot: ReadonlyArray<Node>): void => {
    const faults = checkKnot(knot, allowPropertyCycles)
    for (const fault of faults) errors.push(fault)
    if (faults.length) return
    // Prototypes among themselves have no cycle here, so they can be measured in order.
    const numbers = new Map(knot.map((node, index) => [node, index]))
    const numberOf = (node: Node): number => (node.lifetime === 'prototype' ? (numbers.get(node) ?? -1) : -1)
    walk(knot, numberOf, measure)
    if (knot.some((node) => node.mayWait)) for (const node of knot) node.mayWait = true
  }

  walk(
    nodes,
    (node) => (node.level === catalog.level ? node.index : -1),
    (node, knot) =>
      knot || node.inputs.includes(node)
        ? measureKnot(knot?.sort((a, b) => a.index - b.index) ?? [node])
        : measure(node),
  )
  return errors.concat(checkScopes(nodes, !!catalog.parent))
}

const walk = (
  nodes: ReadonlyArray<Node>,
  numberOf: (node: Node) => number,
  visit: (node: Node, knot?: Node[]) => void,
): void =>
  eachComponent(
    nodes.length,
    (vertex, position) => {
      const input = (nodes[vertex] as Node).inputs[position]
      return input && numberOf(input)
    },
    (root, members) =>
      visit(
        nodes[root] as Node,
        members?.map((member) => nodes[member] as Node),
      ),
  )
