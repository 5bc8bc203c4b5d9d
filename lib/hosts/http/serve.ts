// A scope around a request whose handlers say that they are done only by ending the reply: Express's and Fastify's.
import type { IncomingMessage, ServerResponse } from 'node:http'
import { isPromise } from '../../definitions/data.js'
import { messageOf } from '../../errors/errors.js'
import type { Context } from '../../typing/context.js'
import { emitInScope, follower } from './replies.js'
import type { Open, RequestScope } from './scopes.js'

/** `keep` puts the scope where handlers find it, and `next` goes on to them or, given an error, to its handling. */
export type Serve<Request> = (
  request: Request,
  incoming: IncomingMessage,
  response: ServerResponse,
  keep: (scope: Context) => void,
  next: (error?: Error) => void,
) => void

/** A handler that has not begun its reply is still at work, though its client has gone. */
const closeAfterHandler = ({ close, closeLater }: RequestScope, response: ServerResponse): void => {
  const { end } = response
  response.end = (...args: unknown[]) => {
    queueMicrotask(close)
    return Reflect.apply(end, response, args)
  }
  closeLater()
}

/** To `next`, `undefined` or `'route'` would not be a failure. */
const asError = (cause: unknown): Error =>
  typeof cause === 'object' && cause ? (cause as Error) : new Error(messageOf(cause), { cause })

/** Serves the requests of one adapter. */
export const server = <Request>(context: unknown, open: Open<Request>): Serve<Request> => {
  const follow = follower(context)
  return (request, incoming, response, keep, next) => {
    const refuse = (cause: unknown): void => {
      follow(incoming, response, () => {})
      next(asError(cause))
    }
    const proceed = (opened: RequestScope): void => {
      keep(opened.scope)
      follow(incoming, response, () =>
        response.headersSent || response.writableEnded ? opened.close() : closeAfterHandler(opened, response),
      )
      if (opened.isSought) emitInScope(opened, incoming, response)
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
