// Adds the injections that autowiring stands for: by the names of properties, or by declared types.
import { own } from '../definitions/data.js'
import type { All, Bean, Callable, Injection, Property, Ref } from '../definitions/records.js'
import { type BeanError, invalid, type Need } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { candidatesFor } from '../resolver/language/catalog.js'
import { accessor, hasMember, propertyBehind } from '../resolver/language/members.js'
import type { Site } from '../resolver/lower/lowering.js'
import { isVisible } from '../resolver/lower/private-ids.js'
import { pathFault } from '../resolver/lower/properties.js'
import { referenceOf } from '../resolver/lower/references.js'
import type { Code } from './class-names.js'
import { CLASSES_HINT } from './class-names.js'
import type { ObjectType, Parameter, Type } from './declared.js'
import { fullId } from './ids.js'
import type { BeanCode } from './recipes.js'
import type { TypeTarget } from './references.js'
import { choicesOf, isObjectType, itemOf, kindOfType, mayBeAbsent, showType } from './types/declared-types.js'

/** One that autowiring by name added, which leaves alone a member that holds a primitive. */
export type WiredProperty = Property & { readonly isByName?: boolean }

export interface Wired {
  readonly properties: ReadonlyArray<WiredProperty>
  readonly faults: ReadonlyArray<BeanError>
  readonly warnings: ReadonlyArray<BeanError>
}

const namedChoice = (type: Type): (ObjectType & { readonly name: string }) | undefined => {
  const [only, ...others] = choicesOf(type)
  return only && !others.length && isObjectType(only) && only.name !== undefined
    ? { ...only, name: only.name }
    : undefined
}

const targetFor = (name: string): TypeTarget => ({ class: name, isType: true })

type ByType = (Ref | All) & { readonly target: TypeTarget }

/** The injection that finds the bean or the beans of a type, if beans can be of it. */
export const injectionFor = (type: Type, optional: boolean): ByType | undefined => {
  const single = namedChoice(type)
  if (single) return { _tag: 'Ref', target: targetFor(single.name), optional }
  const [collection = 'unknown', ...others] = choicesOf(type)
  const item = others.length || kindOfType(collection) === 'record' ? undefined : namedChoice(itemOf(collection))
  return item && { _tag: 'All', target: targetFor(item.name), byName: kindOfType(collection) === 'map' }
}

export const notWirable = (what: string, type: Type): BeanError =>
  invalid(`${what} is of type ${showType(type)}, which cannot be autowired`, {
    hint: 'Give it an injection of its own.',
  })

/** The injection for a parameter that no argument was given for. An optional one may stay without. */
export const wiredArgument = ({ type, optional, rest }: Parameter): Injection | undefined =>
  rest ? undefined : injectionFor(type, !!optional || mayBeAbsent(type))

/** The error for autowiring by type where no types are known. */
export const lacksTypes = (what: string): BeanError =>
  invalid(`${what} needs the types that the class declares`, { hint: CLASSES_HINT })

const isGiven = (bean: Bean, name: string): boolean => bean.properties.some((property) => property.name === name)

const byName = (bean: Bean, { entry, type, members }: BeanCode, site: Site<Code>): WiredProperty[] => {
  const { lowering, within, owner } = site
  const known = lowering.code.entryOf(bean.type ?? entry?.type ?? (type as Bean['class']))
  const shape = known && lowering.code.classSourceOf(known.class)
  const settable = shape
    ? [...shape.members].filter((name) => !shape.methods.has(name) || name !== propertyBehind(name))
    : []
  const names = [
    ...settable.map(propertyBehind),
    ...Object.keys({ ...(known && entry?.properties), ...members?.properties }),
  ]
  return [...new Set(names)].sort().flatMap((name): WiredProperty[] => {
    const id = fullId(name, within, lowering.definitionOf)
    const definition = lowering.definitionOf(id)
    const isBean = id !== owner.id && (definition ? isVisible(definition, within) : lowering.catalog.byId(id))
    const isDeclared = own(members?.properties, name)
    if (!isBean || pathFault(name) || isGiven(bean, name) || (isDeclared && !takesBeans(isDeclared))) return []
    return [{ name, value: { _tag: 'Ref', target: id }, isByName: !isDeclared || isDeclared === 'unknown' }]
  })
}

