import { createServer } from 'node:http'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import {
  all, allByName, asyncFactory, type Context, type ContextOf, currentContext, type Definitions, define, eitherFactory,
  type Errors, factory, fillPlaceholders, filterBeans, int, lazy, list, mapBeans, mapInjections, mapOf, match, merge, optional, overrideProperties, pipeline,
  placeholder, plan, prototype, ref, reload, replace, resolve, scoped, selectProfiles, setOf, singleton, type Startable, start, struct,
  supplied, taskEitherFactory, text, value,
} from 'beanfold'
import { fromYaml } from 'beanfold/config'
import { graph } from 'beanfold/graph'
import { loadFile, run } from 'beanfold/node'
import { Database, is, Link, Pets } from './classes.js'

declare const get: <A>(either: E.Either<Errors, A>) => A
class Holder { constructor(readonly context: Context) {} }
class Logger { constructor(readonly options: { level: 'info' | 'warn'; tags: string[] }) {} }

export const app = define({
  pets: singleton(Pets, [ref('db')], { properties: { limit: value(3), label: text('${a}') }, dependsOn: ['db'] }),
  db: singleton(Database, [placeholder('url'), placeholder('pool', { as: int, default: 10 })], { destroy: 'close' }),
  hooked: singleton(Database, [value('x')], { init: (db) => is<Database>()(db), lazy: true }),
  alias: ref('pets'),
  fresh: prototype(Pets, [ref(Database)]),
  made: singleton(factory((db: Database) => db.url), [ref('db')]),
  byStatic: singleton(factory(Database, 'connect'), [value('x')]),
  byMethod: singleton(factory(ref('db'), 'table'), [value('x')]),
  awaited: singleton(asyncFactory(Database, 'open'), [value('x')]),
  either: singleton(eitherFactory((): E.Either<string, number> => E.right(1))),
  task: singleton(taskEitherFactory((): TE.TaskEither<string, number> => TE.right(1))),
  maybe: optional(ref('db')),
  absent: singleton(Link, [optional(ref('nothing'))]),
  later: singleton(factory((link: () => Link) => new Link(link())), [lazy(ref('ring'))]),
  ring: singleton(Link, [ref('later')]),
  many: struct({ list: list([ref('db'), value(1)]), set: setOf([ref('db')]), map: mapOf([[text('k'), ref('db')]]), all: all(Pets), byName: allByName(Pets) }),
  inner: singleton(Pets, [singleton(Database, [value('x')])]),
  holder: singleton(Holder, [currentContext()]),
  logger: singleton(Logger, [value({ level: 'info', tags: [] })]),
  user: supplied<{ name: string }>(),
  greeting: scoped(factory((user: { name: string }) => user.name), [ref('user')]),
  setting: placeholder('x', { default: undefined }),
})

const context = get(pipe(app, fillPlaceholders([{}]), E.flatMap(overrideProperties({})), E.flatMap(selectProfiles([])), E.flatMap(pipeline(fillPlaceholders([]), mapBeans((bean) => ({ ...bean, lazy: true })), mapInjections(() => value(1)))), E.flatMap(resolve)))
is<Pets>()(context.beans.pets)
is<Pets>()(context.beans.alias)
is<string>()(context.beans.made)
is<Database>()(context.beans.byStatic)
is<Pets>()(context.beans.byMethod)
is<Database>()(context.beans.awaited)
is<number>()(context.beans.either)
is<number>()(context.beans.task)
is<Database | undefined>()(context.beans.maybe)
is<string | undefined>()(context.beans.setting)
is<[Database, 1]>()(context.beans.many.list)
is<Set<Database>>()(context.beans.many.set)
is<Map<string, Database>>()(context.beans.many.map)
is<Map<string, Pets>>()(context.beans.many.byName)
is<Pets>()(get(context.get('fresh')))
is<Database>()(get(context.get(Database)))
is<number>()(get(context.get('anything', t.number)))
is<Database>()(get(await context.getAsync('hooked')()))
is<string>()(get(get(context.scope({ user: { name: 'x' } })).get('greeting')))
export const general: Context = context
export const named: ContextOf<typeof app> = context
export const loose: Definitions = app

is<Pets>()(get(pipe(app, plan, E.flatMap(resolve))).beans.pets)
export const started = pipe(start(app), TE.flatMap((running) => reload(running, app)), TE.map(({ beans }) => is<Pets>()(beans.pets)))
export const piped = pipe(TE.fromEither(fillPlaceholders([])(app)), TE.flatMap(start), TE.map(({ beans }) => is<Pets>()(beans.pets)))

