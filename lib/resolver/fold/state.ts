// All the state that outlives a call. No user can reach it.

import type { Setting } from '../../definitions/records.js'
import type { BeanError, Need } from '../../errors/errors.js'
import type { Result } from '../../errors/result.js'
import type { Catalog } from '../language/catalog.js'
import type { Processor, RunOptions } from '../language/processors.js'
import { edgesOf, type Indexed, type Node } from '../link/graph.js'
import type { Step, Steps } from '../plan/steps.js'

/** Where an instance is kept. A reload passes the cells of unchanged singletons on. */
export interface Cell {
  state: 'empty' | 'built' | 'retired'
  value: unknown
  build: Build | undefined
  /** Its instance is among the `owners`. */
  isOwner: boolean
}

export const newCell = (state: Cell['state'], value?: unknown): Cell => ({
  state,
  value,
  build: undefined,
  isOwner: false,
})

/** A hook, to be called with its bean as `this`. */
export type Method = (this: unknown) => unknown

/** Gives a step's value in a scope, or throws its errors. */
export type Supply = (scope: Scope) => unknown

/** One thing that happens to a bean once it is made. If a stage returns a promise, the next stage waits for it. */
export type Stage = (build: Build) => Promise<unknown> | undefined

/** How a bean is made from the values of its inputs, and what happens to it then. */
export interface Life {
  readonly create: (values: unknown[]) => unknown
  /** What to make of a promise from `create`. */
  readonly promise: 'awaited' | 'refused' | 'kept'
  /** The bean is the `Right` of what `create` gives. */
  readonly isEither: boolean
  readonly isTimed: boolean
  readonly stages: ReadonlyArray<Stage>
}

/** One step of a plan, in one context. */
export interface Provider {
  readonly step: Step
  readonly generation: Generation
  /** Gives the value of a step that has inputs but no recipe. */
  readonly combine: ((values: unknown[], scope: Scope, asking: Generation) => unknown) | undefined
  /** For an alias, the provider at the end of the chain of aliases. */
  behind: Provider | undefined
  /** Only a constant or a singleton has a cell here. */
  cell: Cell | undefined
  /** `life` and `supply` are made at their first use. */
  life: Life | undefined
  supply: Supply | undefined
  /** True if building the step cannot meet a promise. Worked out at the first use. */
  isInstant: boolean | undefined
  /** Starts as the step's `mayWait`, and turns false once every async bean that the step needs is a built singleton. */
  mayWait: boolean
}

/** A plan, folded. A reload gives a context a new one. */
export interface Generation {
  readonly steps: Steps
  readonly options: RunOptions
  /** What the resolver needs to plan a child context. The fold never reads it. */
  readonly planned: unknown
  readonly container: Container
  readonly parent: Generation | undefined
  /** One for each step. */
  readonly providers: ReadonlyArray<Provider>
  readonly catalog: Catalog<Indexed>
  /** What a scope must be given, for the parents' beans too. */
  readonly supplied: ReadonlyArray<Step>
  /** What has been looked up, by id or class. */
  readonly found: Map<unknown, Provider>
  /** True if a cycle, a lazy reference or an inner bean means that singletons cannot simply stop in reverse order. */
  readonly isTangled: boolean
  /** The same for the beans of its scopes. */
  readonly areScopesTangled: boolean
  status: 'starting' | 'running' | 'failed'
  processors: ReadonlyArray<Processor>
  /** The `Context` that users hold. */
  handle: unknown
  /** The constants of the plan, which are never disposed. Collected when the first disposable bean is built. */
  given: ReadonlySet<unknown> | undefined
  /** The settings that went into the beans, and who refers to whom. Collected at the first failure. */
  explanations:
    | { readonly settings: ReadonlyArray<Setting>; readonly users: ReadonlyMap<Node, ReadonlyArray<Need>> }
    | undefined
  /** `context.beans`, and the generations that it was read from. */
  beans: readonly [Readonly<Record<string, unknown>>, ReadonlyArray<Generation>] | undefined
}

