// How time and memory grow with the number of beans, and how near `start` comes to the critical path.
// `node spec/bench/scale.js [part...]` runs only some parts. ROUNDS is the number of processes for each figure of the
// first three. It ends with 1 if settings run out of memory or come out wrong, or if requests leak.
import { setTimeout as sleep } from 'node:timers/promises'
import { fromJson, fromYaml, parseProperties } from '../../dist/esm/config.js'
import { asyncFactory, define, plan, ref, report, resolve, singleton, start } from '../../dist/esm/index.js'
import { fromXml } from '../../dist/esm/xml.js'
import { range } from './graphs.js'
import { bindKeys, KEYS, REQUESTS, SECTIONS, SOAKS, soak } from './memory.js'
import { chosen, heap, inProcess, machine, median, printTable, roundsOr } from './table.js'
import { WIRINGS } from './wirings.js'

const LAYER = 10
const SHAPES = {
  chain: (i, count) => (i + 1 < count ? [i + 1] : []),
  star: (i) => (i ? [0] : []),
  diamonds: (i, count) => {
    const below = (Math.floor(i / LAYER) + 1) * LAYER
    return below < count ? [below + (i % LAYER), below + ((i + 1) % LAYER)] : []
  },
}
const defined = (count, bean) => define(Object.fromEntries(range(count).map((i) => [`bean${i}`, bean(i)])))
const timed = async (work) => {
  heap()
  const began = performance.now()
  const result = await work()
  if (result._tag === 'Left') throw new Error(report(result.left))
  return [performance.now() - began, result.right]
}

class Bean {
  stop() {}
}

const measureShape = async (shape, count) => {
  const app = defined(count, (i) =>
    singleton(
      Bean,
      SHAPES[shape](i, count).map((other) => ref(`bean${other}`)),
      { destroy: 'stop' },
    ),
  )
  const before = heap()
  const [planning, planned] = await timed(() => plan(app))
  const [resolving, context] = await timed(() => resolve(planned))
  const after = heap()
  const [closing] = await timed(context.close)
  const [starting, started] = await timed(start(planned))
  const withoutContext = heap()
  const [, direct] = await timed(() => resolve(app))
  const kept = heap() - withoutContext
  // Each is used after that, so that none was collected meanwhile.
  for (const each of [context, started, direct, resolve(planned).right]) await each.close()
  return {
    plan: planning,
    resolve: resolving,
    start: starting,
    close: closing,
    memory: after - before,
    kept,
  }
}

const TEXTS = {
  YAML: [
    fromYaml,
    (ids) =>
      `beans:\n${ids.map((i) => `  bean${i}:\n    class: Bean\n    args: [{ $ref: bean${i + 1} }, "\${key${i}}"]`).join('\n')}`,
  ],
  JSON: [
    fromJson,
    (ids) =>
      JSON.stringify(
        {
          beans: Object.fromEntries(
            ids.map((i) => [`bean${i}`, { class: 'Bean', args: [{ $ref: `bean${i + 1}` }, `\${key${i}}`] }]),
          ),
        },
        null,
        2,
      ),
  ],
  XML: [
    fromXml,
    (ids) =>
      `<beans>\n${ids.map((i) => `<bean id="bean${i}" class="Bean"><constructor-arg ref="bean${i + 1}"/><property name="a" value="\${key${i}}"/></bean>`).join('\n')}</beans>`,
  ],
  '.properties': [parseProperties, (ids) => ids.map((i) => `key${i}=value ${i}`).join('\n')],
  'a report of misspelt references': [
    (app) => ({ right: report(plan(app).left) }),
    (ids) => defined(ids.length, (i) => singleton(Bean, [ref(`baen${i}`)])),
  ],
}

const measureText = async (name, count) => {
  const [read, write] = TEXTS[name]
  const input = write(range(count))
  const before = heap()
  const [time, kept] = await timed(() => read(input))
  return { time, memory: heap() - before, isKept: !!kept && !!input }
}

/** Ten layers of beans that each take 10 to 55 ms. */
const criticalPath = async () => {
  const count = 10 * LAYER
  const delay = (i) => 10 + ((i * 7) % 10) * 5
  const longest = []
  for (const i of range(count).reverse())
    longest[i] = delay(i) + Math.max(0, ...SHAPES.diamonds(i, count).map((other) => longest[other]))
  const app = defined(count, (i) =>
    singleton(
      asyncFactory(() => sleep(delay(i))),
      SHAPES.diamonds(i, count).map((other) => ref(`bean${other}`)),
    ),
  )
  const times = []
  for (const _ of range(5)) times.push((await timed(start(app)))[0])
  return [median(times), Math.max(...longest)]
}

