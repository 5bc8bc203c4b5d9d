// Closes a context or a scope. It stays synchronous until a hook returns a promise.
import type { BeanError } from '../../errors/errors.js'
import { contextHolders, usersFirst } from './order.js'
import { delist, type Generation, innerOf, type Provider, type Scope, type Started, type Stopping } from './state.js'
import { abandon, newStopping, perform, settle, stopOne, type Wait, type Work } from './stop.js'

/** The part of a context that a reload stops. */
export interface Part {
  readonly generation: Generation
  readonly has: (started: Started) => boolean
  /** Whether a scope or a child has to go with it. */
  readonly affects: (inner: Scope) => boolean
}

/** Takes what is due off a scope's list, the first to stop last. With `firsts`, only those and their users. */
const takeDue = (scope: Scope, generation: Generation, part?: Part, firsts?: ReadonlySet<Provider>): Started[] => {
  const { started } = scope
  const due = part ? started.filter(part.has) : started
  const chosen = firsts ? due.filter(({ provider }) => firsts.has(provider)) : due
  const isTangled = scope.isRoot ? generation.isTangled : generation.areScopesTangled
  const batch = isTangled || chosen.length < due.length ? usersFirst(due, chosen.toReversed(), scope).reverse() : chosen
  const taken = batch.length < started.length ? new Set(batch) : undefined
  scope.started = taken ? started.filter((each) => !taken.has(each)) : []
  return batch
}

/** Stops the beans of a batch from its end, until one has to be waited for. */
const stopUntilWait = (batch: Started[], scope: Scope, errors: BeanError[]): Wait | undefined => {
  for (let started = batch.pop(); started; started = batch.pop()) {
    const { id } = started.provider.step
    scope.stoppingNow = id
    const promise = stopOne(started, scope, errors)
    if (promise) return waitFor(promise, id)
  }
  return undefined
}

const waitFor = (promise: Promise<void>, id: string): Wait => ({ promise, giveUp: () => [id] })

function* closeInner(scope: Scope, part: Part | undefined, errors: BeanError[]): Work {
  for (const inner of innerOf(scope).filter((each) => !part || part.affects(each))) {
    const isOurs = !inner.stopping
    const stopping = close(inner)
    if (stopping.done) yield { promise: stopping.done, giveUp: () => [inner.stoppingNow ?? []].flat() }
    if (isOurs) for (const error of stopping.errors) errors.push(error)
  }
}

/** Stops the beans that hold the context, while its scopes still work. */
function* drain(scope: Scope, generation: Generation, part: Part | undefined, errors: BeanError[]): Work {
  const holders = contextHolders(generation)
  const batch = holders.size ? takeDue(scope, generation, part, holders) : []
  for (let wait = stopUntilWait(batch, scope, errors); wait; wait = stopUntilWait(batch, scope, errors)) yield wait
}

/** Closes a scope, or stops a part of it: the beans that hold the context, then its scopes and children, then the rest. */
export function* stopAll(scope: Scope, part: Part | undefined, errors: BeanError[]): Work {
  const { reloading } = scope.container
  if (!part && scope.isRoot && reloading) yield waitForReload(reloading, scope)
  if (scope.pending?.size) yield* settle(scope)
  const generation = part?.generation ?? scope.generation
  if (scope.phase === 'closing') scope.phase = 'draining'
  if (scope.isRoot) yield* drain(scope, generation, part, errors)
  if (scope.phase === 'draining') scope.phase = 'sealed'
  if (scope.pending?.size) yield* settle(scope)
  if (scope.lastInner) yield* closeInner(scope, part, errors)
  yield* stopStarted(scope, generation, part, errors)
}

/** The last step of every close. It waits for no build, since one that began this close may be waiting for it. */
function* stopStarted(scope: Scope, generation: Generation, part: Part | undefined, errors: BeanError[]): Work {
  // A destroy hook may start a bean through a lazy reference.
  while (part ? scope.started.some(part.has) : scope.started.length) {
    const batch = takeDue(scope, generation, part)
    for (let wait = stopUntilWait(batch, scope, errors); wait; wait = stopUntilWait(batch, scope, errors)) yield wait
  }
  if (!part) markClosed(scope)
}

const markClosed = (scope: Scope): void => {
  scope.phase = 'closed'
  delist(scope)
}

function* stopRest(wait: Wait | undefined, batch: Started[], scope: Scope, errors: BeanError[]): Work {
  for (let next = wait; next; next = stopUntilWait(batch, scope, errors)) yield next
  yield* stopStarted(scope, scope.generation, undefined, errors)
}

/** Most scopes have nothing to wait for, and a generator would cost them more than their hooks do. */
const stopPlain = (scope: Scope, errors: BeanError[]): Work | undefined => {
  scope.phase = 'sealed'
  const batch = takeDue(scope, scope.generation)
  const wait = stopUntilWait(batch, scope, errors)
  if (wait || scope.started.length) return stopRest(wait, batch, scope, errors)
  markClosed(scope)
  return undefined
}

const waitForReload = (promise: Promise<unknown>, scope: Scope): Wait => ({ promise, giveUp: () => abandon(scope) })

/** Asked again, it gives the outcome of the first time. */
export const close = (scope: Scope, limit: number | undefined = scope.generation.options.closeTimeout): Stopping => {
  if (scope.stopping) return scope.stopping
  // A hook that closes its own context finds the closing under way.
  const stopping = newStopping([])
  scope.stopping = stopping
  scope.phase = 'closing'
  if (scope.isRoot) {
    scope.container.answers.clear()
    for (const listener of scope.container.listeners) listener()
  }
  const isPlain = !scope.isRoot && !scope.pending?.size && !scope.lastInner
  const work = isPlain ? stopPlain(scope, stopping.errors) : stopAll(scope, undefined, stopping.errors)
  return work ? perform(work, stopping, limit) : stopping
}
