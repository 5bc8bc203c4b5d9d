import { format, inspect } from 'node:util'
import {
  all,
  define,
  factory,
  fillPlaceholders,
  int,
  lazy,
  list,
  number,
  placeholder,
  plan,
  prototype,
  ref,
  resolve,
  scoped,
  settings,
  singleton,
  struct,
  supplied,
  text,
  value,
} from 'beanfold'
import { fromYaml } from 'beanfold/config'
import * as t from 'io-ts'
import { equal, left, ok, right, same, suite, Thing } from '../support.js'

const chain = (count, link, end) =>
  define(
    Object.fromEntries(
      Array.from({ length: count + 1 }, (_, i) => [`b${i}`, i < count ? link(ref(`b${i + 1}`)) : end]),
    ),
  )

suite('a plan', (test) => {
  test('lists its beans, dependencies first, with what each needs', () => {
    const app = define({
      api: scoped(Thing, [ref('user'), list([ref('pets'), prototype(Thing, [ref('db')])]), lazy(ref('alias'))]),
      pets: prototype(Thing, [ref('db'), ref('db')], { dependsOn: ['url'] }),
      alias: ref('pets'),
      db: singleton(Thing, [ref('url')]),
      url: value('x'),
      user: supplied(),
    })
    equal(right(plan(app)).beans, [
      { id: 'user', scope: 'supplied', needs: [] },
      { id: 'url', scope: 'value', needs: [] },
      { id: 'db', scope: 'singleton', needs: ['url'] },
      { id: 'pets', scope: 'prototype', needs: ['url', 'db'] },
      { id: 'api', scope: 'scoped', needs: ['user', 'pets', 'db'] },
      { id: 'alias', scope: 'alias', needs: ['pets'] },
    ])
  })

  test('is frozen records and arrays, but for what the user handed in, which stays as it was', () => {
    const [given, make, init, Section] = [new Map(), () => ({}), () => {}, t.type({ size: int })]
    const options = { transformers: [fillPlaceholders([{ k: '1', 'pool.size': '2' }])], classes: { Thing } }
    const app = define({
      given: value(given),
      a: singleton(Thing, [struct({ n: placeholder('k', { as: int }) }), all(Thing), lazy(ref('b'))], { init }),
      b: prototype(factory(make), [settings('pool', Section)], { properties: { 'x.y': text('${k}') }, tags: ['t'] }),
    })
    const theirs = new Set<unknown>([
      given,
      make,
      init,
      Section,
      int,
      Thing,
      Thing.prototype,
      Map.prototype,
      ...Object.values(options),
    ])
    let count = 0
    const check = (data, path) => {
      if (theirs.has(data) || Object(data) !== data || /\.value$/.test(path)) return
      count++
      ok(Object.isFrozen(data), `${path} is not frozen`)
      ok([Object.prototype, Array.prototype].includes(Object.getPrototypeOf(data)), `${path} is not plain`)
      for (const key of Reflect.ownKeys(data)) check(data[key], `${path}.${String(key)}`)
    }
    check(right(plan(app, options)), 'plan')
    ok(count > 50)
    equal([given, options, options.transformers, options.classes, Thing.prototype].filter(Object.isFrozen), [])
  })

  test('shows no value of a setting when it is logged', () => {
    const file = `placeholders: { values: { password: hunter2, db.key: hunter3, name: hunter4 } }
beans:
  a: { class: Thing, args: ["\${password}", { $section: db, as: Db }] }
  b: \${name}`
    const planned = right(
      plan(right(fromYaml(file)), { classes: { Thing }, converters: { Db: t.type({ key: t.string }) } }),
    )
    for (const shown of [JSON.stringify(planned), inspect(planned, { depth: null }), format('%o', planned)])
      ok(shown.includes('singleton') && !shown.includes('hunter'), shown)
    equal(right(resolve(planned)).beans.a.args, ['hunter2', { key: 'hunter3' }])
  })

  test('has warnings, which strict makes errors', () => {
    class Pair {
      constructor(
        readonly a,
        readonly b,
      ) {}
    }
    const app = right(fromYaml('beans: { pair: { class: Pair, args: [x] } }'))
    const { warnings } = right(plan(app, { classes: { Pair } }))
    equal(
      warnings.map(({ _tag, id, message }) => [_tag, id, message]),
      [['InvalidConfig', 'pair', 'the code has 2 parameters, but the bean gives 1']],
    )
    equal(left(resolve(right(plan(app, { classes: { Pair } })), { strict: true })), warnings)
  })

  test('int and number are io-ts types', () => ok(int instanceof t.Type && number instanceof t.Type))
})

suite('long chains', (test) => {
  test.slow('50,000 prototypes that each have an init need no call stack', async () => {
    let inits = 0
    const init = () => void inits++
    const context = right(resolve(chain(50_000, (next) => prototype(Thing, [next], { init }), value('end'))))
    right(context.get('b0'))
    right(await context.getAsync('b0')())
    same(inits, 100_000)
  })

  test.slow('every link of a chain of aliases gives the bean', () => {
    for (const end of [singleton(Thing), prototype(Thing)]) {
      const context = right(resolve(chain(20_000, (next) => next, end)))
      for (let i = 0; i <= 20_000; i++) ok(right(context.get(`b${i}`)) instanceof Thing)
    }
  })
})
