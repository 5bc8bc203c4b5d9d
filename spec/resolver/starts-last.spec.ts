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

  test('stops a server first, whichever connected first, and what scopes need after them', async () => {
    const log = []
    const slowly = (name) => ({ ...last(log, name), init: tick })
    const app = define({
      server: singleton(Thing, [currentContext()], last(log, 'server')),
      queue: singleton(Thing, [], slowly('queue')),
      timer: singleton(Thing, [], slowly('timer')),
      bus: singleton(Thing, [currentContext()], logged(log, 'bus')),
      db: singleton(Thing, [], logged(log, 'db')),
      order: scoped(Thing, [ref('queue')], logged(log, 'order')),
    })
    const context = right(await start(app)())
    right(right(context.scope()).get('order'))
    log.length = 0
    right(await context.close())
    equal(log, ['-server', '-timer', '-bus', '-order', '-queue', '-db'])
  })

  test('in a child context stops before the beans of both, even if both close at once', async () => {
    const log = []
    const draining = { startsLast: true, destroy: () => tick().then(() => log.push('-server')) }
    const parent = right(resolve(define({ bus: singleton(Thing, [currentContext()], logged(log, 'bus')) })))
    const child = right(
      resolve(
        define({ db: singleton(Thing, [], logged(log, 'db')), server: singleton(Thing, [ref('db')], draining) }),
        { parent },
      ),
    )
    log.length = 0
    await Promise.all([parent.close(), child.close()])
    equal(log, ['-server', '-db', '-bus'])
  })

  test('stops after a child context that needs it', async () => {
    const log = []
    const parent = right(resolve(define({ server: singleton(Thing, [currentContext()], last(log, 'server')) })))
    right(resolve(define({ routes: singleton(Thing, [ref('server')], logged(log, 'routes')) }), { parent }))
    right(await parent.close())
    equal(log, ['+server', '+routes', '-routes', '-server'])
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
  const auditing = (log, destroy, more = {}) =>
    define({
      db: singleton(Thing, [], logged(log, 'db')),
      audit: singleton(Thing, [ref('db')], {
        ...logged(log, 'audit'),
        init: () => tick().then(() => log.push('+audit')),
        lazy: true,
      }),
      job: singleton(Thing, [lazy(ref('audit'), { async: true }), ref('db')], { destroy }),
      ...more,
    })

  test('has its build waited for, though the hook does not wait', async () => {
    const log = []
    right(await right(resolve(auditing(log, (job) => void job.args[0]()))).close())
    equal(log, ['+db', '+audit', '-audit', '-db'])
  })

  test('has it built in a reload that replaces both', async () => {
    const log = []
    const app = () => auditing(log, (job) => job.args[0]())
    right(await reload(right(resolve(app())), app())())
    equal(log, ['+db', '+audit', '-audit', '-db', '+db'])
  })

  test('has it built in a rollback too', async () => {
    const log = []
    equal(
      tags(
        await start(auditing(log, (job) => job.args[0](), { bad: singleton(Thing, [ref('job')], { init: boom }) }))(),
      ),
      ['CreationFailed'],
    )
    equal(log, ['+db', '+audit', '-audit', '-db'])
  })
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
