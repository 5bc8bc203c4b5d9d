import * as E from 'fp-ts/lib/Either.js'
import { caught } from '../errors/result.js'
import { cursorsOf, type Decoded, decodeSection } from '../settings/sections.js'
import { brokenText, filledText, fillOne } from '../settings/texts.js'

// Collects what the sources of a pass have below a section's prefix.

import { NONE } from '../definitions/data.js'
import type { Broken, Conversion, Layer, NamedSource, Placeholder, Text, WrittenMap } from '../definitions/records.js'
import { isSchema } from '../definitions/schema.js'
import { invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { conversionOf } from '../settings/conversion.js'
import { type Expander, expander } from '../settings/expand.js'
import { type Cursor, eachWritten, isAtEnd, textKeyOf } from '../settings/keys.js'
import { fits, isNamedBy, spender } from '../settings/names.js'
import { BUILT_IN } from '../settings/parse.js'
import { AS_WRITTEN, choicesOf, isList, isMap, type Shape, UNKNOWN } from '../settings/shape.js'
import { shapeOf } from '../settings/shapes/index.js'
import type { Pass } from './notes.js'

/** A key in lower case and without separators, so that all its spellings are equal. */
const squeezed = (key: string): string => key.replace(/[._[\]-]/g, '').toLowerCase()

/** Makes a search for the items whose squeezed key starts with a text. The items found keep their order. */
const prefixSearch = <T>(items: ReadonlyArray<T>, keyOf: (item: T) => string): ((start: string) => T[]) => {
  const sorted = items
    .map((item, index) => [squeezed(keyOf(item)), index] as const)
    .sort(([a], [b]) => (a < b ? -1 : Number(a > b)))
  return (start) => {
    let [low, high] = [0, sorted.length]
    while (low < high)
      if ((sorted[(low + high) >> 1]?.[0] as string) < start) low = ((low + high) >> 1) + 1
      else high = (low + high) >> 1
    while (sorted[high]?.[0].startsWith(start)) high++
    return sorted
      .slice(low, high)
      .map(([, index]) => index)
      .sort((a, b) => a - b)
      .map((index) => items[index] as T)
  }
}

const squeezedKeys = new WeakMap<WrittenMap, ReadonlyArray<string>>()

const squeezedKeysOf = (tree: WrittenMap): ReadonlyArray<string> => {
  if (!squeezedKeys.has(tree))
    squeezedKeys.set(
      tree,
      tree.entries.map(([, { key }]) => squeezed(key)),
    )
  return squeezedKeys.get(tree) as ReadonlyArray<string>
}

/** The parts of a tree whose keys may lie below a prefix. The rest may hold other sections' secrets. */
const pruned = (tree: WrittenMap, start: string): WrittenMap => ({
  ...tree,
  entries: squeezedKeysOf(tree).flatMap((key, index): WrittenMap['entries'] => {
    if (!key.startsWith(start) && !start.startsWith(key)) return NONE
    const [name, node] = tree.entries[index] as WrittenMap['entries'][number]
    if (key.startsWith(start) || 'items' in node) return [[name, node]]
    const inner = 'entries' in node ? pruned(node, start) : undefined
    return inner?.entries.length ? [[name, inner]] : NONE
  }),
})

/** Makes the function that gives what a source may have below a prefix. `fill` fills one value. */
const layerMaker = (source: NamedSource, fill: (text: Text) => Text | Broken): ((prefix: string) => Layer) => {
  let keysFrom: ((start: string) => string[]) | undefined
  const filled = (value: string): Text | Broken =>
    fill({ _tag: 'Text', parts: [source.literal ? { literal: value } : value] })
  return (prefix) => {
    keysFrom ??= prefixSearch(
      Object.keys(source.values).filter((key) => source.values[key] != null),
      String,
    )
    const start = squeezed(prefix)
    const keys = keysFrom(start)
    const values = Object.fromEntries(keys.map((key) => [key, `${source.values[key]}`]))
    const positions = Object.fromEntries(
      keys.flatMap((key) => (source.positions?.[key] ? [[key, source.positions[key]]] : [])),
    )
    const tree = source.tree && pruned(source.tree, start)
    const subset = { ...source, values, positions, ...(tree && { tree }) }
    const texts = keys.map((key) => [key, filled(values[key] as string)] as const)
    if (tree)
      eachWritten(tree, NONE, (node) => {
        if ('text' in node && Object.hasOwn(values, node.key) && values[node.key] !== node.text)
          texts.push([textKeyOf(subset, node), filled(node.text)])
      })
    return { source: subset, texts: Object.fromEntries(texts) }
  }
}

const undecoded = (injection: Decoded['injection']): Decoded => ({ injection, read: [], unset: [], warnings: [] })

/** The shape of a placeholder's conversion, if that shape may be a list or a map. */
export const containerOf = (as: Conversion | undefined): Shape | undefined => {
  const shape = isSchema(as) ? shapeOf(as) : as === undefined || BUILT_IN.includes(as) ? UNKNOWN : AS_WRITTEN
  return choicesOf(shape).some((choice) => isMap(choice) || isList(choice)) ? shape : undefined
}

/**
 * True if a placeholder's value is written as a list or a map, and no text at the key itself overrules that. A variable
 * counts only if the shape names it: HEADERS_TIMEOUT may be a setting of its own, not an entry of `headers`.
 */
const isInParts = (shape: Shape, cursors: ReadonlyArray<Cursor>): boolean => {
  // The text of a list of scalars carries the items, and those are enough for a converter that is not yet known.
  const isText = ({ key }: Cursor): boolean => !key.holds || (shape === AS_WRITTEN && !!key.text)
  const ownOrder = cursors.reduce(
    (least, each) => (isAtEnd(each) && isText(each) ? Math.min(least, each.key.order) : least),
    Number.POSITIVE_INFINITY,
  )
  const spend = spender()
  return cursors.some(
    (each) =>
      each.key.order < ownOrder &&
      (isAtEnd(each) ||
        (each.key.isVariable ? shape !== AS_WRITTEN && isNamedBy(shape, each, spend) : fits(shape, each, spend))),
  )
}

/**
 * Makes the function that adds a pass's sources to a section, and decodes the section once its schema is known and no
 * later pass can add to it. A placeholder whose value is written as a list or a map counts as a section. For any other
 * placeholder the function gives `undefined`.
 */
export const sectionFiller = (
  { sources, options, finish, last }: Pass,
  using: Expander,
): ((given: Placeholder, key: string) => Decoded | undefined) => {
  const fill = (text: Text | Broken): Text | Broken =>
    text._tag === 'Broken' || last ? text : filledText({ ...text, ...finish }, using.expand(text.parts))
  const refilled = ({ source, texts }: Layer): Layer => ({
    source,
    texts: Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, fill(text)])),
  })
  const isPlain = ({ parts }: Text): boolean =>
    parts.every((part) => typeof part !== 'string' || !part.includes(using.prefix))
  const layerMakers = sources.map((source) =>
    layerMaker(source, (text) => (isPlain(text) ? { ...text, ...finish, filled: true } : fill(text))),
  )
  return (given, key) => {
    const container = given.section ? undefined : containerOf(given.as)
    if (!given.section && !container) return undefined
    const layers = [...(given.section?.layers ?? []).map(refilled), ...layerMakers.map((layerOf) => layerOf(key))]
    const isWrittenAs = (shape: Shape | undefined): boolean =>
      !!shape && E.getOrElse(() => true)(caught(() => isInParts(shape, cursorsOf(key, layers))))
    if (container && !isWrittenAs(container)) return undefined
    const collected = { ...given, section: { ...(container && { isPlaceholder: true }), ...given.section, layers } }
    if (options.ignoreUnresolvable || (typeof given.as === 'string' && !last)) return undecoded(collected)
    const schema = conversionOf(given.as ?? 'string', last?.converters)
    // The schema is unknown, so every key below the prefix counts as read.
    if (schema._tag === 'Left')
      return { ...undecoded(brokenText(given, last?.withoutCode ? [] : [schema.left])), read: [`${key}.`] }
    if (typeof schema.right === 'string') {
      const hint = 'Name a schema in the option converters; int and its like convert a single placeholder.'
      return undecoded(brokenText(given, [invalid(`the section ${quote(key)} needs a schema`, { hint })]))
    }
    const among = last
      ? expander(
          layers.map(({ source }) => source),
          {},
        )
      : using
    if (!given.section?.isPlaceholder || isWrittenAs(containerOf(schema.right)))
      return decodeSection({ ...collected, key }, schema.right, among.unresolved)
    const { section, ...placeholder } = given
    return undecoded(fillOne({ ...placeholder, key }, among))
  }
}
