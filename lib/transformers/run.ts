// Runs the transformers given as options, declared in files and defined as beans, in order.

import { definitionsOf } from '../definitions/checked.js'
import { inOrder } from '../definitions/data.js'
import type { Definition, Definitions, Entry } from '../definitions/records.js'
import { mapDefinitions } from '../definitions/walk.js'
import { type BeanError, invalid } from '../errors/errors.js'
import type { Result } from '../errors/result.js'
import { configurersStep } from './configurers.js'
import type { Configurer } from './declared.js'
import { isDeclared } from './declared.js'
import { holds, profileStep } from './profiles.js'
import {
  applyTransformer,
  halt,
  isTransformer,
  type OrderedTransformer,
  orderOf,
  type Transformer,
  type TransformStep,
  withFaultEntry,
} from './transformer.js'

/** Builds one bean and the beans that it needs. `stop` destroys them all. */
export type BuildBean = (
  definitions: Definitions,
  id: string,
) =>
  | { readonly _tag: 'Refused'; readonly errors: ReadonlyArray<BeanError> }
  | { readonly _tag: 'Built'; readonly result: Result<unknown>; readonly stop: () => ReadonlyArray<BeanError> }

type GivenTransformer = Transformer | OrderedTransformer
type Job = GivenTransformer | Configurer | Definition

const stepOf =
  (given: GivenTransformer): TransformStep =>
  (definitions) => {
    const result =
      typeof given === 'function'
        ? applyTransformer(given, definitions)
        : applyTransformer(given.transform, definitions, given)
    return result._tag === 'Right' ? result.right : halt(definitions, result.left)
  }

/** Builds and runs a transformer bean, then replaces the bean's definition with the instance that ran. */
const beanStep =
  ({ id, at }: Definition, buildBean: BuildBean): TransformStep =>
  (definitions) => {
    const built = buildBean(definitions, id)
    if (built._tag === 'Refused') return halt(definitions, built.errors)
    const { result, stop } = built
    let transformed: Definitions
    if (result._tag === 'Left') transformed = halt(definitions, result.left)
    else if (isTransformer(result.right)) transformed = stepOf(result.right)(definitions)
    else
      transformed = halt(definitions, [invalid('a transformer is a function, or has a transform method', { id, at })])
    const value = result._tag === 'Right' ? result.right : undefined
    return mapDefinitions(withFaultEntry(transformed, stop()), (entry) =>
      entry.id === id ? { ...entry, bean: { _tag: 'Value', value }, replaces: entry.bean } : entry,
    )
  }

const isTransformerBean = (entry: Entry): entry is Definition =>
  entry._tag === 'Definition' && entry.bean._tag === 'Bean' && entry.bean.role === 'transformer' && !entry.bean.abstract

/** True if a definition has no undecided condition, and does not give way to another definition. */
const isSettled = ({ id, when, fallback }: Definition, entries: ReadonlyArray<Entry>): boolean =>
  !when &&
  !(
    fallback &&
    entries.some((each) => each._tag === 'Definition' && each.id === id && !each.fallback && holds(each.profiles, []))
  )

const orderOfJob = (job: Job): number | undefined =>
  'bean' in job ? orderOf(job.bean) : (orderOf(job) ?? orderOf((job as OrderedTransformer).transform))

/** Runs all transformers in order. Without `buildBean`, transformer beans are skipped. */
export const transform = (
  definitions: Definitions,
  given: ReadonlyArray<GivenTransformer>,
  buildBean: BuildBean | undefined,
): Definitions => {
  const waiting = [...given]
  const built = new Set<string>()
  let current = definitions
  // A transformer may add or remove others, so the next one is chosen afresh each time.
  for (;;) {
    const { entries } = current
    const active = entries.filter(
      (entry) => (isDeclared(entry) || isTransformerBean(entry)) && holds(entry.profiles, []),
    )
    const beans = active.filter(isTransformerBean).filter((entry) => !built.has(entry.id) && isSettled(entry, entries))
    const jobs = inOrder<Job>([...waiting, ...active.filter(isDeclared), ...beans], orderOfJob)
    const [job] = jobs
    if (!job) return profileStep([])(current)
    if (isTransformer(job)) current = stepOf(waiting.splice(waiting.indexOf(job), 1)[0] as GivenTransformer)(current)
    else if (job._tag === 'Definition') {
      built.add(job.id)
      current = buildBean ? beanStep(job, buildBean)(current) : halt(current, [])
    } else {
      // Configurers add no transformers, so consecutive ones run together, unless a transformer bean still has a
      // condition that one of them may decide.
      const end = active.some((entry) => 'when' in entry)
        ? 1
        : jobs.findIndex((each) => isTransformer(each) || !isDeclared(each))
      const run = new Set(jobs.slice(0, end < 0 ? jobs.length : end) as Configurer[])
      const rest = entries.filter((entry) => !run.has(entry as Configurer))
      current = configurersStep([...run])(definitionsOf(rest, current))
    }
  }
}
