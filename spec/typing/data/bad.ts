// Each statement must fail to compile, with the words in the comment above it.
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import {
  currentContext, define, type Errors, factory, fillPlaceholders, int, lazy, list, match, merge, optional, placeholder, plan, prototype, ref,
  replace, resolve, singleton, start, struct, supplied, value,
} from 'beanfold'
import { autowired, bean, component, configuration } from 'beanfold/decorators'
import { Database, Link, Pets } from './classes.js'

declare const get: <A>(either: E.Either<Errors, A>) => A
const db = singleton(Database, [value('x')])
const shop = define({ db, pets: singleton(Pets, [ref('db')]) })

// error: bean 'pets' argument 1 needs 'bd', but no bean has that id
resolve(define({ db, pets: singleton(Pets, [ref('bd')]) }))
// error: bean 'pets' argument 1 needs 'db', but no bean has that id
pipe(define({ pets: singleton(Pets, [ref('db')]) }), fillPlaceholders([]), E.flatMap(resolve))
// error: bean 'pets' argument 1 is given bean 'db' of the wrong type
plan(merge(define({ db: value(1) }), define({ pets: singleton(Pets, [ref('db')]) })))
// error: bean 'db' argument 1 is given a value of the wrong type
start(define({ db: singleton(Database, [placeholder('x', { as: int })]) }))
// error: bean 'pets' argument 1 is given a value of the wrong type
resolve(define({ db, pets: singleton(Pets, [optional(ref('db'))]) }))
// error: bean 'pets' argument 1 is given a value of the wrong type
resolve(define({ pets: singleton(Pets, [optional(ref('db'))]) }))
// error: bean 'pets' argument 1 is given a value of the wrong type
resolve(define({ pets: singleton(Pets, [currentContext()]) }))
// error: bean 'pets' is given too few arguments \(0\)
resolve(define({ pets: prototype(Pets) }))
// error: bean 'link' is given too many arguments \(2\)
resolve(define({ link: singleton(Link, [value(undefined), value(1)]) }))
// error: bean 'pets' property limit is given bean 'db' of the wrong type
resolve(define({ db, pets: singleton(Pets, [ref('db')], { properties: { limit: ref('db') } }) }))
// error: bean 'pets' property label is given a value of the wrong type
resolve(define({ db, pets: singleton(Pets, [ref('db')], { properties: { label: value(1) } }) }))
// error: bean 'pets' property limt does not exist
resolve(define({ db, pets: singleton(Pets, [ref('db')], { properties: { limt: value(1) } }) }))
// error: bean 'db' destroy hook names 'clsoe', which is not a method
resolve(define({ db: singleton(Database, [value('x')], { destroy: 'clsoe' }) }))
// error: bean 'db' has the unknown option 'destory'
resolve(define({ db: singleton(Database, [value('x')], { lazy: true, destory: 'close' }) }))
// error: bean 'db' dependsOn needs 'ghost'
resolve(define({ db: singleton(Database, [value('x')], { dependsOn: ['ghost'] }) }))
// error: bean 'pets' factory names 'tabel', which is not a method
resolve(define({ db, pets: singleton(factory(ref('db'), 'tabel'), [value('x')]) }))
// error: bean 'x' needs 'ghost'
resolve(define({ x: struct({ a: list([lazy(ref('ghost'))]) }) }))
// error: in a cycle: (a -> b -> c -> a|b -> c -> a -> b|c -> a -> b -> c)
resolve(define({ top: singleton(Link, [ref('a')]), a: singleton(Link, [ref('b')]), b: singleton(Link, [ref('c')]), c: singleton(Link, [ref('a')], { dependsOn: ['db'] }), db }))
// error: ^(?=[^]*bean 'a' needs 'x')(?=[^]*bean 'b' needs 'y')
resolve(define({ a: ref('x'), b: ref('y') }))
// error: in a cycle: a -> a
resolve(define({ a: ref('a') }))
// error: bean 'pets' argument 1 is given bean 'db' of the wrong type
replace(shop, { db: value(1) })
// error: bean 'pets' is replaced by a value of the wrong type
replace(shop, { pets: value(1) })
// error: replace needs 'bd'
replace(shop, { bd: db })
// error: Property 'fresh' does not exist
get(resolve(define({ fresh: prototype(Link) }))).beans.fresh
// error: No overload matches
get(resolve(shop)).get('bd')
// error: 'string' is not assignable to type 'number'
get(resolve(define({ n: supplied<number>() }))).scope({ n: 'one' })
// error: is missing|missing the following
match({ Cycle: () => 1 })
// error: not assignable to type 'never'
match({ Cycel: () => 1, _: () => 2 })

// error: the injection does not fit the type of this member
export class WrongField { @autowired(ref(Database)) db!: string }
// error: Unable to resolve signature of class decorator
@component({ args: [ref(Pets)] }) export class WrongArgument { constructor(readonly db: Database) {} }
// error: Unable to resolve signature of method decorator
@configuration() export class WrongMethod { @bean({ args: [value(1)] }) name(text: string) { return text } }
