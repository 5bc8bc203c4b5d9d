// Gives each id that is written in a module or a copy its full form, and keeps private beans from everyone else.
import { broken, NONE } from '../definitions/data.js'
import type { Bean, Definition, Injection, Namespaces, Ref } from '../definitions/records.js'
import { needOf, patch, rewrite } from '../definitions/walk.js'
import type { BeanError } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import type { Vacancy } from '../language/terms.js'
import type { RosterRewrite } from './surroundings.js'

type DefinitionOf = (id: string) => Definition | undefined

const isOfWrapper = (namespace: string): boolean => /@\d+\/$/.test(namespace)

/** The name of the innermost module among some namespaces. */
export const moduleNameOf = (within: Namespaces = NONE): string | undefined =>
  within.find((namespace) => namespace.endsWith('/') && !isOfWrapper(namespace))?.slice(0, -1)

export const standsIn = (definition: Definition, namespace: string): boolean =>
  definition.privateTo === namespace || !!(definition.standsIn ?? definition.within)?.includes(namespace)

export const isVisible = ({ privateTo }: Definition, within: Namespaces): boolean =>
  privateTo === undefined || within.includes(privateTo)

/** The id that a name means where it is written. `&name` is the factory of a factory bean. */
export const fullId = (name: string, within: Namespaces, definitionOf: DefinitionOf): string => {
  const mark = name.startsWith('&') && !definitionOf(name) ? '&' : ''
  for (const namespace of within) {
    const found = definitionOf(namespace + name.slice(mark.length))
    if (found && standsIn(found, namespace) && isVisible(found, within)) return mark + found.id
  }
  if (definitionOf(name) || name.endsWith('#0')) return name
  // A bean without an id also goes by its class's name.
  const first = fullId(`${name}#0`, within, definitionOf)
  return first === `${name}#0` ? name : first
}

const privacyFault = (id: string, { id: full, privateTo = '' }: Definition): BeanError => {
  const hint = isOfWrapper(privateTo)
    ? 'It is private to the bean that wraps it.'
    : `${id === full ? 'It' : quote(full)} is private to the module ${quote(privateTo.slice(0, -1))}: add it to that module's exports.`
  return { _tag: 'MissingBean', id, neededBy: [], hint }
}

/** A private bean is asked for by its full id, by the one that it was given, or by what that would be if exported. */
const vacanciesOf = (definition: Definition): Vacancy[] => {
  const { id, privateTo } = definition
  if (privateTo === undefined) return []
  const own = id.startsWith(privateTo) ? id.slice(privateTo.length) : id
  const copy = (definition.standsIn ?? definition.within)?.find((namespace) => namespace.endsWith('.'))
  const names = new Set([id, own, ...(copy && own !== id ? [copy + own] : [])])
  return Array.from(names, (name) => ({ id: name, error: privacyFault(name, definition) }))
}

const withFullIds = (definition: Definition, definitionOf: DefinitionOf): Definition => {
  const { within = NONE } = definition
  const full = (name: string): string => fullId(name, within, definitionOf)
  const refusal = (id: string | undefined): BeanError[] => {
    const found = id === undefined ? undefined : (definitionOf(id) ?? definitionOf(id.replace(/^&/, '')))
    return found && !isVisible(found, within) ? [privacyFault(id as string, found)] : []
  }
  const inBean = (bean: Bean): Injection => {
    const { factory } = bean
    const parent = bean.parent === undefined ? undefined : full(bean.parent)
    const dependsOn = bean.dependsOn?.map(full)
    const refusals = [parent, ...(dependsOn ?? NONE)].flatMap(refusal)
    if (refusals.length) return { ...broken(...refusals), at: bean.at }
    const holder = typeof factory === 'object' ? (rewrite(factory, needOf(definition), inInjection) as Ref) : factory
    return patch(bean, { parent, dependsOn, factory: holder })
  }
  const inInjection = (injection: Injection): Injection => {
    if (injection._tag === 'Bean') return inBean(injection)
    if ((injection._tag !== 'Ref' && injection._tag !== 'IdRef') || typeof injection.target !== 'string')
      return injection
    if (injection._tag === 'Ref' && injection.inParent) return injection
    const target = full(injection.target)
    const refusals = refusal(target)
    if (!refusals.length) return patch(injection as Ref, { target })
    // For this definition, only a parent context can have a bean of that id.
    return injection._tag === 'Ref' ? { ...injection, inParent: true } : { ...broken(...refusals), at: injection.at }
  }
  return patch(definition, { bean: rewrite(definition.bean, needOf(definition), inInjection) })
}

export const privateIds: RosterRewrite = (roster) => {
  const { definitions, requirements } = roster
  if (!definitions.some(({ within, privateTo }) => within || privateTo)) return roster
  const byId = new Map(definitions.map((definition) => [definition.id, definition]))
  const definitionOf: DefinitionOf = (id) => byId.get(id)
  return {
    ...roster,
    definitions: definitions.map((definition) => withFullIds(definition, definitionOf)),
    requirements: requirements.map((each) => ({ ...each, name: fullId(each.name, each.within ?? NONE, definitionOf) })),
    vacancies: [...roster.vacancies, ...definitions.flatMap(vacanciesOf)],
  }
}
