// From text to elements whose names are resolved by namespace URI. No DTD, schema or entity is ever fetched.
import { parseXml, XmlElement, XmlError, XmlText } from '@rgrove/parse-xml'
import { MAX_NESTING } from '../../definitions/limits.js'
import { invalid, type Position } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { quote } from '../../errors/report.js'
import { type Input, MAX_ITEMS, tooDeep, tooMany } from '../config/text.js'

export interface Name {
  /** `beans`, `context`, `p` and so on for Spring's own namespaces, `fold` for ours; the URI for any other. */
  readonly space: string
  readonly name: string
  /** As it stands in the file, prefix included. */
  readonly written: string
  readonly at: Position
}

export interface Attribute extends Name {
  readonly value: string
}

export interface Element extends Name {
  /** Those without a namespace, by name. */
  readonly attributes: ReadonlyMap<string, Attribute>
  readonly qualified: ReadonlyArray<Attribute>
  readonly children: ReadonlyArray<Element>
  readonly text: string
  /** Its `xsi:schemaLocation`, which only ever tells the version. */
  readonly schemas: string
}

const SPRING = /^https?:\/\/www\.springframework\.org\/schema\//
const IGNORED = ['http://www.w3.org/2001/XMLSchema-instance', 'http://www.w3.org/XML/1998/namespace']

export const spaceOf = (uri: string): string => (uri === 'urn:beanfold' ? 'fold' : uri.replace(SPRING, ''))

/** The parser recurses, so depth and size are counted first. It may count too many in a malformed file, never too few. */
const checkSize = ({ text, locate }: Input): void => {
  const skip = (end: string, from: number): number => (text.indexOf(end, from) + 1 || text.length) - 1
  let [depth, count] = [0, 0]
  for (let i = text.indexOf('<'); i >= 0; i = text.indexOf('<', i + 1)) {
    if (text.startsWith('<!--', i)) i = skip('-->', i)
    else if (text.startsWith('<![CDATA[', i)) i = skip(']]>', i)
    else if (text[i + 1] === '?') i = skip('?>', i)
    else if (text[i + 1] === '/') depth = Math.max(0, depth - 1)
    else if (text[i + 1] !== '!') {
      const start = i
      for (; i < text.length && text[i] !== '>'; i++)
        if (text[i] === '"' || text[i] === "'") [i, count] = [skip(text[i] as string, i + 1), count + 1]
      if (++count > MAX_ITEMS) tooMany(locate(start))
      if (text[i - 1] !== '/' && ++depth > MAX_NESTING) tooDeep(locate(start))
    }
  }
}

const syntaxError = ({ message, line, column }: XmlError, file: string): never => {
  // The rest of the message quotes the file.
  const words = message
    .replace(/ \(line \d+, column \d+\).*/s, '')
    .replace(/^(Named entity isn't defined|Invalid character reference).*/s, '$1')
  const hint = /entity|reference/i.test(words)
    ? 'Write & as &amp;. Entities declared in a DTD are not read.'
    : undefined
  return raise([
    invalid(`invalid XML: ${words.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase())}`, {
      at: { file, line, column },
      hint,
    }),
  ])
}

const ATTRIBUTE = /\s+([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/y

const convert = (element: XmlElement, outer: ReadonlyMap<string, string>, input: Input): Element => {
  const pairs = Object.entries(element.attributes)
  const isDeclaration = (name: string): boolean => name === 'xmlns' || name.startsWith('xmlns:')
  const declared = pairs.filter(([name]) => isDeclaration(name)).map(([name, uri]) => [name.slice(6), uri] as const)
  const uris = declared.length ? new Map([...outer, ...declared]) : outer

  const offsets = new Map<string, number>()
  ATTRIBUTE.lastIndex = element.start + 1 + element.name.length
  for (let found = ATTRIBUTE.exec(input.text); found; found = ATTRIBUTE.exec(input.text))
    offsets.set(found[1] as string, found.index + found[0].search(/\S/))

  const named = (written: string, offset: number, unprefixed: string): Name => {
    const cut = written.indexOf(':')
    const at = input.locate(offset)
    const uri = cut < 0 ? unprefixed : uris.get(written.slice(0, cut))
    if (uri === undefined) return raise([invalid(`the prefix of ${quote(written)} has no xmlns declaration`, { at })])
    return { space: spaceOf(uri), name: written.slice(cut + 1), written, at }
  }
  const attributes = pairs
    .filter(([name]) => !isDeclaration(name))
    .map(([name, value]) => ({ ...named(name, offsets.get(name) ?? element.start, ''), value }))
  return {
    // A file with a DOCTYPE has no namespaces.
    ...named(element.name, element.start, uris.get('') || 'beans'),
    attributes: new Map(attributes.filter(({ space }) => !space).map((each) => [each.name, each])),
    qualified: attributes.filter(({ space }) => space && !IGNORED.includes(space)),
    schemas: attributes.find(({ name }) => name === 'schemaLocation')?.value ?? '',
    children: element.children.flatMap((child) => (child instanceof XmlElement ? convert(child, uris, input) : [])),
    text: element.children.map((child) => (child instanceof XmlText ? child.text : '')).join(''),
  }
}

export const rootOf = (input: Input): Element => {
  if (!input.text.trim()) raise([invalid('the file is empty', { at: input.locate(0) })])
  checkSize(input)
  try {
    const root = parseXml(input.text, { includeOffsets: true }).root as XmlElement
    return convert(root, new Map([['xml', IGNORED[1] as string]]), input)
  } catch (thrown) {
    if (thrown instanceof XmlError) syntaxError(thrown, input.file)
    throw thrown
  }
}
