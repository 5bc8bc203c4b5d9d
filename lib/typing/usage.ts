// What the compiler knows of how beans use one another, and whether one bean may stand for another.
import type {
  Described,
  ElementOf,
  IsUnchecked,
  LiteralOf,
  Loose,
  Made,
  Nesting,
  ParameterAt,
  ParamsOf,
  ProductOf,
  Signature,
  Spelt,
  ValuesOf,
} from './typed.js'

/** What is not an object. */
type Primitive = string | number | boolean | bigint | symbol | null | undefined

/** What is wanted of the part `I` of a collection, if a `W` is wanted of the whole. */
type PartOf<W, I, Kind> = Kind extends 'struct'
  ? W[I & keyof W]
  : W extends Iterable<infer Item>
    ? Kind extends 'map'
      ? ParameterAt<Item, I>[]
      : I extends keyof W
        ? W[I]
        : Item
    : unknown

/** What is wanted of the property `K` of a `T`. */
type PropertyOf<T, K> = T extends { readonly [_ in `set${Capitalize<Spelt<K>>}`]: infer Setter }
  ? ParameterAt<ParamsOf<Setter>, '0'>
  : K extends keyof T
    ? T[K]
    : unknown

/** The uses in the arguments `A` of the parameters `P`. */
type ArgumentUses<A, P, M> = A extends infer Args
  ? ValuesOf<{ [I in keyof Args]: Uses<Args[I], ParameterAt<P, I>, M> }>
  : never

/** The uses in a bean's arguments, recipe and properties. */
type RecipeUses<R, A, O, M, S = Signature<R, M>> =
  | ArgumentUses<A, S extends { params: unknown } ? S['params'] : unknown, M>
  | (R extends { holder: infer H; method: infer Name extends string } ? Uses<H, Record<Name, unknown>, M> : never)
  | (O extends { properties: infer P } ? PropertyUses<P, ProductOf<S>, M> : never)

/** The uses in the properties `P` of a `T`. */
type PropertyUses<P, T, M> = { [K in keyof P]: Uses<P[K], PropertyOf<T, K>, M> }[keyof P]

/** The uses in the parts `A` of a collection. */
type PartUses<A, Kind, W, M> = ValuesOf<{ [I in keyof A]: Uses<A[I], PartOf<W, I, Kind>, M> }>

/** The description of a reference or a search, and the type that is wanted of it. */
interface Use<D, Wanted> {
  of: D
  wanted: Wanted
}

/** Each reference and search inside `X`. `Wanted` is what is wanted of `X` itself. */
export type Uses<X, Wanted, M> = 0 extends 1 & X
  ? never
  : X extends Described<{ ref: unknown } | { byClass: true } | { each: unknown }>
    ? Use<X['~'], Wanted>
    : X extends Made
      ? RecipeUses<X['~']['recipe'], X['~']['args'], X['~']['options'], M>
      : X extends Nesting
        ? InnerUses<X['~'], Wanted, M>
        : never

/** The uses in an optional or a lazy reference, or a collection. */
type InnerUses<D, Wanted, M> = D extends { optional: infer R }
  ? Uses<R, Wanted, M>
  : D extends { lazy: infer R }
    ? Uses<R, [Wanted] extends [() => infer T] ? Awaited<T> : unknown, M>
    : D extends { parts: infer A; into: infer Kind }
      ? PartUses<A, Kind, NonNullable<Wanted>, M>
      : never

/** Of the uses `U`, those by class. */
export type ByClass<U> = U extends { of: { ref: unknown } | { tag: string } } ? never : U

/** The uses `U` that are by id, under that id. */
export type UsesById<U> = {
  [Each in U as Each extends { of: { ref: string } } ? LiteralOf<Each['of']['ref']> : never]: Each
}

/** Of the uses by class `U`, those that find a bean of type `T`. */
export type Finding<U, T> =
  U extends Use<{ each: infer Class } | { byClass: true; gives: infer Class }, infer Wanted>
    ? IsUnchecked<Class> extends true
      ? never
      : [T] extends [Class]
        ? U extends Use<{ byClass: true }, unknown>
          ? U
          : Use<unknown, ElementOf<NonNullable<Wanted>>>
        : never
    : never

/** The members of `T` that the uses `U` ask for, or `true` for all. Names need no export in a declaration file. */
export type MembersUsed<U, T> = (
  U extends { wanted: infer W }
    ? keyof NonNullable<W> & keyof T
    : never
) extends infer Keys
  ? [keyof T] extends [Keys]
    ? true
    : Keys & string
  : never

/** Whether one of two types is assignable to the other. */
type Comparable<A, B> = [A] extends [B] ? true : [B] extends [A] ? true : false

/** Of these members of `Old`, those that `New` has too, with a wider or a narrower type. */
type Shared<New, Old, Keys extends keyof Old> = Keys extends keyof New
  ? true extends Comparable<New[Keys], Old[Keys]> | ([New[Keys]] extends [Loose<Old[Keys]>] ? true : false)
    ? Keys
    : never
  : undefined extends Old[Keys]
    ? Keys
    : never

/** Whether a `New` has the members `Used` of an `Old`. What is not an object with members must be of the old type. */
export type Serves<New, Old, Used> = [New] extends [Old | Loose<Old>]
  ? true
  : [
        Extract<Old, Primitive | ((...args: never) => unknown) | ReadonlyArray<unknown>> | Extract<New, Primitive>,
      ] extends [never]
    ? (true extends Used ? keyof Old : Used & keyof Old) extends infer Keys extends keyof Old
      ? [Keys] extends [Shared<New, Old, Keys>]
        ? true
        : false
      : never
    : false

/** Whether two objects may implement one interface: they have a member in common, or the old one has none. */
export type Resembles<New, Old> = [
  Extract<New | Old, Primitive | ((...args: never) => unknown) | ReadonlyArray<unknown>>,
] extends [never]
  ? [keyof Old] extends [never]
    ? true
    : [Shared<New, Old, keyof Old & keyof New>] extends [never]
      ? false
      : true
  : false

/** Whether what is typed `T` may be a `Wanted` at run time: it is typed as one, as its public part, or more widely. */
export type CouldBe<T, Wanted> = unknown extends T | Wanted
  ? true
  : [T] extends [Primitive]
    ? [keyof Wanted] extends [never]
      ? [Extract<Wanted, Primitive>] extends [never]
        ? false
        : Comparable<T, Wanted>
      : Comparable<T, Wanted>
    : [T] extends [Wanted]
      ? true
      : object extends T
        ? true
        : [Wanted] extends [T]
          ? true
          : [keyof Wanted] extends [never]
            ? false
            : [Wanted] extends [(...args: never) => unknown]
              ? false
              : [T] extends [{ [K in keyof Wanted]: Wanted[K] }]
                ? true
                : false
