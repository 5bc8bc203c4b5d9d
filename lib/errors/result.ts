import * as E from 'fp-ts/lib/Either.js'
import { messageOf } from './causes.js'
import { type BeanError, type Errors, invalid, type Need } from './errors.js'
import { raised } from './raise.js'

export type Result<A> = E.Either<Errors, A>

/** A `Left` of these errors. The caller must know that there is at least one. */
export const failure = (errors: ReadonlyArray<BeanError>): Result<never> => E.left(errors as Errors)

const causeOf = (error: BeanError): unknown => {
  switch (error._tag) {
    case 'MissingBean':
    case 'AmbiguousBean':
      return [error.id, 'byClass' in error]
    case 'UnknownClass':
      return error.name
    case 'UnresolvedPlaceholder':
      return error.key
    case 'CircularPlaceholder':
      return [...new Set(error.path)].sort()
    case 'TypeMismatch':
      return error.key === undefined ? error : [error.key, error.expected]
    case 'LimitExceeded':
      return error.pending ? error : error.limit
    case 'CreationFailed':
    case 'DestroyFailed':
      return undefined
    default:
      return error
  }
}

/** Folds errors with one cause into one error that lists every bean affected. */
export const gather = (errors: ReadonlyArray<BeanError>): ReadonlyArray<BeanError> => {
  const groups = new Map<unknown, readonly [BeanError, Map<string, Need>]>()
  errors.forEach((error, index) => {
    const cause = causeOf(error)
    const key = cause === undefined ? index : error._tag + JSON.stringify(cause)
    const group = groups.get(key) ?? [error, new Map()]
    groups.set(key, group)
    if ('neededBy' in error) for (const need of error.neededBy) group[1].set(`${need.via}\n${need.id}`, need)
  })
  return Array.from(groups.values(), ([error, needs]) =>
    needs.size ? { ...error, neededBy: [...needs.values()] } : error,
  )
}

/** `value` if nothing went wrong, else the errors, one for each cause. */
export const unless = <A>(errors: ReadonlyArray<BeanError>, value: A): Result<A> =>
  errors.length ? E.left(gather(errors) as Errors) : E.right(value)

/** Turns errors thrown by `raise` or `unwind` into a `Left`. Any other thrown value is rethrown. */
export const caught = <A>(body: () => A): Result<A> => {
  try {
    return E.right(body())
  } catch (cause) {
    const errors = raised(cause)
    if (errors) return E.left(errors)
    throw cause
  }
}

/** Runs code that calls or reads what a user supplied. A throw becomes an error whose message starts with `what`. */
export const attempt = <A>(what: string, body: () => Result<A>): Result<A> => {
  try {
    return body()
  } catch (cause) {
    return E.left([invalid(`${what}: ${messageOf(cause)}`)])
  }
}
