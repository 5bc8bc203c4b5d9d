// The mutable state behind a context. No caller can reach it.
import { NONE } from '../definitions/data.js'
import type { Processor, RunOptions } from '../definitions/hooks.js'
import type { Setting } from '../definitions/records.js'
import type { BeanError } from '../errors/errors.js'
import type { Result } from '../errors/result.js'
import type { Catalog, Node } from '../plan/node.js'

/** A checked graph, ready to be built any number of times. */
export interface Graph {
  readonly catalog: Catalog
  readonly nodes: ReadonlyArray<Node>
  readonly settings: ReadonlySet<Setting>
  /** What a scope must be given, for the parents' beans too. */
  readonly supplied: ReadonlyArray<Node>
  /** The injections of the context itself. */
  readonly handles: ReadonlyArray<Node>
  /** It has a property cycle, a lazy reference or an inner bean, so stopping is more than starting in reverse. */
  readonly isTangled: boolean
  readonly warnings: ReadonlyArray<BeanError>
  readonly parent: Store | undefined
}

/** Where a singleton or a scoped bean is kept. A reload passes the cells of unchanged beans on. */
export interface Cell {
  state: 'empty' | 'built' | 'retired'
  value: unknown
  task: Task | undefined
}

/** One instance on its way to being built. */
export interface Task {
  readonly node: Node
  readonly store: Store
  readonly cell: Cell | undefined
  /** The task that asked for this one first, or whose code did. */
  readonly asker: Task | undefined
  /** Shared by the tasks of one lookup. */
  readonly run: { readonly canWait: boolean }
  readonly values: unknown[]
  /** How many inputs were asked for; how many of them, and of the arguments alone, are still to come. */
  asked: number
  missing: number
  missingArgs: number
  waiters: Waiter[]
  stage: 'new' | 'made' | 'finished'
  isBusy: boolean
  /** Its waiters have their answer. */
  isOver: boolean
  /** It was handed out unfinished, to close a property cycle. */
  isLent: boolean
  /** A time-out or an abort gave up on it. */
  isLate: boolean
  instance: unknown
  began: number
}

export type Waiter = readonly [task: Task, input: number] | ((result: Result<unknown>) => void)

/** A bean that will have to be stopped. */
export interface Started {
  node: Node
  store: Store
  readonly cell: Cell | undefined
  readonly destroy: (() => unknown) | undefined
}

/** The outcome of stopping beans: complete when `done` is absent or has settled. */
export interface Stopping {
  readonly errors: BeanError[]
  readonly done: Promise<void> | undefined
  /** After a time-out, `done` settles sooner than this. */
  readonly ended?: Promise<void>
  result?: Result<void>
}

/** What lasts as long as a context or a scope does, reloads included. */
export class Life {
  /**
   * `closing` waits for builds under way. While `draining`, its scopes and children still work, and may have singletons
   * built. Once `sealed`, only lazy references work.
   */
  state: 'open' | 'closing' | 'draining' | 'sealed' | 'closed' = 'open'
  started: Started[] = []
  /** Tasks that await user code, each with a promise that settles once it has been dealt with. */
  pending: Map<Task, Promise<void>> | undefined = undefined
  /** The scopes and children that have something to stop. */
  inner: Map<Life, Store> | undefined = undefined
  /** The tasks of each property cycle under way. */
  cycles: Map<object, Task[]> | undefined = undefined
  stopping: Stopping | undefined = undefined
  /** The id of the bean whose destroy hook ran last. */
  stoppingNow: string | undefined = undefined
  /** What `get` answers for a context's singletons, by key. */
  answers: Map<unknown, Result<unknown>> | undefined = undefined
  /** The store that the last reload left running. */
  current: Store | undefined = undefined
  /** Called when closing begins. */
  onClose: (() => void) | undefined = undefined
  /** Settles when the reloads asked for so far are over. */
  reloading: Promise<unknown> | undefined = undefined

  constructor(readonly outer: Store | undefined) {}
}

/** What all contexts of one hierarchy share. */
export interface Family {
  /** The task whose user code is on the call stack. */
  running: Task | undefined
  /** The cell of each disposable instance, which is stopped from there alone. */
  readonly owned: WeakMap<object, Cell>
}

/** The beans of one context or scope, as one set of definitions has them. */
export class Store {
  /** By the slots of their nodes. */
  readonly cells: Array<Cell | undefined>
  /** The stores of the hierarchy by level: where singletons live. */
  readonly roots: ReadonlyArray<Store>
  readonly family: Family
  /** The public face, made by whoever opens the store. */
  context: unknown = undefined
  processors: ReadonlyArray<Processor> = NONE
  isStarted = false
  /** Builds nothing more: it failed to start. */
  isHalted = false
  /** Since a reload, the current store of its life answers for it. */
  isReplaced = false
  /** The values that its definitions give, once a disposable product makes them matter. */
  given: ReadonlySet<unknown> | undefined = undefined
  /** The closures of prototypes, each compiled at its first use. */
  shortcuts: Map<Node, (store: Store) => unknown> | undefined = undefined
  /** `context.beans`, and the stores that it was read from. */
  beans: readonly [Readonly<Record<string, unknown>>, ReadonlyArray<Store>] | undefined = undefined

  constructor(
    readonly graph: Graph,
    readonly options: RunOptions,
    readonly life: Life,
    /** For a scope, the store that it was opened from. */
    readonly base?: Store,
  ) {
    // Room for a usual scope at once; a larger one grows as it is used.
    this.cells = new Array(base ? Math.min(graph.catalog.scopedSlots, 16) : graph.nodes.length)
    this.roots = base?.roots ?? [...(graph.parent?.roots ?? []), this]
    this.family = (base ?? graph.parent)?.family ?? { running: undefined, owned: new WeakMap() }
  }
}

/** The store of the context that defined a node. */
export const rootOf = (node: Node, store: Store): Store => store.roots[node.level] as Store

/** The store that builds a node when `store` asks for it. */
export const homeOf = (node: Node, store: Store): Store => (node.lifetime === 'singleton' ? rootOf(node, store) : store)

export const cellOf = (node: Node, home: Store): Cell => {
  let cell = home.cells[node.slot]
  if (!cell) {
    cell = { state: 'empty', value: undefined, task: undefined }
    home.cells[node.slot] = cell
  }
  return cell
}

export const isOpen = (life: Life): boolean => {
  for (let outer = life.outer?.life; outer; outer = outer.outer?.life)
    if (outer.state === 'sealed' || outer.state === 'closed') return false
  return life.state === 'open'
}

/** Makes a scope or a child known to what encloses it. Until then, one that is dropped is simply collected. */
export const enlist = (store: Store): void => {
  for (let inner = store, outer = inner.life.outer; outer; inner = outer, outer = inner.life.outer) {
    outer.life.inner ??= new Map()
    outer.life.inner.set(inner.life, inner)
  }
}

export const currentOf = (store: Store): Store => (store.isReplaced ? (store.life.current as Store) : store)

/** The node with the same id in the graph that replaced that of `store`, if a reload has. */
export const heirOf = (node: Node, store: Store): Node | undefined =>
  store.isReplaced && node.isNamed ? currentOf(store).graph.catalog.named.get(node.id) : undefined
