// The report, with the offending line and a caret under each error.
import type { NamedSource } from '../definitions/records.js'
import type { BeanError, Position } from '../errors/errors.js'
import { describe, numbered } from '../errors/report.js'
import { readTextFile } from '../node/files.js'
import { isInline } from '../transformers/declared.js'
import type { Project } from './project.js'
import { err } from './terminal.js'

const WIDTH = 120

type Files = Pick<Project, 'beanFiles' | 'definitions'>

/** A line of a settings file shows its key alone, and one of a bean file hides the settings that it holds itself. */
const masked = (line: string, at: Position, { beanFiles }: Files, inline: ReadonlyArray<NamedSource>): string => {
  if (!beanFiles.has(at.file))
    return `${/^\s*(export\s+)?"?[\w.[\]/-]+"?\s*[=:]\s*/.exec(line)?.[0] ?? /^\s*/.exec(line)?.[0]}***`
  return inline
    .flatMap(({ values, positions = {} }) =>
      Object.keys(positions).flatMap((key) =>
        positions[key]?.file === at.file && positions[key].line === at.line
          ? [[positions[key].column ?? 1, values[key] ?? ''] as const]
          : [],
      ),
    )
    .reduce((text, [column, value]) => {
      const start = text.indexOf(value, column + text.slice(column).search(/[:=>]/))
      return value && start >= 0
        ? text.slice(0, start) + '*'.repeat(value.length) + text.slice(start + value.length)
        : text
    }, line)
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

export const printReport = async (errors: ReadonlyArray<BeanError>, files: Files, encoding?: string): Promise<void> => {
  const texts = new Map<string, string[]>()
  const inline = files.definitions.entries.flatMap((entry) => ('layers' in entry ? entry.layers.filter(isInline) : []))
  const entries: string[][] = []
  for (const error of errors) {
    const { at } = error
    if (at?.line && !texts.has(at.file)) {
      const text = await readTextFile(at.file, encoding)
      texts.set(at.file, text._tag === 'Right' ? text.right.split(/\r\n?|\n/) : [])
    }
    const line = at?.line ? texts.get(at.file)?.[at.line - 1] : undefined
    const [first = '', ...rest] = describe(error)
    const headline = first.replace(`${error._tag}:`, (tag) => err.paint('red', tag))
    entries.push([headline, ...(at && line ? excerpt(masked(line, at, files, inline), at) : []), ...rest])
  }
  err.line(numbered(entries))
}
