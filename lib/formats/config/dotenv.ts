// The published .env parsers skip a line that they cannot read and keep no positions, so this one is our own. Its quotes
// are those of Docker Compose.
import type { NamedSource } from '../../definitions/records.js'
import { invalid } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { type Line, sourceOf } from './settings.js'
import type { Input } from './text.js'

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' }

/** Whether only a comment, if anything, follows on the line. */
const endsLine = (text: string, offset: number): boolean => {
  const rest = /[^\S\n]*(#|\n|$)/y
  rest.lastIndex = offset
  return rest.test(text)
}

/**
 * The end of a quoted value: as in Docker Compose, the first such quote that is not escaped. Where that gives no valid
 * line, an escaped one at the end of a line will do, as in `"C:\dir\"`.
 */
const closingQuote = (text: string, start: number): number => {
  const mark = text[start] as string
  let escaped = -1
  for (let i = start + 1; i < text.length; i++) {
    if (text[i] === mark) return escaped < 0 || endsLine(text, i + 1) ? i : escaped
    if (text[i] !== '\\' || mark === '`') continue
    i++
    if (escaped < 0 && text[i] === mark && endsLine(text, i + 1)) escaped = i
  }
  return escaped
}

const unescaped = (value: string, mark: string | undefined): string => {
  if (mark === '"') return value.replace(/\\([nrt"\\$])/g, (_, char: string) => ESCAPES[char] ?? char)
  return mark === "'" ? value.replaceAll("\\'", "'") : value
}

/** Reads `KEY=value` lines. Like the environment, it finds `db.url` as `DB_URL`, and its values are never expanded. */
export const readDotenv = ({ text, file, locate }: Input): NamedSource => {
  const lines: Line[] = []
  let offset = 0
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = offset
    const found = pattern.exec(text)
    if (found) offset = pattern.lastIndex
    return found
  }
  const refuse = (message: string): never => raise([invalid(message, { at: locate(offset) })])
  for (take(/\s*/y); offset < text.length; take(/\s*/y)) {
    if (take(/#[^\n]*/y)) continue
    const at = locate(offset)
    const [, key] = take(/(?:export[^\S\n]+)?([\w.-]+)[^\S\n]*=/y) ?? refuse('expected KEY=value')
    let value: string
    if (take(/[^\S\n]*(?=["'`])/y)) {
      const end = closingQuote(text, offset)
      if (end < 0) refuse('the quote is never closed')
      value = unescaped(text.slice(offset + 1, end), text[offset])
      offset = end + 1
      if (!take(/[^\S\n]*(#[^\n]*)?(\n|$)/y)) refuse('only a comment may follow a quoted value')
    } else value = (take(/[^\n]*/y)?.[0] ?? '').replace(/\s#.*/s, '').trim()
    lines.push([key as string, value, at])
  }
  return { ...sourceOf(file, lines), relaxed: true, literal: true }
}
