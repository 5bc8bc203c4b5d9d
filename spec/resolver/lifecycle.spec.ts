import {
  asyncFactory,
  currentContext,
  define,
  factory,
  lazy,
  list,
  prototype,
  ref,
  resolve,
  scoped,
  singleton,
  start,
  taskEitherFactory,
  value,
} from 'beanfold'
import * as TE from 'fp-ts/lib/TaskEither.js'
import {
  boom,
  deferred,
  equal,
  frameless,
  left,
  logged,
  matches,
  only,
  right,
  same,
  suite,
  Thing,
  tags,
  tick,
} from '../support.js'

const bean = (log, name, needs = [], options = {}) =>
  singleton(Thing, needs.map(ref), { ...logged(log, name), ...options })
const slow = (log, name, gate, needs = [], options = {}) =>
  singleton(
    asyncFactory(() => log.push(`?${name}`) && gate.promise),
    needs.map(ref),
    { destroy: logged(log, name).destroy, ...options },
  )
const never = () => new Promise(() => {})

suite('resolve', (test) => {
  test('builds depth first, arguments before properties, and closes in reverse', async () => {
    const log = []
    const context = right(
      resolve(
        define({
          app: bean(log, 'app', ['arg'], { properties: { p: ref('property') }, dependsOn: ['before'] }),
          property: bean(log, 'property'),
          arg: bean(log, 'arg'),
          before: bean(log, 'before', [], { lazy: true }),
          unused: bean(log, 'unused', [], { lazy: true }),
        }),
      ),
    )
    right(await context.close())
    same(log.join(' '), '+before +arg +property +app -app -property -arg -before')
  })

  test('a failure destroys what was built, and keeps the cause and the failures of the clean-up', () => {
    const [log, cause] = [[], { any: 'thing' }]
    const init = () => {
      throw cause
    }
    const errors = left(
      resolve(
        define({
          a: bean(log, 'a'),
          b: bean(log, 'b', [], { destroy: boom }),
          c: bean(log, 'c', [], { init }),
          d: bean(log, 'd'),
        }),
      ),
    )
    equal(
      errors.map(({ _tag, id }) => `${_tag} ${id}`),
      ['CreationFailed c', 'DestroyFailed b'],
    )
    same(errors[0].cause, cause)
    same(log.join(' '), '+a +b -a')
  })

  test('a bean with no init is destroyed if its setter fails', () => {
    const log = []
    left(
      resolve(
        define({
          a: singleton(
            factory(() => ({ setX: boom })),
            [],
            { properties: { x: value(1) }, destroy: logged(log, 'a').destroy },
          ),
        }),
      ),
    )
    equal(log, ['-a'])
  })

  test('refuses what is declared async before building anything', () => {
    const log = []
    class Server {
      async listen() {}
    }
    for (const waits of [singleton(asyncFactory(never)), singleton(Server, [], { init: 'listen' })])
      matches(only(resolve(define({ a: bean(log, 'a'), waits }))), /^AsyncBean: "waits" has to be awaited/)
    const context = right(
      resolve(
        define({
          p: prototype(Thing, [prototype(Thing, [], logged(log, 'p')), ref('waits')]),
          waits: singleton(asyncFactory(never), [], { lazy: true }),
        }),
      ),
    )
    equal(tags(context.get('p')), ['AsyncBean'])
    equal(log, [])
  })

  test('an init that turns out to return a promise is refused, and still stopped in order', async () => {
    const [log, gate] = [[], deferred()]
    equal(tags(resolve(define({ db: bean(log, 'db'), a: bean(log, 'a', ['db'], { init: () => gate.promise }) }))), [
      'AsyncBean',
    ])
    gate.resolve()
    await tick()
    same(log.join(' '), '+db -a -db')
  })
})

