import { report } from '../../errors/report.js'
import { draw } from '../graph/draw.js'
import type { Format } from '../graph/render.js'
import type { Call } from './arguments.js'
import { printReport } from './excerpts.js'
import { examine, openProject } from './project.js'
import { err, out } from './terminal.js'

export const graph = async ({ operands: [file = ''], flags }: Call): Promise<number> => {
  const project = await openProject(file, flags, false)
  const inspected = examine(project)
  // The shape of the graph depends on neither the classes nor the settings.
  const errors = inspected.errors.filter(({ _tag }) => _tag !== 'UnknownClass' && _tag !== 'UnresolvedPlaceholder')
  const drawn = draw(inspected, flags.format as Format | undefined, flags.focus)
  if (drawn._tag === 'Right' && (inspected.beans.length || !errors.length)) out.line(drawn.right)
  if (errors.length) await printReport(errors, project, flags.encoding)
  else if (drawn._tag === 'Left') err.line(report(drawn.left))
  return errors.length || drawn._tag === 'Left' ? 1 : 0
}
