// Hono on each runtime's own server, over loopback.
import { once } from 'node:events'
import { request } from 'node:http'
import { builtinModules } from 'node:module'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { gunzipSync } from 'node:zlib'
import { build } from 'esbuild'
import WebSocket from 'ws'
import { equal, launch, node, suite, TSX } from '../spec/support.js'
import { REPLIES } from './apps/hono.js'
import { sleep } from './apps/shop.js'
import { BUN, deployed, finalLog, HERE, WORKERD } from './support.js'

/** A server that hangs is ended after this many milliseconds, which fails its tests. */
const timeout = 60_000

/** The worker's `fetch` goes to a service that allows no address. */
const WORKERD_CONFIG = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [
    (name = "shop", worker = (
      modules = [(name = "worker.js", esModule = embed "worker.js")],
      compatibilityDate = "2026-09-01",
      compatibilityFlags = ["enable_request_signal"],
    )),
    (name = "internet", network = (allow = [])),
  ],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "shop")],
);`

/** Each starts a server that prints its port. */
const RUNTIMES = {
  workerd: async () => {
    const cwd = deployed({ 'config.capnp': WORKERD_CONFIG })
    await build({
      absWorkingDir: cwd,
      entryPoints: ['workerd.ts'],
      outfile: 'worker.js',
      bundle: true,
      format: 'esm',
      conditions: ['workerd', 'worker', 'browser'],
      external: ['node:*', ...builtinModules],
    })
    return launch(WORKERD, ['serve', 'config.capnp', '--control-fd=1'], { cwd, timeout })
  },
  Bun: async () => {
    const cwd = deployed({ 'digits.txt': '0123456789' })
    return launch(BUN.path, ['--no-install', 'bun.ts'], { cwd, env: BUN.env, timeout })
  },
  Node: async () => node([...TSX, join(HERE, 'apps/node.ts')], { timeout }),
}

for (const [runtime, start] of Object.entries(RUNTIMES))
  suite(`Hono on ${runtime}`, (test) => {
    let server
    let port
    let users = 0
    test.before(async () => {
      server = await start()
      ;[, port] = await server.until(/"port":(\d+)/)
    })
    test.after(async () => {
      server.child.kill('SIGKILL')
      await server.done
    })

    const send = async (path, options = {}) =>
      (await once(request({ host: '127.0.0.1', port, path, agent: false, ...options }).end(), 'response'))[0]
    const ask = async (path, options?) => {
      const response = await send(path, options)
      const { date, ...headers } = response.headers
      return { status: response.statusCode, reason: response.statusMessage, headers, body: await buffer(response) }
    }
    const logNow = async (user) => JSON.parse(`${(await ask(`/log?user=${user}`)).body}`)
    const logOf = (user) => finalLog(() => logNow(user))

    /** Asks with the adapter and without, and gives the reply, which is the same. */
    const compare = async (name, options?) => {
      const user = `u${users++}`
      const reply = await ask(`/scoped/${name}?user=${user}`, options)
      equal(reply, await ask(`/plain/${name}`, options))
      equal(await logOf(user), ['begun', 'closing', 'closed'])
      return reply
    }

    for (const name of Object.keys(REPLIES))
      test(`leaves the reply "${name}" as it is, and finishes an async destroy once`, async () => {
        await Promise.all([compare(name), compare(name, { method: 'HEAD' })])
      })

    for (const name of ['pulled', 'written'])
      test(`keeps the scope open and current for a stream that is ${name}`, async () => {
        equal(`${(await ask(`/scoped/${name}?user=${name}`)).body}`, `chunk1 ${name};chunk2 ${name};`)
        equal(await logOf(name), ['begun', 'chunk1', 'chunk2', 'closing', 'closed'])
      })

    test('does not take a stream that outlasts the grace for abandoned', async () => {
      const chunks = Array.from({ length: 10 }, (_, index) => `chunk${index + 1}`)
      await ask('/hasty?user=hasty')
      equal(await logOf('hasty'), [...chunks, 'closing', 'closed'])
    })

    test('keeps the scope for a handler whose client has gone', async () => {
      const call = request({ host: '127.0.0.1', port, path: '/scoped/slow?user=slow', agent: false })
      call.on('error', () => {}).end()
      while (!(await logNow('slow')).length) await sleep(5)
      call.destroy()
      equal(await logOf('slow'), ['begun', 'answered', 'closing', 'closed'])
    })

    test('closes the scope when the client drops a stream', async () => {
      const response = await send('/scoped/endless?user=gone')
      await once(response, 'data')
      response.destroy()
      equal(
        (await logOf('gone')).filter((event) => !event.startsWith('chunk')),
        ['begun', 'closing', 'closed'],
      )
    })

    const ENDINGS = {
      'the client closes': (socket) => socket.close(1000),
      'the server closes': (socket) => socket.send('bye'),
    }
    for (const [ending, end] of Object.entries(ENDINGS))
      test(`keeps the scope of a WebSocket until ${ending} it`, async () => {
        const user = `u${users++}`
        const socket = new WebSocket(`ws://127.0.0.1:${port}/scoped/socket?user=${user}`)
        await once(socket, 'open')
        await sleep(100)
        socket.send('hello')
        equal(`${(await once(socket, 'message'))[0]}`, `hello ${user};`)
        equal(await logNow(user), ['begun', 'hello'])
        end(socket)
        await once(socket, 'close')
        equal(await logOf(user), ['begun', 'hello', 'left', 'closing', 'closed'])
      })

    test('closes the scope of a WebSocket whose connection breaks', async () => {
      const socket = new WebSocket(`ws://127.0.0.1:${port}/scoped/socket?user=broken`)
      await once(socket, 'open')
      socket.terminate()
      equal(
        (await logOf('broken')).filter((event) => event !== 'left'),
        ['begun', 'closing', 'closed'],
      )
    })

    test('closes the scope of an upgrade that the route does not take', async () => {
      const socket = new WebSocket(`ws://127.0.0.1:${port}/scoped/failure?user=refused`)
      equal((await once(socket, 'error'))[0].message, 'Unexpected server response: 500')
      equal(await logOf('refused'), ['begun', 'closing', 'closed'])
    })

    if (runtime === 'Bun')
      test('serves a range of a file', async () => {
        const { status, body } = await compare('file', { headers: { range: 'bytes=2-4' } })
        equal([status, `${body}`], [206, '234'])
      })

    if (runtime === 'workerd') {
      test('keeps the scope for work that is given to waitUntil', async () => {
        await ask('/scoped/later?user=later')
        equal(await logOf('later'), ['begun', 'later', 'closing', 'closed'])
      })

      test('does not compress a body twice', async () => {
        equal(`${gunzipSync((await compare('zipped', { headers: { 'accept-encoding': 'gzip' } })).body)}`, 'hello')
      })
    }
  })
