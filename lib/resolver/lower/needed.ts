// Drops each `ifNeeded` bean that no kept bean needs, along with its faults.
import { NONE } from '../../definitions/data.js'
import { type Catalog, candidatesFor } from '../language/catalog.js'
import { inputsIn } from '../language/inputs.js'
import type { Listed, Listing, Named, Term } from '../language/terms.js'
import { reach } from '../language/walks.js'

const usedIn = (term: Term, owner: Listing, catalog: Catalog): ReadonlyArray<Listed> => {
  if ('inputs' in term) return inputsIn(term).flatMap((input) => usedIn(input, owner, catalog))
  if (term._tag === 'Reference') return candidatesFor(term, catalog, owner)
  if (term._tag === 'Every') return catalog.every(term.search, owner)
  return term._tag === 'Constant' && term.mentions !== undefined ? [catalog.byId(term.mentions) ?? []].flat() : NONE
}

/** The beans that `roots` lead to, in the order of `beans`. Only those are lowered. */
export const neededAmong = <T extends Listed>(
  beans: ReadonlyArray<T>,
  roots: ReadonlyArray<T>,
  catalog: Catalog,
  lowered: (bean: T) => Named,
): Named[] => {
  const own = new Set<Listed>(beans)
  const done = new Map<T, Named>()
  reach(roots, (bean) => {
    const named = lowered(bean)
    done.set(bean, named)
    return usedIn(named.term, named.listing, catalog).filter((each): each is T => own.has(each))
  })
  return beans.flatMap((bean) => done.get(bean) ?? [])
}
