// The adapters for AWS Lambda, given the events of its API Gateway. Lambda freezes the process once a handler is done.
import serverlessExpress from '@codegenie/serverless-express'
import { expressScopes } from 'beanfold/http'
import express from 'express'
import { handle } from 'hono/aws-lambda'
import { equal, suite } from '../spec/support.js'
import { appOf, REPLIES } from './apps/hono.js'
import { context, logOf, note, sleep } from './apps/shop.js'
import { finalLog } from './support.js'

const eventOf = (path, user, method = 'GET', body = undefined) => ({
  version: '2.0',
  rawPath: path,
  rawQueryString: `user=${user}`,
  headers: { host: '127.0.0.1', 'content-type': 'text/plain' },
  requestContext: { domainName: '127.0.0.1', http: { method, path, sourceIp: '127.0.0.1' } },
  body,
  isBase64Encoded: false,
})

suite('Hono on Lambda', (test) => {
  const handler: any = handle(appOf())

  for (const name of Object.keys(REPLIES))
    for (const method of ['GET', 'HEAD'])
      test(`leaves the reply "${name}" to ${method} as it is, and ends an async destroy before the handler`, async () => {
        const user = `lambda-${name}-${method}`
        const reply = await handler(eventOf(`/scoped/${name}`, user, method), {})
        equal(logOf(user), ['begun', 'closing', 'closed'])
        equal(reply, await handler(eventOf(`/plain/${name}`, user, method), {}))
      })

  test('keeps the scope open and current for a stream', async () => {
    equal((await handler(eventOf('/scoped/written', 'ada'), {})).body, 'chunk1 ada;chunk2 ada;')
    equal(logOf('ada'), ['begun', 'chunk1', 'chunk2', 'closing', 'closed'])
  })
})

suite('Express on Lambda', (test) => {
  const ROUTES = {
    text: (_, response) => response.send('hello'),
    echo: async (request, response) => response.status(201).json(await sleep(5).then(() => request.body)),
    parts: async (_, response) => {
      response.write('one')
      await sleep(5)
      response.end('two')
    },
    failure: () => Promise.reject(new Error('boom')),
  }
  const scopes = expressScopes(context, (request) => ({ user: request.query.user }))
  const app = express()
    .use('/scoped', scopes, (_, response, next) => {
      note('begun')
      response.on('finish', () => note('finished'))
      next()
    })
    .use(express.text())
  for (const [name, route] of Object.entries(ROUTES)) app.post(`/:wiring/${name}`, route)
  app.use((error, _request, response, _next) => response.status(500).send(error.message))
  const handler = serverlessExpress({ app })

  for (const name of Object.keys(ROUTES))
    test(`leaves the reply "${name}" as it is, and calls destroy once before the handler ends`, async () => {
      const user = `express-${name}`
      const reply = await handler(eventOf(`/scoped/${name}`, user, 'POST', 'Rex'), {})
      equal(logOf(user), ['begun', 'finished', 'closing'])
      equal(reply, await handler(eventOf(`/plain/${name}`, user, 'POST', 'Rex'), {}))
      equal(await finalLog(() => logOf(user)), ['begun', 'finished', 'closing', 'closed'])
    })
})
