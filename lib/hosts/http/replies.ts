// The events of a request on Node. Test helpers and adapters for Lambda imitate Node's objects, and leave parts out.
import type { EventEmitter } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import { isFunction } from '../../definitions/data.js'
import { controlOf } from '../../resolver/control.js'
import type { RequestScope } from './scopes.js'

/** Calls `onEnd` once, when the reply has been sent or its client has gone. That may be at once. */
export type Follow = (request: IncomingMessage, response: ServerResponse, onEnd: () => void) => void

/** What Node's own requests have beyond their declared type. */
interface Incoming extends IncomingMessage {
  /** Under HTTP/2 a request has a stream, and shares its socket. */
  readonly stream?: { readonly destroyed: boolean }
  readonly upgrade?: boolean | null
  readonly socket: Socket & { readonly server?: unknown }
}

const isGone = (request: Incoming): boolean => (request.stream ?? request.socket)?.destroyed

/** True if the connection has left the HTTP server, as for a WebSocket, and so belongs to this request alone. */
export const isUpgrade = (request: Incoming): boolean => request.upgrade ?? !!request.headers?.upgrade

/**
 * Follows the replies for a context. Once the context begins to close, each reply ends its connection: a client that
 * kept a connection alive would hold the server open, and send requests that can only be refused.
 */
export const follower = (context: unknown): Follow => {
  /** Each reply takes a free place. A `Set` that changes with every request would cost more than the scope does. */
  const underWay: Array<ServerResponse | undefined> = []
  const free: number[] = []
  /** Node tells a pipelined reply nothing when its connection goes before its turn. */
  const queued = new WeakMap<Socket, Set<() => void>>()
  const control = controlOf(context)
  control?.onClose(() => {
    for (const response of underWay) if (response) response.shouldKeepAlive = false
  })

  const queueOf = (socket: Socket): Set<() => void> => {
    const known = queued.get(socket)
    if (known) return known
    const queue = new Set<() => void>()
    queued.set(socket, queue)
    socket.once('close', () => {
      for (const end of queue) end()
    })
    return queue
  }

  return (request: Incoming, response, onEnd) => {
    if (response.destroyed || isGone(request)) return onEnd()
    if (control?.isOpen() === false) response.shouldKeepAlive = false
    const queue = !response.socket && isFunction(request.socket?.once) ? queueOf(request.socket) : undefined
    const place = free.pop() ?? underWay.length
    const end = (): void => {
      if (underWay[place] !== response) return
      underWay[place] = undefined
      free.push(place)
      queue?.delete(end)
      // Other listeners, of the reply or of a request that was dropped, may still want their beans.
      if (response.listenerCount('close') > 1 || !response.writableEnded) queueMicrotask(onEnd)
      else onEnd()
    }
    underWay[place] = response
    queue?.add(end)
    response.on('close', end)
    // With no server behind it, a reply may finish and never close. Other listeners of `close` get their chance first.
    if (!request.socket?.server)
      response.on('finish', () => (response.listenerCount('close') > 1 ? setImmediate(end) : queueMicrotask(end)))
  }
}

/** Makes the scope current for listeners. Events come from the connection, which has no scope, or another request's. */
export const emitInScope = ({ enter }: RequestScope, ...emitters: ReadonlyArray<EventEmitter | null>): void => {
  for (const emitter of emitters) {
    if (!emitter?.emit) continue
    const { emit } = emitter
    emitter.emit = (...args: [string | symbol, ...unknown[]]) =>
      emitter.listenerCount(args[0]) ? enter(() => emit.apply(emitter, args)) : emit.apply(emitter, args)
  }
}
