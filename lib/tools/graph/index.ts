// The tools show and check an application without starting it. This one draws the graph of its beans; the command is
// in ../cli.

import type { Either } from 'fp-ts/lib/Either.js'
import { isDefinitions, notDefinitions } from '../../definitions/checked.js'
import { optionFaults, type Rule, rule, TEXT } from '../../definitions/options.js'
import type { Definitions } from '../../definitions/records.js'
import type { Options } from '../../dialect/options.js'
import type { Errors } from '../../errors/errors.js'
import { attempt, failure } from '../../errors/result.js'
import { RULES } from '../../resolver/options.js'
import { draw } from './draw.js'
import { inspect } from './model.js'
import { type Format, RENDERERS } from './render.js'

interface GraphOptions extends Options {
  /** `text` unless given. */
  readonly format?: Format | undefined
  /** Shows only this bean, what it needs and what needs it. */
  readonly focus?: string | undefined
}

const FORMAT: Rule = rule(
  'text, mermaid, dot or json',
  (name) => typeof name === 'string' && Object.hasOwn(RENDERERS, name),
)

/** Draws the dependency graph. Faults do not stop it: cycles and missing beans are marked. */
export const graph = (definitions: Definitions<unknown>, options: GraphOptions = {}): Either<Errors, string> =>
  attempt('the definitions are malformed', () => {
    if (!isDefinitions(definitions)) return failure([notDefinitions(definitions)])
    const faults = optionFaults(options, { ...RULES, format: FORMAT, focus: TEXT })
    return faults.length ? failure(faults) : draw(inspect(definitions, options), options.format, options.focus)
  })
