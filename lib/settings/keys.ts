import { textOf } from '../definitions/checked.js'
import { isObject, NONE, own, pushTo } from '../definitions/data.js'
import { MAX_NESTING } from '../definitions/limits.js'
import type {
  Bare,
  Broken,
  Layer,
  NamedSource,
  Setting,
  Text,
  Written,
  WrittenItem,
  WrittenScalar,
} from '../definitions/records.js'
import { exceeded, type Position } from '../errors/errors.js'
import { raise } from '../errors/raise.js'
import { contentOf, itemsOf, jsonIn, parseAs } from './parse.js'
import { settingAt } from './sources.js'

// Every source as a list of keys, each with its value and the steps that lead to it. Which steps make one name is left
// to the shape: `a.b` may be a field of a field, or one key of a record.

export interface KeyStep {
  readonly name: string
  /** As it was typed, with its brackets and the separator before it. */
  readonly typed: string
  /** `start` begins a key of a YAML or JSON map, or follows `__` in a variable. `item` is an index of a list. */
  readonly kind: 'start' | 'item' | 'word'
  /** It is the place of an item in a YAML or JSON list, and no part of a map's key. */
  readonly isPosition?: boolean
}

/** One value of one source. Each list, and each empty map, of a YAML or JSON file counts as a value too. */
export interface SourceKey {
  readonly source: NamedSource
  readonly spelling: string
  readonly steps: ReadonlyArray<KeyStep>
  /** The position of the key's source among the sources. The lowest wins. */
  readonly rank: number
  /** The rank, and a fraction that lets a later document of a file win over an earlier one. */
  readonly order: number
  /** The key is from a relaxed source, so it has several spellings and may be meant for another program. */
  readonly isVariable: boolean
  /** The key is from YAML or JSON, whose syntax shows where names end and what type the value has. */
  readonly isWritten?: boolean
  /** The key comes from inside another key's text, so its steps may be as secret as its value. */
  readonly isInText?: boolean
  readonly text?: Text | Broken | undefined
  readonly bare?: Bare | undefined
  readonly holds?: 'list' | 'map' | undefined
  /** A value that is not text, and goes to the schema unchanged. */
  readonly given?: { readonly value: unknown }
  /** For an item that was cut out of a text, the key of that text. */
  readonly itemOf?: SourceKey | undefined
}

/** A key, of which the steps before `at` have been taken. */
export interface Cursor {
  readonly key: SourceKey
  readonly at: number
}

export const isIndex = (name: string): boolean => /^(0|[1-9]\d*)$/.test(name)

export const isAtEnd = ({ key, at }: Cursor): boolean => at === key.steps.length

export const contentOfKey = ({ text }: SourceKey): string | undefined =>
  text?._tag === 'Text' ? contentOf(text) : undefined

