import {
  all,
  currentContext,
  define,
  fillPlaceholders,
  lazy,
  placeholder,
  ref,
  reload,
  resolve,
  scoped,
  singleton,
  start,
  value,
} from 'beanfold'
import { fromYaml } from 'beanfold/config'
import { deferred, equal, left, node, ok, right, same, suite, Thing, TSX, tags, tick } from '../support.js'

/** A running application, and the way to its next definitions. Beans named in `broken` fail to start. */
const setUp = (extra = {}) => {
  const [log, broken] = [[], new Set()]
  const init = ({ args: [name] }) => {
    if (broken.has(name)) throw new Error(`${name} is broken`)
    log.push(`+${name}`)
  }
  const hooks = { init, destroy: ({ args: [name] }) => log.push(`-${name}`) }
  const bean = (name, ...args) => singleton(Thing, [value(name), ...args], hooks)
  const app = (changes = {}) =>
    define({ db: bean('db'), port: bean('80', ref('db')), server: bean('server', ref('port')), ...extra, ...changes })
  const context = right(resolve(app()))
  log.length = 0
  return { log, broken, hooks, bean, app, context }
}

suite('reload', (test) => {
  test('equal definitions stop and build nothing', async () => {
    const { log, app, context } = setUp()
    const next = right(await reload(context, app())())
    equal(log, [])
    same(next.beans.server, context.beans.server)
    right(await next.close())
    equal(log, ['-server', '-80', '-db'])
  })

  test('a change rebuilds the bean and its dependents, the old ones stopping first', async () => {
    const { log, bean, app, context } = setUp()
    const { db } = context.beans
    const next = right(await reload(context, app({ port: bean('81', ref('db')), added: bean('added') }))())
    same(log.splice(0).join(' '), '-server -80 +81 +server +added')
    same(next.beans.db, db)
    right(await context.close())
    equal(log, [])
    same(right(context.get('port')), next.beans.port)
    right(await next.close())
    same(log.join(' '), '-added -server -81 -db')
  })

  test('a file that only moved its lines is unchanged, and one setting rebuilds only its users', async () => {
    const yaml =
      'beans:\n  a: { class: Thing, args: [{ list: ["${a}", { $value: { x: 1 } }] }, { $bean: { class: Thing } }] }\n  b: { class: Thing, args: ["${b}"] }'
    const transformers = (b) => [fillPlaceholders([{ a: '1', b }])]
    const context = right(resolve(right(fromYaml(yaml)), { classes: { Thing }, transformers: transformers('1') }))
    const { a } = context.beans
    const { beans } = right(
      await reload(context, right(fromYaml(`\n\n${yaml}`)), { transformers: transformers('2') })(),
    )
    same(beans.a, a)
    equal(beans.b.args, ['2'])
  })

  test('a new member of a collection rebuilds the bean that collects', async () => {
    const { app, context } = setUp({ every: singleton(Thing, [all('t')]) })
    equal(right(await reload(context, app({ t: singleton(Thing, [], { tags: ['t'] }) }))()).beans.every.args, [
      [new Thing()],
    ])
  })

  test('definitions that fail the check change nothing', async () => {
    const { log, app, context } = setUp()
    equal(tags(await reload(context, app({ db: placeholder('unset') }))()), ['UnresolvedPlaceholder'])
    equal(log, [])
    right(context.get('server'))
  })

  test('when a replacement fails, the old definitions run again', async () => {
    const { log, broken, bean, app, context } = setUp()
    broken.add('bad')
    equal(tags(await reload(context, app({ port: bean('81', ref('db')), server: bean('bad', ref('port')) }))()), [
      'CreationFailed',
    ])
    same(log.splice(0).join(' '), '-server -80 +81 -81 +80 +server')
    same(right(context.get('server')).args[1], context.beans.port)
    right(await context.close())
    same(log.join(' '), '-server -80 -db')
  })

  test('when the old definitions fail too, everything is closed and both causes are given', async () => {
    const { log, broken, bean, app, context } = setUp()
    broken.add('server')
    equal(
      left(await reload(context, app({ port: bean('81', ref('db')) }))()).map(({ _tag }) => _tag),
      ['CreationFailed', 'CreationFailed', 'Closed'],
    )
    same(log.join(' '), '-server -80 +81 -81 +80 -80 -db')
  })

  test('a kept bean goes on with the new context', async () => {
    const { bean, app, context } = setUp({
      holder: singleton(Thing, [currentContext(), lazy(ref('later'))]),
      later: singleton(Thing, [], { lazy: true }),
    })
    const [held, later] = context.beans.holder.args
    const next = right(await reload(context, app({ port: bean('81') }))())
    same(right(right(held.scope()).get('port')), next.beans.port)
    same(later(), right(next.get('later')))
  })

  test('only the scopes and children that use a changed bean are closed', async () => {
    const stopped = []
    const user = (define, id) =>
      define(Thing, [ref(id)], { destroy: () => stopped.push(`${define === scoped ? 'scope' : 'child'} ${id}`) })
    const { bean, app, context } = setUp({ onDb: user(scoped, 'db'), onPort: user(scoped, 'port') })
    const [onDb, onPort, idle] = [1, 2, 3].map(() => right(context.scope()))
    right(onDb.get('onDb'))
    right(onPort.get('onPort'))
    for (const id of ['db', 'port']) right(resolve(define({ x: user(singleton, id) }), { parent: context }))
    const next = right(await reload(context, app({ port: bean('81') }))())
    equal(stopped.splice(0), ['child port', 'scope port'])
    right(onDb.get('onDb'))
    same(right(idle.get('port')), next.beans.port)
    await next.close()
    equal(stopped, ['child db', 'scope db'])
  })

  test('overlapping reloads take turns, and a close waits for them', async () => {
    const { log, bean, app, context } = setUp()
    const results = await Promise.all(['81', '82'].map((port) => reload(context, app({ port: bean(port) }))()))
    same(log.splice(0).join(' '), '-server -80 +81 +server -server -81 +82 +server')
    const last = right(results[1])
    const [late, closed] = await Promise.all([reload(last, app())(), last.close()])
    equal(tags(late), ['Closed'])
    right(closed)
    same(log.join(' '), '-server -82 -db')
  })

  test('a scope that outlived one reload is closed by the next that stops its beans', async () => {
    const stopped = []
    const { bean, app, context } = setUp({
      k: value(1),
      s: scoped(Thing, [ref('port')], { destroy: () => stopped.push('s') }),
    })
    const scope = right(context.scope())
    right(await reload(context, app({ port: bean('81'), k: value(2) }))())
    equal([right(scope.get('s')).args[0].args, right(scope.get('k'))], [['81'], 2])
    right(await reload(context, app({ port: bean('82') }))())
    equal(stopped, ['s'])
  })

  test('a child that uses a changed value is closed, and one that does not sees the new beans', async () => {
    const { bean, app, context } = setUp({ k: value(1) })
    const [user, other] = ['k', 'db'].map((id) =>
      right(resolve(define({ x: singleton(Thing, [ref(id)]) }), { parent: context })),
    )
    same(other.beans.k, 1)
    const next = right(await reload(context, app({ port: bean('81'), k: value(2) }))())
    equal([tags(user.get('x')), right(other.get('k')), other.beans.k], [['Closed'], 2, 2])
    same(other.beans.port, next.beans.port)
  })

  test('getAsync gives the reloaded value, as get does, in a scope or a child that stayed open', async () => {
    const { app, context } = setUp({ k: value(1) })
    const inner = [right(context.scope()), right(resolve(define({}), { parent: context }))]
    right(await reload(context, app({ k: value(2) }))())
    for (const each of inner) equal([right(each.get('k')), right(await each.getAsync('k')())], [2, 2])
  })

  test('getAsync keeps no answer past a reload, a failed reload or a close', async () => {
    const { broken, bean, app, context } = setUp()
    const asked = (from) => from.getAsync('port')()
    const first = right(await asked(context))
    same(right(await asked(context)), first)
    broken.add('81')
    left(await reload(context, app({ port: bean('81') }))())
    const restored = right(await asked(context))
    ok(restored !== first)
    same(restored, context.beans.port)
    const next = right(await reload(context, app({ port: bean('82') }))())
    equal([right(await asked(context)).args, right(await asked(next)).args], [['82'], ['82']])
    right(await next.close())
    equal(tags(await asked(next)), ['Closed'])
  })

  test('getAsync gives no kept answer in a child whose parent is closing', async () => {
    const parent = right(resolve(define({})))
    const child = right(resolve(define({ a: singleton(Thing) }), { parent }))
    const gate = deferred()
    right(resolve(define({ b: singleton(Thing, [], { destroy: () => gate.promise }) }), { parent }))
    right(await child.getAsync('a')())
    const closing = parent.close()
    equal(tags(await child.getAsync('a')()), ['Closed'])
    gate.resolve()
    right(await closing)
  })

  test('a stuck hook is bounded by the time limit, and an aborted signal changes nothing', async () => {
    const { log, bean, app, context } = setUp({
      stuck: singleton(Thing, [ref('port')], { destroy: () => new Promise(() => {}) }),
    })
    equal(tags(await reload(context, app({ port: bean('81') }), { signal: AbortSignal.abort() })()), ['CreationFailed'])
    equal(log, [])
    equal(tags(await reload(context, app({ port: bean('81') }), { timeout: 5 })()), ['LimitExceeded'])
    same(log.join(' '), '-server -80 +80 +server')
  })

  test('a hook that fails after its time limit, while the old beans start again, is reported too', async () => {
    const stopping = deferred()
    const init = async () => {
      if (!stopping.isAsked) return
      stopping.reject(new Error('late'))
      await tick()
    }
    const destroy = () => Object.assign(stopping, { isAsked: true }).promise
    const app = (n) => define({ a: singleton(Thing, [value(n)], { init, destroy }) })
    const context = right(await start(app(1))())
    equal(tags(await reload(context, app(2), { closeTimeout: 5 })()), ['LimitExceeded', 'DestroyFailed'])
  })

  test.slow('what a reload replaced can be collected, though the first context is still held', async () => {
    const { stdout, stderr } = await node([
      ...TSX,
      '--expose-gc',
      '--input-type=module',
      '-e',
      `
      import { define, reload, resolve, singleton, value } from './lib/index.ts'
      const app = (n) => define({ big: singleton(Array, [value(n)]) })
      const first = resolve(app(0)).right
      const replaced = [new WeakRef(first.beans.big)]
      for (let n = 1; n < 4; n++) replaced.push(new WeakRef((await reload(first, app(n))()).right.beans.big))
      await new Promise((resolve) => setImmediate(resolve))
      gc()
      console.log(replaced.map((each) => each.deref()?.length ?? 'gone').join(), first.beans.big.length)`,
    ]).done
    same(stdout + stderr, 'gone,gone,gone,3 3\n')
  })

  test('other processors rebuild everything', async () => {
    const { app, context } = setUp()
    const { db } = context.beans
    ok(right(await reload(context, app(), { processors: [{ afterInit: () => {} }] })()).beans.db !== db)
  })
})
