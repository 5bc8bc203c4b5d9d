// The published .env parsers skip a line that they cannot read and keep no positions, so this one is our own.
import type { NamedSource } from '../definitions/records.js'
import { invalid } from '../errors/errors.js'
import { raise } from '../errors/raise.js'
import { type Line, sourceOf } from './settings.js'
import type { Input } from './text.js'

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', '"': '"' }

/** The end of a quoted value: the first such quote that, for double quotes, has no backslash before it. */
const closingQuote = (text: string, start: number): number => {
  const mark = text[start] as string
  let end = text.indexOf(mark, start + 1)
  while (
    mark === '"' &&
    end >= 0 &&
    text[end - 1] === '\\' &&
    !/^[^\S\n]*(#|\n|$)/.test(text.slice(end + 1, end + 200))
  )
    end = text.indexOf(mark, end + 1)
  return end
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
      value = text.slice(offset + 1, end)
      if (text[offset] === '"') value = value.replace(/\\([nr"])/g, (_, letter: string) => ESCAPES[letter] as string)
      offset = end + 1
      if (!take(/[^\S\n]*(#[^\n]*)?(\n|$)/y)) refuse('only a comment may follow a quoted value')
    } else value = (take(/[^\n]*/y)?.[0] ?? '').replace(/\s#.*/s, '').trim()
    lines.push([key as string, value, at])
  }
  return { ...sourceOf(file, lines), relaxed: true, literal: true }
}
