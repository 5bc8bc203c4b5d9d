// The driver for lookups that cannot wait. Each step becomes a function that calls those of its inputs.

import { isPromise, NONE } from '../../definitions/data.js'
import { type Errors, undeclaredPromise } from '../../errors/errors.js'
import { unwind } from '../../errors/raise.js'
import type { Make } from '../language/terms.js'
import { isEager } from '../link/graph.js'
import { addWaiter, begin, cellOf, fail, publish, type Ready } from './builds.js'
import { failureOf, mustWait } from './failures.js'
import { advance, lifeOf, make } from './life.js'
import type { Constructor, Factory } from './recipes.js'
import {
  type Build,
  type Cell,
  type Generation,
  inputsOf,
  type Lookup,
  type Provider,
  type Scope,
  type Shortcut,
  type Supply,
} from './state.js'
import { buildNow, drive, suspend } from './waiting.js'

/** Supplies call one another, so a longer chain goes to the waiting driver, which has a stack of its own. */
const MAX_HEIGHT = 100

const LOOKUP: Lookup = { canWait: false, current: undefined, shortcut: undefined, isBelated: false }

/** Builds by the waiting driver: for a singleton, a build under way, a property cycle or a very long chain. */
const byWaitingDriver = (provider: Provider, scope: Scope): unknown => {
  const result = buildNow(provider, scope, scope.generation)
  return result._tag === 'Right' ? result.right : unwind(result.left)
}

const throwFailure = (provider: Provider, scope: Scope, cause: unknown): never =>
  unwind(failureOf('CreationFailed', provider, scope.generation, cause))

type Gather = (scope: Scope) => unknown[]

const gathering = (supplies: ReadonlyArray<Supply>): Gather => {
  const [a, b, c] = supplies as [Supply, Supply, Supply]
  switch (supplies.length) {
    case 0:
      return () => []
    case 1:
      return (scope) => [a(scope)]
    case 2:
      return (scope) => [a(scope), b(scope)]
    case 3:
      return (scope) => [a(scope), b(scope), c(scope)]
    default:
      return (scope) => supplies.map((supply) => supply(scope))
  }
}

/** A file's recipe must not give a promise unless it is `async`. */
const refusePromise = ({ step }: Provider, made: Promise<unknown>): never => {
  made.catch(() => {})
  return unwind([undeclaredPromise(step)])
}

/** For a class with no stages after its constructor. Spelt-out arguments are several times faster than a spread. */
const constructingInputs = (provider: Provider, Type: Constructor, supplies: ReadonlyArray<Supply>): Supply => {
  const [a, b, c] = supplies as [Supply, Supply, Supply]
  const count = supplies.length
  const refuses = lifeOf(provider).promise === 'refused'
  return (scope) => {
    let made: unknown
    try {
      if (count === 0) made = new Type()
      else if (count === 1) made = new Type(a(scope))
      else if (count === 2) made = new Type(a(scope), b(scope))
      else if (count === 3) made = new Type(a(scope), b(scope), c(scope))
      else made = new Type(...supplies.map((supply) => supply(scope)))
    } catch (cause) {
      return throwFailure(provider, scope, cause)
    }
    // Looking for the promise of another realm would cost more than the constructor.
    return refuses && made instanceof Promise ? refusePromise(provider, made) : made
  }
}

/** Like `constructingInputs`, for a factory function. */
const callingInputs = (provider: Provider, call: Factory, supplies: ReadonlyArray<Supply>): Supply => {
  const [a, b, c] = supplies as [Supply, Supply, Supply]
  const count = supplies.length
  const refuses = lifeOf(provider).promise === 'refused'
  return (scope) => {
    let made: unknown
    try {
      if (count === 0) made = call()
      else if (count === 1) made = call(a(scope))
      else if (count === 2) made = call(a(scope), b(scope))
      else if (count === 3) made = call(a(scope), b(scope), c(scope))
      else made = call(...supplies.map((supply) => supply(scope)))
    } catch (cause) {
      return throwFailure(provider, scope, cause)
    }
    return refuses && isPromise(made) ? refusePromise(provider, made) : made
  }
}

/** Leaves a build to the driver that can wait, and fails the lookup. */
const handOver = (build: Build, promise: Promise<unknown>): never => {
  let errors: Errors = mustWait(build.provider)
  addWaiter(build, (result) => {
    if (result._tag === 'Left') errors = result.left
  })
  suspend(build, promise)
  return unwind(errors)
}

/** Takes a bean through its whole life. */
const live = (provider: Provider, scope: Scope, cell: Cell | undefined, gather: Gather): unknown => {
  const { shared } = scope.container
  const { combine } = provider
  const build = begin(provider, scope, scope.generation, cell, shared.running, LOOKUP, NONE as never)
  let promise: Promise<unknown> | undefined
  shared.running = build
  try {
    build.values = gather(scope)
    if (combine) build.bean = combine(build.values, scope, scope.generation)
    else promise = make(build) ?? advance(build)
  } catch (cause) {
    const errors = failureOf('CreationFailed', provider, scope.generation, cause)
    fail(build, errors)
    unwind(errors)
  } finally {
    shared.running = build.asker
  }
  if (promise) handOver(build, promise)
  // A waiter can only come from the bean's own code, through `getAsync`.
  const ready: Ready = build.waiters === NONE ? (NONE as never) : []
  publish(build, ready)
  if (ready.length) drive(ready)
  return build.bean
}

