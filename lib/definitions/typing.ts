// What the compiler knows of definitions. Combinators return `Typed<D>`, where `D` describes the injection; nothing
// here exists at run time.
import type { Condition, Injection } from './records.js'

/** An injection, with a description `D` for the compiler. */
export interface Typed<D> {
  readonly _tag: Injection['_tag']
  readonly '~': D
}

/** Any injection: one made by a combinator, or a plain record. */
export interface AnyInjection {
  readonly _tag: Injection['_tag']
}

/** A way to make a bean other than `new`, with a description `D` for the compiler. */
export interface Recipe<D = unknown> {
  readonly _tag: 'Recipe'
  readonly '~': D
}

/** Stands where the compiler cannot know a type: it fits every parameter, and `plan` does the checking. */
// biome-ignore lint/suspicious/noExplicitAny: no other type is assignable in both directions
export type Unchecked = any

export type IsUnchecked<T> = 0 extends 1 & T ? true : false

/** The beans of definitions whose ids the compiler does not know. */
export type Open = Readonly<Record<string, unknown>>

/** `M` without its index signature. */
export type Known<M> = { [K in keyof M as string extends K ? never : number extends K ? never : K]: M[K] }

/** `M extends Has<K>` finds one id at once, where `keyof M` would list all of them each time. */
export type Has<K, X = unknown> = { readonly [_ in K & (string | number)]: X }

/** How the result of a factory holds the bean. */
export type Wrapping = 'none' | 'promise' | 'either' | 'taskEither'

type RightOf<E> = E extends { readonly _tag: 'Right'; readonly right: infer A } ? A : never

type Unwrap<R, W> = W extends 'promise'
  ? Awaited<R>
  : W extends 'either'
    ? RightOf<R>
    : W extends 'taskEither'
      ? R extends () => Promise<infer E>
        ? RightOf<E>
        : never
      : R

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

export type CallOf<F, W> =
  IsUnchecked<F> extends true
    ? UnknownCall
    : F extends (...args: never) => infer R
      ? { params: ParamsOf<F>; product: Unwrap<R, W> }
      : UnknownCall

export type MethodOf<T, Name, W> = Name extends keyof T ? CallOf<T[Name], W> : UnknownCall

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

export type ProductOf<S> = S extends { product: infer T } ? T : Unchecked

/** The type that the injection `X` gives, among the beans `M`. `Hops` ends a ring of aliases. */
export type Gives<X, M, Hops extends unknown[] = []> = X extends { readonly '~': infer D }
  ? D extends { gives: infer T }
    ? T
    : D extends { recipe: infer R }
      ? ProductOf<Signature<R, M, Hops>>
      : D extends { required: infer T }
        ? T
        : D extends { ref: infer K }
          ? Hops['length'] extends 12
            ? Unchecked
            : string extends K
              ? Unchecked
              : M extends Has<K, infer Bean>
                ? Gives<Bean, M, [...Hops, 0]>
                : Unchecked
          : D extends { optional: infer R }
            ? (IsAbsent<R, M> extends true ? never : Gives<R, M, Hops>) | undefined
            : D extends { lazy: infer R }
              ? () => D extends { async: true } ? Promise<Awaited<Gives<R, M, Hops>>> : Gives<R, M, Hops>
              : D extends { parts: infer A; into: infer Kind }
                ? Collected<{ -readonly [I in keyof A]: Gives<A[I], M, Hops> }, Kind>
                : Unchecked
  : Unchecked

type IsAbsent<R, M> = R extends { readonly '~': { ref: infer K } }
  ? string extends K
    ? false
    : M extends Has<K>
      ? false
      : string extends keyof M
        ? false
        : true
  : false

type Collected<Parts, Kind> = Kind extends 'set'
  ? Set<Parts[keyof Parts & number]>
  : Kind extends 'map'
    ? Parts extends [(infer K)[], (infer V)[]]
      ? Map<K, V>
      : never
    : Parts

