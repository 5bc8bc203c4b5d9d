import { NONE, pushTo } from '../definitions/data.js'
import { MAX_DECODED } from '../definitions/limits.js'
import { exceeded } from '../errors/errors.js'
import { raise } from '../errors/raise.js'
import { type Cursor, contentOfKey, isIndex, type KeyStep, keyStepsOf, type SourceKey } from './keys.js'
import {
  AS_WRITTEN,
  type Choice,
  choicesOf,
  isList,
  isMap,
  itemShapeOf,
  type ObjectShape,
  type Shape,
  UNKNOWN,
} from './shape.js'
import { spellings, variableByWords } from './sources.js'

// Shares the keys below a place out among the fields of an object, or the entries of a record.

/** The keys below each name. */
export type Shares = Map<string, Cursor[]>

/** Counts work, and raises once there has been too much. */
export type Spend = (steps: number) => void

export const spender = (): Spend => {
  let work = 0
  return (steps) => {
    work += steps
    if (work > MAX_DECODED) raise([exceeded(MAX_DECODED, `binding the settings takes more than ${MAX_DECODED} steps`)])
  }
}

/** How well a shape takes what is left of a key. */
const NOT = 0
const AS_RECORD = 1
const BY_NAME_ONLY = 2
const FULLY = 3

const kebabOf = (name: string): string => variableByWords(name).toLowerCase().replaceAll('_', '-')

const dottedNames = (steps: ReadonlyArray<KeyStep>): string => steps.map(({ name }) => name).join('.')

/** The name that the steps from a cursor up to `end` make. */
const nameUpTo = ({ key: { steps, isVariable }, at }: Cursor, end: number): string => {
  const first = steps[at] as KeyStep
  const isWhole = first.kind === 'start' && !isVariable
  let name = isWhole
    ? first.typed
    : end === at + 1
      ? first.name
      : first.typed.replace(isVariable ? /^[._-]+/ : /^\./, '')
  for (const { kind, typed } of steps.slice(at + 1, end)) name += kind === 'start' && !isVariable ? `.${typed}` : typed
  return name
}

/** Names by each way in which one kind of source may spell them, and the most steps that any of these has. */
interface Spellings {
  readonly names: Map<string, string[]>
  readonly longest: number
}

const speltFor = ({ source, isVariable }: SourceKey, all: Iterable<string>): Spellings => {
  const names = new Map<string, string[]>()
  let longest = 1
  for (const name of all) {
    const ways = isVariable
      ? spellings(source, name).map((way) => keyStepsOf(source, `x_${way}`).slice(1))
      : [name, ...(source.isFile && /^[a-z][A-Za-z\d]*$/i.test(name) ? [kebabOf(name)] : NONE)].map((way) =>
          keyStepsOf({}, way),
        )
    for (const { length } of ways) longest = Math.max(longest, length)
    for (const way of new Set(ways.map(dottedNames))) pushTo(names, way, name)
  }
  return { names, longest }
}

/** A name, and the cursor after it. */
type Match = readonly [name: string, rest: Cursor]

/** Makes a search for the names in `all` that match a key at its cursor, longest first. An exact spelling wins. */
const matcher = (all: ReadonlyMap<string, unknown>): ((cursor: Cursor) => Match[]) => {
  const byKind: Spellings[] = []
  return (cursor) => {
    const { key, at } = cursor
    const kind = Number(key.isVariable) * 2 + Number(!!key.source.isFile)
    byKind[kind] ??= speltFor(key, all.keys())
    const { names, longest } = byKind[kind]
    const matches: Match[] = []
    for (let end = Math.min(key.steps.length, at + longest); end > at; end--) {
      const written = nameUpTo(cursor, end)
      for (const name of all.has(written) ? [written] : (names.get(dottedNames(key.steps.slice(at, end))) ?? NONE))
        matches.push([name, { key, at: end }])
    }
    return matches
  }
}

interface FieldIndex {
  readonly shapes: ReadonlyMap<string, Shape>
  readonly match: (cursor: Cursor) => Match[]
}

const fieldsByShape = new WeakMap<object, FieldIndex>()

const fieldsOf = ({ fields }: ObjectShape): FieldIndex => {
  if (!fieldsByShape.has(fields)) {
    const shapes = new Map(fields)
    fieldsByShape.set(fields, { shapes, match: matcher(shapes) })
  }
  return fieldsByShape.get(fields) as FieldIndex
}