suite('start', (test) => {
  test('leaves thenables and given promises untouched', async () => {
    const [builder, promise] = [{ then: boom }, never()]
    const context = right(
      await start(
        define({
          made: singleton(
            factory(() => builder),
            [],
            { init: (self) => self },
          ),
          given: value(promise),
          user: singleton(
            asyncFactory(async (...args) => args),
            [ref('made'), ref('given')],
          ),
        }),
      )(),
    )
    same(context.beans.user[0], builder)
    same(context.beans.user[1], promise)
    same(right(await context.getAsync('made')()), builder)
  })

  test('awaits a TaskEither, whose Left is the cause', async () => {
    same(right(await start(define({ a: singleton(taskEitherFactory(() => TE.right(1))) }))()).beans.a, 1)
    same(left(await start(define({ a: singleton(taskEitherFactory(() => TE.left('no'))) }))())[0].cause, 'no')
  })

  test('each bean starts as soon as its own dependencies have', async () => {
    const [log, a, b] = [[], deferred(), deferred()]
    const starting = start(
      define({
        top: bean(log, 'top', ['a'], { properties: { p: ref('onB') } }),
        a: slow(log, 'a', a),
        b: slow(log, 'b', b),
        onB: bean(log, 'onB', ['b']),
      }),
    )()
    equal(log, ['?a', '?b'])
    b.resolve()
    await tick()
    equal(log.slice(2), ['+onB'])
    a.resolve()
    right(await starting)
    equal(log.slice(3), ['+top'])
  })

  test('a failure awaits what is still starting, then destroys dependents first', async () => {
    const [log, third, fourth] = [[], deferred(), deferred()]
    const starting = start(
      define({
        one: bean(log, 'one'),
        two: bean(log, 'two', ['one']),
        three: slow(log, 'three', third),
        four: slow(log, 'four', fourth, ['two']),
        five: bean(log, 'five', ['four']),
      }),
    )()
    third.reject(new Error('boom'))
    await tick()
    same(log.join(' '), '+one +two ?three ?four')
    fourth.resolve()
    same(frameless(await starting), 'CreationFailed: "three" failed to start: boom.')
    same(log.slice(4).join(' '), '-four -two -one')
  })

  test('a time-out names what is pending, and a late bean is destroyed without its init', async () => {
    const [log, gate] = [[], deferred()]
    const result = await start(
      define({
        db: bean(log, 'db'),
        late: slow(log, 'late', gate, ['db'], { init: boom }),
        user: bean(log, 'user', ['late']),
      }),
      { timeout: 5 },
    )()
    same(only(result), 'LimitExceeded: starting took more than 5 ms, waiting for "late".')
    equal(left(result)[0].pending, ['late'])
    same(log.join(' '), '+db ?late -db')
    gate.resolve()
    await tick()
    equal(log.slice(3), ['-late'])
  })

  test('closeTimeout bounds the wait of a rollback', async () => {
    const app = define({ stuck: singleton(asyncFactory(never)), bad: singleton(asyncFactory(async () => boom())) })
    equal(tags(await start(app, { closeTimeout: 5 })()), ['CreationFailed', 'LimitExceeded'])
  })

  test('a promise from a setter, a processor or a transformer is a fault, and never an unhandled rejection', async () => {
    const rejecting = async () => boom()
    const app = (properties) =>
      define({
        a: singleton(
          factory(() => ({ setX: rejecting })),
          [],
          { properties },
        ),
      })
    for (const task of [
      start(app({ x: value(1) })),
      start(app({}), { processors: [{ afterInit: rejecting }] }),
      start(app({}), { transformers: [rejecting] }),
    ])
      matches(only(await task()), /returned a promise, which is not awaited/)
    await tick()
  })

  test('a cause without a message is still put in words', async () => {
    const words = async (cause) =>
      left(await start(define({ a: singleton(asyncFactory(() => Promise.reject(cause))) }))())[0].message
    equal(
      [await words({ code: 'NO_DB' }), await words(new AggregateError([new Error('a'), 'b']))],
      ['{"code":"NO_DB"}', 'a; b'],
    )
  })

  test('an abort rolls back, and gives its reason as the cause', async () => {
    const [log, gate, stop] = [[], deferred(), new AbortController()]
    const app = define({ db: bean(log, 'db'), late: slow(log, 'late', gate) })
    const starting = start(app, { signal: stop.signal })()
    stop.abort('enough')
    equal(
      left(await starting).map(({ _tag, id, cause }) => [_tag, id, cause]),
      [['CreationFailed', 'late', 'enough']],
    )
    gate.reject(new Error('nobody is listening'))
    equal(tags(await start(app, { signal: stop.signal })()), ['CreationFailed'])
    same(log.join(' '), '+db ?late -db')
  })

  test('overlapping lookups share one build, and a failed one is not cached', async () => {
    let calls = 0
    const context = right(
      resolve(
        define({
          a: singleton(
            asyncFactory(async () => (++calls === 1 ? boom() : {})),
            [],
            { lazy: true },
          ),
        }),
      ),
    )
    const twice = () => Promise.all([context.getAsync('a')(), context.getAsync('a')()])
    equal((await twice()).map(tags), [['CreationFailed'], ['CreationFailed']])
    const [one, two] = (await twice()).map(right)
    same(one, two)
    same(right(context.get('a')), one)
    same(calls, 2)
  })

  test('nothing outside a property cycle sees it before all of it has started', async () => {
    const [log, gate] = [[], deferred()]
    const starting = start(
      define({
        a: bean(log, 'a', [], { properties: { b: ref('b'), slow: ref('slow') } }),
        b: bean(log, 'b', [], { properties: { a: ref('a') } }),
        user: bean(log, 'user', ['b']),
        slow: slow(log, 'slow', gate),
      }),
      { allowPropertyCycles: true },
    )()
    gate.resolve()
    right(await starting)
    same(log.join(' '), '+b ?slow +a +user')
  })
})

