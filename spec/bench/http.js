// The adapters under load: `npm run bench:http -- [speed] [soak] [stop] [restart] [hono] [fastify] [express] [--quick]`.
// This process is the client, and each server is a child. It exits with 1 if a soak, a stop or a restart goes wrong.
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { balancer, POLL } from './http-balancer.js'
import { load } from './http-client.js'
import { machine, median, printTable } from './table.js'

const words = process.argv.slice(2)
const chosen = (names) =>
  names.some((name) => words.includes(name)) ? names.filter((name) => words.includes(name)) : names
const FRAMEWORKS = chosen(['hono', 'fastify', 'express'])
const [ROUNDS, SOAK] = words.includes('--quick') ? [9, 10_000] : [31, 100_000]
/** In milliseconds. Many short rounds leave the median less to chance than a few long ones. */
const ROUND = 250
/** What the heap may grow by in a soak. A scope that stayed would take several hundred bytes. */
const FLAT = 1_000_000

const serve = async (framework, ...wiring) => {
  const child = fork(new URL('http-server.js', import.meta.url), [framework, ...wiring], {
    execArgv: [...process.execArgv, '--expose-gc'],
    timeout: 600_000,
    killSignal: 'SIGKILL',
  })
  const exited = once(child, 'exit')
  const died = exited.then(([code]) => Promise.reject(new Error(`the ${framework} server ended with ${code}`)))
  const next = async () => (await Promise.race([once(child, 'message'), died]))[0]
  const { port } = await next()
  const ask = (wish) => {
    child.send(wish)
    return next()
  }
  return { child, port, exited, next, ask }
}

const verdict = (isFine) => {
  if (!isFine) process.exitCode = 1
  return isFine ? 'fine' : 'WRONG'
}

/** The two servers take turns, so that a busy moment of the machine falls on both. */
const compare = async (framework, suffix) => {
  const servers = [await serve(framework, `hand${suffix}`), await serve(framework, `adapter${suffix}`)]
  const rounds = []
  for (const { port } of servers) await load(port, { count: 20_000 })
  while (rounds.length < ROUNDS) {
    const results = []
    for (const { port, ask } of servers) {
      const [before, since] = [await ask('counts'), performance.now()]
      const { ok, sent } = await load(port, { duration: ROUND })
      if (ok !== sent) throw new Error(`${framework} answered ${ok} of ${sent} requests rightly`)
      const rate = (ok * 1000) / (performance.now() - since)
      results.push({ rate, cpu: ((await ask('counts')).cpu - before.cpu) / ok })
    }
    rounds.push(results)
  }
  for (const { child } of servers) child.disconnect()
  const middle = (f) => median(rounds.map(f))
  return [
    suffix ? `${framework}, current scope` : framework,
    ...[0, 1].map((side) => middle((round) => round[side].rate).toFixed(0)),
    middle(([hand, adapter]) => adapter.rate / hand.rate).toFixed(2),
    ...[0, 1].map((side) => middle((round) => round[side].cpu).toFixed(1)),
  ]
}

const speed = async () => {
  const rows = [['server', 'by hand, requests/s', 'adapter', 'ratio', 'by hand, CPU µs/request', 'adapter']]
  for (const framework of FRAMEWORKS) for (const suffix of ['', '-current']) rows.push(await compare(framework, suffix))
  return rows
}

const soak = async () => {
  const rows = [['server', 'requests', 'failed', 'dropped', 'scopes open', 'closed early', 'heap growth, kB', '']]
  const pathOf = (number) => (number % 20 === 0 ? '/fail' : number % 20 === 10 ? 'drop' : '/')
  for (const framework of FRAMEWORKS) {
    const { child, port, ask } = await serve(framework, 'adapter-current')
    const after = async (count) => {
      const tally = await load(port, { count, pathOf })
      await sleep(300)
      return { ...tally, ...(await ask('heap')) }
    }
    const warm = await after(10_000)
    const { sent, failed, dropped, wrong, lost, opened, closed, late, heap } = await after(SOAK)
    child.disconnect()
    const growth = heap - warm.heap
    const isFine = sent === SOAK && !wrong && !lost && opened === closed && !late && growth < FLAT
    rows.push([framework, sent, failed, dropped, opened - closed, late, (growth / 1000).toFixed(0), verdict(isFine)])
  }
  return rows
}

const stop = async () => {
  const rows = [
    ['server', 'handlers begun', 'answered', 'refused with 500', 'scopes open', 'exit code', 'ms to exit', ''],
  ]
  for (const framework of FRAMEWORKS) {
    const { child, port, next, exited } = await serve(framework, 'adapter-current')
    const loading = load(port, { duration: 20_000, pathOf: () => '/slow' })
    await sleep(1000)
    const since = performance.now()
    child.kill('SIGTERM')
    const { begun, opened, closed, late } = await next()
    const [code] = await exited
    const time = performance.now() - since
    const { ok, failed, wrong } = await loading
    const isFine = begun > 0 && ok === begun && !wrong && !late && opened === closed && code === 0
    rows.push([framework, begun, ok, failed, opened - closed, code, time.toFixed(0), verdict(isFine)])
  }
  return rows
}

/** Replaces each of two servers in turn, under load through a balancer. `drain` is the wait in `beforeClose`. */
const roll = async (framework, drain) => {
  const front = await balancer()
  const join = async () => {
    const server = await serve(framework, 'adapter-current', drain)
    front.add(server.port)
    for (let polls = 0; polls < 50 && !front.isReady(server.port); polls++) await sleep(POLL)
    return server
  }
  const leave = async ({ child, port, next, exited }) => {
    child.kill('SIGTERM')
    const counts = await next()
    const [code] = await exited
    await sleep(2 * POLL)
    front.remove(port)
    return { ...counts, code }
  }
  const [old, fresh, ended] = [[await join(), await join()], [], []]
  const over = new AbortController()
  const loading = load(front.port, { count: 200_000, duration: 30_000, pathOf: () => '/slow', signal: over.signal })
  let isLoaded = true
  void loading.then(() => {
    isLoaded = false
  })
  for (const server of old) {
    await sleep(500)
    ended.push(await leave(server))
    fresh.push(await join())
  }
  await sleep(500)
  const wasLoaded = isLoaded
  over.abort()
  const { sent, ok } = await loading
  ended.push(...(await Promise.all(fresh.map(leave))))
  front.close()
  const total = (f) => ended.reduce((sum, each) => sum + f(each), 0)
  const isClean = wasLoaded && ended.every(({ code, begun }) => code === 0 && begun > 0)
  const [late, open] = [total(({ late }) => late), total(({ opened, closed }) => opened - closed)]
  return { sent, failed: sent - ok, late, open, isClean }
}

const restart = async () => {
  const rows = [['server', 'requests', 'failed', 'saw a destroyed bean', 'scopes open', 'failed, no beforeClose', '']]
  for (const framework of FRAMEWORKS) {
    const { sent, failed, late, open, isClean } = await roll(framework, 5 * POLL)
    const abrupt = await roll(framework, 0)
    const isFine = isClean && !failed && !late && !open
    rows.push([framework, sent, failed, late, open, `${abrupt.failed} of ${abrupt.sent}`, verdict(isFine)])
  }
  return rows
}

console.log(`${machine()}\n`)
const PARTS = { speed, soak, stop, restart }
for (const name of chosen(Object.keys(PARTS))) printTable(await PARTS[name]())
