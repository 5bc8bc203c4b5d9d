import { once } from 'node:events'
import { Agent, request } from 'node:http'
import { connect as connect2 } from 'node:http2'
import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { createGunzip } from 'node:zlib'
import { define, ref, resolve, scoped, singleton, supplied, task } from 'beanfold'
import { fastifyScopes, honoScopes } from 'beanfold/http'
import { fromScope } from 'beanfold/node'
import Fastify from 'fastify'
import * as E from 'fp-ts/lib/Either.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { Hono } from 'hono'
import { boom, deferred, equal, matches, right, same, suite, Thing, tick } from '../../support.js'
import { FRAMEWORKS, fastifyApp, honoApp, listen } from './frameworks.js'

const until = async (holds) => {
  for (let tries = 0; !holds(); tries++) {
    if (tries > 4000) throw new Error(`it never came to ${holds}`)
    await new Promise((resolve) => setTimeout(resolve, 5))
  }
}

/** An application whose visits note in `log` when they end. */
const shop = ({ destroy = () => {}, ...given }: any = {}) => {
  const log = []
  const context: any = right(
    resolve(
      define({
        user: supplied<string>(),
        visit: scoped(Thing, [ref('user')], {
          destroy: ({ args }) => {
            log.push(`closed ${args[0]}`)
            return destroy()
          },
        }),
        greeter: singleton(Thing, [fromScope(ref('visit'))]),
      }),
    ),
  )
  const userOf = (scope) => right(scope.get('visit')).args[0]
  const current = () => context.beans.greeter.args[0]().args[0]
  return { log, context, userOf, current, values: (user) => ({ user }), route: ({ scope }) => userOf(scope), ...given }
}

const served = async (framework, app) => {
  const server: any = await listen(framework, app)
  const { port } = server.address()
  const sockets = []
  server.on('connection', (socket) => sockets.push(socket))
  const send = (user, options = {}) =>
    request({
      host: '127.0.0.1',
      port,
      agent: false,
      headers: { 'x-user': user, 'content-type': 'text/plain' },
      ...options,
    }).on('error', () => {})
  const answer = async (call) => {
    const [response] = await once(call, 'response')
    return `${response.statusCode} ${await text(response)}`
  }
  return {
    port,
    send,
    answer,
    ask: (user, options?) => answer(send(user, options).end()),
    /** Drops a connection, and waits until the server has seen that. */
    drop: async (call) => {
      call.destroy()
      await until(() => sockets.every(({ closed }) => closed))
      await tick()
    },
    [Symbol.asyncDispose]: async () => {
      server.closeAllConnections()
      await once(server.close(), 'close')
    },
  }
}

const pipelined = (...users) => users.map((user) => `GET / HTTP/1.1\r\nhost: x\r\nx-user: ${user}\r\n\r\n`).join('')

const withStderr = async (work) => {
  const { error } = console
  const lines = []
  console.error = (line) => lines.push(line)
  try {
    await work(lines)
  } finally {
    console.error = error
  }
}

