// The callbacks of `run` and of the adapters, which follow the rule for effects that hooks do.
import { isFunction } from '../../definitions/data.js'
import { isTask, runTask } from '../../definitions/effects.js'
import { type Rule, rule } from '../../definitions/options.js'
import type { Effect, IsEffect, Task } from '../../typing/effects.js'

/** `Wanted`, unless the result `R` would have to be run. `R` stands in a branch only so that the compiler infers it. */
type PlainResult<R, Wanted> = [IsEffect<R>] extends [never]
  ? [R] extends [unknown]
    ? Wanted
    : R
  : 'This callback returns a TaskEither or IOEither, which would never run. Wrap the callback in task(…).'

/** A function that gives `Wanted`, or a `task` of one that gives `WantedTask`. `R` is what the plain function returns. */
export type Callback<Args extends unknown[], R, Wanted = unknown, WantedTask = Effect> =
  ((...args: Args) => PlainResult<R, Wanted>) | Task<(...args: Args) => WantedTask>

export const isCallback = (given: unknown): boolean => isFunction(isTask(given) ? given.task : given)

export const CALLBACK: Rule = rule('a function', isCallback)

/** The callback as a plain function. For a `task`, that function also runs what the callback returns. */
export const asFunction = <Args extends unknown[]>(callback: Callback<Args, unknown>): ((...args: Args) => unknown) =>
  typeof callback === 'function' ? callback : (...args) => runTask(callback.task(...args))
