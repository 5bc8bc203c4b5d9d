import type { Either } from 'fp-ts/lib/Either.js'
import { messageOf } from './causes.js'
import type { BeanError, Errors } from './errors.js'
import { raise } from './raise.js'
import { describe } from './report.js'

/** A program's own error may have one of beanfold's tags, but is unlikely to have these fields too. */
const hasSubject = (error: BeanError): boolean =>
  error._tag === 'Closed' ||
  ('neededBy' in error ? Array.isArray(error.neededBy) : ['message', 'id', 'path'].some((key) => key in error))

/** Tells beanfold's `Errors` from a program's own `Left`, as in the result of `use` or `inScope`. */
export const isErrors = (value: unknown): value is Errors => {
  try {
    // Only an error with one of the tags can be described.
    return (
      Array.isArray(value) &&
      value.length > 0 &&
      Array.from(value).every((error) => describe(error) && hasSubject(error))
    )
  } catch {
    return false
  }
}

/**
 * Gives the `Right`, or throws an `Error` whose message is the report and whose `errors` are those of the `Left`. Any
 * other `Left` is the `cause` of what is thrown.
 */
export const orThrow = <A>(either: Either<unknown, A>): A => {
  if (either?._tag === 'Right') return either.right
  if (either?._tag !== 'Left') throw new TypeError('orThrow takes an Either. Of a TaskEither, pass `await task()`.')
  if (isErrors(either.left)) return raise(either.left)
  throw new Error(messageOf(either.left), { cause: either.left })
}
