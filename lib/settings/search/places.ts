// The input of a schema without a shape, as a tree of slots. A place is a key with all settings at and below it.

import { inOrder } from '../../definitions/data.js'
import { MAX_NESTING } from '../../definitions/limits.js'
import type { Text } from '../../definitions/records.js'
import { type Cursor, isIndex, type SourceKey } from '../keys.js'
import { contentOf, isBlank, itemsOfText } from '../parse.js'
import { descend, type KeyNode, ownsList, treesOf } from './nodes.js'
import { isMisread, leaf, type Reading, type Slot, scalarsOf, slotOf } from './slots.js'

export interface SearchPlace extends Slot {
  /** Its full key, as errors show it. */
  readonly name: string
  readonly readings: Reading[]
  /** In the order of their sources. Those of a rank above `limit` belong to a list that was replaced. */
  readonly nodes: ReadonlyArray<KeyNode>
  readonly limit: number
  readonly depth: number
  /** The node whose value wins. */
  readonly winner: KeyNode | undefined
  /** `below` has every inner place made so far. `fields` are read if this place is an object, `items` if a list. */
  readonly below: Map<string, SearchPlace>
  readonly fields: Map<string, SearchPlace>
  readonly items: Map<string, Slot>
  /** An index that does not follow the one before it. */
  stray?: string | undefined
  /**
   * What the schema did with the place: `asked` for it by name, read its fields (`object`), listed its `keys`, took it
   * as a `record`, read its items (`list`), or `misread` its list as an object.
   */
  readonly seen: Set<'asked' | 'object' | 'keys' | 'record' | 'list' | 'misread'>
  /** The readings for which some source has a setting. */
  readonly has: Set<'fields' | 'items'>
}

/** Objects that no source has are made up only this deep, since a schema may be recursive. */
const MAX_MADE_UP = 8

export const isPlace = (slot: Slot): slot is SearchPlace => 'nodes' in slot

export const isExact = (node: KeyNode): boolean => !node.isVariable

export const liveNodes = ({ nodes, limit }: Pick<SearchPlace, 'nodes' | 'limit'>): KeyNode[] =>
  nodes.filter(({ rank }) => rank <= limit)

export const isSet = ({ winner, has }: SearchPlace): boolean => !!winner || has.size > 0

/** The keys that end at a place, the winner first. */
export const ownKeysOf = ({ nodes, winner }: SearchPlace): SourceKey[] | undefined =>
  winner && nodes.flatMap(({ key, rank }) => (key && (key === winner.key || rank > winner.rank) ? key : []))

/** The first key at a place or below it. */
export const firstKeyOf = (place: SearchPlace): SourceKey | undefined => {
  for (let node = liveNodes(place)[0]; node; [node] = node.below.values()) if (node.key) return node.key
  return undefined
}

/** The rank of the source that gives the list at a place. */
const ownerOf = (place: SearchPlace): number => liveNodes(place).find(ownsList)?.rank ?? place.limit

/** The place below another, which is made at the first call. `known` is a node that the name was made from. */
export const placeBelow = (parent: SearchPlace, name: string, known?: KeyNode): SearchPlace => {
  let place = parent.below.get(name)
  if (!place) {
    const found = descend(parent.nodes, name)
    const nodes = known && !found.includes(known) ? inOrder([...found, known], ({ rank }) => rank) : found
    const isItem = isIndex(name) && nodes.every((node) => node.isItem || !isExact(node))
    const key = isItem ? `${parent.name}[${name}]` : parent.name ? `${parent.name}.${name}` : name
    const depth = nodes.length ? parent.depth + 1 : Math.max(parent.depth + 1, MAX_NESTING - MAX_MADE_UP)
    place = newSearchPlace(key, nodes, isItem ? ownerOf(parent) : parent.limit, depth)
    parent.below.set(name, place)
  }
  return place
}

/** `__proto__` is never a field, so that no schema's copy of the object can be given another prototype. */
export const addField = (parent: SearchPlace, name: string, known?: KeyNode): void => {
  if (name !== '__proto__' && parent.depth <= MAX_NESTING) parent.fields.set(name, placeBelow(parent, name, known))
}

