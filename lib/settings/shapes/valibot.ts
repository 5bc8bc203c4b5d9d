import { isFunction } from '../../definitions/data.js'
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

// The shape of a valibot schema, from its public fields.

/** The members that valibot's schemas and actions have between them. */
interface ValibotPart {
  readonly type: string
  readonly literal: unknown
  readonly entries: Readonly<Record<string, ValibotPart>>
  readonly key: ValibotPart
  readonly value: ValibotPart
  readonly item: ValibotPart
  readonly items: ReadonlyArray<ValibotPart>
  readonly options: ReadonlyArray<ValibotPart>
  readonly wrapped: ValibotPart
  readonly getter: () => ValibotPart
  readonly rest?: ValibotPart
  readonly pipe?: ReadonlyArray<ValibotPart>
  readonly default?: unknown
  readonly fallback?: unknown
  readonly description?: string
}

/** A default that is a function may differ at each call, so it is not shown. */
const defaulted = (shape: Shape, value: unknown): Shape =>
  value === undefined || isFunction(value) ? optionalShape(shape) : shapeWithDefault(shape, value)

const structureOf = (part: ValibotPart, inner: (part: ValibotPart) => Shape): Shape => {
  const { type } = part
  const rest = part.rest ? { rest: inner(part.rest) } : type.startsWith('loose') && { rest: UNKNOWN }
  if (type.includes('object')) {
    const fields = Object.entries(part.entries).map(([name, entry]) => [name, inner(entry)] as const)
    return { _tag: 'Object', fields, ...rest }
  }
  if (type.includes('tuple')) return { _tag: 'Tuple', items: part.items.map(inner), ...rest }
  switch (type) {
    case 'string':
    case 'number':
    case 'boolean':
    case 'bigint':
    case 'null':
      return scalarShape(
        type === 'number' && part.pipe?.some((action) => /integer$/.test(action.type)) ? 'integer' : type,
      )
    case 'undefined':
      return { ...UNDEFINED, isOptional: false }
    case 'literal':
      return literalShape([part.literal])
    case 'picklist':
    case 'enum':
      return literalShape(part.options)
    case 'record':
      return recordShape(inner(part.key), inner(part.value), () => optionalShape(inner(part.value)))
    case 'array':
      return { _tag: 'List', item: inner(part.item) }
    case 'union':
    case 'variant':
      // valibot wants the key, even if a member takes `undefined`.
      return { ...unionShape(part.options.map(inner)), isOptional: false }
    case 'intersect':
      return intersectionShape(part.options.map(inner))
    case 'optional':
    case 'exact_optional':
      return defaulted(inner(part.wrapped), part.default)
    case 'nullish':
      return defaulted(unionShape([inner(part.wrapped), scalarShape('null')]), part.default)
    case 'nullable':
      return { ...unionShape([inner(part.wrapped), scalarShape('null')]), isOptional: false }
    case 'undefinedable':
    case 'non_optional':
    case 'non_nullable':
    case 'non_nullish':
      return { ...inner(part.wrapped), isOptional: false }
    case 'any':
    case 'unknown':
      return part.pipe ? UNKNOWN : ANYTHING
    case 'lazy':
      // A getter that takes the input may give another schema for each.
      return part.getter.length ? UNKNOWN : inner(part.getter())
    default:
      return UNKNOWN
  }
}

export const shapeOfValibot = (schema: unknown): Shape =>
  shapeReader<ValibotPart>((part, inner) => {
    const structure = structureOf(part, inner)
    const shape = 'fallback' in part ? defaulted({ getsText: 'last', ...structure }, part.fallback) : structure
    const description = part.pipe?.findLast(({ type }) => type === 'description')?.description
    return description === undefined ? shape : { ...shape, description }
  })(schema as ValibotPart)
