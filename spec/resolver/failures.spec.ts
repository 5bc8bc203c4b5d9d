import { type } from 'arktype'
import {
  asyncFactory,
  define,
  eitherFactory,
  factory,
  fillPlaceholders,
  lazy,
  orThrow,
  placeholder,
  prototype,
  ref,
  resolve,
  singleton,
  start,
  use,
  value,
} from 'beanfold'
import { inScope } from 'beanfold/node'
import * as E from 'fp-ts/lib/Either.js'
import * as t from 'io-ts'
import * as D from 'io-ts/lib/Decoder.js'
import * as v from 'valibot'
import { z } from 'zod'
import { equal, frameless, left, matches, ok, only, right, same, suite, Thing } from '../support.js'

/** The report, with each frame as its function and its file's name. */
const briefly = (result) => only(result).replace(/\(\S*\/([\w.]+):\d+:\d+\)/g, '($1)')

const throwing = (cause) =>
  factory(() => {
    throw cause
  })

suite('the report of a failure', (test) => {
  test("has the user's frames and none of the container's, and who needed the bean", () => {
    function connect(options) {
      return options.host
    }
    class Database {
      constructor() {
        connect(undefined)
      }
    }
    const app = define({
      db: singleton(Database),
      pets: singleton(Thing, [ref('db')]),
      audit: prototype(Thing, [], { properties: { db: lazy(ref('db')) } }),
    })
    same(
      briefly(resolve(app)),
      `CreationFailed: "db" failed to start: Cannot read properties of undefined (reading 'host').
Thrown as TypeError
at connect (failures.spec.ts)
at new Database (failures.spec.ts)
Needed by "pets" (argument 1) and "audit" (property db).`,
    )
  })

  test('follows causes and the members of an AggregateError', async () => {
    const refused = new AggregateError([new Error('refused on ::1'), 'refused on 127.0.0.1'])
    const cause = new TypeError('fetch failed', { cause: refused })
    same(
      frameless(await start(define({ api: singleton(asyncFactory(() => Promise.reject(cause))) }))()),
      `CreationFailed: "api" failed to start: fetch failed.
Thrown as TypeError
Caused by AggregateError: 2 errors
  Includes Error: refused on ::1
  Includes refused on 127.0.0.1`,
    )
  })

  test('does the same for a destroy hook, and names the owner of an inner bean', async () => {
    function flush() {
      throw new Error('full', { cause: { code: 'ENOSPC' } })
    }
    const app = define({
      log: singleton(Thing, [singleton(Thing, [], { destroy: flush })]),
      app: singleton(Thing, [ref('log')]),
    })
    same(
      briefly(await right(resolve(app)).close()),
      `DestroyFailed: "log" failed to stop: full.
at flush (failures.spec.ts)
Caused by {"code":"ENOSPC"}
Needed by "app" (argument 1).`,
    )
  })

  test('hides settings in causes and members, also those of several lines', () => {
    const key = 'BEGIN\n    at top (secret.js:1:1)\nEND'
    const failing = factory((password, pem) => {
      throw new Error(`bad ${pem}`, { cause: new AggregateError([new Error(`pg://${password}@db`), new Error(pem)]) })
    })
    const app = define({ db: singleton(failing, [placeholder('password'), placeholder('pem')]) })
    const result = resolve(app, { transformers: [fillPlaceholders([{ password: 'hunter2!', pem: key }])] })
    ok(!/hunter2|BEGIN|secret/.test(only(result)))
    equal(frameless(result).split('\n').slice(2), ['  Includes Error: pg://${password}@db', '  Includes Error: ${pem}'])
  })

  test('hides the items of a list, the password of an address, and what JSON.parse quotes', () => {
    const messageFor = (given, fail) =>
      left(
        resolve(define({ a: singleton(factory(fail), [placeholder('k')]) }), {
          transformers: [fillPlaceholders([{ k: given }])],
        }),
      )[0].message
    const quoting = (part) => (given) => {
      throw new Error(`refused ${part(given)}`)
    }
    same(
      messageFor(
        'key-one, key-two',
        quoting((list) => list.split(' ')[1]),
      ),
      'refused ${k}',
    )
    same(
      messageFor(
        'pg://me:hunter2@db/shop',
        quoting((url) => new URL(url).password),
      ),
      'refused ${k}',
    )
    matches(messageFor('hunter2 is the password', JSON.parse), /, "\$\{k\}"\.\.\. is not valid JSON$/)
    matches(messageFor('{ "user": "me", "password": hunter2, "port": 5432 }', JSON.parse), /"\$\{k\}"\.\.\. is not/)
  })

  test("follows a SuppressedError and a cause that is a method, and tells of the package's own errors once", () => {
    const linesFor = (cause) =>
      frameless(resolve(define({ a: singleton(throwing(cause)) })))
        .split('\n')
        .slice(1)
    const both = { name: 'SuppressedError', suppressed: new Error('in use'), error: new Error('in disposal') }
    equal(linesFor(Object.assign(new Error('two'), both)), [
      'Thrown as SuppressedError',
      'Includes Error: in use',
      'Includes Error: in disposal',
    ])
    equal(linesFor(Object.assign(new Error('outer'), { cause: () => new Error('inner') })), ['Caused by Error: inner'])
    equal(linesFor(new Error('alone', { cause: null })), [])
    const cause = left(
      E.tryCatch(
        () => orThrow(E.left([{ _tag: 'Closed' }])),
        (error) => error,
      ),
    )
    equal(
      linesFor(new Error('outer', { cause })).map((line) => line.trim()),
      ['Caused by BeanfoldError: 1 problem', '', '1. Closed: the context is closed.'],
    )
  })

  test('of the program of use and the work of inScope has the causes too, and no setting', async () => {
    const app = define({ password: placeholder('password') })
    const options = { transformers: [fillPlaceholders([{ password: 'hunter2' }])] }
    const fail = () => {
      throw new Error('no login', { cause: new Error('bad hunter2') })
    }
    const results = [await use(app, fail, options)(), await inScope(right(resolve(app, options)), {}, fail)()]
    equal(
      results.map(frameless),
      ['the program', 'the work'].map(
        (id) => `CreationFailed: "${id}" failed to start: no login.\nCaused by Error: bad \${password}`,
      ),
    )
  })

  test('ends on causes that go round, go on for ever or cannot be read', () => {
    const ring = new Error('ring')
    ring.cause = ring
    const endless = () => ({
      message: 'more',
      get cause() {
        return endless()
      },
    })
    const hostile = new Proxy({}, { get: () => JSON.parse('') })
    const reportOf = (cause) => frameless(resolve(define({ a: singleton(throwing(cause)) })))
    same(reportOf(ring), 'CreationFailed: "a" failed to start: ring.')
    matches(reportOf(endless()), /^(.*\n){11} +There are more causes\.$/)
    same(reportOf(hostile), 'CreationFailed: "a" failed to start: an unprintable value was thrown.')
  })

  test("hides the settings in the errors of a bean's own inner context, once", () => {
    const connect = (url) => {
      throw new Error(`no ${url}`, { cause: new Error(`refused ${url}`) })
    }
    const nested = (url) => orThrow(resolve(define({ db: singleton(factory(connect), [value(url)]) })))
    const transformers = [fillPlaceholders([{ 'db.password': 'password' }])]
    const failed = (beans) => left(resolve(define(beans), { transformers }))[0]
    const secret = placeholder('db.password')
    for (const { message, trace } of [
      failed({ a: singleton(factory(nested), [secret]) }),
      failed({
        a: singleton(
          factory((db) => db()),
          [lazy(ref('db'))],
        ),
        db: prototype(factory(connect), [secret]),
      }),
    ]) {
      same(message, 'no ${db.password}')
      matches(trace.join('\n'), /refused \$\{db\.password\}$/m)
    }
  })

  test("gives a schema's errors as paths and types, never with the input", () => {
    const input = { db: { password: 'hunter2', port: 'hunter3' } }
    const messageOf = (recipe) => left(resolve(define({ a: singleton(recipe, [value(input)]) })))[0].message
    const Db = t.intersection([t.type({ password: t.string }), t.partial({ port: t.union([t.number, t.null]) })])
    same(messageOf(eitherFactory(t.type({ db: Db }).decode)), 'db.port is not a valid (number | null)')
    same(
      messageOf(factory(z.object({ db: z.object({ port: z.number() }) }).parse)),
      'db.port is not as expected (number)',
    )
    const valibot = v.object({ db: v.object({ port: v.number() }) })
    same(messageOf(factory((given) => v.parse(valibot, given))), 'db.port is not as expected (number)')
    const ark = type({ db: { port: "'a' | 'b'" } })
    same(messageOf(eitherFactory((given) => E.left(ark(given)))), 'db.port is not as expected ("a" or "b")')
    const message = messageOf(eitherFactory(D.struct({ db: D.struct({ port: D.number }) }).decode))
    ok(message.includes('port') && !message.includes('hunter'), message)
  })
})
