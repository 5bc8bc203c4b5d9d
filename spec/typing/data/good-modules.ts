import { type } from 'arktype'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import {
  all, allByName, asyncFactory, type Context, type ContextOf, type Definitions, define, defineModule, type Errors, factory,
  fillPlaceholders, type Injection, lazy, list, merge, only, optional, orThrow, placeholder, plan, prefixed, prototype, ref, refs, replace,
  required, resolve, scoped, settings, singleton, type Startable, start, supplied, type Typed, text, use, value,
} from 'beanfold'
import { fromYaml } from 'beanfold/config'
import { is, Link } from './classes.js'
import {
  Cached, Checkout, ConsoleLogger, type Handler, Job, type Logger, logging, Mailer, MemRepo, makeRepo, Ping, Pool, type Repo, Router, Smtp, SqlRepo,
  shop, storage,
} from './shop.js'

const loaded = orThrow(fromYaml(''))
const pool = value(new Pool({ url: '' }))
declare const fake: Repo

// Modules, copies and requirements.
is<SqlRepo>()(orThrow(resolve(merge(storage, logging))).beans.repo)
is<ConsoleLogger>()(orThrow(resolve(merge(storage, logging))).beans.log)
is<Checkout>()(orThrow(resolve(merge(shop, logging, shop))).beans.checkout)
is<Checkout>()(orThrow(pipe(shop, fillPlaceholders([]), E.flatMap(plan), E.flatMap(resolve))).beans.checkout)
is<SqlRepo>()(orThrow(resolve(storage, { parent: orThrow(resolve(logging)) })).beans.repo)
is<SqlRepo>()(orThrow(resolve(merge(storage, loaded))).beans.repo)
export const twice = merge(logging, prefixed('orders', storage, { settings: 'orders' }), prefixed('users', storage))
is<SqlRepo>()(orThrow(resolve(twice)).beans['orders.repo'])
is<SqlRepo>()(orThrow(resolve(merge(logging, prefixed('eu', prefixed('orders', storage))))).beans['eu.orders.repo'])
is<Checkout>()(orThrow(resolve(prefixed('a', shop))).beans['a.checkout'])
is<unknown>()(orThrow(resolve(merge(logging, prefixed(String(1), storage)))).beans.anything)
is<unknown>()(orThrow(resolve(prefixed('a', loaded))).beans.anything)
const plain = define({ repo: singleton(SqlRepo, [ref('pool')]), alias: ref('repo'), checkout: singleton(Checkout, [ref('alias')], { dependsOn: ['repo', 'pool'] }) })
export const copied = merge(define({ pool }), prefixed('a', plain))
is<SqlRepo>()(orThrow(resolve(copied)).beans['a.alias'])
is<Checkout>()(orThrow(resolve(defineModule('m', { c: singleton(Checkout, [ref('a.repo')]) }, { imports: [copied], exports: ['c', 'a.repo'] }))).beans.c)
is<Checkout>()(orThrow(resolve(defineModule('m', { c: singleton(Checkout, [ref('anything')]) }, { imports: [loaded] }))).beans.c)
resolve(defineModule('m', { repo: value(1), n: singleton(factory((n: number) => n), [ref('repo')]) }, { imports: [shop], exports: ['n'] }))
resolve(defineModule('m', { log: singleton(ConsoleLogger) }, { imports: [storage] }))
resolve(defineModule('m', Object.fromEntries([1, 2].map((n) => [`b${n}`, singleton(Link, [ref(`b${n + 1}`)])])), { exports: ['b1'] }))
resolve(defineModule('m', { hooked: singleton(Ping, [], { init: (ping) => is<Ping>()(ping) }), raw: { _tag: 'Value', value: 1 }, maybe: singleton(Link, [optional(ref('host'))]) }))
resolve(merge(define({ log: required<Logger>(), n: singleton(factory((log: Logger) => log), [ref('log')]) }), logging))
export const general: Definitions = shop
export const context: Context = orThrow(resolve(shop))
export const named: ContextOf<typeof shop> = orThrow(resolve(shop))

export const web = defineModule(
  'web',
  { user: supplied<string>(), token: supplied<number>(), page: scoped(Ping), fresh: prototype(Ping), late: singleton(Ping, [], { lazy: true }) },
  { exports: ['user', 'page', 'fresh', 'late'] },
)
is<Ping>()(orThrow(orThrow(orThrow(resolve(web)).scope({ user: '', 'web/token': 1 })).get('page')))

