import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { isEither } from '../../definitions/data.js'
import { unlessLeft } from '../../definitions/effects.js'
import { optionFaults } from '../../definitions/options.js'
import type { Options } from '../../dialect/options.js'
import { type BeanError, type Errors, exceeded, invalid } from '../../errors/errors.js'
import { isErrors } from '../../errors/orThrow.js'
import { report, reportWarnings } from '../../errors/report.js'
import { failure, type Result, unless } from '../../errors/result.js'
import { start } from '../../index.js'
import { type Control, controlOf } from '../../resolver/control.js'
import { MAX_DELAY } from '../../resolver/fold/stop.js'
import type { ContextFor, Startable } from '../../resolver/startable.js'
import type { Context } from '../../typing/context.js'
import type { Open } from '../../typing/typed.js'
import { asFunction, CALLBACK, type Callback } from './callbacks.js'
import { guardedTask } from './files.js'
import { onSignals } from './signals.js'

/** How long the process may linger once something is known to be stuck. */
const GRACE = 2000

/** `Started` and `Closing` are what the two callbacks return. */
interface RunOptions<M, Parent, Started = unknown, Closing = unknown> extends Options<Parent> {
  /** Called once the application has started. Nothing waits for it, but if it fails the application is closed. */
  readonly onStart?: Callback<[context: ContextFor<M, Parent>], Started> | undefined
  /**
   * Awaited once the end is asked for, while the context still works. If it fails or runs past `closeTimeout`, that is
   * reported and the close still happens. It is not called after a failed start, or if other code closed the context.
   */
  readonly beforeClose?: Callback<[context: ContextFor<M, Parent>], Closing> | undefined
}

type RunCallback = Callback<[context: never], unknown>

type Loading<A> = A | E.Either<Errors, A> | TaskEither<Errors, A>

const begin = async (input: unknown, options: Options): Promise<Result<Context>> => {
  const given: unknown = typeof input === 'function' ? await input() : input
  const loaded = isEither(given) ? (given as Result<unknown>) : E.right(given)
  return loaded._tag === 'Left' ? loaded : (start(loaded.right as never, options)() as Promise<Result<Context>>)
}

/** Calls one of the callbacks, and gives its failure, if any: a throw, a rejection or a `Left`. */
const failuresOf = async (name: string, callback: RunCallback, context: Context): Promise<BeanError[]> => {
  try {
    unlessLeft(await asFunction(callback)(context as never))
    return []
  } catch (cause) {
    const { message, trace } = (controlOf(context) as Control).describe(isErrors(cause) ? report(cause) : cause)
    return [Object.assign(invalid(`${name} failed: ${message}`, { hint: trace?.join('\n') }), { cause })]
  }
}

/** Awaits `beforeClose`, until the time is up or nothing is left that could let it finish. */
const prepareClose = async (callback: RunCallback, context: Context, stuck: Promise<unknown>): Promise<BeanError[]> => {
  const limit = (controlOf(context) as Control).closeTimeout() ?? Infinity
  let timer: NodeJS.Timeout | undefined
  const overdue = new Promise<BeanError[]>((resolve) => {
    const error = exceeded(limit, `beforeClose took more than ${limit} ms`, { pending: [] })
    if (limit <= MAX_DELAY) timer = setTimeout(resolve, limit, [error])
  })
  const unsettled = stuck.then(() => [invalid('beforeClose returned a promise that never settles')])
  const errors = await Promise.race([failuresOf('beforeClose', callback, context), overdue, unsettled])
  clearTimeout(timer)
  return errors
}

/** Closes whichever context stands for this one now, after any reloads. */
const shutDown = async (context: Context, stuck: Promise<unknown>): Promise<ReadonlyArray<BeanError>> => {
  const control = controlOf(context) as Control
  const { errors, done } = control.close()
  const id = (await Promise.race([done, stuck])) && control.stoppingNow()
  return id
    ? [
        ...errors,
        {
          _tag: 'DestroyFailed',
          id: `${id}`,
          cause: undefined,
          message: 'its hook returned a promise that never settles',
        },
      ]
    : errors
}

