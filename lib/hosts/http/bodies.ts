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

/** The same chunks, and the scope closed after the last. It reads ahead, so a body that is whole needs no reader. */
export const closingAtEnd = (body: ReadableStream, { enter, close }: RequestScope): ReadableStream => {
  const reader = body.getReader()
  return new ReadableStream(
    {
      pull: async (controller) => {
        try {
          const { done, value } = await enter(() => reader.read())
          if (!done) return controller.enqueue(value)
          controller.close()
          close()
        } catch (cause) {
          close()
          throw cause
        }
      },
      cancel: (reason) => enter(() => reader.cancel(reason)).finally(close),
    },
    { highWaterMark: 2 },
  )
}
