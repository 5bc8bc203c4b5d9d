// The bookkeeping of builds: who waits for whom, and what becomes of them when one finishes or fails.

import * as E from 'fp-ts/lib/Either.js'
import { NONE } from '../../definitions/data.js'
import { type Errors, invalid } from '../../errors/errors.js'
import { unwind } from '../../errors/raise.js'
import type { Result } from '../../errors/result.js'
import type { Make } from '../language/terms.js'
import type { Step } from '../plan/steps.js'
import { closed } from './failures.js'
import { destroyerFinder } from './hooks.js'
import {
  type Build,
  type Cell,
  enlist,
  type Generation,
  type Lookup,
  newCell,
  type OpenCycle,
  type Provider,
  providerAt,
  type Scope,
  type Waiter,
} from './state.js'
import { stopOverdue } from './stop.js'

/** The builds that can go on, the next one last. */
export type Ready = Build[]

/** The cell that keeps a provider's instance in a scope. A prototype has none. */
export const cellOf = (provider: Provider, scope: Scope): Cell | undefined => {
  const { slot } = provider.step
  if (slot < 0) return provider.cell
  scope.cells[slot] ??= newCell('empty')
  return scope.cells[slot]
}

/** The position of the first input that may arrive after the instance is made. */
export const firstPropertyOf = ({ term, inputs }: Step): number =>
  term._tag === 'Make' ? term.firstProperty : inputs.length

/** The step that identifies the provider's property cycle, if the provider is in one. */
export const cycleKeyOf = ({ step, generation }: Provider): Step | undefined =>
  step.cycle === undefined ? undefined : providerAt(generation, step.cycle).step

const cyclesOf = ({ provider, scope }: Build): Map<Step, OpenCycle> => {
  const owner = provider.step.toScoped === undefined ? provider.generation.container.root : scope
  owner.cycles ??= new Map()
  return owner.cycles
}

export const begin = (
  provider: Provider,
  scope: Scope,
  generation: Generation,
  cell: Cell | undefined,
  asker: Build | undefined,
  lookup: Lookup,
  values: unknown[],
): Build => {
  const build: Build = {
    provider,
    scope,
    generation,
    cell,
    asker,
    lookup,
    state: 'gathering',
    values,
    asked: 0,
    missing: 0,
    missingArguments: 0,
    waiters: NONE,
    life: undefined,
    passed: 0,
    instance: undefined,
    bean: undefined,
    destroy: undefined,
    began: 0,
  }
  if (cell) cell.build = build
  return build
}

export const joinCycle = (build: Build, key: Step): void => {
  const cycles = cyclesOf(build)
  if (!cycles.has(key)) cycles.set(key, { members: [], handedOut: new Set() })
  cycles.get(key)?.members.push(build)
}

export const addWaiter = (build: Build, waiter: Waiter): void => {
  if (build.waiters?.length) (build.waiters as Waiter[]).push(waiter)
  else build.waiters = [waiter]
}

const isOverdue = (build: Build): boolean => !!build.scope.overdue?.has(build)

/** Lists a started instance for stopping. A singleton is listed even without a hook: a reload may add an observer. */
export const register = (build: Build, bean: unknown): void => {
  const { provider, scope, cell, destroy } = build
  if (!cell || !(destroy || scope.isRoot || build.life?.isTimed)) return
  scope.hasGrown = true
  const started = { provider, cell, bean, destroy }
  if (isOverdue(build) || scope.phase === 'closed') stopOverdue(started, scope)
  else if (scope.started.push(started) === 1) enlist(scope)
}

/** Gives up an unfinished instance. If it has no `init`, being made counts as its start, so it will be destroyed. */
export const discard = (build: Build): void => {
  build.state = 'started'
  if (!build.cell || ((build.provider.step.term as Make).init && !isOverdue(build))) return
  try {
    build.destroy = destroyerFinder(build.provider.step)(build, build.instance)
    register(build, build.instance)
  } catch {
    // The destroy hook does not exist. The build has already failed, so this second error is dropped.
  }
}

