// What the compiler knows of searches by tag.
import type { Described, Gives, Known, LiteralOf, Text } from '../typing.js'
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
type WithTags<X, K, M, Tag = TagsOf<X>> = Tag extends string ? { id: K; tag: Tag; type: Gives<X, M> } : never

/** The same for each definition of one id. */
type EachWithTags<X, K, M> = X extends unknown ? WithTags<X, K, M> : never

/** EachWithTags bean of `M` under each of its tags. */
type Tagged<M, Own = Known<M>> = { [K in keyof Own]: EachWithTags<Own[K], K, M> }[keyof Own]

/** Of the tagged beans, those that have the tag and are no `T`. */
type Unfit<Beans, Tag, T> = Beans extends { tag: Tag; type: infer Got }
  ? CouldBe<Got, T> extends true
    ? never
    : Beans
  : never

/** Of the tags, those whose beans are all of type `T`. */
type Fitting<Beans, Tags, T> = Tags extends unknown ? ([Unfit<Beans, Tags, T>] extends [never] ? Tags : never) : never

/** The tags of these beans that start with a letter. */
type TagsLike<Beans, Initial> = Beans extends { tag: infer Tag extends `${Text<Literals<Initial>>}${string}` }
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
  ? Unfit<Beans, Exclude<Tags, Claimed<Uses<Known<M>[keyof Known<M>], unknown, M>, Beans>>, T>
  : never

/** The beans that the search `D` finds and that are no `T`. A bean never collects itself. */
export type Strays<D, T, M, Asker> = D extends { tag: infer Tag }
  ? Unfit<Exclude<Tagged<M>, { id: Asker }>, Literals<Tag>, T>
  : D extends { initial: infer Initial }
    ? StraysByInitial<Exclude<Tagged<M>, { id: Asker }>, TagsLike<Tagged<M>, Initial>, T, M>
    : never
