// Closes a context or a scope. It stays synchronous until a hook returns a promise.

import type { BeanError } from '../../errors/errors.js'
import { releaseStorage } from './current.js'
import { isServer, lateBeansOf } from './late.js'
import { contextHolders, idsNeededInside, idsUsedBy, usersFirst } from './order.js'
import { delist, type Generation, innerOf, type Provider, type Scope, type Started, type Stopping } from './state.js'
import {
  abandon,
  belatedBuilds,
  failedToStop,
  newStopping,
  perform,
  type Stop,
  settle,
  stopOne,
  stopped,
  type Wait,
  type Work,
  waitFor,
} from './stop.js'

/** The part of a context that a reload stops. */
export interface Retiring {
  readonly generation: Generation
  readonly has: (started: Started) => boolean
  /** Whether a scope or a child context must be closed along with this part. */
  readonly affects: (inner: Scope) => boolean
}

type Test = (started: Started) => boolean

/** A singleton without a destroy hook is on the list only in case a reload brings an observer. */
const hasToStop: Test = ({ destroy, provider }) => !!destroy || !!provider.generation.options.observe

/**
 * Removes the beans that are due from `scope.started`, and returns them with the first to stop at the end. With
 * `firsts`, takes only those beans and their users.
 */
const takeDue = (scope: Scope, generation: Generation, isDue?: Test, firsts?: ReadonlySet<Provider>): Started[] => {
  const { started } = scope
  const due = scope.isRoot ? started.filter((each) => hasToStop(each) && (!isDue || isDue(each))) : started
  const chosen = firsts ? due.filter(({ provider }) => firsts.has(provider)) : due
  const isTangled = scope.isRoot ? generation.isTangled : generation.areScopesTangled
  const isReverseEnough = !chosen.length || (!isTangled && chosen.length === due.length)
  const batch = isReverseEnough ? chosen : usersFirst(due, chosen.toReversed(), scope).reverse()
  const taken = batch.length < started.length ? new Set(batch) : undefined
  scope.started = taken ? started.filter((each) => !taken.has(each)) : []
  scope.hasGrown = false
  return batch
}

/**
 * Stops the beans of a batch from its end, until a hook must be awaited. If a hook starts another bean, the rest of the
 * batch is put back, since the new bean may have to stop before some of the rest.
 */
const stopUntilWait = (batch: Started[], scope: Scope, errors: BeanError[]): Stop | undefined => {
  for (;;) {
    const builds = scope.belated && belatedBuilds(scope, errors)
    if (builds) return builds
    if (!batch.length || scope.hasGrown) break
    const started = batch.pop() as Started
    scope.stoppingNow = started.provider.step.id
    const stop = stopOne(started, scope, errors)
    if (stop) return stop
  }
  if (batch.length) scope.started = batch.concat(scope.started)
  return undefined
}

/** Stops one batch after another, until `take` finds nothing more. */
function* stopBatches(scope: Scope, errors: BeanError[], take: () => Started[]): Work {
  for (let batch = take(); batch.length; batch = take())
    for (let stop = stopUntilWait(batch, scope, errors); stop; stop = stopUntilWait(batch, scope, errors))
      yield waitFor(stop)
}

const innerDue = (scope: Scope, part: Retiring | undefined): Scope[] =>
  innerOf(scope).filter((each) => !part || part.affects(each))

function* closeInner(inners: ReadonlyArray<Scope>, errors: BeanError[]): Work {
  for (const inner of inners) {
    const isOurs = !inner.stopping
    const stopping = close(inner)
    if (stopping.done) yield { promise: stopping.done, giveUp: () => [inner.stoppingNow ?? []].flat() }
    if (isOurs) for (const error of stopping.errors) errors.push(error)
  }
}

const hasLateBeans = (scope: Scope): boolean =>
  scope.isRoot && (lateBeansOf(scope.generation).size > 0 || innerOf(scope).some(hasLateBeans))

/**
 * Stops the beans that started last, while scopes still work. Servers go first, since a request may use any of the
 * others. A child context that has such a bean, or needs one, is closed before the beans that it needs.
 */
