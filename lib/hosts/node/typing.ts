// What the compiler knows of scopes, and of the work done in one.
import type { Either, Left, Right } from 'fp-ts/lib/Either.js'
import type { Errors } from '../../errors/errors.js'

/** A context or a scope, whatever its beans. */
export interface AnyContext {
  readonly scope: (values: never) => Either<Errors, unknown>
}

/** The type of the scopes that the context `C` opens. */
export type ScopeOf<C extends AnyContext> = Extract<ReturnType<C['scope']>, Right<unknown>>['right']

/** What a scope of the context `C` must be given. */
export type SuppliedTo<C> = C extends { readonly scope: (values: infer Supplied) => unknown }
  ? NonNullable<Supplied>
  : never

/** What is left of `R` once it is awaited and, if it is a task, run. */
type Outcome<R> = R extends PromiseLike<infer A> ? Outcome<A> : R extends () => infer A ? Awaited<A> : R

type Failure<O> = O extends Left<infer E> ? E : never
type Success<O> = O extends Right<infer A> ? A : O extends Left<unknown> ? never : O

/** What work that gives `R` may fail with. */
export type FailureOf<R> = Failure<Outcome<R>>

/** What work that gives `R` succeeds with. */
export type SuccessOf<R> = Success<Outcome<R>>