/** As a constraint this takes anything. Its literals keep `'EUR'` from widening to `string`, at any depth. */
export type Literal =
  '' | 0 | 0n | boolean | null | undefined | { [key: string]: Literal } | Literal[] | NonNullable<unknown>

export type Widened<T> = T extends string
  ? string
  : T extends number
    ? number
    : T extends boolean
      ? boolean
      : T extends bigint
        ? bigint
        : T

/** What a definition may say besides its recipe and arguments. `T` is the bean's type. */
export interface BeanOptions<T = Unchecked> {
  /** Set in order, through `setName()` where that exists and else by assignment. */
  readonly properties?: Readonly<Record<string, AnyInjection>>
  /** Runs once the properties are set: a method's name or a function. `start` awaits a promise that it returns. */
  readonly init?: (keyof T & string) | (string & {}) | ((bean: T) => unknown) | false
  /** Runs at close. Without it the bean's `Symbol.asyncDispose` or `Symbol.dispose` does; `false` turns that off. */
  readonly destroy?: (keyof T & string) | (string & {}) | ((bean: T) => unknown) | false
  /** Builds a singleton at its first use. */
  readonly lazy?: boolean
  /** Beans that start before this one and stop after it. */
  readonly dependsOn?: ReadonlyArray<string>
  /** Wins when `ref(Class)` finds several beans. */
  readonly primary?: boolean
  readonly tags?: ReadonlyArray<string>
  /** The place in `all`, and among transformers or processors: lowest first, and those without it last. */
  readonly order?: number
  /** Keeps the bean only if one of these holds: `dev`, `!prod`, `eu & cloud`. */
  readonly profiles?: ReadonlyArray<string>
  /** Keeps the bean only if each of these settings has this value: `{ 'cache.enabled': true }`. */
  readonly when?: Condition
  /** Gives way to any other definition of the id. */
  readonly fallback?: boolean
  /** A class that the bean is found by: that of a factory's product, or one that its own class only implements. */
  readonly type?: ClassKey
  /** Has the container use the bean as a transformer or an instance processor. */
  readonly role?: 'transformer' | 'processor'
  /** The id of a definition whose arguments, properties and hooks this one inherits. */
  readonly parent?: string
  /** Makes the definition a template, which is only there to be a parent. */
  readonly abstract?: boolean
}

// `& {}` makes a type nameless, so that a user's declaration file can spell it out.

/** The type of each bean, by id. */
export type TypesOf<M, Scope = M> = { [K in keyof M]: string extends K ? unknown : Gives<M[K], Scope> } & {}

type IsEager<X, M, Hops extends unknown[] = []> = X extends { readonly '~': infer D }
  ? D extends
      | { scope: 'prototype' | 'scoped' }
      | { options: { lazy: true } | { abstract: true } }
      | { lazy: unknown }
      | { context: true }
    ? false
    : D extends { ref: infer K }
      ? Hops['length'] extends 12
        ? false
        : M extends Has<K, infer Bean>
          ? IsEager<Bean, M, [...Hops, 0]>
          : false
      : true
  : true

/** The ids of the beans that exist as soon as the context does. */
export type EagerOf<M> = { [K in keyof M as true extends IsEager<M[K], M> ? K : never]: unknown } & {}

export type SuppliedOf<M> = {
  [K in keyof M as string extends K ? K : M[K] extends { '~': { supplied: true } } ? K : never]: string extends K
    ? unknown
    : Gives<M[K], M>
} & {}

type KeysOf<U> = U extends unknown ? keyof Known<U> : never
type ValuesAt<U, K> = U extends Has<K, infer Bean> ? Bean : never
type OpenPart<U> = U extends unknown ? (string extends keyof U ? true : never) : never

/** The beans of all the modules in the union `U`, as one flat record. */
export type Merged<U> = [OpenPart<U>] extends [never]
  ? { [K in KeysOf<U>]: ValuesAt<U, K> }
  : { [K in KeysOf<U>]: ValuesAt<U, K> } & Record<string, unknown>
