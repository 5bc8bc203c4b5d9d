import { once } from 'node:events'
import { createServer, request } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { reload, start } from 'beanfold'
import { loadFile } from 'beanfold/node'
import { classes, converters } from '../../examples/pet-store/classes.js'
import { equal, folder, left, matches, node, ROOT, right, same, suite, TSX } from '../support.js'

// One database on disk serves every test, since making one takes seconds.
const DB_LOCATION = join(folder({}), 'db')
const load = async (system = {}) =>
  right(
    await loadFile(join(ROOT, 'examples/pet-store/app.yaml'), { system: { HTTP_PORT: '0', DB_LOCATION, ...system } })(),
  )

/** An order that has reached its handler and its scope, and whose body is sent by `finish`. */
const openOrder = async (url, customer) => {
  const call = request(`${url}/orders`, {
    method: 'POST',
    agent: false,
    headers: { 'x-customer': customer, expect: '100-continue' },
  })
  await once(call, 'continue')
  return {
    finish: async (names) => {
      const [response] = await once(call.end(JSON.stringify(names)), 'response')
      return [response.statusCode, JSON.parse(await text(response))]
    },
  }
}

suite('the pet store', (test) => {
  test('makes its tour, rolls a failed order back, and shows the report for a broken copy', async () => {
    const { code, stdout } = await node([...TSX, 'examples/pet-store/main.ts'], { env: { DB_LOCATION } }).done
    same(code, 0)
    matches(
      stdout,
      /Rex -> 201.*Tom,Rex -> 409.*"Tom".*Stopped db.*4 problems.*UnresolvedPlaceholder.*MissingBean.*InvalidConfig.*Cycle/s,
    )
  })

  test('a port in use rolls back and closes the database', async () => {
    await using taken = createServer().listen(0, '127.0.0.1')
    await once(taken, 'listening')
    const events = []
    const result = await start(await load({ HTTP_PORT: `${taken.address().port}` }), {
      classes,
      converters,
      observe: ({ _tag, id }) => events.push(`${_tag} ${id}`),
    })()
    equal(
      left(result).map(({ id, cause }) => [id, cause.code]),
      [['server', 'EADDRINUSE']],
    )
    equal([events[0], events.at(-1)], ['Started db', 'Stopped db'])
  })

  test('after SIGTERM it serves while it is not ready, finishes a request, and closes the database last', async () => {
    const { child, until, done } = node([...TSX, 'examples/pet-store/main.ts', '--serve'], {
      env: { DB_LOCATION, HTTP_PORT: '0' },
    })
    const [, url] = await until(/Serving on (\S+)/)
    const order = await openOrder(url, 'ada')
    const statusOf = async (path) => (await fetch(url + path, { headers: { connection: 'close' } })).status
    same(await statusOf('/ready'), 200)
    child.kill('SIGTERM')
    while ((await statusOf('/ready')) === 200) await new Promise((resolve) => setTimeout(resolve, 10))
    equal([await statusOf('/ready'), await statusOf('/pets')], [503, 200])
    // The close has begun once new connections are refused.
    for (
      let tries = 0;
      tries < 500 && (await fetch(url, { headers: { connection: 'close' } }).catch(() => false));
      tries++
    )
      await new Promise((resolve) => setTimeout(resolve, 10))
    equal(await order.finish(['Tom']), [201, { customer: 'ada', total: '80 EUR' }])
    const { code, stdout } = await done
    same(code, 0)
    equal(stdout.match(/(?<=Stopped )\w+/g), ['server', 'shopService', 'pets', 'transactions', 'db'])
  })
})

suite('the pet store, once it runs', (test) => {
  // These share one context, since opening the database takes seconds too.
  let context
  test.before(async () => {
    context = right(await start(await load(), { classes, converters })())
  })
  test.after(async () => right(await context.close()))

  test("concurrent requests never see each other's scope", async () => {
    const customers = Array.from({ length: 20 }, (_, i) => `customer ${i}`)
    const orders = await Promise.all(customers.map((name) => openOrder(context.beans.server.url, name)))
    const answers = await Promise.all(orders.reverse().map((order) => order.finish([])))
    equal(
      answers.reverse().map(([, { customer }]) => customer),
      customers,
    )
  })

  test('a reload of one setting keeps the database connection, the server and a request under way', async () => {
    const { db, server } = context.beans
    await db.query('create temporary table of_this_connection ()')
    const early = await openOrder(server.url, 'ada')
    context = right(await reload(context, await load({ SHOP_CURRENCY: 'USD' }))())
    same(context.beans.db, db)
    same(context.beans.server, server)
    equal(await db.query('select * from of_this_connection'), [])
    equal(await (await openOrder(server.url, 'bob')).finish(['Nemo']), [201, { customer: 'bob', total: '15 USD' }])
    equal(await early.finish([]), [201, { customer: 'ada', total: '0 USD' }])
  })

  test('takes a secret from its folder, unless the environment has it', async () => {
    for (const [system, token] of [
      [{}, 'only-for-this-example'],
      [{ HTTP_STAFF_TOKEN: 'other' }, 'other'],
    ] as const) {
      context = right(await reload(context, await load(system))())
      const statusWith = async (given) =>
        (
          await fetch(`${context.beans.server.url}/sales`, {
            headers: { authorization: `Bearer ${given}`, connection: 'close' },
          })
        ).status
      equal([await statusWith(token), await statusWith('wrong')], [200, 401])
    }
  })
})
