// The errors of a running context.

import * as E from 'fp-ts/lib/Either.js'
import { pushTo } from '../../definitions/data.js'
import type { Setting } from '../../definitions/records.js'
import { messageOf, traceOf } from '../../errors/causes.js'
import type { BeanError, ErrorOf, Errors, Need } from '../../errors/errors.js'
import { isErrors } from '../../errors/orThrow.js'
import { raised } from '../../errors/raise.js'
import { report } from '../../errors/report.js'
import type { Result } from '../../errors/result.js'
import { withoutSettings } from '../../settings/mask.js'
import { type Node, nodeAt, usesIn } from '../link/graph.js'
import { type Generation, lineOf, ownBean, type Provider } from './state.js'

export const CLOSED: Result<never> = /* @__PURE__ */ Object.freeze(
  E.left(Object.freeze([Object.freeze({ _tag: 'Closed' })] as const)),
)

export const closed = ({ step: { id, at } }: Provider): Errors => [{ _tag: 'Closed', id, at }]

export const mustWait = ({ step: { id, at } }: Provider): Errors => [{ _tag: 'AsyncBean', id, at }]

const explanationsOf = (generation: Generation): NonNullable<Generation['explanations']> => {
  if (generation.explanations) return generation.explanations
  const { steps } = generation
  const settings: Setting[] = []
  const users = new Map<Node, Need[]>()
  for (const { index } of steps.named)
    for (const [{ origin, need }, targets] of usesIn(steps, nodeAt(steps, index))) {
      for (const setting of origin?.settings.concat(origin.override ?? []) ?? []) settings.push(setting)
      for (const target of targets) pushTo(users, target, need)
    }
  generation.explanations = { settings, users }
  return generation.explanations
}

/** The beans that refer to a provider's bean, in the provider's context and in the asking one. */
const usersOf = ({ step, generation }: Provider, asking: Generation): Need[] => {
  const bean = step.listing ? step : ownBean(generation, step.id)?.step
  const generations = new Set([generation, ...lineOf(asking)])
  return [...generations].flatMap((each) => (bean && explanationsOf(each).users.get(bean)) || [])
}

const maskFor = (generation: Generation): ((text: string) => string) => {
  const settings = lineOf(generation).flatMap((each) => explanationsOf(each).settings)
  return (text) => withoutSettings(text, settings)
}

/** What was thrown, in words that hold no setting's value. */
export const describeCause = (
  cause: unknown,
  generation: Generation,
): Pick<ErrorOf<'CreationFailed'>, 'cause' | 'message' | 'trace'> => {
  const mask = maskFor(generation)
  // A hook may give the `Left` of another context's `close` or `get`.
  if (isErrors(cause)) return { cause, message: mask(report(cause)) }
  const trace = traceOf(cause, mask)
  return { cause, message: mask(messageOf(cause)), ...(trace.length && { trace }) }
}

/** A bean may pass on an error from another context, which has not masked this context's settings. */
const maskedAgain = (error: BeanError, generation: Generation): BeanError => {
  if (!('cause' in error)) return error
  const mask = maskFor(generation)
  const [message, trace] = [mask(error.message), error.trace?.map(mask)]
  const isSame = message === error.message && `${trace}` === `${error.trace}`
  return isSame ? error : { ...error, message, ...(trace && { trace }) }
}

/** The errors for what a bean's code threw while it worked for the generation `asking`. */
export const failureOf = (
  _tag: 'CreationFailed' | 'DestroyFailed',
  provider: Provider,
  asking: Generation,
  cause: unknown,
): Errors => {
  const carried = _tag === 'CreationFailed' && raised(cause)
  if (carried) return [maskedAgain(carried[0], asking), ...carried.slice(1).map((each) => maskedAgain(each, asking))]
  const { id, at } = provider.step
  const usedBy = usersOf(provider, asking)
  return [{ _tag, id, at, ...describeCause(cause, asking), ...(usedBy.length && { usedBy }) }]
}
