// A search by class or tag from inside a module or a copy sees private beans, and prefers those nearest to it.

import { isCopy } from '../../definitions/checked.js'
import type { Definition, Namespaces } from '../../definitions/records.js'
import { idBeforeWrapping } from '../../definitions/replace.js'
import type { Key, Search } from '../language/terms.js'
import type { Site } from './lowering.js'
import { isVisible, namespacesOf, standsIn } from './private-ids.js'

/** The id of the wrapper that `replace` put around the site's owner. The owner's searches skip the wrapper. */
const wrapperOf = ({ owner: { id, isHidden } }: Site): string | undefined =>
  isHidden ? idBeforeWrapping(id) : undefined

/** The context's own definitions with a key that can be seen from a site. */
const visibleWith = (key: Key, site: Site): Definition[] => {
  const { lowering, within, owner } = site
  const wrapper = wrapperOf(site)
  return lowering.catalog
    .matching(key)
    .flatMap(({ listing }) =>
      listing === owner || listing.id === wrapper ? [] : (lowering.definitionOf(listing.id) ?? []),
    )
    .filter((definition) => isVisible(definition, within))
}

/** True if the site sees just the public beans, other than its owner. */
const isPlain = (site: Site): boolean => !site.within.length && !wrapperOf(site)

const copiesAmong = (namespaces: Namespaces): string[] => namespaces.filter(isCopy)

/** True if a bean belongs to another copy, and the site's copy has its own version of the bean, kept or left out. */
const isTwin = (definition: Definition, { lowering, within }: Site): boolean =>
  copiesAmong(namespacesOf(definition)).some(
    (theirs) =>
      !within.includes(theirs) &&
      copiesAmong(within).some((ours) => {
        const id = ours + definition.id.slice(theirs.length)
        const own = lowering.definitionOf(id) ?? lowering.displaced.find((each) => each.id === id)
        return !!own && own !== definition && standsIn(own, ours) && !standsIn(definition, ours)
      }),
  )

/** The ids of the beans with a key in parent contexts. */
const above = (key: Key, { lowering: { catalog, definitionOf } }: Site): string[] =>
  catalog.every({ key }).flatMap(({ listing: { id } }) => (definitionOf(id) ? [] : id))

const idsOf = (definitions: ReadonlyArray<Definition>): string[] => definitions.map(({ id }) => id)

export const searchForOne = (key: Key | undefined, site: Site): Search => {
  if (key === undefined || isPlain(site)) return { key }
  const visible = visibleWith(key, site)
  const own = visible.filter((definition) => !isTwin(definition, site))
  const nearest = site.within
    .map((namespace) => own.filter((definition) => standsIn(definition, namespace)))
    .find((found) => found.length)
  if (nearest) return { key, among: idsOf(nearest) }
  if (own.length === visible.length && !wrapperOf(site)) return { key }
  return { key, among: own.length ? idsOf(own) : above(key, site) }
}

export const searchForAll = (key: Key | undefined, site: Site): Search => {
  if (key === undefined || isPlain(site)) return { key }
  const own = visibleWith(key, site).filter((definition) => !isTwin(definition, site))
  return { key, among: [...above(key, site), ...idsOf(own)] }
}
