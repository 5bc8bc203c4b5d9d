import {
  all,
  asyncFactory,
  currentContext,
  define,
  fillPlaceholders,
  placeholder,
  prototype,
  ref,
  resolve,
  scoped,
  singleton,
  supplied,
  value,
} from 'beanfold'
import {
  deferred,
  equal,
  logged,
  matches,
  node,
  ok,
  only,
  right,
  same,
  suite,
  Thing,
  TSX,
  tags,
  tick,
} from '../support.js'

suite('scopes', (test) => {
  const app = (log) =>
    define({
      db: singleton(Thing, [], logged(log, 'db')),
      user: supplied(),
      session: scoped(Thing, [ref('user'), ref('db'), currentContext()], logged(log, 'session')),
      handler: prototype(Thing, [ref('session')]),
      unused: scoped(Thing, [], logged(log, 'unused')),
    })

  test('each scope has its own beans over shared singletons, and builds only what is used', async () => {
    const log = []
    const context = right(resolve(app(log)))
    const [a, b] = ['a', undefined].map((user) => right(context.scope({ user })))
    same(right(a.get('handler')).args[0], right(a.get('session')))
    equal(
      [a, b].map((scope) => right(scope.get('session')).args[0]),
      ['a', undefined],
    )
    same(right(b.get('session')).args[1], b.beans.db)
    same(right(b.get('session')).args[2], b)
    right(await a.close())
    equal(log, ['+db', '+session', '+session', '-session'])
    equal(tags(a.get('db')), ['Closed'])
    right(b.get('db'))
  })

  test('closing the context closes its open scopes first', async () => {
    const log = []
    const context = right(resolve(app(log)))
    const [used, idle] = [1, 2].map((user) => right(context.scope({ user })))
    right(used.get('session'))
    right(await context.close())
    equal(log.slice(2), ['-session', '-db'])
    equal([used.get('session'), idle.get('session')].map(tags), [['Closed'], ['Closed']])
  })

  test('a scope still works while the bean that holds the context drains', async () => {
    const [log, gate] = [[], deferred()]
    const context = right(
      resolve(
        define({
          server: singleton(Thing, [currentContext()], { destroy: () => gate.promise }),
          db: singleton(Thing, [], { ...logged(log, 'db'), lazy: true }),
          s: scoped(Thing, [ref('db')]),
        }),
      ),
    )
    const scope = right(context.scope())
    const closing = context.close()
    right(scope.get('s'))
    gate.resolve()
    right(await closing)
    equal(log, ['+db', '-db'])
  })

  test('an init that closes its scope at once gets an answer, with or without an inner scope', async () => {
    for (const hasInner of [false, true]) {
      const log = []
      const init = async ({ args: [scope] }) => void log.push((await scope.close())._tag)
      const definitions = define({
        slow: scoped(Thing, [], { destroy: () => tick().then(() => void log.push('-slow')) }),
        closer: scoped(Thing, [currentContext(), ref('slow')], { init, destroy: () => void log.push('-closer') }),
      })
      const scope = right(right(resolve(definitions)).scope())
      if (hasInner) right(scope.scope())
      const turns = tick().then(tick).then(tick).then(tick)
      const answer = await Promise.race([scope.getAsync('closer')().then(tags), turns.then(() => 'no answer')])
      equal([answer, log], [['Closed'], ['-slow', 'Right', '-closer']])
    }
  })

  test('an inner scope inherits the supplied values and nothing else', () => {
    const outer = right(right(resolve(app([]))).scope({ user: 'a' }))
    const session = right(right(outer.scope()).get('session'))
    same(session.args[0], 'a')
    ok(session !== right(outer.get('session')))
  })

  test('a missing or unknown value, and a lookup outside any scope, are errors', () => {
    const context = right(resolve(app([])))
    equal(tags(context.scope({ usr: 1 })), ['MissingBean', 'InvalidConfig'])
    same(
      only(context.get('handler')),
      'ScopeMismatch: handler -> session needs a scope.\nLook it up in context.scope().',
    )
  })

  test('an async scoped bean is built once for each scope', async () => {
    let count = 0
    const context = right(resolve(define({ s: scoped(asyncFactory(async () => ++count)) })))
    const [a, b] = [right(context.scope()), right(context.scope())]
    equal((await Promise.all([a, b, a].map((scope) => scope.getAsync('s')()))).map(right), [1, 2, 1])
  })

  test.slow('100,000 scopes opened and closed leave the heap flat', async () => {
    const { stdout, stderr } = await node([
      ...TSX,
      '--expose-gc',
      '--input-type=module',
      '-e',
      `
      import { define, ref, resolve, scoped, supplied } from './lib/index.ts'
      const context = resolve(define({ n: supplied(), s: scoped(Array, [ref('n')], { destroy: async () => {} }) })).right
      const heapAfter = async (count) => {
        for (let i = 0; i < count; i++) {
          const scope = context.scope({ n: 'x' }).right
          scope.get('s')
          await scope.close()
        }
        gc()
        return process.memoryUsage().heapUsed
      }
      const before = await heapAfter(5000)
      console.log((await heapAfter(100_000)) - before)`,
    ]).done
    ok(Number.parseInt(stdout, 10) < 500_000, stdout + stderr)
  })
})

