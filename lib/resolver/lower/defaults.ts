// A placeholder that no transformer filled takes its default, or is a fault.
import type { Injection } from '../../definitions/records.js'
import { patch } from '../../definitions/walk.js'
import { expander } from '../../settings/expand.js'
import { fillOne } from '../../settings/texts.js'
import type { RosterRewrite } from './lowering.js'

const isUnfilled = (injection: Injection | undefined): boolean =>
  injection?._tag === 'Placeholder' || (injection?._tag === 'Text' && !injection.filled)

export const withDefault = (injection: Injection): Injection =>
  injection._tag === 'Placeholder' || (injection._tag === 'Text' && !injection.filled)
    ? fillOne(injection, expander([], {}))
    : injection

/** Applies defaults before the beans are listed, since a default may be an object that is found by its class. */
export const defaults: RosterRewrite = (roster) => {
  if (!roster.definitions.some(({ bean }) => isUnfilled(bean))) return roster
  return { ...roster, definitions: roster.definitions.map((each) => patch(each, { bean: withDefault(each.bean) })) }
}
