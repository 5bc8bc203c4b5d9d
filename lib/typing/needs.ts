// What the compiler knows of which bean needs which.
import type { Conditional, LiteralOf, Made, Nesting, RefById, Spelt, ValuesOf } from './typed.js'

/** The ids in `dependsOn`; with `Also`, those in properties too. */
type OptionNeeds<O, Also> = unknown extends O
  ? never
  :
      | (O extends { dependsOn: ReadonlyArray<infer K> } ? LiteralOf<K> : never)
      | ([Also, O] extends [true, { properties: infer P }] ? Needs<ValuesOf<P>, Also> : never)

/** The ids in the arguments `A`. */
type ArgumentNeeds<A, Also> = A extends ReadonlyArray<infer X> ? Needs<X, Also> : never

/** The id of the bean whose method the recipe `R` calls. */
type RecipeNeeds<R> = R extends { holder: RefById } ? LiteralOf<R['holder']['~']['ref']> : never

/** The ids inside an optional or a lazy reference, or a collection. */
type InnerNeeds<D, Also> = D extends { optional: infer R }
  ? Needs<R, Also>
  : D extends { parts: infer A }
    ? Needs<ValuesOf<A>, Also>
    : [D, Also] extends [{ lazy: infer R }, true]
      ? Needs<R, Also>
      : never

/** The ids that must be built before `X` can be; with `Also`, those in properties and lazy references too. */
export type Needs<X, Also = false> = 0 extends 1 & X
  ? never
  : X extends RefById
    ? LiteralOf<X['~']['ref']>
    : X extends Made
      ? ArgumentNeeds<X['~']['args'], Also> | RecipeNeeds<X['~']['recipe']> | OptionNeeds<X['~']['options'], Also>
      : X extends Nesting
        ? InnerNeeds<X['~'], Also>
        : never

/** `X`, unless it may be left out. */
type Firm<X> = X extends Conditional ? never : X

/** The ids that each bean needs. Conditional beans may never be active together, so their cycles are left to `plan`. */
export type Edges<M> = {
  [K in keyof M]: Needs<Firm<M[K]>>
}

/** The edges `G` from the ids `S`, turned round. */
type Reversed<G, S extends keyof G> = { [K in S as G[K] & PropertyKey]: K }

/** The ids one edge away from the ids `S`. */
type OneEdgeOn<G, S> = G[S & keyof G]

/** Eight steps at once, so that a long chain stays within the compiler's limit on recursion. */
type Leap<G, S> = OneEdgeOn<
  G,
  OneEdgeOn<G, OneEdgeOn<G, OneEdgeOn<G, OneEdgeOn<G, OneEdgeOn<G, OneEdgeOn<G, OneEdgeOn<G, S>>>>>>>
>

/** Follows all edges at once until the set stops shrinking: what is left is on a cycle or behind one. */
type Remainder<G, S, Rest = Leap<G, S>> = [S] extends [Rest] ? S : Remainder<G, Rest>

/** Any one member of the union `U`. */
type OneOf<U> = (U extends unknown ? (take: () => U) => void : never) extends (take: infer All) => void
  ? All extends () => infer One
    ? One
    : never
  : never

/** The end of a path, from the id `K` on. */
type Ring<Path, K> = Path extends [infer First, ...infer Rest] ? (First extends K ? Path : Ring<Rest, K>) : never

/** A path in words. */
type Arrows<Path, Done extends string = ''> = Path extends [infer First, ...infer Rest]
  ? Arrows<Rest, `${Done}${Spelt<First>} -> `>
  : Done

/** A cycle: one bean on it, and the fault. */
export interface CycleFault<Id = unknown, Fault = unknown> {
  id: Id
  fault: Fault
}

/** Follows edges from `K` among the ids `Within` until one comes again, and gives that ring. */
type Walk<G, Within, K, Path extends unknown[] = []> = K extends Path[number]
  ? CycleFault<K, `beans need each other in a cycle: ${Arrows<Ring<Path, K>>}${Spelt<K>}`>
  : Path['length'] extends 20
    ? CycleFault<Path[0], `beans need each other in a cycle: ${Arrows<Path>}...`>
    : Walk<G, Within, OneOf<OneEdgeOn<G, K> & Within>, [...Path, K]>

/** One cycle among the edges `G`, if there is any. */
export type CycleIn<G> = Remainder<G, keyof G> & keyof G extends infer Behind extends keyof G
  ? [Behind] extends [never]
    ? never
    : Remainder<Reversed<G, Behind>, Behind> & Behind extends infer Within
      ? Walk<G, Within, OneOf<Within>>
      : never
  : never

/** Up to five cycles. Each is cut at the bean that is blamed for it, before the next is sought. */
export type CyclesIn<G, Found extends unknown[] = []> = Found['length'] extends 5
  ? never
  : CycleIn<G> extends infer One
    ? One extends CycleFault<infer Id>
      ? One | CyclesIn<{ [K in keyof G]: K extends Id ? never : G[K] }, [...Found, 0]>
      : never
    : never

/** The ids `S`, and all that the edges `G` lead to from them. */
export type Reached<G, S, Last = S> =
  Exclude<OneEdgeOn<G, Last>, S> extends infer Next
    ? [Next] extends [never]
      ? S
      : Reached<G, S | Next | Leap<G, Next>, Next | Leap<G, Next>>
    : never
