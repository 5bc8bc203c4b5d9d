// `node spec/bench/measure.js contender scenario way`: one measurement, in a process of its own. It checks that the work
// was done, and prints the nanoseconds that one operation takes. COUNT fixes the number of operations, for a profiler.
// It imports none of Node's modules, so that a whole start pays for those that it needs.
import { calls, GRAPHS, withCode } from './graphs.js'
import { lookupOf, requestOf } from './operations.js'
import { programOf } from './programs.js'
import { SCENARIOS } from './scenarios.js'

const [name, scenario, wayName] = process.argv.slice(2)
const way = SCENARIOS[scenario].ways[wayName]

const WARM_UP = 120
const BATCH = 10
const BATCHES = 20

const expect = (what, got, wanted) => {
  if (got !== wanted) throw new Error(`${name}, ${scenario}, ${wayName}: ${what} came to ${got} in place of ${wanted}`)
}

// Each result is read and stored, so that the compiler can leave nothing out.
let consumed = 0
let operations = 0
const kept = [undefined]

const repeat = (operation, count) => {
  for (let i = 0; i < count; i++) {
    kept[0] = operation(i)
    consumed += kept[0].n
  }
}

const repeatAwaited = async (operation, count) => {
  for (let i = 0; i < count; i++) {
    kept[0] = await operation(i)
    consumed += kept[0].n
  }
}

/** The best batch, after a warm-up: other work on the machine can only add time. */
const steady = async (loop, operation) => {
  const batch = async (count) => {
    const began = performance.now()
    await loop(operation, count)
    operations += count
    return (performance.now() - began) / count
  }
  if (process.env.COUNT) return batch(Number(process.env.COUNT))
  let count = 16
  for (const until = performance.now() + WARM_UP; performance.now() < until; )
    count = Math.min(2 * count, Math.ceil(BATCH / (await batch(count))))
  let best = Number.POSITIVE_INFINITY
  for (let i = 0; i < BATCHES; i++) {
    best = Math.min(best, await batch(count))
    count = Math.ceil(BATCH / best)
  }
  return best
}

/** Checks that each object is the bean that belongs in its place, and gives the number of distinct ones. */
const countObjects = (beans, tops) => {
  const places = new Map(beans.map(({ id }, n) => [id, n]))
  const found = new Set()
  const visit = (id, object) => {
    expect(`the number of ${id}`, object.n, places.get(id))
    if (found.has(object)) return
    found.add(object)
    for (const need of beans[object.n].needs) visit(need, object[need])
  }
  for (const [id, object] of tops) visit(id, object)
  return found.size
}

const building = async () => {
  const { wire, prepare } = await import(`./contenders/${name}.js`)
  const beans = withCode(GRAPHS[scenario](way))
  const count = (test) => beans.filter(test).length
  const supplied = beans.find(({ lifetime }) => lifetime === 'supplied')
  const defined = beans.filter((bean) => bean !== supplied)
  const fresh = count(({ lifetime }) => lifetime === 'scoped' || lifetime === 'prototype')
  const wanted = (fresh ? beans.slice(-1) : beans).map(({ id }) => id)
  const prepared = await prepare?.(defined, { scenario, way })

  const began = performance.now()
  const parts = wire(defined, { way, wanted, prepared })
  const keys = wanted.map(parts.keyOf ?? ((id) => id))
  if (!fresh) repeat((i) => parts.get(keys[i]), keys.length)
  const cold = performance.now() - began

  const lookup = lookupOf(parts, way)
  const [top] = keys
  const OPERATIONS = {
    get: () => (i) => lookup(keys[i & 63]),
    cold: () => (i) => lookup(keys[i]),
    request: () => requestOf(parts, way, top, supplied && new supplied.make()),
  }
  const operation = OPERATIONS[scenario]?.() ?? (() => lookup(top))
  calls.observe = 0
  const loop = scenario === 'request' || way.isAwaited ? repeatAwaited : repeat
  const time = scenario === 'cold' ? cold : await steady(loop, operation)

  const twice = []
  for (const [i, id] of [...wanted.entries(), ...wanted.entries()]) twice.push([id, await operation(i)])
  operations += twice.length
  expect('the objects of two turns', countObjects(beans, twice), beans.length + fresh)
  expect('the inits', calls.init, operations * count(({ hasInit }) => hasInit))
  expect('the disposals', calls.dispose, operations * count(({ disposer }) => disposer))
  expect('the events', calls.observe, way.isObserved ? operations * 2 * fresh : 0)
  expect('the intercepted calls', calls.intercept, 0)
  expect('every result being a bean', Number.isNaN(consumed), false)
  return time
}

/** From before the first import until the last bean is built. */
const starting = async () => {
  const began = performance.now()
  const { get } = await import(programOf(name, wayName))
  const time = performance.now() - began
  const beans = GRAPHS.start()
  const twice = [...beans, ...beans].map(({ id }) => [id, get(id)])
  expect('the objects', countObjects(beans, twice), beans.length)
  return time
}

const milliseconds = await (scenario === 'start' ? starting() : building())
// The program that uses `run` would wait for a signal.
process.stdout.write(`${milliseconds * 1e6}\n`, () => process.exit())
