// What the compiler knows of replacements, and their faults.

import type { EachFault, Missing } from './checking.js'
import type { Substituted } from './copied.js'
import type { PrivateId, Settled, UserFaults } from './merged.js'
import type { Mismatch } from './messages.js'
import type { Needs } from './needs.js'
import type { Extended } from './outline.js'
import type {
  Conditional,
  Defining,
  Described,
  Gives,
  Has,
  Loose,
  Note,
  Perhaps,
  Spelt,
  Unmet,
  Widened,
  WithoutIndex,
} from './typed.js'
import type { ByClass, Finding, Resembles, Uses } from './usage.js'

/** The wrapper `X` around the `Old` bean. It exists if the old bean does; a conditional wrapper may yield to `Old`. */
type Wrapper<X, K, Old> = X extends Conditional
  ? Substituted<X, Has<K, Old>> | Old
  : [Old] extends [Perhaps]
    ? Extended<Substituted<X, Has<K, Old>>['~' & keyof Substituted<X, Has<K, Old>>], { maybe: true }>
    : Substituted<X, Has<K, Old>>

/** The replacement `X` of the bean `K`. If it wraps the old one, that stands inside it as an inner bean. */
type Replacement<X, K, Old> = K extends
  | Needs<X, true>
  | (X extends { '~': { options: { parent: infer Id } } } ? Id : never)
  ? [Old] extends [never]
    ? X
    : Wrapper<X, K, Old>
  : X

/** The new bean `X`, with the notes and requirements that stood beside the old one. */
type WithUsers<X, Old> = [Extract<Old, Note | Unmet>] extends [never]
  ? X
  : Settled<X | Exclude<Extract<Old, Note | Unmet>, Described<{ expects: unknown }>>>

/** The beans `M` after the replacements `R`. */
export type Replaced<M, R> = {
  [K in keyof M]: string extends K
    ? M[K]
    : R extends Has<K, infer X>
      ? WithUsers<Replacement<X, K, Defining<M[K]>>, M[K]>
      : M[K]
} & {}

/** The ids of the beans that refer to `Id`. */
type UsersOf<M, Id> = { [K in Exclude<keyof M, Id>]: Id extends Needs<M[K], true> ? K : never }[Exclude<keyof M, Id>]

/** The faults of giving a `New` to the searches by class `U` that found the old bean. */
type ClassFaults<U, K, New> = U extends { wanted: infer Wanted }
  ? [New] extends [Wanted]
    ? never
    : Mismatch<`bean '${Spelt<K>}' is found by its class, but is replaced by a value of the wrong type`, Wanted, New>
  : never

/** The faults of a replacement of another type. Even an unused bean must be replaced by something similar. */
type ChangeFaults<M, K, New, Old, Hidden, After, Users extends keyof M = UsersOf<M, K>> =
  | EachFault<Pick<M, Users>, After>
  | ClassFaults<Finding<ByClass<Uses<M[keyof M], unknown, After>>, Old>, K, New>
  | ([Users | Hidden] extends [never]
      ? true extends Resembles<New, Old> | ([New] extends [Loose<Old>] ? true : false)
        ? never
        : Mismatch<`bean '${Spelt<K>}' is replaced by a value of the wrong type`, Widened<Old>, New>
      : never)

/** The faults of putting a `New` in place of the `Old` bean `K`, under whose id `X` stands. */
type SwapFaults<M, K, X, New, Old, After> =
  | UserFaults<X, K, New, Old>
  | ([Old] extends [never]
      ? never
      : [New] extends [Widened<Old>]
        ? never
        : ChangeFaults<M, K, New, Old, Extract<X, Note>, After>)

/** A replacement must be of the old bean's type, or else suit every bean that uses it. */
export type ReplacementFaults<M, R, After = Replaced<M, R> & Record<string, unknown>> = {
  [K in keyof R]: string extends K
    ? never
    : K extends symbol
      ? 'an id must be a string, not a symbol'
      : M extends Has<K, infer X>
        ? SwapFaults<
            WithoutIndex<M>,
            K,
            X,
            Gives<Replacement<R[K], K, Defining<X>>, After>,
            Gives<Defining<X>, M>,
            After
          >
        : K extends PrivateId
          ? never
          : Missing<K, M, 'replace'>
}[keyof R]
