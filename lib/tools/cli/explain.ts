import type { Setting } from '../../definitions/records.js'
import type { BeanError } from '../../errors/errors.js'
import { listed, quote, showPosition } from '../../errors/report.js'
import type { Term } from '../../resolver/language/terms.js'
import type { Inspected, Vertex } from '../graph/model.js'
import { labelOf, printable, traitsOf } from '../graph/render.js'
import type { Call } from './arguments.js'
import { printReport } from './excerpts.js'
import { examine, openProject } from './project.js'
import { out } from './terminal.js'

const concerns = (error: BeanError, id: string): boolean =>
  ('neededBy' in error && error.neededBy.some((need) => need.id === id)) ||
  ('path' in error && error.path.includes(id)) ||
  ('id' in error && error.id === id)

const placeOf = ({ source, at }: Pick<Setting, 'source' | 'at'>): string =>
  at ? [at.file, at.line].filter(Boolean).join(':') : source === 'default' ? 'its default' : source

const settingLines = (term: Term, showsValues: boolean | undefined): string[] => {
  const { settings = [], override, defaultOf, isSection } = term.origin ?? {}
  const line = (verb: string, setting: Setting): string => {
    const { key, value, overruled = [] } = setting
    const losers = isSection && overruled.length ? `, over ${listed(overruled.map(placeOf))}` : ''
    return `${verb}${key}${showsValues ? ` = ${quote(value)}` : ''} from ${placeOf(setting)}${losers}`
  }
  if (defaultOf !== undefined)
    return [`${defaultOf}${showsValues && 'value' in term ? ` = ${JSON.stringify(term.value)}` : ''} from its default`]
  return [...(override ? [line('overridden by ', override)] : []), ...settings.map((setting) => line('', setting))]
}

const sectionsOf = (
  { edges, terms, errors }: Inspected,
  id: string,
  showsValues: boolean | undefined,
): Record<string, string[]> => ({
  Needs: edges.filter(({ from }) => from === id).map((edge) => `${edge.to} (${labelOf(edge)})`),
  'Needed by': edges.filter(({ to }) => to === id).map((edge) => `${edge.from} (${labelOf(edge)})`),
  Settings: [
    ...terms.flatMap((term) =>
      term.need.id === id ? settingLines(term, showsValues).map((line) => `${term.need.via || 'value'}: ${line}`) : [],
    ),
    ...errors.flatMap((error) =>
      error._tag === 'UnresolvedPlaceholder'
        ? error.neededBy.filter((need) => need.id === id).map(({ via }) => `${via || 'value'}: ${error.key} is not set`)
        : [],
    ),
  ],
})

const section = (title: string, lines: ReadonlyArray<string>): string =>
  `\n\n${out.paint('bold', title)}\n${(lines.length ? lines : ['nothing']).map((line) => `  ${printable(line)}`).join('\n')}`

export const explain = async ({ operands: [file = '', id = ''], flags }: Call): Promise<number> => {
  const project = await openProject(file, flags)
  const inspected = examine(project)
  const { catalog } = inspected
  const node = catalog.own.find(({ listing }) => listing.id === id)
  const reasons = inspected.reasons.flatMap((each) => (each.id === id ? each.reason : []))
  if (!node && reasons.length && !project.isPartial) {
    out.line(`${out.paint('bold', printable(id))} [absent]${section('Why', reasons)}`)
    return 0
  }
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
    const sections = { ...(reasons.length && { Why: reasons }), ...sectionsOf(inspected, id, flags['show-values']) }
    for (const [title, lines] of Object.entries(sections)) out.line(section(title, lines).slice(1))
  }
  if (errors.length) await printReport(errors, project, flags.encoding)
  return errors.length ? 1 : 0
}
