// What the compiler knows of a context's scopes.
import type { Either, Right } from 'fp-ts/lib/Either.js'
import type { Errors } from '../errors/errors.js'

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
