// What the compiler knows of a `defineModule`: its faults, bean by bean, and what is left of it outside.

import type { FaultsInside, IfGeneric } from './checking.js'
import type { BeansOf, Joined, MeetingFaults, Merged, OpenPart, Pair, Pairs } from './merged.js'
import type { Unless } from './messages.js'
import type { CycleFault, CyclesIn, Edges } from './needs.js'
import type { Outline } from './outline.js'
import type { AnyInjection, At, Gives, Has, Note, Spelt, Typed, Unmet, WithoutIndex } from './typed.js'
import type { ByClass, Finding, MembersUsed, Uses, UsesById } from './usage.js'

/** What references in the beans `M` can reach. An own bean shadows an imported one. */
type Reachable<M, Imported> = [keyof Imported] extends [never]
  ? M
  : [keyof WithoutIndex<M> & keyof WithoutIndex<Imported>] extends [never]
    ? M & Imported
    : M & { [K in keyof Imported as K extends keyof WithoutIndex<M> ? never : K]: Imported[K] }

/** Whether `X` is an injection. The `_tag` of a record that is written in place has been widened to `string`. */
type IsInjection<X> = X extends AnyInjection
  ? true
  : X extends { readonly _tag: infer Tag }
    ? string extends Tag
      ? true
      : false
    : false

/** The faults of the module's bean `K`. `Reach` is what its references can reach, here and below. */
type OwnFaults<X, K extends string, Other, Exported, Reach> =
  true extends IsInjection<X>
    ? FaultsInside<X, Reach, `bean '${K}'`> | ImportFaults<X, K, Other, Exported, Reach>
    : `bean '${K}' is not an injection, such as singleton(Class), value(x) or ref(id)`

/** The faults between a bean and the `Other` that the imports have under its id. */
type ImportFaults<X, K, Other, Exported, Reach> = [Other] extends [never]
  ? never
  : X extends Unmet
    ? MeetingFaults<X | Other, K, Reach>
    : K extends Exported
      ? MeetingFaults<X | Other, K, Reach>
      : never

/** The faults of each of the module's beans. A cycle is blamed on one of its beans. */
type FaultsById<Own, Imported, Exported, Reach, Cycles> = {
  [K in keyof Own]: K extends string | number
    ?
        | OwnFaults<Own[K], `${K}`, At<Imported, `${K}`, never>, Exported, Reach>
        | (Cycles extends CycleFault<K, infer Fault> ? Fault : never)
    : 'an id must be a string, not a symbol'
}

/** The beans, with each faulty bean replaced by its faults. */
type FaultyBeans<M, Faults> = { [K in keyof M]: Unless<Faults[K & keyof Faults], M[K]> }

/** The beans, but each faulty one is typed as its fault, so that the compiler reports it on that bean's line. */
type WithFaults<M, Faults> =
  ([Faults[keyof Faults]] extends [never] ? M : FaultyBeans<M, Faults>) | IfGeneric<Faults[keyof Faults]>

/**
 * What `defineModule` takes. The check stands behind an `infer`, which hides it while `M` is being inferred; else the
 * compiler would work through it for every bean.
 */
export type CheckedBeans<M, Imported, Exported> = [M] extends [never]
  ? M
  : [M] extends [infer Own]
    ? WithFaults<
        Own,
        FaultsById<WithoutIndex<Own>, Imported, Exported, Reachable<Own, Imported>, CyclesIn<Edges<WithoutIndex<Own>>>>
      >
    : never

/** The outer id of the bean `K`, or `never` if it is private. A private supplied bean has one, for `scope(values)`. */
type OuterId<Name, K, X, Exported> = K extends Exported
  ? K
  : X extends Unmet
    ? K
    : X extends { readonly '~': { supplied: true } }
      ? `${Spelt<Name>}/${Spelt<K>}`
      : never

/** Names the module in a requirement. A conditional type leaves no alias in a declaration file. */
type By<Name> = Name extends unknown ? { by: Name } : never

/** The outline of a bean under its outer id, if it has one. */
type Outlined<Name, Id, X, Reach> = Id extends unknown
  ? Pair<Id, Outline<X, Reach, X extends Unmet ? By<Name> : unknown>>
  : never

/** The outline of each bean that others know. */
type Outlines<Name, Own, Exported, Reach> = {
  [K in keyof Own]: Outlined<Name, OuterId<Name, K, Own[K], Exported>, Own[K], Reach>
}[keyof Own]

/** The note that the module `Name` uses these members of the bean `K`. */
type UsedBy<Name, K, Used> = K extends unknown ? Pair<K, Typed<{ uses: Used; by: Name }>> : never

/** The note on a bean of type `T`, if it has any uses `U`. */
type NoteOf<Name, K, U, T> = [U] extends [never] ? never : UsedBy<Name, K, MembersUsed<U, T>>

