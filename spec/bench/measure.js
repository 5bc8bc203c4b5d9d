// One contender in one scenario, in a process of its own. It checks that the work was done, and prints the nanoseconds
// that one operation takes.
import { calls, GRAPHS, withCode } from './graphs.js'

const [name, scenario] = process.argv.slice(2)

const PACKAGES = {
  beanfold: ['../../dist/esm/index.js'],
  inferdi: ['@inferdi/inferdi'],
  tsyringe: ['reflect-metadata', 'tsyringe'],
}
const WARM_UP = 120
const BATCH = 10
const BATCHES = 20

const expect = (what, got, wanted) => {
  if (got !== wanted) throw new Error(`${name}, ${scenario}: ${what} came to ${got} in place of ${wanted}`)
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
    kept[0] = await operation()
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

const importing = async () => {
  if (scenario === 'import') await Promise.all([import('fp-ts/lib/Either.js'), import('io-ts')])
  const began = performance.now()
  for (const specifier of PACKAGES[name] ?? [name]) kept[0] = await import(specifier)
  const time = performance.now() - began
  expect('having exports', Object.keys(kept[0]).length > 0, true)
  return time
}

const building = async () => {
  const { wire, prepare } = await import(`./contenders/${name}.js`)
  const isObserved = scenario === 'observed'
  const beans = withCode(GRAPHS[isObserved ? 'request' : scenario])
  const count = (test) => beans.filter(test).length
  const ids = beans.map(({ id }) => id)
  const prepared = prepare?.(beans)

  const began = performance.now()
  const { get, request, keyOf = (id) => id } = wire(beans, { prepared, isObserved })
  const keys = ids.map(keyOf)
  if (scenario === 'cold' || scenario === 'singletons') {
    repeat((i) => get(keys[i]), keys.length)
    const time = scenario === 'cold' ? performance.now() - began : await steady(repeat, (i) => get(keys[i & 63]))
    const twice = [...ids, ...ids].map((id) => [id, get(keyOf(id))])
    expect('the objects', countObjects(beans, twice), beans.length)
    return time
  }

  const top = keys.at(-1)
  const isRequest = beans.some(({ lifetime }) => lifetime === 'scoped')
  const operation = isRequest ? () => request(top) : () => get(top)
  calls.observe = 0
  const time = await steady(isRequest ? repeatAwaited : repeat, operation)
  const twice = [await operation(), await operation()].map((object) => [ids.at(-1), object])
  operations += 2
  const fresh = count(({ lifetime }) => lifetime !== 'singleton')
  expect('the objects of two turns', countObjects(beans, twice), beans.length + fresh)
  expect('the inits', calls.init, operations * count(({ hasInit }) => hasInit))
  expect('the disposals', calls.dispose, operations * count(({ hasDispose }) => hasDispose))
  expect('the events', calls.observe, isObserved ? operations * 2 * fresh : 0)
  expect('the intercepted calls', calls.intercept, 0)
  return time
}

const milliseconds = await (scenario.endsWith('import') ? importing() : building())
expect('every result being a bean', Number.isNaN(consumed), false)
console.log(milliseconds * 1e6)
