// Compares the types that the compiler declared. In case of doubt, a type fits.
import type { ObjectType, Type } from '../declared.js'

const COMPOSITE = ['literal', 'union', 'array', 'tuple', 'set', 'map', 'record'] as const

export type Kind = Extract<Type, string> | Exclude<(typeof COMPOSITE)[number], 'literal' | 'tuple'> | 'object'

export const isObjectType = (type: Type): type is ObjectType =>
  typeof type === 'object' && !COMPOSITE.some((key) => key in type)

/** What a type is at its top: a literal counts as its primitive, and a tuple as an array. */
export const kindOfType = (type: Type): Kind => {
  if (typeof type === 'string') return type
  if ('literal' in type) return typeof type.literal as Kind
  return 'tuple' in type ? 'array' : ((COMPOSITE.find((key) => key in type) as Kind | undefined) ?? 'object')
}

const membersOfUnion = (type: Type): Type[] =>
  typeof type === 'object' && 'union' in type ? type.union.flatMap(membersOfUnion) : [type]

/** The types that a value may be of, but for `null` and `undefined`. */
export const choicesOf = (type: Type): Type[] =>
  membersOfUnion(type).filter((each) => each !== 'null' && each !== 'undefined')

/** The only type in a union apart from `null` and `undefined`. A wider union gives `unknown`. */
export const onlyChoice = (type: Type): Type => {
  const [only = 'unknown', ...others] = choicesOf(type)
  return others.length ? 'unknown' : only
}

export const mayBeNull = (type: Type): boolean => membersOfUnion(type).includes('null')

export const mayBeAbsent = (type: Type): boolean =>
  membersOfUnion(type).some((each) => each === 'undefined' || each === 'unknown')

/** The type of the items of an array, a set, a map or a record; for a tuple, of the one at `index`. */
export const itemOf = (type: Type, index = 0): Type => {
  if (typeof type !== 'object') return 'unknown'
  if ('array' in type) return type.array
  if ('set' in type) return type.set
  if ('tuple' in type) return type.tuple[index] ?? 'unknown'
  return 'map' in type ? type.map[1] : 'record' in type ? type.record : 'unknown'
}

export const showType = (type: Type): string => {
  if (typeof type === 'string') return type
  if ('literal' in type) return JSON.stringify(type.literal)
  if ('union' in type) return (choicesOf(type).length ? choicesOf(type) : type.union).map(showType).join(' | ')
  if ('array' in type)
    return choicesOf(type.array).length > 1 ? `(${showType(type.array)})[]` : `${showType(type.array)}[]`
  if ('tuple' in type) return `[${type.tuple.map(showType).join(', ')}]`
  if ('set' in type) return `Set<${showType(type.set)}>`
  if ('map' in type) return `Map<${type.map.map(showType).join(', ')}>`
  if ('record' in type) return `Record<string, ${showType(type.record)}>`
  return type.name ?? type.like ?? (type.fields ? `{ ${Object.keys(type.fields).join(', ')} }` : 'object')
}

/** The type of something given, which must not show a value. */
export const showGiven = (type: Type): string =>
  [
    ...new Set(
      choicesOf(type).map((each) =>
        typeof each === 'object' && 'literal' in each ? kindOfType(each) : showType(each),
      ),
    ),
  ].join(' | ')

const PRIMITIVE: ReadonlyArray<Kind> = ['string', 'number', 'boolean', 'bigint']
const BUILT_IN: Partial<Record<Kind, string>> = { array: 'Array', set: 'Set', map: 'Map', function: 'Function' }

/** An array, a tuple or a set. */
export const isList = (type: Type): boolean => /^(array|set)$/.test(kindOfType(type))

export const isPrimitive = (type: Type): boolean => PRIMITIVE.includes(kindOfType(type))

/** A primitive type that is no literal, or an array, a set, a map or a record. */
export const isPlainType = (type: Type): boolean =>
  typeof type === 'string' ? isPrimitive(type) : ['array', 'set', 'map', 'record'].some((key) => key in type)

/** A type such as `{}` or `Iterable<string>`, which a primitive or a collection of this kind may satisfy. */
const isLoose = ({ name, fields, like }: ObjectType, kind: Kind): boolean =>
  /^(Object|Iterable|ArrayLike)\b/.test(name ?? '') ||
  (fields
    ? Object.keys(fields).every((key) => key === (kind === 'set' || kind === 'map' ? 'size' : 'length'))
    : !name && (!like || like === '{}'))

const objectFits = ({ is, fits = [] }: ObjectType, wanted: Type): boolean => {
  if (isPrimitive(wanted)) return false
  if (!is) return true
  if (!isObjectType(wanted)) return kindOfType(wanted) === 'record' || fits.includes(`${BUILT_IN[kindOfType(wanted)]}`)
  const name = wanted.like ?? wanted.name
  return name === undefined || is.includes(`${wanted.name}`) || fits.includes(name)
}

const oneFits = (given: Type, wanted: Type): boolean => {
  if (given === 'unknown' || wanted === 'unknown') return true
  if (isObjectType(given)) return objectFits(given, wanted)
  const kind = kindOfType(given)
  if (isObjectType(wanted)) return kind === 'record' || kind === 'function' || isLoose(wanted, kind)
  if (kind !== kindOfType(wanted)) return false
  if (typeof given === 'string' || typeof wanted === 'string') return true
  if ('literal' in given && 'literal' in wanted) return given.literal === wanted.literal
  return 'tuple' in given || 'tuple' in wanted || fits(itemOf(given), itemOf(wanted))
}

/** Whether what is of type `given` may be of type `wanted`. `null` and `undefined` fit everything. */
export const fits = (given: Type, wanted: Type): boolean => {
  const choices = choicesOf(given)
  return !choices.length || choices.some((each) => choicesOf(wanted).some((choice) => oneFits(each, choice)))
}

export const lengthDiffers = (type: Type, length: number): boolean =>
  typeof type === 'object' && 'tuple' in type && type.tuple.length !== length
