// Opening and closing the scope of a request, whatever the framework.

import type { Either } from 'fp-ts/lib/Either.js'
import { malformed } from '../../definitions/checked.js'
import { isEither, isFunction, isPromise } from '../../definitions/data.js'
import { unlessLeft } from '../../definitions/effects.js'
import { optionFaults, rule } from '../../definitions/options.js'
import { type BeanError, type Errors, invalid } from '../../errors/errors.js'
import { orThrow } from '../../errors/orThrow.js'
import { raise } from '../../errors/raise.js'
import { report } from '../../errors/report.js'
import { type Control, controlOf } from '../../resolver/control.js'
import { MAX_DELAY } from '../../resolver/fold/stop.js'
import type { Context } from '../../typing/context.js'
import { asFunction, CALLBACK, type Callback, isCallback } from '../node/callbacks.js'
import { newStorage } from '../node/storage.js'
import type { ScopeOptions } from './typing.js'

const GRACE = 1000

const RULES = {
  onCloseError: CALLBACK,
  grace: rule('a number of milliseconds', (value) => typeof value === 'number' && value >= 0),
}

/** The open scope of one request. */
export interface RequestScope {
  readonly scope: Context
  /** Runs `work` with the scope current. */
  readonly enter: <A>(work: () => A) => A
  /** True if a bean uses `fromScope`. Otherwise `enter` only calls its work. */
  readonly isSought: boolean
  /** Closes the scope, as soon as every hold has been released. It may be called many times. */
  readonly close: () => void
  /** Calls `close` when the grace has run out, unless `isInUse` then gives true. */
  readonly closeAfterGrace: (isInUse?: () => boolean) => void
  /** Keeps the scope open for work that outlasts the reply. It gives the function that releases the hold. */
  readonly hold: () => () => void
  /** Settles when the destroy hooks have ended, and any failure has been reported. Ask before calling `close`. */
  readonly closed: () => Promise<void>
}

/** Opens the scope of a request. It throws or rejects if it cannot, which is how a framework is told. */
export type Open<Request> = (request: Request) => RequestScope | Promise<RequestScope>

/** The usual way to report a failure to close. */
export const printErrors = (errors: ReadonlyArray<BeanError>): void =>
  console.error(`The scope of a request failed to close: ${report(errors)}`)

const faultsOf = (context: unknown, values: unknown, options: unknown): BeanError[] => [
  ...(controlOf(context) ? [] : [malformed('a context', context)]),
  ...(isCallback(values) ? [] : [malformed('a function from a request to its supplied values', values)]),
  ...optionFaults(options, RULES),
]

/** The record in what the function of the values gave. A `Left` is thrown as an `Error`, which every framework takes. */
const suppliedIn = (given: unknown): unknown => {
  if (isFunction(given))
    raise([
      invalid('the values of a request are a function', { hint: 'To have it run, wrap the callback in task(…).' }),
    ])
  if (!isEither(given)) return given
  const either = given as Either<unknown, unknown>
  if (either._tag === 'Left' && either.left instanceof Error) throw either.left
  return orThrow(either)
}

const withAdapterHint = (error: BeanError): BeanError =>
  error._tag === 'MissingBean'
    ? { ...error, hint: "Each request must supply it: return its value from the adapter's second argument, values." }
    : error

/** Checks an adapter's arguments. `print` reports a failure to close where the options name no other way. */
export const opener = <Request>(
  context: unknown,
  [values = () => ({}), options = {}]: readonly [values?: unknown, options?: unknown],
  print: (errors: Errors, request: Request) => void = printErrors,
): Open<Request> => {
  const [fault, ...others] = faultsOf(context, values, options)
  if (fault) return () => raise([fault, ...others])
  const { grace = GRACE, onCloseError = print } = options as ScopeOptions<Request>
  const valuesOf = asFunction(values as Callback<[Request], unknown>)

  const reportFailure = async (errors: Errors, request: Request): Promise<void> => {
    try {
      unlessLeft(await asFunction(onCloseError)(errors, request))
    } catch (cause) {
      printErrors([...errors, invalid(`onCloseError failed: ${controlOf(context)?.describe(cause).message}`)])
    }
  }

  // A context that closes ends its scopes itself, so the timers that would do so are dropped.
  const timers = new Set<ReturnType<typeof setTimeout>>()
  const owner = controlOf(context) as Control
  owner.onClose(() => timers.forEach(clearTimeout))

  const open = (request: Request, supplied: unknown): RequestScope => {
    const opened = (context as Context).scope(suppliedIn(supplied))
    if (opened._tag === 'Left') return raise(opened.left.map(withAdapterHint) as unknown as Errors)
    const control = controlOf(opened.right) as Control
    let phase: 'open' | 'due' | 'closed' = 'open'
    let holds = 0
    let timer: ReturnType<typeof setTimeout> | undefined
    let ending: Promise<void> | undefined
    let onEnded: (() => void) | undefined
    const enter = <A>(work: () => A): A => control.asCurrent(newStorage, work)
    const close = (): void => {
      if (phase === 'closed') return
      phase = holds ? 'due' : 'closed'
      if (holds) return
      if (timer && timers.delete(timer)) clearTimeout(timer)
      // The event that ends a reply may come out of another request's work, whose scope the hooks must not see.
      const { errors, done } = enter(control.close)
      const check = (): unknown =>
        errors.length ? reportFailure(errors as Errors, request).then(onEnded) : onEnded?.()
      if (done) void done.then(check)
      else check()
    }
    const closeAfterGrace = (isInUse?: () => boolean): void => {
      if (phase !== 'open' || timer || grace > MAX_DELAY || !owner.isOpen()) return
      timer = setTimeout(() => isInUse?.() || close(), grace)
      timers.add(timer)
      // Outside Node a timer is a number.
      timer.unref?.()
    }
    const hold = (): (() => void) => {
      holds++
      return () => {
        if (!--holds && phase === 'due') close()
      }
    }
    const closed = (): Promise<void> =>
      (ending ??= new Promise((resolve) => {
        onEnded = resolve
      }))
    return { scope: opened.right, enter, isSought: control.hasCurrent(), close, closeAfterGrace, hold, closed }
  }

  return (request) => {
    const supplied = valuesOf(request)
    return isPromise(supplied) ? supplied.then((given) => open(request, given)) : open(request, supplied)
  }
}
