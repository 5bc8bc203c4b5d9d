import { getEventListeners } from 'node:events'
import { define, factory, reload, singleton, task, value } from 'beanfold'
import { inScope, run } from 'beanfold/node'
import * as E from 'fp-ts/lib/Either.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { boom, equal, left, logged, right, same, suite, Thing, tick } from '../../support.js'

/** Runs in this process, which keeps its exit code and prints nothing. */
const quietly = async (app, options) => {
  const { error } = console
  console.error = () => {}
  try {
    return await run(app, options)
  } finally {
    console.error = error
    process.exitCode = undefined
  }
}

/** Runs an application that is asked to end once it is up. */
const ending = async (options, log = []) => {
  const stop = new AbortController()
  const app = define({ db: singleton(Thing, [], logged(log, 'db')) })
  return { log, result: await quietly(app, { signal: stop.signal, onStart: () => stop.abort(), ...options }) }
}

const failures = (result) => left(result).map(({ message, cause }) => [message, cause])

suite('beforeClose', (test) => {
  test('is awaited while the context still works', async () => {
    const log = []
    const beforeClose = async (context) => {
      await tick()
      right(await inScope(context, {}, (scope) => scope.get('db'))())
      log.push('drained')
    }
    right((await ending({ beforeClose }, log)).result)
    equal(log, ['+db', 'drained', '-db'])
  })

  test('is given the beans of the last reload', async () => {
    const stop = new AbortController()
    const seen = []
    const onStart = (context) => reload(context, define({ port: value(2) }))().finally(() => stop.abort())
    const beforeClose = ({ beans }) => seen.push(beans.port)
    right(await quietly(define({ port: value(1) }), { onStart, beforeClose, signal: stop.signal }))
    equal(seen, [2])
  })

  test('is not called after a failed start, or for a context that is closed already', async () => {
    const { result } = await ending({ onStart: (context) => context.close(), beforeClose: boom })
    right(result)
    const failed = await quietly(define({ db: singleton(factory(boom)) }), { beforeClose: boom })
    equal(
      left(failed).map(({ id }) => id),
      ['db'],
    )
  })

  test('is refused before anything starts unless it is a function', async () => {
    const { log, result } = await ending({ beforeClose: 'drain' })
    equal([log, left(result).map(({ _tag }) => _tag)], [[], ['InvalidConfig']])
  })
})

for (const name of ['onStart', 'beforeClose'])
  suite(`what ${name} returns`, (test) => {
    test('a throw or a Left is a failure with that cause, and the close still happens', async () => {
      const cause = new Error('no')
      const callbacks = [
        () => Promise.reject(cause),
        () => E.left(cause),
        async () => E.left(cause),
        task(() => TE.left(cause)),
      ]
      for (const callback of callbacks) {
        const { log, result } = await ending({ [name]: callback })
        equal([log, failures(result)], [['+db', '-db'], [[`${name} failed: no`, cause]]])
      }
    })

    test('a function is called only under task', async () => {
      let calls = 0
      const closing = (context) => {
        if (name === 'onStart') setImmediate(context.close)
        return async () => calls++
      }
      right((await ending({ [name]: closing })).result)
      same(calls, 0)
      right((await ending({ [name]: task(closing) })).result)
      same(calls, 1)
    })
  })

suite('run, once it has ended', (test) => {
  test('leaves no listener on the process or on its signal', async () => {
    const { signal } = new AbortController()
    const counts = () => [
      ...['SIGINT', 'SIGTERM', 'beforeExit'].map((event) => process.listenerCount(event)),
      getEventListeners(signal, 'abort').length,
    ]
    const before = counts()
    right(await quietly(define({}), { signal, onStart: (context) => context.close() }))
    left(await quietly(define({ db: singleton(factory(boom)) }), { signal }))
    equal(counts(), before)
  })
})
