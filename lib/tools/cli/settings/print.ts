// The settings as a table for a terminal or a README, and as a .env file. No key or description can break out of its place.
import { printable } from '../../graph/render.js'
import { type Row, spelt } from './rows.js'

const HEADINGS = ['key', 'variable', 'type', 'default', 'required', 'used by', 'description']

const linesOf = (text: string): string[] => text.split(/\r\n?|\n/).map(printable)

const shownDefaults = ({ defaults }: Row): string[] => defaults.map((value) => spelt(value) || '""')

const cellsOf = (row: Row, code: (text: string) => string, prose: (text: string) => string): string[] => [
  code(row.key),
  code(row.variable),
  prose(row.type),
  shownDefaults(row).map(code).join(' or '),
  prose(row.required),
  row.users.map(code).join(', '),
  prose(row.description),
]

const oneLine = (text: string): string => linesOf(text).join(' ')

export const asText = (rows: ReadonlyArray<Row>): string[] => {
  if (!rows.length) return ['The application reads no settings.']
  const table = [HEADINGS, ...rows.map((row) => cellsOf(row, printable, oneLine))]
  const widths = HEADINGS.map((_, column) =>
    table.reduce((most, cells) => Math.max(most, `${cells[column]}`.length), 0),
  )
  return table.map((cells) =>
    cells
      .map((cell, column) => cell.padEnd(widths[column] as number))
      .join('  ')
      .trimEnd(),
  )
}

const markdownProse = (text: string): string => oneLine(text).replace(/[\\`*_[\]<>|&~$]/g, '\\$&')

/** A code span cannot hold its own marks, and parsers of tables disagree on a `|` in one. Such text is escaped instead. */
const markdownCode = (text: string): string =>
  /[`|]/.test(text) ? markdownProse(printable(text)) : `\`${printable(text)}\``

export const asMarkdown = (rows: ReadonlyArray<Row>): string[] =>
  [HEADINGS, HEADINGS.map(() => '---'), ...rows.map((row) => cellsOf(row, markdownCode, markdownProse))].map(
    (cells) => `| ${cells.join(' | ')} |`,
  )

/** A value in the quotes that it needs, on one line. */
const quoted = (text: string): string => {
  if (/^[\w.,:/@+=%-]*$/.test(text)) return text
  if (!/['\\\p{Cc}]/u.test(text)) return `'${printable(text)}'`
  return `"${printable(
    text
      .replace(/["\\$]/g, '\\$&')
      .replaceAll('\t', '\\t')
      .replaceAll('\r', '\\r'),
  )}"`
}

/** The default that a variable can stand for. It cannot say `null`, and its placeholders would not be filled. */
const defaultText = ({ defaults: [only, second] }: Row): string =>
  only == null || second !== undefined || spelt(only).includes('${') ? '' : quoted(spelt(only))

const factsOf = (row: Row): string => {
  const required = row.required === 'yes' ? 'required' : row.required === 'no' ? 'optional' : `required ${row.required}`
  const defaults = row.defaults.length && !defaultText(row) ? [`default ${shownDefaults(row).join(' or ')}`] : []
  return printable([`${row.key}: ${row.type}`, required, ...defaults, `used by ${row.users.join(', ')}`].join('; '))
}

/** Only a setting that is always required is assigned, so that a copy of the file overrules no default. */
export const asEnv = (rows: ReadonlyArray<Row>): string[] => {
  const assigned = new Set<string>()
  const blocks = rows.map((row) => {
    const { variable, description } = row
    const isAssigned = row.required === 'yes' && /^[\w.-]+$/.test(variable) && !assigned.has(variable)
    if (isAssigned) assigned.add(variable)
    const comments = [...(description ? linesOf(description) : []), factsOf(row)].map((line) => `# ${line}`.trimEnd())
    return ['', ...comments, isAssigned ? `${variable}=` : `# ${printable(variable)}=${defaultText(row)}`]
  })
  return [
    '# Written by `beanfold settings`. In your copy, fill in each open line or remove it.',
    "# Remove the line if a settings file has the key: an empty value here could win over the file's.",
    ...blocks.flat(),
  ]
}