/** One instance on its way to being built. */
export interface Build {
  readonly provider: Provider
  readonly scope: Scope
  /** The generation that the instance is built for: a child's, if the child asks for a parent's prototype. */
  readonly generation: Generation
  readonly cell: Cell | undefined
  /** The build that asked for this one first, or whose code did. */
  readonly asker: Build | undefined
  readonly lookup: Lookup
  /** In `making` and `starting`, the build waits for a promise from the user's code. */
  state: 'gathering' | 'making' | 'made' | 'starting' | 'started'
  values: unknown[]
  /** Counts of inputs: asked for, still awaited, and still awaited among those that come before the properties. */
  asked: number
  missing: number
  missingArguments: number
  /** `undefined` once the waiters have the bean or its errors. */
  waiters: ReadonlyArray<Waiter> | undefined
  /** `life` is set when the recipe runs. `passed` counts the stages that have run. */
  life: Life | undefined
  passed: number
  /** `instance` is what the recipe gave, and `bean` is what the processors have made of the instance so far. */
  instance: unknown
  bean: unknown
  destroy: Method | undefined
  began: number
}

/** What the builds of one lookup share. */
export interface Lookup {
  readonly canWait: boolean
  /** The scopes that were current for its caller. */
  readonly current: Current
  readonly shortcut: Shortcut | undefined
  /** The lookup began while the context was sealed, so it is no part of the start. */
  readonly isBelated: boolean
}

/** The direct driver's function for an input of a build, if that input is sure not to wait. */
export type Shortcut = (input: Provider, build: Build) => Supply | undefined

export type Waiter = readonly [build: Build, input: number] | ((result: Result<unknown>) => void)

/** The builds of a property cycle that is under way, and those of them that were handed out unfinished. */
export interface OpenCycle {
  readonly members: Build[]
  readonly handedOut: Set<Build>
}

/** A bean that will have to be stopped. */
export interface Started {
  provider: Provider
  readonly cell: Cell | undefined
  readonly bean: unknown
  readonly destroy: Method | undefined
}

/** The outcome of stopping beans: complete when `done` is absent or has settled. */
export interface Stopping {
  readonly errors: BeanError[]
  done: Promise<void> | undefined
  /** After a time-out, `done` settles sooner than this. */
  ended: Promise<void> | undefined
  /** What `close` gave the first time. */
  result: Result<void> | undefined
}

/** What keeps instances and stops them. Each context has one as its root, which lasts through reloads. */
export interface Scope {
  readonly container: Container
  readonly isRoot: boolean
  /** The scope that this one was opened from. For a root, the parent context's root. */
  readonly outer: Scope | undefined
  /** For a root, the generation that the last reload left running. */
  generation: Generation
  /**
   * `closing` waits for builds under way. While `draining`, its scopes and children still work, and may have singletons
   * built. Once `sealed`, only lazy references work.
   */
  phase: 'open' | 'closing' | 'draining' | 'sealed' | 'closed'
  /** Indexed by `Step.slot`. */
  readonly cells: Array<Cell | undefined>
  started: Started[]
  /** A bean has started since the order of stopping was worked out. */
  hasGrown: boolean
  /** The `Context` that users hold. A root's is `Generation.handle` instead. */
  handle: unknown
  /** Builds that await user code, each with a promise that settles after the build has resumed. */
  pending: Map<Build, Promise<void>> | undefined
  /** Builds that began after the scope was sealed. Each is awaited before the next destroy hook runs. */
  belated: Set<Build> | undefined
  /** Builds that a time-out or an abort gave up on. */
  overdue: WeakSet<Build> | undefined
  /** The scopes and children that have something to stop, as a linked list: a `Set` would cost each request more. */
  lastInner: Scope | undefined
  before: Scope | undefined
  after: Scope | undefined
  /** The property cycles under way, by `cycleKeyOf`. */
  cycles: Map<Step, OpenCycle> | undefined
  stopping: Stopping | undefined
  /** The id of the bean whose destroy hook ran last. */
  stoppingNow: string | undefined
}

/** Keeps a value for the length of some work, awaited parts too: Node's `AsyncLocalStorage` is one. */
export interface Storage {
  readonly getStore: () => unknown
  readonly run: <A>(value: unknown, work: () => A) => A
  readonly disable?: () => void
}

/** The current scopes of the contexts in one hierarchy, innermost first. */
export type Current = ReadonlyArray<Scope> | undefined

