// A bean's life: it is made, its properties are set, it is processed and started. Both drivers run these steps.
import type { Either } from 'fp-ts/lib/Either.js'
import { isPromise, unawaited } from '../definitions/data.js'
import type { Processor } from '../definitions/hooks.js'
import { hooksIn } from '../definitions/members.js'
import type { Hook } from '../definitions/records.js'
import { unwind } from '../errors/raise.js'
import type { Make } from '../language/terms.js'
import { discard, register } from './builds.js'
import { closed } from './failures.js'
import { destroyerOf, hookOn } from './hooks.js'
import { announce, clock, labelOf } from './observe.js'
import { setterFor } from './properties.js'
import { creatorOf } from './recipes.js'
import { type Build, isOpen, type Life, type Provider, type Stage } from './state.js'

const settingProperties = ({ setters, firstProperty }: Make): Stage => {
  const sets = setters.map(setterFor)
  return ({ instance, values }) => {
    for (let i = 0; i < sets.length; i++) sets[i]?.(instance, values[firstProperty + i])
  }
}

const processing =
  (processors: ReadonlyArray<Processor>, point: 'beforeInit' | 'afterInit', id: string): Stage =>
  (build) => {
    // Nobody will get a bean whose build has been given up.
    if (point === 'afterInit' && !build.waiters) return
    for (let i = 0; i < processors.length; i++) {
      const other = processors[i]?.[point]?.(build.bean, id)
      if (other !== undefined && other !== build.bean) build.bean = unawaited(other, `a processor's ${point}`)
    }
  }

/** A destroy hook that does not exist is found before `init` has started anything. */
const findDestroyer: Stage = (build) => {
  build.destroy = destroyerOf(build, build.bean)
}

const initializing =
  (hook: Exclude<Hook, false>): Stage =>
  ({ provider, bean }) => {
    const result = hookOn(provider.step, 'init', hook, bean)?.()
    return result !== undefined && result !== bean && isPromise(result) ? result : undefined
  }

const noteStart: Stage = (build) => {
  build.state = 'started'
  announce('Started', build.provider, build.began)
  register(build)
}

const compose = (provider: Provider): Life => {
  const { processors, options } = provider.generation
  const term = provider.step.term as Make
  const isKept = term.scope !== 'prototype'
  const id = labelOf(provider)
  const stages: Stage[] = []
  if (term.setters.length) stages.push(settingProperties(term))
  if (processors.some(({ beforeInit }) => beforeInit)) stages.push(processing(processors, 'beforeInit', id))
  if (isKept) stages.push(findDestroyer)
  if (term.init) stages.push(...hooksIn(term.init).map(initializing))
  if (isKept || options.observe) stages.push(noteStart)
  if (processors.some(({ afterInit }) => afterInit)) stages.push(processing(processors, 'afterInit', id))
  return { create: creatorOf(term, id, options), stages }
}

/** The life of a bean with a recipe. It has only the stages that this bean needs. */
export const lifeOf = (provider: Provider): Life => {
  if (provider.step.lifetime === 'singleton') return compose(provider)
  provider.life ??= compose(provider)
  return provider.life
}

export const isAwaited = ({ result }: Make): boolean => result === 'promise' || result === 'taskEither'

/** A prototype is never stopped, so it may be made for as long as anything runs. */
const mayBeMade = ({ scope, generation, cell }: Build): boolean => {
  if (scope.isRoot && generation.status === 'failed') return false
  if (!cell) return scope.phase !== 'closed'
  return cell.state !== 'retired' && (isOpen(scope) || (scope.phase === 'draining' && scope.isRoot))
}

const unwrap = (made: unknown): unknown => {
  const result = made as Either<unknown, unknown> | undefined
  if (result?._tag === 'Right') return result.right
  throw result?._tag === 'Left' ? result.left : new TypeError('the factory did not give an Either')
}

/** Takes what the recipe gave, once it is there. */
export const take = (build: Build, made: unknown): void => {
  const { result } = build.provider.step.term as Make
  const isWrapped = result === 'either' || result === 'settled either' || result === 'taskEither'
  build.instance = isWrapped ? unwrap(made) : made
  build.bean = build.instance
  build.state = 'made'
  if (!build.waiters) discard(build)
}

/** Runs the recipe. If this gives a promise, `take` is to get its value. */
export const make = (build: Build): Promise<unknown> | undefined => {
  const { provider } = build
  const term = provider.step.term as Make
  if (!mayBeMade(build)) unwind(closed(provider))
  const { create, stages } = lifeOf(provider)
  build.stages = stages
  build.began = clock(provider)
  const made = create(build.values)
  if (isAwaited(term)) return Promise.resolve(made)
  if ((term.result === 'settled' || term.result === 'settled either') && isPromise(made)) return made
  take(build, made)
  return undefined
}

/** Runs the stages that are left. If one gives a promise, this is to be called again once that has settled. */
export const advance = (build: Build): Promise<unknown> | undefined => {
  const { stages } = build
  while (build.passed < stages.length) {
    const promise = (stages[build.passed++] as Stage)(build)
    if (promise) return promise
  }
  return undefined
}