/** The note on the bean `X`, from the `Direct` references to it and the `Searches` that find it. */
type NoteOn<Name, K, X, Direct, Searches, Reach> = X extends Unmet | Note
  ? never
  : NoteOf<Name, K, Direct | Finding<Searches, Gives<X, Reach>>, Gives<X, Reach>>

/** The note on each of the ids `K`. */
type EachNote<Name, K, Direct, Searches, Reach> = K extends string
  ? NoteOn<Name, K, At<Reach, K, never>, At<Direct, K, never>, Searches, Reach>
  : never

/** A note for each public bean that the uses `U` reach, so that a replacement can be checked without the wiring. */
type UseNotes<Name, U, Private, Reach> = EachNote<
  Name,
  Exclude<[ByClass<U>] extends [never] ? keyof UsesById<U> : keyof WithoutIndex<Reach>, Private>,
  UsesById<U>,
  ByClass<U>,
  Reach
>

/** The kind of `T`: a primitive type, any function, any array, or anything. */
type KindOf<T> = T extends string | number | boolean | bigint
  ? T extends string
    ? string
    : T extends number
      ? number
      : T extends boolean
        ? boolean
        : bigint
  : T extends (...args: never) => unknown
    ? (...args: never) => unknown
    : T extends ReadonlyArray<unknown>
      ? ReadonlyArray<unknown>
      : T extends null | undefined
        ? T
        : unknown

/** The kind of `T`, or of each of its members. It names no other type, so a declaration file needs no export for it. */
type Sketch<T> = T extends object
  ? unknown extends KindOf<T>
    ? { [K in keyof T as K extends string ? K : never]: KindOf<T[K]> }
    : KindOf<T>
  : KindOf<T>

/** Of the uses `U`, the searches by tag, each as a note. */
type Collecting<U> = U extends { of: { each: infer T; tag: infer Tag } }
  ? U extends { of: { tag: string } }
    ? Typed<{ collects: true; each: T; tag: Tag }>
    : never
  : never

/** Of the uses `U`, the optional references to ids that `Reach` lacks, each as a note under the id `Id`. */
type Expecting<Id, U, Reach> = U extends { of: { ref: infer K extends string }; wanted: infer W }
  ? Reach extends Has<K>
    ? never
    : string extends K
      ? never
      : Pair<Id, Typed<{ collects: true; expects: Typed<{ ref: K }>; sketch: Sketch<W> }>>
  : never

/** `true` if any of the uses `U` needs a note of either kind. */
type IsCollecting<U, Reach> = U extends { of: { ref: keyof Reach } }
  ? never
  : U extends { of: { tag: string } | { ref: unknown } }
    ? true
    : never

/** The notes `X` under the id `K`, but for those that are at fault already, which have been reported. */
type Unreported<K, X, Reach, Where extends string> = X extends unknown
  ? [FaultsInside<X, Reach, Where>] extends [never]
    ? Pair<K, X>
    : never
  : never

/** The notes for the uses `U` of the bean `K`, under its full `Id`. */
type CollectorNotes<Id, K, U, Reach> =
  Unreported<Id, Collecting<U>, Reach, `bean '${Spelt<K>}'`> | Expecting<Id, U, Reach>

/** The `CollectorNotes` of each bean, under the bean's full id, so that other modules' beans are checked by them. */
type Collectors<Name, Own, Exported, Reach> = {
  [K in keyof Own]: CollectorNotes<
    K extends Exported ? K : string extends Name ? never : `${Spelt<Name>}/${Spelt<K>}`,
    K,
    Uses<Own[K], unknown, Reach>,
    Reach
  >
}[keyof Own]

/** The beans of a list of imports, as one record. */
export type Imported<Imports extends ReadonlyArray<unknown>> = Imports extends readonly [infer One]
  ? BeansOf<One>
  : Merged<BeansOf<Imports[number]>>

/** What a module exports and requires, with all that its imports do. */
export type Boundary<
  Name,
  M,
  Imports extends ReadonlyArray<unknown>,
  Exported,
  Reach = Reachable<M, Imported<Imports>>,
  Own = WithoutIndex<M>,
  U = Uses<Own[keyof Own], unknown, Reach>,
> = Joined<
  | Pairs<BeansOf<Imports[number]>>
  | Outlines<Name, Own, Exported, Reach>
  | UseNotes<Name, U, Exclude<keyof Own, Exported>, Reach>
  | ([IsCollecting<U, Reach>] extends [never] ? never : Collectors<Name, Own, Exported, Reach>),
  OpenPart<M | BeansOf<Imports[number]>>
>

/** The ids that `M` defines, and does not just require. */
type DefinedIds<M> = Spelt<keyof { [K in keyof M as [M[K]] extends [Unmet] ? never : K]: 0 }>

/** The ids that a module may export: those that it defines, or that an import has. */
export type Exportable<M, Imports> = DefinedIds<M> | (Imports extends unknown ? keyof Imports & string : never)
