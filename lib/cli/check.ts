import type { BeanError } from '../errors/errors.js'
import { describe } from '../errors/report.js'
import type { Call } from './arguments.js'
import { printReport } from './excerpts.js'
import { examine, openProject } from './project.js'
import { counted, err, out } from './terminal.js'

/** One file's part of the JSON output. */
interface Verdict {
  readonly file: string
  readonly beans: number
  readonly errors: ReadonlyArray<object>
  readonly notes: ReadonlyArray<string>
}

const asJson = (error: BeanError): object => ({ ...error, cause: undefined, text: describe(error).join('\n') })

export const check = async ({ operands, flags }: Call): Promise<number> => {
  const results: Verdict[] = []
  for (const file of operands) {
    const project = await openProject(file, flags)
    const { errors, graph } = examine(project)
    const beans = graph.catalog.named.size
    results.push({ file, beans, errors: errors.map(asJson), notes: project.notes })
    if (flags.json) continue
    if (!errors.length) out.line(`${file}: ${counted(beans, 'bean')}, ${out.paint('green', 'no problems')}`)
    else {
      if (operands.length > 1) err.line(err.paint('bold', `${file}:`))
      await printReport(errors, project, flags.encoding)
    }
    for (const note of project.notes) out.line(out.paint('dim', `  ${note}`))
  }
  const ok = results.every(({ errors }) => !errors.length)
  if (flags.json) out.line(JSON.stringify({ ok, files: results }, null, 2))
  return ok ? 0 : 1
}