const takesBeans = (type: Type): boolean =>
  choicesOf(type).some((choice) => !/^(string|number|boolean|bigint|function)$/.test(kindOfType(choice)))

/** The types that are values and never beans, as Spring's simple types are. */
const SIMPLE = /^(Date|URL|RegExp|Error|Promise|Buffer|Uint8Array|Object)\b/
const AWARE = ['beanName', 'beanFactory', 'applicationContext']

const hasCandidate = ({ target }: ByType, need: Need, site: Site<Code>): boolean => {
  const reference = referenceOf({ _tag: 'Ref', target }, need, site)
  return candidatesFor(reference, site.lowering.catalog, site.owner).some(({ listing }) => listing !== site.owner)
}

const byType = (bean: Bean, { members, type }: BeanCode, need: Need, site: Site<Code>): Wired => {
  const { code } = site.lowering
  const properties: Property[] = []
  const warnings: BeanError[] = []
  for (const [name, wanted] of Object.entries(members?.properties ?? {}).sort(([a], [b]) => (a < b ? -1 : 1))) {
    const value = injectionFor(wanted, false)
    const isTaken = isGiven(bean, name) || bean.autowired?.some((each) => each.name === name)
    if (!value || isTaken || members?.notAutowired?.includes(name) || (bean.callbacks && AWARE.includes(name))) continue
    const typeName = value.target.class
    if (SIMPLE.test(typeName) || own(site.lowering.converters, typeName)) continue
    const isNeeded =
      value._tag === 'Ref' && !mayBeAbsent(wanted) && !!type && !code.classSourceOf(type).holdsValue(name)
    // A setter may well stay uncalled, as it does in Spring; a field that must hold a bean may not stay empty.
    const isCertain =
      isNeeded && code.isImplemented(typeName) && !hasMember((type as Callable).prototype, accessor('set', name))
    if (isCertain || hasCandidate(value, need, site)) properties.push({ name, value })
    else if (isNeeded)
      warnings.push(invalid(`the property ${quote(name)} stays unset, since no bean is of type ${typeName}`))
  }
  return { properties, faults: [], warnings }
}

/** The bean's properties, with its decorated members that name no injection among them. */
const withMembers = (bean: Bean, { members }: BeanCode, need: Need, site: Site<Code>): Wired => {
  const properties = [...bean.properties]
  const faults: BeanError[] = []
  for (const { index = properties.length, optional, ...member } of bean.autowired ?? []) {
    const { name } = member
    const wanted = own(members?.decorated, name) ?? own(members?.properties, name)
    const value = wanted && injectionFor(wanted, !!optional || mayBeAbsent(wanted))
    const isUnmet = value?._tag === 'Ref' && value.optional && !hasCandidate(value, need, site)
    if (!value) faults.push(wanted ? notWirable(quote(name), wanted) : lacksTypes(`@autowired() on ${quote(name)}`))
    else if (!isUnmet && !isGiven(bean, name)) properties.splice(index, 0, { ...member, value })
  }
  return { properties, faults, warnings: [] }
}

/** All of a bean's properties: those that it gives, and those that are autowired. */
export const wiredProperties = (bean: Bean, known: BeanCode, need: Need, site: Site<Code>): Wired => {
  const { properties, faults } = withMembers(bean, known, need, site)
  if (bean.autowire === 'byName')
    return { properties: [...properties, ...byName(bean, known, site)], faults, warnings: [] }
  if (bean.autowire !== 'byType') return { properties, faults, warnings: [] }
  if (!known.members) return { properties, faults: [...faults, lacksTypes('autowiring by type')], warnings: [] }
  const found = byType(bean, known, need, site)
  return { properties: [...properties, ...found.properties], faults, warnings: found.warnings }
}
