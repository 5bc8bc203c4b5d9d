import { Properties } from 'properties-file/parser'
import type { NamedSource } from '../../definitions/records.js'
import { invalid } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { sourceOf } from './settings.js'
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

/** Reads the format of `java.util.Properties`. */
export const readProperties = ({ text, file, locate }: Input): NamedSource => {
  let parsed: Properties
  try {
    parsed = new Properties(withoutLoneBackslashes(text))
  } catch {
    // The parser's message has no line, and quotes the value.
    const hint = 'In a path such as C:\\users, double each backslash or use forward slashes.'
    return raise([invalid('\\u must be followed by four hex digits', { at: locate(malformedEscape(text)), hint })])
  }
  return sourceOf(
    file,
    parsed
      .getProperties()
      .map(({ key, value, startingLineNumber, leadingWhitespace }) => [
        key,
        value,
        { file, line: startingLineNumber, column: leadingWhitespace.length + 1 },
      ]),
  )
}
