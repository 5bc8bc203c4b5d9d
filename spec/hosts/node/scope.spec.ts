import {
  asyncFactory,
  define,
  optional,
  plan,
  prototype,
  ref,
  reload,
  resolve,
  scoped,
  singleton,
  start,
  supplied,
  task,
  value,
} from 'beanfold'
import { graph } from 'beanfold/graph'
import { fromScope, inScope } from 'beanfold/node'
import * as E from 'fp-ts/lib/Either.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { boom, deferred, equal, left, logged, right, same, suite, Thing, tags, tick } from '../../support.js'

class Visit extends Thing {}

const beans = (options = {}) => ({
  user: supplied<string>(),
  visit: scoped(Visit, [ref('user')], options),
  greeter: singleton(Thing, [ref('visit'), ref(Visit), ref('user')].map(fromScope)),
})
const open = (options?): any => right(resolve(define(beans(options))))
const userIn = (context) => context.beans.greeter.args[0]().args[0]
const thrownBy = (f) => left(E.tryCatch(f, (error: any) => error.errors)).map(({ _tag }) => _tag)

suite('inScope', (test) => {
  test('gives what the work gives, whatever holds it', async () => {
    const context = open()
    const run = (work) => inScope(context, { user: 'ada' }, work)()
    for (const work of [() => 1, async () => 1, () => E.right(1), () => TE.right(1), async () => TE.right(1)])
      equal(await run(work), E.right(1))
    equal(await run(task(() => TE.right(1))), E.right(1))
    for (const work of [task(() => TE.left('no')), () => E.left('no'), () => TE.left('no')])
      equal(await run(work), E.left('no'))
  })

  test('opens a scope each time that it runs, and closes it after the work', async () => {
    const log = []
    const task = inScope(open(logged(log, 'visit')), { user: 'ada' }, async (scope: any) => {
      scope.get('visit')
      await tick()
      log.push('done')
    })
    equal(log, [])
    right(await task())
    right(await task())
    equal(log, ['+visit', 'done', '-visit', '+visit', 'done', '-visit'])
  })

  test('closes after work that throws, and keeps both failures', async () => {
    const context = open({ destroy: boom })
    const failures = async (work) =>
      left(await inScope(context, { user: 'ada' }, (scope: any) => scope.get('visit') && work())()).map(
        ({ _tag, cause }) => [_tag, cause.message ?? cause],
      )
    const closing = ['DestroyFailed', 'boom']
    equal(await failures(() => 1), [closing])
    equal(await failures(boom), [['CreationFailed', 'boom'], closing])
    equal(await failures(() => TE.left('no')), [['CreationFailed', 'no'], closing])
  })

  test('is a Left where no scope can be opened', async () => {
    const context = open()
    equal(tags(await inScope(context, {}, boom)()), ['MissingBean'])
    equal(tags(await inScope(undefined as any, {}, boom)()), ['InvalidConfig'])
    equal(tags(await inScope(context, { user: 'ada' }, undefined)()), ['InvalidConfig'])
    await context.close()
    equal(tags(await inScope(context, { user: 'ada' }, boom)()), ['Closed'])
  })
})

