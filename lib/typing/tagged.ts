// What the compiler knows of searches by tag.
import type { At, Conditional, Described, Gives, LiteralOf, Spelt, WithoutIndex } from './typed.js'
import type { CouldBe, Uses } from './usage.js'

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

/** The tag or the letter in the description of a search, or `string` if it is not known. */
type Written<K> = [Literals<K>] extends [never] ? string : Literals<K>

/** The bean `X` under each of its tags. */
type WithTags<X, K, M, Tag = TagsOf<X>> = Tag extends string
  ? { id: K; tag: Tag; type: Gives<X, M>; isConditional: X extends Conditional ? true : false }
  : never

/** The same for each definition of one id. */
type EachWithTags<X, K, M> = X extends unknown ? WithTags<X, K, M> : never

/** Each bean of `M` under each of its tags. */
type Tagged<M, Own = WithoutIndex<M>> = { [K in keyof Own]: EachWithTags<Own[K], K, M> }[keyof Own]

/** Of the tagged beans, those that have the tag and are no `T`. */
type Unfit<Beans, Tag, T> = Beans extends { tag: Tag; type: infer Got }
  ? CouldBe<Got, T> extends true
    ? never
    : Beans
  : never

/** Of the tags, those whose beans are all of type `T`. */
type Fitting<Beans, Tags, T> = Tags extends unknown ? ([Unfit<Beans, Tags, T>] extends [never] ? Tags : never) : never

/** The tags of these beans that start with a letter. */
type TagsLike<Beans, Initial> = Beans extends { tag: infer Tag extends `${Spelt<Literals<Initial>>}${string}` }
  ? Tag
  : never

/** The tags that the searches among the uses `U` could be right about. */
type Claimed<U, Beans> = U extends { of: { tag: infer Tag } }
  ? Written<Tag>
  : U extends { of: { initial: infer Initial; each: infer T } }
    ? Fitting<Beans, TagsLike<Beans, Initial>, T>
    : never

/**
 * Of `all<T>(tag)` only the first letter of the tag is known. It is at fault if no tag with that letter fits, and one
 * of them is not what another search is after.
 */
type StraysByInitial<Beans, Tags, T, M> = [Fitting<Beans, Tags, T>] extends [never]
  ? Unfit<Beans, Exclude<Tags, Claimed<Uses<WithoutIndex<M>[keyof WithoutIndex<M>], unknown, M>, Beans>>, T>
  : never

/** The tagged beans that `Asker` may meet: never itself, and if it has a condition, surely only those with none. */
type Met<M, Asker> = Exclude<
  Tagged<M>,
  { id: Asker } | ([Extract<At<M, Spelt<Asker>, never>, Conditional>] extends [never] ? never : { isConditional: true })
>

/** The beans that the search `D` finds and that are no `T`. Among unknown beans, any may have the tag that was meant. */
export type Strays<D, T, M, Asker> = D extends { tag: infer Tag }
  ? Unfit<Met<M, Asker>, Literals<Tag>, T>
  : D extends { initial: infer Initial }
    ? string extends keyof M
      ? never
      : StraysByInitial<Met<M, Asker>, TagsLike<Tagged<M>, Initial>, T, M>
    : never
