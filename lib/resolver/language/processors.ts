// The ways in which a user takes part in the building of every bean.
import { isFunction, isObject } from '../../definitions/data.js'
import type { Class } from '../../definitions/records.js'

/** Sees each bean made by a recipe, and may wrap it: a result other than `undefined` takes the bean's place. */
export interface Processor {
  /** Lowest first, and those without it last. */
  readonly order?: number | undefined
  readonly beforeInit?: (bean: unknown, id: string) => unknown
  readonly afterInit?: (bean: unknown, id: string) => unknown
}

export const isProcessor = (value: unknown): value is Processor => {
  const points = isObject(value) ? [value.beforeInit, value.afterInit].filter((point) => point !== undefined) : []
  return points.length > 0 && points.every(isFunction)
}

/** A bean about to be made. */
export interface Instantiation {
  readonly id: string
  /** The class to construct, unless the recipe is a factory. */
  readonly class: Class | undefined
  readonly args: ReadonlyArray<unknown>
  /** Makes the bean the usual way, from `args` unless others are given. */
  readonly create: (args?: ReadonlyArray<unknown>) => unknown
}

/** A bean has started or stopped. */
export interface BeanEvent {
  readonly _tag: 'Started' | 'Stopped'
  readonly id: string
  /** Milliseconds spent on this bean alone, without its dependencies. */
  readonly duration: number
}

export interface RunOptions {
  /** Run in `order` around the `init` of this context's own beans. */
  readonly processors?: ReadonlyArray<Processor> | undefined
  /** Replaces how recipes are run. */
  readonly instantiate?: ((request: Instantiation) => unknown) | undefined
  /** Told of each bean's start and stop. What it throws is ignored. */
  readonly observe?: ((event: BeanEvent) => void) | undefined
  /** Milliseconds that `close` and a rollback wait for hooks. */
  readonly closeTimeout?: number | undefined
}

export interface StartLimits {
  /** Aborts a start under way. */
  readonly signal?: AbortSignal | undefined
  /** Milliseconds that a start may take. */
  readonly timeout?: number | undefined
}
