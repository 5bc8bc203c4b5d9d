import type { BeanError, Position } from '../../errors/errors.js'
import { byMistake, describe, numbered } from '../../errors/report.js'
import { readTextFile } from '../../hosts/node/files.js'
import type { Project } from './project.js'
import { err } from './terminal.js'

const WIDTH = 120

type Files = Pick<Project, 'beanFiles' | 'isPartial'>

const starred = (text: string): string => text.replace(/\S/g, '*')

/** Whether a line of a bean file stands below a key `values` that opens a block. */
const isAmongValues = (lines: ReadonlyArray<string>, index: number): boolean => {
  let indent = (lines[index] as string).search(/\S/)
  for (let above = index - 1; above >= 0 && indent > 0; above--) {
    const line = lines[above] as string
    const start = line.search(/[^\s-]/)
    if (start < 0 || start >= indent) continue
    if (/^["']?values["']?\s*:/.test(line.slice(start))) return true
    indent = start
  }
  return false
}

/** Hides settings: those of a settings file, and those that a bean file holds under `values`. */
const masked = (lines: ReadonlyArray<string>, at: Position, { beanFiles, isPartial }: Files): string | undefined => {
  const index = (at.line as number) - 1
  const line = lines[index]
  if (line === undefined) return undefined
  if (beanFiles.has(at.file) && !isAmongValues(lines, index)) return line.replace(/(?<=\bvalues["']?\s?:).*/, starred)
  // In a file that could not be read, what looks like a key may be part of a value.
  const key = isPartial ? '' : (/^\s*(export\s+)?"?[\w.[\]/-]+"?\s*[=:]\s*/.exec(line)?.[0] ?? '')
  return key + starred(line.slice(key.length))
}

const excerpt = (line: string, { line: number, column = 1 }: Position): string[] => {
  const start = Math.max(0, Math.min(column - 1, line.length) - WIDTH + 40)
  const shown = line.slice(start, start + WIDTH).replace(/\p{Cc}/gu, (char) => (char === '\t' ? char : '?'))
  const gutter = (text: string): string => err.paint('dim', `${text.padStart(`${number}`.length)} |`)
  // Tabs stay tabs, and a wide character takes two columns, so that the caret lands under the right one.
  const lead = [...shown.slice(0, column - 1 - start)].map((char) =>
    char === '\t' ? char : /[\u1100-\u115f\u2e80-\ud7a3\uff01-\uff60\p{Emoji_Presentation}]/u.test(char) ? '  ' : ' ',
  )
  return [`${gutter(`${number}`)} ${shown}`, `${gutter('')} ${lead.join('')}${err.paint('red', '^')}`]
}

/** Prints errors or warnings on stderr, each with the line of the file that it is about. */
export const printReport = async (
  errors: ReadonlyArray<BeanError>,
  files: Files,
  encoding?: string,
  noun: 'problem' | 'warning' = 'problem',
): Promise<void> => {
  const texts = new Map<string, string[]>()
  const entries: string[][] = []
  for (const error of byMistake(errors)) {
    const { at } = error
    if (at?.line && !texts.has(at.file)) {
      const text = await readTextFile(at.file, encoding)
      texts.set(at.file, text._tag === 'Right' ? text.right.split(/\r\n?|\n/) : [])
    }
    const line = at?.line ? masked(texts.get(at.file) ?? [], at, files) : undefined
    const [first = '', ...rest] = describe(error)
    const headline = first.replace(`${error._tag}:`, (tag) => err.paint(noun === 'warning' ? 'yellow' : 'red', tag))
    entries.push([headline, ...(at && line ? excerpt(line, at) : []), ...rest])
  }
  err.line(numbered(entries, noun))
}
