import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { malformed } from '../definitions/checked.js'
import { type Errors, invalid } from '../errors/errors.js'
import { failure, type Result } from '../errors/result.js'
import { parentIn } from './examine.js'
import { close } from './fold/close.js'
import { CLOSED } from './fold/failures.js'
import { insideOf } from './fold/handle.js'
import { replaceGeneration } from './fold/reload.js'
import { currentOf, type Generation, isOpen } from './fold/state.js'
import type { Dialect } from './lower/lowering.js'
import type { ResolverOptions } from './options.js'
import { planned } from './plan.js'

const reloadNow = async (
  dialect: Dialect,
  old: Generation,
  input: unknown,
  given: ResolverOptions | undefined,
): Promise<Result<unknown>> => {
  if (!isOpen(old.container.root)) return CLOSED
  const result = planned(dialect, input, given, { ...old.options, signal: undefined })
  if (E.isLeft(result)) return result
  const parent = parentIn(result.right.options)
  if (parent?.container !== old.parent?.container) return E.left([invalid('a reload cannot change the parent')])
  const next = await replaceGeneration(old, result.right, parent)
  return Array.isArray(next) ? failure(next) : E.right(next.handle)
}

export const reloadWith =
  (
    dialect: Dialect,
    context: unknown,
    input: unknown,
    options: ResolverOptions | undefined,
  ): TaskEither<Errors, unknown> =>
  async () => {
    const inside = insideOf(context)
    if (!inside?.scope.isRoot) return E.left([malformed('a context that is not a scope', context)])
    const { scope, generation } = inside
    const { container } = scope
    // Reloads take turns, each starting from what the last one left.
    const turn = Promise.resolve(container.reloading).then(() =>
      reloadNow(dialect, currentOf(generation), input, options),
    )
    container.reloading = turn
    const result = await turn
    if (container.reloading === turn) container.reloading = undefined
    if (E.isRight(result) || currentOf(generation).status !== 'failed' || !isOpen(scope)) return result
    // Neither the new definitions nor the old would start.
    const { errors, done } = close(scope)
    await done
    const hint = 'The old definitions could not be started again.'
    return failure([...result.left, ...errors, { _tag: 'Closed', hint }])
  }
