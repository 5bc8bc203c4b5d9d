import type { Either } from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import type { Decoder } from 'io-ts'
import type { Errors } from '../errors/errors.js'
import type { ClassKey, Has, Open, Unchecked } from './typed.js'
import type { MayBeAbsent } from './visible.js'

type Checker<T> = Pick<Decoder<unknown, T>, 'name' | 'decode'> | ClassKey<T>

/** `undefined` if the bean `K` may not be there. */
type Absence<Eager, K> = Eager extends Has<MayBeAbsent<K>> ? (unknown extends Eager ? never : undefined) : never

/**
 * A running application, or one scope of it. `Beans` has the type of each bean by id, `Eager` the ids of those that
 * exist from the start, and `Supplied` what a scope must be given.
 */
export interface Context<Beans = Open, Eager = Beans, Supplied = Unchecked> extends AsyncDisposable {
  /** The singletons that are not lazy. */
  readonly beans: {
    readonly [K in keyof Beans as string extends K ? K : Eager extends Has<K> ? K : never]: Beans[K] | Absence<Eager, K>
  }
  /** Looks a bean up by id or class, and builds it if need be. */
  get<Id extends keyof Beans & string>(id: Id): Either<Errors, Beans[Id]>
  get<T>(type: ClassKey<T>): Either<Errors, T>
  /** Looks a bean up by id, and checks it with a codec or a class. */
  get<T>(id: string, type: Checker<T>): Either<Errors, T>
  /** Like `get`, and awaits async factories and hooks. */
  getAsync<Id extends keyof Beans & string>(id: Id): TaskEither<Errors, Beans[Id]>
  getAsync<T>(type: ClassKey<T>): TaskEither<Errors, T>
  getAsync<T>(id: string, type: Checker<T>): TaskEither<Errors, T>
  /** Opens a scope, with a value for each `supplied` bean. */
  scope(
    ...values: Record<never, never> extends Supplied ? [values?: Supplied] : [values: Supplied]
  ): Either<Errors, Context<Beans, Eager, Partial<Supplied>>>
  /** Destroys what this context or scope built, dependents first, and returns every failure. */
  readonly close: TaskEither<Errors, void>
  /** Only for the compiler; never present. */
  readonly '~types'?: Beans
}
