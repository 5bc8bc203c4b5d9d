// Closes a context or a scope. It stays synchronous until a hook returns a promise.

import type { BeanError } from '../../errors/errors.js'
import { releaseStorage } from './current.js'
import { lateBeansOf } from './late.js'
import { contextHolders, idsUsedBy, usersFirst } from './order.js'
import { delist, type Generation, innerOf, type Provider, type Scope, type Started, type Stopping } from './state.js'
import { abandon, newStopping, perform, settle, stopOne, type Wait, type Work } from './stop.js'

/** The part of a context that a reload stops. */
export interface Part {
  readonly generation: Generation
  readonly has: (started: Started) => boolean
  /** Whether a scope or a child has to go with it. */
  readonly affects: (inner: Scope) => boolean
}

type Test = (started: Started) => boolean

/** Takes what is due off a scope's list, the first to stop last. With `firsts`, only those and their users. */
const takeDue = (scope: Scope, generation: Generation, isDue?: Test, firsts?: ReadonlySet<Provider>): Started[] => {
  const { started } = scope
  const due = isDue ? started.filter(isDue) : started
  const chosen = firsts ? due.filter(({ provider, destroy }) => destroy && firsts.has(provider)) : due
  const isTangled = scope.isRoot ? generation.isTangled : generation.areScopesTangled
  const isReverseEnough = !chosen.length || (!isTangled && chosen.length === due.length)
  const batch = isReverseEnough ? chosen : usersFirst(due, chosen.toReversed(), scope).reverse()
  const taken = batch.length < started.length ? new Set(batch) : undefined
  scope.started = taken ? started.filter((each) => !taken.has(each)) : []
  scope.hasGrown = false
  return batch
}

/**
 * Stops the beans of a batch from its end, until one has to be waited for. If a hook starts another bean, the rest of the
 * batch is put back, since the new bean may have to stop before some of them.
 */
const stopUntilWait = (batch: Started[], scope: Scope, errors: BeanError[]): Wait | undefined => {
  while (batch.length && !scope.hasGrown) {
    const started = batch.pop() as Started
    const { id } = started.provider.step
    if (started.destroy) scope.stoppingNow = id
    const promise = stopOne(started, scope, errors)
    if (promise) return waitFor(promise, id)
  }
  if (batch.length) scope.started = batch.concat(scope.started)
  return undefined
}

/** Stops one batch after another, until `take` finds nothing more. */
function* stopBatches(scope: Scope, errors: BeanError[], take: () => Started[]): Work {
  for (let batch = take(); batch.length; batch = take())
    for (let wait = stopUntilWait(batch, scope, errors); wait; wait = stopUntilWait(batch, scope, errors)) yield wait
}

const waitFor = (promise: Promise<void>, id: string): Wait => ({ promise, giveUp: () => [id] })

const innerDue = (scope: Scope, part: Part | undefined): Scope[] =>
  innerOf(scope).filter((each) => !part || part.affects(each))

function* closeInner(inners: ReadonlyArray<Scope>, errors: BeanError[]): Work {
  for (const inner of inners) {
    const isOurs = !inner.stopping
    const stopping = close(inner)
    if (stopping.done) yield { promise: stopping.done, giveUp: () => [inner.stoppingNow ?? []].flat() }
    if (isOurs) for (const error of stopping.errors) errors.push(error)
  }
}

/** Stops the beans that started last, those of child contexts first. A child that needs one of them is closed before it. */
function* stopLateBeans(scope: Scope, generation: Generation, part: Part | undefined, errors: BeanError[]): Work {
  const late = lateBeansOf(generation)
  const isDue: Test = (started) => late.has(started.provider) && (!part || part.has(started))
  const children = innerDue(scope, part).filter(({ isRoot }) => isRoot)
  for (const child of children) if (!child.stopping) yield* stopLateBeans(child, child.generation, undefined, errors)
  if (!late.size) return
  const ids = new Set(scope.started.filter(isDue).map(({ provider }) => provider.step.id))
  yield* closeInner(
    children.filter((child) => idsUsedBy(child, generation).some((id) => ids.has(id))),
    errors,
  )
  yield* stopBatches(scope, errors, () => takeDue(scope, generation, isDue))
}

/** Stops the beans that serve requests, while scopes still work: those that started last, then those that hold the context. */
function* drain(scope: Scope, generation: Generation, part: Part | undefined, errors: BeanError[]): Work {
  yield* stopLateBeans(scope, generation, part, errors)
  const holders = contextHolders(generation)
  if (holders.size) yield* stopBatches(scope, errors, () => takeDue(scope, generation, part?.has, holders))
}

/** Closes a scope, or stops a part of it: the beans that serve requests, then its scopes and children, then the rest. */
export function* stopAll(scope: Scope, part: Part | undefined, errors: BeanError[]): Work {
  const { reloading } = scope.container
  if (!part && scope.isRoot && reloading) yield waitForReload(reloading, scope)
  if (scope.pending?.size) yield* settle(scope)
  const generation = part?.generation ?? scope.generation
  if (scope.phase === 'closing') scope.phase = 'draining'
  if (scope.isRoot) yield* drain(scope, generation, part, errors)
  if (scope.phase === 'draining') scope.phase = 'sealed'
  if (scope.pending?.size) yield* settle(scope)
  if (scope.lastInner) yield* closeInner(innerDue(scope, part), errors)
  yield* stopStarted(scope, generation, part, errors)
}

/** The last step of every close. It waits for no build, since one that began this close may be waiting for it. */
function* stopStarted(scope: Scope, generation: Generation, part: Part | undefined, errors: BeanError[]): Work {
  yield* stopBatches(scope, errors, () => takeDue(scope, generation, part?.has))
  if (!part) markClosed(scope)
}

const markClosed = (scope: Scope): void => {
  scope.phase = 'closed'
  delist(scope)
  if (!scope.isRoot) return
  releaseStorage(scope.container)
  scope.container.listeners.length = 0
}

function* stopRest(wait: Wait | undefined, batch: Started[], scope: Scope, errors: BeanError[]): Work {
  for (let next = wait; next; next = stopUntilWait(batch, scope, errors)) yield next
  if (scope.started.length) yield* stopStarted(scope, scope.generation, undefined, errors)
  else markClosed(scope)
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
