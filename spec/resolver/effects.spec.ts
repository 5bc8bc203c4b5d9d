import {
  define,
  isErrors,
  plan,
  prototype,
  ref,
  reload,
  report,
  resolve,
  scoped,
  singleton,
  start,
  task,
  taskEitherFactory,
  use,
  value,
} from 'beanfold'
import * as E from 'fp-ts/lib/Either.js'
import * as IOE from 'fp-ts/lib/IOEither.js'
import * as T from 'fp-ts/lib/Task.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { equal, frameless, left, logged, only, right, same, suite, Thing, tags, tick } from '../support.js'

const causes = (result) => left(result).map(({ _tag, id, cause }) => [_tag, id, cause])
const LEFTS = [() => E.left('no'), async () => E.left('no'), task(() => TE.left('no')), task(() => IOE.left('no'))]

suite('a Left from a hook', (test) => {
  test('fails the start with its cause, and what had started is destroyed', async () => {
    for (const init of LEFTS) {
      const log = []
      const app = define({
        a: singleton(Thing, [], logged(log, 'a')),
        b: singleton(Thing, [ref('a')], { ...logged(log, 'b'), init }),
      })
      equal(causes(await start(app)()), [['CreationFailed', 'b', 'no']])
      equal(log, ['+a', '-a'])
    }
  })

  test('fails a lookup in a scope, and of a prototype', () => {
    const init = () => E.left('no')
    const context = right(resolve(define({ s: scoped(Thing, [], { init }), p: prototype(Thing, [], { init }) })))
    equal(causes(right(context.scope()).get('s')), [['CreationFailed', 's', 'no']])
    equal(causes(context.get('p')), [['CreationFailed', 'p', 'no']])
  })

  test('fails the close, and the other hooks still run', async () => {
    for (const destroy of LEFTS) {
      const log = []
      const app = define({ a: singleton(Thing, [], logged(log, 'a')), b: singleton(Thing, [], { destroy }) })
      equal(causes(await right(resolve(app)).close()), [['DestroyFailed', 'b', 'no']])
      equal(log, ['+a', '-a'])
    }
  })

  test('fails a setter and a processor, whose Right holds the bean', () => {
    class Sized {
      setSize = () => E.left('no')
    }
    const sized = define({ a: singleton(Sized, [], { properties: { size: value(1) } }) })
    equal(causes(resolve(sized)), [['CreationFailed', 'a', 'no']])
    const app = define({ a: singleton(Thing) })
    equal(causes(resolve(app, { processors: [{ afterInit: () => E.left('no') }] })), [['CreationFailed', 'a', 'no']])
    same(right(resolve(app, { processors: [{ afterInit: () => E.right('new') }] })).beans.a, 'new')
  })

  test("shows another context's errors as their report", async () => {
    const inner = right(resolve(define({ db: singleton(Thing, [], { destroy: () => E.left('stuck') }) })))
    const outer = right(resolve(define({ a: singleton(Thing, [], { destroy: inner.close }) })))
    same(
      only(await outer.close()),
      'DestroyFailed: "a" failed to stop: 1 problem\n\n1. DestroyFailed: "db" failed to stop: stuck.',
    )
  })
})

suite('task', (test) => {
  class Db {
    log = []
    open() {
      return TE.fromTask(() => tick().then(() => this.log.push('open')))
    }
    async end() {
      return T.fromIO(() => this.log.push('end'))
    }
  }

  test('runs and awaits what a method returns', async () => {
    const context = right(
      await start(define({ db: singleton(Db, [], { init: task('open'), destroy: task('end') }) }))(),
    )
    const { log } = context.beans.db
    equal(log, ['open'])
    right(await context.close())
    equal(log, ['open', 'end'])
  })

  test('as init is refused by resolve before anything is built', () => {
    const log = []
    const app = define({ a: singleton(Thing, [], logged(log, 'a')), db: singleton(Db, [], { init: task('open') }) })
    equal(tags(resolve(app)), ['AsyncBean'])
    equal(log, [])
  })

  test('is the only way to have a returned function called', async () => {
    const log = []
    const hook = () => () => log.push('called')
    right(await right(await start(define({ a: singleton(Thing, [], { init: hook, destroy: hook }) }))()).close())
    equal(log, [])
  })

  test('says so if the hook returns no task, or is no method', async () => {
    const failure = async (init) => frameless(await start(define({ a: singleton(Db, [], { init }) }))()).split('\n')[0]
    same(
      await failure(task(() => {})),
      'CreationFailed: "a" failed to start: task expected a Task, TaskEither or IOEither, but got undefined: return one, or leave task out.',
    )
    same(
      await failure(task(() => () => TE.right(1))),
      'CreationFailed: "a" failed to start: task was given a Reader, which needs its environment first.',
    )
    same(await failure(task('opn')), 'InvalidConfig: in "a", the init hook "opn" is not a method.')
    equal(tags(plan(define({ a: singleton(Db, [], { init: task(7) }) }))), ['InvalidConfig'])
  })

  test('keeps its bean through a reload, unless the hook changes', async () => {
    const app = (destroy) => define({ db: singleton(Db, [], { destroy }) })
    const first = right(resolve(app(task('end'))))
    const { db } = first.beans
    same(right(await reload(first, app(task('end')))()).beans.db, db)
    right(await reload(first, app('end'))())
    equal(db.log, ['end'])
  })
})

suite('isErrors', (test) => {
  test("tells beanfold's errors from a program's own", async () => {
    same(isErrors(left(await use(define({ a: ref('b') }), () => TE.right(1))())), true)
    for (const own of ['no', [], [{ _tag: 'NotFound' }], new Error('no'), undefined, [null], new Array(1)])
      same(isErrors(left(await use(define({}), () => TE.left(own))())), false)
  })
})

suite('a TaskEither in place of a function that gives one', (test) => {
  test('is told to become that function', async () => {
    same(
      left(await use(define({}), TE.right(1))())[0].hint,
      'Wrap it in TE.fromEither. If the program is a TaskEither itself, write () => program.',
    )
    same(
      left(await start(define({ a: singleton(taskEitherFactory(TE.right(1))) }))())[0].message,
      'the factory did not give a TaskEither, but a promise: use asyncFactory, or in a file `async` alone. If the factory is a TaskEither itself, write () => it',
    )
  })
})

suite('a destroy hook that can never run', (test) => {
  test('is a warning on a prototype, and on its inner beans', () => {
    const { warnings } = right(
      plan(define({ a: prototype(Thing, [singleton(Thing, [], { destroy: 'end' })], { destroy: 'end' }) })),
    )
    equal(
      report(warnings)
        .split('\n')
        .filter((line) => /^\d\./.test(line)),
      [
        '1. InvalidConfig: in "a", a prototype is never destroyed, so its destroy hook never runs.',
        '2. InvalidConfig: in "a", argument 1: a prototype is never destroyed, so its destroy hook never runs.',
      ],
    )
    equal(right(plan(define({ a: prototype(Thing, [], { destroy: false }) }))).warnings, [])
  })
})
