// The hooks that Fastify runs when a reply is over. It has no event for the end of the last one, and `onRoute` misses
// routes that were added before the plugin loaded. So the lists are taken from the route's record, on the request.
import { isPromise } from '../../definitions/data.js'
import type { RequestScope } from './scopes.js'

const LATE_HOOKS = ['onResponse', 'onRequestAbort', 'onTimeout'] as const

/** Its last argument is `done`. It calls that, or returns a promise. */
type Hook = (request: object, ...rest: unknown[]) => unknown

type Route = Record<(typeof LATE_HOOKS)[number], ReadonlyArray<Hook> | null | undefined>

/** The same hook, with the scope held until it has ended and Fastify has begun the next one. */
const holding =
  (hook: Hook, scopes: WeakMap<object, RequestScope>): Hook =>
  (request, ...rest) => {
    const opened = scopes.get(request)
    if (!opened) return hook(request, ...rest)
    const done = rest.pop() as (error?: unknown) => void
    let release: (() => void) | undefined = opened.hold()
    const end = (error?: unknown): void => {
      try {
        done(error)
      } finally {
        release?.()
        release = undefined
      }
    }
    const fail = (error: unknown): void => end(error || new Error('a hook failed, and gave no error'))
    try {
      const result = opened.enter(() => hook(request, ...rest, end))
      if (isPromise(result)) result.then(() => end(), fail)
    } catch (error) {
      fail(error)
    }
    return undefined
  }

/** Gives the function that keeps a request's scope open through the late hooks of its route. */
export const hookHolder = (): ((request: object, opened: RequestScope) => void) => {
  const scopes = new WeakMap<object, RequestScope>()
  const wrapped = new WeakSet<Route>()
  let routeKey: symbol | undefined
  return (request, opened) => {
    routeKey ??= Object.getOwnPropertySymbols(request).find(({ description }) => description === 'fastify.context')
    const route: Route | undefined = routeKey && Reflect.get(request, routeKey)
    if (!route || !(route.onResponse || route.onRequestAbort || route.onTimeout)) return
    scopes.set(request, opened)
    if (wrapped.has(route)) return
    wrapped.add(route)
    for (const name of LATE_HOOKS) route[name] &&= route[name].map((hook) => holding(hook, scopes))
  }
}
