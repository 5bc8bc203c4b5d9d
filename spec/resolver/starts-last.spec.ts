import {
  currentContext,
  define,
  only as keep,
  lazy,
  plan,
  prototype,
  ref,
  reload,
  resolve,
  scoped,
  singleton,
  start,
  value,
} from 'beanfold'
import { boom, deferred, equal, logged, only, right, same, suite, Thing, tags, tick } from '../support.js'

const last = (log, name) => ({ ...logged(log, name), startsLast: true })

suite('startsLast', (test) => {
  test('starts after the other eager singletons and stops before them, whichever connected first', async () => {
    const log = []
    const app = define({
      server: singleton(Thing, [currentContext()], last(log, 'server')),
      bus: singleton(Thing, [currentContext(), lazy(ref('server'))], {
        ...logged(log, 'bus'),
        init: () => tick().then(() => log.push('+bus')),
      }),
      db: singleton(Thing, [], logged(log, 'db')),
    })
    right(await right(await start(app)()).close())
    equal(log, ['+db', '+bus', '+server', '-server', '-bus', '-db'])
  })

  test('comes before a bean that needs it, under resolve too', async () => {
    const log = []
    const app = define({
      announcer: singleton(Thing, [prototype(Thing, [ref('server')])], logged(log, 'announcer')),
      server: singleton(Thing, [], last(log, 'server')),
      db: singleton(Thing, [], logged(log, 'db')),
    })
    right(await right(resolve(app)).close())
    equal(log, ['+db', '+server', '+announcer', '-announcer', '-server', '-db'])
  })

  test('on several beans starts them concurrently', async () => {
    const gate = deferred()
    const app = define({
      a: singleton(Thing, [], { startsLast: true, init: () => gate.promise }),
      b: singleton(Thing, [], { startsLast: true, init: () => gate.resolve() }),
    })
    equal(Object.keys(right(await start(app)()).beans), ['a', 'b'])
  })

  test('never starts if another bean fails', async () => {
    const log = []
    const app = define({
      server: singleton(Thing, [], last(log, 'server')),
      db: singleton(Thing, [], { init: () => tick().then(boom) }),
    })
    equal(tags(await start(app)()), ['CreationFailed'])
    equal(log, [])
  })

  test('is order alone, for only and for a reload', async () => {
    const log = []
    const [server, db] = [last(log, 'server'), logged(log, 'db')]
    const app = (port, url) =>
      define({ server: singleton(Thing, [value(port)], server), db: singleton(Thing, [value(url)], db) })
    equal(
      right(plan(keep(app(1, 'a'), ['server']))).beans.map(({ id }) => id),
      ['server'],
    )
    const context = right(await start(app(1, 'a'))())
    right(await reload(context, app(1, 'b'))())
    right(await reload(context, app(2, 'c'))())
    equal(log, ['+db', '+server', '-db', '+db', '-server', '-db', '+db', '+server'])
  })

  test('stops while open scopes still work, and after the late beans of child contexts', async () => {
    const log = []
    const parent = right(
      resolve(
        define({
          server: singleton(Thing, [], last(log, 'server')),
          bus: singleton(Thing, [currentContext()], logged(log, 'bus')),
          request: scoped(Thing, [ref('server')], logged(log, 'request')),
        }),
      ),
    )
    right(right(parent.scope()).get('request'))
    right(
      resolve(
        define({ cache: singleton(Thing, [], logged(log, 'cache')), queue: singleton(Thing, [], last(log, 'queue')) }),
        { parent },
      ),
    )
    right(resolve(define({ routes: singleton(Thing, [ref('server')], logged(log, 'routes')) }), { parent }))
    log.length = 0
    right(await parent.close())
    equal(log, ['-queue', '-routes', '-server', '-bus', '-cache', '-request'])
  })

  test('is a fault where it cannot hold', () => {
    same(
      only(plan(define({ a: scoped(Thing, [], { startsLast: true }) }))),
      'InvalidConfig: in "a", only a singleton can start last, and this bean is scoped.',
    )
    const server = singleton(Thing, [], { startsLast: true })
    for (const role of ['processor', 'transformer'])
      same(
        only(plan(define({ server, a: singleton(Thing, [ref('server')], { role }) }))),
        `InvalidConfig: in "a", a ${role} is built before all other beans, so "server" cannot start last.`,
      )
  })
})

suite('a destroy hook that uses a bean lazily', (test) => {
  for (const [name, kept] of Object.entries({ scoped, singleton }))
    test(`has a ${name} bean built, which is destroyed before what it needs`, async () => {
      const log = []
      const context = right(
        resolve(
          define({
            db: kept(Thing, [], logged(log, 'db')),
            audit: kept(Thing, [ref('db')], { ...logged(log, 'audit'), lazy: true }),
            job: kept(Thing, [lazy(ref('audit')), ref('db')], { destroy: (job) => void job.args[0]() }),
          }),
        ),
      )
      const scope = right(context.scope())
      right(scope.get('job'))
      right(await scope.close())
      right(await context.close())
      equal(log, ['+db', '+audit', '-audit', '-db'])
    })
})