const mayBeMap = (key: SourceKey): boolean => key.holds === 'map' || /^\s*(\{|$)/.test(contentOfKey(key) ?? '')

const fitOfChoice = (shape: Choice, cursor: Cursor, spend: Spend): number => {
  const { key, at } = cursor
  const step = key.steps[at]
  if (!step) return !isMap(shape) || mayBeMap(key) ? FULLY : BY_NAME_ONLY
  if (isList(shape)) {
    const item = isIndex(step.name) && (itemShapeOf(shape, Number(step.name)) ?? UNKNOWN)
    return item ? fitOf(item, { key, at: at + 1 }, spend) : NOT
  }
  if (shape._tag !== 'Object') return shape._tag === 'Scalar' ? NOT : AS_RECORD
  const { shapes, match } = fieldsOf(shape)
  const fits = match(cursor).map(([name, rest]) => fitOf(shapes.get(name) as Shape, rest, spend))
  return Math.max(shape.rest && shape.rest._tag !== 'Unknown' ? AS_RECORD : NOT, ...fits)
}

const fitOf = (shape: Shape, cursor: Cursor, spend: Spend): number => {
  spend(1)
  let best = NOT
  for (const choice of choicesOf(shape)) if (best < FULLY) best = Math.max(best, fitOfChoice(choice, cursor, spend))
  return best
}

/** True if the shape has a place for a key. */
export const fits = (shape: Shape, cursor: Cursor, spend: Spend): boolean => fitOf(shape, cursor, spend) > NOT

/** True if the shape names a key to its end. */
export const isNamedBy = (shape: Shape, cursor: Cursor, spend: Spend): boolean =>
  fitOf(shape, cursor, spend) > AS_RECORD

/** False for a variable that names nothing in the shape. It is taken to be meant for another program. */
export const isMeant = (shape: Shape, cursor: Cursor, spend: Spend): boolean =>
  !cursor.key.isVariable || fits(shape, cursor, spend)

/** The keys that lie below a section's prefix. */
export const cursorsBelow = (prefix: string, keys: ReadonlyArray<SourceKey>): Cursor[] =>
  (prefix ? keyStepsOf({}, prefix) : NONE).reduce(
    (cursors: Cursor[], { name }) => {
      const match = matcher(new Map([[name, name]]))
      return cursors.flatMap((cursor) => match(cursor).map(([, rest]) => rest)[0] ?? NONE)
    },
    keys.map((key) => ({ key, at: 0 })),
  )

/** The keys of each field, and the keys left over. A field whose shape names the whole key wins over a record. */
export const shareFields = (
  shape: ObjectShape,
  cursors: ReadonlyArray<Cursor>,
  spend: Spend,
): readonly [Shares, Cursor[]] => {
  const { shapes, match } = fieldsOf(shape)
  const shares: Shares = new Map()
  const left: Cursor[] = []
  for (const cursor of cursors) {
    const { isVariable } = cursor.key
    let matches = match(cursor)
    if (isVariable || matches.length > 1 || shape.rest) {
      const fits = matches.map(([name, rest]) => fitOf(shapes.get(name) as Shape, rest, spend))
      const best = Math.max(NOT, ...fits)
      const isCut = matches[0]?.[1].key.steps[matches[0][1].at]?.kind === 'word'
      matches =
        best === NOT && (isVariable || (shape.rest && isCut)) ? [] : matches.filter((_, index) => fits[index] === best)
      // A variable that names two fields fills both, and gets a warning.
      if (best < FULLY || !isVariable) matches = matches.slice(0, 1)
    }
    for (const [name, rest] of matches) pushTo(shares, name, rest)
    if (!matches.length) left.push(cursor)
  }
  return [shares, left]
}

/** Where the key of a YAML or JSON map that starts at a cursor ends, if one starts there. */
export const wholeEndOf = ({ key: { steps }, at }: Cursor): number | undefined => {
  if (steps[at]?.kind !== 'start') return undefined
  const end = steps.findIndex(({ kind, isPosition }, index) => index > at && (kind === 'start' || isPosition))
  return end < 0 ? steps.length : end
}

/** Where the name of a record's entry may end, the likeliest first. A name never includes a following index. */
const endsOf = (cursor: Cursor, mayJoin: boolean): number[] => {
  const { key, at } = cursor
  const whole = wholeEndOf(cursor)
  const ends = whole ? [whole] : []
  for (let end = at + 1; end <= key.steps.length; end++) {
    const kind = key.steps[end]?.kind
    if (end !== whole) ends.push(end)
    if (end >= (whole ?? 0) && (kind === 'item' || (kind === 'start' && !mayJoin))) break
  }
  return ends
}

const entryNameOf = (cursor: Cursor, end: number): string => {
  const name = nameUpTo(cursor, end)
  return cursor.key.isVariable && !/[a-z]/.test(name) ? name.toLowerCase() : name
}

/** The keys of each entry of a record. A name ends where the shape of the values takes the rest of the key. */
export const shareEntries = (value: Shape, cursors: ReadonlyArray<Cursor>, spend: Spend): Shares => {
  const shares: Shares = new Map()
  // A record of scalars reads `com: { example: 1 }` as the key `com.example`.
  const mayJoin = !choicesOf(value).some(isMap)
  const takes = (rest: Cursor): boolean => [AS_RECORD, FULLY].includes(fitOf(value, rest, spend))
  const add = (cursor: Cursor, end: number): void =>
    pushTo(shares, entryNameOf(cursor, end), { key: cursor.key, at: end })
  const unsure: Cursor[] = []
  const share = (cursor: Cursor): void => {
    const ends = endsOf(cursor, mayJoin)
    const end = ends.find((at) => takes({ key: cursor.key, at }))
    if (end === undefined || (!mayJoin && end !== (wholeEndOf(cursor) ?? end))) unsure.push(cursor)
    else add(cursor, end)
  }
  for (const cursor of cursors) if (!cursor.key.isVariable) share(cursor)
  // A variable sets the entry that a file has, however that is spelt.
  const known = matcher(new Map(shares))
  for (const cursor of cursors) {
    if (!cursor.key.isVariable) continue
    const [match] = known(cursor).filter(([, rest]) => takes(rest))
    if (match) pushTo(shares, ...match)
    else if (value === AS_WRITTEN) add(cursor, wholeEndOf(cursor) ?? cursor.key.steps.length)
    else share(cursor)
  }
  for (const cursor of unsure) {
    const ends = endsOf(cursor, mayJoin)
    const end =
      ends.find((at) => !mayJoin && shares.has(entryNameOf(cursor, at))) ??
      ends.find((at) => takes({ key: cursor.key, at })) ??
      wholeEndOf(cursor) ??
      ends.findLast((at) => at < cursor.key.steps.length)
    add(cursor, end ?? cursor.at + 1)
  }
  return shares
}
