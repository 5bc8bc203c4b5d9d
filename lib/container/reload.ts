import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { contextOf, storeOf } from '../context/handle.js'
import { CLOSED } from '../context/lookup.js'
import { replaceStore } from '../context/replace.js'
import { close } from '../context/stop.js'
import { currentOf, isOpen, type Store } from '../context/store.js'
import type { Context } from '../definitions/context.js'
import { malformed } from '../definitions/data.js'
import { type Errors, invalid } from '../errors/errors.js'
import { failure, type Result } from '../errors/result.js'
import type { Options } from './options.js'
import { planned } from './plan.js'
import type { ContextFor, Startable } from './resolve.js'

const reloadNow = async (old: Store, input: unknown, given: Options | undefined): Promise<Result<never>> => {
  if (!isOpen(old.life)) return CLOSED
  const result = planned(input, given, { ...old.options, signal: undefined })
  if (result._tag === 'Left') return result
  const { graph, options } = result.right
  if (graph.parent?.life !== old.graph.parent?.life) return E.left([invalid('a reload cannot change the parent')])
  const next = await replaceStore(old, graph, options)
  return Array.isArray(next) ? failure(next) : E.right(contextOf(next) as never)
}

/**
 * Gives a new context that keeps the beans whose definitions did not change, and rebuilds the rest with their
 * dependents. After a `Left`, `context` still works. Options that are not given again stay as they were.
 */
export const reload =
  <M, Parent = unknown>(
    context: Pick<Context, 'close'>,
    input: Startable<M, Parent>,
    options?: Options<Parent>,
  ): TaskEither<Errors, ContextFor<M, Parent>> =>
  async () => {
    const store = storeOf(context)
    if (!store || store.base) return E.left([malformed('a context that is not a scope', context)])
    const { life } = store
    // Reloads take turns, each starting from what the last one left.
    const turn = Promise.resolve(life.reloading).then(() => reloadNow(currentOf(store), input, options))
    life.reloading = turn
    const result = await turn
    if (life.reloading === turn) life.reloading = undefined
    if (result._tag === 'Right' || !currentOf(store).isHalted || !isOpen(life)) return result
    // Neither the new definitions nor the old would start.
    const { errors, done } = close(currentOf(store))
    await done
    const hint = 'The old definitions could not be started again.'
    return failure([...result.left, ...errors, { _tag: 'Closed', hint }])
  }
