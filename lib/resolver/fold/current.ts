// The current scope, in which `fromScope` looks. While a bean is built or destroyed, the bean decides and not its
// caller: a scoped bean's recipe and hooks see the bean's scope, and a singleton's see none.
import { NONE } from '../../definitions/data.js'
import { type Build, type Container, type Current, type Generation, lineOf, type Scope, type Storage } from './state.js'

/** A scope that is opened by hand comes with no storage from a host, so the runtime is asked for one. */
const builtInStorage = (): Storage | undefined => {
  const { process } = globalThis as { process?: { getBuiltinModule?: (id: string) => unknown } }
  const hooks = process?.getBuiltinModule?.('node:async_hooks') as { AsyncLocalStorage: new () => Storage } | undefined
  return hooks && new hooks.AsyncLocalStorage()
}

/** Registers a context as a user of its hierarchy's storage. Only a context that asks for the current scope is one. */
export const shareStorage = (container: Container): void => {
  const { shared } = container
  shared.storage ??= builtInStorage()
  shared.storageUsers.add(container)
}

/** A storage that is still enabled slows every promise of the process, so the last of its users disables it. */
export const releaseStorage = (container: Container): void => {
  const { shared } = container
  if (!shared.storageUsers.delete(container) || shared.storageUsers.size) return
  shared.storage?.disable?.()
  shared.storage = undefined
}

/** True if a bean of this context or of one above it asks for the current scope. */
export const usesCurrent = (generation: Generation): boolean =>
  lineOf(generation).some(({ container }) => container.shared.storageUsers.has(container))

/** The stored value that hides the caller's scopes from a singleton's code. */
export const HIDDEN: Current = NONE

/** The scopes that are current now. */
export const currentIn = ({ shared }: Container): Current => shared.storage?.getStore() as Current

export const withCurrent = <A>(container: Container, current: Current, work: () => A): A =>
  container.shared.storage && currentIn(container) !== current
    ? container.shared.storage.run(current ?? HIDDEN, work)
    : work()

/** Runs `work` with `scope` current, or with no scope current if `scope` is a root. */
export const inOwnScope = <A>(scope: Scope, work: () => A): A =>
  scope.container.shared.storage ? withCurrent(scope.container, scope.isRoot ? undefined : [scope], work) : work()

/** The scopes that are current during a build. A prototype sees the same as the bean or caller that asked for it. */
export const currentFor = (build: Build): Current => {
  const { scope, lookup } = build
  if (!scope.isRoot) return [scope]
  for (let each: Build | undefined = build; each?.lookup === lookup; each = each.asker) if (each.cell) return undefined
  return lookup.current
}

/** The innermost current scope that has the beans of this context. */
export const currentScopeOf = (container: Container): Scope | undefined =>
  currentIn(container)?.find(
    (scope) => scope.container === container || lineOf(scope.generation).some((each) => each.container === container),
  )

/** Runs a caller's work with a scope current. The current scopes of other contexts stay current. */
export const asCurrent = <A>(scope: Scope, newStorage: () => Storage, work: () => A): A => {
  const { container } = scope
  if (!usesCurrent(scope.generation)) return work()
  container.shared.storage ??= newStorage()
  const others = currentIn(container)?.filter((each) => each.container !== container)
  return withCurrent(container, others?.length ? [scope, ...others] : [scope], work)
}
