// Chooses the bean, or the beans, that autowiring gives to a parameter or a member of a declared type.

import { broken } from '../definitions/checked.js'
import { NONE } from '../definitions/data.js'
import type { All, Injection, Ref } from '../definitions/records.js'
import { type BeanError, invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { candidatesFor, notOne } from '../resolver/language/catalog.js'
import { methodOf } from '../resolver/language/members.js'
import type { Listed } from '../resolver/language/terms.js'
import { withDefault } from '../resolver/lower/defaults.js'
import type { Site } from '../resolver/lower/lowering.js'
import { everyOf, referenceOf } from '../resolver/lower/references.js'
import { searchForAll } from '../resolver/lower/searches.js'
import type { Code } from './class-names.js'
import type { Type } from './declared.js'
import { OWN_INJECTION } from './hints.js'
import { fullId } from './ids.js'
import { contentsOf } from './parts.js'
import { beanBehind, NO_NEED, typeKey, typeListed } from './references.js'
import { convertedItself, givenType } from './types/conversion.js'
import {
  choicesOf,
  fits,
  isObjectType,
  isPlainType,
  isPrimitive,
  itemOf,
  kindOfType,
  onlyChoice,
  showType,
} from './types/declared-types.js'

/**
 * Who asks for autowiring. Beans of plain types such as `string` or `number[]` are common, so a parameter with a
 * `default` takes only the bean of its own name, and `byType` takes only a whole collection.
 */
type Asker = 'explicit' | 'default' | 'byType'

export interface Wiring {
  /** Absent if no bean is, or could be, of the type. */
  readonly value?: Injection | undefined
  /** Some bean was found. */
  readonly isMet?: boolean
  readonly warning?: BeanError | undefined
}

const classNameOf = (type: Type): string | undefined => (isObjectType(type) ? type.name : undefined)

/** The type of the beans that a collection is gathered from. A `Map` holds them by id. */
const gatheredType = (type: Type): Type =>
  kindOfType(type) === 'record' || (typeof type === 'object' && 'map' in type && !fits('string', type.map[0]))
    ? 'unknown'
    : onlyChoice(itemOf(type))

/** The class or interface that a type asks for, alone or as the items of a collection. */
export const classAskedBy = (type: Type): string | undefined =>
  classNameOf(onlyChoice(type)) ?? classNameOf(gatheredType(onlyChoice(type)))

const targetFor = (name: string) => ({ class: name, isType: true })

const beansOf = (name: string, site: Site<Code>): ReadonlyArray<Listed> =>
  site.lowering.catalog.every(
    everyOf({ _tag: 'All', target: targetFor(name) }, 'List', NO_NEED, site).search,
    site.owner,
  )

const refTo = ({ listing }: Listed): Wiring => ({ value: { _tag: 'Ref', target: listing.id }, isMet: true })

/** The bean that one of `names` means, by its id or by an alias. */
const namedAmong = (
  beans: ReadonlyArray<Listed>,
  names: ReadonlyArray<string>,
  site: Site<Code>,
): Listed | undefined => {
  const { definitionOf } = site.lowering
  const ids = new Set(names.map((name) => fullId(name.replace(/^#/, ''), site.within, definitionOf)))
  for (const id of ids) {
    const found = beans.find(({ listing }) => listing.id === id)
    if (found) return found
    const alias = definitionOf(id)?.bean
    if (alias?._tag === 'Ref' && typeof alias.target === 'string') ids.add(alias.target)
  }
  return undefined
}

/** A name settles a tie, unless the tie is between primary beans. */
const chosenAmong: typeof namedAmong = (beans, names, site) =>
  beans.length < 2 ? beans[0] : beans[0]?.listing.isPrimary ? undefined : namedAmong(beans, names, site)

/** Like `fits`, but false for an unknown `given`, and for one that only has the same members as `wanted`. */
const isOf = (given: Type, wanted: Type): boolean => {
  const name = classNameOf(onlyChoice(wanted))
  const holds = (each: Type): boolean =>
    name ? isObjectType(each) && !!each.is?.includes(name) : each !== 'unknown' && fits(each, wanted)
  return wanted === 'unknown' || choicesOf(given).every(holds)
}

/** The items of a collection that is written out in a file, or given as a value. */
const itemsIn = (bean: Injection | undefined): ReadonlyArray<Injection> | undefined => {
  if (bean?._tag !== 'Value') return bean && contentsOf(bean)
  const held = bean.value as Set<unknown>
  const values = held[Symbol.iterator] ? [...held.values()] : Object.values(held)
  return values.map((value) => ({ _tag: 'Value', value }))
}

/** The beans that are themselves of a primitive type or a collection type. */
const beansBeing = (wanted: Type, site: Site<Code>): ReadonlyArray<Listed> => {
  const { catalog } = site.lowering
  const key = typeKey(kindOfType(wanted))
  const item = itemOf(wanted)
  const isItem = (given: Injection): boolean =>
    given._tag === 'Text' && !given.as
      ? !convertedItself(given, item, NO_NEED, site).faults.length
      : isOf(givenType(given, site), item)
  const holdsItems = ({ listing }: Listed): boolean =>
    itemsIn(beanBehind({ _tag: 'Ref', target: listing.id }, site))
      ?.map(withDefault)
      .every(isItem) ?? isOf(itemOf(onlyChoice(typeListed(listing))), item)
  const all = catalog.every(searchForAll(key, site), site.owner)
  const among = (isPrimitive(wanted) ? all : all.filter(holdsItems)).map(({ listing }) => listing.id)
  return among.length ? catalog.best({ key, among }) : NONE
}

const ignoresOrder = ({ listing }: Listed): boolean =>
  listing.order === undefined && listing.keys.some((key) => methodOf(key, 'getOrder'))

/** Warns where Spring would give another collection than all the beans of a type, by their `order`. */
const gatheringWarning = (items: ReadonlyArray<Listed>, named: Listed | undefined): BeanError | undefined => {
  const unordered = items.length > 1 && items.find(ignoresOrder)
  if (named)
    return invalid(`the beans of the type are collected, and ${quote(named.listing.id)} is not taken`, {
      hint: OWN_INJECTION,
    })
  return unordered
    ? invalid(`getOrder of ${quote(unordered.listing.id)} is not called`, { hint: 'Give that bean an order.' })
    : undefined
}

const wiringOfPlain = (wanted: Type, names: ReadonlyArray<string>, asker: Asker, site: Site<Code>): Wiring => {
  const item = gatheredType(wanted)
  const className = classNameOf(item)
  const name = className ?? (asker === 'explicit' && typeof item === 'string' && isPrimitive(item) ? item : undefined)
  const all: All | undefined = name
    ? { _tag: 'All', target: targetFor(name), byName: kindOfType(wanted) === 'map' }
    : undefined
  const items = name ? beansOf(name, site) : NONE
  const wholes = beansBeing(wanted, site)
  const whole = chosenAmong(wholes, names, site)
  const named = whole && namedAmong([whole], names, site)
  if (items.length && (className || !named)) return { value: all, isMet: true, warning: gatheringWarning(items, named) }
  if (asker === 'default' && !(className ? wholes.length : named)) return {}
  if (whole) return refTo(whole)
  const tie = wholes.length
    ? notOne({ name: showType(wanted), key: undefined }, wholes, site.lowering.catalog)
    : undefined
  return tie && asker === 'explicit'
    ? { value: broken(tie), isMet: true }
    : { value: className ? all : undefined, warning: tie }
}

/** Chooses what to inject for a type. Of several beans, the one named like the parameter or member (`names`) wins. */
export const wiringOf = (type: Type, names: ReadonlyArray<string>, asker: Asker, site: Site<Code>): Wiring => {
  const wanted = onlyChoice(type)
  if (!isObjectType(wanted)) return isPlainType(wanted) ? wiringOfPlain(wanted, names, asker, site) : {}
  if (wanted.name === undefined) return {}
  const value: Ref = { _tag: 'Ref', target: targetFor(wanted.name) }
  const found = candidatesFor(referenceOf(value, NO_NEED, site), site.lowering.catalog, site.owner)
  const others = found.filter(({ listing }) => listing !== site.owner)
  const chosen = others.length > 1 && chosenAmong(others, names, site)
  if (chosen) return refTo(chosen)
  return wanted.context && !others.length
    ? { value: { _tag: 'Context' }, isMet: true }
    : { value, isMet: others.length > 0 }
}

/** The beans that an array of this type would collect, for a rest parameter. A bean that is a list cannot be spread. */
export const wiredItems = (type: Type, site: Site<Code>): readonly [Injection[], BeanError | undefined] => {
  const name = classNameOf(onlyChoice(type))
  if (!name) return [[], undefined]
  const items = beansOf(name, site)
  const [whole] = items.length ? NONE : beansBeing({ array: type }, site)
  return [items.map((bean) => refTo(bean).value as Ref), gatheringWarning(items, whole)]
}
