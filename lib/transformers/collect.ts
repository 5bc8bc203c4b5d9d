// Collects what the sources of a pass have below a section's prefix.

import { NONE } from '../definitions/data.js'
import { MAX_NESTING } from '../definitions/limits.js'
import type { Broken, Layer, NamedSource, Placeholder, Text, WrittenMap } from '../definitions/records.js'
import { isSchema } from '../definitions/schema.js'
import { invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { conversionOf } from '../settings/conversion.js'
import { type Expander, expander } from '../settings/expand.js'
import type { Cursor } from '../settings/keys.js'
import { eachWritten, isAtEnd, keysOfLayer, textKeyOf } from '../settings/keys.js'
import { cursorsBelow, isMeant } from '../settings/names.js'
import type { Decoded } from '../settings/sections.js'
import { decodeSection } from '../settings/sections.js'
import { choicesOf, isList, isMap, UNKNOWN } from '../settings/shape.js'
import { shapeOf } from '../settings/shapes/index.js'
import { brokenText, filledText } from '../settings/texts.js'
import type { Pass } from './notes.js'

/** A key without all that its spellings differ in. */
const squeezed = (key: string): string => key.replace(/[._[\]-]/g, '').toLowerCase()

/** The parts of a tree whose keys may lie below a prefix. The rest may hold other sections' secrets. */
const pruned = (tree: WrittenMap, start: string): WrittenMap => ({
  ...tree,
  entries: tree.entries.flatMap(([name, node]): WrittenMap['entries'] => {
    const key = squeezed(node.key)
    if (key.startsWith(start) || ('items' in node && start.startsWith(key))) return [[name, node]]
    const inner = 'entries' in node && start.startsWith(key) ? pruned(node, start) : undefined
    return inner?.entries.length ? [[name, inner]] : NONE
  }),
})

/** Makes the function that gives what a source may have below a prefix. `fill` fills one value. */
const layerMaker = (source: NamedSource, fill: (text: Text) => Text | Broken): ((prefix: string) => Layer) => {
  let all: Array<readonly [key: string, squeezed: string]> | undefined
  const filled = (value: string): Text | Broken =>
    fill({ _tag: 'Text', parts: [source.literal ? { literal: value } : value] })
  return (prefix) => {
    all ??= Object.keys(source.values).flatMap((key) =>
      source.values[key] == null ? [] : [[key, squeezed(key)] as const],
    )
    const start = squeezed(prefix)
    const keys = all.flatMap(([key, name]) => (name.startsWith(start) ? key : []))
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

/** True if a placeholder's schema takes a list or a map, and a source has keys below the placeholder's own. */
const hasKeysBelow = ({ as }: Placeholder, key: string, layers: () => ReadonlyArray<Layer>): boolean => {
  const shape = isSchema(as) ? shapeOf(as) : UNKNOWN
  if (!choicesOf(shape).some((choice) => isMap(choice) || isList(choice))) return false
  const isBelow = (cursor: Cursor): boolean => (isAtEnd(cursor) ? !!cursor.key.holds : isMeant(shape, cursor, () => {}))
  return cursorsBelow(key, layers().flatMap(keysOfLayer)).some(
    (cursor) => cursor.key.steps.length > MAX_NESTING || isBelow(cursor),
  )
}

/**
 * Makes the function that adds a pass's sources to a section, and decodes it if its schema is known and it is whole.
 * A placeholder counts as a section if its value is written in parts. For any other it gives nothing.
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
    const fresh = (): Layer[] => layerMakers.map((layerOf) => layerOf(key))
    if (!given.section && (options.ignoreUnresolvable || !hasKeysBelow(given, key, fresh))) return undefined
    const layers = [...(given.section?.layers ?? []).map(refilled), ...fresh()]
    const collected = { ...given, section: { layers } }
    if (options.ignoreUnresolvable || (typeof given.as === 'string' && !last)) return undecoded(collected)
    const schema = conversionOf(given.as ?? 'string', last?.converters)
    // Without its schema, any key below the prefix may be one that it reads.
    if (schema._tag === 'Left')
      return { ...undecoded(brokenText(given, last?.withoutCode ? [] : [schema.left])), read: [`${key}.`] }
    if (typeof schema.right === 'string') {
      const hint = 'Name a schema in the option converters; int and its like convert a single placeholder.'
      return undecoded(brokenText(given, [invalid(`the section ${quote(key)} needs a schema`, { hint })]))
    }
    const subsets = layers.map(({ source }) => source)
    return decodeSection({ ...collected, key }, schema.right, (last ? expander(subsets, {}) : using).unresolved)
  }
}
