import type { NamedSource } from '../../definitions/records.js'
import { invalid } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { sourceOf } from '../config/settings.js'
import { type Input, reading } from '../config/text.js'
import { type Element, rootOf } from './elements.js'
import { attribute } from './reader.js'

/** The parser's errors name tags and attributes, which in a broken file may be parts of a password. */
const rootOfSettings = (input: Input): Element => {
  const root = reading(input.file, () => rootOf(input))
  if (root._tag === 'Right') return root.right
  const [error] = root.left
  const hint = 'In a key or a value, write & as &amp; and < as &lt;.'
  const isSyntax = error._tag === 'InvalidConfig' && !!input.text.trim()
  return raise(isSyntax ? [invalid('the file is not well-formed XML', { at: error.at, hint })] : root.left)
}

/** Reads the XML form of `java.util.Properties`, which Spring takes for a location that ends in `.xml`. */
export const readXmlProperties = (input: Input): NamedSource => {
  const root = rootOfSettings(input)
  const entries = root.children.filter(({ name }) => name !== 'comment')
  const wrong =
    root.name === 'properties'
      ? entries.find((each) => each.name !== 'entry' || !each.attributes.has('key') || each.children.length)
      : root
  if (wrong) raise([invalid('settings in XML are <entry key="…"> elements in <properties>', { at: wrong.at })])
  return sourceOf(
    input.file,
    entries.map((entry) => [attribute(entry, 'key') as string, entry.text, entry.at]),
  )
}
