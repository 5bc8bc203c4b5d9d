// A search by class or tag from inside a module or a copy sees private beans, and prefers those nearest to it.
import type { Definition } from '../definitions/records.js'
import type { Key, Search } from '../language/terms.js'
import { isVisible, standsIn } from './private-ids.js'
import type { Site } from './surroundings.js'

/** The context's own definitions with a key that can be seen from a site. */
const visibleWith = (key: Key, { world, within, owner }: Site): Definition[] =>
  world.catalog
    .matching(key)
    .flatMap(({ listing }) => (listing === owner ? [] : (world.definitionOf(listing.id) ?? [])))
    .filter((definition) => isVisible(definition, within))

export const searchForOne = (key: Key | undefined, site: Site): Search => {
  if (key === undefined || !site.within.length) return { key }
  const visible = visibleWith(key, site)
  const nearest = site.within
    .map((namespace) => visible.filter((definition) => standsIn(definition, namespace)))
    .find((found) => found.length)
  return { key, among: nearest?.map(({ id }) => id) }
}

const copiesAmong = (namespaces: ReadonlyArray<string> = []): string[] =>
  namespaces.filter((each) => each.endsWith('.'))

/** Whether a bean belongs to another copy of what the site is a copy of. */
const isTwin = (definition: Definition, { world, within }: Site): boolean =>
  copiesAmong(definition.standsIn ?? definition.within).some(
    (theirs) =>
      !within.includes(theirs) &&
      copiesAmong(within).some((ours) => {
        const own = world.definitionOf(ours + definition.id.slice(theirs.length))
        return !!own && own !== definition && standsIn(own, ours) && !standsIn(definition, ours)
      }),
  )

export const searchForAll = (key: Key | undefined, site: Site): Search => {
  if (key === undefined || !site.within.length) return { key }
  const { catalog, definitionOf } = site.world
  const above = catalog.every({ key }).flatMap(({ listing: { id } }) => (definitionOf(id) ? [] : id))
  const own = visibleWith(key, site).filter((definition) => !isTwin(definition, site))
  return { key, among: [...above, ...own.map(({ id }) => id)] }
}
