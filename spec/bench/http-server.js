// One server of the HTTP benchmark: `node --expose-gc http-server.js FRAMEWORK WIRING [DRAIN]`, with a channel to its
// parent. With DRAIN it has a readiness route, and goes on serving for that many milliseconds once it is not ready.
import { AsyncLocalStorage, executionAsyncResource } from 'node:async_hooks'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import * as adapters from '../../dist/esm/http.js'
import { currentContext, define, ref, scoped, singleton, supplied } from '../../dist/esm/index.js'
import { fromScope, run } from '../../dist/esm/node.js'

const [framework, wiring, drain] = process.argv.slice(2)
const isByHand = wiring.startsWith('hand')
const usesCurrent = wiring.endsWith('current')
const counts = { opened: 0, closed: 0, begun: 0, finished: 0, late: 0 }

// If a full collection finds no object of `nextTick` alive, V8 makes that function slow for good. That would fall on
// one server or the other by chance, so each keeps one.
process.nextTick(() => {
  globalThis.tick = executionAsyncResource()
})

class Database {
  isOpen = true
  close() {
    this.isOpen = false
  }
}
class Visit {
  isOpen = true
  constructor(user, db) {
    Object.assign(this, { user, db })
    counts.opened++
  }
  close() {
    this.isOpen = false
    counts.closed++
  }
}
class Greeter {
  constructor(visit) {
    this.visit = visit
  }
}

/** The handlers by path. Every reply ends in `!`, which is how the client finds its end. */
const routesOf = (greeter) => {
  const greet = (visit) => `hello ${(usesCurrent ? greeter.visit() : visit).user}!`
  return {
    '/': greet,
    '/fail': () => {
      throw new Error('failed!')
    },
    '/slow': async (visit) => {
      counts.begun++
      await sleep(5)
      if (!visit.isOpen || !visit.db.isOpen) counts.late++
      counts.finished++
      return greet(visit)
    },
  }
}

/** What a careful user writes with no container: an object for each request, closed when its reply is. */
const byHand = () => {
  const db = new Database()
  const storage = new AsyncLocalStorage()
  return {
    greeter: new Greeter(() => storage.getStore()),
    open: (user, response) => {
      const visit = new Visit(user, db)
      response.on('close', () => visit.close())
      return visit
    },
    enter: usesCurrent ? (visit, next) => storage.run(visit, next) : (_, next) => next(),
  }
}

const visitOf = isByHand ? (visit) => visit : (scope) => scope.get('visit').right

const LISTENERS = {
  hono: async (context, routes, hand) => {
    const app = new (await import('hono')).Hono()
    app.use(
      hand
        ? async (c, next) => {
            c.set('scope', hand.open(c.req.header('x-user'), c.env.outgoing))
            await hand.enter(c.get('scope'), next)
          }
        : adapters.honoScopes(context, (c) => ({ user: c.req.header('x-user') })),
    )
    for (const [path, route] of routes) app.get(path, async (c) => c.text(await route(visitOf(c.get('scope')))))
    app.onError((_, c) => c.text('failed!', 500))
    return (await import('@hono/node-server')).getRequestListener(app.fetch)
  },
  fastify: async (context, routes, hand) => {
    const app = (await import('fastify')).default()
    if (hand)
      app.decorateRequest('scope', null).addHook('onRequest', (request, reply, next) => {
        request.scope = hand.open(request.headers['x-user'], reply.raw)
        hand.enter(request.scope, next)
      })
    else app.register(adapters.fastifyScopes(context, (request) => ({ user: request.headers['x-user'] })))
    app.setErrorHandler((_, __, reply) => reply.code(500).send('failed!'))
    for (const [path, route] of routes) app.get(path, async (request) => route(visitOf(request.scope)))
    return (await app.ready()).routing
  },
  express: async (context, routes, hand) => {
    const app = (await import('express')).default()
    app.use(
      hand
        ? (request, response, next) => {
            response.locals.scope = hand.open(request.headers['x-user'], response)
            hand.enter(response.locals.scope, next)
          }
        : adapters.expressScopes(context, (request) => ({ user: request.headers['x-user'] })),
    )
    for (const [path, route] of routes)
      app.get(path, async (_, response) => response.send(await route(visitOf(response.locals.scope))))
    return app.use((_, __, response, _next) => response.status(500).send('failed!'))
  },
}

class Server {
  isReady = true
  constructor(context, greeter, hand) {
    this.listener = LISTENERS[framework](context, Object.entries(routesOf(greeter)), hand)
  }
  async listen() {
    const listener = await this.listener
    const withReadiness = (request, response) =>
      request.url === '/ready' ? response.writeHead(this.isReady ? 200 : 503).end() : listener(request, response)
    this.http = createServer(drain ? withReadiness : listener).listen(0, '127.0.0.1')
    await once(this.http, 'listening')
    process.send({ port: this.http.address().port })
  }
  async drain() {
    this.isReady = false
    await sleep(Number(drain))
  }
  async close() {
    await once(this.http.close(), 'close')
  }
}

process.on('disconnect', () => process.exit())
process.on('message', (wish) => {
  if (wish === 'heap') globalThis.gc()
  const { user, system } = process.cpuUsage()
  process.send({ ...counts, cpu: user + system, heap: process.memoryUsage().heapUsed })
})

if (isByHand) {
  const hand = byHand()
  await new Server(undefined, hand.greeter, hand).listen()
} else {
  await run(
    define({
      db: singleton(Database, [], { destroy: 'close' }),
      user: supplied(),
      visit: scoped(Visit, [ref('user'), ref('db')], { destroy: 'close' }),
      greeter: singleton(Greeter, usesCurrent ? [fromScope(ref('visit'))] : []),
      server: singleton(Server, [currentContext(), ref('greeter')], {
        init: 'listen',
        destroy: 'close',
        startsLast: true,
      }),
    }),
    { beforeClose: Number(drain) ? ({ beans }) => beans.server.drain() : undefined },
  )
  process.send(counts, () => process.disconnect())
}
