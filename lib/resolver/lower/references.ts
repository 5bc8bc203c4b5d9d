// References and searches, with the class or the type that they name turned into a key.
import { NONE } from '../../definitions/data.js'
import type { All, ClassTarget, Definition, Injection, Ref } from '../../definitions/records.js'
import { CLASSES_HINT, nameFaults } from '../../dialect/class-names.js'
import { mayNameFactory } from '../../dialect/spring/factory-beans.js'
import { type BeanError, blame, invalid, type Need } from '../../errors/errors.js'
import { listed, quote } from '../../errors/report.js'
import { candidatesFor } from '../language/catalog.js'
import { type Every, type Key, type Listing, type Reference, tagKey, typeKey } from '../language/terms.js'
import { searchForAll, searchForOne } from './searches.js'
import type { Site, World } from './surroundings.js'

/** A target that names a declared type, which need not be a class. Only autowiring makes one. */
export interface TypeTarget {
  readonly class: string
  readonly isType: true
}

interface Keyed {
  readonly key: Key | undefined
  readonly name: string
  readonly faults: ReadonlyArray<BeanError>
}

const keyFor = (target: ClassTarget | TypeTarget, need: Need, site: Site): Keyed => {
  const { world } = site
  if (typeof target === 'function') return { key: target.prototype, name: target.name, faults: NONE }
  if ('isType' in target) {
    const key = typeKey(target.class)
    // A parent context may have been planned without the declared types.
    const isListed = world.catalog.matching(key).length || world.catalog.every({ key }).length
    return {
      key: (!isListed && world.code.classNamed(target.class)?.class.prototype) || key,
      name: target.class,
      faults: NONE,
    }
  }
  const type = world.code.entryOf(target.class)?.class
  return { key: type?.prototype, name: type?.name ?? target.class, faults: nameFaults(target.class, need, world) }
}

const givesOf = ({ current, async }: Ref): Reference['gives'] =>
  `${async ? 'async ' : ''}${current ? 'current ' : ''}function`

export const referenceOf = (reference: Ref, need: Need, site: Site): Reference => {
  const { target, optional, inParent = false } = reference
  const { world } = site
  const gives = reference.lazy ? givesOf(reference) : 'bean'
  if (typeof target === 'string') {
    const isTrusted = world.withoutCode && mayNameFactory(target, world.definitionOf)
    const ifAbsent = optional ? 'undefined' : 'fault'
    const id = isTrusted ? target.slice(1) : target
    return { _tag: 'Reference', need, target: id, name: world.shown(id), ifAbsent, gives, inParent }
  }
  const { key, name, faults } = keyFor(target, need, site)
  const isExplained = key === undefined || world.hasUnknownClass()
  return {
    _tag: 'Reference',
    need,
    target: inParent ? { key } : searchForOne(key, site),
    name,
    ifAbsent: optional ? 'undefined' : isExplained ? 'explained' : 'fault',
    gives,
    inParent,
    ...(faults.length && { faults }),
  }
}

/** The bean that a reference leads to, if there is exactly one. */
export const listingBehind = (reference: Ref, site: Site): Listing | undefined => {
  const found = candidatesFor(referenceOf(reference, { id: '', via: '' }, site), site.world.catalog, site.owner)
  return found.length === 1 ? found[0]?.listing : undefined
}

/** What stands where an injection leads, be that in a parent context. */
export const beanBehind = (injection: Injection, site: Site): Injection | undefined => {
  const id = injection._tag === 'Ref' ? listingBehind(injection, site)?.id : undefined
  if (injection._tag !== 'Ref' || id === undefined) return injection
  return ((!injection.inParent && site.world.definitionOf(id)) || site.world.definitionAbove(id))?.bean
}

/** A method of a decorated class is where users expect the return type to count. */
const isOfMethod = ({ bean, at }: Definition): boolean =>
  bean._tag === 'Bean' && !!bean.method && !bean.fromFile && !!at

const untypedWarnings = (name: string, isEmpty: boolean, need: Need, world: World): BeanError[] => {
  const ids = world.untyped().flatMap((each) => (each.id !== need.id && (isEmpty || isOfMethod(each)) ? each.id : []))
  const message = `all of class ${name} may lack ${listed(ids.map(quote))}, since no type is known for what a factory gives`
  return ids.length ? [blame(invalid(message, { hint: `Give each a \`type\`. Or: ${CLASSES_HINT}` }), need)] : []
}

export const everyOf = ({ target, byName }: All, into: 'List' | 'Set', need: Need, site: Site): Every => {
  const every = { _tag: 'Every', need, into: byName ? 'Map' : into } as const
  if (typeof target === 'string') return { ...every, search: searchForAll(tagKey(target), site) }
  const { key, name, faults } = keyFor(target, need, site)
  const search = searchForAll(key, site)
  if (faults.length || key === undefined) return { ...every, search, ...(faults.length && { faults }) }
  const isEmpty = site.world.untyped().length > 0 && !site.world.catalog.every(search, site.owner).length
  return { ...every, search, warnings: untypedWarnings(name, isEmpty, need, site.world) }
}
