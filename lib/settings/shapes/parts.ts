// The building blocks of shapes, shared by the readers of all schema libraries.

import { NONE, pushTo } from '../../definitions/data.js'
import {
  choicesOf,
  isMap,
  type ObjectShape,
  type RecordShape,
  type ScalarShape,
  type ScalarValue,
  type Shape,
  UNKNOWN,
} from '../shape.js'

type Field = ObjectShape['fields'][number]

/** `undefined`, which a setting can only be by being left out. */
export const UNDEFINED: Shape = { _tag: 'Union', members: NONE, isOptional: true }

export const scalarShape = (type: ScalarShape['type']): ScalarShape => ({ _tag: 'Scalar', type })

export const unionShape = (members: ReadonlyArray<Shape>): Shape =>
  members.length === 1
    ? (members[0] as Shape)
    : { _tag: 'Union', members, ...(members.some(({ isOptional }) => isOptional) && { isOptional: true }) }

/** The shape that takes just these values. */
export const literalShape = (values: ReadonlyArray<unknown>): Shape => {
  const byType = new Map<string, ScalarValue[]>()
  for (const value of values) pushTo(byType, value === null ? 'null' : typeof value, value as ScalarValue)
  return unionShape(
    Array.from(byType, ([type, same]) =>
      /^(string|number|boolean|bigint|null)$/.test(type) ? { ...scalarShape(type as 'string'), values: same } : UNKNOWN,
    ),
  )
}

export const optionalShape = (shape: Shape): Shape => ({ ...shape, isOptional: true })

export const shapeWithDefault = (shape: Shape, value: unknown): Shape => ({
  ...optionalShape(shape),
  default: { value },
})

/** A record whose keys are a few literals is an object with those fields. */
export const recordShape = (keys: Shape, value: Shape, fieldOf: (name: string) => Shape): Shape => {
  const names = choicesOf(keys).map((each) => (each._tag === 'Scalar' ? each.values : undefined))
  return names.every(Boolean)
    ? { _tag: 'Object', fields: names.flat().map((name) => [`${name}`, fieldOf(`${name}`)]) }
    : { _tag: 'Record', value }
}

const asObject = (shape: ObjectShape | RecordShape): ObjectShape =>
  shape._tag === 'Object' ? shape : { _tag: 'Object', fields: NONE, rest: shape.value }

const bothFields = (fields: ReadonlyArray<Field>): Field[] => {
  const byName = new Map<string, Shape>()
  for (const [name, shape] of fields) {
    const other = byName.get(name)
    byName.set(name, other ? { ...both(other, shape), isOptional: !!other.isOptional && !!shape.isOptional } : shape)
  }
  return [...byName]
}

const both = (a: Shape, b: Shape): Shape => {
  // A union without members may be a recursive shape that is still being read.
  if (a._tag === 'Union') return a.members.length ? unionShape(a.members.map((member) => both(member, b))) : UNKNOWN
  if (b._tag === 'Union') return both(b, a)
  if (a._tag === 'Scalar' && b._tag === 'Scalar') return a.values ? a : b
  if (!isMap(a) || !isMap(b)) return a === b ? a : UNKNOWN
  const [first, second] = [asObject(a), asObject(b)]
  const rest = first.rest ?? second.rest
  return { _tag: 'Object', fields: bothFields([...first.fields, ...second.fields]), ...(rest && { rest }) }
}

export const intersectionShape = (members: ReadonlyArray<Shape>): Shape => members.reduce(both)

/** Reads each part of a schema once. A recursive use of a part gets a union whose one member is filled in later. */
export const shapeReader = <Part>(
  read: (part: Part, inner: (part: Part) => Shape) => Shape,
): ((part: Part) => Shape) => {
  const known = new Map<Part, Shape>()
  const inner = (part: Part): Shape => {
    if (!known.has(part)) {
      const members: Shape[] = []
      known.set(part, { _tag: 'Union', members })
      members.push(read(part, inner))
      known.set(part, members[0] as Shape)
    }
    return known.get(part) as Shape
  }
  return inner
}
