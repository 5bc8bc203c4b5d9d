// One contender in one scenario, in a process of its own. Prints the nanoseconds that one operation takes.
import { GRAPHS, withClasses } from './graphs.js'

const [name, scenario] = process.argv.slice(2)

const beforeImport = performance.now()
const { wire, prepare } = await import(`./contenders/${name}.js`)
const importTime = performance.now() - beforeImport

// Each result is read and stored, so that the compiler can leave nothing out.
let consumed = 0
const kept = [undefined]

/** The best of 40 batches of at least 10 ms: other work on the machine can only add time. */
const steady = (operation) => {
  const batch = (count) => {
    const began = performance.now()
    for (let i = 0; i < count; i++) {
      kept[0] = operation(i)
      consumed += kept[0].n
    }
    return performance.now() - began
  }
  let count = 16
  while (batch(count) < 10) count *= 2
  return Math.min(...Array.from({ length: 40 }, () => batch(count) / count))
}

const objectsIn = (bean, found = new Set()) => {
  found.add(bean)
  for (const value of Object.values(bean)) if (typeof value === 'object') objectsIn(value, found)
  return found
}

const time = () => {
  if (scenario === 'import') return importTime
  const beans = withClasses(GRAPHS[scenario])
  const ids = beans.map(({ id }) => id)
  const prepared = prepare?.(beans)
  const began = performance.now()
  const { get, inScope } = wire(beans, prepared)
  if (scenario === 'cold') {
    for (const id of ids) consumed += get(id).n
    return performance.now() - began
  }
  if (scenario === 'singletons') return steady((i) => get(ids[i & 63]))
  const top = ids.at(-1)
  const operation = scenario === 'scope' ? () => inScope(top) : () => get(top)
  const built = objectsIn(operation(), objectsIn(operation())).size
  if (built !== (scenario === 'scope' ? 2 * 7 + 4 : 2 * 31))
    throw new Error(`${name} built ${built} objects in two turns`)
  return steady(operation)
}

const milliseconds = time()
if (Number.isNaN(consumed)) throw new Error(`${name} gave something other than a bean`)
console.log(milliseconds * 1e6)