suite('close', (test) => {
  test('a dependency closes once its dependent has finished', async () => {
    const [log, gate] = [[], deferred()]
    const closing = right(
      resolve(
        define({ repository: bean(log, 'repository', ['db'], { destroy: () => gate.promise }), db: bean(log, 'db') }),
      ),
    ).close()
    await tick()
    equal(log, ['+db', '+repository'])
    gate.resolve()
    right(await closing)
    equal(log.slice(2), ['-db'])
  })

  test('every hook runs once, and every failure is returned', async () => {
    const log = []
    const context = right(
      resolve(
        define({
          a: bean(log, 'a'),
          b: singleton(Thing, [], { destroy: boom }),
          c: singleton(Thing, [], { destroy: async () => boom() }),
        }),
      ),
    )
    right(context.get('a'))
    for (const result of await Promise.all([context.close(), context.close()]))
      equal(
        left(result).map(({ _tag, id }) => `${_tag} ${id}`),
        ['DestroyFailed c', 'DestroyFailed b'],
      )
    equal(log, ['+a', '-a'])
    equal([context.get('a'), await context.getAsync('a')(), context.scope()].map(tags), [
      ['Closed'],
      ['Closed'],
      ['Closed'],
    ])
  })

  test('waits for a build under way, and destroys its bean', async () => {
    const [log, gate] = [[], deferred()]
    const context = right(
      resolve(define({ db: bean(log, 'db'), late: slow(log, 'late', gate, ['db'], { lazy: true }) })),
    )
    const [lookup, closing] = [context.getAsync('late')(), context.close()]
    gate.resolve()
    equal(tags(await lookup), ['Closed'])
    right(await closing)
    same(log.join(' '), '+db ?late -late -db')
  })

  test('a time limit names the stuck hook, and the rest still stop', async () => {
    const log = []
    const context = right(
      resolve(define({ db: bean(log, 'db'), stuck: singleton(Thing, [ref('db')], { destroy: never }) }), {
        closeTimeout: 5,
      }),
    )
    same(only(await context.close()), 'LimitExceeded: stopping took more than 5 ms, waiting for "stuck".')
    equal(log, ['+db', '-db'])
  })

  test('disposes what the container built, never what it was given', async () => {
    const log = []
    const disposable = (name, key = Symbol.dispose) => ({ [key]: () => log.push(name) })
    {
      await using _context = right(
        resolve(
          define({
            given: value(disposable('given')),
            passed: singleton(
              factory((same) => same),
              [ref('given')],
            ),
            sync: singleton(factory(() => disposable('sync'))),
            async: singleton(factory(() => disposable('async', Symbol.asyncDispose))),
            hooked: singleton(
              factory(() => disposable('hooked')),
              [],
              { destroy: () => log.push('hook') },
            ),
            off: singleton(
              factory(() => disposable('off')),
              [],
              { destroy: false },
            ),
          }),
        ),
      )
    }
    equal(log, ['hook', 'async', 'sync'])
  })

  test('a factory that digs out a given value or another bean does not dispose it', async () => {
    const log = []
    const disposable = (name) => ({ [Symbol.dispose]: () => log.push(name) })
    const digging = (define, id) =>
      define(
        factory(([inner]) => inner),
        [list([ref(id)])],
      )
    const context = right(
      resolve(
        define({
          given: value(disposable('given')),
          own: singleton(factory(() => disposable('own'))),
          a: digging(singleton, 'given'),
          b: digging(singleton, 'own'),
          c: digging(scoped, 'own'),
        }),
      ),
    )
    const scope = right(context.scope())
    right(scope.get('c'))
    await scope.close()
    equal(log, [])
    await context.close()
    equal(log, ['own'])
  })

  test('a bean stops before one that it looks up lazily, and can still use it', async () => {
    const log = []
    const destroy = ({ args: [db] }) => log.push(`-user ${db().constructor.name}`)
    const context = right(
      resolve(define({ user: singleton(Thing, [lazy(ref('db'))], { destroy }), db: bean(log, 'db') })),
    )
    right(await context.close())
    equal(log, ['+db', '-user Thing', '-db'])
  })

  test('a bean that holds the context stops first, since it may use any other', async () => {
    const log = []
    await right(
      resolve(define({ server: singleton(Thing, [currentContext()], logged(log, 'server')), db: bean(log, 'db') })),
    ).close()
    same(log.join(' '), '+server +db -server -db')
  })
})
