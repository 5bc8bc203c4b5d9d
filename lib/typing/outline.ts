// What the compiler keeps of a bean whose wiring is hidden: by a module, or because `only` may leave it out.

import type { Needs, Reached } from './needs.js'
import type { TagsOf } from './tagged.js'
import type { Conditional, Described, Fallback, Gives, Note, Open, Typed, Unmet, WithoutIndex } from './typed.js'
import type { IsEager, Omissible } from './visible.js'

/** The description `D` with more fields. */
export type Extended<D, More> = D & More extends infer All ? Typed<{ [K in keyof All]: All[K] }> : never

/** A bean of type `T`, with more fields in its description. */
type Giving<T, More> = unknown extends More ? Typed<{ gives: T }> : Extended<{ gives: T }, More>

/** The field for a bean's tags, if it has any. */
type Tagging<Tags> = [Tags] extends [never] ? unknown : { tags: Tags }

/** The fields of an outline. Each is written once, so that equal outlines are one type to the compiler. */
type NotEager = { eager: false }
type Maybe = { maybe: true }
type GivesWay = { fallback: true }
type IsSupplied = { supplied: true }
type IsOmissible = { omissible: true }

/** What is left of the bean `X` without its wiring: its type, when it exists and what it is found by. */
export type Outline<X, M, More = unknown> = X extends Note
  ? X
  : X extends Unmet
    ? Extended<X['~'], More>
    : Giving<
        Gives<X, M>,
        More &
          (true extends IsEager<X, M> ? unknown : NotEager) &
          (X extends Conditional ? Maybe : unknown) &
          (X extends Fallback ? GivesWay : unknown) &
          (X extends Described<IsSupplied> ? IsSupplied & (X extends Omissible ? IsOmissible : unknown) : unknown) &
          Tagging<TagsOf<X>>
      >

/** The ids that each bean refers to in any way. */
type AllNeeds<M> = { [K in keyof M]: Needs<M[K], true> }

/**
 * The beans after `only`. A bean that is not needed by id may be needed by class or tag, so it may be absent or not.
 */
export type Kept<M, Id, Certain = string extends Id ? never : Reached<AllNeeds<WithoutIndex<M>>, Id>> = {
  [K in keyof M]: string extends K ? M[K] : K extends Certain ? M[K] : Outline<M[K], M & Open, { maybe: true }>
} & {}
