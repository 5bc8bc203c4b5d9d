// From definitions to the small language of beans. Each convenience is a rewrite in a file of its own.
import { memoized, NONE } from '../../definitions/data.js'
import type { Definition, Definitions, Injection } from '../../definitions/records.js'
import { type Code, codeOf } from '../../dialect/class-names.js'
import { factoryBeans } from '../../dialect/spring/factory-beans.js'
import type { Knowledge } from '../../dialect/types/products.js'
import { typeOf } from '../../dialect/types/products.js'
import { catalogOf } from '../language/catalog.js'
import type { Listed, Named, Program, Vacancy } from '../language/terms.js'
import { defaults } from './defaults.js'
import { awaitsSetting } from './faults.js'
import { classKeysOf, listingOf } from './listings.js'
import { neededAmong } from './needed.js'
import { privateIds } from './private-ids.js'
import { requirements } from './requirements.js'
import type { LowerOptions, Reason, RosterRewrite, Surroundings, World } from './surroundings.js'
import { templateFaults, templates } from './templates.js'
import { namedTerm } from './terms.js'
import { rosterOf } from './unique-ids.js'

/** The rewrites of whole definitions, in order. Those of what stands inside one are called from terms.ts and beans.ts. */
const REWRITES: ReadonlyArray<RosterRewrite> = [privateIds, templates, defaults, factoryBeans, requirements]

export interface Lowered {
  readonly program: Program
  /** For a child context to inherit from. */
  readonly definitions: ReadonlyArray<Definition>
  readonly reasons: ReadonlyArray<Reason>
}

interface Item extends Listed {
  readonly definition: Definition
}

const once = <A>(make: () => A): (() => A) => memoized<void, A>(make)

const lookUpIn = (definitions: () => ReadonlyArray<Definition>): ((id: string) => Definition | undefined) => {
  const byId = once(() => new Map(definitions().map((definition) => [definition.id, definition])))
  return (id) => byId().get(id)
}

const surroundingsOf = ({ filled }: Definitions, options: LowerOptions): Surroundings => {
  const written = new Map(filled)
  return {
    ...options,
    code: codeOf(options.classes),
    shown: written.size ? (name) => written.get(name) ?? name : String,
    definitionAbove: lookUpIn(() => options.parent?.definitions().filter(({ privateTo }) => !privateTo) ?? NONE),
  }
}

const hasUnknownClass = (bean: Injection, code: Code): boolean =>
  bean._tag === 'Broken' ? !bean.wasText : bean._tag === 'Bean' && !!bean.class && !code.entryOf(bean.class)

const isUntyped = (bean: Injection, known: Knowledge): boolean =>
  bean._tag === 'Bean' &&
  (!!bean.factory || !!bean.method) &&
  bean.findByClass !== false &&
  !bean.role &&
  !classKeysOf(bean, known).length &&
  typeOf(bean, known) === 'unknown'

const leftOut = ({ listing: { id, isHidden } }: Item, root: string | undefined): Vacancy => {
  const hint =
    root === undefined
      ? 'It was left out by only, since no bean that stays needs it.'
      : 'The context of a transformer bean holds only what that bean needs.'
  return { id, error: { _tag: 'MissingBean', id, neededBy: [], hint }, isSuggested: !isHidden, shadows: true }
}

/** With `root`, the program is that one bean and what it needs. */
export const lower = (given: Definitions, options: LowerOptions, root?: string): Lowered => {
  const around = surroundingsOf(given, options)
  const roster = REWRITES.reduce((current, rewrite) => rewrite(current, around), rosterOf(given.entries, around))
  const { definitions } = roster
  const isRoot = ({ id, ifNeeded }: Definition): boolean => (root === undefined ? !ifNeeded : id === root)

  const definitionOf = lookUpIn(() => definitions)
  const known: Knowledge = { code: around.code, beanOf: (id) => (definitionOf(id) ?? around.definitionAbove(id))?.bean }
  const items = definitions.map((definition): Item => ({ listing: listingOf(definition, known), definition }))
  const catalog = catalogOf<Listed>(items, roster.vacancies, options.parent?.catalog)
  const world: World = {
    ...around,
    catalog,
    definitionOf,
    displaced: roster.displaced,
    // What may be dropped explains nothing, since its own fault may be dropped with it.
    hasUnknownClass: once(() => definitions.some((each) => isRoot(each) && hasUnknownClass(each.bean, around.code))),
    untyped: once(() => definitions.filter(({ bean, privateTo }) => !privateTo && isUntyped(bean, known))),
  }
  const lowered = ({ listing, definition }: Item): Named => ({
    listing,
    term: namedTerm(definition.bean, { world, owner: listing, within: definition.within ?? NONE, scope: 'singleton' }),
  })

  const roots = items.filter(({ definition }) => isRoot(definition))
  const beans = roots.length === items.length ? items.map(lowered) : neededAmong(items, roots, catalog, lowered)
  const kept = beans.length === items.length ? undefined : new Set(beans.map(({ listing }) => listing))
  const inTemplates = templateFaults(roster.templates).filter((error) => !(given.halted && awaitsSetting(error)))
  const warned = items.filter(({ listing, definition }) => definition.warnings && (!kept || kept.has(listing)))
  const program: Program = {
    beans,
    vacancies: [
      ...roster.vacancies,
      ...(kept ? items.filter(({ listing }) => !kept.has(listing)).map((item) => leftOut(item, root)) : NONE),
    ],
    faults: root === undefined ? [...roster.faults, ...inTemplates] : NONE,
    warnings: [...roster.warnings, ...warned.flatMap(({ definition }) => definition.warnings ?? NONE)],
  }
  return {
    program,
    definitions: roster.templates.length ? [...definitions, ...roster.templates] : definitions,
    reasons: roster.reasons,
  }
}
