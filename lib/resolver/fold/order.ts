// The order of stopping: the reverse of starting, but never a bean before those that use it.
import { cyclicParts, reach, usersAmong } from '../language/walks.js'
import {
  type Generation,
  innerOf,
  inputsOf,
  lineOf,
  type Provider,
  providersUsedBy,
  type Scope,
  type Started,
} from './state.js'

/** The providers that a scope has built, or all of a child context's; then those of its inner scopes and children. */
const providersIn = (scope: Scope): Provider[] => [
  ...(scope.isRoot
    ? scope.generation.providers
    : lineOf(scope.generation)
        .flatMap(({ providers }) => providers)
        .filter(({ step }) => step.lifetime === 'scoped' && scope.cells[step.slot])),
  ...innerOf(scope).flatMap(providersIn),
]

/**
 * The ids of the context's beans that `providers` need, directly or not. Unlike a provider, an id outlasts a reload.
 */
const idsNeededBy = (providers: ReadonlyArray<Provider>, { container }: Generation): string[] =>
  [...reach(providers, providersUsedBy)].flatMap(({ step, generation }) =>
    generation.container === container ? step.id : [],
  )

export const idsUsedBy = (inner: Scope, generation: Generation): string[] => idsNeededBy(providersIn(inner), generation)

/** The beans that scoped beans and open child contexts need, and that should therefore outlast them. */
export const idsNeededInside = (generation: Generation): Set<string> => {
  const children = innerOf(generation.container.root).filter(({ isRoot }) => isRoot)
  const scoped = generation.providers.filter(({ step }) => step.lifetime === 'scoped')
  return new Set(idsNeededBy([...scoped, ...children.flatMap(providersIn)], generation))
}

/** The beans that hold the context: until stopped, they may use any bean and open scopes. */
export const contextHolders = (generation: Generation): Set<Provider> => {
  const { providers } = generation
  const handles = providers.filter(({ step }) => step.term._tag === 'Context')
  if (!handles.length) return new Set()
  const users = usersAmong(providers, providersUsedBy)
  const holders = reach(handles, (provider) => (provider.step.lifetime === 'prototype' ? users.get(provider) : []))
  const needed = idsNeededInside(generation)
  return new Set([...holders].filter(({ step }) => !needed.has(step.id)))
}

const innerBeansOf = (provider: Provider): Provider[] =>
  inputsOf(provider).flatMap((input) =>
    input.step.listing ? [] : input.step.lifetime === 'prototype' ? innerBeansOf(input) : input,
  )

/** Orders `firsts` for stopping: each comes after its users among `started`, and before its own inner beans. */
export const usersFirst = (
  started: ReadonlyArray<Started>,
  firsts: ReadonlyArray<Started>,
  scope: Scope,
): Started[] => {
  const records = new Map<Provider, Started[]>()
  for (const each of started) records.set(each.provider, [each, ...(records.get(each.provider) ?? [])])
  // A scope stops none of the singletons, so it need not look below them.
  const next = (provider: Provider): Provider[] => (!scope.isRoot && provider.cell ? [] : providersUsedBy(provider))
  const providers = [...reach(records.keys(), next)]
  // A lazy reference counts as a use, unless it closes a cycle.
  const isLazy = ({ step }: Provider): boolean => step.later !== undefined
  const inCycles = new Set(providers.some(isLazy) ? cyclicParts(providers, next).flat() : [])
  const users = usersAmong(providers, (provider) => (isLazy(provider) && inCycles.has(provider) ? [] : next(provider)))

  const order: Started[] = []
  const seen = new Set<Provider>()
  // Each bean is met twice: first to go through its users, then, once it is stopped, through its inner beans.
  const path: Array<{ readonly provider: Provider; rest: Iterator<Provider>; isStopped: boolean }> = []
  const enter = (provider: Provider): void => {
    if (!seen.has(provider)) path.push({ provider, rest: (users.get(provider) ?? []).values(), isStopped: false })
    seen.add(provider)
  }
  for (const { provider } of firsts) {
    enter(provider)
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const next = top.rest.next()
      if (!next.done) enter(next.value)
      else if (top.isStopped) path.pop()
      else {
        order.push(...(records.get(top.provider) ?? []))
        top.isStopped = true
        top.rest = (top.provider.step.lifetime === 'prototype' ? [] : innerBeansOf(top.provider)).values()
      }
    }
  }
  return order
}
