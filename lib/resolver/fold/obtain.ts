// Gets a provider's value: refuses what cannot be had, and picks the driver.

import * as E from 'fp-ts/lib/Either.js'
import type { Errors } from '../../errors/errors.js'
import type { Result } from '../../errors/result.js'
import { pathToScoped } from '../check/facts.js'
import { reach } from '../language/walks.js'
import { inOwnScope } from './current.js'
import { needsNoWaiting, shortcut, supplyOf } from './direct.js'
import { failureOf, mustWait } from './failures.js'
import { type Generation, inputsOf, type Provider, providerAt, type Scope, type Supply } from './state.js'
import { build, buildNow } from './waiting.js'

/**
 * The first unbuilt bean known to be async, among these and all that they need. Without `scope`, every scoped bean
 * counts as unbuilt.
 */
export const firstAsync = (providers: ReadonlyArray<Provider>, scope: Scope | undefined): Provider | undefined => {
  const isToBuild = ({ mayWait, cell, step }: Provider): boolean =>
    mayWait && (cell ?? scope?.cells[step.slot])?.state !== 'built'
  for (const each of reach(providers.filter(isToBuild), (provider) => inputsOf(provider).filter(isToBuild)))
    if (each.step.term._tag === 'Make' && each.step.term.isAsync) return each
  return undefined
}

export const outsideScope = ({ step, generation }: Provider, hint: string): Errors => {
  const path = pathToScoped(
    generation.steps,
    step.index,
    (index) => providerAt(generation, index).step.toScoped ?? index,
  )
  return [{ _tag: 'ScopeMismatch', path, at: step.at, hint }]
}

const needsScope = (provider: Provider, scope: Scope): Errors | undefined =>
  scope.isRoot && provider.step.toScoped !== undefined
    ? outsideScope(provider, 'Look it up in context.scope().')
    : undefined

const needsWaiting = (provider: Provider, scope: Scope): Errors | undefined => {
  provider.mayWait = !!firstAsync([provider], undefined)
  const slow = firstAsync([provider], scope)
  return slow && mustWait(slow)
}

const suppliedWithin = (supply: Supply, scope: Scope): unknown => inOwnScope(scope, () => supply(scope))

/** The value, if it can be had without waiting. */
export const obtain = (provider: Provider, scope: Scope, asking: Generation): Result<unknown> => {
  const target = provider.behind ?? provider
  if (target.cell?.state === 'built') return E.right(target.cell.value)
  const refusal = needsScope(provider, scope) ?? (target.mayWait ? needsWaiting(target, scope) : undefined)
  if (refusal) return E.left(refusal)
  // A lookup from inside a build may lead back to that build, and only the waiting driver can report the cycle's path.
  if (asking.status !== 'running' || scope.container.shared.running) return buildNow(provider, scope, asking)
  try {
    const supply = supplyOf(provider)
    return E.right(scope.container.shared.storage && !scope.isRoot ? suppliedWithin(supply, scope) : supply(scope))
  } catch (cause) {
    return E.left(failureOf('CreationFailed', provider, asking, cause))
  }
}

/** Calls `done` once, synchronously if nothing has to be awaited. */
export const obtainLater = (
  provider: Provider,
  scope: Scope,
  asking: Generation,
  done: (result: Result<unknown>) => void,
): void => {
  const refusal = needsScope(provider, scope)
  if (refusal) done(E.left(refusal))
  else if (!provider.cell && needsNoWaiting(provider, scope, asking)) done(obtain(provider, scope, asking))
  else
    build(
      provider.behind?.step.cycle === undefined ? (provider.behind ?? provider) : provider,
      scope,
      asking,
      true,
      done,
      shortcut,
    )
}
