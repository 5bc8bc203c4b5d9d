// The functions that lazy references give.

import * as E from 'fp-ts/lib/Either.js'
import { type Errors, LAZY_CANNOT_WAIT } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import type { Result } from '../../errors/result.js'
import type { Reference } from '../language/terms.js'
import { currentIn, currentScopeOf, HIDDEN } from './current.js'
import { closed } from './failures.js'
import { obtain, obtainLater, outsideScope } from './obtain.js'
import { currentOf, type Generation, lineOf, ownBean, type Provider, type Scope, successorOf } from './state.js'

const orRaise = (result: Result<unknown>): unknown => {
  if (E.isRight(result)) return result.right
  const errors = result.left.map((error) =>
    error._tag === 'AsyncBean' && !error.hint ? { ...error, hint: LAZY_CANNOT_WAIT } : error,
  )
  return raise(errors as unknown as Errors)
}

/** The target's successor after a reload, so that a kept bean looks up the new generation's beans. */
const latest = (target: Provider, scope: Scope): Provider =>
  (scope.isRoot && target.generation.container === scope.container && successorOf(target)) || target

/** What to look up, and where. */
interface Whereabouts {
  readonly target: Provider
  readonly scope: Scope
  readonly asking: Generation
}

const lookupIn = (scope: Scope, asking: Generation, target: Provider): Result<Whereabouts> =>
  scope.phase === 'closed'
    ? E.left(closed(target))
    : E.right({ target: latest(target, scope), scope, asking: scope.isRoot ? currentOf(asking) : asking })

/** The target's provider in the scope's own generation. The scope may be older or newer than the target. */
const asKnownTo = ({ generation }: Scope, target: Provider): Provider | undefined => {
  for (let each: Generation | undefined = generation; each; each = each.parent)
    if (each === target.generation) return target
  const other = lineOf(generation).find(({ container }) => container === target.generation.container)
  return other && ownBean(other, target.step.id)
}

const OUTSIDE = 'No scope is current: call it within inScope, or within a request.'
const IN_SINGLETON =
  "A singleton's recipe and hooks see no scope: call it in a method, or give fromScope the option optional."

const lookupInCurrent = (
  scope: Scope | undefined,
  { container }: Generation,
  target: Provider,
): Result<Whereabouts> => {
  if (container.root.phase === 'closed') return E.left(closed(target))
  if (!scope) return E.left(outsideScope(target, currentIn(container) === HIDDEN ? IN_SINGLETON : OUTSIDE))
  const known = asKnownTo(scope, target)
  return known ? lookupIn(scope, scope.generation, known) : E.left(closed(target))
}

const now = (lookup: Result<Whereabouts>): unknown =>
  orRaise(E.isLeft(lookup) ? lookup : obtain(lookup.right.target, lookup.right.scope, lookup.right.asking))

const later = (lookup: Result<Whereabouts>): Promise<unknown> =>
  new Promise<Result<unknown>>((resolve) => {
    if (E.isLeft(lookup)) resolve(lookup)
    else obtainLater(lookup.right.target, lookup.right.scope, lookup.right.asking, resolve)
  }).then(orRaise)

/** The function for a lazy reference of the generation `owner`, in a bean that is built in `scope`. */
export const lazyFunction = (
  { gives, anywhere }: Reference,
  target: Provider,
  owner: Generation,
  scope: Scope,
  asking: Generation,
): (() => unknown) => {
  const run = gives.includes('async') ? later : now
  if (!gives.includes('current')) return () => run(lookupIn(scope, asking, target))
  return () => {
    const current = currentScopeOf(owner.container)
    if (anywhere && (!current || current.phase === 'closed')) return run === later ? Promise.resolve() : undefined
    return run(lookupInCurrent(current, owner, target))
  }
}
