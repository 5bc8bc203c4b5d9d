import { executionAsyncResource } from 'node:async_hooks'
import { define, factory, plan, prototype, ref, reload, resolve, scoped, singleton, supplied, value } from 'beanfold'
import { fromScope, inScope } from 'beanfold/node'
import { equal, right, same, suite, Thing, tags, tick } from '../support.js'

/** Beans whose code notes the user that it sees. */
const witnesses = () => {
  const seen = []
  class Witness {
    constructor(name, user) {
      this.note = (point) => void seen.push(`${name} ${point}: ${user()}`)
      this.note('made')
    }
  }
  const user = fromScope(ref('user'), { optional: true })
  const hooks = { destroy: (bean) => tick().then(() => bean.note('destroyed')) }
  const args = (name, ...more) => [value(name), user, ...more]
  return { seen, Witness, hooks, args }
}

suite('the current scope', (test) => {
  test("of a scoped bean is its own, though another request's reload closes it", async () => {
    const { seen, Witness, hooks, args } = witnesses()
    const app = (url) =>
      define({ user: supplied(), db: singleton(Thing, [value(url)]), a: scoped(Witness, args('a', ref('db')), hooks) })
    const context = right(resolve(app(1)))
    right(right(context.scope({ user: 'ada' })).get('a'))
    right(await inScope(context, { user: 'bob' }, () => reload(context, app(2)))())
    equal(seen, ['a made: ada', 'a destroyed: ada'])
  })

  test('of a singleton and its prototypes is none, though a request uses it first', async () => {
    const { seen, Witness, hooks, args } = witnesses()
    const context = right(
      resolve(
        define({
          user: supplied(),
          p: prototype(Witness, args('p')),
          a: singleton(Witness, args('a', ref('p')), {
            ...hooks,
            lazy: true,
            init: (a) => tick().then(() => a.note('init')),
          }),
        }),
      ),
    )
    const work = async (scope) => {
      right(await scope.getAsync('a')())
      right(await context.getAsync('p')())
    }
    right(await inScope(context, { user: 'bob' }, work)())
    equal(seen, ['p made: undefined', 'a made: undefined', 'a init: undefined', 'p made: bob'])
  })

  test('leaves no storage enabled once its contexts have closed', async () => {
    const storages = async () => {
      await tick()
      return Object.getOwnPropertySymbols(executionAsyncResource()).filter((key) =>
        /ResourceStore/.test(key.description),
      ).length
    }
    const before = await storages()
    const parent = right(resolve(define({})))
    for (let i = 0; i < 5; i++) {
      const context = right(
        resolve(define({ user: supplied(), log: singleton(Thing, [fromScope(ref('user'))]) }), i % 2 ? { parent } : {}),
      )
      same(right(await inScope(context, { user: i }, context.beans.log.args[0])()), i)
      right(await context.close())
    }
    same(await storages(), before)
  })
})

suite('a scoped disposable', (test) => {
  test('that another scope passes on is disposed once, by its own', async () => {
    let disposals = 0
    class Transaction {
      [Symbol.dispose]() {
        disposals++
      }
    }
    const app = define({
      job: supplied({ optional: true }),
      own: scoped(Transaction),
      passed: scoped(
        factory((job) => job.tx),
        [ref('job')],
      ),
    })
    const context = right(resolve(app))
    const request = right(context.scope())
    right(await inScope(context, { job: { tx: right(request.get('own')) } }, (scope) => scope.get('passed'))())
    same(disposals, 0)
    right(await request.close())
    same(disposals, 1)
  })
})

suite('an optional supplied bean', (test) => {
  test('is undefined in a scope that is not given it, and is inherited by an inner scope', async () => {
    const context = right(resolve(define({ user: supplied({ optional: true }), a: scoped(Thing, [ref('user')]) })))
    equal(right(right(context.scope()).get('a')).args, [undefined])
    equal(right(await right(context.scope({})).getAsync('a')()).args, [undefined])
    same(right(right(right(context.scope({ user: 'ada' })).scope()).get('user')), 'ada')
    equal(tags(plan(define({ user: supplied({ optinal: true }) }))), ['InvalidConfig'])
  })
})
