import type { Either } from 'fp-ts/lib/Either.js'
import type { CallOf, MethodOf, Recipe, Typed, Wrapping } from '../typing/typed.js'
import { tagOf } from './data.js'
import type { Bean } from './records.js'

type Returning<R> = (...args: never) => R
type MethodsOf<T, R> = { [K in keyof T]: T[K] extends Returning<R> ? K : never }[keyof T] & string

/** The three ways to name a factory whose result is an `R`. */
interface Factories<W extends Wrapping, R> {
  /** A function. */
  <F extends Returning<R>>(make: F): Recipe<CallOf<F, W>>
  /** A method of another bean. */
  <H extends Typed<{ ref: string } | { byClass: true }>, const Name extends string>(
    bean: H,
    method: Name,
  ): Recipe<{ holder: H; method: Name; wrapping: W }>
  /** A static method. */
  <C extends { readonly prototype: unknown }, Name extends MethodsOf<C, R>>(
    holder: C,
    method: Name,
  ): Recipe<MethodOf<C, Name, W>>
}

export type RecipeFields = Pick<Bean, 'class' | 'factory' | 'method' | 'async' | 'either'>

const factories =
  (wrapping: RecipeFields) =>
  (target: unknown, method?: unknown): never => {
    const isStatic = method !== undefined && tagOf(target) !== 'Ref'
    const fields = { [isStatic ? 'class' : 'factory']: target, ...(method !== undefined && { method }), ...wrapping }
    // `beanOf` checks the fields, since a bean can become a `Broken` record and a recipe cannot.
    return Object.freeze({ _tag: 'Recipe', fields: Object.freeze(fields) }) as never
  }

/** A recipe that calls a function, a static method or another bean's method. The result is the bean, as it is. */
export const factory: Factories<'none', unknown> = /* @__PURE__ */ factories({})

/** Like `factory`, for one that returns a promise of the bean. It needs `start` or `getAsync`. */
export const asyncFactory: Factories<'promise', unknown> = /* @__PURE__ */ factories({ async: true })

/** Like `factory`, for one that returns an `Either`. A `Left` becomes the cause of `CreationFailed`. */
export const eitherFactory: Factories<'either', Either<unknown, unknown>> = /* @__PURE__ */ factories({ either: true })

/** Like `asyncFactory`, for one that returns a `TaskEither`. A `Left` becomes the cause of `CreationFailed`. */
export const taskEitherFactory: Factories<'taskEither', () => Promise<Either<unknown, unknown>>> =
  /* @__PURE__ */ factories({ async: true, either: true })
