import { define, factory, intercept, prototype, ref, resolve, singleton, value } from 'beanfold'
import { boom, equal, logged, matches, ok, only, right, same, suite, Thing, tags } from '../support.js'

suite('instance processors', (test) => {
  test('options and beans run in order around init, on beans with a recipe', () => {
    const log = []
    const noting = (name, order?) => ({
      order,
      beforeInit: (_, id) => void log.push(`${name}<${id}`),
      afterInit: (_, id) => void log.push(`${name}>${id}`),
    })
    right(
      resolve(
        define({
          a: singleton(Thing, [ref('given')], logged(log, 'a')),
          given: value({}),
          one: singleton(
            factory(() => noting(1)),
            [],
            { role: 'processor', order: 1, lazy: true },
          ),
        }),
        { processors: [noting(3), noting(2, 2)] },
      ),
    )
    same(log.join(' '), '1<a 2<a 3<a +a 1>a 2>a 3>a')
  })

  test('a wrapper is what others get, and the bean itself is what is destroyed', async () => {
    const destroyed = []
    const app = define({
      a: singleton(Thing, [], { destroy: (bean) => destroyed.push(bean) }),
      p: prototype(Thing, [ref('a')]),
    })
    const context = right(resolve(app, { processors: [{ afterInit: (bean) => ({ wrapped: bean }) }] }))
    same(right(context.get('p')).wrapped.args[0], context.beans.a)
    await context.close()
    equal(destroyed, [new Thing()])
  })

  test('a bean is destroyed if a processor fails after its init', () => {
    const log = []
    equal(tags(resolve(define({ a: singleton(Thing, [], logged(log, 'a')) }), { processors: [{ afterInit: boom }] })), [
      'CreationFailed',
    ])
    equal(log, ['+a', '-a'])
  })

  test('wrapping a bean that a property cycle has handed out is an error', () => {
    const ring = (other) => singleton(Thing, [], { properties: { other: ref(other) } })
    matches(
      only(
        resolve(define({ a: ring('b'), b: ring('a') }), { allowPropertyCycles: true, processors: [intercept('a')] }),
      ),
      /wrapped this bean after a property cycle/,
    )
  })

  test('intercept wraps the methods of matching beans, private fields and frozen objects too', () => {
    class Counter {
      #count = 0
      add(n) {
        this.#count += n
        return this.#count
      }
      get count() {
        return this.#count
      }
    }
    const calls = []
    const outer = ({ id, method, args, proceed }) => calls.push([id, method, args]) && proceed()
    const inner = ({ args, proceed }) => proceed([args[0] * 10])
    const { beans } = right(
      resolve(
        define({
          aService: singleton(Counter),
          other: singleton(Counter),
          frozen: singleton(factory(() => Object.freeze({ add: (n) => n }))),
        }),
        { processors: [intercept(['*Service', /^fro/], outer, inner)] },
      ),
    )
    equal([beans.aService.add(1), beans.aService.count, beans.other.add(1), beans.frozen.add(2)], [10, 10, 1, 20])
    equal(calls, [
      ['aService', 'add', [1]],
      ['frozen', 'add', [2]],
    ])
    ok(beans.aService instanceof Counter)
    equal(Object.keys(beans.frozen), ['add'])
  })

  test('intercept leaves alone an inner bean, and the classes and function properties that a bean holds', () => {
    const calls = []
    const make = (inner) => ({ inner, Model: Thing, send: Object.assign(() => {}, { cancel: 1 }) })
    const app = define({ aService: singleton(factory(make), [singleton(Map)]) })
    const { aService } = right(
      resolve(app, { processors: [intercept('*Service', ({ method }) => calls.push(method))] }),
    ).beans
    Object.defineProperty(aService, 'late', { value: 2 })
    equal(
      [aService.inner.has(1), new aService.Model(1).args, aService.send.cancel, aService.late, calls],
      [false, [1], 1, 2, []],
    )
  })

  test('instantiate replaces how recipes are run', () => {
    const instantiate = ({ id, class: type, args, create }) => (type ? `${id} ${type.name} ${args}` : create([7]))
    const context = right(
      resolve(define({ a: prototype(Thing, [value(1)]), b: singleton(factory(String), [value(2)]) }), { instantiate }),
    )
    equal([right(context.get('a')), context.beans.b], ['a Thing 1', '7'])
  })

  test('observe is told of each start and stop with its duration, and cannot fail either', async () => {
    const events = []
    const observe = (event) => events.push(event) && boom()
    right(await right(resolve(define({ a: singleton(Thing, [ref('b')]), b: singleton(Thing) }), { observe })).close())
    equal(
      events.map(({ _tag, id }) => `${_tag} ${id}`),
      ['Started b', 'Started a', 'Stopped a', 'Stopped b'],
    )
    ok(events.every(({ duration }) => Number.isFinite(duration) && duration >= 0))
  })
})