/** Like `live`, for a prototype that cannot look up other beans, so that nothing can wait for its build. */
const liveAlone = (provider: Provider, scope: Scope, gather: Gather): unknown => {
  const build = begin(provider, scope, scope.generation, undefined, undefined, LOOKUP, gather(scope))
  try {
    const promise = make(build) ?? advance(build)
    return promise ? handOver(build, promise) : build.bean
  } catch (cause) {
    return throwFailure(provider, scope, cause)
  }
}

const compileMake = (provider: Provider, term: Make, supplies: ReadonlyArray<Supply>): Supply => {
  const { recipe, result, firstArgument, positions } = term
  const isBare =
    !lifeOf(provider).stages.length && (result === 'bean' || result === 'settled') && !firstArgument && !positions
  // A bean that can look up others needs a `Build`, or the path of a cycle through the bean would have a gap.
  if (isBare && !provider.step.looksUp && !provider.generation.options.instantiate) {
    const bare =
      recipe._tag === 'New'
        ? constructingInputs(provider, recipe.callee as unknown as Constructor, supplies)
        : recipe._tag === 'Call' && !recipe.self && callingInputs(provider, recipe.callee as Factory, supplies)
    if (bare) return bare
  }
  const gather = gathering(supplies)
  if (term.scope === 'prototype' && !provider.step.looksUp) return (scope) => liveAlone(provider, scope, gather)
  if (term.scope === 'prototype') return (scope) => live(provider, scope, undefined, gather)
  return (scope) => {
    const cell = cellOf(provider, scope) as Cell
    if (cell.state === 'built') return cell.value
    return cell.build || cell.state === 'retired'
      ? byWaitingDriver(provider, scope)
      : live(provider, scope, cell, gather)
  }
}

/** The keys of a plain object, if they are known now and can simply be assigned. */
const assignableKeys = (inputs: ReadonlyArray<Provider>): string[] | undefined => {
  const keys = inputs.flatMap(({ step: { term } }, index) =>
    index % 2 ? [] : [term._tag === 'Constant' && term.value],
  )
  return keys.every((key) => typeof key === 'string' && !(key in Object.prototype)) ? (keys as string[]) : undefined
}

/** A plain object with known keys. */
const assigning = (keys: ReadonlyArray<string>, supplies: ReadonlyArray<Supply>): Supply => {
  // A constructor of their own gives these objects a hidden class of their own, so the engine adds each key faster.
  function Plain(): void {}
  const Type = Plain as unknown as new () => Record<string, unknown>
  Plain.prototype = Object.prototype
  return (scope) => {
    const object = new Type()
    for (let i = 0; i < keys.length; i++) object[keys[i] as string] = (supplies[i] as Supply)(scope)
    return object
  }
}

const compile = (provider: Provider): Supply => {
  const { step, cell, combine } = provider
  const { term } = step
  if (cell) return (scope) => (cell.state === 'built' ? cell.value : byWaitingDriver(provider, scope))
  if (term._tag === 'Supplied') return (scope) => scope.cells[step.slot]?.value
  if (provider.behind && !step.looksUp) return supplyOf(provider.behind)
  if (step.cycle !== undefined || step.height > MAX_HEIGHT) return (scope) => byWaitingDriver(provider, scope)
  const inputs = inputsOf(provider)
  const supplies = inputs.map(supplyOf)
  if (!combine) return compileMake(provider, term as Make, supplies)
  const gather = gathering(supplies)
  if (step.looksUp && supplies.length) return (scope) => live(provider, scope, undefined, gather)
  const keys = term._tag === 'Collection' && term.into === 'Struct' ? assignableKeys(inputs) : undefined
  if (keys)
    return assigning(
      keys,
      supplies.filter((_, index) => index % 2),
    )
  return (scope) => combine(gather(scope), scope, scope.generation)
}

/** The function that gives a provider's value in a scope, or throws the errors. */
export const supplyOf = (provider: Provider): Supply => {
  provider.supply ??= compile(provider)
  return provider.supply
}

const isInstant = (provider: Provider): boolean => {
  const { step } = provider
  const { term, lifetime } = step
  if (lifetime !== 'prototype') return lifetime === 'supplied' || isEager(step)
  if (step.cycle !== undefined || step.looksUp || step.height > MAX_HEIGHT) return false
  provider.isInstant ??= !(term._tag === 'Make' && (term.init || term.isAsync)) && inputsOf(provider).every(isInstant)
  return provider.isInstant
}

/** True if a lookup is sure to meet no promise, so that even `getAsync` can use this quicker driver. */
export const needsNoWaiting = (provider: Provider, { container }: Scope, asking: Generation): boolean =>
  asking.status === 'running' &&
  asking === container.root.generation &&
  !asking.parent &&
  !container.reloading &&
  isInstant(provider)

/** Lets the waiting driver pass an input to this driver, unless a scope may have to be made current. */
export const shortcut: Shortcut = (input, { scope, generation }) =>
  input.isInstant !== false && !scope.container.shared.storage && needsNoWaiting(input, scope, generation)
    ? supplyOf(input)
    : undefined
