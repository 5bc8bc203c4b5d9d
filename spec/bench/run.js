// beanfold beside its peers: `node spec/bench/run.js [scenario...]`, after a build.
// ROUNDS is the number of processes for each figure. CONTENDERS, such as `beanfold,inferdi`, picks the columns.
import { chosen, inProcess, machine, median, printTable, roundsOr } from './table.js'

const PEERS = ['inferdi', 'ditox', 'ditox-plain', 'inversify', 'inversify-jit', 'awilix', 'tsyringe', 'typed-inject']
const ALL = ['beanfold', ...PEERS, 'by-hand']
const BY_TOKEN = ['ditox', 'ditox-plain']
const PACKAGES = ALL.filter((name) => !['ditox-plain', 'inversify-jit', 'by-hand'].includes(name))

/** `among` can run the scenario, and the fastest of `against` sets the ratio. `own` compares with that scenario. */
const SCENARIOS = {
  singletons: {
    title: '`get` over 64 singleton ids',
    target: 1.2,
    against: PEERS.filter((name) => !BY_TOKEN.includes(name)),
    remarks: Object.fromEntries(BY_TOKEN.map((name) => [name, ' (by token, not by id)'])),
  },
  prototypes: { title: 'a tree of 31 plain prototypes', target: 0.7 },
  mixed: { title: 'the same tree, mixed', target: 0.7 },
  request: { title: 'a request', target: 0.8 },
  observed: { title: 'that request with `observe` and `intercept`', target: 3, among: ['beanfold'], own: 'request' },
  cold: {
    title: 'define, check and build 1,000 singletons, cold',
    target: 2,
    among: ALL.filter((name) => name !== 'ditox-plain'),
  },
  import: { title: 'import, once fp-ts and io-ts are loaded', target: 0.8, among: PACKAGES, against: ['awilix'] },
  'whole-import': { title: 'the whole import', among: PACKAGES, against: ['awilix'] },
}

const rounds = roundsOr(7)
const scenarios = chosen('scenario', process.argv.slice(2), Object.keys(SCENARIOS))
const contenders = chosen('contender', process.env.CONTENDERS?.split(/[ ,]+/).filter(Boolean) ?? [], ALL)

const shown = (ns) => {
  if (ns >= 1e6) return `${(ns / 1e6).toFixed(1)} ms`
  return ns >= 1e3 ? `${(ns / 1e3).toFixed(2)} µs` : `${ns.toFixed(ns < 100 ? 1 : 0)} ns`
}

/** Interleaved, each round starting with another process, so that a slow spell of the machine hits all alike. */
const mediansOf = (runs) => {
  const times = runs.map(() => [])
  for (let round = 0; round < rounds; round++)
    for (const turn of runs.keys()) {
      const index = (turn + round) % runs.length
      times[index].push(inProcess('measure.js', runs[index]))
    }
  return times.map(median)
}

const rowOf = (scenario) => {
  const { title, target, among = ALL, against = PEERS, own, remarks = {} } = SCENARIOS[scenario]
  const names = contenders.filter((name) => among.includes(name))
  const medians = mediansOf([...names.map((name) => [name, scenario]), ...(own ? [['beanfold', own]] : [])])
  const times = Object.fromEntries(names.map((name, index) => [name, medians[index]]))
  const [fastest] = against.filter((name) => name in times).sort((a, b) => times[a] - times[b])
  const [base, baseName] = own ? [medians.at(-1), `its own ${own}`] : [times[fastest], fastest]
  const ratio = times.beanfold / base
  const hasRatio = !Number.isNaN(ratio)
  return [
    title,
    ...contenders.map((name) => (name in times ? shown(times[name]) + (remarks[name] ?? '') : 'n/a')),
    hasRatio ? `${ratio.toFixed(2)} of ${baseName}` : '',
    target && hasRatio ? `${target}: ${ratio <= target ? 'met' : 'MISSED'}` : (target ?? 'none'),
  ]
}

console.log(`Medians of ${rounds} processes each. ${machine()}.\n`)
printTable([['scenario', ...contenders, 'ratio', 'target'], ...scenarios.map(rowOf)])
if (scenarios.includes('observed')) console.log('`observe` and `intercept` are compared with beanfold alone.')
if (scenarios.includes('cold'))
  console.log('ditox-plain has no cold start, which would time the writing of its factories.')
if (scenarios.some((name) => name.endsWith('import'))) console.log('A package is imported once, whatever its modes.')
