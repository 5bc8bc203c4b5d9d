// Takes a use of a setting apart by the shape of its schema, into one place for each key.
import { isRecord, own } from '../../../definitions/data.js'
import { exceeded } from '../../../errors/errors.js'
import { raise } from '../../../errors/raise.js'
import { choicesOf, isMap, type Shape } from '../../../settings/shape.js'
import type { Use } from './uses.js'

/** Schemas that refer to one another can have more keys than could be listed. */
const MAX_PLACES = 50_000

/** One part of a key: a name, the index of an item, or `null` for any name. */
export type Segment = string | number | null

/** One key that one use reads. */
export interface Place extends Pick<Use, 'key' | 'user' | 'requiredIf' | 'default'> {
  readonly path: ReadonlyArray<Segment>
  readonly shape: Shape
  /** False if no schema says what the type is. */
  readonly isDeclared: boolean
  /** It only holds other places, and has nothing of its own to say. */
  readonly isGroup?: boolean
  /** The key around it that has the same shape. */
  readonly repeats?: string | undefined
}

const itemsOf = (shape: Shape): ReadonlyArray<Shape> =>
  shape._tag === 'List'
    ? [shape.item]
    : shape._tag === 'Tuple'
      ? [...shape.items, ...(shape.rest ? [shape.rest] : [])]
      : []

const isSingle = ({ _tag }: Shape): boolean => _tag === 'Scalar' || _tag === 'Unknown'

/** True of what one text can say: a single value, or a list of them. */
export const isFlat = (shape: Shape): boolean =>
  isSingle(shape) || (!isMap(shape) && itemsOf(shape).flatMap(choicesOf).every(isSingle))

export const isNull = (shape: Shape): boolean => shape._tag === 'Scalar' && shape.type === 'null'

const partsOf = (shape: Shape): ReadonlyArray<readonly [Segment, Shape]> => {
  if (shape._tag === 'Record') return [[null, shape.value]]
  if (shape._tag !== 'Object') return itemsOf(shape).map((item, index) => [index, item])
  return shape.rest && shape.rest._tag !== 'Unknown' ? [...shape.fields, [null, shape.rest]] : shape.fields
}

/** What is the same in each mention of a recursive schema, whatever default or description the mention adds. */
const identityOf = (shape: Shape): unknown =>
  shape._tag === 'Object' ? shape.fields : shape._tag === 'Tuple' ? shape.items : partsOf(shape)[0]?.[1]

const keyBelow = (key: string, segment: Segment): string =>
  typeof segment === 'number' ? `${key}[${segment}]` : `${key}${key && '.'}${segment ?? '<name>'}`

/** In words, when a value has this one of several shapes: by the field that tells them apart, if there is one. */
const whenChosen = (key: string, choice: Shape): string => {
  for (const [name, field] of choice._tag === 'Object' ? choice.fields : [])
    if (field._tag === 'Scalar' && field.values?.length === 1 && field.type !== 'bigint')
      return `${keyBelow(key, name)} is ${JSON.stringify(field.values[0])}`
  return `${key} has this form`
}

/** The conditions under which one part of one choice of a place needs a value, if its own shape does. */
const neededBelow = (
  { key, shape, requiredIf }: Place,
  choice: Shape,
  segment: Segment,
  part: Shape,
): Place['requiredIf'] => {
  // An entry of a record and an item of a list are never required, but their fields may be.
  if (segment === null || choice._tag === 'List')
    return choicesOf(part).some(isFlat) ? undefined : [`${keyBelow(key, segment)} is set`]
  const others = choicesOf(shape).filter((other) => other !== choice)
  const mayLack = shape.isOptional || others.some(isNull)
  const isInAll = others.every(
    (other) => isNull(other) || partsOf(other).some(([name, { isOptional }]) => name === segment && !isOptional),
  )
  return requiredIf?.concat(mayLack ? `${key} is set` : [], isInAll ? [] : whenChosen(key, choice))
}

const neededAt = ({ shape, requiredIf }: Place): Place['requiredIf'] => {
  // What declares nothing of its input cannot be trusted to say whether it needs one.
  if (shape._tag === 'Unknown' && !shape.default) return requiredIf?.concat('its schema needs it')
  return shape.isOptional ? undefined : requiredIf
}

/** Adds a place and all below it to `found`. `around` has the key of each shape that the place lies in. */
const spread = (place: Place, around: ReadonlyMap<unknown, string>, found: Place[]): void => {
  if (found.length > MAX_PLACES) raise([exceeded(MAX_PLACES, `a section has more than ${MAX_PLACES} keys`)])
  const { key, shape } = place
  const fallback = place.default ?? shape.default
  const choices = choicesOf(shape).filter((choice) => !isNull(choice))
  const nested = choices.filter((choice) => !isFlat(choice))
  const repeats = nested.map((choice) => around.get(identityOf(choice))).find((each) => each !== undefined)
  const isOnlyMap = choices.length > 0 && choices.every(isMap)
  // The default of an object is shown at its fields.
  const shown = isOnlyMap && choices.every(({ _tag }) => _tag === 'Object') ? undefined : fallback
  found.push({
    ...place,
    default: shown,
    requiredIf: isOnlyMap ? undefined : neededAt(place),
    isGroup: isOnlyMap && !shown && repeats === undefined && shape.description === undefined,
    repeats,
  })
  for (const choice of repeats === undefined ? nested : [])
    for (const [segment, part] of partsOf(choice)) {
      const given = isRecord(fallback?.value) && typeof segment === 'string' ? own(fallback.value, segment) : undefined
      const inner: Place = {
        ...place,
        key: keyBelow(key, segment),
        path: [...place.path, segment],
        shape: part,
        default: given === undefined ? undefined : { value: given },
        requiredIf: neededBelow(place, choice, segment, part),
      }
      spread(inner, new Map(around).set(identityOf(choice), key), found)
    }
}

const pathOf = ({ key, isComputed }: Use): Segment[] =>
  Array.from(key.matchAll(/\[(\d+)\]|(?:<[^>]*>|(?!\[\d+\])[^.])+/g), ([name, index]) =>
    index ? Number(index) : isComputed && name.includes('<') ? null : name,
  )

/** The places that a use reads, if its schema has this shape. It raises if they are too many. */
export const placesOf = (use: Use, shape: Shape): Place[] => {
  const { key, user, requiredIf } = use
  const place = {
    key,
    user,
    requiredIf,
    default: use.default,
    path: pathOf(use),
    shape,
    isDeclared: use.as !== undefined,
  }
  if (!use.reads || (use.reads === 'value' && choicesOf(shape).every(isFlat))) return [place]
  if (shape._tag === 'Unknown')
    return [{ ...place, key: keyBelow(key, null), path: [...place.path, null], requiredIf: undefined }]
  const found: Place[] = []
  // A placeholder needs a value or a default of its own, whatever its schema allows.
  const { default: _, ...bare } = shape
  spread(use.reads === 'value' ? { ...place, shape: { ...bare, isOptional: false } } : place, new Map(), found)
  return found
}