/** Fails these waiters and every build that waits for them. No failed build stays in its cell. */
export const refuse = (waiters: ReadonlyArray<Waiter>, errors: Errors): void => {
  const failed: Build[] = []
  const callbacks: Array<(result: Result<unknown>) => void> = []
  const add = (waiter: Waiter): unknown =>
    typeof waiter === 'function' ? callbacks.push(waiter) : failed.push(waiter[0])
  waiters.forEach(add)
  for (const build of failed) {
    const others = build.waiters
    if (!others) continue
    build.waiters = undefined
    if (build.cell) build.cell.build = undefined
    if (build.state === 'made') discard(build)
    others.forEach(add)
    const key = cycleKeyOf(build.provider)
    if (!key) continue
    for (const member of cyclesOf(build).get(key)?.members ?? []) failed.push(member)
    cyclesOf(build).delete(key)
  }
  for (const callback of callbacks) callback(E.left(errors))
}

export const fail = (build: Build, errors: Errors): void => refuse([[build, 0]], errors)

export const deliver = (waiter: Waiter, value: unknown, ready: Ready): void => {
  if (typeof waiter === 'function') {
    waiter(E.right(value))
    return
  }
  const build = waiter[0]
  const { step } = build.provider
  build.values[waiter[1]] = value
  build.missing--
  if (waiter[1] < firstPropertyOf(step)) build.missingArguments--
  if (build.asked === step.inputs.length && (!build.missing || step.cycle !== undefined)) ready.push(build)
}

/** Delivers in reverse, since `ready` is a stack and the first waiter is to go on first. */
const deliverAll = (waiters: ReadonlyArray<Waiter>, value: unknown, ready: Ready): void => {
  for (let i = waiters.length - 1; i >= 0; i--) deliver(waiters[i] as Waiter, value, ready)
}

/** Keeps a finished bean, and gives it to all that wait for it. */
export const publish = (build: Build, ready: Ready): void => {
  const { cell, bean, waiters = NONE } = build
  build.waiters = undefined
  if (cell) {
    cell.build = undefined
    cell.value = bean
    if (cell.state === 'empty') cell.state = 'built'
  }
  if (waiters !== NONE) deliverAll(waiters, bean, ready)
}

/** Hands an instance to the waiters in its own cycle. Other waiters wait until the whole cycle is finished. */
export const handOut = (build: Build, ready: Ready): void => {
  const key = cycleKeyOf(build.provider)
  const isInside = (waiter: Waiter): boolean => typeof waiter !== 'function' && cycleKeyOf(waiter[0].provider) === key
  const inside = build.waiters?.filter(isInside) ?? NONE
  build.waiters = build.waiters?.filter((waiter) => !isInside(waiter))
  const isFinished = build.state === 'started'
  if (key && inside.length && !isFinished) cyclesOf(build).get(key)?.handedOut.add(build)
  deliverAll(inside, build.instance, ready)
}

const WRAPPED = 'a processor wrapped this bean after a property cycle had handed it out'

/** Ends a build whose stages have all run. */
export const finish = (build: Build, ready: Ready): void => {
  const { provider } = build
  const key = cycleKeyOf(provider)
  const cycle = key && cyclesOf(build).get(key)
  build.state = 'started'
  if (!build.waiters) return
  if (build.bean !== build.instance && cycle?.handedOut.has(build)) {
    const { id, at } = provider.step
    unwind([invalid(WRAPPED, { id, at, hint: 'Break the cycle with a lazy reference.' })])
  }
  build.instance = build.bean
  if (isOverdue(build)) fail(build, closed(provider))
  else if (!key || !cycle) publish(build, ready)
  else {
    handOut(build, ready)
    // This search is cheap even in a long cycle, since the first member finishes last.
    if (cycle.members.some(({ state }) => state !== 'started')) return
    cyclesOf(build).delete(key)
    for (const member of cycle.members) publish(member, ready)
  }
}