const EXACT = /(\.?)(?:\[([^[\]]+)\]|((?:[^.[]+|\[(?![^[\]]+\]))*))/g
const RELAXED = /([._]*)(?:\[([^[\]]+)\]|([^._[]+|\[|$))/g
const OF_FILES = /([._-]*)(?:\[([^[\]]+)\]|([^._[-]+|\[|$))/g

/** The steps of a key as a source spells it. Steps past the limit of nesting are dropped. */
export const keyStepsOf = ({ relaxed, isFile }: Partial<NamedSource>, spelling: string): KeyStep[] => {
  const steps: KeyStep[] = []
  for (const [typed, separator, bracketed, word] of spelling.matchAll(
    relaxed ? (isFile ? OF_FILES : RELAXED) : EXACT,
  )) {
    if ((!typed && steps.length) || steps.length > MAX_NESTING) break
    const name = separator && !steps.length ? typed : ((bracketed ?? word) as string)
    steps.push({ name, typed, kind: bracketed && isIndex(name) ? 'item' : separator === '__' ? 'start' : 'word' })
  }
  return steps
}

const stepsOfName = (name: string): KeyStep[] =>
  keyStepsOf({}, name).map((step, index) => (index ? step : { ...step, kind: 'start' }))

const itemStep = (index: number | string): KeyStep => ({
  name: `${index}`,
  typed: `[${index}]`,
  kind: 'item',
  isPosition: true,
})

/** Calls `visit` for each value of a tree that counts as a key, with the steps to it. */
export const eachWritten = (
  node: Written,
  steps: ReadonlyArray<KeyStep>,
  visit: (node: Written, steps: ReadonlyArray<KeyStep>) => void,
): void => {
  if (!('entries' in node && node.entries.length)) visit(node, steps)
  if ('items' in node)
    for (const [index, item] of node.items.entries()) eachWritten(item, [...steps, itemStep(index)], visit)
  if ('entries' in node)
    for (const [name, inner] of node.entries) eachWritten(inner, [...steps, ...stepsOfName(name)], visit)
}

/** Where a layer keeps the filled text of a scalar. Two scalars of a tree may have one key in `values`. */
export const textKeyOf = ({ values }: NamedSource, { key, text }: WrittenScalar): string =>
  values[key] === text ? key : `${key}\n${text}`

/** A text that is just one placeholder has the bare value of that setting. */
const bareOf = (text: Text | Broken | undefined): Bare | undefined =>
  text?._tag === 'Text' ? text.written?.bare : undefined

/** The keys of a layer. A program may have changed a source's `values`, and then those win over its tree. */
export const keysOfLayer = ({ source, texts }: Layer, rank: number): SourceKey[] => {
  const { tree, values, positions, documents = NONE } = source
  const orderAt = (at: Position | undefined): number =>
    rank + 0.5 + documents.filter((line) => line > (at?.line ?? 0)).length / (2 * documents.length + 2)
  const keys: SourceKey[] = []
  const inTree = new Set<string>()
  for (const entry of tree?.entries ?? NONE) {
    const [, top] = entry
    const order = orderAt('text' in top ? own(positions, top.key) : top.at)
    eachWritten({ key: '', entries: [entry] }, NONE, (node, steps) => {
      const { key: spelling } = node
      const common = { source, spelling, steps, rank, order, isVariable: false, isWritten: true }
      if (!('text' in node)) {
        if ('items' in node) inTree.add(spelling)
        keys.push({ ...common, holds: 'items' in node ? 'list' : 'map', text: own(texts, spelling) })
      } else if (Object.hasOwn(values, spelling)) {
        if (values[spelling] === node.text) inTree.add(spelling)
        const text = texts[textKeyOf(source, node)]
        keys.push({ ...common, text, bare: 'bare' in node ? node.bare : bareOf(text) })
      }
    })
  }
  const isVariable = !!source.relaxed
  for (const spelling of Object.keys(values)) {
    if (inTree.has(spelling)) continue
    const [steps, text] = [keyStepsOf(source, spelling), texts[spelling]]
    const order = tree ? rank : orderAt(own(positions, spelling))
    keys.push({ source, spelling, steps, rank, order, isVariable, text, bare: bareOf(text) })
  }
  return keys
}

/** Added to `order`, so that a part of a text loses to a key of the same source for the same place. */
const WITHIN = 2 ** -20

/** A key below another one, for a part of that key's value. */
const keyBelow = (outer: SourceKey, steps: ReadonlyArray<KeyStep>, value: Partial<SourceKey>): SourceKey => {
  const { source, spelling, rank, order } = outer
  return {
    source,
    spelling,
    steps,
    rank,
    order: order + WITHIN,
    isVariable: false,
    isWritten: true,
    isInText: outer !== IN_DATA,
    ...value,
  }
}

const literalText = (literal: string): Text => ({ _tag: 'Text', parts: [{ literal }], filled: true })

const stepTo = (container: unknown, name: string): KeyStep =>
  Array.isArray(container) ? itemStep(name) : { name, typed: name, kind: 'start' }

const TOO_DEEP = `a setting's JSON nests more than ${MAX_NESTING} deep`

/** The keys inside a key whose text is a JSON object or list. It raises if they nest too deep. */
export const keysInJson = (outer: SourceKey, [root, rootTyped]: readonly [object, object]): SourceKey[] => {
  const keys: SourceKey[] = []
  const visit = (data: unknown, typed: unknown, steps: ReadonlyArray<KeyStep>): void => {
    if (steps.length > MAX_NESTING) raise([exceeded(MAX_NESTING, TOO_DEEP)])
    if (!isObject(data)) {
      const text = `${typed ?? ''}`
      const isBare = typeof data !== 'string' && (typeof data !== 'number' || parseAs('number', text) === data)
      const itemOf = steps.length === 1 && Array.isArray(root) ? outer : undefined
      keys.push(keyBelow(outer, steps, { text: literalText(text), bare: isBare ? (data as Bare) : undefined, itemOf }))
      return
    }
    const names = Object.keys(data)
    const holds = Array.isArray(data) ? 'list' : names.length ? undefined : 'map'
    if (steps.length && holds) keys.push(keyBelow(outer, steps, { holds }))
    for (const name of names) visit(data[name], (typed as typeof data)[name], [...steps, stepTo(data, name)])
  }
  visit(root, rootTyped, NONE)
  return keys
}

/** The items of a key whose text is a list. */
export const itemsOfKey = (outer: SourceKey, text: Text): SourceKey[] => {
  const json = text.written?.items ? undefined : jsonIn(contentOf(text))
  if (Array.isArray(json?.[0])) return keysInJson(outer, json)
  const items: ReadonlyArray<WrittenItem> =
    text.written?.items ?? itemsOf(contentOf(text)).map((item) => ({ text: item }))
  return items.map(({ text: item, bare }, index) =>
    keyBelow(outer, [itemStep(index)], { text: literalText(item), bare, itemOf: outer }),
  )
}

/** A text, and where it stands in some data. */
export interface PlacedText {
  readonly path: ReadonlyArray<string | number>
  readonly text: Text
}

const IN_DATA: SourceKey = {
  source: { _tag: 'Source', name: '', values: {} },
  spelling: '',
  steps: NONE,
  rank: 0,
  order: 0,
  isVariable: false,
}

/** The keys of data that holds texts. Only the containers on the way to a text are taken apart. */
export const keysInData = (
  data: unknown,
  texts: ReadonlyArray<PlacedText>,
  steps: ReadonlyArray<KeyStep> = NONE,
): SourceKey[] => {
  const [first] = texts
  if (!first) return [keyBelow(IN_DATA, steps, { given: { value: data } })]
  if (first.path.length === steps.length)
    return [keyBelow(IN_DATA, steps, { text: first.text, bare: first.text.written?.bare })]
  const byName = new Map<string, PlacedText[]>()
  for (const each of texts) pushTo(byName, `${each.path[steps.length]}`, each)
  const inner = Object.entries(data as object).flatMap(([name, item]) =>
    keysInData(item, byName.get(name) ?? NONE, [...steps, stepTo(data, name)]),
  )
  return Array.isArray(data) ? [keyBelow(IN_DATA, steps, { holds: 'list' }), ...inner] : inner
}

/** The setting that a key gives to the place `name`. */
export const settingOf = (key: SourceKey, name: string): Setting => {
  const { source, spelling, text, bare } = key
  // A value is given as it was written, with its placeholders.
  const value =
    text?._tag === 'Text' && !text.settings ? textOf(text) : text ? (own(source.values, spelling) ?? '') : ''
  return { ...settingAt(source, spelling, name), value, ...(bare !== undefined && { bare }) }
}

/** The prefix of a section in a copy. `keyPrefix` ends in a dot, and an empty prefix means all the copy's settings. */
export const sectionPrefix = (keyPrefix: string, prefix: string): string =>
  prefix ? keyPrefix + prefix : keyPrefix.slice(0, -1)
