// What a schema declares of its input, as plain data. A recursive schema gives a shape that contains itself.

interface Traits<Tag> {
  readonly _tag: Tag
  /** The key may be left out. True of all that have a default. */
  readonly isOptional?: boolean
  /** What the schema declares for a key that is left out. */
  readonly default?: { readonly value: unknown }
  readonly description?: string
  /**
   * When the schema gets a text unconverted: `always` if it parses text itself, `first` if it likely does, `last` if it
   * might, and `never` if it would coerce text wrongly. By default a scalar gets only text that cannot be converted,
   * and a container gets no text.
   */
  readonly getsText?: 'always' | 'first' | 'last' | 'never'
}

export interface ObjectShape extends Traits<'Object'> {
  readonly fields: ReadonlyArray<readonly [name: string, shape: Shape]>
  /** The shape of every other key, if the schema keeps other keys. */
  readonly rest?: Shape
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
  readonly values?: ReadonlyArray<ScalarValue>
}

export type ScalarValue = string | number | boolean | bigint | null

/** What declares nothing of its input, such as a hand-made codec. */
export interface UnknownShape extends Traits<'Unknown'> {
  /** It is known to take any input as it is. */
  readonly takesAnything?: boolean
}

export type Shape = ObjectShape | RecordShape | ListShape | TupleShape | UnionShape | ScalarShape | UnknownShape

export const UNKNOWN: Shape = { _tag: 'Unknown' }

export const ANYTHING: Shape = { _tag: 'Unknown', takesAnything: true }

const writtenMembers: Shape[] = [{ _tag: 'Scalar', type: 'string' }]
/** Any maps, lists and scalars, as written. For keys that a schema does not name, or takes as they are. */
export const AS_WRITTEN: Shape = { _tag: 'Union', members: writtenMembers }
writtenMembers.push({ _tag: 'List', item: AS_WRITTEN }, { _tag: 'Record', value: AS_WRITTEN })

const choices = new WeakMap<Shape, ReadonlyArray<Choice>>()

/** A shape that is no union. */
export type Choice = Exclude<Shape, UnionShape>

/** The shapes that a value may have, with unions taken apart. */
export const choicesOf = (shape: Shape): ReadonlyArray<Choice> => {
  if (shape._tag !== 'Union') return [shape]
  if (!choices.has(shape)) {
    const all = new Set<Shape>([shape])
    for (const each of all) if (each._tag === 'Union') for (const member of each.members) all.add(member)
    choices.set(
      shape,
      [...all].filter((each) => each._tag !== 'Union'),
    )
  }
  return choices.get(shape) as ReadonlyArray<Choice>
}

export const isMap = (shape: Shape): shape is ObjectShape | RecordShape =>
  shape._tag === 'Object' || shape._tag === 'Record'

export const isList = (shape: Shape): shape is ListShape | TupleShape => shape._tag === 'List' || shape._tag === 'Tuple'

/** The shape of the item at an index. A tuple has none past its end. */
export const itemShapeOf = (shape: ListShape | TupleShape, index: number): Shape | undefined =>
  shape._tag === 'List' ? shape.item : (shape.items[index] ?? shape.rest)
