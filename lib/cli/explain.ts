import type { Injection, Setting } from '../definitions/records.js'
import type { BeanError } from '../errors/errors.js'
import { quote, showPosition } from '../errors/report.js'
import type { Inspected, Vertex } from '../graph/model.js'
import { labelOf, printable, traitsOf } from '../graph/render.js'
import type { Node } from '../plan/node.js'
import type { Call } from './arguments.js'
import { printReport } from './excerpts.js'
import { examine, openProject } from './project.js'
import { out } from './terminal.js'

const concerns = (error: BeanError, id: string): boolean =>
  ('neededBy' in error && error.neededBy.some((need) => need.id === id)) ||
  ('path' in error && error.path.includes(id)) ||
  ('id' in error && error.id === id)

const settingLines = (injection: Injection, showsValues: boolean | undefined): string[] => {
  const line = (verb: string, { key, value, source, at }: Setting): string => {
    const origin = at ? `${at.file}:${at.line}` : source === 'default' ? 'its default' : source
    return `${verb}${key}${showsValues ? ` = ${quote(value)}` : ''} from ${origin}`
  }
  if ('defaultOf' in injection)
    return [
      `${injection.defaultOf}${showsValues && 'value' in injection ? ` = ${JSON.stringify(injection.value)}` : ''} from its default`,
    ]
  if (injection._tag !== 'Text') return []
  return [
    ...(injection.override ? [line('overridden by ', injection.override)] : []),
    ...(injection.settings ?? []).map((setting) => line('', setting)),
  ]
}

const sectionsOf = (
  { edges, texts, errors }: Inspected,
  id: string,
  showsValues: boolean | undefined,
): Record<string, string[]> => ({
  Needs: edges.filter(({ from }) => from === id).map((edge) => `${edge.to} (${labelOf(edge)})`),
  'Needed by': edges.filter(({ to }) => to === id).map((edge) => `${edge.from} (${labelOf(edge)})`),
  Settings: [
    ...texts.flatMap(([need, injection]) =>
      need.id === id ? settingLines(injection, showsValues).map((line) => `${need.via || 'value'}: ${line}`) : [],
    ),
    ...errors.flatMap((error) =>
      error._tag === 'UnresolvedPlaceholder'
        ? error.neededBy.filter((need) => need.id === id).map(({ via }) => `${via || 'value'}: ${error.key} is not set`)
        : [],
    ),
  ],
})

export const explain = async ({ operands: [file = '', id = ''], flags }: Call): Promise<number> => {
  const project = await openProject(file, flags)
  const inspected = examine(project)
  const { catalog } = inspected.graph
  const node: Node | undefined = catalog.named.get(id)
  const errors = project.isPartial
    ? inspected.errors
    : node
      ? inspected.errors.filter((error) => concerns(error, id) && error._tag !== 'UnknownClass')
      : [catalog.missing(id)]
  if (node && !project.isPartial) {
    const bean = inspected.beans.find((each) => each.id === id) as Vertex
    out.line(
      `${out.paint('bold', printable(id))} [${traitsOf(bean)}]${bean.recipe ? ` ${printable(bean.recipe)}` : ''}`,
    )
    if (bean.at) out.line(`Defined at ${showPosition(bean.at)}`)
    for (const [title, lines] of Object.entries(sectionsOf(inspected, id, flags['show-values'])))
      out.line(
        `\n${out.paint('bold', title)}\n${(lines.length ? lines : ['nothing']).map((line) => `  ${printable(line)}`).join('\n')}`,
      )
  }
  if (errors.length) await printReport(errors, project, flags.encoding)
  return errors.length ? 1 : 0
}
