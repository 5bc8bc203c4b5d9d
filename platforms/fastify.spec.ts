import { once } from 'node:events'
import websocket from '@fastify/websocket'
import { fastifyScopes } from 'beanfold/http'
import Fastify from 'fastify'
import WebSocket from 'ws'
import { equal, suite } from '../spec/support.js'
import { context, logOf, note, sleep } from './apps/shop.js'
import { finalLog } from './support.js'

const later = (event) => async () => void (await sleep(10).then(() => note(event)))

const shop = async () => {
  const app = Fastify()
  await app.register(websocket)
  app.register(fastifyScopes(context, (request: any) => ({ user: request.query.user })))
  app.register(async (routes) => {
    routes.addHook('onSend', later('send')).addHook('onResponse', later('first'))
    routes.addHook('onResponse', (_request, _reply, done) => void later('second')().then(() => done()))
    routes.get('/', { onResponse: later('third') }, async () => note('handler'))
  })
  app.get('/socket', { websocket: true }, (socket) => {
    socket.on('message', (data) => socket.send(note(`${data}`))).on('close', () => note('left'))
  })
  await app.ready()
  return app
}

const listen = (app) => app.listen({ host: '127.0.0.1', port: 0 })

const WAYS = {
  inject: {
    ask: async (app, path) => (await app.inject(path)).body,
    connect: (app, path) => app.injectWS(path),
  },
  loopback: {
    ask: async (app, path) => (await fetch((await listen(app)) + path)).text(),
    connect: async (app, path) => {
      const socket = new WebSocket((await listen(app)) + path)
      await once(socket, 'open')
      return socket
    },
  },
}

for (const [way, { ask, connect }] of Object.entries(WAYS))
  suite(`Fastify through ${way}`, (test) => {
    test('keeps the scope through every response hook', async () => {
      await using app = await shop()
      equal(await ask(app, `/?user=${way}`), `handler ${way};`)
      equal(await finalLog(() => logOf(way)), ['handler', 'send', 'first', 'second', 'third', 'closing', 'closed'])
    })

    // After `close`, the streams of `injectWS` stay open, and the handler hears nothing either.
    for (const ending of way === 'inject' ? ['terminate'] : ['close', 'terminate'])
      test(`keeps the scope of a WebSocket until the client calls ${ending}`, async () => {
        await using app = await shop()
        const user = `${way}-${ending}`
        const socket = await connect(app, `/socket?user=${user}`)
        await sleep(50)
        socket.send('hello')
        equal(`${(await once(socket, 'message'))[0]}`, `hello ${user};`)
        equal(logOf(user), ['hello'])
        socket[ending]()
        equal(await finalLog(() => logOf(user)), ['hello', 'left', 'closing', 'closed'])
      })
  })
