// The types that stand between definitions and the functions that run them.

import type { Definitions } from '../definitions/records.js'
import type { AllFaults, IfGeneric, Visible } from '../typing/checking.js'
import type { Context } from '../typing/context.js'
import type { Unless } from '../typing/messages.js'
import type { EagerOf, SuppliedOf, TypesOf } from '../typing/visible.js'

/** What the compiler knows of a plan. `Plan` has these members. */
export interface TypedPlan<M, Parent> {
  readonly _tag: 'Plan'
  /** Only for the compiler; never present. */
  readonly '~plan'?: readonly [M, Parent]
}

/**
 * What `plan`, `resolve` and `start` take: a plan, or definitions in which the compiler finds no fault. A generic
 * function that takes a `Startable<M>` gets the same check, and can pass the argument on.
 */
export type Startable<M, Parent = unknown> =
  | Unless<AllFaults<M, Parent>, Definitions<M> | TypedPlan<M, Parent>>
  // Beans that are written in a generic function may be beyond checking, if their types depend on its parameters.
  | (M extends unknown ? (Definitions<M> | TypedPlan<M, Parent>) & IfGeneric<AllFaults<M, Parent>> : never)

/** The context that the beans `M` resolve to, below a parent with the beans `Parent`. */
export type ContextFor<M, Parent> = [keyof Parent] extends [never]
  ? Context<TypesOf<M>, EagerOf<M>, SuppliedOf<M>>
  : Context<TypesOf<Visible<M, Parent>>, EagerOf<M>, SuppliedOf<M> & Record<string, unknown>>

/** The type of the context that some definitions resolve to: `ContextOf<typeof app>`. */
export type ContextOf<D> = D extends Definitions<infer M> ? ContextFor<M, unknown> : never
