import { isPromise } from '../../definitions/data.js'
import type { BeanEvent } from '../language/processors.js'
import type { Provider } from './state.js'

/** What processors and observers call a bean. An inner one must not pass for its owner. */
export const shownIdOf = ({ step: { id, listing } }: Provider): string => (listing ? id : `(inner bean of ${id})`)

/** The time, if anyone will ask how long the bean took. */
export const clock = ({ generation }: Provider): number => (generation.options.observe ? performance.now() : 0)

/** Without `since`, there was nothing to do. */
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
