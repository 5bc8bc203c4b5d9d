import { inOrder, isRecord, NONE, own, pushTo } from '../definitions/data.js'
import { MAX_DECODED } from '../definitions/limits.js'
import { exceeded } from '../errors/errors.js'
import { raise } from '../errors/raise.js'
import type { Bound } from './bound.js'
import { CONVERTED, DEFAULTED, faulty, MISFIT, SPLIT, UNREAD } from './bound.js'
import type { Cursor, KeyStep, SourceKey } from './keys.js'
import { contentOfKey, isAtEnd, isIndex, itemsOfKey, keysInJson } from './keys.js'
import type { Shares, Spend } from './names.js'
import { isMeant, shareEntries, shareFields, wholeEndOf } from './names.js'
import { jsonIn } from './parse.js'
import { bindScalars, isEmpty } from './scalars.js'
import type { ListShape, ObjectShape, RecordShape, Shape, TupleShape } from './shape.js'
import { choicesOf, isList, isMap, itemShapeOf } from './shape.js'

// Binding walks a shape, and asks the keys for each place in turn. It gives the one input that the schema is run on.

const ANY_TEXT: Shape = { _tag: 'Scalar', type: 'string' }
const ANY_MEMBERS: Shape[] = [ANY_TEXT]
/** What a key that the schema does not name is read as: the maps and lists that were written, with text in them. */
const ANY: Shape = { _tag: 'Union', members: ANY_MEMBERS }
ANY_MEMBERS.push({ _tag: 'List', item: ANY }, { _tag: 'Record', value: ANY })

/** A place, with its keys sorted into those that end at it and those that go on. */
interface Place {
  readonly name: string
  readonly own: ReadonlyArray<SourceKey>
  readonly inner: ReadonlyArray<Cursor>
  /** The least `order` among the inner keys. */
  readonly innerOrder: number
  /** The objects around it that no source has. A recursive shape is made up only once. */
  readonly madeUp: ReadonlyArray<unknown>
  readonly spend: Spend
}

const firstOf = (cursors: ReadonlyArray<Cursor>): SourceKey | undefined =>
  cursors.reduce<SourceKey | undefined>((best, { key }) => (best && best.order <= key.order ? best : key), undefined)

const nameBelow = ({ name }: Place, inner: string): string => (name ? `${name}.${inner}` : inner)

const costOf = (parts: ReadonlyMap<string, Bound>): number => {
  let cost = 0
  for (const part of parts.values()) cost += part.isExtra ? UNREAD : part.cost
  return cost
}

const bindEntries = (shares: Shares, shape: Shape, place: Place, parts: Map<string, Bound>, isExtra?: true): void => {
  for (const [name, cursors] of shares) {
    // `__proto__` is never a key, so that no schema's copy of the object can be given another prototype.
    if (name === '__proto__' || parts.has(name)) continue
    const bound = bindPlace(shape, nameBelow(place, name), cursors, place.spend, NONE)
    parts.set(name, isExtra ? { ...bound, isExtra } : bound)
  }
}

/** The search gets the keys of a record whole, as the file has them. */
const withWholeName = (cursor: Cursor): Cursor => {
  const { key, at } = cursor
  const end = key.isVariable ? undefined : wholeEndOf(cursor)
  if (!end) return cursor
  const name = key.steps.slice(at, end).reduce((all, { typed }) => all + typed, '')
  return { key: { ...key, steps: [{ name, typed: name, kind: 'start' }, ...key.steps.slice(end)] }, at: 0 }
}

const bindMap = (shape: ObjectShape | RecordShape, place: Place): Bound => {
  const { name, spend } = place
  const [key] = place.own
  const json = key && !key.holds ? jsonIn(contentOfKey(key) ?? '') : undefined
  const isObjectText = !!json && !Array.isArray(json[0])
  if (key && !isObjectText && key.holds !== 'map' && !isEmpty(key) && key.order <= place.innerOrder)
    return faulty(name, key, 'object', place.own)
  const written = key && isObjectText ? keysInJson(key, json).map((each) => ({ key: each, at: 0 })) : NONE
  // A list that a later source's map replaces is gone with its items.
  const cursors = [...place.inner, ...written].filter(
    (each) => !key?.holds?.startsWith('list') || each.key.order < key.order,
  )
  const own = key && (isObjectText || key.holds === 'map') ? place.own : undefined
  const first = own?.[0] ?? firstOf(cursors)
  const rest = shape._tag === 'Record' ? shape.value : shape.rest
  const isOpen = (value: Shape): boolean => choicesOf(value).some(({ _tag }) => _tag === 'Unknown')
  if (shape._tag === 'Record' && isOpen(shape.value) && cursors.length)
    return { kind: 'open', name, own, first, cursors: cursors.map(withWholeName), cost: 0 }

  const parts = new Map<string, Bound>()
  let left: ReadonlyArray<Cursor> = cursors
  if (shape._tag === 'Object') {
    const [shares, others] = shareFields(shape, cursors, spend)
    const madeUp = first ? NONE : [...place.madeUp, shape.fields]
    for (const [field, inner] of shape.fields)
      parts.set(field, bindPlace(inner, nameBelow(place, field), shares.get(field) ?? NONE, spend, madeUp))
    left = others
  }
  const isNamed = !!rest && !isOpen(rest)
  const entries = isNamed ? left : left.filter((each) => !each.key.isVariable)
  // An entry that is empty is left out, as an optional field is.
  if (isNamed) bindEntries(shareEntries(rest, entries, spend), { ...rest, isOptional: true }, place, parts)
  else bindEntries(shareEntries(ANY, entries, spend), ANY, place, parts, true)
  return { kind: 'map', name, parts, own, first, cost: costOf(parts) + (left.length - entries.length) * UNREAD }
}

