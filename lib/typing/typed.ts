// The compile-time check. Combinators return `Typed<D>`, where `D` describes the injection to the compiler; the other
// files of this folder compare those descriptions. Nothing here exists at run time.

/** The tag of each kind of injection. */
export type InjectionTag =
  | 'Value'
  | 'Ref'
  | 'IdRef'
  | 'All'
  | 'Placeholder'
  | 'Text'
  | 'List'
  | 'Set'
  | 'Struct'
  | 'Map'
  | 'Bean'
  | 'Context'
  | 'Supplied'
  | 'Broken'

/** What the compiler knows of definitions: `M` has the description of each bean, by id. */
export interface TypedDefinitions<M> {
  readonly _tag: 'Definitions'
  /** Only for the compiler; never present. */
  readonly '~beans'?: M
}

/** Holds if each of these settings has this value. */
export type Condition = Readonly<Record<string, string | number | boolean>>

/** An injection, with a description `D` for the compiler. */
export interface Typed<D> {
  readonly _tag: InjectionTag
  readonly '~': D
}

/** Whatever has the description `D`. */
export interface Described<D> {
  readonly '~': D
}

/** Any injection: one made by a combinator, or a plain record. */
export interface AnyInjection {
  readonly _tag: InjectionTag
}

/** A way to make a bean other than `new`, with a description `D` for the compiler. */
export interface Recipe<D = unknown> {
  readonly _tag: 'Recipe'
  readonly '~': D
}

/** Stands where the compiler cannot know a type: it fits every parameter, and `plan` does the checking. */
// biome-ignore lint/suspicious/noExplicitAny: no other type is assignable in both directions
export type Unchecked = any

/** Whether `T` is `any`. */
export type IsUnchecked<T> = 0 extends 1 & T ? true : false

/** The beans of definitions whose ids the compiler does not know. */
export type Open = Readonly<Record<string, unknown>>

/** `M` without its index signature. */
export type WithoutIndex<M> = { [K in keyof M as string extends K ? never : number extends K ? never : K]: M[K] }

/** `M extends Has<K>` finds one id at once, where `keyof M` would list all of them each time. */
export type Has<K, X = unknown> = { readonly [_ in K & (string | number)]: X }

/** How the result of a factory holds the bean. */
export type Wrapping = 'none' | 'promise' | 'either' | 'taskEither'

/** What the `Right` of the `Either` `E` holds. */
type RightOf<E> = E extends { readonly _tag: 'Right'; readonly right: infer A } ? A : never

/** The bean inside the result `R` of a factory. */
type Unwrap<R, W> = W extends 'promise'
  ? Awaited<R>
  : W extends 'either'
    ? RightOf<R>
    : W extends 'taskEither'
      ? R extends () => Promise<infer E>
        ? RightOf<E>
        : never
      : R

/** A recipe of which nothing is known. */
type UnknownCall = { params: Unchecked; product: Unchecked }

/** The parameters of each of up to six overloads. */
export type ParamsOf<F> = F extends {
  (...args: infer A): unknown
  (...args: infer B): unknown
  (...args: infer C): unknown
  (...args: infer D): unknown
  (...args: infer E): unknown
  (...args: infer G): unknown
}
  ? A | B | C | D | E | G
  : never

/** Like `ParamsOf`, for a constructor. `Last` serves for an abstract class, which matches no overload. */
type NewParamsOf<F, Last> = F extends {
  new (...args: infer A): unknown
  new (...args: infer B): unknown
  new (...args: infer C): unknown
  new (...args: infer D): unknown
  new (...args: infer E): unknown
  new (...args: infer G): unknown
}
  ? A | B | C | D | E | G
  : Last

/** A class as a key: its constructor may be private, and it may be generic. */
export type ClassKey<T = unknown> = { readonly prototype: T; readonly name: string }

/** The parameters and product of the function `F`. */
export type CallOf<F, W> =
  IsUnchecked<F> extends true
    ? UnknownCall
    : F extends (...args: never) => infer R
      ? { params: ParamsOf<F>; product: Unwrap<R, W> }
      : UnknownCall

/** The parameters and product of a method of `T`. */
export type MethodOf<T, Name, W> = Name extends keyof T ? CallOf<T[Name], W> : UnknownCall

/** The description of a class or a factory. */
export type RecipeOf<R> =
  R extends Recipe<infer D>
    ? D
    : R extends abstract new (
          ...args: infer P
        ) => infer T
      ? { params: NewParamsOf<R, P>; product: T }
      : UnknownCall

/** The parameters and product of a recipe; for another bean's method they come from `M`. */
export type Signature<R, M, Hops extends unknown[] = []> = R extends {
  holder: infer H
  method: infer Name
  wrapping: infer W
}
  ? MethodOf<Gives<H, M, Hops>, Name, W>
  : R

/** The type of the bean that a signature makes. */
export type ProductOf<S> = S extends { product: unknown } ? S['product'] : Unchecked

/**
 * A record, in a union with a bean, of uses that a module hides. `wants` is the type of a met requirement. `uses` has
 * the members that the module's beans need, or `true` for all. `collects` marks the bean's own search by tag or
 * optional reference.
 */
export type Note = { readonly '~': { wants: unknown } | { uses: unknown } | { collects: true } }

/** A bean that someone else must define, and that nobody has yet. */
export type Unmet = { readonly '~': { required: unknown } }

/** The members of a union that define the bean. */
export type Defining<X> = Exclude<X, Note | Unmet>

