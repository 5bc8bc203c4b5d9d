import {
  all,
  asyncFactory,
  currentContext,
  define,
  factory,
  lazy,
  plan,
  prototype,
  ref,
  reload,
  replace,
  resolve,
  scoped,
  selectProfiles,
  singleton,
  start,
  value,
} from 'beanfold'
import { fromYaml } from 'beanfold/config'
import { equal, left, only, right, same, suite, Thing, tags } from '../support.js'

suite('a wrapper', (test) => {
  test('goes around a composite that collects its own tag or class', () => {
    class Channel extends Thing {}
    for (const key of ['channel', Channel]) {
      const app = define({
        mail: singleton(Channel, [value('mail')], { tags: ['channel'] }),
        every: singleton(Channel, [all(key)], { tags: ['channel'] }),
      })
      const wrap = (definitions) => replace(definitions, { every: singleton(Thing, [ref('every')]) })
      const { every, mail } = right(resolve(wrap(wrap(app)))).beans
      equal(every.args[0].args[0].args, [[mail]])
    }
  })

  test("in a child context gets the parent's bean of its own id, unless it asks lazily", () => {
    const parent = right(resolve(define({ log: value('plain') })))
    const child = (log, options?) => right(resolve(define({ log }), { parent, ...options })).beans.log
    const log = child(singleton(Thing, [ref('log'), lazy(ref('log'))]))
    equal([log.args[0], log.args[1]()], ['plain', log])
    same(child(singleton(factory(ref('log'), 'toUpperCase'))), 'PLAIN')
    const byProperty = singleton(Thing, [], { properties: { args: ref('log') } })
    same(child(byProperty).args, 'plain')
    const itself = child(byProperty, { allowPropertyCycles: true })
    same(itself.args, itself)
    const outer = child(singleton(Thing, [], { properties: { args: byProperty } }), { allowPropertyCycles: true })
    same(outer.args.args, outer)
    equal(tags(plan(define({ other: singleton(Thing, [ref('other')]) }), { parent })), ['Cycle'])
  })
})

suite('a wrapper in a child context', (test) => {
  test("gets the parent's bean by its class, and under a further wrapper", () => {
    class Log extends Thing {}
    const parent = right(resolve(define({ log: singleton(Log) })))
    same(right(resolve(define({ log: singleton(Log, [ref(Log)]) }), { parent })).beans.log.args[0], parent.beans.log)
    const wrapper = { log: singleton(Thing, [ref('log')]) }
    same(right(resolve(replace(define(wrapper), wrapper), { parent })).beans.log.args[0].args[0], parent.beans.log)
  })
})

suite('a hint', (test) => {
  test('names the profile of a bean that is left out', () => {
    class Db {}
    const app = (target) =>
      define({ db: singleton(Db, [], { profiles: ['prod'] }), shop: singleton(Thing, [ref(target)]) })
    const hint = (target, transformers) => left(plan(app(target), { transformers }))[0].hint
    same(
      hint('db', [selectProfiles(['prdo'])]),
      'Its definition is left out, since it is for the profile "prod", and the active profile is "prdo".',
    )
    same(
      hint(Db, []),
      '"db" is one. Its definition is left out, since it is for the profile "prod", and no profile is active.',
    )
  })

  test('does not advise start to a bean that is being started, or to a transformer bean', async () => {
    const db = singleton(asyncFactory(async () => 1))
    const a = singleton(
      factory((context) => context.get('db')),
      [currentContext()],
    )
    same(
      only(right(await start(define({ a, db }))()).beans.a),
      'AsyncBean: "db" has to be awaited.\nIt was looked up with get during the start. Inject it, or await getAsync in an async init.',
    )
    same(
      left(await start(define({ db, t: singleton(Thing, [ref('db')], { role: 'transformer' }) }))())[0].hint,
      'A transformer bean is built by plan, which awaits nothing. Make it and all that it needs synchronous.',
    )
  })
})

suite('one mistake with many errors', (test) => {
  test('is one entry of the report: a scoped bean that singletons need', () => {
    const result = plan(
      define({
        session: scoped(Thing),
        p: prototype(Thing, [ref('session')]),
        a: singleton(Thing, [ref('session')]),
        b: singleton(Thing, [ref('p')]),
      }),
    )
    equal(tags(result), ['ScopeMismatch', 'ScopeMismatch'])
    equal(only(result).split('\n').slice(0, 2), [
      'ScopeMismatch: session needs a scope.',
      'Needed by "a" and "b" (through p).',
    ])
  })

  test('is one entry of the report: a line that several beans inherit', () => {
    const text =
      'beans:\n  base: { abstract: true, class: Thing, properties: { constructor: 1 } }\n  a: { parent: base }\n  b: { parent: base }'
    const result = plan(right(fromYaml(text)), { classes: { Thing } })
    equal(tags(result), ['InvalidConfig', 'InvalidConfig'])
    same(only(result).split('\n')[1], 'The same holds for "b".')
  })
})

suite('an observer that a reload brings', (test) => {
  test('is told that the kept beans stop', async () => {
    const events = []
    const app = define({ a: singleton(Thing), b: singleton(Thing, [ref('a')]) })
    const observe = ({ _tag, id }) => events.push(`${_tag} ${id}`)
    right(await right(await reload(right(resolve(app)), app, { observe })()).close())
    equal(events, ['Stopped b', 'Stopped a'])
  })
})
