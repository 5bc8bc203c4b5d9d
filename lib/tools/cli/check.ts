import { type BeanError, invalid } from '../../errors/errors.js'
import { describe, listed, quote } from '../../errors/report.js'
import { reading } from '../../formats/config/text.js'
import { isXml } from '../../hosts/node/files.js'
import { precedence } from '../../settings/precedence.js'
import type { Inspected } from '../graph/model.js'
import type { Call } from './arguments.js'
import { printReport } from './excerpts.js'
import { examine, openProject, type Project } from './project.js'
import { usesIn } from './settings/uses.js'
import { counted, err, out } from './terminal.js'

/** One file's part of the JSON output. */
interface Verdict {
  readonly file: string
  readonly beans: number
  readonly errors: ReadonlyArray<object>
  /** Only if there are any. */
  readonly warnings?: ReadonlyArray<object>
  readonly notes: ReadonlyArray<string>
}

const asJson = (error: BeanError): object => ({ ...error, cause: undefined, text: describe(error).join('\n') })

/** A warning if the command filled settings from the environment, which a program that only loads the file would not do. */
const undeclaredVariables = ({ file, definitions, impliedSources }: Project, { terms }: Inspected): BeanError[] => {
  const uses = impliedSources && reading(file, () => usesIn(definitions.entries))
  if (!impliedSources || uses?._tag !== 'Right') return []
  const keys = new Set([
    ...uses.right.flatMap(({ key, reads }) => (reads === 'section' ? [] : key)),
    ...terms.flatMap(({ origin }) => origin?.settings?.map(({ key }) => key) ?? []),
  ])
  const winnerOf = precedence(impliedSources)
  const taken = [...keys].filter((key) => winnerOf(key)?.source === impliedSources.at(-1))
  const message = `the file declares no sources, so only the command takes ${listed(taken.map(quote))} from the environment`
  const line = isXml(file) ? '<context:property-placeholder/>' : '`placeholders: {}`'
  return taken.length
    ? [invalid(message, { at: { file }, hint: `Add ${line} to the file, so that a program does too.` })]
    : []
}

export const check = async ({ operands, flags }: Call): Promise<number> => {
  const results: Verdict[] = []
  for (const file of operands) {
    const project = await openProject(file, flags)
    const examined = examine(project)
    const doubts = [...examined.warnings, ...undeclaredVariables(project, examined)]
    const errors = flags.strict ? [...examined.errors, ...doubts] : examined.errors
    const warnings = flags.strict ? [] : doubts
    const beans = examined.steps.named.length
    const { notes } = project
    results.push({
      file,
      beans,
      errors: errors.map(asJson),
      ...(warnings.length && { warnings: warnings.map(asJson) }),
      notes,
    })
    if (flags.json) continue
    if (errors.length + warnings.length && operands.length > 1) err.line(err.paint('bold', `${file}:`))
    if (errors.length) await printReport(errors, project, flags.encoding)
    if (errors.length && warnings.length) err.line('')
    if (warnings.length) await printReport(warnings, project, flags.encoding, 'warning')
    if (!errors.length) {
      const verdict = `${out.paint('green', 'no problems')}${warnings.length ? `, ${counted(warnings.length, 'warning')}` : ''}`
      out.line(`${file}: ${counted(beans, 'bean')}, ${verdict}`)
    }
    for (const note of project.notes) out.line(out.paint('dim', `  ${note}`))
  }
  const ok = results.every(({ errors }) => !errors.length)
  if (flags.json) out.line(JSON.stringify({ ok, files: results }, null, 2))
  return ok ? 0 : 1
}
