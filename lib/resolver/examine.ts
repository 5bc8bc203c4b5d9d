// The pipeline: transform, lower, link, check, and the steps of a plan.

import { NONE } from '../definitions/data.js'
import type { Definition, Definitions } from '../definitions/records.js'
import { withDecorated } from '../dialect/decorated.js'
import { withCallbacks } from '../dialect/spring/callbacks.js'
import { editorsIn } from '../dialect/spring/editors.js'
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
import type { LowerOptions, Reason } from './lower/surroundings.js'
import type { Options } from './options.js'
import { type Steps, stepsOf } from './plan/steps.js'

/** What the stages made of some definitions. The steps are there even if there are errors, but cannot be run then. */
export interface Examined {
  readonly steps: Steps
  readonly errors: ReadonlyArray<BeanError>
  readonly warnings: ReadonlyArray<BeanError>
  readonly reasons: ReadonlyArray<Reason>
  /** The definitions as a child context may inherit from them. */
  readonly inheritable: ReadonlyArray<Definition>
}

export const parentIn = ({ parent }: Options): Generation | undefined => insideOf(parent)?.generation

const inheritableOf = (generation: Generation | undefined): ReadonlyArray<Definition> =>
  generation ? [...inheritableOf(generation.parent), ...(generation.planned as Examined).inheritable] : NONE

const mayDiffer = ({ entries }: Definitions, { instantiate, processors }: Options): LowerOptions['mayDiffer'] => {
  if (instantiate) return 'from the start'
  const hasProcessor =
    processors?.some(({ beforeInit }) => beforeInit) ||
    entries.some(
      (entry) => entry._tag === 'Definition' && entry.bean._tag === 'Bean' && entry.bean.role === 'processor',
    )
  return hasProcessor ? 'from init' : 'never'
}

/** The rewrites whose results transformers must see, and that a transformer's result may call for again. */
const prepared = (definitions: Definitions, { classes }: Options): Definitions =>
  withDecorated(withCallbacks(definitions, classes), classes)

/** The stages after the transformers. With `root`, they take only that bean and what it needs. */
const afterTransform = (transformed: Definitions, options: Options, withoutCode: boolean, root?: string): Examined => {
  const { classes } = options
  const parent = parentIn(options)
  const converters = classes ? { ...editorsIn(transformed, classes), ...options.converters } : options.converters
  const definitions = finishSettings(transformed, converters, withoutCode)
  const lowered = lower(
    definitions,
    {
      classes,
      converters,
      parent: parent && { catalog: parent.catalog, definitions: () => inheritableOf(parent) },
      mayDiffer: mayDiffer(definitions, options),
      withoutCode,
    },
    root,
  )
  const { program } = lowered
  const linked = link(program, parent && { graph: parent.steps, catalog: parent.catalog })
  const checked = check(linked.graph, parent?.steps, !!options.allowPropertyCycles)
  const linkFaults = definitions.halted ? linked.faults.filter((error) => !awaitsSetting(error)) : linked.faults
  return {
    steps: stepsOf(linked.graph, checked, parent?.steps),
    errors: [...program.faults, ...linkFaults, ...checked.faults],
    warnings: [...program.warnings, ...linked.warnings, ...checked.warnings],
    reasons: lowered.reasons,
    inheritable: lowered.definitions,
  }
}

/** Builds a transformer bean in a small context of its own. */
const builderFor =
  (options: Options): BuildBean =>
  (definitions, id) => {
    const { steps, errors, inheritable } = afterTransform(profileStep([])(definitions), options, false, id)
    if (errors.length) return { _tag: 'Refused', errors }
    const planned = { steps, options: {}, inheritable }
    const generation = foldNew(planned, parentIn(options))
    const { root } = generation.container
    const provider = ownBean(generation, id)
    const stop = (): ReadonlyArray<BeanError> => close(root).errors
    return provider
      ? { _tag: 'Built', result: obtain(provider, root, generation), stop }
      : { _tag: 'Refused', errors: stop() }
  }

/** Transforms and checks definitions. `withoutCode` is for tools that have no classes at hand. */
export const examine = (definitions: Definitions, options: Options, withoutCode = false): Examined => {
  const given = prepared(definitions, options)
  const transformed = transform(given, options.transformers ?? NONE, withoutCode ? undefined : builderFor(options))
  return afterTransform(transformed === given ? given : prepared(transformed, options), options, withoutCode)
}
