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

// The shape of an io-ts type, from its structure.

/** The members that io-ts's own types have between them. beanfold's codecs bring their `shape`. */
interface CodecPart {
  readonly _tag?: string
  readonly name: string
  readonly decode: (input: unknown) => unknown
  readonly validate: (input: unknown, context: []) => { readonly _tag: string; readonly right?: unknown }
  readonly shape?: Shape
  readonly value: unknown
  readonly keys: object
  readonly props: Readonly<Record<string, CodecPart>>
  readonly type: CodecPart
  readonly types: ReadonlyArray<CodecPart>
  readonly domain: CodecPart
  readonly codomain: CodecPart
}

const structureOf = (codec: CodecPart, inner: (part: CodecPart) => Shape): Shape => {
  const kind = codec._tag?.replace(/Type$/, '')
  switch (kind) {
    case 'String':
    case 'Number':
    case 'Boolean':
    case 'BigInt':
    case 'Null':
      return scalarShape(kind.toLowerCase() as 'string')
    case 'Undefined':
    case 'Void':
      return UNDEFINED
    case 'Literal':
      return literalShape([codec.value])
    case 'Keyof':
      return literalShape(Object.keys(codec.keys))
    case 'Interface':
    case 'Partial': {
      const field = (part: CodecPart): Shape => (kind === 'Partial' ? optionalShape(inner(part)) : inner(part))
      return { _tag: 'Object', fields: Object.entries(codec.props).map(([name, part]) => [name, field(part)]) }
    }
    case 'Dictionary':
      return recordShape(inner(codec.domain), inner(codec.codomain), () => inner(codec.codomain))
    case 'AnyDictionary':
      return { _tag: 'Record', value: ANYTHING }
    case 'AnyArray':
      return { _tag: 'List', item: ANYTHING }
    case 'Unknown':
    case 'Any':
      return ANYTHING
    case 'Array':
    case 'ReadonlyArray':
      return { _tag: 'List', item: inner(codec.type) }
    case 'Tuple':
      return { _tag: 'Tuple', items: codec.types.map(inner) }
    case 'Union':
      return unionShape(codec.types.map(inner))
    case 'Intersection':
      return intersectionShape(codec.types.map(inner))
    case 'Refinement':
      if (inner(codec.type)._tag === 'Unknown') return UNKNOWN
      return codec.name === 'Int' && codec.type._tag === 'NumberType' ? scalarShape('integer') : inner(codec.type)
    case 'Exact':
    case 'Readonly':
    case 'Recursive':
      return inner(codec.type)
    default:
      return kind === undefined && codec.shape?._tag === 'Scalar' ? codec.shape : UNKNOWN
  }
}

/**
 * `withFallback`, `fromNullable` and `withValidate` copy a codec and change how it validates. A copy is recognised by
 * its unbound `decode`. The structure shows no default, so the copy is run on `undefined` to find one.
 */
const asChanged = (codec: CodecPart, shape: Shape): Shape => {
  const absent = codec.validate(undefined, [])
  const hasDefault = absent._tag === 'Right'
  const changed: Shape = { getsText: hasDefault || shape._tag === 'Scalar' ? 'last' : 'first', ...shape }
  return hasDefault ? shapeWithDefault(changed, absent.right) : changed
}

export const shapeOfCodec = (codec: unknown): Shape =>
  shapeReader<CodecPart>((part, inner) => {
    const shape = structureOf(part, inner)
    if (part.decode.name.startsWith('bound')) return shape
    return shape._tag === 'Unknown' ? UNKNOWN : asChanged(part, shape)
  })(codec as CodecPart)
