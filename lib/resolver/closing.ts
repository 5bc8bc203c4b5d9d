// Work in a context or a scope that is closed afterwards, whatever came of it.
import * as E from 'fp-ts/lib/Either.js'
import type { Errors } from '../errors/errors.js'
import { isErrors } from '../errors/orThrow.js'
import { raised } from '../errors/raise.js'
import { failure } from '../errors/result.js'
import type { Context } from '../typing/context.js'
import { type Control, controlOf } from './control.js'

/** Runs `work` and closes. What it throws, or fails with when closing fails too, is an error of the bean `id`. */
export const closingAfter = async <Failure, A>(
  context: Context,
  id: string,
  work: () => Promise<E.Either<Failure, A>>,
): Promise<E.Either<Errors | Failure, A>> => {
  const asErrors = (cause: unknown): Errors =>
    isErrors(cause)
      ? cause
      : (raised(cause) ?? [{ _tag: 'CreationFailed', id, ...(controlOf(context) as Control).describe(cause) }])
  const outcome: E.Either<Errors | Failure, A> = await work().catch((cause) => E.left(asErrors(cause)))
  const closed = await context.close()
  if (E.isRight(closed)) return outcome
  return E.isLeft(outcome) ? failure([...asErrors(outcome.left), ...closed.left]) : closed
}
