import { isPromise } from '../../definitions/data.js'
import { isTask, runTask, unlessLeft } from '../../definitions/effects.js'
import type { Hook } from '../../definitions/records.js'
import { blame } from '../../errors/errors.js'
import { unwind } from '../../errors/raise.js'
import { isOptionalHook, membersOf, methodFinder, noMethod } from '../language/members.js'
import type { Make } from '../language/terms.js'
import type { Step } from '../plan/steps.js'
import type { Build, Cell, Generation, Method } from './state.js'

// Finds the calls that start and stop an instance.

export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose')
const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose')

type Finder = (bean: unknown) => Method | undefined

/** Makes the finder of a hook's method on a bean. A method given by name must exist, unless the bean is `null`. */
export const hookFinder = (step: Step, kind: string, hook: Exclude<Hook, false>): Finder => {
  if (isTask(hook)) {
    const find = hookFinder(step, kind, hook.task)
    function asTask(this: unknown): unknown {
      return runTask(find(this)?.call(this))
    }
    return (bean) => find(bean) && asTask
  }
  if (typeof hook === 'function') {
    const call = hook as (bean: unknown) => unknown
    function asMethod(this: unknown): unknown {
      return call(this)
    }
    return () => asMethod
  }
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

const rethrow = (cause: unknown): never => {
  throw cause
}

const settled = (call: () => unknown, onEnd: () => unknown, onFailure: (cause: unknown) => unknown): unknown => {
  let result: unknown
  try {
    result = unlessLeft(call())
  } catch (cause) {
    return onFailure(cause)
  }
  return isPromise(result) ? result.then(unlessLeft).then(onEnd, onFailure) : onEnd()
}

/** Runs `second` after `first`, even if `first` failed. If both fail, an `AggregateError` holds both causes. */
const inTurn = (bean: unknown, first: Method, second: Method): Method => {
  const runSecond = (): unknown => second.call(bean)
  const afterFailure = (cause: unknown): unknown =>
    settled(
      runSecond,
      () => rethrow(cause),
      (other) => rethrow(new AggregateError([cause, other])),
    )
  return () => settled(() => first.call(bean), runSecond, afterFailure)
}

const destroyHookFinder = (step: Step, hook: Exclude<Hook, false>): Finder => {
  const find = hookFinder(step, 'destroy', hook)
  if (!isOptionalHook(hook) || !hook.next) return find
  const findNext = destroyHookFinder(step, hook.next)
  return (bean) => {
    const [first, second] = [find(bean), findNext(bean)]
    return first && second ? inTurn(bean, first, second) : (first ?? second)
  }
}

const givenIn = (generation: Generation): ReadonlySet<unknown> => {
  generation.given ??= new Set(generation.steps.nodes.map(({ term }) => term._tag === 'Constant' && term.value))
  return generation.given
}

/** True if a factory only passed on an argument, a given value or another bean, which this build must not dispose. */
const isOthers = (bean: object, { provider, scope, generation, values }: Build): boolean => {
  const owner = scope.container.shared.owners.get(bean)
  if (owner && owner.state !== 'retired') return true
  // In a property cycle, a bean may be its own property, so only the arguments count.
  const { firstProperty } = provider.step.term as Make
  for (let i = 0; i < firstProperty; i++) if (values[i] === bean) return true
  for (const { slot } of generation.supplied) if (scope.cells[slot]?.value === bean) return true
  for (let each: Generation | undefined = generation; each; each = each.parent) if (givenIn(each).has(bean)) return true
  return false
}

export type DestroyerOf = (build: Build, bean: unknown) => Method | undefined

/** The bean's `Symbol.asyncDispose` or `Symbol.dispose` method, if this build owns the bean. Records the ownership. */
export const disposerOf: DestroyerOf = (build, bean) => {
  const disposable = bean as Partial<Disposable & AsyncDisposable> | undefined
  const dispose = disposable?.[ASYNC_DISPOSE] ?? disposable?.[DISPOSE]
  if (typeof dispose !== 'function' || isOthers(bean as object, build)) return undefined
  const cell = build.cell as Cell
  build.scope.container.shared.owners.set(bean as object, cell)
  cell.isOwner = true
  return dispose
}

/** Makes the finder of a bean's destroy hook, which falls back on the bean's own disposer. */
export const destroyerFinder = (step: Step): DestroyerOf => {
  const hook = (step.term as Make).destroy
  if (hook === undefined) return disposerOf
  const find = hook && destroyHookFinder(step, hook)
  return (build, bean) => {
    const declared = find ? find(bean) : undefined
    // `disposerOf` runs even if its result is unused, since it records that this build owns the bean.
    const disposer = disposerOf(build, bean)
    return find ? (declared ?? disposer) : undefined
  }
}
