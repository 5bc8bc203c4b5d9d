import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { malformed } from '../definitions/checked.js'
import { isEither } from '../definitions/data.js'
import { invalid } from '../errors/errors.js'
import type { Context } from '../typing/context.js'
import { closingAfter } from './closing.js'
import type { Dialect } from './lower/lowering.js'
import type { ResolverOptions } from './options.js'
import { startWith } from './resolve.js'

type UsersProgram = (beans: unknown, context: Context) => unknown

const NO_TASK = 'a TaskEither from the program of use'

const outcomeOf = async (program: UsersProgram, context: Context): Promise<E.Either<unknown, unknown>> => {
  // An `async` program is awaited too, so that the context does not close while the program runs.
  const task = await program(context.beans, context)
  if (isEither(task))
    return E.left([
      invalid(`expected ${NO_TASK}, but got an Either`, {
        hint: 'Wrap it in TE.fromEither. If the program is a TaskEither itself, write () => program.',
      }),
    ])
  if (typeof task !== 'function') return E.left([malformed(NO_TASK, task)])
  const result = await task()
  if (isEither(result)) return result
  return E.left([malformed('an Either from the task that the program of use gave', result)])
}

export const useWith =
  (
    dialect: Dialect,
    input: unknown,
    program: unknown,
    options: ResolverOptions | undefined,
  ): TaskEither<unknown, unknown> =>
  async () => {
    if (typeof program !== 'function') return E.left([malformed('a function as the program of use', program)])
    const started = await startWith(dialect, input, options)()
    if (E.isLeft(started)) return started
    const context = started.right as Context
    return closingAfter(context, 'the program', () => outcomeOf(program as UsersProgram, context))
  }
