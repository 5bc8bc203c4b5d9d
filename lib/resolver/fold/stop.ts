// Stops one bean, and waits for stops within a time limit.

import { isPromise, NONE } from '../../definitions/data.js'
import { isLeft, unlessLeft } from '../../definitions/effects.js'
import { type BeanError, exceeded } from '../../errors/errors.js'
import { listed, quote } from '../../errors/report.js'
import { inOwnScope } from './current.js'
import { failureOf } from './failures.js'
import { announce, clock } from './observe.js'
import type { Generation, Scope, Started, Stopping } from './state.js'

/** A promise that never rejects. If time runs out, `giveUp` is called and gives the ids of the unfinished beans. */
export interface Wait {
  readonly promise: Promise<unknown>
  readonly giveUp: () => ReadonlyArray<string>
}

/** Work that stays synchronous until it yields. */
export type Work = Generator<Wait, void, void>

/** The longest delay that a timer takes. A longer limit counts as no limit. */
export const MAX_DELAY = 2 ** 31 - 1

export const timedOut = (limit: number, what: string, pending: ReadonlyArray<string>): BeanError =>
  exceeded(
    limit,
    `${what} took more than ${limit} ms${pending.length ? `, waiting for ${listed(pending.map(quote))}` : ''}`,
    { pending },
  )

/** Gives up the pending builds, or one generation's, and returns their ids. A bean that arrives later is destroyed. */
export const abandon = (scope: Scope, only?: Generation): string[] => {
  const builds = [...(scope.pending?.keys() ?? [])].filter(({ generation }) => !only || generation === only)
  scope.overdue ??= new WeakSet()
  for (const build of builds) {
    scope.overdue.add(build)
    scope.pending?.delete(build)
  }
  return builds.map(({ provider }) => provider.step.id)
}

/** Waits until no build is under way. */
export function* settle(scope: Scope): Work {
  while (scope.pending?.size) yield { promise: Promise.all(scope.pending.values()), giveUp: () => abandon(scope) }
}

/**
 * A destroy hook that has been called, and its promise if any. Without `started`, the promise is for belated builds.
 */
export interface Stop {
  readonly started: Started | undefined
  readonly scope: Scope
  readonly since: number
  readonly errors: BeanError[]
  readonly promise: Promise<unknown> | undefined
}

export const failedToStop = ({ started, scope, since, errors }: Stop, cause: unknown): void => {
  const { provider } = started as Started
  errors.push(...failureOf('DestroyFailed', provider, scope.isRoot ? provider.generation : scope.generation, cause))
  announce('Stopped', provider, since)
}

export const stopped = (stop: Stop, result: unknown): void =>
  isLeft(result)
    ? failedToStop(stop, result.left)
    : stop.started && announce('Stopped', stop.started.provider, stop.since)

/** Waits for the builds that a destroy hook began. Older builds are left out, since one may be awaiting this close. */
export const belatedBuilds = (scope: Scope, errors: BeanError[]): Stop | undefined => {
  const promises = [...(scope.belated ?? NONE)].flatMap((build) => scope.pending?.get(build) ?? [])
  return promises.length ? { started: undefined, scope, since: 0, errors, promise: Promise.all(promises) } : undefined
}

/** Waits for a hook's promise, and notes what came of it. */
export const waitFor = (stop: Stop): Wait => ({
  promise: (stop.promise as Promise<unknown>).then(
    (result) => stopped(stop, result),
    (cause) => failedToStop(stop, cause),
  ),
  giveUp: () => (stop.started ? [stop.started.provider.step.id] : abandon(stop.scope)),
})

/** Runs a bean's destroy hook. If the hook gives a promise, returns a `Stop` that the caller must wait for. */
export const stopOne = (started: Started, scope: Scope, errors: BeanError[]): Stop | undefined => {
  const { provider, cell, bean, destroy } = started
  const { owners, storage } = scope.container.shared
  if (cell) cell.state = 'retired'
  if (!destroy) return void announce('Stopped', provider, undefined)
  // Deleted by hand, since the engine is slow to clear a `WeakMap` of dead keys.
  if (cell?.isOwner) {
    owners.delete(bean as object)
    cell.isOwner = false
  }
  const since = clock(provider)
  try {
    const result = storage ? inOwnScope(scope, destroy.bind(bean)) : destroy.call(bean)
    if (result !== undefined && isPromise(unlessLeft(result)))
      return { started, scope, since, errors, promise: result as Promise<unknown> }
    announce('Stopped', provider, since)
  } catch (cause) {
    failedToStop({ started, scope, since, errors, promise: undefined }, cause)
  }
  return undefined
}

/** Stops a bean that finished after everyone had stopped waiting, so there is nobody to report to. */
export const stopOverdue = (started: Started, scope: Scope): void => {
  const stop = stopOne({ ...started, cell: undefined }, scope, [])
  if (stop) waitFor(stop)
}

export const newStopping = (errors: BeanError[]): Stopping => ({
  errors,
  done: undefined,
  ended: undefined,
  result: undefined,
})

const performRest = (work: Work, first: Wait, stopping: Stopping, limit: number | undefined): void => {
  const { errors } = stopping
  let step: IteratorResult<Wait, void> = { done: false, value: first }
  let answer: () => void
  stopping.done = new Promise<void>((resolve) => {
    answer = resolve
  })
  stopping.ended = new Promise<void>((resolve) => {
    let timer: ReturnType<typeof setTimeout> | undefined
    const watch = (): void => {
      const awaited = step
      if (awaited.done) {
        clearTimeout(timer)
        answer()
        resolve()
      } else void awaited.value.promise.then(() => awaited === step && goOn())
    }
    const goOn = (): void => {
      step = work.next()
      watch()
    }
    const arm = (): void => {
      if (limit === undefined || limit > MAX_DELAY) return
      timer = setTimeout(() => {
        errors.push(timedOut(limit, 'stopping', (step.value as Wait).giveUp()))
        arm()
        goOn()
        answer()
      }, limit)
    }
    arm()
    watch()
  })
}

/** Runs `work` to its end. After `limit` milliseconds `done` settles, and the work goes on past the stuck wait. */
export const perform = (work: Work, stopping: Stopping, limit: number | undefined): Stopping => {
  const step = work.next()
  if (!step.done) performRest(work, step.value, stopping, limit)
  return stopping
}
