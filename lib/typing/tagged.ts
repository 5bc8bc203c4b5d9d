// What the compiler knows of searches by tag.
import type { At, Conditional, Described, Gives, LiteralOf, Spelt, WithoutIndex } from './typed.js'
import type { CouldBe } from './usage.js'

/** The tags that a bean is found by, as far as they are literal. */
export type TagsOf<X> =
  X extends Described<{ tags: unknown }>
    ? X['~']['tags']
    : X extends Described<{ options: { abstract: true } }>
      ? never
      : X extends Described<{ options: { tags: ReadonlyArray<string> } }>
        ? LiteralOf<X['~']['options']['tags'][number]>
        : never

/** Of the union `K`, the literals. */
type Literals<K> = K extends unknown ? LiteralOf<K> : never

/** The bean `X` under each of its tags. */
type WithTags<X, K, M, Tag = TagsOf<X>> = Tag extends string
  ? { id: K; tag: Tag; type: Gives<X, M>; isConditional: X extends Conditional ? true : false }
  : never

/** `WithTags` for each definition of one id. */
type EachWithTags<X, K, M> = X extends unknown ? WithTags<X, K, M> : never

/** Each bean of `M` under each of its tags. */
type TaggedBeans<M, Own = WithoutIndex<M>> = { [K in keyof Own]: EachWithTags<Own[K], K, M> }[keyof Own]

/** Of the tagged beans, those that have the tag and are no `T`. */
type Unfit<Beans, Tag, T> = Beans extends { tag: Tag; type: infer Got }
  ? CouldBe<Got, T> extends true
    ? never
    : Beans
  : never

/**
 * The tagged beans that `Asker` can find, other than itself. A conditional asker is sure only of unconditional ones.
 */
type Findable<M, Asker> = Exclude<
  TaggedBeans<M>,
  { id: Asker } | ([Extract<At<M, Spelt<Asker>, never>, Conditional>] extends [never] ? never : { isConditional: true })
>

/** The beans that the search `D` finds and that are no `T`. */
export type Strays<D, T, M, Asker> = D extends { tag: infer Tag } ? Unfit<Findable<M, Asker>, Literals<Tag>, T> : never
