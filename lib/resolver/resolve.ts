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
import type { Dialect } from './lower/lowering.js'
import type { ResolverOptions } from './options.js'
import { planned } from './plan.js'

const folded = (dialect: Dialect, input: unknown, options: ResolverOptions | undefined): Result<Generation> =>
  E.flatMap(planned(dialect, input, options), (ready) => {
    const parent = parentIn(ready.options)
    return parent && !isOpen(parent.container.root) ? CLOSED : E.right(foldNew(ready, parent))
  })

const failed = (causes: ReadonlyArray<BeanError>, cleanUp: ReadonlyArray<BeanError>): Result<never> =>
  failure([...causes, ...cleanUp])

export const resolveWith = (dialect: Dialect, input: unknown, options: ResolverOptions | undefined): Result<unknown> =>
  E.flatMap(folded(dialect, input, options), (generation) => {
    let causes: Errors | undefined
    boot(generation, false, (errors) => {
      causes = errors
    })
    return causes ? failed(causes, close(generation.container.root).errors) : E.right(generation.handle)
  })

export const startWith =
  (dialect: Dialect, input: unknown, options: ResolverOptions | undefined): TaskEither<Errors, unknown> =>
  async () => {
    const result = folded(dialect, input, options)
    if (E.isLeft(result)) return result
    const generation = result.right
    const limits: ResolverOptions = generation.options
    const causes = await launch(generation, limits)
    if (!causes.length) return E.right(generation.handle)
    const { errors, done } = close(generation.container.root, limits.closeTimeout ?? limits.timeout)
    await done
    return failed(causes, errors)
  }
