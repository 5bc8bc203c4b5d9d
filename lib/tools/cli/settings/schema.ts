// The settings as a JSON Schema for a YAML or JSON settings file. It requires no key and forbids none, since other
// sources may have the rest, and other programs may read the same file.
import { pushTo } from '../../../definitions/data.js'
import { parseAs } from '../../../settings/parse.js'
import { choicesOf, type ScalarShape, type Shape } from '../../../settings/shape.js'
import { isFlat, isNull, type Place, type Segment } from './places.js'
import { spelt, typedAmong } from './rows.js'

type JsonSchema = Readonly<Record<string, unknown>>

const text = (pattern: string): JsonSchema => ({ type: 'string', pattern })

/** Each type also takes text that spells it, and a string takes a bare number or boolean as its text. */
const TYPES: Readonly<Record<ScalarShape['type'], ReadonlyArray<JsonSchema>>> = {
  string: [{ type: 'string' }, { type: 'number' }, { type: 'boolean' }],
  number: [{ type: 'number' }, text('^\\s*[+-]?(\\d*\\.?\\d+\\.?([eE][+-]?\\d+)?|0[xX][\\da-fA-F]+|Infinity)\\s*$')],
  integer: [{ type: 'integer' }, text('^\\s*[+-]?(\\d+|0[xX][\\da-fA-F]+)\\s*$')],
  bigint: [{ type: 'integer' }, text('^\\s*[+-]?(\\d+|0[xX][\\da-fA-F]+)\\s*$')],
  boolean: [{ type: 'boolean' }, text('^([Tt]rue|TRUE|[Ff]alse|FALSE|[Yy]es|YES|[Nn]o|NO|[Oo]n|ON|[Oo]ff|OFF|[01])$')],
  null: [],
}

/** What any key may hold: a placeholder, or nothing. */
const OPEN = { anyOf: [text('\\$\\{|^$'), { type: 'null' }] }

const anyOf = (schemas: ReadonlyArray<JsonSchema>): JsonSchema => ({
  anyOf: [...new Map(schemas.map((each) => [JSON.stringify(each), each])).values(), { $ref: '#/definitions/open' }],
})

/** The schemas of the values that a shape takes and that have no places of their own. */
const valuesOf = (shape: Shape): JsonSchema[] =>
  choicesOf(shape).flatMap((choice) => {
    if (choice._tag === 'Scalar')
      return choice.values && choice.type !== 'bigint' && choice.values.length
        ? { enum: choice.values }
        : TYPES[choice.type]
    if (choice._tag === 'Unknown') return {}
    if (!isFlat(choice)) return []
    // A list may be written with commas.
    return [{ type: 'array', ...(choice._tag === 'List' && { items: anyOf(valuesOf(choice.item)) }) }, ...TYPES.string]
  })

/** The default as JSON. That of a placeholder is text, and is given the type of its setting. */
const defaultOf = ({ shape, default: given }: Place): unknown => {
  const value = given?.value
  if (typeof value === 'string')
    return (
      (shape._tag === 'Scalar' && /number|integer|boolean/.test(shape.type)
        ? parseAs(shape.type.replace('integer', 'int'), value)
        : undefined) ?? value
    )
  if (value == null || typeof value === 'boolean' || Number.isFinite(value)) return value
  return /^[[{]/.test(spelt(value)) ? JSON.parse(spelt(value)) : spelt(value)
}

/** The schema of the value that all these places have in common at `depth`. */
const schemaAt = (places: ReadonlyArray<Place>, depth: number): JsonSchema => {
  const here = places.filter(({ path }) => path.length === depth)
  const below = new Map<Segment, Place[]>()
  for (const place of places) {
    const segment = place.path[depth]
    if (segment !== undefined) pushTo(below, typeof segment === 'number' ? 0 : segment, place)
  }
  const [items, rest] = [below.get(0), below.get(null)].map((some) => some && schemaAt(some, depth + 1))
  const names = [...below.keys()].filter((name) => typeof name === 'string').sort()
  const properties = Object.fromEntries(names.map((name) => [name, schemaAt(below.get(name) as Place[], depth + 1)]))
  const map = { type: 'object', properties, ...(rest && { additionalProperties: rest }) }
  const values = typedAmong(here).flatMap(({ shape }) => valuesOf(shape))
  const choices = [...(names.length || rest ? [map] : []), ...(items ? [{ type: 'array', items }] : []), ...values]
  const isNullable = here.some(({ shape }) => choicesOf(shape).some(isNull))
  const about = {
    description: here.find(({ shape }) => shape.description !== undefined)?.shape.description,
    default: here.map(defaultOf).find((value) => value !== undefined),
  }
  if (!depth || (choices.length === 1 && choices[0] === map && !isNullable)) return { ...about, ...map }
  return { ...about, ...(choices.length && anyOf(choices)) }
}

export const asSchema = (places: ReadonlyArray<Place>): string[] => {
  const $schema = 'http://json-schema.org/draft-07/schema#'
  return [JSON.stringify({ $schema, ...schemaAt(places, 0), definitions: { open: OPEN } }, null, 2)]
}