/** A context, through all its reloads. */
export interface Container {
  root: Scope
  /** What all contexts of one hierarchy share. */
  readonly shared: {
    /** The build whose user code is on the call stack. */
    running: Build | undefined
    /** The cell that owns each disposable instance. Only the owner disposes the instance. */
    readonly owners: WeakMap<object, Cell>
    /** Holds the `Current` scopes, for as long as a context in `storageUsers` is open. */
    storage: Storage | undefined
    readonly storageUsers: Set<Container>
  }
  /** The cached results of `get` for the context's own constants and singletons, by id or class. */
  readonly answers: Map<unknown, Result<unknown>>
  /** Called when closing begins. */
  readonly listeners: Array<() => void>
  /** The generation that a reload is starting. */
  candidate: Generation | undefined
  /** Settles when the reloads asked for so far are over. */
  reloading: Promise<unknown> | undefined
}

export const newScope = (
  container: Container,
  generation: Generation,
  outer: Scope | undefined,
  slots: number | undefined,
): Scope => ({
  container,
  isRoot: slots === undefined,
  outer,
  generation,
  phase: 'open',
  // Room for a usual scope at once; a larger one grows as it is used.
  cells: new Array(Math.min(slots ?? 0, 16)),
  started: [],
  hasGrown: false,
  handle: undefined,
  pending: undefined,
  belated: undefined,
  overdue: undefined,
  lastInner: undefined,
  before: undefined,
  after: undefined,
  cycles: undefined,
  stopping: undefined,
  stoppingNow: undefined,
})

export const providerAt = (generation: Generation, index: number): Provider => {
  let owner = generation
  while (index < owner.steps.first) owner = owner.parent as Generation
  return owner.providers[index - owner.steps.first] as Provider
}

export const inputsOf = ({ step, generation }: Provider): Provider[] =>
  step.inputs.map((index) => providerAt(generation, index))

/** The providers that this one uses: its inputs, or the target of a lazy reference. */
export const providersUsedBy = ({ step, generation }: Provider): Provider[] =>
  edgesOf(step).map((index) => providerAt(generation, index))

/** What stands behind an alias, also one that is part of a property cycle. */
export const behindAliases = (provider: Provider): Provider => {
  let target = provider.behind ?? provider
  while (target.step.term._tag === 'Reference' && target.step.inputs.length) target = inputsOf(target)[0] as Provider
  return target
}

/** A generation and those of its parents, the outermost first. */
export const lineOf = (generation: Generation | undefined): Generation[] =>
  generation ? [...lineOf(generation.parent), generation] : []

/** The generation that answers for this one: itself, unless a reload has replaced it. */
export const currentOf = (generation: Generation): Generation =>
  generation === generation.container.candidate ? generation : generation.container.root.generation

/** The provider of a generation's own bean, if it has one of that id. */
export const ownBean = (generation: Generation, id: string): Provider | undefined => {
  const found = generation.catalog.byId(id)
  return found?.listing.id === id && found.index >= generation.steps.first
    ? providerAt(generation, found.index)
    : undefined
}

/** The bean that took this one's place, if a reload has replaced its generation. */
export const successorOf = ({ step, generation }: Provider): Provider | undefined => {
  const current = currentOf(generation)
  return current !== generation && step.listing ? ownBean(current, step.id) : undefined
}

export const isOpen = (scope: Scope): boolean => {
  for (let outer = scope.outer; outer; outer = outer.outer)
    if (outer.phase === 'sealed' || outer.phase === 'closed') return false
  return scope.phase === 'open'
}

const isEnlisted = (scope: Scope): boolean => !!scope.after || scope.outer?.lastInner === scope

/** Links a scope or a child into its outer scope, which will close it. An unlinked scope can be garbage-collected. */
export const enlist = (scope: Scope): void => {
  for (let inner = scope, outer = scope.outer; outer; inner = outer, outer = inner.outer) {
    if (isEnlisted(inner)) continue
    inner.before = outer.lastInner
    if (inner.before) inner.before.after = inner
    outer.lastInner = inner
  }
}

export const delist = (scope: Scope): void => {
  const { outer, before, after } = scope
  if (!outer || !isEnlisted(scope)) return
  if (before) before.after = after
  if (after) after.before = before
  else outer.lastInner = before
  scope.before = undefined
  scope.after = undefined
}

/** The scopes and children that are enlisted, the latest first. */
export const innerOf = (scope: Scope): Scope[] => {
  const inner: Scope[] = []
  for (let each = scope.lastInner; each; each = each.before) inner.push(each)
  return inner
}
