// Finds beans by id, class and tag, in one context and those above it.
import { inOrder, isObject, memoized, NONE, pushTo } from '../../definitions/data.js'
import type { BeanError } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { suggester } from '../../errors/suggest.js'
import type { Key, Listed, Listing, Search, Vacancy } from './terms.js'

export interface Catalog<T extends Listed = Listed> {
  readonly parent: Catalog<T> | undefined
  /** This context's own beans, in the order of their definitions. */
  readonly own: ReadonlyArray<T>
  /** A hidden bean is found only in its own context. */
  readonly byId: (id: string) => T | undefined
  /** Own beans that have a key, hidden ones too. */
  readonly matching: (key: Key) => ReadonlyArray<T>
  /** Every bean that is found, in order. A bean never collects itself. */
  readonly every: (search: Search, asker?: Listing) => ReadonlyArray<T>
  /**
   * The matching beans of the nearest context that has any, narrowed to the primary ones if there are such. Several
   * beans mean a tie, and may include the asker. A bean finds itself only if there is no other.
   */
  readonly best: (search: Search, asker?: Listing) => ReadonlyArray<T>
  /** The error for an id that no bean has. */
  readonly missing: (id: string) => BeanError
  /** The error that this context or an ancestor has prepared for a child context that asks for the id. */
  readonly missingInChild: (id: string) => BeanError | undefined
}

/** Each key of a listing, and the base classes of the classes among them. */
export const keysOf = ({ keys }: Pick<Listing, 'keys'>): Set<Key> => {
  const all = new Set(keys)
  for (const key of all)
    if (typeof key !== 'string' && isObject(Object.getPrototypeOf(key))) all.add(Object.getPrototypeOf(key))
  return all
}

export const unlessHidden = <T extends Listed>(bean: T | undefined): T | undefined =>
  bean?.listing.isHidden ? undefined : bean

const primariesFirst = <T extends Listed>(beans: ReadonlyArray<T>): Array<ReadonlyArray<T>> => [
  beans.filter(({ listing }) => listing.isPrimary),
  beans,
]

export const catalogOf = <T extends Listed>(
  own: ReadonlyArray<T>,
  vacancies: ReadonlyArray<Vacancy>,
  parent: Catalog<T> | undefined,
): Catalog<T> => {
  // Each index is made at its first use: most applications never search.
  let ids: Map<string, T> | undefined
  let secondIds: Map<string | undefined, T> | undefined
  let keys: Map<Key, T[]> | undefined
  let vacant: Map<string, BeanError> | undefined
  let shadowed: Set<string> | undefined

  const inherited = (id: string): T | undefined => {
    const found = unlessHidden(parent?.byId(id))
    if (!found) return undefined
    shadowed ??= new Set(vacancies.flatMap((vacancy) => (vacancy.shadows ? vacancy.id : [])))
    return shadowed.has(id) ? undefined : found
  }

  const byId = (id: string): T | undefined => {
    if (!ids) {
      ids = new Map()
      for (let i = 0; i < own.length; i++) ids.set((own[i] as T).listing.id, own[i] as T)
    }
    return ids.get(id) ?? inherited(id) ?? bySecondId(id)
  }

  const bySecondId = (id: string): T | undefined => {
    secondIds ??= new Map(
      own.flatMap((bean) => (bean.listing.secondId === undefined ? [] : [[bean.listing.secondId, bean]])),
    )
    return secondIds.get(id)
  }

  const matching = (key: Key): ReadonlyArray<T> => {
    if (!keys) {
      keys = new Map()
      for (const bean of own) for (const each of keysOf(bean.listing)) pushTo(keys, each, bean)
    }
    return keys.get(key) ?? NONE
  }

  const nearestFirst = (): Array<Catalog<T>> => {
    const line = [catalog]
    for (let above = parent; above; above = above.parent) line.push(above)
    return line
  }

  /** For each context, nearest first, its public beans with a key that no nearer one shadows. */
  const levels = memoized((key: Key) =>
    nearestFirst().map((each) =>
      each.matching(key).filter((bean) => !bean.listing.isHidden && byId(bean.listing.id) === bean),
    ),
  )
  const ranks = memoized((key: Key) => levels(key).flatMap(primariesFirst))
  const listed = (among: ReadonlyArray<string>): T[] => among.flatMap((id) => byId(id) ?? [])

  const suggest = suggester(() => [
    ...nearestFirst()
      .reverse()
      .flatMap((each) => each.own.flatMap(({ listing }) => (listing.isHidden ? [] : listing.id))),
    ...vacancies.flatMap(({ id, isSuggested }) => (isSuggested ? id : [])),
  ])

  const catalog: Catalog<T> = {
    parent,
    own,
    byId,
    matching,
    every: ({ key, among }, asker) => {
      const found = among ? listed(among) : key === undefined ? NONE : levels(key).toReversed().flat()
      return inOrder(
        found.filter(({ listing }) => listing !== asker),
        ({ listing }) => listing.order,
      )
    },
    best: ({ key, among }, asker) => {
      if (key === undefined) return NONE
      for (const rank of among ? primariesFirst(listed(among)) : ranks(key)) {
        const others = rank.length > 2 ? rank : rank.filter(({ listing }) => listing !== asker)
        if (others.length) return others
      }
      return asker && keysOf(asker).has(key) ? listed([asker.id]).filter(({ listing }) => listing === asker) : NONE
    },
    missing: (id) => {
      vacant ??= new Map(vacancies.toReversed().flatMap((each) => (each.isForChildren ? [] : [[each.id, each.error]])))
      const error = vacant.get(id) ?? parent?.missingInChild(id) ?? { _tag: 'MissingBean', id, neededBy: [] }
      return error._tag === 'MissingBean' ? { ...error, suggestion: error.suggestion ?? suggest(id) } : error
    },
    missingInChild: (id) =>
      vacancies.find((each) => each.isForChildren && each.id === id)?.error ?? parent?.missingInChild(id),
  }
  return catalog
}

const BY_CLASS_HINT = 'A bean made by a factory is found by class only if it declares its type.'

/** The error for a search for one bean that found none or several. */
export const notOne = (
  {
    name,
    key,
    hint = BY_CLASS_HINT,
  }: { readonly name: string; readonly key: Key | undefined; readonly hint?: string | undefined },
  found: ReadonlyArray<Listed>,
  catalog: Catalog,
  asker?: Listing,
): BeanError => {
  const candidates = found.flatMap(({ listing }) => (listing === asker ? [] : listing.id))
  if (candidates.length) return { _tag: 'AmbiguousBean', id: name, candidates, neededBy: [] }
  const hidden = key === undefined ? undefined : catalog.matching(key).find(({ listing }) => listing.isHidden)
  const advice = hidden ? `${quote(hidden.listing.id)} is one, but it is private.` : hint
  return { _tag: 'MissingBean', id: name, byClass: true, neededBy: [], hint: advice }
}

/** The beans that a reference may mean. The reference is met if there is exactly one. */
export const candidatesFor = <T extends Listed>(
  { target, inParent }: { readonly target: string | Search; readonly inParent: boolean },
  catalog: Catalog<T>,
  asker: Listing,
): ReadonlyArray<T> => {
  if (typeof target !== 'string') return ((inParent && catalog.parent) || catalog).best(target, asker)
  const found = inParent ? unlessHidden(catalog.parent?.byId(target)) : catalog.byId(target)
  return found ? [found] : NONE
}
