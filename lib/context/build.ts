// Builds nodes depth first on a stack of its own. It runs synchronously for as long as it can; a task that has to wait
// steps aside, so `resolve` and `start` are one algorithm and independent beans start concurrently.

import * as E from 'fp-ts/lib/Either.js'
import { isPromise } from '../definitions/data.js'
import type { Errors } from '../errors/errors.js'
import { raise } from '../errors/raise.js'
import type { Result } from '../errors/result.js'
import { pathToScoped } from '../plan/analyse.js'
import { undeclaredPromise } from '../plan/calls.js'
import { type Compiled, type Host, idsAlong, type Node, reach } from '../plan/node.js'
import { destroyerOf } from './disposal.js'
import { announce, clock, failureOf, hookOn, instantiate, processed, unwrap } from './steps.js'
import {
  cellOf,
  currentOf,
  enlist,
  heirOf,
  homeOf,
  isOpen,
  rootOf,
  type Store,
  type Task,
  type Waiter,
} from './store.js'
import { begin, closed, deliver, discard, fail, finish, lend, register, type Stack, tell } from './tasks.js'

/** One step of a task; `value` is what the promise before it gave. */
type Step = (task: Task, stack: Stack, value?: unknown) => void

export const mustWait = ({ id, at }: Node): Errors => [{ _tag: 'AsyncBean', id, at }]

export const hostOf = (store: Store): Host => ({
  contextFor: (node) => (store.base ? store : rootOf(node, store)).context,
  lookUpLater: (node) => () => {
    // A bean that a reload kept goes on with the beans of the new context.
    const heir = node.level === store.graph.catalog.level ? heirOf(node, store) : undefined
    const result =
      store.life.state === 'closed' ? E.left(closed(node)) : buildNow(heir ?? node, heir ? currentOf(store) : store)
    return result._tag === 'Right' ? result.right : raise(result.left)
  },
})

/** Runs user code on behalf of a task. */
const guarded = (task: Task, stack: Stack, step: Step, value?: unknown): void => {
  const { family } = task.store
  const outer = family.running
  family.running = task
  try {
    step(task, stack, value)
  } catch (cause) {
    fail(task, failureOf('CreationFailed', task.node, task.store, cause))
  }
  family.running = outer
}

/** Sets a task aside until a promise settles. A lookup that cannot wait fails, but the bean is still seen through. */
const suspend = (task: Task, promise: Promise<unknown>, next: Step): void => {
  const { life } = task.store
  const resume =
    (step: Step) =>
    (value: unknown): void => {
      const stack: Stack = [task]
      task.isBusy = false
      life.pending?.delete(task)
      guarded(task, stack, step, value)
      drive(stack)
    }
  const rejected: Step = (_task, _stack, cause) => fail(task, failureOf('CreationFailed', task.node, task.store, cause))
  task.isBusy = true
  life.pending ??= new Map()
  life.pending.set(task, promise.then(resume(next), resume(rejected)))
  enlist(task.store)
  if (!task.run.canWait) tell(task.waiters.splice(0), mustWait(task.node))
}

const make = (task: Task, stack: Stack): void => {
  const { node, store, values } = task
  const { compiled } = node
  if (!compiled) {
    finish(task, node.combine?.(values, hostOf(store)), stack)
    return
  }
  // A prototype is never stopped, so it may be made for as long as anything runs.
  const { state } = store.life
  const isAllowed = task.cell ? isOpen(store.life) || (state === 'draining' && !store.base) : state !== 'closed'
  if (!isAllowed || store.isHalted || task.cell?.state === 'retired') {
    fail(task, closed(node))
    return
  }
  task.began = clock(node, store)
  const made = instantiate(node, compiled, values, store)
  if (compiled.bean.async) suspend(task, Promise.resolve(made), take)
  else if (compiled.bean.fromFile && isPromise(made)) {
    fail(task, [undeclaredPromise(node)])
    suspend(task, made, take)
  } else take(task, stack, made)
}

const take: Step = (task, _, made) => {
  task.instance = task.node.compiled?.bean.either ? unwrap(made) : made
  task.stage = 'made'
  if (task.isOver) discard(task)
}

const started = (task: Task, stack: Stack, instance: unknown, destroy: (() => unknown) | undefined): void => {
  const { node, store } = task
  task.stage = 'finished'
  announce('Started', node, store, task.began)
  register(task, destroy)
  if (!task.isOver) finish(task, processed(node, store, 'afterInit', instance), stack)
}

