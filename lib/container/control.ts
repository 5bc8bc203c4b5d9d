// What the other entries of the package may do with a context, beyond what its users can.
import { storeOf } from '../context/handle.js'
import { masked } from '../context/steps.js'
import { close } from '../context/stop.js'
import { currentOf, isOpen } from '../context/store.js'
import type { BeanError } from '../errors/errors.js'

/** Keeps a value for the length of some work, awaited parts too: Node's `AsyncLocalStorage` is one. */
export interface Storage {
  readonly getStore: () => unknown
  readonly run: <A>(value: unknown, work: () => A) => A
}

/** Each member speaks of whichever context stands for this one now, after any reloads. */
export interface Control {
  readonly isScope: boolean
  readonly isOpen: () => boolean
  /** A reload failed, and so did going back. */
  readonly hasFailed: () => boolean
  readonly isSingleton: (id: string) => boolean
  readonly warnings: () => ReadonlyArray<BeanError>
  /** Puts the placeholder in the place of each setting's value. */
  readonly masked: (text: string) => string
  /** The errors are complete once `done` is absent or has settled. */
  readonly close: () => { readonly errors: ReadonlyArray<BeanError>; readonly done: Promise<void> | undefined }
  /** The id of the bean whose destroy hook ran last. */
  readonly stoppingNow: () => string | undefined
  /** Calls `listener` when closing begins. */
  readonly onClose: (listener: () => void) => void
  /** For a scope: runs `work` with it current. Its context gets a storage from `newStorage` the first time. */
  readonly asCurrent: <A>(newStorage: () => Storage, work: () => A) => A
}

export const controlOf = (context: unknown): Control | undefined => {
  const store = storeOf(context)
  if (!store) return undefined
  const { life } = store
  return {
    isScope: !!store.base,
    isOpen: () => isOpen(life),
    hasFailed: () => currentOf(store).isHalted && !life.reloading,
    isSingleton: (id) => currentOf(store).graph.catalog.named.get(id)?.lifetime === 'singleton',
    warnings: () => currentOf(store).graph.warnings,
    masked: (text) => masked(text, currentOf(store)),
    close: () => close(currentOf(store)),
    stoppingNow: () => life.stoppingNow,
    onClose: (listener) => {
      life.onClose = listener
    },
    asCurrent: (_, work) => work(),
  }
}
