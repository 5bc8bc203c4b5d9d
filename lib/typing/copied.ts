// What the compiler knows of a copy under a prefix, and how references are changed for it.

import type { Defining, Has, Spelt, Typed, WithoutIndex } from './typed.js'

/** What the id `K` becomes. `string`, which is not checked, stands for an inner bean. */
type IdIn<K, With> = string extends K
  ? K
  : With extends Has<K, infer X>
    ? X extends { readonly '~': { ref: infer Id } }
      ? Id
      : string
    : K

/** Each injection of an array or a record, substituted. */
type EachIn<A, With> = A extends unknown ? { [I in keyof A]: Substituted<A[I], With> } : never

/** A bean's options, substituted. */
type OptionsIn<O, With> = O extends object
  ? {
      [Key in keyof O]: Key extends 'properties'
        ? EachIn<O[Key], With>
        : Key extends 'dependsOn'
          ? O[Key] extends ReadonlyArray<infer K>
            ? ReadonlyArray<K extends unknown ? IdIn<K, With> : never>
            : O[Key]
          : Key extends 'parent'
            ? IdIn<O[Key], With>
            : O[Key]
    }
  : O

/** A description, substituted. */
type FieldsIn<D, With> = D extends unknown
  ? {
      [Key in keyof D]: Key extends 'args' | 'parts'
        ? EachIn<D[Key], With>
        : Key extends 'optional' | 'lazy' | 'holder' | 'expects'
          ? Substituted<D[Key], With>
          : Key extends 'options'
            ? OptionsIn<D[Key], With>
            : Key extends 'recipe'
              ? FieldsIn<D[Key], With>
              : D[Key]
    }
  : never

/** The injection `X`, with each reference to an id of `With` changed to what that holds. */
export type Substituted<X, With> = X extends { readonly '~': infer D }
  ? D extends { ref: infer K }
    ? string extends K
      ? X
      : With extends Has<K, infer Other>
        ? Other
        : X
    : D extends
          | { recipe: unknown }
          | { parts: unknown }
          | { optional: unknown }
          | { lazy: unknown }
          | { expects: unknown }
      ? Typed<FieldsIn<D, With>>
      : X
  : X

/** The id of a bean in a copy. What is only required keeps its id. */
type CopyId<Prefix, K, X> = [Defining<X>] extends [never] ? K : `${Spelt<Prefix>}.${Spelt<K>}`

/** For each id that a copy defines, a reference to the new id. */
type Copies<Prefix, Own> = {
  [K in keyof Own as [Defining<Own[K]>] extends [never] ? never : K]: Typed<{ ref: `${Spelt<Prefix>}.${Spelt<K>}` }>
}

/** The beans of a copy. Under a prefix that is not a literal, only what they require is known. */
export type Prefixed<Prefix, M, Own = WithoutIndex<M>> = string extends Prefix
  ? { [K in keyof Own as [Defining<Own[K]>] extends [never] ? K : never]: Own[K] } & Record<string, unknown>
  : { [K in keyof M as string extends K ? K : CopyId<Prefix, K, M[K]>]: Substituted<M[K], Copies<Prefix, Own>> }