function* stopLateBeans(scope: Scope, generation: Generation, part: Retiring | undefined, errors: BeanError[]): Work {
  const late = lateBeansOf(generation)
  const children = innerDue(scope, part).filter(({ isRoot }) => isRoot)
  if (!late.size) return yield* closeInner(children.filter(hasLateBeans), errors)
  const isDue: Test = (started) => late.has(started.provider) && (!part || part.has(started))
  const stop = (firsts: ReadonlyArray<Provider>): Work =>
    stopBatches(scope, errors, () => takeDue(scope, generation, isDue, new Set(firsts)))
  const servers = [...late].filter(isServer)
  const ids = new Set([...late].map(({ step }) => step.id))
  const needed = idsNeededInside(generation)
  const isFree = ({ step }: Provider): boolean => !needed.has(step.id)
  yield* stop(servers.filter(isFree))
  yield* closeInner(
    children.filter((child) => hasLateBeans(child) || idsUsedBy(child, generation).some((id) => ids.has(id))),
    errors,
  )
  yield* stop(servers)
  const stillNeeded = idsNeededInside(generation)
  yield* stop([...late].filter(({ step }) => !stillNeeded.has(step.id)))
}

/** Stops the beans that serve requests, while scopes still work: first late beans, then holders of the context. */
function* drain(scope: Scope, generation: Generation, part: Retiring | undefined, errors: BeanError[]): Work {
  yield* stopLateBeans(scope, generation, part, errors)
  const holders = contextHolders(generation)
  if (holders.size) yield* stopBatches(scope, errors, () => takeDue(scope, generation, part?.has, holders))
}

/** Closes a scope, or stops a part of it: first the beans that serve requests, then inner scopes, then the rest. */
export function* stopAll(scope: Scope, part: Retiring | undefined, errors: BeanError[]): Work {
  const { reloading } = scope.container
  if (!part && scope.isRoot && reloading) yield waitForReload(reloading, scope)
  if (scope.pending?.size) yield* settle(scope)
  const generation = part?.generation ?? scope.generation
  if (scope.phase === 'closing') scope.phase = 'draining'
  if (scope.isRoot) yield* drain(scope, generation, part, errors)
  if (scope.phase === 'draining') scope.phase = 'sealed'
  if (scope.pending?.size) yield* settle(scope)
  if (scope.lastInner) yield* closeInner(innerDue(scope, part), errors)
  // Of the beans that started last, those that scoped beans need have outlasted the scopes.
  const late = scope.isRoot ? lateBeansOf(generation) : undefined
  if (late?.size)
    yield* stopBatches(scope, errors, () =>
      takeDue(scope, generation, (each) => late.has(each.provider) && (!part || part.has(each))),
    )
  yield* stopBatches(scope, errors, () => takeDue(scope, generation, part?.has))
  scope.started = part ? scope.started.filter((each) => !part.has(each)) : []
  if (!part) markClosed(scope)
}

const markClosed = (scope: Scope): void => {
  scope.phase = 'closed'
  delist(scope)
  if (!scope.isRoot) return
  releaseStorage(scope.container)
  scope.container.listeners.length = 0
}

/** Stops the rest of a batch, and any bean that a hook has started, until one has to be waited for. */
const stopPlain = (batch: Started[], scope: Scope, errors: BeanError[]): readonly [Stop, Started[]] | undefined => {
  for (let rest = batch; ; rest = takeDue(scope, scope.generation)) {
    const stop = stopUntilWait(rest, scope, errors)
    if (stop) return [stop, rest]
    if (!scope.started.length) return void markClosed(scope)
  }
}

const stopPlainLater = async (first: readonly [Stop, Started[]], scope: Scope, errors: BeanError[]): Promise<void> => {
  for (let next: typeof first | undefined = first; next; next = stopPlain(next[1], scope, errors))
    try {
      stopped(next[0], await next[0].promise)
    } catch (cause) {
      failedToStop(next[0], cause)
    }
}

/** Closes a scope that has only hooks to run. Most scopes are such, and a generator would cost more than the hooks. */
const closePlain = (scope: Scope, stopping: Stopping, limit: number | undefined): Stopping => {
  const { errors } = stopping
  scope.phase = 'sealed'
  const first = stopPlain(takeDue(scope, scope.generation), scope, errors)
  if (first && limit !== undefined) return perform(stopPlainWithin(first, scope, errors), stopping, limit)
  stopping.done = first && stopPlainLater(first, scope, errors)
  return stopping
}

function* stopPlainWithin(first: readonly [Stop, Started[]], scope: Scope, errors: BeanError[]): Work {
  for (let next: typeof first | undefined = first; next; next = stopPlain(next[1], scope, errors))
    yield waitFor(next[0])
}

const waitForReload = (promise: Promise<unknown>, scope: Scope): Wait => ({ promise, giveUp: () => abandon(scope) })

/** Closes a scope. A second call gives the outcome of the first. */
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
  return isPlain
    ? closePlain(scope, stopping, limit)
    : perform(stopAll(scope, undefined, stopping.errors), stopping, limit)
}
