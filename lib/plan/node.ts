// The graph that a plan is made of. Every injection is a node, so that one algorithm orders and builds them all.
import { NONE, pushTo } from '../definitions/data.js'
import type { Bean, Class, Injection } from '../definitions/records.js'
import type { Errors, Position } from '../errors/errors.js'

/** What a node may ask of the context that builds it. */
export interface Host {
  contextFor(node: Node): unknown
  lookUpLater(node: Node): () => unknown
}

export type Setter = (instance: unknown, value: unknown) => void

/** A definition compiled to closures, ready to be run by a context. */
export interface Compiled {
  readonly bean: Bean
  /** The class or function behind the recipe, unless it is another bean's method. */
  readonly callee: unknown
  /** Takes the values of the inputs from `first` up to the node's `firstProperty`. */
  readonly create: (args: ReadonlyArray<unknown>, callee: unknown) => unknown
  readonly first: number
  readonly setters: ReadonlyArray<Setter>
}

/** The height of a node that can look up others, so that what lies below it is not known. */
export const OPAQUE = 2 ** 20

/** Past any input, and small enough to be stored as an integer. */
const NO_PROPERTIES = 2 ** 29

export class Node {
  /** In the order of building: `dependsOn`, the factory's bean, arguments, properties. */
  inputs: ReadonlyArray<Node> = NONE
  /** Inputs from here on are properties, which a singleton or scoped bean can wait for once it exists. */
  firstProperty = NO_PROPERTIES
  /** A bean with a recipe has this; anything else but a constant or a supplied value has `combine`. */
  compiled: Compiled | undefined = undefined
  combine: ((values: unknown[], host: Host) => unknown) | undefined = undefined
  value: unknown = undefined
  /** The target of a lazy reference. */
  later: Node | undefined = undefined
  /** What `reload` compares, besides the inputs and the recipe. */
  signature: ReadonlyArray<unknown> | undefined = undefined
  /** Shared by the nodes of a property cycle. */
  cycle: object | undefined = undefined
  /** The next step on the way to a scoped bean; a scoped bean has itself. */
  toScoped: Node | undefined = undefined
  /** Its factory or `init` is declared async; that holds for this node or one below it. */
  isAsync = false
  mayWait = false
  /** The longest chain of prototypes and scoped beans below it; `OPAQUE` or more if one can look up others. */
  height = 0
  /** Where its cell is in a store. Scoped beans are numbered apart, so that a scope stays small. */
  slot = 0

  constructor(
    /** The bean's id; for an inner bean or a collection, that of its owner. */
    readonly id: string,
    readonly source: Injection,
    public lifetime: 'constant' | 'singleton' | 'scoped' | 'supplied' | 'prototype',
    /** How many parents the node's context has. */
    readonly level: number,
    /** The node's place among those of its plan. */
    readonly index: number,
    readonly at: Position | undefined,
    readonly isNamed: boolean,
  ) {}
}

/** The beans of one context, and the ways to find them. */
export interface Catalog {
  readonly level: number
  readonly parent: Catalog | undefined
  /** How many slots the scoped beans take, those of the parents included. */
  scopedSlots: number
  readonly named: ReadonlyMap<string, Node>
  readonly byId: (id: string) => Node | undefined
  /** The context's own beans of a class or with a tag, in definition order. */
  readonly matching: (target: Class | string) => ReadonlyArray<Node>
  /** What a bean is found by: its own definition, or the one that it replaced. */
  readonly traitsOf: (node: Node) => Partial<Bean>
  /** Some bean's class is at fault, so a search by class may miss it. */
  readonly hasUnknownClass: () => boolean
  /** The error for an id that `byId` does not know. */
  readonly missing: (id: string) => Errors[0]
}

export { isAsyncFunction } from '../definitions/members.js'

/** The node that an alias, or a chain of them, stands for. `known` keeps a walk over all aliases linear. */
export const behindAliases = (node: Node, known?: Map<Node, Node>): Node => {
  const chain: Node[] = []
  let target = node
  while (target.source._tag === 'Ref' && target.inputs[0]) {
    chain.push(target)
    target = known?.get(target) ?? target.inputs[0]
  }
  for (const alias of chain) known?.set(alias, target)
  return target
}

/** The ids along a path, where a bean and its own collections and inner beans count once. */
export const idsAlong = (path: ReadonlyArray<Node>): string[] =>
  path.filter((node, index) => node.isNamed || node.id !== path[index - 1]?.id).map(({ id }) => id)

/** For each node, the nodes among `nodes` that have it as an input or look it up lazily. */
export const usersAmong = (nodes: Iterable<Node>): Map<Node, Node[]> => {
  const users = new Map<Node, Node[]>()
  for (const node of nodes) for (const input of edgesOf(node)) pushTo(users, input, node)
  return users
}

export const edgesOf = (node: Node): ReadonlyArray<Node> => (node.later ? [node.later] : node.inputs)

/** Everything that `next` leads to from `starts`, them included, nearest first. */
export const reach = <T>(starts: Iterable<T>, next: (node: T) => Iterable<T> | undefined): Set<T> => {
  const found = new Set(starts)
  for (const node of found) for (const other of next(node) ?? []) found.add(other)
  return found
}
