// The events of a request to Node's HTTP server, on which all three frameworks stand.
import type { EventEmitter } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import { controlOf } from '../../resolver/control.js'
import type { RequestScope } from './scopes.js'

/** Calls `onEnd` once, when the reply has been sent or its client has gone. That may be at once. */
export type Follow = (request: IncomingMessage, response: ServerResponse, onEnd: () => void) => void

/** Under HTTP/2 a request has a stream, and shares its socket. */
const isGone = (request: IncomingMessage & { readonly stream?: { readonly destroyed: boolean } }): boolean =>
  (request.stream ?? request.socket).destroyed

/**
 * Follows the replies for a context. From the moment that it closes they end their connections: a client that kept one
 * alive would hold the server open, and send requests that can only be refused.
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

  return (request, response, onEnd) => {
    if (response.destroyed || isGone(request)) return onEnd()
    if (control?.isOpen() === false) response.shouldKeepAlive = false
    const queue = response.socket ? undefined : queueOf(request.socket)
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
  }
}

/** The events of a request and its reply come from the connection: their listeners would see no scope, or another's. */
export const emitInScope = ({ enter }: RequestScope, ...emitters: ReadonlyArray<EventEmitter>): void => {
  for (const emitter of emitters) {
    const { emit } = emitter
    emitter.emit = (...args: [string | symbol, ...unknown[]]) =>
      emitter.listenerCount(args[0]) ? enter(() => emit.apply(emitter, args)) : emit.apply(emitter, args)
  }
}