// Conditions.
const dev = defineModule('dev', { db: singleton(Ping, [], { profiles: ['dev'] }), cache: singleton(Job, [], { when: { cache: true } }) })
is<Ping | undefined>()(orThrow(resolve(dev)).beans.db)
is<Job | undefined>()(orThrow(resolve(dev)).beans.cache)
is<Ping>()(orThrow(orThrow(resolve(dev)).get('db')))
is<Ping>()(orThrow(resolve(define({ db: singleton(Ping, [], { profiles: ['dev'] }) }))).beans.db)
is<Ping | undefined>()(orThrow(resolve(define({ db: singleton(Ping, [], { when: { a: 1 } }) }))).beans.db)
export const usual = defineModule('usual', { repo: singleton(MemRepo, [], { fallback: true }), checkout: singleton(Checkout, [ref('repo')]) })
is<MemRepo>()(orThrow(resolve(usual)).beans.repo)
is<SqlRepo>()(orThrow(resolve(merge(usual, storage, logging))).beans.repo)
is<MemRepo | SqlRepo>()(orThrow(resolve(merge(usual, define({ repo: singleton(SqlRepo, [pool], { when: { db: 'sql' } }) })))).beans.repo)

// Replacing and wrapping.
export const cached = replace(twice, { 'orders.repo': singleton(Cached, [ref('orders.repo')]) })
is<Cached>()(orThrow(resolve(cached)).beans['orders.repo'])
export const wrapped = replace(replace(merge(plain, define({ pool })), { repo: singleton(Cached, [ref('repo')]) }), { repo: singleton(Cached, [ref('repo')], { dependsOn: ['repo'] }) })
is<Cached>()(orThrow(resolve(wrapped)).beans.alias)
is<Cached>()(orThrow(resolve(prefixed('x', wrapped))).beans['x.repo'])
is<Cached | SqlRepo>()(orThrow(resolve(replace(shop, { repo: singleton(Cached, [ref('repo')], { when: { cache: true } }) }))).beans.repo)
is<Ping | undefined>()(orThrow(resolve(replace(dev, { db: singleton(factory((db: Ping) => db), [ref('db')]) }))).beans.db)
is<MemRepo>()(orThrow(resolve(replace(define({ repo: singleton(SqlRepo, [pool]) }), { repo: singleton(MemRepo) }))).beans.repo)
is<MemRepo>()(orThrow(resolve(replace(shop, { repo: singleton(MemRepo) }))).beans.repo)
is<Repo>()(orThrow(resolve(replace(shop, { repo: value(fake) }))).beans.repo)
resolve(replace(shop, { repo: value({ find: () => 'x', save: () => {} }), log: value({ info: () => {} }), 'storage/pool': pool }))
resolve(replace(storage, { log: value({ info: () => {} }) }))

// only.
export const cut = only(replace(shop, { repo: value(fake) }), ['checkout'])
is<Checkout>()(orThrow(resolve(cut)).beans.checkout)
is<ConsoleLogger | undefined>()(orThrow(resolve(cut)).beans.log)
resolve(only(merge(storage, define({ ping: singleton(Ping) })), ['ping']))
is<MemRepo>()(orThrow(resolve(only(merge(replace(plain, { repo: singleton(MemRepo) }), define({ pool, stray: ref('ghost') })), ['checkout']))).beans.repo)
is<unknown>()(orThrow(resolve(only(loaded, ['a']))).beans.a)
is<Checkout | undefined>()(orThrow(resolve(only(shop, process.argv))).beans.checkout)
only(shop, ['storage/pool'])

// Injections.
const given = orThrow(resolve(define({
  ping: singleton(asyncFactory(async () => new Ping()), [], { lazy: true }),
  both: refs('ping', 'port'),
  later: singleton(factory((ping: () => Promise<Ping>) => ping), [lazy(ref('ping'), { async: true })]),
  each: list([ref('ping')].map(lazy)),
  port: placeholder('port', { as: type('string.integer.parse') }),
  url: text('${url}', { as: t.string }),
  db: settings('db', t.type({ url: t.string })),
  ark: settings('db', type({ size: 'number' })),
}))).beans
is<{ ping: Ping; port: number }>()(given.both)
is<number>()(given.port)
is<{ url: string }>()(given.db)
is<number>()(given.ark.size)

