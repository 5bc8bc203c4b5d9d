// Finds the faults of beans. Each fault is a sentence, which messages.ts has the compiler print. Every check maps over
// the flat record of beans, and none recurses from bean to bean.

import type { Substituted } from './copied.js'
import type { Effect, IsEffect, ResultOf, Task } from './effects.js'
import type { Mismatch } from './messages.js'
import type { CycleIn, Edges, Needs } from './needs.js'
import type { BeanOptions } from './options.js'
import type { Strays } from './tagged.js'
import type {
  At,
  Described,
  ElementOf,
  Giver,
  Gives,
  Has,
  IsUnchecked,
  Made,
  Nesting,
  ParameterAt,
  ParamsOf,
  ProductOf,
  RefById,
  Signature,
  Spelt,
  Unchecked,
  Unmet,
  ValuesOf,
  WithoutIndex,
} from './typed.js'
import type { CouldBe } from './usage.js'

/** Arguments count from 1, and the compiler cannot add. */
type Ordinals = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]

/** The number of the argument at the index `I`. */
type Ordinal<I> = I extends keyof Ordinals ? Spelt<Ordinals[I]> : `at index ${Spelt<I>}`

/** The fault if `M` surely has no bean `K`. `Where` names the slot, here and below. */
export type Missing<K, M, Where extends string> = K extends string
  ? string extends K
    ? never
    : K extends `${string}\${${string}`
      ? never
      : M extends Has<K>
        ? never
        : string extends keyof M
          ? never
          : `${Where} needs '${K}', but no bean has that id`
  : never

/** What a plain argument gives: a value, or a bean that exists. Any other needs a closer look. */
type Plain<X, M> = X extends RefById
  ? At<M, X['~']['ref'], false>
  : X extends Giver
    ? X extends AllOfKind
      ? false
      : X
    : false

/** An `all` or `allByName`. */
type AllOfKind = Described<{ each: unknown }>

/** What each of the plain arguments `A` gives. */
type EachPlain<A, M> = { -readonly [I in keyof A]: Gives<Plain<A[I], M>, M> }

/** A quick test that all arguments are plain and fit. Most beans pass, and so skip the full check of each argument. */
type IsPlainCall<D extends Made['~'], M> = D['recipe'] extends { params: unknown }
  ? false extends Plain<ValuesOf<D['args']>, M>
    ? false
    : EachPlain<D['args'], M> extends D['recipe']['params']
      ? true
      : false
  : false

/** The faults of the bean that `D` describes. */
type MadeFaults<D extends Made['~'], M, Where extends string> =
  IsPlainCall<D, M> extends true
    ? unknown extends D['options']
      ? never
      : D extends { recipe: { product: infer T }; options: infer O }
        ? OptionFaults<O, T, M, Where>
        : never
    : D extends { recipe: infer R; args: infer A; options: infer O }
      ? RecipeFaults<R, M, Where> | BeanFaults<Signature<R, M>, A, O, M, Where>
      : never

/** Faults inside an injection, whatever it is given to. */
export type FaultsInside<X, M, Where extends string> = 0 extends 1 & X
  ? never
  : X extends Made
    ? MadeFaults<X['~'], M, Where>
    : X extends RefById
      ? Missing<X['~']['ref'], M, Where>
      : X extends Nesting | AllOfKind | Described<{ expects: unknown }>
        ? InnerFaults<X['~'], M, Where>
        : never

/** The faults of a lazy reference, a collection, a search, or a module's optional reference. */
type InnerFaults<D, M, Where extends string> = D extends { lazy: infer R }
  ? FaultsInside<R, M, Where>
  : D extends { parts: infer A }
    ? FaultsInside<ValuesOf<A>, M, Where>
    : D extends { each: infer T }
      ? StrayFaults<D, T, M, Where>
      : D extends { expects: infer R; sketch: infer Wanted }
        ? [Gives<R, M>] extends [Wanted]
          ? never
          : Mismatch<`${Where} is given ${Subject<R>} of the wrong type`, NonNullable<Wanted>, Gives<R, M>>
        : never

