// What the compiler knows of merged definitions. Under one id stands the union of all that the modules have there.

import type { Requirer } from './checking.js'
import type { Mismatch } from './messages.js'
import type {
  At,
  Conditional,
  Defining,
  Described,
  Fallback,
  Gives,
  Note,
  Open,
  Spelt,
  Typed,
  TypedDefinitions,
  Unmet,
  WithoutIndex,
} from './typed.js'
import type { Serves } from './usage.js'

/** The beans of some definitions. */
export type BeansOf<D> = D extends TypedDefinitions<infer M> ? M : never

/** The id of a private bean, which only `plan` can check. */
export type PrivateId = `${string}/${string}`

/** An id and what stands under it, as `Flat` takes them. */
export interface IdAndBean<K = PropertyKey, X = unknown> {
  id: K
  bean: X
}

/** An id and what stands under it, while pairs are collected. `Renamed` turns a pair into an `IdAndBean`. */
export interface Pair<K, X> {
  key: K
  value: X
}

/** The record `M` as a union of pairs. */
type PairsIn<M> = { [K in keyof M]-?: Pair<K, M[K]> }[keyof M]

/** Rebuilds a union of pairs. The new union has no alias, so it keeps no link to the types that it came from. */
export type Renamed<P> = P extends Pair<PropertyKey, unknown> ? IdAndBean<P['key'], P['value']> : never

/** Each id of the modules in the union `U`, with what stands under it. */
export type Pairs<U> = U extends unknown ? (string extends keyof U ? PairsIn<WithoutIndex<U>> : PairsIn<U>) : never

/** `true` if any module of the union `U` has ids that the compiler does not know, and else `never`. */
export type OpenPart<U> = U extends unknown ? (string extends keyof U ? true : never) : never

/** The note that a met requirement leaves. A conditional type leaves no alias in a declaration file. */
type Wanting<T, Name> = T[] extends unknown ? Typed<{ wants: T; by: Name }> : never

/** A requirement as a note, and anything else as it is. */
type Met<X> = X extends Unmet ? Wanting<X['~']['required'], X extends Described<{ by: infer Name }> ? Name : never> : X

/** What is left of all that stands under one id: a definition meets requirements, and a fallback gives way. */
export type Settled<X> = [IsContested<X>] extends [never]
  ? X
  : [Defining<X>] extends [never]
    ? X
    : [Exclude<Defining<X>, Fallback | Conditional>] extends [never]
      ? Met<X>
      : Met<Exclude<X, Fallback>>

/**
 * `Parts` as one flat record. Whenever the compiler passes a type on, it walks everything that the type was made from.
 * Building the record from finished parts alone keeps a long chain of imports as shallow as a short one.
 */
type Flat<Parts extends IdAndBean, IsOpen> = [IsOpen] extends [never]
  ? { [Part in Parts as Part['id']]: Settled<Part['bean']> }
  : { [Part in Parts as Part['id']]: Settled<Part['bean']> } & Record<string, unknown>

/** A union of pairs as one flat record. */
export type Joined<All, IsOpen> = Flat<Renamed<All>, IsOpen>

/** The beans of all the modules in the union `U`, as one flat record. */
export type Merged<U> = Joined<Pairs<U>, OpenPart<U>>

/** The faults of giving a `New` to the hidden users `X` of the bean `K`, which was an `Old`. */
export type UserFaults<X, K, New, Old> = X extends { readonly '~': infer D }
  ? D extends { required: infer T } | { wants: infer T }
    ? [New] extends [T]
      ? never
      : Mismatch<`${Requirer<D>} requires '${Spelt<K>}', but that bean is of the wrong type`, T, New>
    : D extends { uses: infer Used }
      ? [Old] extends [never]
        ? never
        : Serves<New, Old, Used> extends true
          ? never
          : Mismatch<
              `${Requirer<D>} uses '${Spelt<K>}', but the new bean is of the wrong type`,
              true extends Used ? Old : Pick<Old, Used & keyof Old>,
              New
            >
      : never
  : never

/** The faults among all that stands under the id `K`: of a bean that meets a requirement or overrules a fallback. */
export type MeetingFaults<X, K, M> = [IsContested<X>] extends [never]
  ? never
  : [Extract<X, Fallback>] extends [never]
    ? UserFaults<Extract<X, Unmet>, K, Gives<Defining<X>, M>, never>
    :
        | UserFaults<Extract<X, Unmet>, K, Gives<Defining<Settled<X>>, M>, never>
        | UserFaults<Extract<X, Note>, K, Gives<Exclude<Defining<X>, Fallback>, M>, Gives<Extract<X, Fallback>, M>>

/** The ids of the pairs that hold a requirement or a fallback. Only those need a check in `merge`. */
type Contested<P> =
  P extends Pair<PropertyKey, unknown> ? (true extends IsContested<P['value']> ? P['key'] : never) : never

/** `true` if a requirement or a fallback is among `X`, and else `never`. */
type IsContested<X> = 0 extends 1 & X ? never : X extends Unmet | Fallback ? true : never

/** All that stands under each id, before it is settled. */
type ByKey<All extends IdAndBean> = { [Each in All as Each['id']]: Each['bean'] }

/** The faults under each of the ids `K`. */
type FaultsAt<K, All, M> = K extends string ? MeetingFaults<At<All, K, never>, K, M> : never

/** The faults of merging the modules in the union `U`. */
export type MergeFaults<U> = FaultsAt<Contested<Pairs<U>>, ByKey<Renamed<Pairs<U>>>, Merged<U> & Open>
