// From definitions to the small language of beans: rewrite the definitions, list them, and write a term for each.
// beans.ts has the rules for one bean, and is the file to read first.

import { memoized, NONE } from '../../definitions/data.js'
import type { Absent, Definition, Definitions, Injection } from '../../definitions/records.js'
import { quote } from '../../errors/report.js'
import { catalogOf, keysOf } from '../language/catalog.js'
import type { Listed, Named, Program, Vacancy } from '../language/terms.js'
import { isWrittenInCode } from './beans.js'
import { defaults } from './defaults.js'
import { awaitsSetting } from './faults.js'
import { listingOf, productInCode } from './listings.js'
import type { Lowering, LowerOptions, Product, RosterRewrite } from './lowering.js'
import { neededAmong } from './needed.js'
import { privateIds, vacanciesForChildren } from './private-ids.js'
import { requirements } from './requirements.js'
import type { Reason } from './roster.js'
import { shadowed } from './shadowed.js'
import { templateFaults, templates } from './templates.js'
import { termOf } from './terms.js'
import { leftOutHint, rosterOf } from './unique-ids.js'

/** The rewrites of whole definitions, in order. */
const REWRITES: ReadonlyArray<RosterRewrite> = [
  privateIds,
  templates,
  defaults,
  shadowed,
  (roster, options) => options.dialect.rewrite(roster, options),
  requirements,
]

export interface Lowered {
  readonly program: Program
  /** For a child context to inherit from. */
  readonly definitions: ReadonlyArray<Definition>
  readonly reasons: ReadonlyArray<Reason>
}

interface Item extends Listed {
  readonly definition: Definition
  readonly product: Product
}

const once = <A>(make: () => A): (() => A) => memoized<void, A>(make)

const lookUpIn = (definitions: () => ReadonlyArray<Definition>): ((id: string) => Definition | undefined) => {
  const byId = once(() => new Map(definitions().map((definition) => [definition.id, definition])))
  return (id) => byId().get(id)
}

const lacksClass = ({ definition: { bean }, product }: Item): boolean =>
  bean._tag === 'Broken' ? !bean.wasText : !!product.lacksClass

const isUntyped = ({ definition: { bean, privateTo }, product }: Item): boolean =>
  bean._tag === 'Bean' &&
  (!!bean.factory || !!bean.method) &&
  bean.findByClass !== false &&
  !bean.role &&
  !privateTo &&
  !product.keys.length &&
  product.type === undefined

const leftOut = ({ listing: { id, isHidden } }: Item, root: string | undefined): Vacancy => {
  const hint =
    root === undefined
      ? 'It was left out by only, since no bean that stays needs it.'
      : 'The context of a transformer bean holds only what that bean needs.'
  return { id, error: { _tag: 'MissingBean', id, neededBy: [], hint }, isSuggested: !isHidden, shadows: true }
}

/** With `root`, the program is that one bean and what it needs. */
export const lower = (
  given: Definitions,
  chosen: Omit<LowerOptions, 'shown' | 'definitionAbove'>,
  root?: string,
): Lowered => {
  const { dialect, code, parent } = chosen
  const written = new Map(given.filled)
  const options: LowerOptions = {
    ...chosen,
    shown: written.size ? (name) => written.get(name) ?? name : String,
    definitionAbove: lookUpIn(() => parent?.definitions().filter(({ privateTo }) => !privateTo) ?? NONE),
  }
  const roster = REWRITES.reduce((current, rewrite) => rewrite(current, options), rosterOf(given.entries, options))
  const { definitions } = roster
  const isRoot = ({ definition: { id, ifNeeded } }: Item): boolean => (root === undefined ? !ifNeeded : id === root)

  const definitionOf = lookUpIn(() => definitions)
  const beanOf = (id: string): Injection | undefined => (definitionOf(id) ?? options.definitionAbove(id))?.bean
  const productOf = (injection: Injection): Product =>
    dialect.hasTypes(code) || (injection._tag === 'Bean' && !isWrittenInCode(injection))
      ? dialect.productOf(injection, code, beanOf)
      : productInCode(injection)
  const items = definitions.map((definition): Item => {
    const product = productOf(definition.bean)
    const old = definition.replaces && productOf(definition.replaces)
    return { listing: listingOf(definition, product, old, dialect), definition, product }
  })
  const roots = items.filter(isRoot)
  const absent = once(() => given.entries.filter((entry) => entry._tag === 'Absent'))
  const catalog = catalogOf<Listed>(items, roster.vacancies, parent?.catalog)
  const lowering: Lowering = {
    ...options,
    catalog,
    definitionOf,
    displaced: roster.displaced,
    absentHint: memoized((key) => {
      const wouldHave = ({ type }: Absent): boolean =>
        !!type && keysOf(productOf({ _tag: 'Bean', class: type, args: NONE, properties: NONE })).has(key)
      const old = absent().find(wouldHave)
      return old && `${quote(old.name)} is one. ${leftOutHint(old.reason)}`
    }),
    // `only` may drop any other bean and its error, so that error cannot excuse another.
    hasUnknownClass: once(() => roots.some(lacksClass)),
    untyped: once(() =>
      items.filter(isUntyped).map(({ listing, product }) => ({ id: listing.id, looksTyped: !!product.looksTyped })),
    ),
  }
  const lowered = ({ listing, definition: { bean, within = NONE } }: Item): Named => {
    const need = { id: listing.id, via: '', at: bean.at ?? listing.at }
    return { listing, term: termOf(bean, need, { lowering, owner: listing, within, scope: 'singleton' }, 0) }
  }

  const beans = roots.length === items.length ? items.map(lowered) : neededAmong(items, roots, catalog, lowered)
  const kept = beans.length === items.length ? undefined : new Set(beans.map(({ listing }) => listing))
  const inTemplates = templateFaults(roster.templates).filter((error) => !(given.halted && awaitsSetting(error)))
  const warned = items.filter(({ listing, definition }) => definition.warnings && (!kept || kept.has(listing)))
  const program: Program = {
    beans,
    vacancies: [
      ...roster.vacancies,
      ...(kept ? items.filter(({ listing }) => !kept.has(listing)).map((item) => leftOut(item, root)) : NONE),
      ...beans.filter(({ listing }) => listing.isHidden).flatMap(vacanciesForChildren),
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
