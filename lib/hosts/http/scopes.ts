// Opening and closing the scope of a request, whatever the framework.

import { malformed } from '../../definitions/checked.js'
import { isFunction, isPromise } from '../../definitions/data.js'
import { FUNCTION, optionFaults, rule } from '../../definitions/options.js'
import { type BeanError, type Errors, invalid } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { report } from '../../errors/report.js'
import { type Control, controlOf } from '../../resolver/control.js'
import type { Context } from '../../typing/context.js'
import { newStorage } from '../node/storage.js'
import type { ScopeOptions } from './typing.js'

const GRACE = 1000
/** The longest delay that a timer takes; a longer one is no limit. */
const MAX_DELAY = 2 ** 31 - 1

const RULES = {
  onCloseError: FUNCTION,
  grace: rule('a number of milliseconds', (value) => typeof value === 'number' && value >= 0),
}

/** The open scope of one request. */
export interface RequestScope {
  readonly scope: Context
  /** Runs `work` with the scope current. */
  readonly enter: <A>(work: () => A) => A
  /** Whether any bean can tell that it is current. If not, `enter` only calls its work. */
  readonly isSought: boolean
  /** Only the first call counts. */
  readonly close: () => void
  /** Closes once the grace has run out, unless `close` comes first. */
  readonly closeLater: () => void
}

/** Opens the scope of a request. It throws or rejects if it cannot, which is how a framework is told. */
export type Open<Request> = (request: Request) => RequestScope | Promise<RequestScope>

/** The usual way to report a failure to close. */
export const printErrors = (errors: ReadonlyArray<BeanError>): void =>
  console.error(`The scope of a request failed to close: ${report(errors)}`)

const faultsOf = (context: unknown, values: unknown, options: unknown): BeanError[] => [
  ...(controlOf(context) ? [] : [malformed('a context', context)]),
  ...(isFunction(values) ? [] : [malformed('a function from a request to its supplied values', values)]),
  ...optionFaults(options, RULES),
]

/** Checks an adapter's arguments. `print` reports a failure to close where the options name no other way. */
export const opener = <Request>(
  context: unknown,
  [values = () => ({}), options = {}]: readonly [((request: Request) => unknown)?, ScopeOptions<Request>?],
  print: (errors: Errors, request: Request) => void = printErrors,
): Open<Request> => {
  const [fault, ...others] = faultsOf(context, values, options)
  if (fault) return () => raise([fault, ...others])
  const { grace = GRACE, onCloseError = print } = options

  const reportFailure = async (errors: Errors, request: Request): Promise<void> => {
    try {
      await onCloseError(errors, request)
    } catch (cause) {
      printErrors([...errors, invalid(`onCloseError failed: ${controlOf(context)?.describe(cause).message}`)])
    }
  }

  const open = (request: Request, supplied: unknown): RequestScope => {
    const opened = (context as Context).scope(supplied)
    if (opened._tag === 'Left') return raise(opened.left)
    const control = controlOf(opened.right) as Control
    let isClosed = false
    let timer: ReturnType<typeof setTimeout> | undefined
    const enter = <A>(work: () => A): A => control.asCurrent(newStorage, work)
    const close = (): void => {
      if (isClosed) return
      isClosed = true
      clearTimeout(timer)
      // The event that ends a reply may come out of another request's work, whose scope the hooks must not see.
      const { errors, done } = enter(control.close)
      const check = (): unknown => errors.length && reportFailure(errors as Errors, request)
      if (done) void done.then(check)
      else check()
    }
    const closeLater = (): void => {
      if (isClosed || grace > MAX_DELAY) return
      timer ??= setTimeout(close, grace)
      // Outside Node a timer is a number.
      timer.unref?.()
    }
    return { scope: opened.right, enter, isSought: control.hasCurrent(), close, closeLater }
  }

  return (request) => {
    const supplied = values(request)
    return isPromise(supplied) ? supplied.then((given) => open(request, given)) : open(request, supplied)
  }
}
