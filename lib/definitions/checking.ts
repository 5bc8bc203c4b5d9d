// The compile-time check. Every fault becomes a sentence, and the sentences become the type of the parameter that the
// definitions are passed to, so the compiler prints them. All checks map over the flat record: none nests by bean.
import type {
  BeanOptions,
  Gives,
  Has,
  IsUnchecked,
  Known,
  ParamsOf,
  ProductOf,
  Signature,
  Unchecked,
  Widened,
} from './typing.js'

type Text<K> = `${K & (string | number)}`
type Ordinals = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]
type Ordinal<I> = I extends keyof Ordinals ? Text<Ordinals[I]> : `at index ${Text<I>}`
type ValuesOf<A> = A extends ReadonlyArray<unknown> ? A[number] : A[keyof A]

type Missing<K, M, Where extends string> = K extends string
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

/** Faults inside an injection, whatever it is given to. */
type Inside<X, M, Where extends string> = X extends { readonly '~': infer D }
  ? D extends { ref: infer K }
    ? Missing<K, M, Where>
    : D extends { recipe: infer R; args: infer A; options: infer O }
      ? RecipeFaults<R, M, Where> | BeanFaults<Signature<R, M>, A, O, M, Where>
      : D extends { lazy: infer R }
        ? Inside<R, M, Where>
        : D extends { parts: infer A }
          ? Inside<ValuesOf<A>, M, Where>
          : never
  : never

type Subject<X> = X extends { readonly '~': { ref: infer K } } ? `bean '${Text<K>}'` : 'a value'

type Slot<X, Wanted, M, Where extends string> =
  Inside<X, M, Where> | ([Gives<X, M>] extends [Wanted] ? never : `${Where} is given ${Subject<X>} of the wrong type`)

type RecipeFaults<R, M, Where extends string> = R extends { holder: infer H; method: infer Name }
  ? Inside<H, M, `${Where} factory`> | NoMethod<Gives<H, M>, Name, `${Where} factory`>
  : never

type NoMethod<T, Name, Where extends string> = Name extends string
  ? string extends Name
    ? never
    : unknown extends T
      ? never
      : [T] extends [{ readonly [_ in Name]: (...args: never) => unknown }]
        ? never
        : `${Where} names '${Name}', which is not a method`
  : never

type ParameterAt<P, I> = P extends unknown
  ? I extends keyof P
    ? P[I]
    : number extends P[keyof P & 'length']
      ? ValuesOf<P>
      : unknown
  : never
type Count<P> = P extends ReadonlyArray<unknown> ? P['length'] : never
type Blanks<A> = { -readonly [I in keyof A]: never }

type CountFault<A, P, Where extends string> =
  number extends Count<A>
    ? never
    : Blanks<A> extends P
      ? never
      : `${Where} is given too ${Blanks<A> extends Partial<P> ? 'few' : 'many'} arguments (${Text<Count<A>>})`

type ArgumentFaults<A, P, M, Where extends string> = ValuesOf<{
  [I in keyof A]: Slot<
    A[I],
    IsUnchecked<P> extends true ? unknown : ParameterAt<P, I>,
    M,
    `${Where} argument ${Ordinal<I>}`
  >
}>

type PropertyFault<X, T, K extends string, M, Where extends string> = unknown extends T
  ? Inside<X, M, Where>
  : T extends { readonly [_ in `set${Capitalize<K>}`]: infer Setter extends (value: never) => unknown }
    ? Slot<X, ParameterAt<ParamsOf<Setter>, '0'>, M, Where>
    : K extends keyof T
      ? Slot<X, T[K], M, Where>
      : string extends K
        ? never
        : K extends `${string}${'.' | '['}${string}`
          ? Inside<X, M, Where>
          : `${Where} does not exist`

type OptionFaults<O, T, M, Where extends string> = ValuesOf<{
  [Key in keyof O]-?: Key extends 'properties'
    ? ValuesOf<{ [K in keyof O[Key]]-?: PropertyFault<O[Key][K], T, Text<K>, M, `${Where} property ${Text<K>}`> }>
    : Key extends 'init' | 'destroy'
      ? NoMethod<T, O[Key], `${Where} ${Key} hook`>
      : Key extends 'dependsOn'
        ? Missing<ValuesOf<O[Key]>, M, `${Where} dependsOn`>
        : Key extends 'parent'
          ? Missing<O[Key], M, `${Where} parent`>
          : Key extends keyof BeanOptions
            ? never
            : `${Where} has the unknown option '${Text<Key>}'`
}>

type CallFaults<A, P, O, M, Where extends string> =
  (O extends { parent: string } | { abstract: true } ? never : CountFault<A, P, Where>) | ArgumentFaults<A, P, M, Where>

/** The faults under each overload, in a box; an empty box means that the overload fits. */
type Overloads<A, P, O, M, Where extends string> =
  IsUnchecked<P> extends true
    ? [ArgumentFaults<A, P, M, Where>]
    : P extends unknown
      ? [CallFaults<A, P, O, M, Where>]
      : never
