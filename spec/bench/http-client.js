// Load for a server on the loopback: connections that are kept alive, each with one request at a time.
import { connect } from 'node:net'

const CONNECTIONS = 32
/** No load lasts longer, whatever it was asked for. */
const LIMIT = 180_000

/**
 * Sends up to `count` requests, for at most `duration` ms, until `signal` aborts or connections are refused.
 * `pathOf(number)` gives a path, or `drop` for a slow request whose connection is then closed. It counts the outcomes.
 */
export const load = async (port, { count = 10_000_000, duration = LIMIT, pathOf = () => '/', signal }) => {
  const tally = { sent: 0, ok: 0, failed: 0, dropped: 0, wrong: 0, lost: 0 }
  const end = performance.now() + duration
  const goesOn = () => tally.sent < count && performance.now() < end && !signal?.aborted

  /** One connection's life. It gives whether the server took it. */
  const converse = () =>
    new Promise((resolve) => {
      const socket = connect({ port, host: '127.0.0.1', noDelay: true, timeout: 10_000 }).setEncoding('latin1')
      let [isTaken, user, reply] = [false, undefined, '']
      const send = () => {
        if (!goesOn()) return socket.end()
        const path = pathOf(tally.sent)
        const name = `u${tally.sent++}`
        const request = `GET ${path === 'drop' ? '/slow' : path} HTTP/1.1\r\nhost: bench\r\nx-user: ${name}\r\n\r\n`
        if (path !== 'drop') {
          user = name
          return socket.write(request)
        }
        tally.dropped++
        socket.write(request, () => socket.destroy())
      }
      socket.on('connect', () => {
        isTaken = true
        send()
      })
      socket.on('data', (text) => {
        reply += text
        if (!reply.endsWith('!')) return
        tally[reply.startsWith('HTTP/1.1 500') ? 'failed' : reply.endsWith(`hello ${user}!`) ? 'ok' : 'wrong']++
        const isLast = /connection: close/i.test(reply)
        ;[user, reply] = [undefined, '']
        if (isLast) socket.end()
        else send()
      })
      socket.on('timeout', () => socket.destroy()).on('error', () => {})
      socket.on('close', () => {
        if (user) tally.lost++
        resolve(isTaken)
      })
    })

  await Promise.all(
    Array.from({ length: CONNECTIONS }, async () => {
      while (goesOn() && (await converse()));
    }),
  )
  return tally
}
