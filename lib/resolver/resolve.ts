import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import type { BeanError, Errors } from '../errors/errors.js'
import { failure, type Result } from '../errors/result.js'
import { parentIn } from './examine.js'
import { close } from './fold/close.js'
import { CLOSED } from './fold/failures.js'
import { foldNew } from './fold/fold.js'
import { boot, launch } from './fold/start.js'
import { type Generation, isOpen } from './fold/state.js'
import type { Options } from './options.js'
import { planned } from './plan.js'
import type { ContextFor, Startable } from './startable.js'

const folded = (input: unknown, options: Options | undefined): Result<Generation> =>
  E.flatMap(planned(input, options), (ready) => {
    const parent = parentIn(ready.options)
    return parent && !isOpen(parent.container.root) ? CLOSED : E.right(foldNew(ready, parent))
  })

const failed = (causes: ReadonlyArray<BeanError>, cleanUp: ReadonlyArray<BeanError>): Result<never> =>
  failure([...causes, ...cleanUp])

/** Checks the definitions and builds the eager singletons, depth first. If one fails, what was built is destroyed. */
export const resolve = <M, Parent = unknown>(
  input: Startable<M, Parent>,
  options?: Options<Parent>,
): E.Either<Errors, ContextFor<M, Parent>> =>
  E.flatMap(folded(input, options), (generation) => {
    let causes: Errors | undefined
    boot(generation, false, (errors) => {
      causes = errors
    })
    return causes ? failed(causes, close(generation.container.root).errors) : E.right(generation.handle as never)
  })

/** Like `resolve`, and awaits async factories and hooks. Each bean starts as soon as its own dependencies have. */
export const start =
  <M, Parent = unknown>(
    input: Startable<M, Parent>,
    options?: Options<Parent>,
  ): TaskEither<Errors, ContextFor<M, Parent>> =>
  async () => {
    const result = folded(input, options)
    if (E.isLeft(result)) return result
    const generation = result.right
    const limits: Options = generation.options
    const causes = await launch(generation, limits)
    if (!causes.length) return E.right(generation.handle as never)
    const { errors, done } = close(generation.container.root, limits.closeTimeout ?? limits.timeout)
    await done
    return failed(causes, errors)
  }
