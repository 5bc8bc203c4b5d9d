// workerd, the runtime of Cloudflare Workers, drops whatever is pending once a reply is over.
import { isFunction } from '../../definitions/data.js'
import type { RequestScope } from './scopes.js'
import { withMember } from './shadow.js'

interface Execution {
  readonly waitUntil: (work: Promise<unknown>) => void
}

const executionOf = (c: { readonly executionCtx: Execution }): Execution | undefined => {
  try {
    return c.executionCtx
  } catch {
    // This is how Hono says that the platform gave none.
    return undefined
  }
}

/**
 * Has the platform wait for the scope's close, and the scope wait for the work that handlers give to `waitUntil`. It
 * gives false if the platform has no `waitUntil`.
 */
export const outlastReply = (c: { readonly executionCtx: Execution }, opened: RequestScope): boolean => {
  const execution = executionOf(c)
  if (!isFunction(execution?.waitUntil)) return false
  execution.waitUntil(opened.closed())
  const waitUntil = (work: Promise<unknown>): void => {
    execution.waitUntil(work)
    const release = opened.hold()
    Promise.resolve(work).then(release, release)
  }
  Object.defineProperty(c, 'executionCtx', { value: withMember(execution, 'waitUntil', waitUntil), configurable: true })
  return true
}

interface SocketEvent {
  readonly data: unknown
  readonly code?: number
  readonly reason?: string
}

/** One end of a `WebSocketPair`. */
interface SocketEnd {
  binaryType: string
  readonly accept: (options: { readonly allowHalfOpen: boolean }) => void
  readonly send: (data: unknown) => void
  readonly close: (code?: number, reason?: string) => void
  readonly addEventListener: (type: 'message' | 'close' | 'error', listener: (event: SocketEvent) => void) => void
}

declare const WebSocketPair: new () => readonly [SocketEnd, SocketEnd]

/** The WebSocket of a reply that a handler made. A reply from `fetch` has an address, and its handlers run elsewhere. */
export const webSocketOf = (response: Response & { readonly webSocket?: SocketEnd | null }): SocketEnd | undefined =>
  (response.status === 101 && !response.url && response.webSocket) || undefined

const NO_CODE = 1005
const DROPPED = 1006
const GOING_AWAY = 1001

/** An end that has gone throws. Its own `close` or `error` event tells the other end. */
const unlessGone = (action: () => void): void => {
  try {
    action()
  } catch {}
}

/** Passes messages and the close from one end to the other, and calls `onEnd` once. */
const forward = (from: SocketEnd, to: SocketEnd, onEnd: () => void): void => {
  let hasEnded = false
  const end = ({ code = DROPPED, reason }: SocketEvent): void => {
    if (hasEnded) return
    hasEnded = true
    // Two of the codes can be received but not sent.
    unlessGone(() => (code === NO_CODE ? to.close() : to.close(code === DROPPED ? GOING_AWAY : code, reason)))
    onEnd()
  }
  from.binaryType = 'arraybuffer'
  from.accept({ allowHalfOpen: true })
  from.addEventListener('message', ({ data }) => unlessGone(() => to.send(data)))
  from.addEventListener('close', end)
  from.addEventListener('error', end)
}

/**
 * A WebSocket for the reply that passes everything on to `original`, and closes the scope when both sides have closed.
 * An end that is handed to the client has no events, so only a relay can see the close.
 */
export const relayed = (original: SocketEnd, { close, closeAfterGrace }: RequestScope): SocketEnd => {
  const { 0: forClient, 1: ours } = new WebSocketPair()
  let sidesOpen = 2
  // The handler of the `close` event is still to run when the second side has ended.
  const onEnd = (): unknown => (--sidesOpen ? closeAfterGrace() : setTimeout(close, 1))
  forward(original, ours, onEnd)
  forward(ours, original, onEnd)
  return forClient
}
