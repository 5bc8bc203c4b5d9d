// The bookkeeping of tasks: who waits for whom, and what becomes of them when one finishes or fails.

import * as E from 'fp-ts/lib/Either.js'
import { pushTo } from '../definitions/data.js'
import { type Errors, invalid } from '../errors/errors.js'
import { raise } from '../errors/raise.js'
import type { Result } from '../errors/result.js'
import type { Node } from '../plan/node.js'
import { destroyerOf } from './disposal.js'
import { stopLate } from './stop.js'
import { type Cell, enlist, rootOf, type Store, type Task, type Waiter } from './store.js'

/** The tasks that can go on, the next one last. */
export type Stack = Task[]

export const closed = ({ id, at }: Node): Errors => [{ _tag: 'Closed', id, at }]

/** The tasks under way in the property cycle that a task belongs to. */
const cyclesOf = ({ node, store }: Task): Map<object, Task[]> => {
  const { life } = node.toScoped ? store : rootOf(node, store)
  life.cycles ??= new Map()
  return life.cycles
}

export const begin = (
  node: Node,
  store: Store,
  cell: Cell | undefined,
  asker: Task | undefined,
  run: Task['run'],
  waiter: Waiter,
): Task => {
  const task: Task = {
    node,
    store,
    cell,
    asker,
    run,
    values: new Array(node.inputs.length),
    asked: 0,
    missing: 0,
    missingArgs: 0,
    waiters: [waiter],
    stage: 'new',
    isBusy: false,
    isOver: false,
    isLent: false,
    isLate: false,
    instance: undefined,
    began: 0,
  }
  if (cell) cell.task = task
  if (node.cycle) pushTo(cyclesOf(task), node.cycle, task)
  return task
}

/** Notes that an instance has started, so that it will be stopped. */
export const register = (
  task: Pick<Task, 'node' | 'store' | 'cell' | 'isLate'>,
  destroy: (() => unknown) | undefined,
): void => {
  const { node, store, cell } = task
  if (!cell || !(destroy || rootOf(node, store).options.observe)) return
  const started = { node, store, cell, destroy }
  if (task.isLate || store.life.state === 'closed') stopLate(started)
  else if (store.life.started.push(started) === 1) enlist(store)
}

/** An instance that will never be finished. Without an `init`, being made was its start. */
export const discard = (task: Task): void => {
  task.stage = 'finished'
  if (task.node.compiled?.bean.init && !task.isLate) return
  try {
    register(task, destroyerOf(task.node, task.store, task.instance, task.values))
  } catch {
    // Its destroy hook does not exist, and the build has failed already.
  }
}

export const tell = (waiters: ReadonlyArray<Waiter>, errors: Errors): void => {
  const failed: Task[] = []
  const callbacks: Array<(result: Result<unknown>) => void> = []
  const add = (waiter: Waiter): unknown =>
    typeof waiter === 'function' ? callbacks.push(waiter) : failed.push(waiter[0])
  waiters.forEach(add)
  for (const task of failed) {
    if (task.isOver) continue
    task.isOver = true
    if (task.cell) task.cell.task = undefined
    if (task.stage === 'made' && !task.isBusy) discard(task)
    task.waiters.forEach(add)
    const { cycle } = task.node
    if (!cycle) continue
    for (const member of cyclesOf(task).get(cycle) ?? []) failed.push(member)
    cyclesOf(task).delete(cycle)
  }
  for (const callback of callbacks) callback(E.left(errors))
}

/** Fails a task and all that wait for it. Nothing of it is cached. */
export const fail = (task: Task, errors: Errors): void => tell([[task, 0]], errors)

export const deliver = (waiters: ReadonlyArray<Waiter>, value: unknown, stack: Stack): void => {
  for (let i = waiters.length - 1; i >= 0; i--) {
    const waiter = waiters[i] as Waiter
    if (typeof waiter === 'function') waiter(E.right(value))
    else {
      const task = waiter[0]
      task.values[waiter[1]] = value
      task.missing--
      if (waiter[1] < task.node.firstProperty) task.missingArgs--
      if (task.asked === task.node.inputs.length && (!task.missing || task.node.cycle)) stack.push(task)
    }
  }
}

const publish = (task: Task, stack: Stack): void => {
  const { cell } = task
  task.isOver = true
  if (cell) {
    cell.task = undefined
    cell.value = task.instance
    if (cell.state === 'empty') cell.state = 'built'
  }
  deliver(task.waiters, task.instance, stack)
}

/** Hands an instance to those in its own cycle; everyone else waits until the whole cycle is finished. */
export const lend = (task: Task, stack: Stack): void => {
  const isInside = (waiter: Waiter): boolean => typeof waiter !== 'function' && waiter[0].node.cycle === task.node.cycle
  const inside = task.waiters.filter(isInside)
  task.waiters = task.waiters.filter((waiter) => !isInside(waiter))
  if (inside.length && task.stage === 'made') task.isLent = true
  deliver(inside, task.instance, stack)
}

export const finish = (task: Task, bean: unknown, stack: Stack): void => {
  const { node } = task
  if (task.isLent && bean !== task.instance) {
    const hint = 'Break the cycle with a lazy reference.'
    raise([
      invalid('a processor wrapped this bean after a property cycle had handed it out', {
        id: node.id,
        at: node.at,
        hint,
      }),
    ])
  }
  task.stage = 'finished'
  task.instance = bean
  if (task.isLate) fail(task, closed(node))
  if (task.isOver) return
  if (!node.cycle) {
    publish(task, stack)
    return
  }
  lend(task, stack)
  const members = cyclesOf(task).get(node.cycle) as Task[]
  // Searching from the start ends at once in a long ring, whose first member finishes last.
  if (members.some(({ stage, isBusy }) => stage !== 'finished' || isBusy)) return
  cyclesOf(task).delete(node.cycle)
  for (const member of members) publish(member, stack)
}
