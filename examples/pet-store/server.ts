import { once } from 'node:events'
import { createServer, type Server as HttpServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { getRequestListener } from '@hono/node-server'
import { type Context, type Errors, report } from 'beanfold'
import * as E from 'fp-ts/lib/Either.js'
import { Hono } from 'hono'
import { SoldOut, Visit } from './shop.js'

const orThrow = E.getOrElseW((errors: Errors): never => {
  throw new Error(report(errors))
})

export class Server {
  readonly #http: HttpServer
  #isClosing = false

  constructor(
    context: Context,
    readonly address: { host: string; port: number },
  ) {
    const app = new Hono<{ Variables: { scope: Context } }>()
    const visitOf = (scope: Context): Visit => orThrow(scope.get('visit', Visit))
    app.use(async (call, next) => {
      const opened = context.scope({ customer: call.req.header('x-customer') ?? 'guest' })
      if (E.isLeft(opened)) return call.json({ error: 'the shop is closing' }, 503)
      await using scope = opened.right
      call.set('scope', scope)
      await next()
      if (this.#isClosing) call.header('connection', 'close')
    })
    app.get('/pets', async (call) => call.json(await visitOf(call.var.scope).browse()))
    app.post('/orders', async (call) => {
      const names: unknown = await call.req.json().catch(() => undefined)
      if (!Array.isArray(names)) return call.json({ error: 'send a JSON array of names' }, 400)
      return call.json(await visitOf(call.var.scope).buy(names), 201)
    })
    app.onError((error, call) => call.json({ error: error.message }, error instanceof SoldOut ? 409 : 500))
    this.#http = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }))
  }

  get url(): string {
    return `http://${this.address.host}:${(this.#http.address() as AddressInfo).port}`
  }

  async listen(): Promise<void> {
    await once(this.#http.listen(this.address.port, this.address.host), 'listening')
  }

  /** Takes no new connection, and waits for the requests under way. */
  async close(): Promise<void> {
    this.#isClosing = true
    await once(this.#http.close(), 'close')
  }
}
