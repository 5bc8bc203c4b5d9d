import { inOrder, isRecord, NONE, own, pushTo, sameItems } from '../definitions/data.js'
import { type Bound, CONVERTED, DEFAULTED, faulty, MISFIT, OVERRULED, SPLIT, UNREAD } from './bound.js'
import {
  type Cursor,
  contentOfKey,
  isAtEnd,
  isIndex,
  itemsOfKey,
  type KeyStep,
  keysInJson,
  type SourceKey,
} from './keys.js'
import { fits, isMeant, type Shares, type Spend, shareEntries, shareFields, spender, wholeEndOf } from './names.js'
import { jsonIn } from './parse.js'
import { asWritten, bindScalars, bindText, isEmpty } from './scalars.js'
import {
  AS_WRITTEN,
  choicesOf,
  isList,
  isMap,
  itemShapeOf,
  type ListShape,
  type ObjectShape,
  type RecordShape,
  type Shape,
  type TupleShape,
} from './shape.js'

// Binding walks a shape and finds the keys for each place in it. The result is the input for the schema.

/** What one binding keeps from start to end. */
interface Binding {
  readonly spend: Spend
  /** Bound places by name, cached once a union has several maps to try, since the maps may share a recursive field. */
  known?: Map<string, Array<readonly [Shape, ReadonlyArray<Cursor>, Bound]>>
}

