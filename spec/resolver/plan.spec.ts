import {
  define,
  factory,
  lazy,
  list,
  match,
  plan,
  prototype,
  ref,
  report,
  resolve,
  scoped,
  singleton,
  start,
  supplied,
  value,
} from 'beanfold'
import { fromYaml } from 'beanfold/config'
import { boom, equal, left, logged, matches, only, right, same, suite, Thing, tags } from '../support.js'

const needing = (...ids) => singleton(Thing, ids.map(ref))
const paths = (result) => left(result).map(({ path }) => path.join(''))

suite('plan', (test) => {
  test('reports each cause once, with its place, who needed it and a suggestion', () => {
    const file = `beans:
  dataSource: { class: Thing }
  pets:
    class: Thing
    args: [{ $ref: dataSorce }]
  orders:
    class: Thing
    args: [{ $ref: billing }]
    properties: { args: { $ref: dataSorce } }
  billing: { class: Thing, args: [{ $ref: mailer }] }
  mailer: { class: Thing, args: [{ $ref: orders }] }
  bystander: { class: Thing, args: [{ $ref: pets }, { $ref: mailer }] }`
    same(
      report(left(plan(right(fromYaml(file, { file: 'app.yaml' })), { classes: { Thing } }))),
      `2 problems

1. app.yaml:5:20 MissingBean: no bean is named "dataSorce".
   Needed by "pets" (argument 1) and "orders" (property args).
   Did you mean "dataSource"?

2. app.yaml:6:3 Cycle: orders -> billing -> mailer -> orders.
   Make one of these references lazy, or move what they share into a new bean.`,
    )
  })

  test('two factories that need each other are a cycle, and neither runs', () => {
    equal(
      paths(resolve(define({ a: singleton(factory(boom), [ref('b')]), b: singleton(factory(boom), [ref('a')]) }))),
      ['aba'],
    )
  })

  test('finds every cycle of a knot, through collections, inner beans and aliases too', () => {
    equal(paths(plan(define({ a: needing('b'), b: needing('a', 'c'), c: needing('b'), d: needing('d') }))), [
      'aba',
      'cbc',
      'dd',
    ])
    equal(paths(plan(define({ a: singleton(Thing, [list([needing('b')])]), b: ref('a') }))), ['aba'])
  })

  test('a bad reference in a lazy or prototype bean is found before anything is built', () => {
    const app = define({
      first: singleton(factory(boom)),
      a: singleton(Thing, [ref('x')], { lazy: true }),
      b: prototype(Thing, [lazy(ref('y'))]),
    })
    equal(
      left(resolve(app)).map(({ _tag, id }) => `${_tag} ${id}`),
      ['MissingBean x', 'MissingBean y'],
    )
  })

  test('a singleton that needs a scoped bean is ScopeMismatch, with the path', () => {
    const app = define({
      u: supplied(),
      s: scoped(Thing),
      p: prototype(Thing, [list([ref('s')])]),
      a: needing('p'),
      b: singleton(Thing, [lazy(ref('u'))]),
      bystander: needing('a'),
    })
    equal(tags(plan(app)), ['ScopeMismatch', 'ScopeMismatch'])
    equal(paths(plan(app)), ['aps', 'bu'])
  })

  test('property cycles need allowPropertyCycles, and then work in any order', async () => {
    const beans = {
      a: singleton(Thing, [], { properties: { other: ref('b') } }),
      b: needing('c'),
      c: prototype(Thing, [list([ref('a')])]),
    }
    matches(only(plan(define(beans))), /Cycle: a -> b -> c -> a\.\n.*allowPropertyCycles/)
    for (const order of ['abc', 'bac', 'cba']) {
      const app = define(Object.fromEntries([...order].map((id) => [id, beans[id]])))
      const { a, b } = right(await start(app, { allowPropertyCycles: true })()).beans
      same(a.other, b)
      same(b.args[0].args[0][0], a)
    }
    equal(paths(plan(define({ a: needing('b'), b: needing('a') }), { allowPropertyCycles: true })), ['aba'])
  })

  test('a plan builds nothing, and each use of it has its own beans', () => {
    const log = []
    const planned = right(plan(define({ a: singleton(Thing, [], logged(log, 'a')) })))
    equal(log, [])
    same(new Set([1, 2].map(() => right(resolve(planned)).beans.a)).size, 2)
  })

  test('a misspelt option is an error', () => {
    matches(only(plan(define({}), { allowPropertyCycle: true })), /Did you mean "allowPropertyCycles"/)
  })

  test('match picks the handler of the tag, or the fallback', () => {
    const name = match({ MissingBean: ({ id }) => id, _: ({ _tag }) => _tag })
    equal(left(plan(define({ a: needing('ghost', 'a') }))).map(name), ['ghost', 'Cycle'])
  })
})

const chain = (count, link) =>
  define(
    Object.fromEntries(
      Array.from({ length: count }, (_, i) => [`b${i}`, i + 1 < count ? link(ref(`b${i + 1}`)) : value('end')]),
    ),
  )

suite('depth and size', (test) => {
  test.slow('a chain of 100,000 singletons resolves and closes', async () => {
    let stopped = 0
    const destroy = () => stopped++
    const context = right(resolve(chain(100_001, (next) => singleton(Thing, [next], { destroy }))))
    same(context.beans.b0.args[0], context.beans.b1)
    right(await context.close())
    same(stopped, 100_000)
  })

  test.slow('long chains of prototypes, lazy beans, scoped beans and aliases need no call stack', () => {
    for (const link of [
      (next) => prototype(Thing, [next]),
      (next) => singleton(Thing, [next], { lazy: true }),
      (next) => scoped(Thing, [next]),
      (next) => next,
    ]) {
      let bean = right(right(right(resolve(chain(20_000, link))).scope()).get('b0'))
      while (bean.args) [bean] = bean.args
      same(bean, 'end')
    }
  })

  test('prototypes that double at each step are one LimitExceeded', () => {
    matches(
      only(plan(chain(60, (next) => prototype(Thing, [next, next])))),
      /LimitExceeded: .*more than 1000000 prototypes/,
    )
  })

  test('injections that nest or double without end are LimitExceeded', () => {
    for (const [count, wrap] of [
      [50_000, (inner) => list([inner])],
      [60, (inner) => list([inner, inner])],
    ]) {
      let injection = value(1)
      for (let i = 0; i < count; i++) injection = wrap(injection)
      equal(tags(plan(define({ x: injection }))), ['LimitExceeded'])
    }
  })

  test.slow('each of thousands of misspelt references gets its suggestion', () => {
    const errors = left(
      plan(define(Object.fromEntries(Array.from({ length: 3000 }, (_, i) => [`service${i}`, needing(`servcie${i}`)])))),
    )
    equal(
      errors.map(({ suggestion }) => suggestion),
      errors.map(({ neededBy }) => neededBy[0].id),
    )
    same(errors.length, 3000)
  })
})
