import { AsyncLocalStorage } from 'node:async_hooks'
import { upgradeWebSocket } from 'hono/cloudflare-workers'
import { appOf } from './hono.js'

const zipped = () => {
  const body = new Blob(['hello']).stream().pipeThrough(new CompressionStream('gzip'))
  return new Response(body, { headers: { 'content-encoding': 'gzip' }, encodeBody: 'manual' })
}

/** workerd calls the listeners of a WebSocket outside any async context, so each is bound to that of its request. */
const upgradeBound = (eventsOf) =>
  upgradeWebSocket(() =>
    Object.fromEntries(
      Object.entries<any>(eventsOf()).map(([name, listener]) => [name, AsyncLocalStorage.bind(listener)]),
    ),
  )

export default appOf({ upgradeWebSocket: upgradeBound, replies: { zipped } })
