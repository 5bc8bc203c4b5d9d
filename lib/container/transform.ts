// Runs the transformers given as options, declared in files and defined as beans, in order.
import { buildNow } from '../context/build.js'
import { openStore } from '../context/launch.js'
import { close } from '../context/stop.js'
import type { Graph } from '../context/store.js'
import { definitionsOf, inOrder } from '../definitions/data.js'
import type { Definition, Definitions, Entry } from '../definitions/records.js'
import { mapDefinitions } from '../definitions/walk.js'
import { type BeanError, invalid } from '../errors/errors.js'
import { declaredStep, isDeclared } from '../transform/declared.js'
import { holds, profileStep } from '../transform/profiles.js'
import { applyTransformer, halt, orderOf, type Step, type Transformer, withFaults } from '../transform/transformer.js'
import { isTransformer, type OrderedTransformer } from './options.js'

/** Checks one bean and what it needs. Without a way to do so, transformer beans are skipped. */
export type GraphFor = (
  definitions: Definitions,
  id: string,
) => readonly [Graph, ReadonlyArray<BeanError>, ...unknown[]]

const stepOf =
  (given: Transformer | OrderedTransformer): Step =>
  (definitions) => {
    const result =
      typeof given === 'function'
        ? applyTransformer(given, definitions)
        : applyTransformer(given.transform, definitions, given)
    return result._tag === 'Right' ? result.right : halt(definitions, result.left)
  }

/** Builds a transformer bean in a context of its own, runs it and closes that context. The instance stays as the bean. */
const beanStep =
  ({ id, at }: Definition, graphFor: GraphFor): Step =>
  (definitions) => {
    const [graph, faults] = graphFor(profileStep([])(definitions), id)
    const node = graph.catalog.named.get(id)
    if (faults.length || !node) return halt(definitions, faults)
    const store = openStore(graph, {})
    const built = buildNow(node, store)
    let result: Definitions
    if (built._tag === 'Left') result = halt(definitions, built.left)
    else if (isTransformer(built.right)) result = stepOf(built.right)(definitions)
    else result = halt(definitions, [invalid('a transformer is a function, or has a transform method', { id, at })])
    const value = built._tag === 'Right' ? built.right : undefined
    return mapDefinitions(withFaults(result, close(store).errors), (entry) =>
      entry.id === id ? { ...entry, bean: { _tag: 'Value', value }, replaces: entry.bean } : entry,
    )
  }

const isTransformerBean = (entry: Entry): entry is Definition =>
  entry._tag === 'Definition' && entry.bean._tag === 'Bean' && entry.bean.role === 'transformer' && !entry.bean.abstract

export const transform = (
  definitions: Definitions,
  given: ReadonlyArray<Transformer | OrderedTransformer>,
  graphFor: GraphFor | undefined,
): Definitions => {
  type Job = Transformer | OrderedTransformer | Entry
  const orderOfJob = (job: Job): number | undefined =>
    'bean' in job ? orderOf(job.bean) : (orderOf(job) ?? orderOf((job as OrderedTransformer).transform))
  const waiting = [...given]
  const built = new Set<string>()
  let current = definitions
  // A transformer may add or remove others, so the next one is chosen afresh each time.
  for (;;) {
    const entries = current.entries.filter(
      (entry) => (isDeclared(entry) || (isTransformerBean(entry) && !built.has(entry.id))) && holds(entry.profiles, []),
    )
    const [job] = inOrder<Job>(
      [...waiting, ...entries.filter(isDeclared), ...entries.filter(isTransformerBean)],
      orderOfJob,
    )
    if (!job) return profileStep([])(current)
    if (isTransformer(job)) current = stepOf(waiting.splice(waiting.indexOf(job), 1)[0] as typeof job)(current)
    else if (isDeclared(job)) {
      const rest = current.entries.filter((entry) => entry !== job)
      current = declaredStep(job)(definitionsOf(rest, current))
    } else if (isTransformerBean(job)) {
      built.add(job.id)
      current = graphFor ? beanStep(job, graphFor)(current) : halt(current, [])
    }
  }
}
