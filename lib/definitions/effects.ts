// The rule for a result of a user's function that only beanfold receives. A promise is awaited where beanfold can wait,
// and is a fault elsewhere. A `Left` is a failure. A returned function is run only under `task`.

import type { Left } from 'fp-ts/lib/Either.js'
import type { Effect } from '../typing/effects.js'
import type { Unchecked } from '../typing/typed.js'
import { isEither, isFunction, isObject, isPromise, kindOf, tagOf } from './data.js'
import type { TaskHook } from './records.js'

/**
 * Marks a hook, or a callback of `run`, that returns a `Task`, `TaskEither` or `IOEither`. That result is run and
 * awaited, and a `Left` is a failure. Give a method's name or a function.
 */
export const task = <const Hook extends string | ((target: Unchecked) => Effect)>(
  hook: Hook,
): { readonly task: Hook } =>
  // The type is spelt out, since a program's declarations could not name `Task`.
  Object.freeze({ task: hook })

export const isTask = (hook: unknown): hook is TaskHook =>
  isObject(hook) && (typeof hook.task === 'string' || isFunction(hook.task))

export const isLeft = (result: unknown): result is Left<unknown> => tagOf(result) === 'Left' && 'left' in Object(result)

/** Throws the content of a `Left`, so that callers handle one kind of failure. Any other result is returned. */
export const unlessLeft = <T>(result: T): T => {
  if (isLeft(result)) throw result.left
  return result
}

/** Returns a result that nothing will await. For a promise it throws, and silences the promise's rejection. */
export const unawaited = <T>(result: T, what: string): T => {
  if (!isPromise(result)) return result
  result.catch(() => {})
  throw new Error(`${what} returned a promise, which is not awaited`)
}

const throwError = (message: string): never => {
  throw new Error(message)
}

const unlessReader = (outcome: unknown): unknown =>
  isFunction(outcome) ? throwError('task was given a Reader, which needs its environment first') : outcome

/** Runs the task that a hook returned, and gives the outcome or a promise of it. Throws if `given` is no task. */
export const runTask = (given: unknown): unknown => {
  if (isFunction(given)) return unlessReader(given())
  if (isPromise(given)) return given.then(runTask)
  if (isEither(given)) return given
  return throwError(
    `task expected a Task, TaskEither or IOEither, but got ${kindOf(given)}: return one, or leave task out`,
  )
}