/** True if a key is item 0 of a list that replaces those of later sources. In code, a field of an item does not. */
const startsList = ({ key, at }: Cursor): boolean => {
  const step = key.steps[at] as KeyStep
  return (
    !key.isVariable && step.kind === 'item' && step.name === '0' && (!!key.source.isFile || at + 1 === key.steps.length)
  )
}

const bindList = (shape: ListShape | TupleShape, place: Place): Bound => {
  const { name, spend } = place
  const [key] = place.own
  const starter = firstOf(place.inner.filter(startsList))
  const whole =
    key && (!starter || key.order < starter.order || (key.holds && key.order === starter.order)) ? key : undefined
  const isText = whole && !whole.holds
  if (whole?.holds === 'map' || (isText && isRecord(jsonIn(contentOfKey(whole) ?? '')?.[0])))
    return faulty(name, whole, 'list', place.own)
  const kept = place.inner.filter((each) =>
    whole ? each.key.order <= whole.order : !starter || each.key.rank <= starter.rank,
  )
  const cut =
    isText && whole.text?._tag === 'Text' ? itemsOfKey(whole, whole.text).map((each) => ({ key: each, at: 0 })) : NONE
  const shares: Shares = new Map()
  for (const { key, at } of [...kept, ...cut]) {
    const index = (key.steps[at] as KeyStep).name
    if (isIndex(index)) pushTo(shares, index, { key, at: at + 1 })
    else if (!key.isVariable && !whole && !starter) return faulty(name, key, 'list')
  }
  const parts = new Map<string, Bound>()
  for (let index = 0; shares.has(`${index}`); index++) {
    const cursors = shares.get(`${index}`) as Cursor[]
    parts.set(`${index}`, bindPlace(itemShapeOf(shape, index) ?? ANY, `${name}[${index}]`, cursors, spend, NONE))
  }
  const stray = [...shares].find(([index]) => !parts.has(index))
  if (stray) return faulty(`${name}[${stray[0]}]`, firstOf(stray[1]), parts.size)
  const own = isText || (whole && !parts.size) ? place.own : undefined
  const isMisfit = shape._tag === 'Tuple' && !shape.rest && parts.size > shape.items.length
  const cost = costOf(parts) + (isText ? (parts.size ? SPLIT : CONVERTED) : 0) + (isMisfit ? MISFIT : 0)
  return { kind: 'list', name, parts, own, first: whole ?? firstOf(kept), cost }
}

const isTag = ([, shape]: ObjectShape['fields'][number]): boolean =>
  choicesOf(shape).every((choice) => choice._tag === 'Scalar' && choice.values)

/** Of the maps in a union, those whose literal fields the keys agree with, or else all. */
const byTags = (maps: ReadonlyArray<ObjectShape | RecordShape>, place: Place): typeof maps => {
  if (maps.length < 2) return maps
  const agreeing = maps.filter((map) => {
    if (map._tag === 'Record') return true
    const [shares] = shareFields(map, place.inner, place.spend)
    return map.fields
      .filter(isTag)
      .every(([name, shape]) => bindPlace(shape, '', shares.get(name) ?? NONE, place.spend, NONE).cost < MISFIT)
  })
  return agreeing.length ? agreeing : maps
}

const cheapest = (readings: ReadonlyArray<Bound>): Bound => {
  const [best, ...others] = readings.length > 1 ? inOrder(readings, ({ cost }) => cost) : readings
  const fitting = others.filter(({ cost }) => cost < MISFIT)
  return fitting.length ? { ...(best as Bound), others: fitting } : (best as Bound)
}

/** A place that no source has, or that is empty. An object that must be there is made up, so that its defaults apply. */
const bindUnset = (shape: Shape, place: Place): Bound[] => {
  const { name, own, madeUp } = place
  const [key] = own
  const cost = key ? DEFAULTED : 0
  const fallback = key?.text?._tag === 'Text' ? key.text.ifEmpty : undefined
  if (fallback?._tag === 'Value') return [{ kind: 'value', name, value: fallback.value, own, first: key, cost }]
  if (key && fallback?._tag === 'Text')
    return [
      {
        ...bindPlace(shape, name, [{ key: { ...key, text: fallback }, at: key.steps.length }], place.spend, madeUp),
        cost,
      },
    ]
  if (shape.isOptional) return [{ kind: 'absent', name, own: key && own, cost }]
  const maps = choicesOf(shape)
    .filter(isMap)
    .filter((map) => map._tag === 'Record' || !madeUp.includes(map.fields))
  if (maps.length) return maps.map((map) => bindMap(map, place))
  // valibot and ArkType want the key, even where they take `undefined`.
  return own.length ? [] : [{ kind: 'value', name, value: undefined, cost: MISFIT }]
}

