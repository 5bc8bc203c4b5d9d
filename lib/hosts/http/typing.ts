// What the three adapters are given, for the compiler.

import type { Either } from 'fp-ts/lib/Either.js'
import type { Errors } from '../../errors/errors.js'
import type { Callback } from '../node/callbacks.js'
import type { SuppliedTo } from '../node/typing.js'

/** The last argument of an adapter. */
export interface ScopeOptions<Request, Told = unknown> {
  /** Told when a scope fails to close, in place of the report on stderr or in Fastify's log. */
  readonly onCloseError?: Callback<[errors: Errors, request: Request], Told> | undefined
  /**
   * How long a scope waits for a handler whose client has gone, in milliseconds: 1000 unless given. Express and Fastify
   * do not tell when a handler gives up without an answer, so only this limit closes its scope.
   */
  readonly grace?: number | undefined
}

type Given<C> = SuppliedTo<C> | Either<unknown, SuppliedTo<C>>
type Promised<C> = Given<C> | Promise<Given<C>>

type Values<C, Request, R> = Callback<
  [request: Request],
  R,
  Promised<C>,
  (() => Promised<C>) | Promise<() => Promised<C>>
>

/**
 * What follows the context. The values may be left out where it needs no `supplied` bean. `R` is what their function
 * returns, and `Told` what `onCloseError` returns.
 */
export type ScopeArguments<C, Request, R, Told> =
  Record<never, never> extends SuppliedTo<C>
    ? [values?: Values<C, Request, R>, options?: ScopeOptions<Request, Told>]
    : [values: Values<C, Request, R>, options?: ScopeOptions<Request, Told>]
