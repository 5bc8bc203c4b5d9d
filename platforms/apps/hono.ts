// The shop under Hono. Each reply is served twice: under /scoped with the adapter, and under /plain without it.
import { honoScopes } from 'beanfold/http'
import { Hono } from 'hono'
import { setCookie } from 'hono/cookie'
import { streamSSE, streamText } from 'hono/streaming'
import { context, logOf, note, sleep } from './shop.js'

const bytes = (text) => new TextEncoder().encode(text)

/** A stream that makes each chunk only when it is read. */
const pulled = (count) => {
  let sent = 0
  const pull = async (controller) => {
    await sleep(10)
    if (sent < count) controller.enqueue(bytes(note(`chunk${++sent}`)))
    else controller.close()
  }
  return new ReadableStream({ pull }, { highWaterMark: 0 })
}

export const REPLIES = {
  text: (c) => c.text('hello'),
  json: (c) => c.json({ pets: ['Rex'] }, 201),
  bare: () => new Response('hello', { status: 202, statusText: 'Taken' }),
  bytes: () => new Response(new Uint8Array([0, 255, 1])),
  blob: () => new Response(new Blob(['a,b'], { type: 'text/csv' })),
  empty: (c) => c.body(null, 204),
  redirect: () => Response.redirect('http://127.0.0.1/pets', 307),
  cookies: (c) => {
    setCookie(c, 'a', '1')
    setCookie(c, 'b', '2')
    return c.text('hello')
  },
  events: (c) => streamSSE(c, (stream) => stream.writeSSE({ data: 'hello' })),
  failure: () => {
    throw new Error('boom')
  },
}

export const appOf = ({ upgradeWebSocket, replies = {} }: any = {}) => {
  const scopes = honoScopes(context, (c) => ({ user: c.req.query('user') }), { grace: 60_000 })
  const hasty = honoScopes(context, (c) => ({ user: c.req.query('user') }), { grace: 20 })
  const app = new Hono()
    .get('/log', (c) => c.json(logOf(c.req.query('user'))))
    .use('/scoped/*', scopes, (_, next) => {
      note('begun')
      return next()
    })
    .get('/scoped/pulled', (c) => c.body(pulled(2)))
    .get('/hasty', hasty, (c) => c.body(pulled(10)))
    .get('/scoped/slow', async (c) => {
      await sleep(300)
      return c.text(note('answered'))
    })
    .get('/scoped/endless', (c) => c.body(pulled(1000)))
    .get('/scoped/written', (c) =>
      streamText(c, async (stream) => {
        for (const event of ['chunk1', 'chunk2']) await sleep(10).then(() => stream.write(note(event)))
      }),
    )
    .get('/scoped/later', (c) => {
      c.executionCtx.waitUntil(sleep(50).then(() => note('later')))
      return c.text('hello')
    })
    .onError((error, c) => c.text(error.message, 500))
  for (const [name, reply] of Object.entries<any>({ ...REPLIES, ...replies }))
    app.get(`/plain/${name}`, reply).get(`/scoped/${name}`, reply)
  const onMessage = ({ data }, socket) => (data === 'bye' ? socket.close(4000, 'bye') : socket.send(note(data)))
  const onClose = (_, socket) => {
    note('left')
    socket.close()
  }
  if (upgradeWebSocket)
    app.get(
      '/scoped/socket',
      upgradeWebSocket(() => ({ onMessage, onClose })),
    )
  return app
}