suite('fromScope', (test) => {
  test("gives a singleton the current scope's bean, by id or class", async () => {
    const context = open()
    const [byId, byClass, user] = context.beans.greeter.args
    const seen = (scope) => [byId() === right(scope.get('visit')), byClass() === byId(), user()]
    equal(right(await inScope(context, { user: 'ada' }, seen)()), [true, true, 'ada'])
  })

  test('keeps overlapping and nested scopes apart', async () => {
    const context = open()
    const gate = deferred()
    const work = async (scope) => {
      await gate.promise
      const inner = right(await inScope(scope, { user: 'inner' }, () => userIn(context))())
      return `${inner} ${userIn(context)}`
    }
    const results = ['ada', 'bob'].map((user) => inScope(context, { user }, work)())
    gate.resolve()
    equal((await Promise.all(results)).map(right), ['inner ada', 'inner bob'])
  })

  test('keeps two contexts of one plan apart', async () => {
    const planned = right(plan(define(beans())))
    const [a, b]: any = [right(resolve(planned)), right(resolve(planned))]
    const both = () => inScope(b, { user: 'bob' }, () => [userIn(a), userIn(b)])
    equal(right(await inScope(a, { user: 'ada' }, both)()), ['ada', 'bob'])
    equal(tags(await inScope(a, { user: 'ada' }, () => userIn(b))()), ['ScopeMismatch'])
  })

  test('throws outside a scope, and after its close', async () => {
    const context = open()
    equal(
      thrownBy(() => userIn(context)),
      ['ScopeMismatch'],
    )
    const gate = deferred()
    let late
    await inScope(context, { user: 'ada' }, () => {
      userIn(context)
      late = gate.promise.then(() => thrownBy(() => userIn(context)))
    })()
    gate.resolve()
    equal(await late, ['Closed'])
  })

  test('is named in the graph', () => {
    const app = define({ user: supplied<string>(), a: singleton(Thing, [fromScope(ref('user'))]) })
    same(right(graph(app)), 'a [singleton] Thing\n└─ argument 1, current scope: user [supplied]')
  })

  test('has its target checked by plan', () => {
    const planned = (injection) => plan(define({ a: singleton(Thing, [injection]) }) as any)
    equal(tags(planned(fromScope(ref('nope')))), ['MissingBean'])
    equal(tags(planned(fromScope(ref(Visit)))), ['MissingBean'])
    equal(tags(planned(fromScope('visit' as any))), ['InvalidConfig'])
  })

  test('reaches an async bean, a prototype of the scope, and an optional bean', async () => {
    const context: any = right(
      await start(
        define({
          user: supplied<string>(),
          slow: scoped(
            asyncFactory(async (user: string) => `slow ${user}`),
            [ref('user')],
          ),
          note: prototype(Thing, [ref('user')]),
          a: singleton(Thing, [
            fromScope(ref('slow'), { async: true }),
            fromScope(ref('note')),
            fromScope(optional(ref('no'))),
          ]),
        }),
      )(),
    )
    const [slow, note, none] = context.beans.a.args
    const work = async () => [await slow(), note().args[0], none?.()]
    equal(right(await inScope(context, { user: 'ada' }, work)()), ['slow ada', 'ada', undefined])
  })

  test('goes on across a reload', async () => {
    const context = open()
    const work = async () => {
      const next: any = right(await reload(context, define({ ...beans(), more: value(1) }))())
      same(right(await inScope(next, { user: 'bob' }, () => userIn(context))()), 'bob')
      return userIn(next)
    }
    same(right(await inScope(context, { user: 'ada' }, work)()), 'ada')
  })
})

suite('an optional fromScope', (test) => {
  test('gives undefined where no scope is current, or the current one has closed', async () => {
    const [now, later] = [{ optional: true }, { optional: true, async: true }].map((options: any) =>
      fromScope(ref('user'), options),
    )
    const context: any = right(resolve(define({ user: supplied(), log: singleton(Thing, [now, later]) })))
    const users = () => Promise.all(context.beans.log.args.map((user) => user()))
    const over = deferred()
    const work = async () => ({ inside: await users(), after: over.promise.then(users) })
    const { inside, after } = right(await inScope(context, { user: 'ada' }, work)())
    over.resolve()
    equal(
      [await users(), inside, await after],
      [
        [undefined, undefined],
        ['ada', 'ada'],
        [undefined, undefined],
      ],
    )
  })

  test('still needs its target, and known options', () => {
    equal(tags(plan(define({ log: fromScope(ref('user'), { optional: true }) }))), ['MissingBean'])
    const misspelt = fromScope(ref('user'), { optinal: true } as never)
    same(left(plan(define({ user: supplied(), log: misspelt })))[0].suggestion, 'optional')
  })
})