const isItem = ({ key, at }: Cursor): boolean => {
  const step = key.steps[at] as KeyStep
  return step.kind === 'item' || (key.isVariable && isIndex(step.name))
}

/** Each way in which the members of a shape can read a place that is set. */
const readingsOf = (shape: Shape, place: Place): Bound[] => {
  const { name, own, inner, innerOrder } = place
  const choices = choicesOf(shape)
  const [maps, lists] = [choices.filter(isMap), choices.filter(isList)]
  const key = own[0] && own[0].order <= innerOrder ? own[0] : undefined
  const leader = inner.find((each) => each.key.order === innerOrder)
  // A value and keys below it, in one source, cannot both be read by a union that takes either.
  const isContested = !!key && !key.holds && key.order === innerOrder && maps.length + lists.length > 0
  const isListed = key?.holds === 'list' || (!!leader && (!key || isContested) && isItem(leader))
  const isScalar = key && !isContested && !(key.holds && lists.length)
  const isBlankAlone = !!key && isEmpty(key) && !inner.length
  const readings = [
    ...(isScalar
      ? bindScalars(
          choices.filter((each) => each._tag === 'Scalar'),
          name,
          own,
        )
      : NONE),
    ...(isListed || (!key?.itemOf && (isScalar || !maps.length)) ? lists.map((list) => bindList(list, place)) : NONE),
    ...(isBlankAlone
      ? bindUnset(shape, place)
      : isListed && lists.length
        ? NONE
        : byTags(maps, place).map((map) => bindMap(map, place))),
  ]
  const expected = [
    ...new Set(choices.map((each) => (each._tag === 'Scalar' ? each.type : each._tag.toLowerCase()))),
  ].join(' | ')
  return readings.length ? readings : [faulty(name, key ?? leader?.key, expected || 'value', key && own)]
}

const lineOfKey = ({ source, spelling, isVariable }: SourceKey): number =>
  isVariable ? 0 : (own(source.positions, spelling)?.line ?? 0)

/** Of two spellings in one source, the later line of a file wins, and the shorter name of a variable. */
const byPrecedence = (a: SourceKey, b: SourceKey): number =>
  a.order - b.order ||
  Number(!!a.itemOf) - Number(!!b.itemOf) ||
  lineOfKey(b) - lineOfKey(a) ||
  a.spelling.length - b.spelling.length

const bindPlace = (
  shape: Shape,
  name: string,
  all: ReadonlyArray<Cursor>,
  spend: Spend,
  madeUp: Place['madeUp'],
): Bound => {
  spend(1 + all.length)
  const own = all
    .filter(isAtEnd)
    .map(({ key }) => key)
    .sort(byPrecedence)
  const inner = own.length === all.length ? NONE : all.filter((each) => !isAtEnd(each) && isMeant(shape, each, spend))
  const innerOrder = firstOf(inner)?.order ?? Number.POSITIVE_INFINITY
  const key = own[0] && own[0].order <= innerOrder ? own[0] : undefined
  const choices = choicesOf(shape)
  const leaf = (value: unknown): Bound => ({ kind: 'value', name, value, own, first: key, cost: 0 })
  if (key?.given) return leaf(key.given.value)
  if (key?.text?._tag === 'Text' && contentOfKey(key) === key.text.nullText) return leaf(null)
  if (key?.bare === null && choices.some((each) => each._tag === 'Scalar' && each.type === 'null')) return leaf(null)
  if (choices.some(({ _tag }) => _tag === 'Unknown'))
    return { kind: 'open', name, cursors: all, first: firstOf(all), cost: 0 }
  if (key?.text?._tag === 'Broken' && !key.holds) return leaf(undefined)
  if (shape === ANY && key && !key.holds && !inner.length) return leaf(contentOfKey(key))
  const place: Place = { name, own, inner, innerOrder, madeUp, spend }
  return cheapest(own.length || inner.length ? readingsOf(shape, place) : bindUnset(shape, place))
}

const TOO_MUCH = `binding the settings takes more than ${MAX_DECODED} steps`

/** Binds the keys at and below the place `name`. It raises if that takes too long. */
export const bind = (shape: Shape, name: string, cursors: ReadonlyArray<Cursor>): Bound => {
  let work = 0
  const spend: Spend = (steps) => {
    work += steps
    if (work > MAX_DECODED) raise([exceeded(MAX_DECODED, TOO_MUCH)])
  }
  return bindPlace(shape, name, cursors, spend, NONE)
}
