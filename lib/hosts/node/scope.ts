// The current scope, through which a singleton reaches the beans of a request or a job.

import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { broken, malformed } from '../../definitions/checked.js'
import { isEither, isFunction, tagOf } from '../../definitions/data.js'
import { type AnyRef, lazy, typed } from '../../definitions/injections.js'
import { FLAG, optionFaults } from '../../definitions/options.js'
import type { Ref } from '../../definitions/records.js'
import type { Errors } from '../../errors/errors.js'
import { closingAfter } from '../../resolver/closing.js'
import { type Control, controlOf } from '../../resolver/control.js'
import { insideOf } from '../../resolver/fold/handle.js'
import type { Context } from '../../typing/context.js'
import type { Task } from '../../typing/effects.js'
import type { Typed } from '../../typing/typed.js'
import { asFunction, isCallback } from './callbacks.js'
import { newStorage } from './storage.js'
import type { AnyContext, FailureOf, ScopeOf, SuccessOf, SuppliedTo } from './typing.js'

/** With `async`, the function gives a promise, for a bean that must be awaited. */
export function fromScope<R extends AnyRef>(
  reference: R,
  options: { readonly async: true; readonly optional?: false },
): Typed<{ lazy: R; async: true }>
export function fromScope<R extends AnyRef>(
  reference: R,
  options: { readonly async: true; readonly optional: boolean },
): Typed<{ lazy: R; async: true; anywhere: true }>
export function fromScope<R extends AnyRef>(
  reference: R,
  options: { readonly async?: false; readonly optional?: false },
): Typed<{ lazy: R }>
/** With `optional`, the function gives `undefined` where no scope is current. */
export function fromScope<R extends AnyRef>(
  reference: R,
  options: { readonly async?: false; readonly optional: boolean },
): Typed<{ lazy: R; anywhere: true }>
/** Gives a function that gives the bean of the scope that is current when it is called. Outside a scope it throws. */
export function fromScope<R extends AnyRef>(reference: R): Typed<{ lazy: R }>
export function fromScope(
  reference: AnyRef,
  given: { readonly async?: boolean; readonly optional?: boolean } | number = {},
): unknown {
  if (tagOf(reference) !== 'Ref' && tagOf(reference) !== 'Broken')
    return typed(broken(malformed('a ref in fromScope', reference)))
  // As the callback of `map`, it is given an index.
  const options = typeof given === 'number' ? {} : given
  const faults = optionFaults(options, { async: FLAG, optional: FLAG })
  if (faults.length) return typed(broken(...faults))
  const { optional, ...rest } = options
  const record: unknown = lazy(reference, rest as never)
  return tagOf(record) === 'Ref'
    ? typed({ ...(record as Ref), current: true, ...(optional && { anywhere: true }) })
    : record
}

type Outcome = E.Either<unknown, unknown>

const asEither = (result: unknown): Outcome => (isEither(result) ? (result as Outcome) : E.right(result))

const awaitedOutcome = async (promise: unknown): Promise<Outcome> => {
  const given = await promise
  return asEither(isFunction(given) ? await given() : given)
}

/** Work that is done already costs no promise. */
const outcomeOf = (given: unknown): Outcome | Promise<Outcome> =>
  isFunction(given) || isFunction((given as PromiseLike<unknown> | undefined)?.then)
    ? awaitedOutcome(given)
    : asEither(given)

/**
 * Opens a scope, runs `work` with it current, and always closes it. The work gives a `TaskEither`, an `Either` or any
 * other value, or a promise of one. If it throws, or closing fails as well, its failure is the `cause` of the first error.
 */
export const inScope =
  <C extends AnyContext, R>(
    context: C,
    values: SuppliedTo<C>,
    work: ((scope: ScopeOf<C>) => R) | Task<(scope: ScopeOf<C>) => R>,
  ): TaskEither<Errors | FailureOf<R>, SuccessOf<R>> =>
  () => {
    const refused = (what: string, given: unknown): Promise<E.Either<Errors, never>> =>
      Promise.resolve(E.left([malformed(what, given)]))
    if (!insideOf(context)) return refused('a context', context)
    if (!isCallback(work)) return refused('a function as the work of inScope', work)
    const opened = (context as unknown as Context).scope(values)
    if (E.isLeft(opened)) return Promise.resolve(opened)
    const scope = opened.right
    const outcome = () =>
      outcomeOf(asFunction<[ScopeOf<C>]>(work as never)(scope)) as E.Either<FailureOf<R>, SuccessOf<R>>
    return (controlOf(scope) as Control).asCurrent(newStorage, () => closingAfter(scope, 'the work', outcome))
  }