for (const framework of FRAMEWORKS)
  suite(`${framework}Scopes`, (test) => {
    test('gives each request a scope, and closes it once', async () => {
      const app = shop()
      await using server = await served(framework, app)
      equal([await server.ask('ada'), await server.ask('bob')], ['200 ada', '200 bob'])
      await until(() => app.log.length === 2)
      right(await app.context.close())
      equal(app.log, ['closed ada', 'closed bob'])
    })

    test('overlapping requests each have their own current scope, after a body too', async () => {
      const users = Array.from({ length: 20 }, (_, i) => `u${i}`)
      const all = deferred()
      let [opened, arrived] = [0, 0]
      const app = shop({
        values: (user) => ({ user, ...(++opened && {}) }),
        route: async ({ body }) => {
          const before = app.current()
          if (++arrived === users.length) all.resolve()
          await all.promise
          return `${before} ${app.current()} ${body}`
        },
      })
      await using server = await served(framework, app)
      const calls = users.map((user) => server.send(user, { method: 'POST' }))
      for (const call of calls) call.flushHeaders()
      await until(() => opened === users.length)
      equal(
        await Promise.all(calls.map((call, i) => server.answer(call.end(users[i])))),
        users.map((user) => `200 ${user} ${user} ${user}`),
      )
    })

    test('a streamed body keeps its scope open and current to the last chunk', async () => {
      const gate = deferred()
      const app = shop({
        route: async function* () {
          yield app.current()
          await gate.promise
          for (let i = 0; i < 4; i++) yield ` ${app.current()}`
          app.log.push('sent')
        },
      })
      await using server = await served(framework, app)
      const [response] = await once(server.send('ada').end(), 'response')
      equal(app.log, [])
      gate.resolve()
      same(await text(response), 'ada ada ada ada ada')
      await until(() => app.log.length === 2)
      equal(app.log, ['sent', 'closed ada'])
    })

    test("a reply's listeners have its scope, also when it waited behind another", async () => {
      const second = deferred()
      const app = shop({
        route: async ({ outgoing }) => {
          const user = app.current()
          for (const event of ['finish', 'close'])
            outgoing.on(event, () => app.log.push(`${user} ${event} ${app.current()}`))
          if (user === 'a') await second.promise
          else setImmediate(second.resolve)
          return user
        },
      })
      await using server = await served(framework, app)
      connect(server.port, '127.0.0.1')
        .on('error', () => {})
        .resume()
        .write(pipelined('a', 'b'))
      await until(() => app.log.length === 6)
      equal(app.log.sort(), ['a close a', 'a finish a', 'b close b', 'b finish b', 'closed a', 'closed b'])
    })

    test('closes after a handler that throws', async () => {
      const app = shop({ route: ({ scope }) => app.userOf(scope) + boom() })
      await using server = await served(framework, app)
      same(await server.ask('ada'), '500 failed: boom')
      await until(() => app.log.length)
      equal(app.log, ['closed ada'])
    })

    test('closes when the client drops a stream', async () => {
      const app = shop({
        options: { grace: Infinity },
        route: async function* () {
          yield app.current()
          await deferred().promise
        },
      })
      await using server = await served(framework, app)
      const call = server.send('ada').end()
      await once(call, 'response')
      await server.drop(call)
      equal(app.log, ['closed ada'])
    })

    test('waits for a handler whose client has dropped', async () => {
      const gate = deferred()
      const app = shop({
        options: { grace: Infinity },
        route: async ({ scope }) => {
          app.log.push(`began ${app.userOf(scope)}`)
          await gate.promise
          return `${app.log.push(`ended ${app.userOf(scope)}`)}`
        },
      })
      await using server = await served(framework, app)
      const call = server.send('ada').end()
      await until(() => app.log.length)
      await server.drop(call)
      gate.resolve()
      await until(() => app.log.length === 3)
      equal(app.log, ['began ada', 'ended ada', 'closed ada'])
    })

    test('gives up on handlers that never answer a dropped client, pipelined ones too', async () => {
      let began = 0
      const app = shop({
        options: { grace: 1 },
        route: ({ scope }) => app.userOf(scope) && ++began && deferred().promise,
      })
      await using server = await served(framework, app)
      const socket = connect(server.port, '127.0.0.1')
      socket.write(pipelined('a', 'b', 'c'))
      await until(() => began === 3)
      await server.drop(socket)
      await until(() => app.log.length === 3)
      equal(app.log.sort(), ['closed a', 'closed b', 'closed c'])
    })

    for (const stage of ['before', 'values'])
      test(`closes for a client that dropped during ${stage === 'before' ? 'other middleware' : 'async values'}`, async () => {
        const [reached, gate] = [deferred(), deferred()]
        const wait = (user) => {
          reached.resolve()
          return gate.promise.then(() => ({ user }))
        }
        const app = shop({ options: { grace: Infinity }, [stage]: wait })
        await using server = await served(framework, app)
        const call = server.send('ada').end()
        await reached.promise
        await server.drop(call)
        gate.resolve()
        await until(() => app.log.length)
        equal(app.log, ['closed ada'])
      })

    test("a failure to open goes to the framework's error handling", async () => {
      for (const [given, reply] of [
        [{ values: () => ({}) }, 'MissingBean'],
        [{ values: boom }, 'boom'],
        [{ values: async () => boom() }, 'boom'],
        [{ context: undefined }, 'InvalidConfig'],
        [{ options: { grace: 'long' } }, 'InvalidConfig'],
      ] as const) {
        await using server = await served(framework, shop(given))
        same(await server.ask('ada'), `500 failed: ${reply}`)
      }
    })

    test('takes the values from a Right, and hands a Left or a task that is not marked to the error handling', async () => {
      const given = {
        ada: E.right({ user: 'ada' }),
        bob: E.left(new Error('unknown')),
        eve: Promise.resolve(E.left('banned')),
        tom: boom,
      }
      await using server = await served(framework, shop({ values: (user) => given[user] }))
      equal(await Promise.all(Object.keys(given).map((user) => server.ask(user))), [
        '200 ada',
        '500 failed: unknown',
        '500 failed: banned',
        '500 failed: InvalidConfig',
      ])
    })

    test('a failure to close is reported: on stderr, or to onCloseError', () =>
      withStderr(async (lines) => {
        const told = []
        for (const onCloseError of [undefined, (errors) => told.push(errors[0].id), async () => boom()]) {
          const count = lines.length + told.length
          await using server = await served(framework, shop({ destroy: async () => boom(), options: { onCloseError } }))
          same(await server.ask('ada'), '200 ada')
          await until(() => lines.length + told.length > count)
        }
        equal([told, lines.length], [['visit'], 2])
        matches(
          lines[0],
          /^The scope of a request failed to close: 1 problem\n\n1. DestroyFailed: "visit" failed to stop: boom/,
        )
        matches(lines[1], /DestroyFailed.*onCloseError failed: boom/s)
      }))

    test('once the context closes, replies end their connections', async () => {
      const [reached, gate] = [deferred(), deferred()]
      const app = shop({ route: () => reached.resolve() ?? gate.promise })
      await using server = await served(framework, app)
      const agent = new Agent({ keepAlive: true })
      const replyTo = async (call) => {
        const [response] = await once(call.end(), 'response')
        return [response.headers.connection, await text(response)]
      }
      const early = replyTo(server.send('ada', { agent }))
      await reached.promise
      right(await app.context.close())
      gate.resolve('done')
      equal(await early, ['close', 'done'])
      equal(await replyTo(server.send('bob', { agent })), ['close', 'failed: Closed'])
    })
  })

