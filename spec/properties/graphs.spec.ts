import {
  asyncFactory,
  define,
  factory,
  fillPlaceholders,
  list,
  merge,
  overrideProperties,
  plan,
  prototype,
  ref,
  reload,
  resolve,
  singleton,
  start,
  text,
  value,
} from 'beanfold'
import fc from 'fast-check'
import { equal, left, ok, right, same, suite, Thing, tick, tries } from '../support.js'

const SEEDED = { seed: 20_261_220, numRuns: tries(300) }

/** For each bean, the beans that it needs. */
const graphs = fc
  .integer({ min: 1, max: 9 })
  .chain((size) => fc.array(fc.uniqueArray(fc.nat(size - 1), { maxLength: 3 }), { minLength: size, maxLength: size }))
const acyclic = graphs.map((needs) => needs.map((each, i) => each.filter((other) => other > i)))
const shuffled = (needs) =>
  fc.shuffledSubarray([...needs.keys()], { minLength: needs.length }).map((order) => [needs, order])
const defined = (order, bean) => define(Object.fromEntries([...order].map((i) => [`b${i}`, bean(i)])))
const refs = (ids) => ids.map((i) => ref(`b${i}`))

const reaches = (needs, from, to, seen = new Set()) =>
  needs[from].some((next) => next === to || (!seen.has(next) && reaches(needs, next, to, seen.add(next))))

suite('properties of any graph', (test) => {
  test('the cycles found agree with a naive search', () =>
    fc.assert(
      fc.property(graphs, (needs) => {
        const result = plan(defined(needs.keys(), (i) => singleton(Thing, refs(needs[i]))))
        const paths = (result._tag === 'Left' ? result.left : []).map(({ path }) =>
          path.map((id) => Number(id.slice(1))),
        )
        for (const path of paths)
          ok(path[0] === path.at(-1) && path.slice(1).every((next, i) => needs[path[i]].includes(next)))
        equal(new Set(paths.flat()), new Set([...needs.keys()].filter((i) => reaches(needs, i, i))))
      }),
      SEEDED,
    ))

  test('dependencies are built first, and definition order does not change the result', () =>
    fc.assert(
      fc.property(acyclic.chain(shuffled), ([needs, order]) => {
        const beansOf = (ids) => {
          const built = new Set()
          const make = (i) =>
            factory((...args) => {
              ok(needs[i].every((other) => built.has(other)))
              built.add(i)
              return { i, args }
            })
          return right(resolve(defined(ids, (i) => (i % 3 === 2 ? prototype : singleton)(make(i), refs(needs[i])))))
            .beans
        }
        equal(beansOf(order), beansOf(needs.keys()))
      }),
      SEEDED,
    ))

  test('with allowPropertyCycles, a graph resolves exactly if its arguments have no cycle, and is then wired right', () =>
    fc.assert(
      fc.asyncProperty(graphs.chain(shuffled), fc.nat(), async ([needs, order], salt) => {
        const isArgument = (i, other) => (salt >> ((i + other * 3) % 29)) % 3 === 0
        const args = needs.map((each, i) => each.filter((other) => isArgument(i, other)))
        const stopped = []
        const app = defined(order, (i) =>
          singleton((salt + i) % 3 ? Thing : asyncFactory(async (...given) => new Thing(...given)), refs(args[i]), {
            properties: { all: list(refs(needs[i])) },
            init: () => ((salt + i) % 4 ? undefined : tick()),
            destroy: () => stopped.push(i),
          }),
        )
        const result = await start(app, { allowPropertyCycles: true })()
        same(result._tag, args.some((_, i) => reaches(args, i, i)) ? 'Left' : 'Right')
        if (result._tag === 'Left') return
        const { beans, close } = result.right
        for (const i of order) {
          ok(needs[i].every((other, at) => beans[`b${i}`].all[at] === beans[`b${other}`]))
          ok(args[i].every((other, at) => beans[`b${i}`].args[at] === beans[`b${other}`]))
        }
        await close()
        equal(stopped.toSorted(), order.toSorted())
      }),
      SEEDED,
    ))

  test('inputs are never mutated', () =>
    fc.assert(
      fc.property(
        graphs,
        fc.dictionary(fc.constantFrom('a', 'b', 'b0.x'), fc.constantFrom('1', '${a}', '${b}')),
        (needs, settings) => {
          const beans = Object.fromEntries(
            needs.map((each, i) => [`b${i}`, singleton(Thing, [text('${a:}'), ...refs(each)])]),
          )
          const app = define(beans)
          const sources = [settings]
          const options = { transformers: [fillPlaceholders(sources), overrideProperties(settings)] }
          const inputs = [beans, app, sources, settings, options]
          const before = JSON.stringify(inputs)
          resolve(merge(app, define({})), options)
          same(JSON.stringify(inputs), before)
          equal(inputs.map(Object.isFrozen), [false, true, false, false, false])
        },
      ),
      SEEDED,
    ))
})

