// Moves a running context from one plan to another.
import { sameItems } from '../../definitions/data.js'
import type { BeanError } from '../../errors/errors.js'
import type { StartLimits } from '../language/processors.js'
import { unchanged } from '../plan/changes.js'
import { stopAll } from './close.js'
import { type Foldable, fold } from './fold.js'
import { idsUsedBy } from './order.js'
import { aborted, firstToStart, launch, processorBeansOf } from './start.js'
import { type Cell, type Generation, innerOf, isOpen, type Provider, providerAt, type Scope } from './state.js'
import { newStopping, perform, type Work } from './stop.js'

/** Maps each kept provider to its new one. Processors touch every bean, so nothing is kept if they change. */
const keptProviders = (old: Generation, next: Generation): ReadonlyMap<Provider, Provider> => {
  const kept = new Map<Provider, Provider>()
  for (const [before, after] of unchanged(old.steps, next.steps))
    kept.set(providerAt(old, before.index), providerAt(next, after.index))
  const isAlike =
    old.options.instantiate === next.options.instantiate &&
    sameItems(old.options.processors ?? [], next.options.processors ?? []) &&
    sameItems(processorBeansOf(old), processorBeansOf(next), (a, b) => kept.get(a) === b)
  return isAlike ? kept : new Map()
}

const isSingleton = ({ step }: Provider): boolean => step.lifetime === 'singleton'

/** Stops the singletons that are not kept, and closes the scopes and children that use a bean which is not kept. */
const retire = async (
  generation: Generation,
  kept: ReadonlyMap<Provider, unknown>,
  limit: number | undefined,
  errors: BeanError[],
): Promise<void> => {
  const { root } = generation.container
  const going = generation.providers.filter((provider) => !kept.has(provider))
  if (!going.length) return
  const singletons = going.filter(isSingleton)
  const cells = new Set(singletons.map(({ cell }) => cell as Cell))
  // A scope is brief, so it may finish with old values. A child context would keep old values for good, so it closes.
  const [forScopes, forChildren] = [singletons, going].map((providers) => new Set(providers.map(({ step }) => step.id)))
  const affects = (inner: Scope): boolean =>
    idsUsedBy(inner, generation).some((id) => (inner.isRoot ? forChildren : forScopes)?.has(id))
  function* work(): Work {
    // A destroy hook may still have a bean built that goes too.
    root.belated ??= new Set()
    yield* stopAll(root, { generation, has: ({ cell }) => cells.has(cell as Cell), affects }, errors)
    root.belated = undefined
    for (const cell of cells) {
      cell.state = 'retired'
      cell.value = undefined
    }
  }
  await perform(work(), newStopping(errors), limit).ended
}

/** Makes a generation the context's current one, and moves the started beans to their providers in `kept`. */
const settleOn = (generation: Generation, kept: ReadonlyMap<Provider, Provider>): void => {
  const { container } = generation
  const other = container.root.generation === generation ? container.candidate : container.root.generation
  for (const started of container.root.started) started.provider = kept.get(started.provider) ?? started.provider
  if (other) other.beans = undefined
  container.root.generation = generation
  container.candidate = undefined
}

/** Starts the retired beans of a generation again. */
const restore = async (old: Generation, limits: StartLimits): Promise<BeanError[]> => {
  const { root } = old.container
  for (const provider of old.providers) {
    if (provider.cell?.state === 'retired') provider.cell.state = 'empty'
    provider.mayWait = provider.step.mayWait
  }
  old.beans = undefined
  for (const inner of innerOf(root)) inner.generation.beans = undefined
  if (old.status === 'running') old.status = 'starting'
  return isOpen(root) ? launch(old, { timeout: limits.timeout }) : []
}

/** Gives the new generation, or the errors with `old` running again. */
export const replaceGeneration = async (
  old: Generation,
  planned: Foldable & { readonly options: StartLimits },
  parent: Generation | undefined,
): Promise<Generation | BeanError[]> => {
  const { container } = old
  const { options } = planned
  const next = fold(planned, parent, container)
  if (options.signal?.aborted) return [aborted(options.signal.reason, [], firstToStart(next))]
  const kept = keptProviders(old, next)
  const errors: BeanError[] = []
  const limit = options.closeTimeout ?? options.timeout
  container.answers.clear()
  await retire(old, kept, limit, errors)

  if (!errors.length) {
    for (const [before, after] of kept) if (isSingleton(before)) after.cell = before.cell
    container.candidate = next
    errors.push(...(await launch(next, options)))
    if (!errors.length) {
      settleOn(next, kept)
      return next
    }
    const back = new Map(Array.from(kept, ([before, after]) => [after, before]))
    await retire(next, back, limit, errors)
    settleOn(old, back)
  }
  // A hook that ran out of time may still fail meanwhile, and adds to `errors`.
  const restoring = await restore(old, options)
  return [...errors, ...restoring]
}