const measureWiring = async (name, count) => {
  const work = WIRINGS[name].prepare(count)
  const [time, isRight] = await timed(() => ({ right: work() }))
  if (!isRight) throw new Error(`${name}: the result is wrong`)
  return { time }
}

const MEASURES = { shape: measureShape, text: measureText, wiring: measureWiring, keys: bindKeys, soak }
const STAGES = ['plan', 'resolve', 'start', 'close']
const SMALL_HEAP = ['--max-old-space-size=512']
const rounds = roundsOr(5)

/** Measures at both sizes. Gives a function from a figure's key to its two medians. */
const compare = (measure, name, sizes) => {
  const run = (size) => inProcess('scale.js', ['--measure', measure, name, size], ['--expose-gc'])
  const runs = range(rounds).map(() => sizes.map(run))
  return (key) => sizes.map((_, index) => median(runs.map((each) => each[index][key])))
}
const growth = ([small, large], show) => `${(large / small).toFixed(1)}× (${show(large)})`
const ms = (time) => `${Math.round(time).toLocaleString('en')} ms`

const PARTS = {
  shapes: () =>
    printTable([
      ['10,000 to 100,000 beans', ...STAGES, 'a context keeps', 'with a plan beside it'],
      ...Object.keys(SHAPES).map((shape) => {
        const of = compare('shape', shape, [10_000, 100_000])
        return [
          shape,
          ...STAGES.map((stage) => growth(of(stage), ms)),
          ...['kept', 'memory'].map((key) => `${Math.round(of(key)[1] / 100_000).toLocaleString('en')} bytes a bean`),
        ]
      }),
    ]),
  wirings: () =>
    printTable([
      ['`resolve` and `get`', 'sizes', 'time'],
      ...Object.entries(WIRINGS).map(([name, { sizes }]) => [
        name,
        sizes.map((size) => size.toLocaleString('en')).join(' to '),
        growth(compare('wiring', name, sizes)('time'), ms),
      ]),
    ]),
  files: () =>
    printTable([
      ['1,000 to 10,000', 'time', 'memory'],
      ...Object.keys(TEXTS).map((name) => {
        const of = compare('text', name, [1000, 10_000])
        return [name, growth(of('time'), ms), growth(of('memory'), (bytes) => `${(bytes / 1e6).toFixed(1)} MB`)]
      }),
    ]),
  settings: () =>
    printTable([
      [`15,000 to ${KEYS.toLocaleString('en')} keys`, 'time', 'result'],
      ...Object.keys(SECTIONS).map((name) => {
        try {
          const runs = [KEYS / 10, KEYS].map((size) =>
            inProcess('scale.js', ['--measure', 'keys', name, size], SMALL_HEAP),
          )
          return [
            name,
            growth(
              runs.map(({ time }) => time),
              ms,
            ),
            runs[1].result,
          ]
        } catch ({ signal, stderr }) {
          process.exitCode = 1
          return [
            name,
            '',
            `failed: ${/out of memory|(?<=^Error: ).*/m.exec(stderr)?.[0] ?? (signal === 'SIGTERM' ? 'out of time' : signal)}`,
          ]
        }
      }),
    ]),
  soak: () =>
    printTable([
      [`${REQUESTS.toLocaleString('en')} requests`, 'the heap grows by'],
      ...Object.keys(SOAKS).map((name) => {
        const bytes = inProcess('scale.js', ['--measure', 'soak', name, REQUESTS], ['--expose-gc'])
        if (bytes > REQUESTS) process.exitCode = 1
        return [name, `${Math.round(bytes / 1000)} kB${bytes > REQUESTS ? ', which is a leak' : ''}`]
      }),
    ]),
  start: async () => {
    const [taken, least] = await criticalPath()
    printTable([
      ['100 async beans in ten layers', 'the critical path', 'ratio'],
      [ms(taken), ms(least), (taken / least).toFixed(2)],
    ])
  },
}

const args = process.argv.slice(2)
if (args[0] === '--measure') console.log(JSON.stringify(await MEASURES[args[1]](args[2], Number(args[3]))))
else {
  const parts = chosen('part', args, Object.keys(PARTS))
  console.log(`${machine()}.\n`)
  for (const part of parts) await PARTS[part]()
}
