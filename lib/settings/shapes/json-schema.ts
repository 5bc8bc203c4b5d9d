import { NONE } from '../../definitions/data.js'
import { ANYTHING, type Shape, UNKNOWN } from '../shape.js'
import {
  intersectionShape,
  literalShape,
  optionalShape,
  recordShape,
  scalarShape,
  shapeReader,
  shapeWithDefault,
  UNDEFINED,
  unionShape,
} from './parts.js'

// The shape of a schema that implements Standard JSON Schema, as those of zod 4 and ArkType do.

interface JsonSchema {
  readonly $ref?: string
  readonly type?: string | ReadonlyArray<string>
  readonly const?: unknown
  readonly enum?: ReadonlyArray<unknown>
  readonly anyOf?: ReadonlyArray<JsonSchema>
  readonly oneOf?: ReadonlyArray<JsonSchema>
  readonly allOf?: ReadonlyArray<JsonSchema>
  readonly properties?: Readonly<Record<string, JsonSchema>>
  readonly required?: ReadonlyArray<string>
  readonly propertyNames?: JsonSchema
  readonly patternProperties?: Readonly<Record<string, JsonSchema>>
  readonly additionalProperties?: JsonSchema | boolean
  readonly prefixItems?: ReadonlyArray<JsonSchema>
  readonly items?: JsonSchema | boolean
  readonly default?: unknown
  readonly description?: string
  /** Set by `fromZod`: a shape that overrides the rest, whether the input is optional, and whether it has `.catch`. */
  'x-shape'?: Shape
  'x-optional'?: boolean
  'x-catch'?: boolean
  /** Set by `fromZod` on an object, which in zod is never a list. */
  'x-zod'?: boolean
}

export type JsonSchemaOf = (options: { readonly target: string; readonly libraryOptions: object }) => JsonSchema

type Inner = (part: JsonSchema) => Shape

interface ZodPart {
  readonly def: {
    readonly type: string
    readonly coerce?: boolean
    readonly checks?: ReadonlyArray<unknown>
    readonly in?: { readonly _zod: ZodPart }
  }
  readonly optin?: string
  readonly values?: ReadonlySet<unknown>
}

/** What JSON Schema cannot say, or says of the output: `z.preprocess` takes any input, whatever follows it. */
const zodShapeOf = ({ def, values }: ZodPart, { type }: JsonSchema): Shape | undefined => {
  if (def.type === 'unknown' || def.type === 'any') return def.checks?.length ? UNKNOWN : ANYTHING
  if (def.type === 'bigint') return scalarShape('bigint')
  if (def.type === 'date') return scalarShape('string')
  if (def.type === 'undefined' || def.type === 'void') return UNDEFINED
  if (def.type === 'literal') return literalShape([...(values ?? NONE)])
  if (def.coerce && /^(boolean|number)$/.test(def.type)) return { ...scalarShape(type as 'number'), getsText: 'never' }
  return /^(transform|unknown|any)$/.test(`${def.in?._zod.def.type}`) ? UNKNOWN : undefined
}

const fromZod = ({ zodSchema, jsonSchema }: { zodSchema: { _zod: ZodPart }; jsonSchema: JsonSchema }): void => {
  const { _zod: part } = zodSchema
  const shape = zodShapeOf(part, jsonSchema)
  if (shape) jsonSchema['x-shape'] = shape
  if (part.def.type === 'object') jsonSchema['x-zod'] = true
  if (part.def.type === 'catch') jsonSchema['x-catch'] = true
  if (part.optin || 'x-optional' in jsonSchema) jsonSchema['x-optional'] = !!part.optin
}

/** Something of an ArkType schema that JSON Schema cannot say. `base` is as much as it can. */
interface ArkTypeGap {
  readonly code: string
  readonly base: unknown
  readonly domain?: string
  readonly value?: unknown
}

