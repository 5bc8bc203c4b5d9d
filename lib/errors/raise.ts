import type { Errors } from './errors.js'
import { report } from './report.js'

const NAME = 'BeanfoldError'

/** Carries errors through code that cannot return them: a lazy reference, and a constructor that calls one. */
export const raise = (errors: Errors): never => {
  // Node prints the fields of an uncaught error, and a cause may hold a secret. Node does not call a getter.
  const hidden = { get: () => errors, configurable: true }
  throw Object.defineProperty(Object.assign(new Error(report(errors)), { name: NAME }), 'errors', hidden)
}

/** Like `raise`, but builds no message or stack. Use it only where the container is sure to catch the throw. */
export const unwind = (errors: Errors): never => {
  throw Object.assign(Object.create(Error.prototype), { name: NAME, errors })
}

/** The errors inside `thrown`, if `raise` or `unwind` threw it. */
export const raised = (thrown: unknown): Errors | undefined =>
  thrown instanceof Error && thrown.name === NAME ? (thrown as Error & { errors: Errors }).errors : undefined
