// The body of a `Response`, which may still be in the making when its handler has returned.
import type { RequestScope } from './scopes.js'

/**
 * Hono's Node server has a `Response` of its own, which keeps `[status, body, headers]` under a symbol. Asking one for
 * its `body` would turn plain text into a stream, at several times the cost of the whole request.
 */
const bodyOf = (response: Response): unknown => {
  for (const key of Object.getOwnPropertySymbols(response)) {
    const held: unknown = Reflect.get(response, key)
    if (Array.isArray(held) && held[0] === response.status) return held[1]
  }
  return response.body
}

/** A stream makes its next chunk when the server reads, so that is where the scope has to be current. */
export const readInScope = (response: Response, { enter }: RequestScope): void => {
  const body = bodyOf(response)
  if (!(body instanceof ReadableStream)) return
  const { getReader, pipeThrough, pipeTo } = body
  // Middleware that stands before the adapter may pipe it, as `compress` does.
  body.pipeThrough = (...args: unknown[]) => enter(() => Reflect.apply(pipeThrough, body, args))
  body.pipeTo = (...args: unknown[]) => enter(() => Reflect.apply(pipeTo, body, args))
  body.getReader = (...options: unknown[]) => {
    const reader = Reflect.apply(getReader, body, options)
    const { read } = reader
    reader.read = (...args: unknown[]) => enter(() => Reflect.apply(read, reader, args))
    return reader
  }
}

/**
 * The number of bytes in a body, where workerd knows it. workerd takes `Content-Length` from there and not from the
 * headers, and shows the number only under a symbol.
 */
const lengthOf = (body: ReadableStream): unknown => {
  const key = Object.getOwnPropertySymbols(ReadableStream.prototype).find(({ description }) => description === 'length')
  return key && Reflect.get(body, key)
}

/**
 * A stream of the same chunks, which awaits `onEnd` when `body` ends, fails or is cancelled. It reads ahead, so a body
 * of one chunk ends even if nobody reads it.
 */
export const withEnd = (body: ReadableStream, { enter }: RequestScope, onEnd: () => unknown): ReadableStream => {
  const expectedLength = lengthOf(body)
  const reader = body.getReader()
  let isCancelled = false
  const source = {
    expectedLength,
    pull: async (controller: ReadableStreamDefaultController): Promise<void> => {
      try {
        const { done, value } = await enter(() => reader.read())
        if (isCancelled) return
        if (!done) return controller.enqueue(value)
      } catch (cause) {
        await onEnd()
        throw cause
      }
      await onEnd()
      if (!isCancelled) controller.close()
    },
    cancel: (reason: unknown): Promise<void> => {
      isCancelled = true
      return enter(() => reader.cancel(reason)).finally(onEnd)
    },
  }
  return new ReadableStream(source, { highWaterMark: 2 })
}
