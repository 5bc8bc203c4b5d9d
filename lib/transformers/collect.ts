// Collects what the sources of a pass have below a section's prefix.

import type { Broken, Layer, NamedSource, Placeholder, Text } from '../definitions/records.js'
import { invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { conversionOf } from '../settings/conversion.js'
import { type Expander, expander } from '../settings/expand.js'
import { type Decoded, decodeSection } from '../settings/search/sections.js'
import { variableOf } from '../settings/sources.js'
import { brokenText, filledText } from '../settings/texts.js'
import type { Pass } from './notes.js'

const squeezed = (key: string): string => variableOf(key).replaceAll('_', '')

/** Makes the function that gives what a source may have below a prefix. `fill` fills one value. */
const layerMaker = (source: NamedSource, fill: (text: Text) => Text | Broken): ((prefix: string) => Layer) => {
  const spelt = source.relaxed ? squeezed : String
  let all: Array<readonly [key: string, spelt: string]> | undefined
  return (prefix) => {
    all ??= Object.keys(source.values).flatMap((key) =>
      source.values[key] == null ? [] : [[key, spelt(key)] as const],
    )
    const start = spelt(prefix)
    const keys = all.flatMap(([key, name]) => (name.startsWith(start) ? key : []))
    const pick = <T>(of: (key: string) => T): Record<string, T> => Object.fromEntries(keys.map((key) => [key, of(key)]))
    const values = pick((key) => `${source.values[key]}`)
    const positions = Object.fromEntries(
      keys.flatMap((key) => (source.positions?.[key] ? [[key, source.positions[key]]] : [])),
    )
    const texts = pick((key) => {
      const value = values[key] as string
      return fill({ _tag: 'Text', parts: [source.literal ? { literal: value } : value] })
    })
    return { source: { ...source, values, positions }, texts }
  }
}

const undecoded = (injection: Decoded['injection']): Decoded => ({ injection, read: [], unset: [], warnings: [] })

/** Makes the function that adds a pass's sources to a section, and decodes it if its schema is known and it is whole. */
export const sectionFiller = (
  { sources, options, finish, last }: Pass,
  using: Expander,
): ((given: Placeholder, key: string) => Decoded) => {
  const fill = (text: Text | Broken): Text | Broken =>
    text._tag === 'Broken' || last ? text : filledText({ ...text, ...finish }, using.expand(text.parts))
  const refilled = ({ source, texts }: Layer): Layer => ({
    source,
    texts: Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, fill(text)])),
  })
  const layerMakers = sources.map((source) => layerMaker(source, fill))
  return (given, key) => {
    const layers = [...(given.section?.layers ?? []).map(refilled), ...layerMakers.map((layerOf) => layerOf(key))]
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
