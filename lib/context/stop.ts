// Stops beans one at a time. Like building, it stays synchronous until a hook returns a promise.

import { isPromise } from '../definitions/data.js'
import { type BeanError, exceeded } from '../errors/errors.js'
import { listed, quote } from '../errors/report.js'
import type { Node } from '../plan/node.js'
import { contextHolders, usersFirst } from './order.js'
import { announce, clock, failureOf } from './steps.js'
import { currentOf, type Life, type Started, type Stopping, type Store } from './store.js'

/** Something to wait for, which never rejects; `giveUp` is called if time runs out, and names the beans. */
interface Wait {
  readonly promise: Promise<unknown>
  readonly giveUp: () => ReadonlyArray<string>
}

type Steps = Generator<Wait, void, void>

export const timedOut = (limit: number, what: string, pending: ReadonlyArray<string>): BeanError =>
  exceeded(
    limit,
    `${what} took more than ${limit} ms${pending.length ? `, waiting for ${listed(pending.map(quote))}` : ''}`,
    { pending },
  )

/** Stops waiting for the tasks under way. Whatever they still make is destroyed at once. */
export const abandon = (life: Life, only?: Store): string[] => {
  const tasks = [...(life.pending?.keys() ?? [])].filter((task) => !only || task.store === only)
  for (const task of tasks) {
    task.isLate = true
    life.pending?.delete(task)
  }
  return tasks.map(({ node }) => node.id)
}

export function* settle(life: Life): Steps {
  while (life.pending?.size) yield { promise: Promise.all(life.pending.values()), giveUp: () => abandon(life) }
}

const stopped = ({ node, store }: Started, since: number, errors?: BeanError[], cause?: unknown): void => {
  errors?.push(...failureOf('DestroyFailed', node, store, cause))
  announce('Stopped', node, store, since)
}

const stoppedLater = (promise: Promise<unknown>, started: Started, since: number, errors: BeanError[]): Promise<void> =>
  promise.then(
    () => stopped(started, since),
    (cause) => stopped(started, since, errors, cause),
  )

const stopOne = (started: Started, errors: BeanError[]): Promise<void> | undefined => {
  const { node, store, cell, destroy } = started
  const since = clock(node, store)
  if (cell) cell.state = 'retired'
  try {
    const result = destroy?.()
    if (isPromise(result)) return stoppedLater(result, started, since, errors)
    stopped(started, since)
  } catch (cause) {
    stopped(started, since, errors, cause)
  }
  return undefined
}

/** Stops a bean that finished after everyone had stopped waiting, so there is nobody to report to. */
export const stopLate = (started: Started): void => void stopOne({ ...started, cell: undefined }, [])

function* stopInner(life: Life, isAffected: (inner: Store) => boolean, errors: BeanError[]): Steps {
  const inner = [...(life.inner?.values() ?? [])].filter(isAffected).reverse()
  for (const store of inner) {
    const isOurs = !store.life.stopping
    const stopping = close(store)
    const stopped = (): ReadonlyArray<string> => [store.life.stoppingNow ?? []].flat()
    if (stopping.done) yield { promise: stopping.done, giveUp: stopped }
    if (isOurs) for (const error of stopping.errors) errors.push(error)
  }
}

/**
 * Stops the started beans that `isDue` selects: first those that hold the context, then the scopes and children that
 * `isAffected` selects, then the rest.
 */
export function* stopSome(
  store: Store,
  isDue: (started: Started) => boolean,
  isAffected: (inner: Store) => boolean,
  errors: BeanError[],
): Steps {
  const { life } = store
  function* stopFrom(isFirst: (node: Node) => boolean): Steps {
    const due = life.started.filter(isDue)
    const firsts = due.filter(({ node }) => isFirst(node)).reverse()
    if (!firsts.length) return
    const isSimple = firsts.length === due.length && !store.graph.isTangled
    const order = isSimple ? firsts : usersFirst(due, firsts, store)
    const taken = order.length < life.started.length ? new Set(order) : undefined
    life.started = taken ? life.started.filter((each) => !taken.has(each)) : []
    for (const each of order) {
      life.stoppingNow = each.node.id
      const promise = stopOne(each, errors)
      if (promise) yield { promise, giveUp: () => [each.node.id] }
    }
  }
  if (life.state === 'closing') life.state = 'draining'
  if (!store.base && store.graph.handles.length) {
    const holders = contextHolders(store)
    yield* stopFrom((node) => holders.has(node))
  }
  if (life.state === 'draining') life.state = 'sealed'
  yield* settle(life)
  if (life.inner?.size) yield* stopInner(life, isAffected, errors)
  while (life.started.some(isDue)) yield* stopFrom(() => true)
}

/** Runs steps to their end. Past `limit` the caller has its answer, and the rest goes on without what was stuck. */
export const perform = (steps: Steps, errors: BeanError[], limit: number | undefined): Stopping => {
  let step = steps.next()
  if (step.done) return { errors, done: undefined }
  let answer: () => void
  const done = new Promise<void>((resolve) => {
    answer = resolve
  })
  const ended = new Promise<void>((resolve) => {
    let timer: ReturnType<typeof setTimeout> | undefined
    const watch = (): void => {
      const awaited = step
      if (awaited.done) {
        clearTimeout(timer)
        answer()
        resolve()
      } else void awaited.value.promise.then(() => awaited === step && advance())
    }
    const advance = (): void => {
      step = steps.next()
      watch()
    }
    const arm = (): void => {
      if (limit === undefined || limit > MAX_DELAY) return
      timer = setTimeout(() => {
        errors.push(timedOut(limit, 'stopping', (step.value as Wait).giveUp()))
        arm()
        advance()
        answer()
      }, limit)
    }
    arm()
    watch()
  })
  return { errors, done, ended }
}

/** The longest delay that a timer takes; a longer limit is none. */
export const MAX_DELAY = 2 ** 31 - 1

const always = (): boolean => true

function* closing(store: Store, errors: BeanError[]): Steps {
  const { life } = store
  if (life.reloading) yield { promise: life.reloading, giveUp: () => abandon(life) }
  yield* settle(life)
  yield* stopSome(currentOf(store), always, always, errors)
  life.state = 'closed'
  life.outer?.life.inner?.delete(life)
}

/** Closes a context or a scope. Asked again, it gives the outcome of the first time. */
export const close = (store: Store, limit: number | undefined = store.options.closeTimeout): Stopping => {
  const { life } = store
  if (life.stopping) return life.stopping
  const errors: BeanError[] = []
  life.state = 'closing'
  life.answers?.clear()
  // A hook that closes its own context finds the closing under way.
  life.stopping = { errors, done: undefined }
  life.stopping = perform(closing(store, errors), errors, limit)
  life.onClose?.()
  return life.stopping
}
