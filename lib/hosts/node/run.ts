import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { tagOf } from '../../definitions/data.js'
import type { Options } from '../../dialect/options.js'
import { type BeanError, type Errors, invalid } from '../../errors/errors.js'
import { report, reportWarnings } from '../../errors/report.js'
import { failure, type Result, unless } from '../../errors/result.js'
import { start } from '../../index.js'
import { type Control, controlOf } from '../../resolver/control.js'
import type { ContextFor, Startable } from '../../resolver/startable.js'
import type { Context } from '../../typing/context.js'
import type { Open } from '../../typing/typed.js'
import { guardedTask } from './files.js'
import { onSignals } from './signals.js'

/** How long the process may linger once something is known to be stuck. */
const GRACE = 2000

interface RunOptions<M, Parent> extends Options<Parent> {
  /** Called once the application has started. Nothing waits for it, but if it fails the application is closed. */
  readonly onStart?: ((context: ContextFor<M, Parent>) => unknown) | undefined
}

type Loading<A> = A | E.Either<Errors, A> | TaskEither<Errors, A>

const begin = async (input: unknown, options: Options): Promise<Result<Context>> => {
  const given: unknown = typeof input === 'function' ? await input() : input
  const loaded = /^(Left|Right)$/.test(`${tagOf(given)}`) ? (given as Result<unknown>) : E.right(given)
  return loaded._tag === 'Left' ? loaded : (start(loaded.right as never, options)() as Promise<Result<Context>>)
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
  let giveUp = (_: Result<never>): void => {}
  const stuck = new Promise<Result<never>>((resolve) => {
    giveUp = resolve
  })
  const onIdle = (): void => {
    if (stop.signal.aborted)
      giveUp(failure([invalid('the start failed, and a destroy hook of its clean-up never settles')]))
    // One more turn of the event loop, so that this is called again if stopping gets stuck too.
    else setImmediate(() => stop.abort(new Error('nothing is left that could let it finish')))
  }
  const stopListening = onSignals((signal) => stop.abort(new Error(`got ${signal}`)))
  process.on('beforeExit', onIdle)

  const result = await guardedTask('the application could not be run', async (): Promise<Result<void>> => {
    const { onStart, signal, ...options } = given
    if (signal?.aborted) stop.abort(signal.reason)
    signal?.addEventListener('abort', () => stop.abort(signal.reason))
    const started = await Promise.race([begin(input, { ...options, signal: stop.signal }), stuck])
    if (started._tag === 'Left') return started
    const errors: BeanError[] = []
    const control = controlOf(started.right) as Control
    control.onClose(() => stop.abort())
    if (control.warnings().length) await warn(control.warnings())
    void Promise.resolve(started.right as never)
      .then(onStart)
      .catch((cause) => {
        const { message, trace } = control.describe(cause)
        errors.push(invalid(`onStart failed: ${message}`, { hint: trace?.join('\n') }))
        stop.abort(cause)
      })
    await stopped
    if (control.hasFailed()) errors.push({ _tag: 'Closed', hint: 'A reload failed, and so did going back.' })
    return unless(errors.concat(await shutDown(started.right, stuck)), undefined)
  })()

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
export const run = <M, Parent = unknown>(
  input: Loading<Startable<M, Parent>>,
  options: RunOptions<M, Parent> = {},
): Promise<E.Either<Errors, void>> =>
  runWith(
    input,
    options as never,
    (errors) => console.error(report(errors)),
    (warnings) => console.error(reportWarnings(warnings)),
  )
