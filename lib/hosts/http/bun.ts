// How to tell on Bun that a reply has ended.
import { isFunction, isObject, isRecord } from '../../definitions/data.js'
import type { RequestScope } from './scopes.js'
import { withMember } from './shadow.js'

export const isBun = (): boolean => 'Bun' in globalThis

/**
 * Closes the scope when the body has ended, and leaves the reply in place: Bun takes the `Content-Type`, the length
 * and ranges from the original body.
 */
export const followBunBody = (response: Response, opened: RequestScope): void => {
  // A stream keeps the scope that it was made in, but an async generator does not. Cloning puts a stream before it.
  if (opened.isSought)
    opened.enter(() =>
      response
        .clone()
        .body?.cancel()
        .catch(() => {}),
    )
  const body = response.body as ReadableStream
  // A static import would keep this file from loading on a workerd that has only `nodejs_als`.
  process.getBuiltinModule('node:stream').finished(body as never, opened.close)
  opened.closeAfterGrace(() => body.locked)
}

interface BunServer {
  readonly upgrade: (request: Request, options?: { readonly data?: { events?: unknown } }) => boolean
}

/** The handlers that Hono's `upgradeWebSocket` was given, each with the scope current. */
const eventsInScope = (events: object, { enter }: RequestScope): object =>
  new Proxy(events, {
    get: (target, name) => {
      const handler: unknown = Reflect.get(target, name)
      return isFunction(handler) ? (...args: unknown[]) => enter(() => Reflect.apply(handler, target, args)) : handler
    },
  })

/**
 * Gives a function that tells whether the request has become a WebSocket. The reply does not show that, so the
 * handlers get a server in `c.env` that notes the call of `upgrade`.
 */
export const watchUpgrade = (
  c: { env: unknown; readonly req: { readonly raw: Request } },
  opened: RequestScope,
): (() => boolean) | undefined => {
  const { env } = c
  if (!isObject(env) || !c.req.raw.headers.has('upgrade')) return undefined
  const server = ('server' in env ? env.server : env) as BunServer | undefined
  if (!isFunction(server?.upgrade)) return undefined
  let isUpgraded = false
  const upgrade: BunServer['upgrade'] = (request, options) => {
    const data = options?.data
    if (opened.isSought && isRecord(data) && isObject(data.events)) data.events = eventsInScope(data.events, opened)
    isUpgraded = server.upgrade(request, options)
    return isUpgraded
  }
  const watched = withMember(server, 'upgrade', upgrade)
  c.env = 'server' in env ? withMember(env, 'server', watched) : watched
  return () => isUpgraded
}
