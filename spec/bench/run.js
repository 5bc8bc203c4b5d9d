// beanfold beside its peers: `node spec/bench/run.js [scenario[:way,way]...]`, after a build.
// ROUNDS is the number of processes for each figure. CONTENDERS, such as `beanfold,inferdi`, picks who runs.
import { existsSync } from 'node:fs'
import { writeProject } from './projects.js'
import { CONTENDERS, PACKAGES, SCENARIOS } from './scenarios.js'
import { chosen, inProcess, machine, median, printTable, roundsOr } from './table.js'

/** A peer whose figure is not printed runs only once if it takes this many times as long as the fastest. */
const OUT_OF_REACH = 3
const UNCHECKED = 'inferdi-unchecked'
const NO_PEERS = ['beanfold', 'by-hand', UNCHECKED]

/** A scenario that times one event in a process is quick and noisy, so it gets more of them. */
const roundsOf = (scenario) => roundsOr({ cold: 9, start: 15 }[scenario] ?? 5)

const hasNest = existsSync(new URL('nest/node_modules', import.meta.url))
const contenders = chosen('contender', process.env.CONTENDERS?.split(/[ ,]+/).filter(Boolean) ?? [], CONTENDERS).filter(
  (name) => hasNest || name !== 'nest',
)

const asked = (process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SCENARIOS)).map((argument) => {
  const [scenario, ways] = argument.split(':')
  chosen('scenario', [scenario], Object.keys(SCENARIOS))
  return [scenario, chosen('way', ways?.split(',') ?? [], Object.keys(SCENARIOS[scenario].ways))]
})

/** Runs beanfold in each of the ways, and the peers in each job that those stand for. Gives `timeOf(contender, way)`. */
const measure = async (scenario, wayNames) => {
  const { ways, unranked = [] } = SCENARIOS[scenario]
  const [shownWay] = Object.keys(ways)
  const jobOf = (way) => ways[way].like ?? way
  const hasYaml = wayNames.includes('yaml')
  if (hasYaml || scenario === 'start') await writeProject(scenario, hasYaml)
  const runs = [
    ...wayNames.map((way) => ['beanfold', way]),
    ...[...new Set(wayNames.map(jobOf))].flatMap((job) => ways[job].peers.map((name) => [name, job])),
  ]
    .filter(([name]) => contenders.includes(name))
    .map(([name, way]) => ({ name, way, times: [] }))

  const isRanked = ({ name }) => !NO_PEERS.includes(name) && !unranked.includes(name)
  const fastestOf = (way) =>
    runs
      .filter((run) => run.way === jobOf(way) && isRanked(run))
      .sort((a, b) => median(a.times) - median(b.times))
      .at(0)
  const matters = (run) =>
    run.way === shownWay ||
    NO_PEERS.includes(run.name) ||
    (isRanked(run) && run.times[0] < OUT_OF_REACH * fastestOf(run.way).times[0])

  // Each round starts with another process, so that a slow spell of the machine hits all alike.
  const round = (some, first) => {
    for (const turn of some.keys()) {
      const { name, way, times } = some[(first + turn) % some.length]
      times.push(inProcess('measure.js', [name, scenario, way]))
    }
  }
  round(runs, 0)
  const repeated = runs.filter(matters)
  for (let first = 1; first < roundsOf(scenario); first++) round(repeated, first)

  const timeOf = (name, way) => {
    const run = runs.find((each) => each.name === name && each.way === (name === 'beanfold' ? way : jobOf(way)))
    return run ? median(run.times) : Number.NaN
  }
  const rows = wayNames.map((way) => {
    const peer = fastestOf(way)?.name
    const time = timeOf('beanfold', way)
    return { way, title: ways[way].title, time, peer, ratio: time / timeOf(peer, way) }
  })
  return { ...SCENARIOS[scenario], scenario, shownWay, rows, timeOf }
}

const shown = (ns) => {
  if (!Number.isFinite(ns)) return ''
  if (ns >= 1e6) return `${(ns / 1e6).toFixed(ns < 1e7 ? 1 : 0)} ms`
  return ns >= 1e3 ? `${(ns / 1e3).toFixed(2)} µs` : `${ns.toFixed(ns < 100 ? 1 : 0)} ns`
}
const fixed = (ratio) => (Number.isNaN(ratio) ? '' : ratio.toFixed(2))
const packageOf = (contender) => Object.keys(PACKAGES).find((name) => PACKAGES[name].includes(contender))

const bestAndWorst = (results) => [
  ['scenario', 'best way', 'ratio', 'worst way', 'ratio'],
  ...results.flatMap(({ title, rows }) => {
    const ranked = rows.filter(({ ratio }) => !Number.isNaN(ratio)).sort((a, b) => a.ratio - b.ratio)
    const ends = ranked.length ? [ranked[0], ranked.at(-1)] : []
    return ends.length ? [[title, ...ends.flatMap((row) => [row.title, fixed(row.ratio)])]] : []
  }),
]

const eachWay = (results) => [
  ['scenario', 'way', 'beanfold', 'fastest peer', 'ratio', 'to InferDI, `strict: false`'],
  ...results.flatMap(({ title, rows, timeOf }) =>
    rows.map(({ way, time, peer, ratio, ...row }, index) => [
      index ? '' : title,
      row.title,
      shown(time),
      peer ? `${shown(timeOf(peer, way))}, ${packageOf(peer)}` : '',
      fixed(ratio),
      fixed(time / timeOf(UNCHECKED, way)),
    ]),
  ),
]

/** A package with two modes is shown in the faster one. */
const eachPeer = (results) => {
  const cell = ({ timeOf, shownWay }, modes) =>
    shown(Math.min(...modes.map((mode) => timeOf(mode, shownWay)).filter(Number.isFinite)))
  const columns = Object.entries(PACKAGES).filter(([, modes]) => results.some((result) => cell(result, modes)))
  return [
    ['scenario', ...columns.map(([name]) => name)],
    ...results.map((result) => [result.title, ...columns.map(([, modes]) => cell(result, modes))]),
  ]
}

const wholeStart = ({ title, rows, timeOf, ways, shownWay }) => [
  [title, 'time', 'to awilix'],
  ...[
    ...rows.map((row) => [`beanfold, ${row.title}`, row.time]),
    ...ways[shownWay].peers.map((name) => [packageOf(name), timeOf(name, shownWay)]),
  ]
    .filter(([, time]) => Number.isFinite(time))
    .map(([name, time]) => [name, shown(time), fixed(time / timeOf('awilix', shownWay))]),
]

console.log(`${machine()}.\n`)
const results = []
for (const [scenario, ways] of asked) results.push(await measure(scenario, ways))
const start = results.find(({ scenario }) => scenario === 'start')
const running = results.filter((result) => result !== start)
if (running.length) for (const table of [bestAndWorst, eachWay, eachPeer]) printTable(table(running))
if (start) printTable(wholeStart(start))
if (start && !hasNest) console.log('To have Nest in the table, first run `npm ci --prefix spec/bench/nest`.')
