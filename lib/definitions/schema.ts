// The two kinds of schema that decode a value: io-ts codecs and Standard Schemas.
import type { Decoder } from 'io-ts'

/** An io-ts codec that can be given text. */
export type Codec<T = unknown> = Pick<Decoder<string, T>, 'name' | 'decode'>

/** The part of https://standardschema.dev that beanfold uses. zod, valibot and ArkType implement it. */
export interface StandardSchema<T = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => unknown
    readonly types?: { readonly output: T } | undefined
  }
}

/** An io-ts codec or a Standard Schema that gives a `T`. */
export type Schema<T = unknown> = Codec<T> | StandardSchema<T>

/** Schemas by the names that `as` may give. */
export type Converters = Readonly<Record<string, Schema>>

/** The type that a schema gives. A zod schema has a `decode` too, so Standard Schema is tested first. */
export type Output<S> = S extends StandardSchema<infer T> ? T : S extends Codec<infer T> ? T : never

export const isStandard = (value: unknown): value is StandardSchema =>
  typeof (value as Partial<StandardSchema> | undefined)?.['~standard']?.validate === 'function'

/** Whether a value is a schema of either kind. An ArkType schema is a function, so ask this before `typeof`. */
export const isSchema = (value: unknown): value is Schema =>
  isStandard(value) || typeof (value as Partial<Codec> | undefined)?.decode === 'function'
