import type { NamedSource } from '../../definitions/records.js'
import { invalid } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { sourceOf } from '../config/settings.js'
import type { Input } from '../config/text.js'
import { rootOf } from './elements.js'
import { attribute } from './reader.js'

/** Reads the XML form of `java.util.Properties`, which Spring takes for a location that ends in `.xml`. */
export const readXmlProperties = (input: Input): NamedSource => {
  const root = rootOf(input)
  const entries = root.children.filter(({ name }) => name !== 'comment')
  const wrong =
    root.name === 'properties' ? entries.find((each) => each.name !== 'entry' || !each.attributes.has('key')) : root
  if (wrong) raise([invalid('settings in XML are <entry key="…"> elements in <properties>', { at: wrong.at })])
  return sourceOf(
    input.file,
    entries.map((entry) => [attribute(entry, 'key') as string, entry.text, entry.at]),
  )
}
