import * as E from 'fp-ts/lib/Either.js'
import { isDefinitions, notDefinitions } from '../definitions/checked.js'
import { optionFaults } from '../definitions/options.js'
import type { Definitions } from '../definitions/records.js'
import type { BeanError } from '../errors/errors.js'
import { attempt, failure, gather, type Result, unless } from '../errors/result.js'
import type { Open } from '../typing/typed.js'
import { type Examined, examine, parentIn } from './examine.js'
import type { Dialect } from './lower/lowering.js'
import { PLANNED, type ResolverOptions, RULES } from './options.js'
import { freezePlan } from './plan/freeze.js'
import { type PlannedBean, summaryOf } from './plan/summary.js'
import type { TypedPlan } from './startable.js'

/** Definitions that passed every check, as frozen plain data. It can be resolved or started any number of times. */
export interface Plan<M = Open, Parent = unknown> extends TypedPlan<M, Parent> {
  /** Each bean with an id, dependencies first. */
  readonly beans: ReadonlyArray<PlannedBean>
  /** What is likely wrong, but not certainly. */
  readonly warnings: ReadonlyArray<BeanError>
}

/** The hidden part of a plan. It may hold the values of settings. */
export interface Planned extends Pick<Examined, 'steps' | 'warnings' | 'inheritable'> {
  readonly definitions: Definitions
  readonly options: ResolverOptions
}

/** The key of a plan's hidden part. The property is not enumerable, so logging a plan shows no setting. */
const PLANNED_KEY = Symbol.for('beanfold.plan.3')

/** Plans definitions. If `input` is already a plan, it is reused unless `given` changes an option in `PLANNED`. */
export const planned = (
  dialect: Dialect,
  input: unknown,
  given: ResolverOptions = {},
  inherited?: ResolverOptions,
): Result<Planned> =>
  attempt('the definitions are malformed', () => {
    const earlier = (input as { [PLANNED_KEY]?: { readonly planned: Planned } } | undefined)?.[PLANNED_KEY]?.planned
    const definitions = earlier?.definitions ?? input
    if (!isDefinitions(definitions)) return E.left([notDefinitions(definitions)])
    const faults = optionFaults(given, RULES)
    if (faults.length) return failure(faults)
    const options = { ...inherited, ...earlier?.options, ...given }
    const isCurrent =
      earlier?.steps.parent === parentIn(options)?.steps &&
      PLANNED.every((key) => earlier?.options[key] === options[key])
    if (earlier && isCurrent) return E.right({ ...earlier, options })
    const { steps, errors, warnings, inheritable } = examine(dialect, definitions, options)
    const all = options.strict ? [...errors, ...warnings] : errors
    return unless(all, { definitions, options, steps, warnings: gather(warnings), inheritable })
  })

const planOf = (inside: Planned): Plan => {
  const shown = { _tag: 'Plan', beans: summaryOf(inside.steps), warnings: inside.warnings } as const
  Object.freeze(inside.options)
  const value = freezePlan({ planned: { ...inside, definitions: Object.freeze({ ...inside.definitions }) } })
  return freezePlan(Object.defineProperty(shown, PLANNED_KEY, { value }))
}

export const planWith = (dialect: Dialect, input: unknown, options: ResolverOptions | undefined): Result<Plan> =>
  E.map(planOf)(planned(dialect, input, options))
