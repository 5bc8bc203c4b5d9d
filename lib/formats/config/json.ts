import { printParseErrorCode, visit } from 'jsonc-parser'
import { MAX_NESTING } from '../../definitions/limits.js'
import { invalid, type Position } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { type Container, Document, newMap } from './document.js'
import { type Input, MAX_ITEMS, pastedFault, tooDeep, tooMany } from './text.js'

const HINTS: Readonly<Record<string, string>> = {
  InvalidSymbol: 'Keys and text take straight double quotes, and NaN and Infinity are no JSON numbers.',
  InvalidEscapeCharacter: 'Double each backslash.',
  InvalidUnicode: 'Double each backslash.',
}

/** Reads JSON, with comments and trailing commas. */
export const parseJson = (input: Input): Document => {
  const { text, locate } = input
  const document = new Document(locate(0))
  const open: Container[] = [document.top]
  let name: readonly [string, Position] = ['', document.start]
  let count = 0
  const put = (value: unknown, offset: number, raw?: string): void => {
    const container = open.at(-1) as Container
    const at = locate(offset)
    if (++count > MAX_ITEMS) tooMany(at)
    const [key, keyAt] = Array.isArray(container) ? [container.length, at] : name
    document.put(container, key, value, { key: keyAt, value: at, raw })
  }
  const begin = (container: Container, offset: number): void => {
    put(container, offset)
    if (open.push(container) > MAX_NESTING + 1) tooDeep(locate(offset))
  }
  visit(
    text,
    {
      onObjectBegin: (offset) => begin(newMap(), offset),
      onArrayBegin: (offset) => begin([], offset),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (key, offset) => {
        name = [key, locate(offset)]
      },
      onLiteralValue: (value, offset, length) =>
        put(value, offset, typeof value === 'string' ? undefined : text.slice(offset, offset + length)),
      onError: (code, offset) => {
        const kind = printParseErrorCode(code)
        const words = kind.replace(/\B[A-Z]/g, ' $&').toLowerCase()
        raise([
          pastedFault(input, offset) ?? invalid(`invalid JSON: ${words}`, { at: locate(offset), hint: HINTS[kind] }),
        ])
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  )
  return document
}
