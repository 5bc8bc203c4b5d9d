import type { IncomingMessage, ServerResponse } from 'node:http'
// biome-ignore lint/suspicious/noTsIgnore: it stays in the declarations, for users of another framework
/** @ts-ignore The peer is optional. */
import type { Context as HonoContext, MiddlewareHandler } from 'hono'
import { isPromise } from '../../definitions/data.js'
import type { AnyContext, ScopeOf } from '../node/typing.js'
import { readInScope } from './bodies.js'
import { serveFetch } from './fetch.js'
import { emitInScope, follower, isUpgrade } from './replies.js'
import { opener, type RequestScope } from './scopes.js'
import type { ScopeArguments } from './typing.js'

/** What Hono's Node server gives as `c.env`. */
interface NodeBindings {
  readonly incoming?: IncomingMessage
  readonly outgoing?: ServerResponse
}

/**
 * Hono middleware that gives each request a scope at `c.var.scope`, and closes it after the reply. `values` is given
 * `c`, as handlers are.
 */
export const honoScopes = <C extends AnyContext, R = unknown, Told = unknown>(
  context: C,
  ...rest: ScopeArguments<C, HonoContext, R, Told>
): MiddlewareHandler<{ Variables: { scope: ScopeOf<C> } }> => {
  const open = opener<HonoContext>(context, rest)
  const follow = follower(context)
  return async (c, next) => {
    const { incoming, outgoing }: NodeBindings = c.env ?? {}
    // The server for WebSockets gives no `outgoing`, and ends the connection if the upgrade is refused.
    const upgraded = incoming?.socket?.once && !outgoing && isUpgrade(incoming) ? incoming.socket : undefined
    let opened: RequestScope | undefined
    // The scope closes after both the reply and the handlers.
    let awaited = 2
    const onEnd = (): void => (--awaited ? opened?.closeAfterGrace() : opened?.close())
    if (incoming && outgoing) follow(incoming, outgoing, onEnd)
    else if (upgraded?.destroyed) onEnd()
    // A WebSocket tells its listeners of the end a few ticks after its connection does.
    else upgraded?.once('close', () => setImmediate(onEnd))
    const opening = open(c)
    opened = isPromise(opening) ? await opening : opening
    c.set('scope', opened.scope)
    const ending = outgoing ?? upgraded
    if (!incoming || !ending) return serveFetch(c, next, opened)
    if (awaited < 2) opened.closeAfterGrace()
    if (opened.isSought) emitInScope(opened, incoming, ending)
    try {
      await opened.enter(next)
      if (opened.isSought && c.finalized) readInScope(c.res, opened)
    } finally {
      if (!--awaited) opened.close()
    }
  }
}
