import * as E from 'fp-ts/lib/Either.js'
import { storeOf } from '../context/handle.js'
import type { Graph } from '../context/store.js'
import type { Faults, Unless } from '../definitions/checking.js'
import { isDefinitions, notDefinitions } from '../definitions/data.js'
import { optionFaults } from '../definitions/options.js'
import type { Definitions } from '../definitions/records.js'
import type { Open } from '../definitions/typing.js'
import type { BeanError, Errors } from '../errors/errors.js'
import { attempt, failure, type Result, unless } from '../errors/result.js'
import { withCallbacks } from '../lower/callbacks.js'
import { withDecorated } from '../lower/decorated.js'
import { analyse } from '../plan/analyse.js'
import { link } from '../plan/link.js'
import type { LinkOptions } from '../plan/linker.js'
import { finishSettings } from '../transform/finish.js'
import { type Options, PLANNED, RULES } from './options.js'
import { transform } from './transform.js'

/** Definitions that passed every check. It can be resolved or started any number of times. */
export interface Plan<M = Open, Parent = unknown> {
  readonly _tag: 'Plan'
  readonly warnings: ReadonlyArray<BeanError>
  /** Only for the compiler; never present. */
  readonly '~plan'?: readonly [M, Parent]
}

/** What stands behind a plan. */
export interface Planned {
  readonly definitions: Definitions
  readonly options: Options
  readonly graph: Graph
}

const PLANNED_KEY = Symbol.for('beanfold.plan.1')

/** What tools may ask of a check, beyond the options. */
export type Inspection = Pick<LinkOptions, 'trace' | 'withoutCode'>

/** A graph, its faults, and how each name that came from a setting was written. */
type Checked = readonly [Graph, ReadonlyArray<BeanError>, written: ReadonlyMap<string, string>]

/** Transforms and checks definitions. The graph is there even if there are errors, though it cannot be built then. */
export const check = (definitions: Definitions, options: Options, { trace, withoutCode }: Inspection = {}): Checked => {
  const parent = storeOf(options.parent)
  const graphFor = (current: Definitions, only?: string): Checked => {
    const mayWrap =
      !!options.instantiate ||
      !!options.processors?.some(({ beforeInit }) => beforeInit) ||
      current.entries.some((entry) => 'bean' in entry && 'role' in entry.bean && entry.bean.role === 'processor')
    const inspection = { withoutCode, trace: only === undefined ? trace : undefined }
    const linked = link(current, { ...options, ...inspection, mayWrap, parent: parent?.graph.catalog }, only)
    const { catalog, nodes, settings } = linked
    const supplied = [...(parent?.graph.supplied ?? []), ...nodes.filter(({ lifetime }) => lifetime === 'supplied')]
    const errors = linked.errors.concat(analyse(linked, options.allowPropertyCycles))
    const isTangled =
      !!parent?.graph.isTangled ||
      nodes.some(
        (node) => node.cycle || node.later || (node.compiled && !node.isNamed && node.lifetime !== 'prototype'),
      )
    const handles = nodes.filter(({ source }) => source._tag === 'Context')
    return [
      { catalog, nodes, settings, supplied, handles, isTangled, parent, warnings: [] },
      errors,
      new Map(current.filled),
    ]
  }
  const given = withCallbacks(definitions, options.classes)
  const transformed = finishSettings(
    transform(given, options.transformers ?? [], withoutCode ? undefined : graphFor),
    options.converters,
  )
  const [graph, errors, written] = graphFor(withDecorated(withCallbacks(transformed, options.classes), options.classes))
  const warnings = transformed.entries.flatMap((entry) => (entry._tag === 'Warnings' ? entry.warnings : []))
  return [{ ...graph, warnings }, options.strict ? [...errors, ...warnings] : errors, written]
}

/** Plans definitions. A plan is taken as it is, unless `given` changes something that it depends on. */
export const planned = (input: unknown, given: Options = {}, inherited?: Options): Result<Planned> =>
  attempt('the definitions are malformed', () => {
    const earlier = (input as { [PLANNED_KEY]?: () => Planned } | undefined)?.[PLANNED_KEY]?.()
    const definitions = earlier?.definitions ?? input
    if (!isDefinitions(definitions)) return E.left([notDefinitions(definitions)])
    const faults = optionFaults(given, RULES)
    if (faults.length) return failure(faults)
    const options = { ...inherited, ...earlier?.options, ...given }
    const isCurrent =
      earlier?.graph.parent === storeOf(options.parent) &&
      PLANNED.every((key) => earlier?.options[key] === options[key])
    if (earlier && isCurrent) return E.right({ ...earlier, options })
    const [graph, errors] = check(definitions, options)
    return unless(errors, { definitions, options, graph })
  })

/** Definitions that the compiler finds no fault in; else the faults, in words. */
export type Wired<M, Parent> = Unless<Faults<M, Parent>, Definitions<M>>

/** Runs the transformers and checks the whole graph, lazy beans too. It builds nothing but transformer beans. */
export const plan = <M, Parent = unknown>(
  definitions: Wired<M, Parent>,
  options?: Options<Parent>,
): E.Either<Errors, Plan<M, Parent>> => {
  const result = planned(definitions, options)
  return result._tag === 'Left'
    ? result
    : E.right(Object.freeze({ _tag: 'Plan', warnings: result.right.graph.warnings, [PLANNED_KEY]: () => result.right }))
}
