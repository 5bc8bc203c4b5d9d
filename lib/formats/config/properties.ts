import { Properties, type PropertyNode } from 'properties-file/parser'
import type { NamedSource } from '../../definitions/records.js'
import { type BeanError, invalid, type Position } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { isCondition, type Line, sourceOf, withWarnings } from './settings.js'
import type { Input } from './text.js'

/** Where the first `\u` without four hex digits stands, outside comments. */
const malformedEscape = (text: string): number => {
  let offset = 0
  let isContinued = false
  for (const line of text.split('\n')) {
    const isComment: boolean = !isContinued && /^[ \t\f]*[#!]/.test(line)
    const escapes: RegExpExecArray[] = isComment ? [] : [...line.matchAll(/\\(u(?![\da-fA-F]{4})()|.|$)/gs)]
    const wrong = escapes.find((found) => found[2] !== undefined)
    if (wrong) return offset + wrong.index
    isContinued = escapes.at(-1)?.[0] === '\\' && (isContinued || line.trim() !== '\\')
    offset += line.length + 1
  }
  return 0
}

/**
 * Blanks each line that starts an entry with nothing but a backslash. Java starts afresh after one, so a comment or an
 * empty line may follow; the parser would take either for a key.
 */
const withoutLoneBackslashes = (text: string): string => {
  let isContinued = false
  const lines = text.split('\n').map((line, index, all) => {
    const isLast = index >= all.length - (all.at(-1) ? 1 : 2)
    if (!isContinued && /^[ \t\f]*[#!]/.test(line)) return line
    if (!isContinued && !isLast && /^[ \t\f]*\\$/.test(line)) return ''
    let backslashes = 0
    while (line[line.length - 1 - backslashes] === '\\') backslashes++
    isContinued = backslashes % 2 === 1
    return line
  })
  return lines.join('\n')
}

const parsed = ({ text, locate }: Input): Properties => {
  try {
    return new Properties(withoutLoneBackslashes(text))
  } catch {
    // The parser's message has no line, and quotes the value.
    const hint = 'In a path such as C:\\users, double each backslash or use forward slashes.'
    return raise([invalid('\\u must be followed by four hex digits', { at: locate(malformedEscape(text)), hint })])
  }
}

const lineOf = ({ key, value, startingLineNumber, leadingWhitespace }: PropertyNode, file: string): Line => [
  key,
  value,
  { file, line: startingLineNumber, column: leadingWhitespace.length + 1 },
]

/** Reads the format of `java.util.Properties`, to which `#---` is a comment. */
export const readProperties = (input: Input): NamedSource =>
  sourceOf(
    input.file,
    parsed(input)
      .getProperties()
      .map((node) => lineOf(node, input.file)),
  )

/** Spring Boot's rule: `#---` or `!---` at the start of a line, with no comment of the same sign above or below. */
const isSeparator = (lines: ReadonlyArray<string>, index: number): boolean => {
  const [, sign] = /^([#!])---[ \t\f]*$/.exec(lines[index] as string) ?? []
  return !!sign && ![lines[index - 1], lines[index + 1]].some((line) => line?.trimStart().startsWith(sign))
}

const falseSeparator = (at: Position): BeanError =>
  invalid('this line starts no document, so the condition below it also applies to the settings above it', {
    at,
    hint: 'Write exactly #--- at the start of the line, with no comment on the line before or after it.',
  })

/** Reads a `.properties` file as Spring Boot does, as one source for each document. */
export const readPropertiesDocuments = (input: Input): NamedSource[] => {
  const { text, file } = input
  const texts = text.split('\n')
  let current = { lines: [] as Line[], warnings: [] as BeanError[] }
  const documents = [current]
  /** The last line of this document that looks like a separator and is none. */
  let dashes: number | undefined
  for (const node of parsed(input).nodes) {
    const line = node.type === 'property' ? node.startingLineNumber : node.lineNumber
    if (current.lines.length && isSeparator(texts, line - 1)) {
      current = { lines: [], warnings: [] }
      documents.push(current)
      dashes = undefined
    } else if (current.lines.length && /^\s*([#!]\s*)?-{3,}\s*$/.test(texts[line - 1] ?? '')) dashes = line
    if (node.type !== 'property') continue
    current.lines.push(lineOf(node, file))
    if (dashes && isCondition(node.key)) {
      current.warnings.push(falseSeparator({ file, line: dashes, column: 1 }))
      dashes = undefined
    }
  }
  return documents.map(({ lines, warnings }) => withWarnings(sourceOf(file, lines), warnings))
}
