// The driver that can wait. It builds depth first on a stack of its own, and synchronously for as long as it can; a
// build that has to wait steps aside, so independent beans start concurrently.

import * as E from 'fp-ts/lib/Either.js'
import { unlessLeft } from '../../definitions/effects.js'
import { type Errors, undeclaredPromise } from '../../errors/errors.js'
import type { Result } from '../../errors/result.js'
import { idsAlong } from '../link/graph.js'
import {
  addWaiter,
  begin,
  cellOf,
  cycleKeyOf,
  deliver,
  fail,
  finish,
  firstPropertyOf,
  handOut,
  joinCycle,
  type Ready,
  refuse,
} from './builds.js'
import { currentFor, currentIn, withCurrent } from './current.js'
import { closed, failureOf, mustWait } from './failures.js'
import { advance, make, take } from './life.js'
import {
  type Build,
  enlist,
  type Generation,
  type Lookup,
  type Provider,
  providerAt,
  type Scope,
  type Shortcut,
  type Supply,
  successorOf,
  type Waiter,
} from './state.js'

/** What a build does next. `value` is the result of the promise that the build last waited for. */
type Move = (build: Build, ready: Ready, value: unknown) => void

const moveWithin = (build: Build, ready: Ready, move: Move, value: unknown): void =>
  withCurrent(build.scope.container, currentFor(build), () => move(build, ready, value))

/** Runs user code on behalf of a build. */
const guarded = (build: Build, ready: Ready, move: Move, value?: unknown): void => {
  const { shared } = build.scope.container
  const outer = shared.running
  shared.running = build
  try {
    if (shared.storage) moveWithin(build, ready, move, value)
    else move(build, ready, value)
  } catch (cause) {
    rejected(build, ready, cause)
  }
  shared.running = outer
}

const rejected: Move = (build, _, cause) =>
  fail(build, failureOf('CreationFailed', build.provider, build.generation, cause))

const taken: Move = (build, _, made) => take(build, made)

const initialized: Move = (build, ready, result) => complete(build, ready, unlessLeft(result))

/** Sets a build aside until a promise settles. A lookup that cannot wait fails, but the build still goes on. */
export const suspend = (build: Build, promise: Promise<unknown>): void => {
  const { provider, scope, state } = build
  const isMaking = state === 'gathering'
  if (isMaking && build.life?.promise === 'refused') fail(build, [undeclaredPromise(provider.step)])
  const resume =
    (move: Move) =>
    (value: unknown): void => {
      const ready: Ready = [build]
      build.state = state
      scope.pending?.delete(build)
      guarded(build, ready, move, value)
      drive(ready)
    }
  build.state = isMaking ? 'making' : 'starting'
  scope.pending ??= new Map()
  scope.pending.set(build, promise.then(resume(isMaking ? taken : initialized), resume(rejected)))
  enlist(scope)
  const { waiters } = build
  if (build.lookup.canWait || !waiters) return
  build.waiters = []
  refuse(waiters, mustWait(provider))
}

const create: Move = (build, ready) => {
  const { combine } = build.provider
  if (combine) {
    build.bean = combine(build.values, build.scope, build.generation)
    finish(build, ready)
    return
  }
  const promise = make(build)
  if (promise) suspend(build, promise)
}

const complete: Move = (build, ready) => {
  const promise = advance(build)
  if (promise) suspend(build, promise)
  else finish(build, ready)
}

const LOOKED_UP = 'One of these beans is looked up while it is being built: use it later, not in a constructor or hook.'

/**
 * The error when a lookup that cannot wait meets a half-built bean: `Cycle` if that bean is asking, else `AsyncBean`.
 */
const underWay = (wanted: Build, asker: Build | undefined): Errors => {
  const { step } = wanted.provider
  const path = [step]
  for (let build = asker; build; build = build.asker) {
    path.push(build.provider.step)
    if (build === wanted) return [{ _tag: 'Cycle', path: idsAlong(path.reverse()), at: step.at, hint: LOOKED_UP }]
  }
  return mustWait(wanted.provider)
}