const complete = (task: Task, stack: Stack): void => {
  const { node, store, values } = task
  const { bean, setters } = node.compiled as Compiled
  for (let i = 0; i < setters.length; i++) setters[i]?.(task.instance, values[node.firstProperty + i])
  const instance = processed(node, store, 'beforeInit', task.instance)
  const destroy = destroyerOf(node, store, instance, values)
  const result = bean.init ? hookOn(node, 'init', bean.init, instance)?.() : undefined
  if (result === undefined || !isPromise(result) || result === instance) started(task, stack, instance, destroy)
  else suspend(task, result, (_, next) => started(task, next, instance, destroy))
}

/** Why a lookup that cannot wait finds a bean half built: its own call stack is building it, or something async is. */
const inFlight = (wanted: Task, from: Task | undefined): Errors => {
  const path = [wanted.node]
  for (let task = from; task; task = task.asker) {
    path.push(task.node)
    if (task === wanted) return [{ _tag: 'Cycle', path: idsAlong(path.reverse()), at: wanted.node.at, hint: LOOKED_UP }]
  }
  return mustWait(wanted.node)
}

const LOOKED_UP = 'One of these beans is looked up while it is being built: use it later, not in a constructor or hook.'

/** Gets a node's value to `waiter`: at once, or by a task that is new or under way. */
const request = (
  node: Node,
  from: Store,
  asker: Task | undefined,
  run: Task['run'],
  waiter: Waiter,
  stack: Stack,
): void => {
  const store = homeOf(node, from)
  const cell = node.lifetime === 'prototype' || node.lifetime === 'constant' ? undefined : cellOf(node, store)
  const other = cell?.task
  if (node.lifetime === 'constant') deliver([waiter], node.value, stack)
  else if (cell?.state === 'built') deliver([waiter], cell.value, stack)
  else if (cell?.state === 'retired') {
    // A scope or a child that outlived a reload gets the bean that took this one's place.
    const heir = heirOf(node, store)
    if (heir && !heir.toScoped) request(heir, currentOf(store), asker, run, waiter, stack)
    else tell([waiter], closed(node))
  } else if (!other) stack.push(begin(node, store, cell, asker, run, waiter))
  else if (other.run !== run && !run.canWait) tell([waiter], inFlight(other, asker))
  else {
    other.waiters.push(waiter)
    if (other.stage !== 'new' && node.cycle && node.cycle === asker?.node.cycle) lend(other, stack)
  }
}

const drive = (stack: Stack): void => {
  while (stack.length) {
    const task = stack[stack.length - 1] as Task
    const { node, stage } = task
    const { inputs } = node
    // Outside a cycle nothing is made until all it needs is there, so a failure leaves no half-built instance.
    const early = node.cycle && node.compiled && task.asked >= node.firstProperty && !task.missingArgs
    if (task.isOver || task.isBusy || stage === 'finished') stack.pop()
    else if (stage === 'new' && (early || (task.asked === inputs.length && !task.missing))) guarded(task, stack, make)
    else if (task.asked < inputs.length) {
      const index = task.asked++
      const input = inputs[index] as Node
      const cell = input.lifetime === 'singleton' ? rootOf(input, task.store).cells[input.slot] : undefined
      // The usual case, without the cost of waiting.
      if (cell?.state === 'built') {
        task.values[index] = cell.value
        continue
      }
      task.missing++
      if (index < node.firstProperty) task.missingArgs++
      request(input, task.store, task, task.run, [task, index], stack)
    } else {
      stack.pop()
      if (stage === 'made' && !task.missing) guarded(task, stack, complete)
      else if (stage === 'made') lend(task, stack)
    }
  }
}

/** The first bean that building `node` would have to await, as far as that is declared. */
export const firstAsync = (node: Node, store: Store): Node | undefined => {
  const isToBuild = (each: Node): boolean =>
    each.mayWait && (each.lifetime === 'prototype' || homeOf(each, store).cells[each.slot]?.state !== 'built')
  if (!isToBuild(node)) return undefined
  for (const each of reach([node], ({ inputs }) => inputs.filter(isToBuild))) if (each.isAsync) return each
  return undefined
}

/** Builds a node and calls `done` once, synchronously if nothing has to be awaited. */
export const build = (node: Node, store: Store, canWait: boolean, done: (result: Result<unknown>) => void): void => {
  const slow = canWait ? undefined : firstAsync(node, store)
  if (node.toScoped && !store.base)
    done(
      E.left([
        { _tag: 'ScopeMismatch', path: pathToScoped(node), at: node.at, hint: 'Look it up in context.scope().' },
      ]),
    )
  else if (slow) done(E.left(mustWait(slow)))
  else {
    const stack: Stack = []
    request(node, store, store.family.running, { canWait }, done, stack)
    drive(stack)
  }
}

export const buildNow = (node: Node, store: Store): Result<unknown> => {
  let outcome: Result<unknown> | undefined
  build(node, store, false, (result) => {
    outcome = result
  })
  return outcome ?? E.left(mustWait(node))
}
