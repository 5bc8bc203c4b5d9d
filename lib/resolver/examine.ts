import * as E from 'fp-ts/lib/Either.js'
import { failure } from '../errors/result.js'

// The resolver turns definitions into a running context. This file calls the pure stages in turn: transform, lower,
// link, check and plan. `resolve`, `start` and `reload` then fold the plan.

import { NONE } from '../definitions/data.js'
import type { Definition, Definitions } from '../definitions/records.js'
import type { BeanError } from '../errors/errors.js'
import { finishSettings } from '../transformers/finish.js'
import { profileStep } from '../transformers/profiles.js'
import { type BuildBean, transform } from '../transformers/run.js'
import { check } from './check/check.js'
import { close } from './fold/close.js'
import { foldNew } from './fold/fold.js'
import { insideOf } from './fold/handle.js'
import { obtain } from './fold/obtain.js'
import { type Generation, ownBean } from './fold/state.js'
import { link } from './link/link.js'
import { awaitsSetting } from './lower/faults.js'
import { lower } from './lower/lower.js'
import type { Dialect, LowerOptions } from './lower/lowering.js'
import type { Reason } from './lower/roster.js'
import type { ResolverOptions } from './options.js'
import { type Steps, stepsOf } from './plan/steps.js'

/** The result of the stages. `steps` is present even if there are errors, but must not be run then. */
export interface Examined {
  readonly steps: Steps
  readonly errors: ReadonlyArray<BeanError>
  readonly warnings: ReadonlyArray<BeanError>
  readonly reasons: ReadonlyArray<Reason>
  /** The definitions as a child context may inherit from them. */
  readonly inheritable: ReadonlyArray<Definition>
}

export const parentIn = ({ parent }: ResolverOptions): Generation | undefined => insideOf(parent)?.generation

const inheritableOf = (generation: Generation | undefined): ReadonlyArray<Definition> =>
  generation ? [...inheritableOf(generation.parent), ...(generation.planned as Examined).inheritable] : NONE

const mayDiffer = (
  { entries }: Definitions,
  { instantiate, processors }: ResolverOptions,
): LowerOptions['mayDiffer'] => {
  if (instantiate) return 'from the start'
  const hasProcessor =
    processors?.some(({ beforeInit }) => beforeInit) ||
    entries.some(
      (entry) => entry._tag === 'Definition' && entry.bean._tag === 'Bean' && entry.bean.role === 'processor',
    )
  return hasProcessor ? 'from init' : 'never'
}

/** The stages after the transformers. With `root`, they take only that bean and what it needs. */
const afterTransform = (
  dialect: Dialect,
  transformed: Definitions,
  options: ResolverOptions,
  withoutCode: boolean,
  root?: string,
): Examined => {
  const { classes } = options
  const parent = parentIn(options)
  const converters = classes
    ? { ...dialect.convertersIn(transformed, classes), ...options.converters }
    : options.converters
  const definitions = finishSettings(transformed, converters, withoutCode)
  const lowered = lower(
    definitions,
    {
      dialect,
      code: dialect.codeOf(classes),
      converters,
      parent: parent && { catalog: parent.catalog, definitions: () => inheritableOf(parent) },
      mayDiffer: mayDiffer(definitions, options),
      allowPropertyCycles: !!options.allowPropertyCycles,
      withoutCode,
    },
    root,
  )
  const { program } = lowered
  const linked = link(program, parent && { graph: parent.steps, catalog: parent.catalog })
  const checked = check(linked.graph, parent?.steps, !!options.allowPropertyCycles, root)
  const linkFaults = definitions.halted ? linked.faults.filter((error) => !awaitsSetting(error)) : linked.faults
  return {
    steps: stepsOf(linked.graph, checked, parent?.steps),
    errors: [...program.faults, ...linkFaults, ...checked.faults],
    warnings: [...program.warnings, ...linked.warnings, ...checked.warnings],
    reasons: lowered.reasons,
    inheritable: lowered.definitions,
  }
}

const NO_WAITING =
  'A transformer bean is built by plan, which awaits nothing. Make it and all that it needs synchronous.'

/** The usual advice, to use `start`, would not help here. */
const inTransformer = (error: BeanError): BeanError =>
  error._tag === 'AsyncBean' ? { ...error, hint: NO_WAITING } : error

/** Builds a transformer bean in a small context of its own. */
const builderFor =
  (dialect: Dialect, options: ResolverOptions): BuildBean =>
  (definitions, id) => {
    const { steps, errors, inheritable } = afterTransform(dialect, profileStep([])(definitions), options, false, id)
    if (errors.length) return { _tag: 'Refused', errors }
    const planned = { steps, options: {}, inheritable }
    const generation = foldNew(planned, parentIn(options))
    const { root } = generation.container
    const provider = ownBean(generation, id)
    const stop = (): ReadonlyArray<BeanError> => close(root).errors
    if (!provider) return { _tag: 'Refused', errors: stop() }
    const result = obtain(provider, root, generation)
    return { _tag: 'Built', result: E.isLeft(result) ? failure(result.left.map(inTransformer)) : result, stop }
  }

/** Transforms and checks definitions. `withoutCode` is for tools that have no classes at hand. */
export const examine = (
  dialect: Dialect,
  definitions: Definitions,
  options: ResolverOptions,
  withoutCode = false,
): Examined => {
  const { classes, transformers = NONE } = options
  const given = dialect.prepare(definitions, classes)
  const transformed = transform(given, transformers, withoutCode ? undefined : builderFor(dialect, options))
  const prepared = transformed === given ? given : dialect.prepare(transformed, classes)
  return afterTransform(dialect, prepared, options, withoutCode)
}
