// A request under Hono with no server of Node's behind it: on workerd, Bun or Lambda, or from `app.request`.
// biome-ignore lint/suspicious/noTsIgnore: it stays in the declarations, for users of another framework
/** @ts-ignore The peer is optional. */

import type { Context as HonoContext } from 'hono'
import { isObject } from '../../definitions/data.js'
import { withEnd } from './bodies.js'
import { followBunBody, isBun, watchUpgrade } from './bun.js'
import type { RequestScope } from './scopes.js'
import { outlastReply, relayed, webSocketOf } from './workerd.js'

/** Serves a request, and closes its scope when the body or the WebSocket of the reply has ended. */
export const serveFetch = async (c: HonoContext, next: () => Promise<void>, opened: RequestScope): Promise<void> => {
  const { method, signal } = c.req.raw
  // Lambda freezes the process once it has the reply, so without `waitUntil` the reply waits for the destroy hooks.
  const isLambda = isObject(c.env) && 'event' in c.env
  const closed = isBun() || outlastReply(c, opened) || !isLambda ? undefined : opened.closed()
  const close = (): unknown => {
    opened.close()
    return closed
  }
  const isUpgraded = isBun() ? watchUpgrade(c, opened) : undefined
  let onAbort = (): unknown => opened.closeAfterGrace()
  if (signal.aborted) onAbort()
  signal.addEventListener('abort', () => onAbort())

  /** Arranges for the end of the reply to close the scope. It gives false if the reply is over already. */
  const followReply = (): boolean => {
    if (signal.aborted) return false
    if (isUpgraded?.()) {
      // Bun aborts the request when the WebSocket ends, just before it calls the handler of that event.
      onAbort = () => setTimeout(close)
      return true
    }
    if (!c.finalized) return false
    const webSocket = webSocketOf(c.res)
    if (webSocket) {
      const { status, headers } = c.res
      c.res = undefined
      c.res = new Response(null, { status, headers, webSocket: relayed(webSocket, opened) } as ResponseInit)
      return true
    }
    // Hono drops the body for HEAD without cancelling it.
    if (method === 'HEAD' || !c.res.body) return false
    onAbort = close
    if (isBun()) followBunBody(c.res, opened)
    else {
      const body = withEnd(c.res.body, opened, close)
      c.res = new Response(body, c.res)
      // Middleware before the adapter may put another reply in its place, and never read this one.
      opened.closeAfterGrace(() => body.locked || c.res.body === body)
    }
    return true
  }

  let isFollowed = false
  try {
    await opened.enter(next)
    isFollowed = followReply()
  } finally {
    if (!isFollowed) await close()
  }
}
