// Each line under a comment must have exactly one error, with the words of that comment.
import * as t from 'io-ts'
import {
  all, allByName, define, defineModule, factory, lazy, merge, only, orThrow, prefixed, prototype, ref, refs, replace, required,
  resolve, settings, singleton, type Startable, use, value,
} from 'beanfold'
import { Link } from './classes.js'
import {
  Cached, Checkout, Empty, type Handler, Job, type Logger, logging, MemRepo, makeRepo, Ping, Pool, Router, SqlRepo, shop, storage,
} from './shop.js'

const pool = value(new Pool({ url: '' }))
const symbol = Symbol('id')

class Server { constructor(readonly options: { host: string; port: number; user: string; password: string; database: string; ssl?: boolean; poolSize: number }) {} }

const faulty = defineModule(
  'faulty',
  {
    log: required<Logger>(),
    pool,
    // error: bean 'missing' argument 1 needs 'plo', but no bean has that id
    missing: singleton(SqlRepo, [ref('plo')]),
    // error: bean 'wrong' argument 1 is given bean 'log' of the wrong type.*expected: Pool; got: Logger;
    wrong: singleton(SqlRepo, [ref('log')]),
    fine: singleton(Checkout, [ref('wrong')]),
    // error: bean 'few' is given too few arguments \(0\)
    few: singleton(SqlRepo),
    // error: bean 'field' argument 1 lacks the key 'log'
    field: singleton(factory(makeRepo), [refs('pool')]),
    // error: argument 1 field repo is given bean 'repo' of the wrong type.*expected: Job; got: SqlRepo;
    part: singleton(factory((_: { repo: Job; pool: Pool }) => 1), [refs('repo', 'pool')]),
    // error: bean 'section' argument 1 is given a value of the wrong type.*expected: \{ url: string; \}; got: \{ url: number; \}
    section: singleton(Pool, [settings('db', t.type({ url: t.number }))]),
    // error: bean 'hook' destroy hook names 'clsoe', which is not a method
    hook: singleton(Pool, [value({ url: '' })], { destroy: 'clsoe' }),
    // error: expected: \(\) => Pool; got: \(\) => Promise<Pool>
    waiting: singleton(factory((pool: () => Pool) => pool), [lazy(ref('pool'), { async: true })]),
    // error: in a cycle: ring -> ring
    ring: singleton(Link, [ref('ring')]),
    // error: in a cycle: again -> again
    again: singleton(Link, [ref('again')]),
    // error: expected: \{ port: number; \}; got: \{ port: "1"; \};
    server: singleton(Server, [value({ host: 'h', port: '1', user: 'u', password: 'p', database: 'd', poolSize: 1 })]),
    // error: bean 'bare' is not an injection
    bare: Pool,
    job: singleton(Job, [], { tags: ['handler'] }),
    // error: collects the tag 'handler', but bean 'job' is of the wrong type.*expected: Handler; got: Job;
    router: singleton(Router, [all<Handler, 'handler'>('handler')]),
    // error: bean 'typed' is not of the class in its option type.*expected: Pool; got: number;
    typed: singleton(factory(() => 42), [], { type: Pool }),
    // error: an id must be a string, not a symbol
    [symbol]: value(1),
  },
  { imports: [storage], exports: ['fine', 'wrong'] },
)
// The mistakes of a module are not reported again.
orThrow(resolve(merge(faulty, logging))).beans.fine.repo

// error: needs 'pool', but no bean has that id
defineModule('m', { repo2: singleton(SqlRepo, [ref('pool')]) }, { imports: [storage] })
// error: module 'storage' requires 'log', but that bean is of the wrong type.*expected: Logger; got: 1;
defineModule('m', { log: value(1) }, { imports: [storage] })
// error: requires 'log', but that bean is of the wrong type.*expected: Job; got: ConsoleLogger;
defineModule('m', { log: required<Job>() }, { imports: [logging] })
// error: module 'storage' requires 'log', but that bean is of the wrong type.*expected: Logger; got: 1;
defineModule('m', {}, { imports: [storage, define({ log: value(1) })] })
// error: '"checkuot"' is not assignable.*"checkout"
defineModule('m', { checkout: value(1), other: value(2) }, { exports: ['checkuot'] })
// error: '"log"' is not assignable
defineModule('m', { log: required<Logger>(), other: value(2) }, { exports: ['log'] })

