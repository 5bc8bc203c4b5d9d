import type { IncomingMessage, ServerResponse } from 'node:http'
// biome-ignore lint/suspicious/noTsIgnore: it stays in the declarations, for users of another framework
/** @ts-ignore The peer is optional. */
import type { Context as HonoContext, MiddlewareHandler } from 'hono'
import { isPromise } from '../../definitions/data.js'
import type { AnyContext, ScopeOf } from '../node/typing.js'
import { closingAtEnd, readInScope } from './bodies.js'
import { emitInScope, follower } from './replies.js'
import { opener, type RequestScope } from './scopes.js'
import type { ScopeArguments } from './typing.js'

/** What Hono's Node server gives as `c.env`. */
interface NodeBindings {
  readonly incoming?: IncomingMessage
  readonly outgoing?: ServerResponse
}

/** With no Node server behind it, as under `app.request`, a reply is over when its body is. */
const serveFetch = async (c: HonoContext, next: () => Promise<void>, opened: RequestScope): Promise<void> => {
  const { method, signal } = c.req.raw
  if (signal.aborted) opened.closeLater()
  signal.addEventListener('abort', opened.closeLater)
  let body: ReadableStream | null = null
  try {
    await opened.enter(next)
    // Hono drops the body for HEAD without cancelling it.
    if (c.finalized && method !== 'HEAD' && !signal.aborted) body = c.res.body && closingAtEnd(c.res.body, opened)
  } finally {
    if (!body) opened.close()
  }
  if (!body) return
  signal.addEventListener('abort', opened.close)
  c.res = new Response(body, c.res)
}

/**
 * Hono middleware that gives each request a scope at `c.var.scope`, and closes it after the reply. `values` is given
 * `c`, as handlers are.
 */
export const honoScopes = <C extends AnyContext>(
  context: C,
  ...rest: ScopeArguments<C, HonoContext>
): MiddlewareHandler<{ Variables: { scope: ScopeOf<C> } }> => {
  const open = opener<HonoContext>(context, rest)
  const follow = follower(context)
  return async (c, next) => {
    const { incoming, outgoing }: NodeBindings = c.env ?? {}
    let opened: RequestScope | undefined
    // The scope closes after both the reply and the handlers.
    let awaited = 2
    if (incoming && outgoing) follow(incoming, outgoing, () => (--awaited ? opened?.closeLater() : opened?.close()))
    const opening = open(c)
    opened = isPromise(opening) ? await opening : opening
    c.set('scope', opened.scope)
    if (!incoming || !outgoing) return serveFetch(c, next, opened)
    if (awaited < 2) opened.closeLater()
    if (opened.isSought) emitInScope(opened, incoming, outgoing)
    try {
      await opened.enter(next)
      if (opened.isSought && c.finalized) readInScope(c.res, opened)
    } finally {
      if (!--awaited) opened.close()
    }
  }
}
