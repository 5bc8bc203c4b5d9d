import type { BeanError } from '../../errors/errors.js'
import { describe } from '../../errors/report.js'
import type { Call } from './arguments.js'
import { printReport } from './excerpts.js'
import { examine, openProject } from './project.js'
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

export const check = async ({ operands, flags }: Call): Promise<number> => {
  const results: Verdict[] = []
  for (const file of operands) {
    const project = await openProject(file, flags)
    const examined = examine(project)
    const errors = flags.strict ? [...examined.errors, ...examined.warnings] : examined.errors
    const warnings = flags.strict ? [] : examined.warnings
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