// error: module 'storage' requires 'log', but that bean is of the wrong type.*expected: Logger; got: Job;
const mismatched = merge(storage, define({ log: singleton(Job) }))
resolve(mismatched)
// error: module 'storage' requires 'log', but that bean is of the wrong type
merge(prefixed('a', storage), define({ log: value(1) }))
// error: module 'storage' requires 'log', but no bean has that id
resolve(storage)
// error: module 'storage' requires 'log', but no bean has that id
resolve(merge(storage, prefixed('a', logging)))
// error: module 'storage' requires 'log', but the parent's is of the wrong type
resolve(storage, { parent: orThrow(resolve(define({ log: value(1) }))) })
// error: bean 'x' needs 'pool', but no bean has that id
resolve(merge(shop, define({ x: ref('pool') })))
// error: Property 'pool' does not exist
orThrow(resolve(shop)).beans.pool
// error: Property 'repo' does not exist
orThrow(resolve(prefixed('a', shop))).beans.repo
// error: bean 'a.repo' argument 1 is given bean 'a.pool' of the wrong type.*expected: Pool; got: 1;
resolve(prefixed('a', define({ pool: value(1), repo: singleton(SqlRepo, [ref('pool')]) })))
// error: Property 'fresh' does not exist
orThrow(resolve(defineModule('m', { fresh: prototype(Ping) }))).beans.fresh
// error: possibly 'undefined'
orThrow(resolve(defineModule('m', { db: singleton(Ping, [], { profiles: ['dev'] }) }))).beans.db.handle()
// error: possibly 'undefined'
orThrow(resolve(only(shop, ['log']))).beans.repo.find(1)
// error: '"checkuot"' is not assignable.*"checkout"
only(shop, ['checkuot'])
// error: bean 'a' needs 'ghost'
resolve(only(define({ top: lazy(ref('a')), a: ref('ghost') }), ['top']))

const usual = defineModule('usual', { repo: singleton(MemRepo, [], { fallback: true }), checkout: singleton(Checkout, [ref('repo')]) })
// error: module 'usual' uses 'repo', but the new bean is of the wrong type
merge(usual, define({ repo: singleton(Job) }))
// error: module 'shop' uses 'repo', but the new bean is of the wrong type
replace(shop, { repo: value({ find: () => 'x' }) })
// error: module 'shop' uses 'repo', but the new bean is of the wrong type
replace(shop, { repo: value({ find: () => 1, save: () => {} }) })
// error: module 'storage' requires 'log', but that bean is of the wrong type.*expected: Logger; got: 1;
replace(shop, { log: value(1) })
// error: bean 'repo' is replaced by a value of the wrong type.*expected: SqlRepo; got: Job;
replace(storage, { repo: singleton(Job) })
// error: bean 'repo' is found by its class, but is replaced by a value of the wrong type
replace(define({ repo: singleton(SqlRepo, [pool]), user: singleton(factory((repo: SqlRepo) => repo.vacuum()), [ref(SqlRepo)]) }), { repo: singleton(MemRepo) })
// error: bean 'repo' argument 1 is given a value of the wrong type.*expected: Pool; got: SqlRepo;
resolve(replace(shop, { repo: singleton(SqlRepo, [ref('repo')]) }))
// error: needs 'ghost'
resolve(replace(define({ repo: singleton(SqlRepo, [ref('ghost')]) }), { repo: singleton(Cached, [ref('repo')]) }))

const ping = singleton(Ping, [], { tags: ['h'] })
const job = singleton(Job, [], { tags: ['h'] })
// error: collects the tag 'h', but bean 'job' is of the wrong type
resolve(define({ ping, job, found: all<Handler, 'h'>('h') }))
// error: collects the tag 'h', but bean 'job' is of the wrong type
resolve(define({ ping, job, found: allByName<Handler, 'h'>('h') }))
// error: collects the tag 'h', but bean 'job' is of the wrong type
resolve(define({ ping, job, router: singleton(Router, [all('h')]) }))
// error: collects the tag 'h', but bean 'job' is of the wrong type
resolve(merge(defineModule('m', { job }), define({ found: all<Handler, 'h'>('h') })))
const host = defineModule('host', { router: singleton(Router, [all<Handler, 'h'>('h')]), top: ref('router') }, { exports: ['top'] })
// error: bean 'host/router' collects the tag 'h', but bean 'job' is of the wrong type
resolve(merge(host, defineModule('plugins', { ping, job })))
// error: bean 'found' collects the tag 'h', but bean 'a.job' is of the wrong type
resolve(merge(defineModule('m', { found: all<Handler, 'h'>('h') }), prefixed('a', defineModule('plugins', { job }))))
// error: bean 'db' is not of the class in its option type
resolve(define({ db: singleton(factory(() => 42), [], { type: Empty }) }))
// error: bean 'db' is not of the class in its option type
resolve(define({ db: singleton(Job, [], { type: Pool }) }))
// error: bean 'db' is not of the class in its option type
resolve(define({ db: singleton(factory(async () => new Job()), [], { type: Job }) }))
// error: an id must be a string, not a symbol
define({ ping, [symbol]: value(1) })
// error: an id must be a string, not a symbol
replace(shop, { [symbol]: value(1) })

const boot = <M>(definitions: Startable<M>) => resolve(definitions)
// error: module 'storage' requires 'log', but no bean has that id
boot(storage)
// error: module 'storage' requires 'log', but no bean has that id
use(storage, () => async () => ({ _tag: 'Right', right: 1 }))
