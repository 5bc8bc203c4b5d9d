// Reports one `MissingBean` for each `required` id that nobody defines.
import { pushTo } from '../../definitions/data.js'
import type { Requirement } from '../../definitions/records.js'
import type { BeanError } from '../../errors/errors.js'
import { listed, quote } from '../../errors/report.js'
import { suggester } from '../../errors/suggest.js'
import { unlessHidden } from '../language/catalog.js'
import type { RosterRewrite } from './lowering.js'
import { moduleNameOf } from './private-ids.js'

const hintFor = (requirements: ReadonlyArray<Requirement>): string => {
  const modules = [...new Set(requirements.flatMap(({ within }) => moduleNameOf(within) ?? []))].map(quote)
  if (!modules.length) return 'It is required: merge definitions that have it.'
  const who = modules.length > 1 ? `The modules ${listed(modules)} require` : `The module ${modules} requires`
  return `${who} it: merge definitions that have it.`
}

export const requirements: RosterRewrite = (roster, { parent }) => {
  if (!roster.requirements.length) return roster
  const ids = new Set([...roster.definitions, ...roster.templates].map(({ id }) => id))
  const unmet = new Map<string, Requirement[]>()
  for (const each of roster.requirements)
    if (!ids.has(each.name) && !unlessHidden(parent?.catalog.byId(each.name))) pushTo(unmet, each.name, each)
  const suggest = suggester(() => roster.definitions.flatMap(({ id, privateTo }) => (privateTo ? [] : id)))
  const others = new Map(roster.vacancies.map(({ id, error }) => [id, error.hint]))
  const found = Array.from(unmet, ([id, all]) => {
    const hint = [hintFor(all), others.get(id) ?? []].flat().join('\n')
    const error: BeanError = { _tag: 'MissingBean', id, neededBy: [], hint }
    const firm = all.find(({ ifNeeded }) => !ifNeeded)
    return { id, error, faults: firm ? [{ ...error, at: firm.at, suggestion: suggest(id) }] : [] }
  })
  return {
    ...roster,
    vacancies: [...found.map(({ id, error }) => ({ id, error })), ...roster.vacancies],
    faults: [...roster.faults, ...found.flatMap(({ faults }) => faults)],
  }
}