/** Gets a provider's value to `waiter`: at once, or by a build that is new or under way. */
const request = (
  provider: Provider,
  from: Scope,
  asking: Generation,
  asker: Build | undefined,
  lookup: Lookup,
  waiter: Waiter,
  ready: Ready,
): void => {
  const isShared = provider.step.lifetime === 'singleton'
  const scope = isShared ? provider.generation.container.root : from
  const cell = cellOf(provider, scope)
  const other = cell?.build
  if (cell?.state === 'built') deliver(waiter, cell.value, ready)
  else if (cell?.state === 'retired') {
    // A scope or a child that outlived a reload gets the bean that took this one's place.
    const next = isShared ? successorOf(provider) : undefined
    if (next && next.step.toScoped === undefined) request(next, scope, next.generation, asker, lookup, waiter, ready)
    else refuse([waiter], closed(provider))
  } else if (!other) {
    const values = new Array(provider.step.inputs.length)
    const build = begin(provider, scope, isShared ? provider.generation : asking, cell, asker, lookup, values)
    const key = cycleKeyOf(provider)
    build.waiters = [waiter]
    if (key) joinCycle(build, key)
    ready.push(build)
  } else if (other.lookup !== lookup && !lookup.canWait) refuse([waiter], underWay(other, asker))
  else {
    addWaiter(other, waiter)
    const key = cycleKeyOf(provider)
    const isMade = other.state !== 'gathering' && other.state !== 'making'
    if (isMade && key && asker && key === cycleKeyOf(asker.provider)) handOut(other, ready)
  }
}

const takeInput = (build: Build, position: number, supply: Supply): void => {
  try {
    build.values[position] = supply(build.scope)
  } catch (cause) {
    fail(build, failureOf('CreationFailed', build.provider, build.generation, cause))
  }
}

export const drive = (ready: Ready): void => {
  while (ready.length) {
    const build = ready[ready.length - 1] as Build
    const { provider, state } = build
    const { step } = provider
    const { inputs } = step
    const firstProperty = firstPropertyOf(step)
    // Outside a cycle nothing is made until all it needs is there, so a failure leaves no half-built instance.
    const mayMake =
      step.cycle === undefined
        ? build.asked === inputs.length && !build.missing
        : build.asked >= firstProperty && !build.missingArguments
    if (!build.waiters || (state !== 'gathering' && state !== 'made')) ready.pop()
    else if (state === 'gathering' && mayMake) guarded(build, ready, create)
    else if (build.asked < inputs.length) {
      const position = build.asked++
      const input = providerAt(provider.generation, inputs[position] as number)
      const { cell } = input.behind ?? input
      // The usual case, without the cost of waiting.
      if (cell?.state === 'built') {
        build.values[position] = cell.value
        continue
      }
      const supply = input.step.lifetime === 'prototype' && build.lookup.shortcut?.(input, build)
      if (supply) {
        takeInput(build, position, supply)
        continue
      }
      build.missing++
      if (position < firstProperty) build.missingArguments++
      request(input, build.scope, build.generation, build, build.lookup, [build, position], ready)
    } else {
      ready.pop()
      if (state === 'made' && !build.missing) guarded(build, ready, complete)
      else if (state === 'made') handOut(build, ready)
    }
  }
}

/** Builds a provider's value and calls `done` once, synchronously if nothing has to be awaited. */
export const build = (
  provider: Provider,
  scope: Scope,
  asking: Generation,
  canWait: boolean,
  done: (result: Result<unknown>) => void,
  shortcut?: Shortcut,
): void => {
  const ready: Ready = []
  const { container } = scope
  request(
    provider,
    scope,
    asking,
    container.shared.running,
    { canWait, current: currentIn(container), shortcut, isBelated: container.root.phase === 'sealed' },
    done,
    ready,
  )
  drive(ready)
}

export const buildNow = (provider: Provider, scope: Scope, asking: Generation): Result<unknown> => {
  let outcome: Result<unknown> | undefined
  build(provider, scope, asking, false, (result) => {
    outcome = result
  })
  return outcome ?? E.left(mustWait(provider))
}
