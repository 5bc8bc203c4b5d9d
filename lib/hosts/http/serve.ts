// A scope around a request whose handlers say that they are done only by ending the reply: Express's and Fastify's.

import type { IncomingMessage, ServerResponse } from 'node:http'
import { isPromise } from '../../definitions/data.js'
import { messageOf } from '../../errors/causes.js'
import { emitInScope, follower, isUpgrade } from './replies.js'
import type { Open, RequestScope } from './scopes.js'

/**
 * `keep` puts the scope where handlers find it, and `next` goes on to the handlers or, given an error, to the error
 * handler. `reply.sent` is how Fastify says that a handler has taken the connection over.
 */
export type Serve<Request> = (
  request: Request,
  incoming: IncomingMessage,
  response: ServerResponse,
  keep: (opened: RequestScope) => void,
  next: (error?: Error) => void,
  reply?: { readonly sent: boolean },
) => void

/** A handler that has not begun its reply is still at work, though its client has gone. */
const closeAfterHandler = ({ close, closeAfterGrace }: RequestScope, response: ServerResponse): void => {
  const { end } = response
  response.end = (...args: unknown[]) => {
    queueMicrotask(close)
    return Reflect.apply(end, response, args)
  }
  closeAfterGrace()
}

/** To `next`, `undefined` or `'route'` would not be a failure. */
const asError = (cause: unknown): Error =>
  typeof cause === 'object' && cause ? (cause as Error) : new Error(messageOf(cause), { cause })

/** Serves the requests of one adapter. */
export const server = <Request>(context: unknown, open: Open<Request>): Serve<Request> => {
  const follow = follower(context)
  return (request, incoming, response, keep, next, reply) => {
    const refuse = (cause: unknown): void => {
      follow(incoming, response, () => {})
      next(asError(cause))
    }
    const proceed = (opened: RequestScope): void => {
      keep(opened)
      follow(incoming, response, () => {
        // A WebSocket tells its listeners of the end a few ticks after its connection does.
        if (isUpgrade(incoming) && reply?.sent) setImmediate(opened.close)
        else if (response.headersSent || response.writableEnded) opened.close()
        else closeAfterHandler(opened, response)
      })
      if (opened.isSought) emitInScope(opened, incoming, response, isUpgrade(incoming) ? response.socket : null)
      opened.enter(next)
    }
    let opened: ReturnType<Open<Request>>
    try {
      opened = open(request)
    } catch (cause) {
      return refuse(cause)
    }
    if (isPromise(opened)) opened.then(proceed).catch(refuse)
    else proceed(opened)
  }
}
