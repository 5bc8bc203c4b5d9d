import { rejects, throws } from 'node:assert'
import {
  asyncFactory,
  define,
  factory,
  lazy,
  orThrow,
  plan,
  ref,
  refs,
  report,
  resolve,
  singleton,
  start,
  use,
  value,
} from 'beanfold'
import * as E from 'fp-ts/lib/Either.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { boom, equal, left, logged, only, right, same, suite, Thing, tags } from '../../support.js'

suite('refs', (test) => {
  test('gives one object of beans by id', () => {
    const app = define({
      a: value(1),
      b: value(2),
      sum: singleton(
        factory(({ a, b }) => a + b),
        [refs('a', 'b')],
      ),
      none: refs(),
    })
    equal({ ...right(resolve(app)).beans }, { a: 1, b: 2, sum: 3, none: {} })
  })

  test('refuses what is no id, and names a missing one', () => {
    same(only(plan(define({ a: refs(['b']) }))), 'InvalidConfig: in "a", expected an id in refs, but got an array.')
    same(
      only(plan(define({ pool: value(1), a: singleton(Thing, [refs('pol')]) }))),
      'MissingBean: no bean is named "pol".\nNeeded by "a" (argument 1).\nDid you mean "pool"?',
    )
  })
})

suite('use', (test) => {
  const thrown = new Error('thrown')
  const run = async (program, options?) => {
    const events: string[] = []
    const result = await use(
      define({ a: singleton(Thing, [value(1)], { ...logged(events, 'a'), ...options }) }),
      program,
    )()
    return { result, events }
  }

  test('closes after a Right, a Left, a throw and a rejection', async () => {
    const events = ['+a', '-a']
    equal(await run(({ a }) => TE.right(a.args)), { result: E.right([1]), events })
    equal(await run(() => TE.left('no')), { result: E.left('no'), events })
    for (const program of [
      () => {
        throw thrown
      },
      () => () => Promise.reject(thrown),
    ]) {
      const ran = await run(program)
      equal([left(ran.result).map(({ cause }) => cause), ran.events], [[thrown], events])
    }
  })

  test('loses neither error if closing fails too', async () => {
    const failing = async (program) =>
      left((await run(program, { destroy: boom })).result).map(({ _tag, cause }) => [_tag, cause.message ?? cause])
    const closing = ['DestroyFailed', 'boom']
    equal(await failing(() => TE.right(1)), [closing])
    equal(await failing(() => TE.left('no')), [['CreationFailed', 'no'], closing])
    equal(
      await failing(() => {
        throw thrown
      }),
      [['CreationFailed', 'thrown'], closing],
    )
  })

  test('starts nothing until it is run, and runs no program if the start fails', async () => {
    const events: string[] = []
    const task = use(
      define({ a: singleton(Thing, [], logged(events, 'a')), b: singleton(factory(boom), [ref('a')]) }),
      () => TE.right(events.push('ran')),
    )
    equal(events, [])
    equal([tags(await task()), events], [['CreationFailed'], ['+a', '-a']])
  })

  test('refuses a program that gives no TaskEither, and closes', async () => {
    const { result, events } = await run(() => 1)
    same(only(result), 'InvalidConfig: expected a TaskEither from the program of use, but got a number.')
    equal(events, ['+a', '-a'])
  })
})

suite('orThrow', (test) => {
  test('gives the Right, or throws the report with the errors', () => {
    same(orThrow(E.right(1)), 1)
    const result = plan(define({ a: ref('ghost') }))
    throws(() => orThrow(result), { message: report(left(result)), errors: left(result) })
    throws(() => orThrow(E.left('no')), { message: 'no', cause: 'no' })
    throws(() => orThrow(start(define({}))), /pass `await task\(\)`/)
  })
})

suite('a lazy reference to a lazy async bean', (test) => {
  const appWith = (reference, open = async () => 'open') =>
    define({ db: singleton(asyncFactory(open), [], { lazy: true }), user: singleton(Thing, [reference]) })
  const getterOf = async (app) => right(await start(app)()).beans.user.args[0]

  test('with async gives a promise of it, which rejects if it fails', async () => {
    const reference = lazy(ref('db'), { async: true })
    equal(right(plan(appWith(reference))).warnings, [])
    same(await (await getterOf(appWith(reference)))(), 'open')
    await rejects((await getterOf(appWith(reference, async () => boom())))(), /CreationFailed.*boom/s)
  })

  test('without is a warning, and the call names the option', async () => {
    const app = appWith(lazy(ref('db')))
    same(
      report(right(plan(app)).warnings),
      '1 problem\n\n1. AsyncBean: "db" has to be awaited.\n   "user" (argument 1) refers to it lazily. A lazy reference cannot wait unless it says `async: true`, and then gives a promise.',
    )
    throws(await getterOf(app), /async: true/)
  })
})
