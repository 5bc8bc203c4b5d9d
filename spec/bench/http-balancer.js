// A balancer on the loopback. It polls `/ready`, takes the ready servers in turn, and never tries a request again.
import { once } from 'node:events'
import { Agent, createServer, get } from 'node:http'

/** Milliseconds between two polls. */
export const POLL = 100

const host = '127.0.0.1'
const FAILED = { 'content-length': 'failed!'.length }

export const balancer = async () => {
  const agent = new Agent({ keepAlive: true })
  /** Whether the server at each port was ready at the last poll. */
  const servers = new Map()
  const mark = (port, isReady) => servers.has(port) && servers.set(port, isReady)
  const polling = setInterval(() => {
    for (const port of servers.keys())
      get({ host, port, path: '/ready', agent: false }, (reply) => mark(port, reply.resume().statusCode === 200)).on(
        'error',
        () => mark(port, false),
      )
  }, POLL)

  let turn = 0
  const front = createServer(({ url: path, headers }, response) => {
    const fail = () => (response.headersSent ? response.destroy() : response.writeHead(500, FAILED).end('failed!'))
    const ready = [...servers.keys()].filter((port) => servers.get(port))
    if (!ready.length) return fail()
    get({ host, port: ready[turn++ % ready.length], path, headers, agent }, (reply) => {
      response.writeHead(reply.statusCode, { 'content-length': reply.headers['content-length'] })
      reply.on('error', fail).pipe(response)
    }).on('error', fail)
  }).listen(0, host)
  await once(front, 'listening')

  return {
    port: front.address().port,
    add: (port) => servers.set(port, false),
    remove: (port) => servers.delete(port),
    isReady: (port) => servers.get(port),
    close: () => {
      clearInterval(polling)
      agent.destroy()
      front.close()
    },
  }
}
