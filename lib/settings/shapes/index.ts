import { isStandard, type Schema } from '../../definitions/schema.js'
import { type Shape, UNKNOWN } from '../shape.js'
import { shapeOfCodec } from './io-ts.js'
import { type JsonSchemaOf, shapeOfJsonSchema } from './json-schema.js'
import { shapeOfValibot } from './valibot.js'

// Reads the shape that a schema declares. Each library has a reader in this folder.

/** Reads the shape anew. Defaults that a function gives may differ from one call to the next. */
export const readShape = (schema: Schema): Shape => {
  try {
    if (!isStandard(schema)) return shapeOfCodec(schema)
    const { vendor, jsonSchema } = schema['~standard'] as { vendor?: string; jsonSchema?: { input: JsonSchemaOf } }
    if (vendor === 'valibot' && 'type' in schema) return shapeOfValibot(schema)
    return jsonSchema ? shapeOfJsonSchema((options) => jsonSchema.input(options)) : UNKNOWN
  } catch {
    // A schema that cannot describe itself still validates.
    return UNKNOWN
  }
}

const shapes = new WeakMap<Schema, Shape>()

/** The shape that a schema declares, or `Unknown`. */
export const shapeOf = (schema: Schema): Shape => {
  if (!shapes.has(schema)) shapes.set(schema, readShape(schema))
  return shapes.get(schema) as Shape
}