/** A fault for each bean that the search by tag `D` finds, and that is no `T`. */
type StrayFaults<D, T, M, Where extends string> =
  Strays<D, T, M, Where extends `bean '${infer Asker}'${string}` ? Asker : never> extends infer Stray
    ? Stray extends { id: infer K; tag: infer Tag; type: infer Got }
      ? Mismatch<`${Where} collects the tag '${Spelt<Tag>}', but bean '${Spelt<K>}' is of the wrong type`, T, Got>
      : never
    : never

/** What a slot is given, in words. */
type Subject<X> = X extends { readonly '~': { ref: infer K } } ? `bean '${Spelt<K>}'` : 'a value'

/** A fault for each key that a `Wanted` must have, and that is not among `Keys`. */
type LackedKeys<Wanted, Keys, Where extends string> = {
  [K in Exclude<keyof Wanted, Keys>]: Record<never, never> extends Pick<Wanted, K>
    ? never
    : `${Where} lacks the key '${Spelt<K>}'`
}[Exclude<keyof Wanted, Keys>]

/** The faults of a `struct` or `refs`, field by field, so that the message names the one that is wrong. */
type FieldFaults<X, Wanted, M, Where extends string> = X extends { readonly '~': { parts: infer A; into: 'struct' } }
  ?
      | { [K in keyof A & keyof Wanted]: Misfit<A[K], Wanted[K], M, `${Where} field ${Spelt<K>}`> }[keyof A &
          keyof Wanted]
      | ([Wanted] extends [object]
          ? [Wanted] extends [ReadonlyArray<unknown>]
            ? never
            : LackedKeys<Wanted, keyof A, Where>
          : never)
  : never

/** The fault if `X` does not give a `Wanted`. A search by tag that names no type is held to the type that is wanted. */
type Misfit<X, Wanted, M, Where extends string> = [Gives<X, M>] extends [Wanted]
  ? X extends { readonly '~': { tag: infer Tag; each: infer T } }
    ? IsUnchecked<T> extends true
      ? StrayFaults<{ tag: Tag }, ElementOf<NonNullable<Wanted>>, M, Where>
      : never
    : never
  : [FieldFaults<X, NonNullable<Wanted>, M, Where>] extends [never]
    ? Mismatch<`${Where} is given ${Subject<X>} of the wrong type`, Wanted, Gives<X, M>>
    : FieldFaults<X, NonNullable<Wanted>, M, Where>

/** All faults of giving `X` to a parameter or a property. */
type SlotFaults<X, Wanted, M, Where extends string> = FaultsInside<X, M, Where> | Misfit<X, Wanted, M, Where>

/** The faults of a recipe that calls another bean's method. */
type RecipeFaults<R, M, Where extends string> = R extends { holder: infer H; method: infer Name }
  ? FaultsInside<H, M, `${Where} factory`> | NoMethod<Gives<H, M>, Name, `${Where} factory`>
  : never

/** The fault if `T` surely has no such method. */
type NoMethod<T, Name, Where extends string> = Name extends string
  ? string extends Name
    ? never
    : unknown extends T
      ? never
      : [T] extends [{ readonly [_ in Name]: (...args: never) => unknown }]
        ? never
        : `${Where} names '${Name}', which is not a method`
  : never

/** What most hooks return. Testing for this first is much quicker than the full check. */
type NoEffect = void | Promise<void>

/** How the hook `H` is written under `task`. */
type AsTask<H> = H extends string ? `task('${H}')` : 'task(...) around it'

