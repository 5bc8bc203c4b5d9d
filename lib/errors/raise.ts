import type { Errors } from './errors.js'
import { report } from './report.js'

const NAME = 'BeanfoldError'

/** Carries errors through code that cannot return them: a lazy reference, and a constructor that calls one. */
export const raise = (errors: Errors): never => {
  // Node prints the fields of an uncaught error, and a cause may hold a secret. It does not call a getter.
  const hidden = { get: () => errors, configurable: true }
  throw Object.defineProperty(Object.assign(new Error(report(errors)), { name: NAME }), 'errors', hidden)
}

/** Like `raise`, for what is sure to be caught by the container itself: it spends nothing on a message or a stack. */
export const unwind = (errors: Errors): never => {
  throw Object.assign(Object.create(Error.prototype), { name: NAME, errors })
}

/** The errors that `raise` threw, if `thrown` came from there. */
export const raised = (thrown: unknown): Errors | undefined =>
  thrown instanceof Error && thrown.name === NAME ? (thrown as Error & { errors: Errors }).errors : undefined