/** A bean that gives way to another. */
export type Fallback = { readonly '~': { fallback: true } | { options: { fallback: true } } }

/** A bean that is typed as perhaps absent. In a plain `define`, a bean under a profile is typed as present. */
export type Perhaps = { readonly '~': { maybe: true } | { options: { when: unknown } } }

/** A bean that may be left out. */
export type Conditional = Perhaps | { readonly '~': { options: { profiles: unknown } } }

/** An id or a key, as it stands in a message. */
export type Spelt<K> = `${K & (string | number)}`

/** `K`, unless it may be any string. */
export type LiteralOf<K> = string extends K ? never : K

/** The items of an array, or the values of a record. */
export type ValuesOf<A> = A extends ReadonlyArray<unknown> ? A[number] : A[keyof A]

/** What the collection `C` holds. */
export type ElementOf<C> = C extends ReadonlyMap<unknown, infer T> ? T : C extends Iterable<infer T> ? T : unknown

/** Like `NoInfer`, but gone once `T` is known. A tuple under `NoInfer` is mapped as if it were an object. */
export type Given<T> = [T][T extends unknown ? 0 : never]

/** The type that the parameters `P` want at the index `I`. */
export type ParameterAt<P, I> = P extends unknown
  ? I extends keyof P
    ? P[I]
    : number extends P[keyof P & 'length']
      ? ValuesOf<P>
      : unknown
  : never

// The types that run for every bean test a fixed shape and then index it, which is far cheaper than `infer`. A
// recursive type must still use `infer`, or the compiler would unfold `X['~']['lazy']` for ever.

/** An injection whose type depends on no other bean. */
export type Giver = Described<{ gives: unknown }>

/** A bean that the container makes. */
export type Made = Described<{ recipe: unknown; args: unknown; options: unknown }>

/** An optional or a lazy reference, or a collection: what has other injections inside it. */
export type Nesting = Described<{ optional: unknown } | { lazy: unknown } | { parts: unknown }>

/** A reference by id. */
export type RefById = Described<{ ref: string }>

/** What `M` has under the id `K`, or else `Otherwise`. */
export type At<M, K extends string, Otherwise> = string extends K
  ? Otherwise
  : K extends unknown
    ? M extends Record<K, unknown>
      ? M[K]
      : Otherwise
    : never

/** The type that the injection `X` gives, among the beans `M`. `Hops` ends a ring of aliases. */
export type Gives<X, M, Hops extends unknown[] = []> = 0 extends 1 & X
  ? Unchecked
  : X extends Giver
    ? X['~']['gives']
    : X extends Described<{ recipe: { product: unknown } }>
      ? X['~']['recipe']['product']
      : X extends Described<{ ref: infer K extends string }>
        ? Hops['length'] extends 12
          ? Unchecked
          : Gives<At<M, K, unknown>, M, [...Hops, 0]>
        : X extends Described<{ recipe: infer R }>
          ? ProductOf<Signature<R, M, Hops>>
          : X extends Unmet
            ? X['~']['required']
            : X extends Described<{ optional: infer R }>
              ? (IsAbsent<R, M> extends true ? never : Gives<R, M, Hops>) | undefined
              : X extends Described<{ lazy: infer R }>
                ? () => X extends Described<{ async: true }>
                    ? Promise<Awaited<Gives<R, M, Hops>> | IfAnywhere<X>>
                    : Gives<R, M, Hops> | IfAnywhere<X>
                : X extends Described<{ parts: infer A; into: infer Kind }>
                  ? Collected<EachGives<A, M, Hops>, Kind>
                  : X extends Note
                    ? never
                    : Unchecked

/** What a lazy reference gives where no scope is current. */
type IfAnywhere<X> = X extends Described<{ anywhere: true }> ? undefined : never

/** What each part of a collection gives. */
type EachGives<A, M, Hops extends unknown[]> = A extends unknown
  ? { -readonly [I in keyof A]: Gives<A[I], M, Hops> }
  : never

/** Whether the reference `R` surely finds nothing in `M`. */
type IsAbsent<R, M> = R extends { readonly '~': { ref: infer K } }
  ? string extends K
    ? false
    : M extends Has<K>
      ? false
      : string extends keyof M
        ? false
        : true
  : false

/** The collection that holds these parts. */
type Collected<Parts, Kind> = Kind extends 'set'
  ? Set<Parts[keyof Parts & number]>
  : Kind extends 'map'
    ? Parts extends [(infer K)[], (infer V)[]]
      ? Map<K, V>
      : never
    : Parts

/**
 * A constraint that accepts any `T`, and whose literals keep `'EUR'` from widening to `string` at any depth. Items and
 * members are typed as `T` again, since a concrete type there would mislead the inference of `vi.fn()`.
 */
export type Literal<T> = '' | 0 | 0n | boolean | null | undefined | { [key: string]: T } | T[] | NonNullable<unknown>

/** The primitive type of a literal. */
export type Widened<T> = T extends string
  ? string
  : T extends number
    ? number
    : T extends boolean
      ? boolean
      : T extends bigint
        ? bigint
        : T

/** `T` without the literals that `value` keeps, at any depth. A class or an interface is no `Open`, so it is kept. */
export type Loose<T, Depth extends unknown[] = []> = Depth['length'] extends 6
  ? Widened<T>
  : T extends (...args: infer P) => infer R
    ? T | ((...args: P) => Loose<R, [...Depth, 0]>)
    : T extends Open | ReadonlyArray<unknown>
      ? { [K in keyof T]: Loose<T[K], [...Depth, 0]> }
      : Widened<T>