// Tags and declared classes.
const ping = singleton(Ping, [], { tags: ['handler'] })
const job = singleton(Job, [], { tags: ['hourly', 'job'] })
is<Handler[]>()(orThrow(resolve(define({ ping, job, found: all<Handler>('handler') }))).beans.found)
is<Map<string, Handler>>()(orThrow(resolve(define({ ping, job, found: allByName<Handler>('handler') }))).beans.found)
resolve(define({ job, none: all<Handler>('plugin') }))
resolve(define({ job, none: all<Handler>('handler'), jobs: all<Job>('hourly') }))
resolve(define({ ping, job, router: singleton(Router, [all('handler')], { tags: ['handler'] }), exact: all<Handler, 'hook'>('hook'), any: all<Handler>(String(1)) }))
resolve(define({ vague: singleton(factory((): unknown => 1), [], { tags: ['handler'], type: Pool }), found: all<Handler>('handler') }))
export const host = defineModule('host', { router: singleton(Router, [all<Handler>('handler')]), jobs: all<Job>('hourly') }, { exports: ['jobs'] })
const hosting = orThrow(resolve(merge(host, prefixed('a', host), defineModule('plugins', { job }))))
is<Job[]>()(hosting.beans['a.jobs'])
hosting.scope()
is<Job[]>()(orThrow(resolve(only(replace(host, { jobs: value([new Job()]) }), ['jobs']))).beans.jobs)
resolve(define({
  smtp: singleton(Smtp, [], { type: Mailer }),
  wide: singleton(factory((): Repo => new MemRepo()), [], { type: MemRepo }),
  double: singleton(factory(() => ({ options: { url: '' }, close() {} })), [], { type: Pool }),
  awaited: singleton(asyncFactory(async () => new Smtp()), [], { type: Mailer }),
  count: singleton(factory(() => 1), [], { type: Number }),
}))

// use.
const used = use(shop, (beans) => TE.right<'no', string>(beans.repo.find(1)))
is<TE.TaskEither<Errors | 'no', string>>()(used)
use(web, (_, context) => TE.fromEither(context.get('late')), { timeout: 1 })

// Generic functions.
const boot = <M>(definitions: Startable<M>) => orThrow(resolve<M>(definitions))
is<Checkout>()(boot(shop).beans.checkout)
const launch = <M>(definitions: Startable<M>) => start(definitions)
is<Checkout>()(orThrow(await launch(shop)()).beans.checkout)
const both = <A, B>(a: Definitions<A>, b: Definitions<B>) => merge(a, b, logging)
is<SqlRepo>()(orThrow(resolve(both(storage, define({})))).beans.repo)
const several = <Modules extends Definitions<unknown>[]>(...modules: Modules) => merge(...modules)
is<SqlRepo>()(orThrow(resolve(several(storage, logging))).beans.repo)
resolve(merge(...[loaded, loaded]))
resolve([loaded, loaded].reduce((a, b) => merge(a, b)))
resolve(merge())
const defining = <B extends Record<string, Typed<unknown>>>(beans: B) => define(beans)
is<Ping>()(orThrow(resolve(defining({ ping }))).beans.ping)
interface ById { [id: string]: Injection }
define({} as ById)
const holding = <T>(item: T) => defineModule('holder', { item: value(item), box: singleton(factory((held: T) => [held]), [ref('item')]) }, { exports: ['box'] })
is<Ping[]>()(orThrow(resolve(holding(new Ping()))).beans.box)
const tenant = <const Name extends string>(name: Name) => prefixed(name, storage, { settings: name })
is<SqlRepo>()(orThrow(resolve(merge(logging, tenant('acme')))).beans['acme.repo'])
const alone = <M>(definitions: Definitions<M>, id: keyof M & string) => only(definitions, [id])
alone(shop, 'log')
resolve(prefixed('a', defineModule('m', { vague: null as any, link: singleton(Link, [ref('vague')]) }))).valueOf()

// A declaration need not name the interface that makeRepo takes, which its file does not export.
export const elsewhere = defineModule('elsewhere', { pool, log: singleton(ConsoleLogger), repo: singleton(factory(makeRepo), [refs('pool', 'log')]) })
export const composed = only(merge(elsewhere, prefixed('a', elsewhere)), ['repo'])
