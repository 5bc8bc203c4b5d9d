import type { At, Described, Gives, IsUnchecked, Note, Perhaps, Spelt, WithoutIndex } from './typed.js'

// What a context shows of its beans: their types, which of them exist at the start, and which a scope is given.

// `& {}` makes a type nameless, so that a user's declaration file can spell it out.

/** The type of each bean, by id. */
export type TypesOf<M, Scope = M> = { [K in keyof M]: string extends K ? unknown : Gives<M[K], Scope> } & {}

/** What does not exist yet when the context starts. */
type Later = Described<
  | { scope: 'prototype' | 'scoped' }
  | { options: { lazy: true } | { abstract: true } }
  | { lazy: unknown }
  | { context: true }
  | { eager: false }
>

/** Whether the bean `X` is among `context.beans`. An alias is if its target is. */
export type IsEager<X, M, Hops extends unknown[] = []> = 0 extends 1 & X
  ? true
  : X extends Later | Note
    ? false
    : X extends Described<{ ref: infer K extends string }>
      ? Hops['length'] extends 12
        ? false
        : IsEager<At<M, K, Later>, M, [...Hops, 0]>
      : true

/** The key in `EagerOf` that marks the bean `K` as perhaps absent. Generic code can read a key, but not a value. */
export type MayBeAbsent<K> = `${Spelt<K>}?`

/** The ids of the beans that exist as soon as the context does. */
export type EagerOf<M> = {
  [K in keyof M as true extends IsEager<M[K], M> ? K | IfPerhaps<M[K], MayBeAbsent<K>> : never]: unknown
} & {}

/** `Then` if each definition among `X` may be left out. */
type IfPerhaps<X, Then> = [X] extends [Perhaps | Note] ? (IsUnchecked<X> extends true ? never : Then) : never

/** `K` if a supplied bean is among `X`, which may be notes alone. */
type IfSupplied<X, K> = X extends Note ? never : K

/** A supplied bean that a scope may leave out. */
export type Omissible = Described<{ omissible: true }>

/** The record `R`, in which the keys `K` may be left out. */
type Loosened<R, K> = [K] extends [never]
  ? R
  : Omit<R, K & keyof R> & Partial<Pick<R, K & keyof R>> extends infer All
    ? { [Id in keyof All]: All[Id] }
    : never

/** Of the supplied ids `K`, those that a scope may leave out. */
type OmissibleIds<M, K> = K extends keyof M ? ([M[K]] extends [Omissible | Note] ? K : never) : never

/** The values that a scope is given, by id. */
export type SuppliedOf<M> = [M[keyof M]] extends [Described<{ omissible?: never; [key: string]: unknown }>]
  ? AllSupplied<M>
  : Loosened<AllSupplied<M>, OmissibleIds<M, keyof WithoutIndex<AllSupplied<M>>>>

/** The type of each supplied bean, by id. */
type AllSupplied<M> = {
  [K in keyof M as string extends K
    ? K
    : [M[K]] extends [Described<{ supplied: true }> | Note]
      ? IfSupplied<M[K], K>
      : never]: string extends K ? unknown : Gives<M[K], M>
} & {}