/** The faults of the hook `H` of a `T`. An effect that a plain hook returns would never run. */
type HookFaults<H, T, Where extends string> =
  H extends Task<infer Name>
    ?
        | NoMethod<T, Name, Where>
        | ([ResultOf<Name, T>] extends [Effect]
            ? never
            : [IsEffect<ResultOf<Name, T>>] extends [never]
              ? `${Where} is a task, but '${Spelt<Name>}' returns no Task, TaskEither or IOEither: leave task out`
              : `${Where} returns a Reader, which needs its environment before it can run`)
    :
        | NoMethod<T, H, Where>
        | ([
            IsEffect<
              Exclude<ResultOf<H, T>, IsUnchecked<T> extends true ? never : Extract<T, (...args: never) => unknown>>
            >,
          ] extends [never]
            ? never
            : `${Where} returns a TaskEither or an IOEither, which would never run: write ${AsTask<H>}`)

/** The length of a tuple. */
type Count<P> = P extends ReadonlyArray<unknown> ? P['length'] : never

/** Arguments that fit any parameter, so that only their number counts. */
type Blanks<A> = { -readonly [I in keyof A]: never }

/** The fault if the parameters `P` do not take as many arguments as `A` has. */
type CountFault<A, P, Where extends string> =
  number extends Count<A>
    ? never
    : Blanks<A> extends P
      ? never
      : `${Where} is given too ${Blanks<A> extends Partial<P> ? 'few' : 'many'} arguments (${Spelt<Count<A>>})`

/** The faults of each argument. */
type ArgumentFaults<A, P, M, Where extends string> = ValuesOf<{
  [I in keyof A]: SlotFaults<
    A[I],
    IsUnchecked<P> extends true ? unknown : ParameterAt<P, I>,
    M,
    `${Where} argument ${Ordinal<I>}`
  >
}>

/** The faults of setting the property `K` of a `T`: through its setter, or else by assignment. */
type PropertyFault<X, T, K extends string, M, Where extends string> = unknown extends T
  ? FaultsInside<X, M, Where>
  : T extends { readonly [_ in `set${Capitalize<K>}`]: infer Setter extends (value: never) => unknown }
    ? SlotFaults<X, ParameterAt<ParamsOf<Setter>, '0'>, M, Where>
    : K extends keyof T
      ? SlotFaults<X, T[K], M, Where>
      : string extends K
        ? never
        : K extends `${string}${'.' | '['}${string}`
          ? FaultsInside<X, M, Where>
          : `${Where} does not exist`

/** The fault if a `T` cannot be an instance of the class `C` in the option `type`. */
type TypeFault<C, T, Where extends string> = C extends { readonly prototype: infer Declared }
  ? CouldBe<T, Declared> extends true
    ? never
    : Mismatch<`${Where} is not of the class in its option type`, Declared, T>
  : never

/** The faults in the options `O` of a bean of type `T`. */
type OptionFaults<O, T, M, Where extends string> = ValuesOf<{
  [Key in keyof O]-?: Key extends 'properties'
    ? ValuesOf<{ [K in keyof O[Key]]-?: PropertyFault<O[Key][K], T, Spelt<K>, M, `${Where} property ${Spelt<K>}`> }>
    : Key extends 'init' | 'destroy'
      ? [O[Key]] extends [keyof T]
        ? T[O[Key]] extends (...args: never) => NoEffect
          ? never
          : HookFaults<O[Key], T, `${Where} ${Key} hook`>
        : HookFaults<O[Key], T, `${Where} ${Key} hook`>
      : Key extends 'dependsOn'
        ? Missing<ValuesOf<O[Key]>, M, `${Where} dependsOn`>
        : Key extends 'parent'
          ? Missing<O[Key], M, `${Where} parent`>
          : Key extends 'type'
            ? TypeFault<O[Key], T, Where>
            : Key extends keyof BeanOptions
              ? never
              : `${Where} has the unknown option '${Spelt<Key>}'`
}>

/** The faults of one call. A template or its child may leave arguments to the other. */
type CallFaults<A, P, O, M, Where extends string> =
  (O extends { parent: string } | { abstract: true } ? never : CountFault<A, P, Where>) | ArgumentFaults<A, P, M, Where>

