// A default that a function gives, such as a random id, must not be listed: `--check` would never pass.

import { isDeepStrictEqual } from 'node:util'
import type { Schema } from '../../../definitions/schema.js'
import type { Shape } from '../../../settings/shape.js'
import { readShape } from '../../../settings/shapes/index.js'

const partsOf = (shape: Shape): ReadonlyArray<Shape> => {
  const rest = 'rest' in shape && shape.rest ? [shape.rest] : []
  if ('fields' in shape) return [...shape.fields.map(([, field]) => field), ...rest]
  if ('items' in shape) return [...shape.items, ...rest]
  return 'members' in shape ? shape.members : 'item' in shape ? [shape.item] : 'value' in shape ? [shape.value] : []
}

/** The shape of a schema, without the defaults that differ between two readings at different times. */
export const steadyShapeOf = (schema: Schema): Shape => {
  const shape = readShape(schema)
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2)
  const pairs = new Map([[shape, readShape(schema)]])
  for (const [first, second] of pairs) {
    // Nobody else has this reading, so it can be changed in place.
    if (!isDeepStrictEqual(first.default, second.default)) Reflect.deleteProperty(first, 'default')
    const others = partsOf(second)
    for (const [index, part] of partsOf(first).entries()) pairs.set(part, others[index] ?? part)
  }
  return shape
}
