import { inPairs, project } from '../../package/installed.js'
import { equal, matches, suite } from '../../support.js'

const app = (beans, options = '{}') =>
  project({
    'a.js': `
    import { asyncFactory, define, factory, ref, reload, singleton } from 'beanfold'
    import { run } from 'beanfold/node'
    const db = singleton(Object, [], { destroy: () => console.log('db closed') })
    const timer = singleton(factory(() => setInterval(() => {}, 1000)), [], { init: () => console.log('up'), destroy: clearInterval })
    let calls = 0
    const once = () => { if (calls++) throw new Error('only once') }
    const never = () => new Promise(() => {})
    run(define({ ${beans} }), ${options})`,
  }).run(['a.js'])

suite('run', (test) => {
  test('closes an application that has nothing left to do', async () => {
    equal(await app('db').done, { code: 0, stdout: 'db closed\n', stderr: '' })
  })

  for (const signal of ['SIGINT', 'SIGTERM'])
    test(`closes on ${signal}`, async () => {
      const { child, until, done } = app('db, timer')
      await until(/up/)
      child.kill(signal)
      equal(await done, { code: 0, stdout: 'up\ndb closed\n', stderr: '' })
    })

  test('prints the report and exits with 1 on a fault, at start or at close', async () => {
    const cases = [
      ['db, a: singleton(asyncFactory(never))', '{}', /"a" failed to start: aborted: nothing is left/],
      [
        'db, a: singleton(Object, [], { destroy: () => Promise.reject(new Error("boom")) })',
        '{}',
        /DestroyFailed: "a" failed to stop: boom/,
      ],
      [
        'db, once: singleton(factory(once))',
        '{ onStart: (context) => reload(context, define({ db, once: singleton(factory(once), [ref("db")]) }))() }',
        /A reload failed, and so did going back/,
      ],
      ['db, timer', '{ onStart: () => { throw new Error("boom") } }', /onStart failed: boom.\n +at onStart \(.*a\.js/],
      [
        'a: singleton(Object, [], { destroy: never }), db',
        '{}',
        /"a" failed to stop: its hook returned a promise that never settles/,
      ],
      ['db', '{ beforeClose: never }', /beforeClose returned a promise that never settles/],
      [
        'db',
        '{ closeTimeout: 50, beforeClose: () => new Promise((resolve) => setTimeout(resolve, 600_000)) }',
        /LimitExceeded: beforeClose took more than 50 ms/,
      ],
    ]
    await inPairs(cases, async ([beans, options, words]) => {
      const { code, stdout, stderr } = await app(beans, options).done
      equal([code, stdout.endsWith('db closed\n')], [1, true])
      matches(stderr, words)
    })
  })

  test('a second signal ends a beforeClose that is stuck', async () => {
    const { child, until, done } = app('db, timer', '{ beforeClose: () => { console.log("stuck"); return never() } }')
    await until(/up/)
    child.kill('SIGTERM')
    await until(/stuck/)
    child.kill('SIGTERM')
    equal(await done, { code: 143, stdout: 'up\nstuck\n', stderr: '' })
  })

  test('a second signal ends a close that is stuck', async () => {
    const { child, until, done } = app(
      'timer, stuck: singleton(Object, [], { destroy: () => { console.log("stuck"); return never() } })',
    )
    await until(/up/)
    child.kill('SIGINT')
    await until(/stuck/)
    child.kill('SIGINT')
    equal((await done).code, 130)
  })
})
