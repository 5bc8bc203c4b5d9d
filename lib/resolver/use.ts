import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { malformed } from '../definitions/checked.js'
import { tagOf } from '../definitions/data.js'
import type { Errors } from '../errors/errors.js'
import type { Context } from '../typing/context.js'
import { closingAfter } from './closing.js'
import type { Options } from './options.js'
import { start } from './resolve.js'
import type { ContextFor, Startable } from './startable.js'

type Program = (beans: unknown, context: Context) => unknown

const NO_TASK = 'a TaskEither from the program of use'

const outcomeOf = async (program: Program, context: Context): Promise<E.Either<unknown, unknown>> => {
  // An `async` program is waited for as well, so that nothing is closed under it.
  const task = await program(context.beans, context)
  if (typeof task !== 'function') return E.left([malformed(NO_TASK, task)])
  const result = await task()
  if (tagOf(result) === 'Left' || tagOf(result) === 'Right') return result
  return E.left([malformed('an Either from the task that the program of use gave', result)])
}

/**
 * Starts the definitions, runs `program`, and always closes. The program's own `Left` is given as it is. If it throws,
 * or closing fails as well, its failure is the `cause` of the first error.
 */
export const use =
  <M, Failure, A, Parent = unknown>(
    definitions: Startable<M, Parent>,
    program: (beans: ContextFor<M, Parent>['beans'], context: ContextFor<M, Parent>) => TaskEither<Failure, A>,
    options?: Options<Parent>,
  ): TaskEither<Errors | Failure, A> =>
  async () => {
    if (typeof program !== 'function') return E.left([malformed('a function as the program of use', program)])
    const started = await start(definitions as never, options as Options)()
    if (E.isLeft(started)) return started
    const context = started.right as unknown as Context
    const work = () => outcomeOf(program as Program, context) as Promise<E.Either<Failure, A>>
    return closingAfter(context, 'the program', work)
  }
