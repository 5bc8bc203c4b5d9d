// Gives each id that is written in a module or a copy its full form, and keeps private beans from everyone else.

import { broken, isCopy } from '../../definitions/checked.js'
import { memoized, NONE, pushTo } from '../../definitions/data.js'
import type { Bean, Definition, Injection, Namespaces, Ref } from '../../definitions/records.js'
import { needOf, patch, rewrite } from '../../definitions/walk.js'
import type { BeanError } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { suggester } from '../../errors/suggest.js'
import type { Listed, Vacancy } from '../language/terms.js'
import type { Dialect, RosterRewrite } from './lowering.js'
import type { Placed, PlacedAs } from './roster.js'

const isOfWrapper = (namespace: string): boolean => /@\d+\/$/.test(namespace)

/** The name of the innermost module among some namespaces. */
export const moduleNameOf = (within: Namespaces = NONE): string | undefined =>
  within.find((namespace) => namespace.endsWith('/') && !isOfWrapper(namespace))?.slice(0, -1)

/** The modules and copies in which others find a definition. */
export const namespacesOf = ({ within = NONE, standsIn = within }: Placed): Namespaces => standsIn

export const standsIn = (placed: Placed, namespace: string): boolean =>
  placed.privateTo === namespace || namespacesOf(placed).includes(namespace)

export const isVisible = ({ privateTo }: Placed, within: Namespaces): boolean =>
  privateTo === undefined || within.includes(privateTo)

/** The id of the bean that a name means in the nearest of these modules and copies that has one. */
export const idWithin = (name: string, within: Namespaces, placedAs: PlacedAs): string | undefined => {
  for (const namespace of within) {
    const found = placedAs(namespace + name)
    if (found && standsIn(found, namespace) && isVisible(found, within)) return found.id
  }
  return undefined
}

const privacyFault = (id: string, { id: full, privateTo = '' }: Placed): BeanError => {
  const hint = isOfWrapper(privateTo)
    ? 'It is private to the bean that wraps it.'
    : `${id === full ? 'It' : quote(full)} is private to the module ${quote(privateTo.slice(0, -1))}: add it to that module's exports.`
  return { _tag: 'MissingBean', id, neededBy: [], hint }
}

/** The errors for asking for a private bean: by its full id, its id as written, or the id it would have if exported. */
const vacanciesOf = (definition: Definition): Vacancy[] => {
  const { id, privateTo } = definition
  if (privateTo === undefined) return []
  const own = id.startsWith(privateTo) ? id.slice(privateTo.length) : id
  const copy = namespacesOf(definition).find(isCopy)
  const names = new Set([id, own, ...(copy && own !== id ? [copy + own] : [])])
  return Array.from(names, (name) => ({ id: name, error: privacyFault(name, definition) }))
}

/** What to tell a child context that asks for a private bean, by its full id or without its outer modules. */
export const vacanciesForChildren = ({ listing }: Listed): Vacancy[] => {
  const hint = `${quote(listing.id)} of a parent context is private: add it to its module's exports.`
  return listing.id.split('/').map((_, index, names) => {
    const id = names.slice(index).join('/')
    return { id, error: { _tag: 'MissingBean', id, neededBy: [], hint }, isForChildren: true }
  })
}

/** What the ids of a roster mean. */
interface Ids {
  readonly dialect: Dialect
  readonly placedAs: PlacedAs
  /** Whether an id is defined or required, here or in a parent context. */
  readonly exists: (id: string) => boolean
  /** The fault of asking for a private bean by a name that is not its id. */
  readonly privateAs: ReadonlyMap<string, BeanError>
}

interface Resolved {
  readonly definition: Definition
  /** The ids that it refers to and that no bean has. */
  readonly unknown: ReadonlyArray<string>
}

const withFullIds = (definition: Definition, { dialect, placedAs, exists, privateAs }: Ids): Resolved => {
  const { within = NONE } = definition
  const unknown: string[] = []
  const full = (name: string): string => {
    const id = dialect.fullId(name, within, placedAs)
    if (!exists(id)) unknown.push(id)
    return id
  }
  const refusal = (id: string | undefined): BeanError[] => {
    const found = id === undefined ? undefined : (placedAs(id) ?? placedAs(dialect.definedAs(id)))
    return found && !isVisible(found, within) ? [privacyFault(id as string, found)] : []
  }
  const inBean = (bean: Bean): Injection => {
    const { factory } = bean
    const parent = bean.parent === undefined ? undefined : full(bean.parent)
    const dependsOn = bean.dependsOn?.map(full)
    // Parents are looked up before `link`, which is where any other reference learns that its bean is private.
    const hidden = parent === undefined || exists(parent) ? undefined : privateAs.get(parent)
    const refusals = hidden ? [hidden] : [parent, ...(dependsOn ?? NONE)].flatMap(refusal)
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
  return { definition: patch(definition, { bean: rewrite(definition.bean, needOf(definition), inInjection) }), unknown }
}

/** A definition that displaced others is also found in their namespaces. */
const inPlaceOf = (displaced: ReadonlyArray<Placed> | undefined, definition: Definition): Definition =>
  displaced ? { ...definition, standsIn: [definition, ...displaced].flatMap(namespacesOf) } : definition

/** The ids that are visible inside these namespaces, each without its namespace. */
const namesWithin = (within: Namespaces, all: ReadonlyArray<Definition>): string[] =>
  within.flatMap((namespace) =>
    all
      .filter((each) => each.id.startsWith(namespace) && isVisible(each, within))
      .map(({ id }) => id.slice(namespace.length)),
  )

/** For each misspelt id in a module or a copy, the neighbour that was probably meant. */
const misspelt = (resolved: ReadonlyArray<Resolved>, all: ReadonlyArray<Definition>): Vacancy[] => {
  const suggesterFor = memoized((within: string) => suggester(() => namesWithin(JSON.parse(within), all)))
  return resolved.flatMap(({ definition: { within = NONE }, unknown }) =>
    unknown.flatMap((id) => {
      const suggestion = suggesterFor(JSON.stringify(within))(id)
      return suggestion ? { id, error: { _tag: 'MissingBean', id, neededBy: [], suggestion } } : []
    }),
  )
}

export const privateIds: RosterRewrite = (roster, { dialect, definitionAbove }) => {
  const { requirements } = roster
  if (!roster.displaced.length && !roster.definitions.some(({ within, privateTo }) => within || privateTo))
    return roster
  const displaced = new Map<string, Placed[]>()
  for (const each of roster.displaced) pushTo(displaced, each.id, each)
  const definitions = roster.definitions.map((each) => inPlaceOf(displaced.get(each.id), each))
  const byId = new Map(definitions.map((definition) => [definition.id, definition]))
  const placedAs: PlacedAs = (id) => byId.get(id) ?? displaced.get(id)?.[0]
  const hidden = definitions.flatMap(vacanciesOf)
  const required = new Set(requirements.map(({ name }) => name))
  const ids: Ids = {
    dialect,
    placedAs,
    exists: (id) => !!placedAs(id) || required.has(id) || !!definitionAbove(id),
    privateAs: new Map(hidden.map(({ id, error }) => [id, error])),
  }
  const resolved = definitions.map((definition) => withFullIds(definition, ids))
  return {
    ...roster,
    definitions: resolved.map(({ definition }) => definition),
    requirements: requirements.map((each) => ({
      ...each,
      name: dialect.fullId(each.name, each.within ?? NONE, placedAs),
    })),
    vacancies: [...roster.vacancies, ...hidden, ...misspelt(resolved, definitions)],
  }
}
