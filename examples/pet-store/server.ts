import { once } from 'node:events'
import { createServer, type Server as HttpServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { getRequestListener } from '@hono/node-server'
import { type Context, type Errors, orThrow } from 'beanfold'
import { honoScopes } from 'beanfold/http'
import { Hono } from 'hono'
import { bearerAuth } from 'hono/bearer-auth'
import { HTTPException } from 'hono/http-exception'
import type { HttpSettings } from './settings.js'
import { SoldOut, Visit } from './shop.js'

const visitOf = (scope: Pick<Context, 'get'>): Visit => orThrow(scope.get('visit', Visit))

const statusOf = (error: Error & { readonly errors?: Errors }): 409 | 500 | 503 =>
  error instanceof SoldOut ? 409 : error.errors?.[0]?._tag === 'Closed' ? 503 : 500

export class Server {
  readonly #http: HttpServer
  #isReady = true

  constructor(
    context: Context,
    readonly settings: HttpSettings,
  ) {
    const app = new Hono()
      // It stands before the adapter, since it needs no scope.
      .get('/ready', (call) => call.json({ ready: this.#isReady }, this.#isReady ? 200 : 503))
      .use(honoScopes(context, (call) => ({ customer: call.req.header('x-customer') ?? 'guest' })))
    app.get('/pets', async (call) => call.json(await visitOf(call.var.scope).browse()))
    app.post('/orders', async (call) => {
      const names: unknown = await call.req.json().catch(() => undefined)
      if (!Array.isArray(names)) return call.json({ error: 'send a JSON array of names' }, 400)
      return call.json(await visitOf(call.var.scope).buy(names), 201)
    })
    app.get('/sales', bearerAuth({ token: settings.staffToken }), async (call) =>
      call.json(await visitOf(call.var.scope).shop.sales()),
    )
    app.onError((error, call) =>
      error instanceof HTTPException ? error.getResponse() : call.json({ error: error.message }, statusOf(error)),
    )
    this.#http = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }))
  }

  get url(): string {
    return `http://${this.settings.host}:${(this.#http.address() as AddressInfo).port}`
  }

  async listen(): Promise<void> {
    await once(this.#http.listen(this.settings.port, this.settings.host), 'listening')
  }

  /** Reports that the store is not ready, and goes on serving until a balancer has had the time to notice. */
  async drain(): Promise<void> {
    this.#isReady = false
    await sleep(this.settings.drain)
  }

  /** Takes no new connection, and waits for the requests under way. */
  async close(): Promise<void> {
    await once(this.#http.close(), 'close')
  }
}
