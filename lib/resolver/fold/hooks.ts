// Finds the calls that start and stop an instance.

import { isFunction, isPromise } from '../../definitions/data.js'
import { isTask, runTask, unlessLeft } from '../../definitions/effects.js'
import type { Hook } from '../../definitions/records.js'
import { blame } from '../../errors/errors.js'
import { unwind } from '../../errors/raise.js'
import { isOptionalHook, membersOf, methodFinder, noMethod } from '../language/members.js'
import type { Make } from '../language/terms.js'
import type { Step } from '../plan/steps.js'
import { type Build, type Cell, type Generation, lineOf } from './state.js'

export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose')
const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose')

type Call = () => unknown

/** Finds the method that a hook stands for on a bean. One given by name must exist, but on `null`. */
export const hookFinder = (
  step: Step,
  kind: string,
  hook: Exclude<Hook, false>,
): ((bean: unknown) => Call | undefined) => {
  if (isTask(hook)) {
    const find = hookFinder(step, kind, hook.task)
    return (bean) => {
      const method = find(bean)
      return method && (() => runTask(method.call(bean)))
    }
  }
  if (typeof hook === 'function') return (bean) => () => hook(bean as never)
  if (typeof hook === 'string') {
    const find = methodFinder(hook)
    const need = { id: step.id, via: '', at: step.at }
    return (bean) =>
      find(bean) ?? (bean === null ? undefined : unwind([blame(noMethod(`${kind} hook`, hook, membersOf(bean)), need)]))
  }
  const [finders, besides] = [hook.ifPresent.map(methodFinder), hook.besides?.map(methodFinder)]
  return (bean) =>
    besides?.some((find) => find(bean)) === false ? undefined : finders.find((find) => find(bean))?.(bean)
}

/** Runs `second` once `first` is over, however that ended. If both fail, so does this, with both causes. */
const inTurn =
  (first: Call, second: Call): Call =>
  () => {
    const afterFailure = (cause: unknown): unknown =>
      settled(
        second,
        () => rethrow(cause),
        (other) => rethrow(new AggregateError([cause, other])),
      )
    return settled(first, second, afterFailure)
  }

const rethrow = (cause: unknown): never => {
  throw cause
}

const settled = (call: Call, onEnd: Call, onFailure: (cause: unknown) => unknown): unknown => {
  let result: unknown
  try {
    result = unlessLeft(call())
  } catch (cause) {
    return onFailure(cause)
  }
  return isPromise(result) ? result.then(unlessLeft).then(onEnd, onFailure) : onEnd()
}

const on = (bean: unknown, method: Call): Call => Function.prototype.bind.call(method, bean)

const destroyHookFinder = (step: Step, hook: Exclude<Hook, false>): ((bean: unknown) => Call | undefined) => {
  const find = hookFinder(step, 'destroy', hook)
  const findNext = isOptionalHook(hook) && hook.next ? destroyHookFinder(step, hook.next) : undefined
  return (bean) => {
    const method = find(bean)
    const first = method && on(bean, method)
    const second = findNext?.(bean)
    return first && second ? inTurn(first, second) : (first ?? second)
  }
}

const givenIn = (generation: Generation): ReadonlySet<unknown> => {
  generation.given ??= new Set(generation.steps.nodes.map(({ term }) => term._tag === 'Constant' && term.value))
  return generation.given
}

/** A factory may only be passing on an input, a given value or another bean, and those are not its to dispose. */
const isOthers = (bean: object, { provider, scope, generation, values }: Build): boolean => {
  const owner = scope.container.shared.owners.get(bean)
  // In a property cycle, a bean may be its own property.
  const position = values.indexOf(bean)
  const isInput = position >= 0 && position < (provider.step.term as Make).firstProperty
  if ((owner && owner.state !== 'retired') || isInput) return true
  if (generation.supplied.some(({ slot }) => scope.cells[slot]?.value === bean)) return true
  return lineOf(generation).some((each) => givenIn(each).has(bean))
}

export type DestroyerOf = (build: Build, bean: unknown) => Call | undefined

/** A bean's own disposer, if it is this build's to call. */
export const disposerOf: DestroyerOf = (build, bean) => {
  const disposable = bean as Partial<Disposable & AsyncDisposable> | undefined
  const dispose = disposable?.[ASYNC_DISPOSE] ?? disposable?.[DISPOSE]
  if (!isFunction(dispose) || isOthers(bean as object, build)) return undefined
  build.scope.container.shared.owners.set(bean as object, build.cell as Cell)
  return on(bean, dispose)
}

/** Finds a bean's hook, or else its own disposer. */
export const destroyerFinder = (step: Step): DestroyerOf => {
  const hook = (step.term as Make).destroy
  if (hook === undefined) return disposerOf
  const find = hook && destroyHookFinder(step, hook)
  return (build, bean) => {
    const declared = find ? find(bean) : undefined
    // Even where it is not called, it makes the bean this build's own.
    const disposer = disposerOf(build, bean)
    return find ? (declared ?? disposer) : undefined
  }
}
