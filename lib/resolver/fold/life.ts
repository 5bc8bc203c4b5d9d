// A bean's life: it is made, its properties are set, it is processed and started. Both drivers run these steps.

import type { Either } from 'fp-ts/lib/Either.js'
import { isEither, isPromise } from '../../definitions/data.js'
import { unawaited, unlessLeft } from '../../definitions/effects.js'
import type { Hook } from '../../definitions/records.js'
import { unwind } from '../../errors/raise.js'
import { hooksIn } from '../language/members.js'
import type { Processor } from '../language/processors.js'
import type { Make } from '../language/terms.js'
import type { Step } from '../plan/steps.js'
import { discard, register } from './builds.js'
import { closed } from './failures.js'
import { type DestroyerOf, destroyerFinder, disposerOf, hookFinder } from './hooks.js'
import { announce, shownIdOf } from './observe.js'
import { setterFor } from './properties.js'
import { creatorOf, wrongResult } from './recipes.js'
import { type Build, isOpen, type Life, type Provider, type Stage } from './state.js'

const settingProperties = ({ setters, firstProperty }: Make): Stage => {
  const sets = setters.map(setterFor)
  return ({ instance, values }): undefined => {
    for (let i = 0; i < sets.length; i++) sets[i]?.(instance, values[firstProperty + i])
  }
}

/** A processor may answer with an `Either` of the bean, unless the bean is an `Either` itself. */
const processed = (result: unknown, bean: unknown): unknown =>
  isEither(result) && !isEither(bean) ? (unwrap(result) ?? bean) : result

const processing =
  (processors: ReadonlyArray<Processor>, point: 'beforeInit' | 'afterInit', id: string): Stage =>
  (build): undefined => {
    // Nobody will get a bean whose build has been given up.
    if (point === 'afterInit' && !build.waiters) return
    for (let i = 0; i < processors.length; i++) {
      const other = processors[i]?.[point]?.(build.bean, id)
      if (other !== undefined && other !== build.bean)
        build.bean = processed(unawaited(other, `a processor's ${point}`), build.bean)
    }
  }

/** Runs before `init`, so that a missing destroy hook is reported before anything has started. */
const findingDestroyer =
  (destroyerOf: DestroyerOf): Stage =>
  (build): undefined => {
    build.destroy = destroyerOf(build, build.bean)
  }

const initializing = (step: Step, hook: Exclude<Hook, false>): Stage => {
  const find = hookFinder(step, 'init', hook)
  return ({ bean }) => {
    const result = find(bean)?.call(bean)
    return result !== undefined && result !== bean && isPromise(unlessLeft(result))
      ? (result as Promise<unknown>)
      : undefined
  }
}

const noteStart: Stage = (build): undefined => {
  build.state = 'started'
  const { isTimed } = build.life as Life
  if (isTimed) announce('Started', build.provider, build.began)
  register(build, build.bean)
}

/** The stages of a singleton or scoped bean that has no properties, hooks or processors. */
const KEPT: ReadonlyArray<Stage> = [
  (build) => {
    build.destroy = disposerOf(build, build.bean)
    return noteStart(build)
  },
]

const stagesOf = (provider: Provider, term: Make): ReadonlyArray<Stage> => {
  const { step, generation } = provider
  const { processors, options } = generation
  const isKept = term.scope !== 'prototype'
  const at = (point: 'beforeInit' | 'afterInit'): Stage[] =>
    processors.some((each) => each[point]) ? [processing(processors, point, shownIdOf(provider))] : []
  return [
    ...(term.setters.length ? [settingProperties(term)] : []),
    ...at('beforeInit'),
    ...(isKept ? [findingDestroyer(destroyerFinder(step))] : []),
    ...hooksIn(term.init).map((hook) => initializing(step, hook)),
    ...(isKept || options.observe ? [noteStart] : []),
    ...at('afterInit'),
  ]
}

const compose = (provider: Provider): Life => {
  const { options, processors } = provider.generation
  const term = provider.step.term as Make
  const hasHooks = !!term.init || term.destroy !== undefined
  const isOnlyKept = term.scope !== 'prototype' && !hasHooks && !term.setters.length && !processors.length
  const { result } = term
  return {
    create: creatorOf(term, shownIdOf(provider), options),
    promise:
      result === 'promise' || result === 'taskEither'
        ? 'awaited'
        : result === 'bean' || result === 'either'
          ? 'kept'
          : 'refused',
    isEither: result === 'either' || result === 'settled either' || result === 'taskEither',
    isTimed: !!options.observe,
    stages: isOnlyKept ? KEPT : stagesOf(provider, term),
  }
}

/** The life of a bean with a recipe. It has only the stages that this bean needs. */
export const lifeOf = (provider: Provider): Life => {
  if (provider.step.lifetime === 'singleton') return compose(provider)
  provider.life ??= compose(provider)
  return provider.life
}

/**
 * A prototype is never stopped, so it may be made for as long as anything runs. While a scope closes, a bean is still
 * made for a request that is draining, or for a destroy hook that uses it lazily.
 */
const mayBeMade = ({ provider, scope, generation, cell, lookup }: Build): boolean => {
  const isForHook = scope.phase === 'sealed' && (lookup.isBelated || generation.status === 'running')
  if (scope.isRoot && generation.status === 'failed' && !isForHook) return false
  if (!cell) return scope.phase !== 'closed'
  if (cell.state === 'retired' || ((isForHook || scope.belated) && (provider.step.term as Make).startsLast))
    return false
  return isOpen(scope) || (scope.phase === 'draining' && scope.isRoot) || isForHook
}

const unwrap = (made: unknown): unknown => {
  const result = made as Either<unknown, unknown> | undefined
  if (result?._tag === 'Right') return result.right
  throw result?._tag === 'Left' ? result.left : wrongResult('an Either', made)
}

/** Stores the recipe's result, already awaited, in the build. */
export const take = (build: Build, made: unknown): void => {
  build.instance = build.life?.isEither ? unwrap(made) : made
  build.bean = build.instance
  build.state = 'made'
  if (!build.waiters) discard(build)
}

/** Runs the recipe. If a promise is returned, the caller must pass the promise's value to `take`. */
export const make = (build: Build): Promise<unknown> | undefined => {
  const { provider } = build
  if (!mayBeMade(build)) unwind(closed(provider))
  if (build.scope.phase === 'sealed' || (build.scope.belated && build.cell)) {
    build.scope.belated ??= new Set()
    build.scope.belated.add(build)
  }
  const life = provider.life ?? lifeOf(provider)
  build.life = life
  if (life.isTimed) build.began = performance.now()
  const made = life.create(build.values)
  if (life.promise === 'awaited') return Promise.resolve(made)
  if (life.promise === 'refused' && isPromise(made)) return made
  take(build, made)
  return undefined
}

/** Runs the remaining stages. If a promise is returned, the caller must call again once the promise has settled. */
export const advance = (build: Build): Promise<unknown> | undefined => {
  const { stages } = build.life as Life
  while (build.passed < stages.length) {
    const promise = (stages[build.passed++] as Stage)(build)
    if (promise) return promise
  }
  return undefined
}
