// Effects, programs, wrappers and fakes, as right code writes them.
import * as E from 'fp-ts/lib/Either.js'
import { flow, pipe } from 'fp-ts/lib/function.js'
import * as RTE from 'fp-ts/lib/ReaderTaskEither.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { vi } from 'vitest'
import {
  all, allByName, asyncFactory, list, type ContextOf, define, defineModule, factory, isErrors, merge, optional, orThrow, prefixed, ref, replace, resolve, singleton,
  type Startable, supplied, task, use, value,
} from 'beanfold'
import { is, Link } from './classes.js'
import { type Handler, Job, Ping, Router } from './shop.js'

export class Db {
  size = 1
  close: TE.TaskEither<string, void> = TE.right(undefined)
  end(): TE.TaskEither<string, void> { return this.close }
  subscribe(): () => void { return () => {} }
  watch(): () => Promise<void> { return async () => {} }
  check(): E.Either<string, void> { return E.right(undefined) }
  loose(): any { return 1 }
}
const app = define({
  a: singleton(Db, [], { init: task('end'), destroy: task((db) => pipe(db.end(), TE.map(() => is<Db>()(db)))), startsLast: true }),
  b: singleton(Db, [], { init: 'subscribe', destroy: 'close' }),
  c: singleton(Db, [], { init: 'watch', destroy: (db) => db.end()() }),
  d: singleton(Db, [], { init: 'check', destroy: 'loose' }),
})
resolve(app)

use(app, (beans) => TE.right(is<Db>()(beans.a)))
use(app, ({ a }, context) => TE.right([a.size, context.get('b')]))
use(app, flow(({ a }) => a.size, TE.right))
use(app, RTE.asks((beans) => beans.a.size))
use(app, pipe(RTE.ask<{ a: Db; other?: number }>(), RTE.map(({ a }) => a.size)))
use(app, <R extends { a: Db }>(beans: R) => TE.right(beans.a))
pipe(use(app, () => TE.left('no')), TE.mapLeft((error) => (isErrors(error) ? error[0]._tag : error.toUpperCase())))
export const count = <M>(definitions: Startable<M>) => use(definitions, (beans) => TE.right(Object.keys(beans).length))
export const within = <A>(program: (beans: ContextOf<typeof app>['beans']) => TE.TaskEither<string, A>) => use(app, program)
export const runs = <P extends (beans: { a: Db }) => TE.TaskEither<string, number>>(program: P) => use(app, program)

export const bracket = <T>(acquire: () => Promise<T>, release: (resource: T) => Promise<void>) =>
  use(define({ a: singleton(asyncFactory(acquire), [], { destroy: release }) }), () => TE.right(1))
const forward = <M, Failure, A>(...args: Parameters<typeof use<M, Failure, A>>): unknown => use(...args)
export const loading = <T>(load: () => Promise<T>) => resolve(define({ a: singleton(Db, [], { init: () => load() }) }))
export const seeded = <T>(make: (seed?: T) => Db) => defineModule('m', { s: singleton(factory(make), [optional(ref('seed'))]) })
export const tagged = <K extends string>(tag: K) => define({ found: all(tag) })
const listed = (beans: Parameters<typeof define>[0]) => list(Object.values(beans))

listed({})
forward(app, () => TE.right(1))
const jobs = orThrow(resolve(defineModule('jobs', { user: supplied<string>({ optional: true }), id: supplied<number>() })))
is<string | undefined>()(orThrow(orThrow(jobs.scope({ id: 1 })).get('user')))
orThrow(resolve(define({ user: supplied<string>({ optional: true }) }))).scope()

// A tag is not judged by its first letter.
resolve(define({ health: singleton(Job, [], { tags: ['health'] }), router: singleton(Router, [all<Handler>('http')]) }))
is<Ping[]>()(orThrow(resolve(define({ found: pipe(Ping, all) }))).beans.found)
is<Map<string, Ping>>()(orThrow(resolve(define({ found: pipe(Ping, allByName) }))).beans.found)

const timed = defineModule('timed', {
  clock: value({ now: () => 1, zone: { name: 'UTC', rules: [{ at: 1 }] }, later: async () => 'a' }),
  user: singleton(factory((clock: { now: () => number; zone: object; later: () => Promise<string> }) => clock.now()), [ref('clock')]),
})
resolve(replace(timed, { clock: value({ now: () => 2, zone: { name: 'CET', rules: [{ at: 2 }, { at: 3 }] }, later: async () => 'b' }) }))
resolve(replace(timed, { clock: value({ now: vi.fn(), zone: { name: 'CET', rules: [] }, later: vi.fn(async () => 'b') }) }))
resolve(replace(define({ clock: value({ now: () => 1 }) }), { clock: value({ now: () => 2 }) }))
orThrow(resolve(define({ spy: value({ f: vi.fn() }) }))).beans.spy.f.mockClear()

export const caching = defineModule('caching', { a: singleton(factory((cache?: Handler, other?: Link) => [cache, other].length), [optional(ref('cache')), optional(ref('link'))]) })
resolve(caching)
resolve(merge(replace(caching, { a: value(2) }), define({ cache: value('for another bean') })))
resolve(merge(caching, define({ cache: singleton(Ping) })))
resolve(merge(prefixed('a', merge(caching, define({ cache: singleton(Ping) }))), define({ cache: value('of the host') })))

const parent = orThrow(resolve(define({ log: value('plain') })))
is<number>()(orThrow(resolve(define({ log: singleton(factory((inner: string) => inner.length), [ref('log')]) }), { parent })).beans.log)
