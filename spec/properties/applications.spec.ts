import * as core from 'beanfold'
import { fromYaml } from 'beanfold/config'
import { graph } from 'beanfold/graph'
import { equal, ok, suite, tries } from '../support.js'
import { range } from './applications/dice.js'
import { generate, run } from './applications.js'

const api = { ...core, fromYaml, graph }
const SEEDS = range(Number(process.env.SEEDS ?? tries(300)))

const runs: any[] = []

const timesOf = ({ events }, point) => events.filter((event) => event.point === point).map(({ time }) => time)
const hookOf = (hook) => (hook === 'off' ? undefined : hook)

/** Whether the bean's own definition says how it starts and stops, and no other bean is the same object. */
const isPlain = ({ spec }, text) =>
  !spec.parent &&
  !(spec.label.includes('i_') && /"parent":"[bkg]/.test(text)) &&
  spec.by !== 'factoryBean' &&
  spec.destroy !== 'misspelt' &&
  !text.includes('passOn')

/** The seeds and instances for which `isWrong` holds. */
const offenders = (isWrong) =>
  runs.flatMap((each) =>
    each.lives.filter((life) => isWrong(life, each)).map(({ name }) => `${each.scenario.seed} ${name}`),
  )

const seedsWith = (pattern) =>
  runs.filter(({ trace }) => trace.some((line) => pattern.test(line))).map(({ scenario }) => scenario.seed)

suite('properties of any application', (test) => {
  test.before(async () => {
    for (const scenario of SEEDS.map(generate))
      runs.push({ scenario, text: JSON.stringify(scenario), ...(await run(api, scenario)) })
  })

  test.slow('the scenarios reach successes, and failures of each stage', () => {
    const tags = [
      'MissingBean',
      'Cycle',
      'ScopeMismatch',
      'AsyncBean',
      'CreationFailed',
      'DestroyFailed',
      'LimitExceeded',
      'Closed',
    ]
    equal(
      tags.filter((tag) => !seedsWith(new RegExp(`${tag}: `)).length),
      [],
    )
    ok(seedsWith(/^c0 = context/).length > SEEDS.length / 2)
  })

  test('nothing throws, no rejection goes unhandled and no timer is left', () =>
    equal(seedsWith(/THREW|UNHANDLED|TIMERS LEFT/), []))

  test('every call is answered, unless a hook waits for the container', () =>
    equal(
      seedsWith(/UNANSWERED/).filter((seed) => !generate(seed).acts.some(({ awaits }) => awaits)),
      [],
    ))

  test('no report holds the value of a setting', () =>
    equal(seedsWith(/^ {2}(\| (?!errors )|: ).*db\.(internal|other)/), []))

  test('no instance is initialised or destroyed twice', () =>
    equal(
      offenders(
        (life, { text }) =>
          isPlain(life, text) && (timesOf(life, 'init').length > 1 || timesOf(life, 'destroy').length > 1),
      ),
      [],
    ))

  test('prototypes, given values and beans whose init failed are not destroyed', () =>
    equal(
      offenders((life, { text }) => {
        const hasFailed = timesOf(life, 'init').length > timesOf(life, 'init.done').length
        const isSpared = life.spec.isGiven || life.spec.owner === 'prototype' || hasFailed
        return isPlain(life, text) && isSpared && timesOf(life, 'destroy').length > 0
      }),
      [],
    ))

  test('whatever else has started is destroyed', () =>
    equal(
      offenders((life, { text, trace }) => {
        const { spec } = life
        const isDue =
          ['singleton', 'scoped'].includes(spec.owner) && (hookOf(spec.destroy) || (spec.disposer && !spec.destroy))
        const hasStarted =
          timesOf(life, 'init.done').length > 0 ||
          (!hookOf(spec.init) && !spec.gives && timesOf(life, 'make.done').length > 0)
        const isStuck = trace.some((line) => line.startsWith('UNANSWERED'))
        return isPlain(life, text) && isDue && hasStarted && !isStuck && !timesOf(life, 'destroy').length
      }),
      [],
    ))

  test('a bean has started before one that needs it starts, and stops after it', () =>
    equal(
      offenders((life, { scenario, text, trace }) => {
        const isOrderly =
          !text.includes('allowPropertyCycles') && !trace.some((line) => /ms have passed|called off/.test(line))
        // A close cannot wait for the synchronous code that calls it.
        const closesFromWithin = scenario.acts.some(({ does, at }) => does === 'close' && !at.includes('destroy'))
        if (!isOrderly || closesFromWithin || !isPlain(life, text)) return false
        const isAfter = (a, b) => a.length > 0 && b.length > 0 && a[0] > b[0]
        // A transformer bean is stopped as soon as it has run.
        return life.needs
          .filter(({ spec }) => spec.role !== 'transformer')
          .some(
            (need) =>
              isAfter(timesOf(need, 'init.done'), timesOf(life, 'init')) ||
              isAfter(timesOf(life, 'destroy.done'), timesOf(need, 'destroy')),
          )
      }),
      [],
    ))

  test('a scenario gives the same trace each time', async () => {
    for (const { scenario, trace } of runs.slice(0, 50)) equal((await run(api, scenario)).trace, trace)
  })

  test('the two drivers give the same trace', async () => {
    // `get` takes the direct driver and `getAsync` the waiting one, which must agree wherever nothing waits.
    const lookups = ({ trace }) =>
      trace.map((line) => line.replace(/^> getAsync/, '> get').replace(/^getAsync \S+ on \S+ = /, 'get = '))
    const asked = (scenario, does) => ({
      ...scenario,
      script: scenario.script.map((step) => (/^get/.test(step.do) ? { ...step, do: does } : step)),
    })
    let compared = 0
    for (const { scenario, text } of runs) {
      const direct = await run(api, asked(scenario, 'get'))
      if (scenario.acts?.length || direct.trace.some((line) => /^open |AsyncBean/.test(line)) || !text.includes('"get'))
        continue
      equal(lookups(await run(api, asked(scenario, 'getAsync'))), lookups(direct), `seed ${scenario.seed}`)
      compared++
    }
    ok(compared >= runs.length / 20)
  })

  test.slow('definitions that went through JSON behave as those read from the file', async () => {
    const stored = runs.filter(({ scenario }) => scenario.apps[0].format === 'stored')
    ok(stored.length > 0)
    for (const { scenario, trace } of stored) {
      const apps = scenario.apps.map((app) => ({ ...app, format: 'yaml' }))
      equal((await run(api, { ...scenario, apps })).trace, trace)
    }
  })
})
