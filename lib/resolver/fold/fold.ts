// Folds the steps of a plan into the providers of a context. Nothing is built here.

import * as E from 'fp-ts/lib/Either.js'
import { NONE } from '../../definitions/data.js'
import { unwind } from '../../errors/raise.js'
import { catalogOf } from '../language/catalog.js'
import type { RunOptions } from '../language/processors.js'
import { collect, decode } from '../language/values.js'
import { nodeAt } from '../link/graph.js'
import type { Step, Steps } from '../plan/steps.js'
import { shareStorage } from './current.js'
import { contextOf } from './handle.js'
import { lazyFunction } from './lazy.js'
import {
  type Cell,
  type Container,
  enlist,
  type Generation,
  newCell,
  newScope,
  type Provider,
  providerAt,
} from './state.js'

const combinerOf = ({ term, inputs, later }: Step, generation: Generation): Provider['combine'] => {
  switch (term._tag) {
    case 'Reference':
      if (later === undefined) return (values) => values[0]
      return (_, scope, asking) => lazyFunction(term, providerAt(generation, later), generation, scope, asking)
    case 'Every': {
      if (term.into !== 'Map') return (values) => collect(term.into, values)
      const ids = inputs.map((index) => nodeAt(generation.steps, index).id)
      return (values) => new Map(ids.map((id, position) => [id, values[position]]))
    }
    case 'Collection':
      return (values) => collect(term.into, values)
    case 'Decode':
      return ([value]) => {
        const decoded = decode(term, value)
        return E.isRight(decoded) ? decoded.right : unwind([decoded.left])
      }
    case 'Context':
      return (_, scope) => (scope.isRoot ? generation.handle : scope.handle)
    default:
      return undefined
  }
}

const cellFor = ({ lifetime, term }: Step): Cell | undefined => {
  if (lifetime === 'singleton') return newCell('empty')
  if (lifetime !== 'constant') return undefined
  return newCell('built', term._tag === 'Constant' ? term.value : undefined)
}

export const providerFor = (step: Step, generation: Generation): Provider => {
  const { term, inputs, lifetime, cycle } = step
  // Outside a cycle, a step's inputs have been folded before it.
  const isAlias = term._tag === 'Reference' && inputs.length === 1 && cycle === undefined
  const input = isAlias ? providerAt(generation, inputs[0] as number) : undefined
  return {
    step,
    generation,
    combine: term._tag === 'Make' || lifetime === 'constant' ? undefined : combinerOf(step, generation),
    behind: input?.behind ?? input,
    cell: cellFor(step),
    life: undefined,
    supply: undefined,
    isInstant: undefined,
    mayWait: step.mayWait,
  }
}

/** True of a property cycle, a lazy reference or a kept inner bean: with these, beans cannot just stop in reverse. */
const tangles = ({ cycle, later, listing, term, lifetime }: Step): boolean =>
  cycle !== undefined || later !== undefined || (!listing && term._tag === 'Make' && lifetime !== 'prototype')

/** What a generation is made of. */
export interface Foldable {
  readonly steps: Steps
  readonly options: RunOptions
}

/** Makes a new generation for a container. On a reload, the old generation keeps answering lookups for now. */
export const fold = (planned: Foldable, parent: Generation | undefined, container: Container): Generation => {
  const { steps, options } = planned
  const tangled = steps.nodes.filter(tangles)
  const providers: Provider[] = []
  const generation: Generation = {
    steps,
    options,
    planned,
    container,
    parent,
    providers,
    catalog: catalogOf(steps.named, steps.vacancies, parent?.catalog),
    supplied: [...(parent?.supplied ?? NONE), ...(steps.slots ? suppliedIn(steps) : NONE)],
    found: new Map(),
    isTangled: tangled.length > 0,
    areScopesTangled: !!parent?.areScopesTangled || tangled.some(({ toScoped }) => toScoped !== undefined),

    status: 'starting',
    processors: NONE,
    handle: undefined,
    given: undefined,
    explanations: undefined,
    beans: undefined,
  }
  for (let i = 0; i < steps.nodes.length; i++) providers.push(providerFor(steps.nodes[i] as Step, generation))
  container.root ??= newScope(container, generation, parent?.container.root, undefined)
  generation.handle = contextOf(container.root, generation)
  enlist(container.root)
  if (tangled.some(({ term }) => term._tag === 'Reference' && term.gives.includes('current'))) shareStorage(container)
  return generation
}

const suppliedIn = (steps: Steps): Step[] =>
  steps.named.map(({ index }) => nodeAt(steps, index)).filter(({ lifetime }) => lifetime === 'supplied')

/** The first generation of a new context. */
export const foldNew = (planned: Foldable, parent: Generation | undefined): Generation =>
  fold(planned, parent, {
    // The root, its generation and the container refer to one another, so `fold` sets the root.
    root: undefined as never,
    shared: parent?.container.shared ?? {
      running: undefined,
      owners: new WeakMap(),
      storage: undefined,
      storageUsers: new Set(),
    },
    answers: new Map(),
    listeners: [],
    candidate: undefined,
    reloading: undefined,
  })