type UnlessOneFits<Boxes> = [Extract<Boxes, [never]>] extends [never] ? ValuesOf<Boxes> : never

type BeanFaults<S, A, O, M, Where extends string> = S extends { params: infer P }
  ? UnlessOneFits<Overloads<A, P, O, M, Where>> | OptionFaults<O, ProductOf<S>, M, Where>
  : never

/** The ids that must be built before `X` can be; with `Also`, those in properties and lazy references too. */
type Needs<X, Also = false> = X extends { readonly '~': infer D }
  ? D extends { ref: infer K }
    ? string extends K
      ? never
      : K
    : D extends { recipe: infer R; args: infer A; options: infer O }
      ?
          | Needs<ValuesOf<A> | (R extends { holder: infer H } ? H : never), Also>
          | (O extends { dependsOn: ReadonlyArray<infer K> } ? (string extends K ? never : K) : never)
          | ([Also, O] extends [true, { properties: infer P }] ? Needs<ValuesOf<P>, Also> : never)
      : D extends { optional: infer R }
        ? Needs<R, Also>
        : D extends { parts: infer A }
          ? Needs<ValuesOf<A>, Also>
          : [Also, D] extends [true, { lazy: infer R }]
            ? Needs<R, Also>
            : never
  : never

/** Beans under profiles may never be active together, so they are left to `plan`. */
type Edges<M> = {
  [K in keyof M]: [Extract<M[K], { '~': { options: { profiles: unknown } } }>] extends [never] ? Needs<M[K]> : never
}
type Reversed<G, S extends keyof G> = { [K in S as G[K] & PropertyKey]: K }
type Step<G, S> = G[S & keyof G]
type Leap<G, S> = Step<G, Step<G, Step<G, Step<G, Step<G, Step<G, Step<G, Step<G, S>>>>>>>>

/** Follows all edges at once until the set stops shrinking: what is left is on a cycle or behind one. */
type Remainder<G, S, Rest = Leap<G, S>> = [S] extends [Rest] ? S : Remainder<G, Rest>

type OneOf<U> = (U extends unknown ? (take: () => U) => void : never) extends (take: infer All) => void
  ? All extends () => infer One
    ? One
    : never
  : never

type Ring<Path, K> = Path extends [infer First, ...infer Rest] ? (First extends K ? Path : Ring<Rest, K>) : never
type Joined<Path, Done extends string = ''> = Path extends [infer First, ...infer Rest]
  ? Joined<Rest, `${Done}${Text<First>} -> `>
  : Done

type Walk<G, Within, K, Path extends unknown[] = []> = K extends Path[number]
  ? `${Joined<Ring<Path, K>>}${Text<K>}`
  : Path['length'] extends 20
    ? `${Joined<Path>}...`
    : Walk<G, Within, OneOf<Step<G, K> & Within>, [...Path, K]>

type CycleFault<G> = Remainder<G, keyof G> & keyof G extends infer Behind extends keyof G
  ? [Behind] extends [never]
    ? never
    : Remainder<Reversed<G, Behind>, Behind> & Behind extends infer Within
      ? `beans need each other in a cycle: ${Walk<G, Within, OneOf<Within>>}`
      : never
  : never

type EachFault<M, Scope> = { [K in keyof M]: Inside<M[K], Scope, `bean '${Text<K>}'`> }[keyof M]

/** The beans of a parent context, as definitions that a child can refer to. */
type Inherited<P> = { [K in keyof P]: { readonly '~': { gives: string extends K ? Unchecked : P[K] } } }

/** What references in `M` can reach. */
export type Visible<M, P> = [keyof P] extends [never]
  ? M
  : M & Inherited<Omit<Known<P>, keyof Known<M>>> & (string extends keyof P ? Record<string, unknown> : unknown)

export type Faults<M, P> = EachFault<Known<M>, Visible<M, P>> | CycleFault<Edges<Known<M>>>

/** `Good` if there are no faults, else the faults, spelt anew so that the compiler prints them and not an alias. */
export type Unless<Found, Good> = [Found] extends [never] ? Good : `${Found & string}`

export type Replaced<M, R> = {
  [K in keyof M]: string extends K ? M[K] : R extends Has<K, infer Bean> ? Bean : M[K]
} & {}

type UsersOf<M, Id> = { [K in keyof M]: Id extends Needs<M[K], true> ? K : never }[keyof M]

/** A replacement must be of the old bean's type, or else suit every bean that uses it. */
export type ReplacementFaults<M, R, After = Replaced<M, R> & Record<string, unknown>> = {
  [K in keyof R]: string extends K
    ? never
    : M extends Has<K, infer Old>
      ? [Gives<R[K], After>] extends [Widened<Gives<Old, M>>]
        ? never
        : [UsersOf<Known<M>, K>] extends [never]
          ? `bean '${Text<K>}' is replaced by a value of the wrong type`
          : EachFault<Pick<Known<M>, UsersOf<Known<M>, K>>, After>
      : Missing<K, M, 'replace'>
}[keyof R]
