// What a schema declares of its input, as plain data. A recursive schema gives a shape that contains itself.

interface Traits<Tag> {
  readonly _tag: Tag
  /** The key may be left out. True of all that have a default. */
  readonly isOptional?: boolean
  /** What the schema declares for a key that is left out. */
  readonly default?: { readonly value: unknown }
  readonly description?: string
}

export interface ObjectShape extends Traits<'Object'> {
  readonly fields: ReadonlyArray<readonly [name: string, shape: Shape]>
  /** The shape of every other key, if the schema keeps other keys. */
  readonly rest?: Shape
  /** The schema refuses other keys. */
  readonly isStrict?: boolean
}

export interface RecordShape extends Traits<'Record'> {
  readonly value: Shape
}

export interface ListShape extends Traits<'List'> {
  readonly item: Shape
}

export interface TupleShape extends Traits<'Tuple'> {
  readonly items: ReadonlyArray<Shape>
  readonly rest?: Shape
}

export interface UnionShape extends Traits<'Union'> {
  readonly members: ReadonlyArray<Shape>
}

export interface ScalarShape extends Traits<'Scalar'> {
  readonly type: 'string' | 'number' | 'integer' | 'boolean' | 'bigint' | 'null'
  /** The only values that it takes. */
  readonly values?: ReadonlyArray<string | number | boolean | bigint | null>
}

/** What declares nothing of its input: a hand-made codec, or a schema that takes anything. */
export type UnknownShape = Traits<'Unknown'>

export type Shape = ObjectShape | RecordShape | ListShape | TupleShape | UnionShape | ScalarShape | UnknownShape
