// Searches by the name of a class or of a declared type, and what a reference leads to.

import { NONE } from '../definitions/data.js'
import type { Injection, Ref } from '../definitions/records.js'
import type { Need } from '../errors/errors.js'
import { candidatesFor } from '../resolver/language/catalog.js'
import type { Key, Listing } from '../resolver/language/terms.js'
import type { Site, Sought } from '../resolver/lower/lowering.js'
import { referenceOf } from '../resolver/lower/references.js'
import { type Code, nameFaults } from './class-names.js'
import type { Type } from './declared.js'

/** A target that names a declared type, which need not be a class. Only autowiring makes one. */
export interface TypeTarget {
  readonly class: string
  readonly isType: true
}

/** For a question whose faults are not reported. */
export const NO_NEED: Need = { id: '', via: '' }

/** What a bean of a declared type is found by: the type's name, or a kind such as `string` or `array`. */
export const typeKey = (name: string): Key => `type ${name}`

const BY_TYPE_HINT =
  'A class is found by an interface only if it says that it implements it, and a factory if it returns it.'

export const soughtBy = (
  target: { readonly class: string } | TypeTarget,
  need: Need,
  { lowering }: Site<Code>,
): Sought => {
  const { catalog, code } = lowering
  const name = target.class
  if ('isType' in target) {
    const key = typeKey(name)
    // A parent context may have been planned without the declared types, and then lists its beans by class alone.
    const isListed = catalog.matching(key).length || catalog.every({ key }).length
    const classKey = isListed ? undefined : code.classNamed(name)?.class.prototype
    return classKey ? { key: classKey, name, faults: NONE } : { key, name, faults: NONE, hint: BY_TYPE_HINT }
  }
  const type = code.entryOf(name)?.class
  return { key: type?.prototype, name: type?.name ?? name, faults: nameFaults(name, need, lowering) }
}

/** The declared type of a listed bean. */
export const typeListed = (listing: Listing | undefined): Type => (listing?.type as Type | undefined) ?? 'unknown'

/** The bean that a reference leads to, if there is exactly one. */
export const listingBehind = (reference: Ref, site: Site<Code>): Listing | undefined => {
  const found = candidatesFor(referenceOf(reference, NO_NEED, site), site.lowering.catalog, site.owner)
  return found.length === 1 ? found[0]?.listing : undefined
}

/** The bean that a reference leads to, here or in a parent context. Any other injection is returned as it is. */
export const beanBehind = (injection: Injection, site: Site<Code>): Injection | undefined => {
  const id = injection._tag === 'Ref' ? listingBehind(injection, site)?.id : undefined
  if (injection._tag !== 'Ref' || id === undefined) return injection
  return ((!injection.inParent && site.lowering.definitionOf(id)) || site.lowering.definitionAbove(id))?.bean
}