/** A place, with its keys sorted into those that end at it and those that go on. */
interface Place {
  readonly name: string
  readonly own: ReadonlyArray<SourceKey>
  readonly inner: ReadonlyArray<Cursor>
  /** The least `order` among the inner keys. */
  readonly innerOrder: number
  /** The enclosing objects that no source has, so that a recursive shape is made up only once. */
  readonly madeUp: ReadonlyArray<unknown>
  readonly binding: Binding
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
    const shown = cursors.every(({ key }) => key.isInText) ? `<key ${parts.size + 1}>` : name
    const bound = bindPlace(shape, nameBelow(place, shown), cursors, place.binding, NONE)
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

/** A shape that takes anything gets YAML and JSON as written. Flat keys show no structure, and go to the search. */
const forKeys = (shape: Shape, cursors: ReadonlyArray<Cursor>): Shape =>
  shape._tag === 'Unknown' && shape.takesAnything && cursors.some(({ key }) => key.isWritten) ? AS_WRITTEN : shape

const optionals = new WeakMap<Shape, Shape>()

const optionalOf = (shape: Shape): Shape => {
  if (!optionals.has(shape)) optionals.set(shape, { ...shape, isOptional: true })
  return optionals.get(shape) as Shape
}

const bindMap = (shape: ObjectShape | RecordShape, place: Place): Bound => {
  const { name } = place
  const { spend } = place.binding
  const [key] = place.own
  const json = key && !key.holds ? jsonIn(contentOfKey(key) ?? '') : undefined
  const isObjectText = !!json && !Array.isArray(json[0])
  if (key && !isObjectText && key.holds !== 'map' && !isEmpty(key) && key.order <= place.innerOrder)
    return {
      ...faulty(name, key, 'object', place.own),
      clash: key.holds ? undefined : place.inner.find((each) => each.key.order === key.order)?.key,
    }
  const written = key && isObjectText ? keysInJson(key, json).map((each) => ({ key: each, at: 0 })) : NONE
  // When a map replaces a weaker source's list, the list's items are dropped too.
  const cursors = [...place.inner, ...written].filter(
    (each) => !key?.holds?.startsWith('list') || each.key.order < key.order,
  )
  const own = key && (isObjectText || key.holds === 'map') ? place.own : undefined
  const first = own?.[0] ?? firstOf(cursors)
  const rest = shape._tag === 'Record' ? forKeys(shape.value, cursors) : shape.rest
  const isUnknown = (value: Shape): boolean => choicesOf(value).some(({ _tag }) => _tag === 'Unknown')
  if (shape._tag === 'Record' && isUnknown(rest as Shape) && cursors.length)
    return { kind: 'open', name, own, first, cursors: cursors.map(withWholeName), cost: 0 }

  const parts = new Map<string, Bound>()
  let left: ReadonlyArray<Cursor> = cursors
  if (shape._tag === 'Object') {
    const [shares, others] = shareFields(shape, cursors, spend)
    const madeUp = first ? NONE : [...place.madeUp, shape.fields]
    for (const [field, inner] of shape.fields)
      parts.set(field, bindPlace(inner, nameBelow(place, field), shares.get(field) ?? NONE, place.binding, madeUp))
    left = others
  }
  const isNamed = !!rest && !isUnknown(rest)
  const entries = isNamed ? left : left.filter((each) => !each.key.isVariable)
  // An entry that is empty is left out, as an optional field is.
  if (isNamed)
    bindEntries(shareEntries(rest, entries, spend), rest === AS_WRITTEN ? rest : optionalOf(rest), place, parts)
  else bindEntries(shareEntries(AS_WRITTEN, entries, spend), AS_WRITTEN, place, parts, true)
  return { kind: 'map', name, parts, own, first, cost: costOf(parts) + (left.length - entries.length) * UNREAD }
}

/**
 * True if a key is item 0 of a list, which then replaces the lists of weaker sources. In a source from code, a key for
 * a field of item 0 does not count.
 */
const startsList = ({ key, at }: Cursor): boolean => {
  const step = key.steps[at] as KeyStep
  return (
    !key.isVariable && step.kind === 'item' && step.name === '0' && (!!key.source.isFile || at + 1 === key.steps.length)
  )
}

const bindList = (shape: ListShape | TupleShape, place: Place): Bound => {
  const { name } = place
  const [key] = place.own
  const starter = firstOf(place.inner.filter(startsList))
  const whole =
    key && (!starter || key.order < starter.order || (key.holds && key.order === starter.order)) ? key : undefined
  const isText = whole && !whole.holds
  if (whole?.holds === 'map' || (isText && isRecord(jsonIn(contentOfKey(whole) ?? '')?.[0])))
    return faulty(name, whole, 'list', place.own)
  const owner = whole ?? starter
  const kept = place.inner.filter((each) => !owner || each.key.order <= owner.order)
  const cut =
    isText && whole.text?._tag === 'Text' ? itemsOfKey(whole, whole.text).map((each) => ({ key: each, at: 0 })) : NONE
  const shares: Shares = new Map()
  for (const { key, at } of [...kept, ...cut]) {
    const index = (key.steps[at] as KeyStep).name
    if (isIndex(index)) pushTo(shares, index, { key, at: at + 1 })
    else if (!key.isVariable && (!owner || key.order < owner.order)) return faulty(name, key, 'list')
  }
  const parts = new Map<string, Bound>()
  for (let index = 0; shares.has(`${index}`); index++) {
    const cursors = shares.get(`${index}`) as Cursor[]
    parts.set(
      `${index}`,
      bindPlace(itemShapeOf(shape, index) ?? AS_WRITTEN, `${name}[${index}]`, cursors, place.binding, NONE),
    )
  }
  const stray = [...shares].find(([index]) => !parts.has(index))
  if (stray) return faulty(`${name}[${stray[0]}]`, firstOf(stray[1]), parts.size)
  const own = whole && place.own
  const isMisfit = shape._tag === 'Tuple' && !shape.rest && parts.size > shape.items.length
  const cost = costOf(parts) + (isText ? (parts.size ? SPLIT : CONVERTED) : 0) + (isMisfit ? MISFIT : 0)
  return { kind: 'list', name, parts, own, first: whole ?? firstOf(kept), cost }
}

const isTag = ([, shape]: ObjectShape['fields'][number]): boolean =>
  choicesOf(shape).every((choice) => choice._tag === 'Scalar' && choice.values)

/**
 * Binds the maps of a union. A member whose literal field disagrees with the settings is left out, unless all members
 * disagree. Of the rest, a member that ignores a key of a winning source gives way to a member that reads the key.
 */
const bindMaps = (maps: ReadonlyArray<ObjectShape | RecordShape>, place: Place): Bound[] => {
  if (maps.length < 2) return maps.map((map) => bindMap(map, place))
  const { inner, binding } = place
  const all = maps.map((map) => {
    if (map._tag === 'Record') return { map, agrees: true, left: new Set<Cursor>() }
    const [shares, left] = shareFields(map, inner, binding.spend)
    const agrees = map.fields
      .filter(isTag)
      .every(
        ([name, shape]) =>
          !shares.has(name) ||
          bindPlace(shape, nameBelow(place, name), shares.get(name) ?? NONE, binding, NONE).cost < MISFIT,
      )
    return { map, agrees, left: new Set(left) }
  })
  const members = all.some(({ agrees }) => agrees) ? all.filter(({ agrees }) => agrees) : all
  if (members.length > 1) binding.known ??= new Map()
  const wanted = inner.filter((cursor) => members.some(({ left }) => !left.has(cursor)))
  const losses = members.map(
    ({ left }) => firstOf(wanted.filter((cursor) => left.has(cursor)))?.order ?? Number.POSITIVE_INFINITY,
  )
  return members.map(({ map }, index) => {
    const bound = bindMap(map, place)
    return losses[index] === Math.max(...losses) ? bound : { ...bound, cost: bound.cost + OVERRULED }
  })
}

const cheapest = (readings: ReadonlyArray<Bound>): Bound => {
  const [best, ...others] = readings.length > 1 ? inOrder(readings, ({ cost }) => cost) : readings
  const fitting = others.filter(({ cost }) => cost < MISFIT)
  return fitting.length ? { ...(best as Bound), others: fitting } : (best as Bound)
}

/** Binds a place that is unset or empty. A required object is made up, so that its fields' defaults apply. */
const bindUnset = (shape: Shape, place: Place): Bound[] => {
  const { name, own, madeUp } = place
  const [key] = own
  const cost = key ? DEFAULTED : 0
  const fallback = key?.text?._tag === 'Text' ? key.text.ifEmpty : undefined
  if (fallback?._tag === 'Value') return [{ kind: 'value', name, value: fallback.value, own, first: key, cost }]
  if (key && fallback?._tag === 'Text')
    return [
      {
        ...bindPlace(shape, name, [{ key: { ...key, text: fallback }, at: key.steps.length }], place.binding, madeUp),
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
  const isContested =
    !!key && !key.holds && inner.some((each) => each.key.order === key.order && fits(shape, each, place.binding.spend))
  const isListed = key?.holds === 'list' || (!!leader && (!key || isContested) && isItem(leader))
  const isScalar = key && !isContested && !(key.holds && lists.length)
  const isBlankAlone = !!key && isEmpty(key) && !inner.length
  const maySplit = !key?.itemOf && (isScalar || !maps.length)
  const readings = [
    ...(isScalar
      ? bindScalars(
          choices.filter((each) => each._tag === 'Scalar'),
          name,
          own,
        )
      : NONE),
    ...lists.flatMap((list) => (isListed || (maySplit && list.getsText !== 'never') ? bindList(list, place) : NONE)),
    ...(isBlankAlone ? bindUnset(shape, place) : isListed && lists.length ? NONE : bindMaps(maps, place)),
    ...(key ? bindText([shape, ...choices], name, own) : NONE),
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
  a.order - b.order || lineOfKey(b) - lineOfKey(a) || a.spelling.length - b.spelling.length

const bindAnew = (
  shape: Shape,
  name: string,
  all: ReadonlyArray<Cursor>,
  binding: Binding,
  madeUp: Place['madeUp'],
): Bound => {
  const { spend } = binding
  const choices = choicesOf(shape)
  const own = all
    .filter(isAtEnd)
    .map(({ key }) => key)
    .reverse()
    .sort(byPrecedence)
  // A written `null` replaces all that weaker sources have below the key.
  const cleared = choices.some((each) => each._tag === 'Scalar' && each.type === 'null')
    ? own.find(({ bare }) => bare === null)
    : undefined
  const counts = (each: Cursor): boolean =>
    !isAtEnd(each) && (!cleared || each.key.order <= cleared.order) && isMeant(shape, each, spend)
  const inner = own.length === all.length ? NONE : all.filter(counts)
  const innerOrder = firstOf(inner)?.order ?? Number.POSITIVE_INFINITY
  const key = own[0] && own[0].order <= innerOrder ? own[0] : undefined
  const leaf = (value: unknown): Bound => ({ kind: 'value', name, value, own, first: key, cost: 0 })
  if (key?.given) return leaf(key.given.value)
  if (key && (key === cleared || (key.text?._tag === 'Text' && contentOfKey(key) === key.text.nullText)))
    return leaf(null)
  if (choices.some(({ _tag }) => _tag === 'Unknown'))
    return { kind: 'open', name, cursors: all, first: firstOf(all), cost: 0 }
  if (key?.text?._tag === 'Broken' && !key.holds) return leaf(undefined)
  if (shape === AS_WRITTEN && key && !key.holds) return leaf(asWritten(key))
  const place: Place = { name, own, inner, innerOrder, madeUp, binding }
  return cheapest(own.length || inner.length ? readingsOf(shape, place) : bindUnset(shape, place))
}

const isSameCursor = (a: Cursor, b: Cursor): boolean => a.key === b.key && a.at === b.at

const bindPlace = (
  shape: Shape,
  name: string,
  all: ReadonlyArray<Cursor>,
  binding: Binding,
  madeUp: Place['madeUp'],
): Bound => {
  binding.spend(1 + all.length)
  const known = all.length ? binding.known : undefined
  const earlier = known?.get(name)?.find(([other, cursors]) => other === shape && sameItems(cursors, all, isSameCursor))
  if (earlier) return earlier[2]
  const bound = bindAnew(forKeys(shape, all), name, all, binding, madeUp)
  if (known) pushTo(known, name, [shape, all, bound])
  return bound
}

/** Binds the keys at and below the place `name`. Raises after `MAX_DECODED` steps. */
export const bind = (shape: Shape, name: string, cursors: ReadonlyArray<Cursor>): Bound =>
  bindPlace(shape, name, cursors, { spend: spender() }, NONE)