/** `run`, with the printing left to `show` and `warn`. */
export const runWith = async (
  input: unknown,
  given: RunOptions<Open, unknown>,
  show: (errors: Errors) => void,
  warn: (warnings: ReadonlyArray<BeanError>) => unknown,
): Promise<Result<void>> => {
  const stop = new AbortController()
  const stopped = new Promise((resolve) => stop.signal.addEventListener('abort', resolve))
  let giveUp = (): void => {}
  /** Settles if the process runs out of work after the end was asked for. Each wait takes a new one. */
  const stuck = (): Promise<true> =>
    new Promise((resolve) => {
      giveUp = () => resolve(true)
    })
  // The immediate is one more turn of the event loop, so that this is called again if the next step gets stuck too.
  const onIdle = (): unknown =>
    setImmediate(() =>
      stop.signal.aborted ? giveUp() : stop.abort(new Error('nothing is left that could let it finish')),
    )
  const stopListening = onSignals((signal) => stop.abort(new Error(`got ${signal}`)))
  process.on('beforeExit', onIdle)

  const result = await guardedTask('the application could not be run', async (): Promise<Result<void>> => {
    const { onStart, beforeClose, signal, ...options } = given
    // Plain JavaScript may write `isServing && callback`.
    const callbacks = { onStart: onStart || undefined, beforeClose: beforeClose || undefined }
    const faults = optionFaults(callbacks, { onStart: CALLBACK, beforeClose: CALLBACK })
    if (faults.length) return failure(faults)
    if (signal?.aborted) stop.abort(signal.reason)
    signal?.addEventListener('abort', () => stop.abort(signal.reason), { signal: stop.signal })
    const started = await Promise.race([
      begin(input, { ...options, signal: stop.signal }),
      stuck().then(() => failure([invalid('the start failed, and a destroy hook of its clean-up never settles')])),
    ])
    if (started._tag === 'Left') return started
    const errors: BeanError[] = []
    const control = controlOf(started.right) as Control
    control.onClose(() => stop.abort())
    if (control.warnings().length) await warn(control.warnings())
    if (onStart)
      void failuresOf('onStart', onStart, started.right).then((failures) => {
        errors.push(...failures)
        if (failures.length) stop.abort()
      })
    await stopped
    if (beforeClose && control.isOpen()) errors.push(...(await prepareClose(beforeClose, started.right, stuck())))
    if (control.hasFailed()) errors.push({ _tag: 'Closed', hint: 'A reload failed, and so did going back.' })
    return unless(errors.concat(await shutDown(started.right, stuck())), undefined)
  })()

  // After a failed start, this is what removes the listener from the caller's signal.
  stop.abort()
  stopListening()
  process.off('beforeExit', onIdle)
  if (result._tag === 'Right') return result
  show(result.left)
  process.exitCode = 1
  const isStuck = result.left.some(
    (error) => 'pending' in error || ('cause' in error && error.cause === stop.signal.reason),
  )
  if (isStuck) setTimeout(() => process.exit(), GRACE).unref()
  return result
}

/**
 * Starts an application, and closes it on SIGINT or SIGTERM or once it has nothing left to do. It prints any warnings;
 * on failure it prints the report and sets the exit code to 1. A second signal ends the process at once.
 */
export const run = <M, Parent = unknown, Started = unknown, Closing = unknown>(
  input: Loading<Startable<M, Parent>>,
  options: RunOptions<M, Parent, Started, Closing> = {},
): Promise<E.Either<Errors, void>> =>
  runWith(
    input,
    options as never,
    (errors) => console.error(report(errors)),
    (warnings) => console.error(reportWarnings(warnings)),
  )
