import { isPromise } from '../../definitions/data.js'
import type { BeanEvent } from '../language/processors.js'
import type { Provider } from './state.js'

/** The id that processors and observers see. An inner bean must not be mistaken for its owner. */
export const shownIdOf = ({ step: { id, listing } }: Provider): string => (listing ? id : `(inner bean of ${id})`)

/** The time now, or 0 if no observer will ask for a duration. */
export const clock = ({ generation }: Provider): number => (generation.options.observe ? performance.now() : 0)

/** Tells the observer of an event. Without `since`, the duration is 0. */
export const announce = (_tag: BeanEvent['_tag'], provider: Provider, since: number | undefined): void => {
  const { observe } = provider.generation.options
  if (!observe) return
  try {
    const duration = since === undefined ? 0 : performance.now() - since
    const result: unknown = observe({ _tag, id: shownIdOf(provider), duration })
    if (isPromise(result)) result.catch(() => {})
  } catch {
    // An observer has no say in whether a bean starts or stops.
  }
}
