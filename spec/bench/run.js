// beanfold beside its peers. `node spec/bench/run.js [scenario...]` runs only some scenarios.
import { inProcess, machine, median, printTable } from './table.js'

const ROUNDS = Number(process.env.ROUNDS ?? 9)
const PEERS = ['inversify', 'inversify-jit', 'awilix', 'tsyringe', 'typed-inject']
const CONTENDERS = ['beanfold', ...PEERS, 'by-hand']
const SCENARIOS = {
  singletons: { title: '`get` over 64 singleton ids', target: 0.7 },
  prototypes: { title: '`get` of a tree of 31 prototypes', target: 0.7 },
  scope: { title: 'open a scope, build 7 scoped beans', target: 0.5 },
  cold: { title: 'define, check and build 1,000 singletons, cold', target: 1 },
  import: { title: 'import', target: 1, against: ['awilix'] },
}

const shown = (ns) =>
  ns >= 1e6 ? `${(ns / 1e6).toFixed(1)} ms` : ns >= 1e3 ? `${(ns / 1e3).toFixed(1)} µs` : `${ns.toFixed(0)} ns`

const rows = (process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SCENARIOS)).map((scenario) => {
  const { title, target, against = PEERS } = SCENARIOS[scenario]
  const times = Object.fromEntries(CONTENDERS.map((name) => [name, []]))
  // Interleaved, each round starting with another contender, so that a slow spell of the machine hits all alike.
  for (let round = 0; round < ROUNDS; round++)
    for (const [index] of CONTENDERS.entries()) {
      const name = CONTENDERS[(index + round) % CONTENDERS.length]
      times[name].push(inProcess('measure.js', [name, scenario]))
    }
  const [fastest] = against.toSorted((a, b) => median(times[a]) - median(times[b]))
  const ratio = median(times.beanfold) / median(times[fastest])
  return [
    title,
    ...CONTENDERS.map((name) => shown(median(times[name]))),
    `${ratio.toFixed(2)} of ${fastest}`,
    `${target}: ${ratio <= target ? 'met' : 'MISSED'}`,
  ]
})

console.log(`Medians of ${ROUNDS} processes each. ${machine()}.\n`)
printTable([['scenario', ...CONTENDERS, 'ratio', 'target'], ...rows])