suite("behind Hono's compress", (test) => {
  test('a stream has its scope to the last chunk', async () => {
    const app = shop({
      route: async function* () {
        for (let i = 0; i < 20; i++) yield app.current()
      },
    })
    await using server = await served('hono', app)
    const call = server.send('ada', { path: '/packed' }).setHeader('accept-encoding', 'gzip')
    const [response] = await once(call.end(), 'response')
    same(await text(response.pipe(createGunzip())), 'ada'.repeat(20))
  })
})

suite('without a plain HTTP server', (test) => {
  const headers = { 'x-user': 'ada' }

  test("Hono's app.request closes after a whole body that nobody reads, and after HEAD", async () => {
    for (const method of ['GET', 'HEAD']) {
      const app = shop()
      const response = await honoApp(app).request('/', { method, headers })
      await until(() => app.log.length)
      equal([await response.text(), app.log], [method === 'GET' ? 'ada' : '', ['closed ada']])
    }
  })

  test("Hono's app.request closes when a stream ends, fails or is cancelled", async () => {
    for (const [last, finish] of [
      [() => 'end', async (response) => same(await response.text(), `${'ada'.repeat(20)}end`)],
      [boom, async (response) => same(await response.text().catch(({ message }) => message), 'boom')],
      [() => 'end', (response) => response.body.cancel()],
    ] as any) {
      const app = shop({
        route: async function* () {
          for (let i = 0; i < 20; i++) yield app.current()
          yield last()
        },
      })
      const response = await honoApp(app).request('/', { headers })
      await tick()
      equal(app.log, [])
      await finish(response)
      await until(() => app.log.length)
      equal(app.log, ['closed ada'])
    }
  })

  test('Fastify refuses the adapter if it is not called, and a request names the missing value', async () => {
    const context = right(resolve(define({ user: supplied() })))
    const refusal = (...args) =>
      Fastify()
        .register(...args)
        .ready()
        .then(
          () => '',
          ({ message }) => message,
        )
    matches(await refusal(fastifyScopes, { context }), /Write app.register\(fastifyScopes\(context, values\)\)/)
    const app = Fastify()
      .register(fastifyScopes(context))
      .get('/', () => '')
    matches((await app.inject('/')).json().message, /"user".*the adapter's second argument/s)
  })

  test('a context that closes cancels the timer of a grace', async () => {
    const app = shop({ options: { grace: 60_000 }, route: () => new Promise(() => {}) })
    const timers = new Set()
    const { setTimeout: set, clearTimeout: clear } = globalThis
    const setAndNote = (callback, delay) => {
      const timer = set(callback, delay)
      if (delay === 60_000) timers.add(timer)
      return timer
    }
    Object.assign(globalThis, { setTimeout: setAndNote, clearTimeout: (timer) => timers.delete(clear(timer) ?? timer) })
    try {
      void honoApp(app).request('/', { headers: { 'x-user': 'ada' }, signal: AbortSignal.abort() })
      await until(() => timers.size === 1)
      right(await app.context.close())
      same(timers.size, 0)
    } finally {
      Object.assign(globalThis, { setTimeout: set, clearTimeout: clear })
    }
  })

  test("Fastify's inject closes, and its logger gets a failure to close", async () => {
    const lines = []
    const stream = { write: (line) => lines.push(JSON.parse(line).msg) }
    const app = fastifyApp(shop({ destroy: boom }), { logger: { level: 'error', stream } })
    same((await app.inject({ url: '/', headers })).body, 'ada')
    await until(() => lines.length)
    matches(lines.join(), /DestroyFailed: "visit" failed to stop: boom/)
  })

  test('under HTTP/2, a reply and a cancelled stream each close their scope', async () => {
    const app = shop({
      options: { grace: 1 },
      route: ({ scope }) => (app.userOf(scope) === 'ada' ? 'hello' : app.log.push('began') && deferred().promise),
    })
    const server = fastifyApp(app, { http2: true })
    const session = connect2(await server.listen({ host: '127.0.0.1', port: 0 }))
    try {
      same(await text(session.request(headers)), 'hello')
      await until(() => app.log.length)
      const call = session.request({ 'x-user': 'bob' }).on('error', () => {})
      await until(() => app.log.length === 2)
      call.close(8)
      await until(() => app.log.length === 3)
      equal(app.log, ['closed ada', 'began', 'closed bob'])
    } finally {
      session.destroy()
      await server.close()
    }
  })
})

suite("an adapter's callbacks", (test) => {
  test('are run under task, and a Left from onCloseError is reported', () =>
    withStderr(async (lines) => {
      const { context, userOf } = shop({ destroy: boom })
      const values = task((c) => TE.right({ user: c.req.query('user') }))
      const app = new Hono()
        .use(honoScopes(context, values, { onCloseError: task(() => TE.left('no pager')) }))
        .get('/', (c) => c.text(userOf(c.var.scope)))
      same(await (await app.request('/?user=ada')).text(), 'ada')
      matches(lines.join(), /"visit" failed to stop: boom.*onCloseError failed: no pager/s)
    }))
})
