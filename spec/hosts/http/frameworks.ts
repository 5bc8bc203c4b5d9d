// The same routes on each real framework. A route gets `{ scope, body, outgoing }` and gives text or an async iterable.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { getRequestListener } from '@hono/node-server'
import { expressScopes, fastifyScopes, honoScopes } from 'beanfold/http'
import express from 'express'
import Fastify from 'fastify'
import { Hono } from 'hono'
import { compress } from 'hono/compress'

const failed = (error) => `failed: ${error.errors?.map(({ _tag }) => _tag) ?? error.message}`

export const honoApp = ({ context, route, values, options, before }) =>
  new Hono()
    .use('/packed', compress())
    .use(async (_, next) => {
      await before?.()
      await next()
    })
    .use(honoScopes(context, (c) => values(c.req.header('x-user')), options))
    .all('/*', async (c) => {
      const reply = await route({ scope: c.var.scope, body: await c.req.text(), outgoing: c.env?.outgoing })
      if (typeof reply === 'string') return c.text(reply)
      return c.body((ReadableStream as any).from(Readable.from(reply, { objectMode: false, highWaterMark: 0 })), 200, {
        'content-type': 'text/plain',
      })
    })
    .onError((error, c) => c.text(failed(error), 500))

export const fastifyApp = ({ context, route, values, options, before }, settings = {}) =>
  Fastify(settings)
    .addHook('onRequest', async () => void (await before?.()))
    .register(fastifyScopes(context, (request) => values(request.headers['x-user']), options))
    .setErrorHandler((error, _, reply) => reply.code(500).send(failed(error)))
    .all('/', async (request: any, { raw }) => {
      const reply = await route({ scope: request.scope, body: request.body ?? '', outgoing: raw })
      return typeof reply === 'string' ? reply : Readable.from(reply)
    })

const expressApp = ({ context, route, values, options, before }) =>
  express()
    .use(async (_request, _response, next) => {
      await before?.()
      next()
    })
    .use(expressScopes(context, (request) => values(request.get('x-user')), options))
    // A parser that goes on from an event of the request, as those for uploads do.
    .use((request, _, next) => {
      request.body = ''
      if (request.method !== 'POST') return next()
      request.on('data', (chunk) => (request.body += chunk)).on('end', next)
    })
    .all('/', async (request, response) => {
      const reply = await route({ scope: response.locals.scope, body: request.body, outgoing: response })
      if (typeof reply === 'string') response.send(reply)
      else await pipeline(reply, response).catch(() => {})
    })
    .use((error, _request, response, _next) => response.status(500).send(failed(error)))

const LISTENERS = {
  hono: (given) => getRequestListener(honoApp(given).fetch, { overrideGlobalObjects: false }),
  fastify: async (given) => (await fastifyApp(given).ready()).routing,
  express: expressApp,
}

export const FRAMEWORKS = Object.keys(LISTENERS)

/** A server on a free port of the loopback. */
export const listen = async (framework, given) => {
  const server = createServer(await LISTENERS[framework](given)).listen(0, '127.0.0.1')
  await once(server, 'listening')
  return server
}
