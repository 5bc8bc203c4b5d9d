// Finds the calls that start and stop an instance.
import { isPromise } from '../definitions/data.js'
import { membersOf, methodOf, noMethod } from '../definitions/members.js'
import { isFunction } from '../definitions/options.js'
import type { Hook } from '../definitions/records.js'
import { blame } from '../errors/errors.js'
import { unwind } from '../errors/raise.js'
import type { Make } from '../language/terms.js'
import type { Step } from '../plan/steps.js'
import { type Build, type Cell, type Generation, lineOf } from './state.js'

export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose')
const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose')

type Call = () => unknown

/** The call that a hook stands for, if the instance has it. One given by name must exist, but on `null`. */
export const hookOn = ({ id, at }: Step, kind: string, hook: Exclude<Hook, false>, bean: unknown): Call | undefined => {
  if (typeof hook === 'function') return hook.bind(undefined, bean as never)
  if (typeof hook === 'string') {
    const method = methodOf(bean, hook)
    if (method || bean === null) return method?.bind(bean)
    return unwind([blame(noMethod(`${kind} hook`, hook, membersOf(bean)), { id, via: '', at })])
  }
  if (hook.besides && !hook.besides.some((name) => methodOf(bean, name))) return undefined
  for (const name of hook.ifPresent) {
    const method = methodOf(bean, name)
    if (method) return method.bind(bean)
  }
  return undefined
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
    result = call()
  } catch (cause) {
    return onFailure(cause)
  }
  return isPromise(result) ? result.then(onEnd, onFailure) : onEnd()
}

const destroyHookOn = (step: Step, hook: Hook | undefined, bean: unknown): Call | undefined => {
  if (!hook) return undefined
  const first = hookOn(step, 'destroy', hook, bean)
  const second = typeof hook === 'object' ? destroyHookOn(step, hook.next, bean) : undefined
  return first && second ? inTurn(first, second) : (first ?? second)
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

/** The bean's hook, or else its own disposer. */
export const destroyerOf = (build: Build, bean: unknown): Call | undefined => {
  const { step } = build.provider
  const hook = (step.term as Make).destroy
  const declared = destroyHookOn(step, hook, bean)
  const disposable = bean as Partial<Disposable & AsyncDisposable> | undefined
  const dispose = disposable?.[ASYNC_DISPOSE] ?? disposable?.[DISPOSE]
  if (!isFunction(dispose) || isOthers(bean as object, build)) return declared
  build.scope.container.shared.owners.set(bean as object, build.cell as Cell)
  return declared ?? (hook === false ? undefined : dispose.bind(bean))
}
