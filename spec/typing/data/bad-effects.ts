// Each line under a comment must have exactly one error, with the words of that comment.
import * as IOE from 'fp-ts/lib/IOEither.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { define, defineModule, factory, merge, optional, orThrow, prototype, ref, refs, replace, resolve, singleton, supplied, task, use, value } from 'beanfold'
import { caching, Db } from './good-effects.js'
import { Job } from './shop.js'

// error: bean 'db' destroy hook returns a TaskEither or an IOEither, which would never run: write task\('end'\)
resolve(define({ db: singleton(Db, [], { destroy: 'end' }) }))
// error: bean 'db' init hook returns a TaskEither or an IOEither, which would never run: write task\(...\) around it
defineModule('m', { db: singleton(Db, [], { init: (db) => IOE.right(db.size) }) })
// error: bean 'db' init hook returns a TaskEither or an IOEither
resolve(define({ db: singleton(Db, [], { init: async (db) => db.end() }) }))
// error: bean 'db' init hook is a task, but 'check' returns no Task, TaskEither or IOEither: leave task out
resolve(define({ db: singleton(Db, [], { init: task('check') }) }))
// error: bean 'db' init hook names 'edn', which is not a method
resolve(define({ db: singleton(Db, [], { init: task('edn') }) }))
// error: bean 'a' argument 1 lacks the key 'log'
resolve(define({ db: singleton(Db), a: singleton(factory((_: { db: Db; log: Job; more?: 1 }) => 1), [refs('db')]) }))
// error: a function needs factory, asyncFactory, eitherFactory or taskEitherFactory around it
singleton(() => 1)
// error: a bean needs value, singleton or ref around it
define({ job: new Job() })

const needsDb = (_: { db: Db }) => TE.right(1)
// error: the program needs 'db', but no bean has that id
use(define({ other: value(1) }), needsDb)
// error: the program needs 'db', but that bean is not built at the start
use(define({ db: prototype(Db) }), needsDb)
// error: the program is given bean 'db' of the wrong type.*expected: Db; got: Job;
use(define({ db: singleton(Job) }), needsDb)

// error: bean 'a' is given bean 'cache' of the wrong type.*got: "text";
resolve(merge(caching, define({ cache: value('text') })))
// error: bean 'm/a' is given bean 'port' of the wrong type.*expected: number; got: "80";
resolve(merge(defineModule('m', { a: singleton(factory((port?: number) => port), [optional(ref('port'))]), b: ref('a') }, { exports: ['b'] }), define({ port: value('80') })))
// error: uses 'clock', but the new bean is of the wrong type
replace(defineModule('m', { clock: value({ now: () => 1 }), a: singleton(factory((clock: { now: () => number }) => clock), [ref('clock')]) }), { clock: value({ now: () => 'x' }) })
// error: bean 'log' argument 1 is given a value of the wrong type.*expected: number; got: "plain";
resolve(define({ log: singleton(factory((inner: number) => inner), [ref('log')]) }), { parent: orThrow(resolve(define({ log: value('plain') }))) })
// error: 'id' is missing
orThrow(resolve(define({ user: supplied<string>({ optional: true }), id: supplied<number>() }))).scope({ user: 'ada' })
