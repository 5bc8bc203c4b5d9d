// The operations on a context that the package's other entry points have, and users do not.

import type { BeanError } from '../errors/errors.js'
import { close } from './fold/close.js'
import { asCurrent, usesCurrent } from './fold/current.js'
import { describeCause } from './fold/failures.js'
import { insideOf } from './fold/handle.js'
import { currentOf, isOpen, ownBean, type Storage } from './fold/state.js'
import type { Planned } from './plan.js'

/** Each member applies to the context's latest generation, so a `Control` stays valid through reloads. */
export interface Control {
  readonly isScope: boolean
  readonly isOpen: () => boolean
  /** True if a reload failed and the old definitions could not be started again. */
  readonly hasFailed: () => boolean
  readonly isSingleton: (id: string) => boolean
  readonly warnings: () => ReadonlyArray<BeanError>
  /** Whether any bean can tell which scope is current. */
  readonly hasCurrent: () => boolean
  /** What was thrown, as the fields of `CreationFailed`. */
  readonly describe: (cause: unknown) => ReturnType<typeof describeCause>
  /** The errors are complete once `done` is absent or has settled. */
  readonly close: () => { readonly errors: ReadonlyArray<BeanError>; readonly done: Promise<void> | undefined }
  readonly closeTimeout: () => number | undefined
  /** The id of the bean whose destroy hook ran last. */
  readonly stoppingNow: () => string | undefined
  /** Calls `listener` when the context begins to close, before any hook. */
  readonly onClose: (listener: () => void) => void
  /** Runs `work` with this scope current. `newStorage` is called if the context needs a storage and has none. */
  readonly asCurrent: <A>(newStorage: () => Storage, work: () => A) => A
}

export const controlOf = (context: unknown): Control | undefined => {
  const inside = insideOf(context)
  if (!inside) return undefined
  const { scope, generation } = inside
  return {
    isScope: !scope.isRoot,
    isOpen: () => isOpen(scope),
    hasFailed: () => currentOf(generation).status === 'failed' && !scope.container.reloading,
    isSingleton: (id) => ownBean(currentOf(generation), id)?.step.lifetime === 'singleton',
    warnings: () => (currentOf(generation).planned as Planned).warnings,
    hasCurrent: () => usesCurrent(generation),
    describe: (cause) => describeCause(cause, currentOf(generation)),
    close: () => close(scope),
    closeTimeout: () => currentOf(generation).options.closeTimeout,
    stoppingNow: () => scope.stoppingNow,
    onClose: (listener) => void scope.container.listeners.push(listener),
    asCurrent: (newStorage, work) => asCurrent(scope, newStorage, work),
  }
}