// Modules are open until they are resolved.
const storage = define({ db: singleton(Database, [value('x')]) })
const shop = define({ pets: singleton(Pets, [ref('db')]) })
is<Pets>()(get(resolve(merge(shop, storage))).beans.pets)
is<Database>()(get(get(resolve(shop, { parent: get(resolve(storage)) })).get('db')))
resolve(replace(merge(shop, storage), { db: value(new Database('fake')) }))
resolve(replace(define({ port: value(1) }), { port: value(2) }))
resolve(merge(shop, define({ db: singleton(Database, [value('a')], { profiles: ['a'] }) }), define({ db: singleton(Database, [value('b')], { profiles: ['!a'] }) })))

// Ids that the compiler cannot know.
const loaded = get(fromYaml(''))
is<unknown>()(get(resolve(loaded)).beans.anything)
is<Pets>()(get(resolve(merge(shop, loaded))).beans.pets)
resolve(shop, { parent: get(resolve(loaded)) })
resolve(replace(loaded, { db: value(1) }))
resolve(define(Object.fromEntries([1, 2].map((n) => [`b${n}`, singleton(Link, [ref(`b${n + 1}`)])]))))
pipe(app, filterBeans(() => true), E.flatMap(resolve))
graph(app)
void run(app, { onStart: ({ beans }) => is<Pets>()(beans.pets) })
void run(loadFile('x'))

is<string | number>()(match({ Cycle: ({ path }) => path.length, _: ({ _tag }) => `${_tag}` as string })({ _tag: 'Closed' }))

// Overloads, generic classes, private constructors and placeholders in ids.
class Either2 { constructor(a: string); constructor(a: number, b: number); constructor(readonly a: unknown, readonly b?: unknown) {} setX(x: string): void; setX(x: number): void; setX(_: unknown) {} }
class Cache<T> { items: T[] = [] }
class Sealed { private constructor() {} static make() { return new Sealed() } }
class Uses { constructor(readonly cache: Cache<string>, readonly sealed: Sealed, readonly context: Context<{ x: 1 }>) {} }
is<Sealed>()(get(get(resolve(define({
  now: singleton(Date),
  one: singleton(Either2, [value('a')], { properties: { x: value('a') } }),
  two: singleton(Either2, [value(1), value(2)]),
  server: singleton(factory(createServer), [value(() => {})]),
  cache: singleton(Cache<string>),
  sealed: singleton(factory(Sealed, 'make'), [], { type: Sealed }),
  uses: singleton(Uses, [ref(Cache), ref(Sealed), currentContext()]),
  chosen: ref('${which}'),
}))).get(Sealed)))

// Generic code, variables that hold searches, and beans of no known type.
export const first = <T>(held: Context<{ a: T }>): T => held.beans.a
is<number>()((context as unknown as Context<{ a: number }, any>).beans.a)
const searches = [all<Link>('head')]
searches.push(all<Link>('tail'))
let search = all('head')
search = all('tail')
resolve(merge(define({ a: null as any }), define({ link: singleton(Link, [ref('a')]) })))
const closing = factory((_: { close(): void }) => 1)
replace(merge(storage, define({ one: singleton(closing, [ref('db')]), each: singleton(factory((_: Array<{ close(): void }>) => 1), [all(Database)]) })), { db: value({ close() {} }) })
let links = all<Link>('head')
links = value<Link[]>([])
let linksById = allByName(Link)
linksById = value(new Map<string, Link>())
resolve(define({ links, linksById }))
export const planOnce = <M>(definitions: Startable<M>) => plan(definitions)

// A search is not held to a bean that it may never meet, nor to a letter where unknown beans may have its tag.
const seven = (profile: string) => singleton(factory(() => 7), [], { tags: ['head'], profiles: [profile] })
resolve(define({ seven: seven('a'), links: singleton(factory((found: Link[]) => found), [all<Link>('head')], { profiles: ['!a'] }) }))
resolve(merge({} as Definitions, define({ seven: seven('a'), links: all<Link>('hook') })))

// Combinators as callbacks.
const holding = factory((..._: [() => Link, () => Link, Link[], Map<string, Link>]) => 1)
const [mapped] = [ref('link')].map(lazy)
resolve(define({ link: singleton(Link), a: singleton(holding, [pipe(ref('link'), lazy), mapped!, pipe(Link, all), pipe('head', allByName)]) }))