/** The faults under each overload, in a box; an empty box means that the overload fits. */
type Overloads<A, P, O, M, Where extends string> =
  IsUnchecked<P> extends true
    ? [ArgumentFaults<A, P, M, Where>]
    : P extends unknown
      ? [CallFaults<A, P, O, M, Where>]
      : never

/** The faults of all overloads, unless one has none. */
type UnlessOneFits<Boxes> = [Extract<Boxes, [never]>] extends [never] ? ValuesOf<Boxes> : never

/** The faults of a bean with the signature `S`, the arguments `A` and the options `O`. */
type BeanFaults<S, A, O, M, Where extends string> = S extends { params: infer P }
  ? UnlessOneFits<Overloads<A, P, O, M, Where>> | OptionFaults<O, ProductOf<S>, M, Where>
  : never

/** The faults inside the beans `M`, whose references mean those of `Scope`. */
export type EachFault<M, Scope> = { [K in keyof M]: FaultsInside<M[K], Scope, `bean '${Spelt<K>}'`> }[keyof M]

/** The beans of a parent context, as definitions that a child can refer to. */
type Inherited<P> = { [K in keyof P]: { readonly '~': { gives: string extends K ? Unchecked : P[K] } } }

/** What references in `M` can reach. */
export type Visible<M, P> = [keyof P] extends [never]
  ? M
  : M &
      Inherited<Omit<WithoutIndex<P>, keyof WithoutIndex<M>>> &
      (string extends keyof P ? Record<string, unknown> : unknown)

/** Who asks for a requirement, in words. */
export type Requirer<D> = D extends { by: infer Name } ? `module '${Spelt<Name>}'` : 'a module'

/** The fault of a requirement `X` that no definition met, unless a parent does or definitions of unknown ids may. */
type UnmetFault<X, K, M, P> = 0 extends 1 & X ? never : X extends Unmet ? RequirementFault<X['~'], K, M, P> : never

/** The fault of the requirement `D` for the id `K`, among the beans `M` and a parent's `P`. */
type RequirementFault<D extends Unmet['~'], K, M, P> =
  WithoutIndex<P> extends Has<K, infer Got>
    ? [Got] extends [D['required']]
      ? never
      : Mismatch<`${Requirer<D>} requires '${Spelt<K>}', but the parent's is of the wrong type`, D['required'], Got>
    : D extends { maybe: true }
      ? never
      : string extends keyof M | keyof P
        ? never
        : `${Requirer<D>} requires '${Spelt<K>}', but no bean has that id`

/** The faults inside each bean, and of each requirement. */
type BeansFaults<Own, M, P, Scope> = {
  [K in keyof Own]: FaultsInside<Own[K], Scope, `bean '${Spelt<K>}'`> | UnmetFault<Own[K], K, M, P>
}[keyof Own]

/** The beans `M`, where a bean's reference to its own id is replaced by the bean of that id in the parent's `P`. */
type OverParent<M, P> = [keyof P] extends [never]
  ? M
  : { [K in keyof M]: K extends Needs<M[K]> & keyof P ? Substituted<M[K], Has<K, Inherited<P>[K & keyof P]>> : M[K] }

/** All faults of the beans `M`, below a parent with the beans `P`. */
export type AllFaults<M, P> =
  | BeansFaults<OverParent<WithoutIndex<M>, P>, M, P, Visible<M, P>>
  | FaultOf<CycleIn<Edges<OverParent<WithoutIndex<M>, P>>>>

/** The fault of a cycle, if there is one. */
type FaultOf<Cycle> = Cycle extends { fault: infer Fault } ? Fault : never

/**
 * `unknown` while `Found` depends on a type parameter, and else `never`. In a union with a check, this lets a generic
 * function pass on what cannot be checked yet: the compiler reads `Record<K, unknown>[K]` as `unknown` for an open `K`.
 */
export type IfGeneric<Found, K extends string = [Found] extends [unknown] ? never : 'generic'> = Record<K, unknown>[K]