/** Beans with random delays, each of which may fail at one point. It notes any breach of the order of stopping. */
const world = (needs, delays, failure) => {
  const live = new Set<any>()
  const breaches = []
  const pause = async (i, point) => {
    for (let turn = delays[(i * 3 + point) % delays.length]; turn > 0; turn--) await Promise.resolve()
  }
  const step = (i, point, body) => {
    const finish = () => {
      const result = point === 2 ? body() : undefined
      if (failure.bean === i && failure.point === point && failure.isArmed) throw new Error('injected')
      return point === 2 ? result : body()
    }
    return point === 0 || delays[(i + point) % delays.length] ? pause(i, point).then(finish) : finish()
  }
  const makers = needs.map((_, i) => asyncFactory((...args) => step(i, 0, () => ({ i, args: args.slice(1) }))))
  const hooks = {
    init: (bean) =>
      step(bean.i, 1, () => {
        if (!bean.args.every((other) => live.has(other))) breaches.push(`${bean.i} started too soon`)
        live.add(bean)
      }),
    destroy: (bean) => {
      if ([...live].some((other) => other.args.includes(bean))) breaches.push(`${bean.i} stopped before a dependent`)
      return step(bean.i, 2, () => live.delete(bean) || breaches.push(`${bean.i} stopped twice`))
    },
  }
  const app = (changed?) =>
    defined(needs.keys(), (i) => singleton(makers[i], [value(i === changed), ...refs(needs[i])], hooks))
  return { live, breaches, app }
}

suite('properties of any failure', (test) => {
  const delays = fc.array(fc.nat(12), { minLength: 1, maxLength: 20 })
  const failures = fc.record({ bean: fc.nat(9), point: fc.nat(2) })

  test('all that started is destroyed exactly once, and never before its dependents', () =>
    fc.assert(
      fc.asyncProperty(acyclic, delays, failures, async (needs, delays, failure) => {
        const { live, breaches, app } = world(needs, delays, { ...failure, isArmed: true })
        const started = await start(app())()
        const result = started._tag === 'Right' ? await started.right.close() : started
        if (failure.bean < needs.length)
          equal(
            left(result).map(({ id }) => id),
            [`b${failure.bean}`],
          )
        equal([live.size, breaches], [0, []])
      }),
      { ...SEEDED, numRuns: tries(1000) },
    ))

  test('the same holds across a reload, and a close at any moment of it', () =>
    fc.assert(
      fc.asyncProperty(
        acyclic,
        delays,
        failures,
        fc.nat(8),
        fc.nat(150),
        async (needs, delays, given, changed, turns) => {
          const failure = { ...given, isArmed: false }
          const { live, breaches, app } = world(needs, delays, failure)
          const context = right(await start(app())())
          failure.isArmed = true
          const reloading = reload(context, app(changed))()
          for (let turn = 0; turn < turns; turn++) await Promise.resolve()
          const [reloaded] = await Promise.all([reloading, context.close()])
          if (reloaded._tag === 'Right') await reloaded.right.close()
          equal([live.size, breaches], [0, []])
        },
      ),
      { ...SEEDED, numRuns: tries(1000) },
    ))
})
