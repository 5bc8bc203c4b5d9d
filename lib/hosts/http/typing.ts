// What the three adapters are given, for the compiler.

import type { Errors } from '../../errors/errors.js'
import type { SuppliedTo } from '../node/typing.js'

/** The last argument of an adapter. */
export interface ScopeOptions<Request> {
  /** Told when a scope fails to close, in place of the report on stderr or in Fastify's log. */
  readonly onCloseError?: ((errors: Errors, request: Request) => unknown) | undefined
  /** How long a scope waits for a handler whose client has gone, in milliseconds: 1000 unless given. */
  readonly grace?: number | undefined
}

type Values<C, Request> = (request: Request) => SuppliedTo<C> | Promise<SuppliedTo<C>>

/** What follows the context. The values may be left out where it has no `supplied` bean. */
export type ScopeArguments<C, Request> =
  Record<never, never> extends SuppliedTo<C>
    ? [values?: Values<C, Request>, options?: ScopeOptions<Request>]
    : [values: Values<C, Request>, options?: ScopeOptions<Request>]