suite('hierarchies', (test) => {
  const parentOf = (log, options?) =>
    right(
      resolve(
        define({
          name: value('parent'),
          db: singleton(Thing, [ref('name')], { ...logged(log, 'db'), lazy: true, tags: ['x'] }),
          p: prototype(Thing, [ref('name')]),
          s: scoped(Thing),
        }),
        options,
      ),
    )

  test("a child sees and shadows its parent's beans, which keep the parent's dependencies", () => {
    const parent = parentOf([])
    const child = right(
      resolve(define({ name: value('child'), user: singleton(Thing, [ref('name'), ref('db'), ref('p'), all('x')]) }), {
        parent,
      }),
    )
    const [name, db, p, tagged] = child.beans.user.args
    equal([name, db.args, p.args, tagged], ['child', ['parent'], ['parent'], [db]])
    same(db, right(parent.get('db')))
    equal(tags(parent.get('user')), ['MissingBean'])
    right(right(child.scope()).get('s'))
    equal(tags(resolve(define({ a: singleton(Thing, [ref('s')]) }), { parent })), ['ScopeMismatch'])
  })

  test('transformers and processors stay in their own context', () => {
    const seen = []
    const noting = (name) => [{ afterInit: (_, id) => void seen.push(`${name} ${id}`) }]
    const parent = parentOf([], { processors: noting('parent'), transformers: [fillPlaceholders([{ k: 'v' }])] })
    right(resolve(define({ user: singleton(Thing, [ref('db'), ref('p')]) }), { parent, processors: noting('child') }))
    equal(seen, ['parent db', 'parent p', 'child user'])
    equal(tags(resolve(define({ x: placeholder('k') }), { parent })), ['UnresolvedPlaceholder'])
  })

  test('closing a child leaves the parent running, and closing the parent closes its children first', async () => {
    const log = []
    const parent = parentOf(log)
    const childOf = (name) => resolve(define({ user: singleton(Thing, [ref('db')], logged(log, name)) }), { parent })
    right(await right(childOf('one')).close())
    right(childOf('two'))
    right(await parent.close())
    same(log.join(' '), '+db +one -one +two -two -db')
    equal(tags(childOf('three')), ['Closed'])
  })

  test('a bean that holds the context still outlasts a child that uses it', async () => {
    const log = []
    const parent = right(resolve(define({ bus: singleton(Thing, [currentContext()], logged(log, 'bus')) })))
    right(resolve(define({ user: singleton(Thing, [ref('bus')], logged(log, 'user')) }), { parent }))
    await parent.close()
    same(log.join(' '), '+bus +user -user -bus')
  })

  test('a scope cannot be a parent', () => {
    matches(only(resolve(define({}), { parent: right(parentOf([]).scope()) })), /a context that is not a scope/)
  })
})
