// From the data of a bean file to YAML text that reads back as the same data.
import { Document, isCollection, isMap, isNode, isScalar, type Scalar, type ScalarTag, visit } from 'yaml'

const UNPRINTABLE = /[\p{C}\p{Zl}\p{Zp}]/u

/** Whether a block keeps these lines as they are: the first is not indented, and none ends in a space. */
const isBlock = (text: string): boolean =>
  !/^\s|\n\n$/.test(text) && text.split('\n').every((line) => line === line.trimEnd() && !UNPRINTABLE.test(line))

/** Chooses a spelling where the usual one would read back as something else. */
const spell = (scalar: Scalar, isKey: boolean): void => {
  const { value } = scalar
  // The reader refuses such a number in plain digits, which it takes for a rounded integer.
  if (Number.isInteger(value) && !Number.isSafeInteger(value)) scalar.format = 'EXP'
  if (Object.is(value, -0)) scalar.minFractionDigits = 1
  if (typeof value !== 'string') return
  // Unquoted, `<<` would be a merge key.
  if (value === '<<' || (UNPRINTABLE.test(value) && (isKey || !isBlock(value)))) scalar.type = 'QUOTE_DOUBLE'
}

/** Short `$` forms, tasks and short lists read best on one line, and beans with a blank line between them. */
const layOut = (document: Document): void => {
  const isShort = (node: unknown): boolean => !`${node}`.includes('\\n') && `${node}`.length < 70
  visit(document, {
    Map: (_, map) => {
      const key = map.items[0]?.key
      const isForm = isScalar(key) && /^(\$(?!bean$)|task$)/.test(`${key.value}`)
      map.flow = !key || (isForm && isShort(map))
    },
    Seq: (_, list) => {
      list.flow = list.items.every((item) => !isCollection(item) || (isMap(item) && item.has('$ref'))) && isShort(list)
    },
    Scalar: (place, scalar) => spell(scalar, place === 'key'),
  })
  const defaults = document.get('defaults')
  if (isMap(defaults)) defaults.flow = true
  for (const map of [document.contents, document.get('beans')])
    if (isMap(map)) for (const { key } of map.items.slice(1)) if (isNode(key)) key.spaceBefore = true
}

/** Prints a symbol's description as it is, without quotes. */
const BARE: ScalarTag = {
  tag: 'bare',
  default: true,
  identify: (value) => typeof value === 'symbol',
  resolve: (text) => text,
  stringify: ({ value }) => `${(value as symbol).description}`,
}

/** The text of a bean file. */
export const printYaml = (data: unknown): string => {
  const document = new Document(data, { aliasDuplicateObjects: false, customTags: [BARE] })
  layOut(document)
  return document.toString({ lineWidth: 0, doubleQuotedAsJSON: true })
}