/** Puts the items together: those that have keys of their own, over those of a text with commas. */
const addItems = (place: SearchPlace, text: Text | undefined): KeyNode[] => {
  const owner = ownerOf(place)
  const indexed = place.nodes.flatMap((node) =>
    node.rank > owner || place.depth > MAX_NESTING ? [] : [...node.below].filter(([name]) => isIndex(name)),
  )
  const names = new Set(indexed.map(([name]) => name))
  const isSplit = text !== undefined && place.winner?.rank === owner && !place.winner.below.get('0')?.isItem
  const split = isSplit ? itemsOfText(text) : []
  for (let index = 0; names.has(`${index}`) || index < split.length; index++) {
    const name = `${index}`
    place.items.set(name, names.delete(name) ? placeBelow(place, name) : slotOf(scalarsOf(split[index] as string)))
  }
  ;[place.stray] = names
  return indexed.map(([, node]) => node)
}

/** The place for some keys. An unset root is made up as an object, even if the schema asks for no name. */
export const searchPlaceFor = (name: string, cursors: ReadonlyArray<Cursor>, isRoot: boolean): SearchPlace => {
  const depth = isRoot ? 0 : cursors.length ? 1 : MAX_NESTING - MAX_MADE_UP
  return newSearchPlace(name, treesOf(cursors), Number.POSITIVE_INFINITY, depth)
}

const newSearchPlace = (name: string, nodes: ReadonlyArray<KeyNode>, limit: number, depth: number): SearchPlace => {
  const live = liveNodes({ nodes, limit })
  const winner = live.find(({ key }) => key)
  const place: SearchPlace = {
    name,
    nodes,
    limit,
    depth,
    winner,
    readings: [],
    refused: new Map(),
    below: new Map(),
    fields: new Map(),
    items: new Map(),
    seen: new Set(),
    has: new Set(),
  }
  if (winner?.key?.given) return { ...place, readings: [leaf(winner.key.given.value)] }
  const given = winner?.key?.text
  const text = given?._tag === 'Text' ? contentOf(given) : undefined
  const indexed = addItems(place, given?._tag === 'Text' ? given : undefined)
  for (const node of live.filter(isExact))
    for (const [field, { isItem }] of node.below) if (!isItem) addField(place, field)

  const { has, seen } = place
  const isEmpty = text === undefined || isBlank(text)
  const firstGroup = live.find((node) => isExact(node) && node.below.size)?.rank ?? Number.POSITIVE_INFINITY
  // A variable such as MAIL may have nothing to do with the section mail, but a file's value is meant.
  const hidesObject = !isEmpty && !!winner && isExact(winner) && winner.rank < firstGroup
  const isOverruled = live.some((node) => node.below.size && winner && node.rank < winner.rank)
  const isPatched = indexed.some((node) => !winner || node.rank < winner.rank || node.isItem)
  const list: Reading = {
    _tag: 'List',
    slots: place.items,
    when: () => (text !== undefined || has.has('items')) && !isMisread(seen),
  }
  const object: Reading = {
    _tag: 'Fields',
    slots: place.fields,
    when: () => has.has('fields') && (isOverruled || !hidesObject),
  }
  const scalars =
    text === undefined || firstGroup < (winner?.rank ?? 0)
      ? []
      : given?._tag === 'Text' && text === given.nullText
        ? [leaf(null)]
        : scalarsOf(text)
  const fallback = given?._tag === 'Text' && depth ? given.ifEmpty : undefined
  const isUnset = (): boolean => isEmpty && !has.size
  const madeUp = (): boolean => !has.size && !hidesObject && (seen.has('object') || seen.has('record') || !depth)
  place.readings.push(
    ...(place.stray
      ? [...scalars, object, list]
      : isPatched
        ? [list, ...scalars, object]
        : isOverruled
          ? [object, ...scalars, list]
          : [...scalars, list, object]),
    ...(fallback?._tag === 'Text'
      ? scalarsOf(contentOf(fallback))
      : fallback?._tag === 'Value'
        ? [leaf(fallback.value)]
        : []),
    { _tag: 'Absent', when: isUnset },
    { _tag: 'Fields', slots: place.fields, when: madeUp },
    { _tag: 'Leaf', value: winner ? null : undefined, when: isUnset },
  )
  return place
}
