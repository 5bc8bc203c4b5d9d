// Closes a context or a scope. It stays synchronous until a hook returns a promise.
import type { BeanError } from '../errors/errors.js'
import { contextHolders, usersFirst } from './order.js'
import type { Generation, Provider, Scope, Started, Stopping } from './state.js'
import { abandon, perform, settle, stopOne, type Work } from './stop.js'

/** The part of a context that a reload stops. */
export interface Part {
  readonly has: (started: Started) => boolean
  /** Whether a scope or a child has to go with it. */
  readonly affects: (inner: Scope) => boolean
}

/** Takes what is due off a scope's list, in the order of stopping. With `firsts`, only those and their users. */
const takeDue = (scope: Scope, generation: Generation, part?: Part, firsts?: ReadonlySet<Provider>): Started[] => {
  const { started } = scope
  const due = part ? started.filter(part.has) : started
  const last = (firsts ? due.filter(({ provider }) => firsts.has(provider)) : due).toReversed()
  const isTangled = scope.isRoot ? generation.isTangled : generation.areScopesTangled
  const order = isTangled || last.length < due.length ? usersFirst(due, last, scope) : last
  const taken = order.length < started.length ? new Set(order) : undefined
  scope.started = taken ? started.filter((each) => !taken.has(each)) : []
  return order
}

function* stopEach(order: ReadonlyArray<Started>, scope: Scope, errors: BeanError[]): Work {
  for (let i = 0; i < order.length; i++) {
    const started = order[i] as Started
    const { id } = started.provider.step
    scope.stoppingNow = id
    const promise = stopOne(started, scope, errors)
    if (promise) yield { promise, giveUp: () => [id] }
  }
}

function* closeInner(scope: Scope, part: Part | undefined, errors: BeanError[]): Work {
  for (const inner of [...(scope.inner ?? [])].filter((each) => !part || part.affects(each)).reverse()) {
    const isOurs = !inner.stopping
    const stopping = close(inner)
    if (stopping.done) yield { promise: stopping.done, giveUp: () => [inner.stoppingNow ?? []].flat() }
    if (isOurs) for (const error of stopping.errors) errors.push(error)
  }
}

/** Stops all of a scope or a part: the beans that hold the context, then its scopes and children, then the rest. */
export function* stopAll(scope: Scope, generation: Generation, part: Part | undefined, errors: BeanError[]): Work {
  if (scope.phase === 'closing') scope.phase = 'draining'
  const holders = scope.isRoot ? contextHolders(generation) : undefined
  if (holders?.size) yield* stopEach(takeDue(scope, generation, part, holders), scope, errors)
  if (scope.phase === 'draining') scope.phase = 'sealed'
  if (scope.pending?.size) yield* settle(scope)
  if (scope.inner?.size) yield* closeInner(scope, part, errors)
  // A destroy hook may start a bean through a lazy reference.
  while (part ? scope.started.some(part.has) : scope.started.length)
    yield* stopEach(takeDue(scope, generation, part), scope, errors)
}

function* closing(scope: Scope, errors: BeanError[]): Work {
  const { reloading } = scope.container
  if (scope.isRoot && reloading) yield { promise: reloading, giveUp: () => abandon(scope) }
  if (scope.pending?.size) yield* settle(scope)
  yield* stopAll(scope, scope.generation, undefined, errors)
  scope.phase = 'closed'
  scope.outer?.inner?.delete(scope)
}

/** Asked again, it gives the outcome of the first time. */
export const close = (scope: Scope, limit: number | undefined = scope.generation.options.closeTimeout): Stopping => {
  if (scope.stopping) return scope.stopping
  const errors: BeanError[] = []
  scope.phase = 'closing'
  // A hook that closes its own context finds the closing under way.
  scope.stopping = { errors, done: undefined, ended: undefined, result: undefined }
  if (scope.isRoot) {
    scope.container.answers.clear()
    for (const listener of scope.container.listeners) listener()
  }
  scope.stopping = perform(closing(scope, errors), errors, limit)
  return scope.stopping
}