const fromArkType = ({ code, base, domain, value }: ArkTypeGap): unknown => {
  if (domain === 'bigint') return { 'x-shape': scalarShape('bigint') }
  if (code === 'defaultValue') return value
  // For a tuple with items after its rest, `base` would claim that those are like the rest.
  return code === 'arrayPostfix' ? {} : base
}

const restOf = (rest: JsonSchema | boolean | undefined, inner: Inner): Shape | undefined =>
  rest ? (rest === true ? UNKNOWN : inner(rest)) : undefined

/** ArkType's `object`, which takes a list too. */
const ANY_OBJECT: Shape = {
  _tag: 'Union',
  members: [
    { _tag: 'Record', value: UNKNOWN },
    { _tag: 'List', item: UNKNOWN, getsText: 'never' },
  ],
}

const objectOf = (part: JsonSchema, inner: Inner): Shape => {
  const { properties = {}, patternProperties = {}, additionalProperties, propertyNames } = part
  const required = new Set(part.required)
  const field = (name: string, shape: Shape): Shape => (required.has(name) ? shape : optionalShape(shape))
  const others = [...Object.values(patternProperties).map(inner), restOf(additionalProperties, inner) ?? []].flat()
  const rest = others.length ? unionShape(others) : undefined
  const fields = Object.entries(properties).map(([name, each]) => [name, field(name, inner(each))] as const)
  const isStrict = additionalProperties === false
  if (fields.length || (isStrict && !rest)) return { _tag: 'Object', fields, ...(rest && { rest }) }
  if (!rest && !propertyNames && !part['x-zod']) return ANY_OBJECT
  const value = rest ?? UNKNOWN
  return recordShape(propertyNames ? inner(propertyNames) : UNKNOWN, value, (name) => field(name, value))
}

const ofType = (type: string, part: JsonSchema, inner: Inner): Shape => {
  if (type === 'object') return objectOf(part, inner)
  if (type !== 'array') return scalarShape(type as 'string')
  const rest = restOf(part.items, inner)
  return part.prefixItems
    ? { _tag: 'Tuple', items: part.prefixItems.map(inner), ...(rest && { rest }) }
    : { _tag: 'List', item: rest ?? UNKNOWN }
}

const pointedAt = (root: JsonSchema, pointer: string): JsonSchema =>
  pointer
    .split('/')
    .slice(1)
    .reduce((part, name) => part[name.replaceAll('~1', '/').replaceAll('~0', '~') as never], root)

const structureOf = (part: JsonSchema, root: JsonSchema, inner: Inner): Shape => {
  const members = part.anyOf ?? part.oneOf
  if (part['x-shape']) return part['x-shape']
  if (part.$ref) return inner(pointedAt(root, part.$ref))
  if ('const' in part || part.enum) return literalShape(part.enum ?? [part.const])
  if (members) return unionShape(members.map(inner))
  if (part.type) return unionShape([part.type].flat().map((type) => ofType(type, part, inner)))
  return part.allOf ? intersectionShape(part.allOf.map(inner)) : UNKNOWN
}

/** With these, neither library refuses what JSON cannot say. `fallback` is ArkType's, and the rest are zod's. */
const LIBRARY_OPTIONS = {
  unrepresentable: 'any',
  override: fromZod,
  // Only the description is taken from `.meta`, since a `type` or a `default` there changes nothing that zod accepts.
  metadata: { get: ({ description }: { readonly description?: string }) => description && { description } },
  fallback: fromArkType,
}

export const shapeOfJsonSchema = (jsonSchemaOf: JsonSchemaOf): Shape => {
  const root = jsonSchemaOf({ target: 'draft-2020-12', libraryOptions: LIBRARY_OPTIONS })
  return shapeReader<JsonSchema>((part, inner) => {
    const plain = structureOf(part, root, inner)
    const structure: Shape = part['x-catch'] ? { getsText: 'last', ...plain, isOptional: true } : plain
    const shape =
      'default' in part
        ? shapeWithDefault(structure, part.default)
        : part['x-optional']
          ? optionalShape(structure)
          : structure
    return part.description === undefined ? shape : { ...shape, description: part.description }
  })(root)
}
