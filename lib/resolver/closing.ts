// Runs work in a context or a scope, and closes that afterwards whether the work succeeded or not.

import * as E from 'fp-ts/lib/Either.js'
import { isPromise } from '../definitions/data.js'
import type { Errors } from '../errors/errors.js'
import { isErrors } from '../errors/orThrow.js'
import { raised } from '../errors/raise.js'
import { failure } from '../errors/result.js'
import type { Context } from '../typing/context.js'
import { type Control, controlOf } from './control.js'

const asErrors = (context: Context, id: string, cause: unknown): Errors =>
  isErrors(cause)
    ? cause
    : (raised(cause) ?? [{ _tag: 'CreationFailed', id, ...(controlOf(context) as Control).describe(cause) }])

/**
 * Runs `work`, then closes the context. A throw becomes `CreationFailed` for `id`, and so does the work's own `Left` if
 * closing fails too.
 */
export const closingAfter = async <Failure, A>(
  context: Context,
  id: string,
  work: () => Promise<E.Either<Failure, A>> | E.Either<Failure, A>,
): Promise<E.Either<Errors | Failure, A>> => {
  let outcome: E.Either<Errors | Failure, A>
  try {
    const given = work()
    outcome = isPromise(given) ? await given : given
  } catch (cause) {
    outcome = E.left(asErrors(context, id, cause))
  }
  const closed = await context.close()
  if (E.isRight(closed)) return outcome
  return E.isLeft(outcome) ? failure([...asErrors(context, id, outcome.left), ...closed.left]) : closed
}
