import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { contextOf } from '../context/handle.js'
import { boot, launch, openStore } from '../context/launch.js'
import { CLOSED } from '../context/lookup.js'
import { close } from '../context/stop.js'
import { isOpen, type Store } from '../context/store.js'
import type { Faults, Unless, Visible } from '../definitions/checking.js'
import type { Context } from '../definitions/context.js'
import type { Definitions } from '../definitions/records.js'
import type { EagerOf, SuppliedOf, TypesOf } from '../definitions/typing.js'
import type { BeanError, Errors } from '../errors/errors.js'
import { failure, type Result } from '../errors/result.js'
import type { Options } from './options.js'
import { type Plan, planned } from './plan.js'

/** A plan, or definitions that the compiler finds no fault in; else the faults, in words. */
export type Startable<M, Parent> = Unless<Faults<M, Parent>, Definitions<M> | Plan<M, Parent>>

/** The context that the beans `M` resolve to, below a parent with the beans `Parent`. */
export type ContextFor<M, Parent> = [keyof Parent] extends [never]
  ? Context<TypesOf<M>, EagerOf<M>, SuppliedOf<M>>
  : Context<TypesOf<Visible<M, Parent>>, EagerOf<M>, SuppliedOf<M> & Record<string, unknown>>

/** The type of the context that some definitions resolve to: `ContextOf<typeof app>`. */
export type ContextOf<D> = D extends Definitions<infer M> ? ContextFor<M, unknown> : never

const opened = (input: unknown, options: Options | undefined): Result<Store> => {
  const result = planned(input, options)
  if (result._tag === 'Left') return result
  const { graph } = result.right
  return graph.parent && !isOpen(graph.parent.life) ? CLOSED : E.right(openStore(graph, result.right.options))
}

const failed = (causes: ReadonlyArray<BeanError>, cleanUp: ReadonlyArray<BeanError>): Result<never> =>
  failure([...causes, ...cleanUp])

/** Checks the definitions and builds the eager singletons, depth first. If one fails, what was built is destroyed. */
export const resolve = <M, Parent = unknown>(
  input: Startable<M, Parent>,
  options?: Options<Parent>,
): E.Either<Errors, ContextFor<M, Parent>> => {
  const result = opened(input, options)
  if (result._tag === 'Left') return result
  const store = result.right
  let causes: Errors | undefined
  boot(store, false, (errors) => {
    causes = errors
  })
  return causes ? failed(causes, close(store).errors) : E.right(contextOf(store) as never)
}

/** Like `resolve`, and awaits async factories and hooks. Each bean starts as soon as its own dependencies have. */
export const start =
  <M, Parent = unknown>(
    input: Startable<M, Parent>,
    options?: Options<Parent>,
  ): TaskEither<Errors, ContextFor<M, Parent>> =>
  async () => {
    const result = opened(input, options)
    if (result._tag === 'Left') return result
    const store = result.right
    const limits: Options = store.options
    const causes = await launch(store, limits)
    if (!causes.length) return E.right(contextOf(store) as never)
    const { errors, done } = close(store, limits.closeTimeout ?? limits.timeout)
    await done
    return failed(causes, errors)
  }
