// Starts a generation: its processors first, then its eager singletons.

import * as E from 'fp-ts/lib/Either.js'
import { inOrder, NONE } from '../../definitions/data.js'
import { messageOf } from '../../errors/causes.js'
import { type BeanError, type Errors, invalid } from '../../errors/errors.js'
import { listed, quote } from '../../errors/report.js'
import { isProcessor, type Processor, type StartLimits } from '../language/processors.js'
import { isEager } from '../link/graph.js'
import type { Step } from '../plan/steps.js'
import { fail } from './builds.js'
import { CLOSED, mustWait } from './failures.js'
import { providerFor } from './fold.js'
import { lateBeansOf } from './late.js'
import { firstAsync } from './obtain.js'
import { type Generation, isOpen, type Provider, providerAt } from './state.js'
import { abandon, MAX_DELAY, newStopping, perform, settle, timedOut } from './stop.js'
import { build } from './waiting.js'

/** The beans with ids that pass a test, in the order of their definitions. */
const beansOf = (generation: Generation, test: (step: Step) => boolean): Provider[] =>
  generation.steps.named.map(({ index }) => providerAt(generation, index)).filter(({ step }) => test(step))

export const processorBeansOf = (generation: Generation): Provider[] =>
  generation.steps.named.filter(({ listing }) => listing.isProcessor).map(({ index }) => providerAt(generation, index))

const eagerBeansOf = (generation: Generation): Provider[] =>
  beansOf(generation, (step) => step.lifetime === 'singleton' && isEager(step))

/** A step that is a list of beans, so that one lookup builds them all. */
const listOf = (providers: ReadonlyArray<Provider>): Step => ({
  id: '',
  at: undefined,
  term: { _tag: 'Collection', need: { id: '', via: '' }, into: 'List', inputs: NONE },
  listing: undefined,
  lifetime: 'prototype',
  inputs: providers.map(({ step }) => step.index),
  later: undefined,
  cycle: undefined,
  toScoped: undefined,
  mayWait: false,
  height: 0,
  looksUp: false,
  index: -1,
  slot: -1,
})

/** Sets the processors, and drops each cached life and supply, since those were made for the old processors. */
const useProcessors = (generation: Generation, processors: ReadonlyArray<Processor>): void => {
  if (processors.length || generation.processors.length)
    for (const provider of generation.providers) {
      provider.life = undefined
      provider.supply = undefined
    }
  generation.processors = processors
}

/** Builds what a context starts with, and calls `done` once: synchronously if nothing has to be awaited. */
export const boot = (generation: Generation, canWait: boolean, done: (errors?: Errors) => void): void => {
  const { root } = generation.container
  const [defined, eager, late] = [processorBeansOf(generation), eagerBeansOf(generation), lateBeansOf(generation)]
  const finish = (failure?: Errors): void => {
    const errors = failure ?? (isOpen(root) ? undefined : (CLOSED as E.Left<Errors>).left)
    generation.status = errors ? 'failed' : 'running'
    done(errors)
  }
  const buildAll = (providers: ReadonlyArray<Provider>, then: (beans: unknown[]) => void): void =>
    build(providerFor(listOf(providers), generation), root, generation, canWait, (result) =>
      E.isLeft(result) ? finish(result.left) : then(result.right as unknown[]),
    )
  const buildEager = (): void => {
    const [first, last] = [eager.filter((each) => !late.has(each)), eager.filter((each) => late.has(each))]
    buildAll(first, () => (last.length ? buildAll(last, () => finish()) : finish()))
  }
  const withProcessors = (beans: unknown[]): void => {
    const wrong = defined[beans.findIndex((bean) => !isProcessor(bean))]?.step
    if (wrong) {
      finish([invalid('a processor needs beforeInit or afterInit', { id: wrong.id, at: wrong.at })])
      return
    }
    const orders = new Map(beans.map((bean, i) => [bean, defined[i]?.step.listing?.order]))
    const all = [...(generation.options.processors ?? []), ...(beans as Processor[])]
    useProcessors(
      generation,
      inOrder(all, (each) => orders.get(each) ?? each.order),
    )
    buildEager()
  }
  useProcessors(generation, NONE)
  const slow = canWait ? undefined : (firstAsync(eager, root) ?? firstAsync(defined, root))
  if (slow) finish(mustWait(slow))
  else buildAll(defined, withProcessors)
}

/** The error for a start that its signal ended while these beans were pending. */
export const aborted = (cause: unknown, pending: ReadonlyArray<string>, otherwise: string | undefined): BeanError => ({
  _tag: 'CreationFailed',
  id: pending[0] ?? otherwise ?? '',
  cause,
  message: `aborted: ${messageOf(cause)}`,
  hint: pending.length > 1 ? `Still starting: ${listed(pending.map(quote))}.` : undefined,
})

export const firstToStart = (generation: Generation): string | undefined => eagerBeansOf(generation)[0]?.step.id

/** Runs `boot` under a signal and a time-out. After a failure, waits for pending builds and then gives the errors. */
export const launch = (generation: Generation, { signal, timeout }: StartLimits): Promise<BeanError[]> =>
  new Promise((resolve) => {
    const { root, shared } = generation.container
    const errors: BeanError[] = []
    let isOver = false
    const end = (): void => {
      isOver = true
      clearTimeout(timer)
      signal?.removeEventListener('abort', abort)
      resolve(errors)
    }
    const giveUp = (reason: (pending: string[]) => BeanError[]): void => {
      const builds = [...(root.pending?.keys() ?? [])].filter((each) => each.generation === generation)
      generation.status = 'failed'
      errors.push(...reason(abandon(root, generation)))
      end()
      for (const each of builds) fail(each, errors as unknown as Errors)
    }
    const abort = (): void =>
      giveUp((pending) =>
        errors.length
          ? []
          : [aborted(signal?.reason, pending, shared.running?.provider.step.id ?? firstToStart(generation))],
      )
    const timer =
      timeout === undefined || timeout > MAX_DELAY
        ? undefined
        : setTimeout(() => giveUp((pending) => [timedOut(timeout, 'starting', pending)]), timeout)

    signal?.addEventListener('abort', abort)
    if (signal?.aborted) abort()
    else
      boot(generation, true, (failure) => {
        if (isOver) return
        if (!failure) end()
        else {
          errors.push(...failure)
          // The builds that are on the stack now get their turn before the pending ones are counted.
          void Promise.resolve()
            .then(() => perform(settle(root), newStopping(errors), generation.options.closeTimeout).done)
            .then(end)
        }
      })
  })
