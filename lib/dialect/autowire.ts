// Adds the injections that autowiring stands for: by the names of properties, or by declared types.

import { NONE, own } from '../definitions/data.js'
import type { Bean, Callable, Property } from '../definitions/records.js'
import { type BeanError, blame, invalid, type Need } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { accessor, hasMember, propertyBehind } from '../resolver/language/members.js'
import type { Site } from '../resolver/lower/lowering.js'
import { isVisible } from '../resolver/lower/private-ids.js'
import { pathFault } from '../resolver/lower/properties.js'
import { needInSlot } from '../resolver/lower/terms.js'
import { classAskedBy, wiringOf } from './candidates.js'
import type { Code } from './class-names.js'
import type { Type } from './declared.js'
import { OWN_INJECTION } from './hints.js'
import { fullId } from './ids.js'
import { setsProperty } from './parts.js'
import type { BeanCode } from './recipes.js'
import { choicesOf, isPlainType, isPrimitive, mayBeAbsent, onlyChoice, showType } from './types/declared-types.js'

/** `isByName` marks a property that autowiring by name added. It is skipped if the member holds a primitive. */
export type WiredProperty = Property & { readonly isByName?: boolean }

export interface Wired {
  readonly properties: ReadonlyArray<WiredProperty>
  readonly faults: ReadonlyArray<BeanError>
  readonly warnings: ReadonlyArray<BeanError>
}

export const notWirable = (what: string, type: Type): BeanError =>
  invalid(
    `${what} is of type ${showType(type)}, ${isPlainType(onlyChoice(type)) ? 'and no bean is' : 'which cannot be autowired'}`,
    { hint: OWN_INJECTION },
  )

/** The error for autowiring by type where no types are known. */
export const lacksTypes = (what: string, { typesHint }: Code): BeanError =>
  invalid(`${what} needs the types that the class declares`, { hint: typesHint })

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
    if (!isBean || pathFault(name) || setsProperty(bean, name) || (isDeclared && !takesBeans(isDeclared))) return []
    return [{ name, value: { _tag: 'Ref', target: id }, isByName: !isDeclared || isDeclared === 'unknown' }]
  })
}

const takesBeans = (type: Type): boolean =>
  choicesOf(type).some((choice) => !isPrimitive(choice) && choice !== 'function')

/** The types that are values and never beans, as Spring's simple types are. */
const SIMPLE = /^(Date|URL|RegExp|Error|Promise|Buffer|Uint8Array|Object)\b/
const AWARE = ['beanName', 'beanFactory', 'applicationContext']

/** As in Spring, the name of a property settles no tie here. */
const byType = (bean: Bean, { members, type }: BeanCode, need: Need, site: Site<Code>): Omit<Wired, 'faults'> => {
  const { code, converters } = site.lowering
  const properties: Property[] = []
  const warnings: BeanError[] = []
  for (const [name, wanted] of Object.entries(members?.properties ?? {}).sort(([a], [b]) => (a < b ? -1 : 1))) {
    const className = classAskedBy(wanted)
    const isOffered = className
      ? !members?.notAutowired?.includes(name) && !SIMPLE.test(className) && !own(converters, className)
      : members?.collections?.includes(name)
    const isTaken = setsProperty(bean, name) || bean.autowired?.some((each) => each.name === name)
    if (!isOffered || isTaken || (bean.callbacks && AWARE.includes(name))) continue
    const { value, isMet, warning } = wiringOf(wanted, NONE, 'byType', site)
    const isNeeded =
      value?._tag === 'Ref' && !mayBeAbsent(wanted) && !!type && !code.classSourceOf(type).holdsValue(name)
    // A setter may well stay uncalled, as it does in Spring; a field that must hold a bean may not stay empty.
    const isCertain =
      isNeeded && code.isImplemented(`${className}`) && !hasMember((type as Callable).prototype, accessor('set', name))
    if (warning) warnings.push(blame(warning, needInSlot(need, `property ${name}`)))
    if (value && (isCertain || isMet)) properties.push({ name, value })
    else if (isNeeded)
      warnings.push(invalid(`the property ${quote(name)} stays unset, since no bean is of type ${className}`))
  }
  return { properties, warnings }
}

/** The bean's properties, with its decorated members that name no injection among them. */
const withMembers = (bean: Bean, { members }: BeanCode, need: Need, site: Site<Code>): Wired => {
  const properties = [...bean.properties]
  const faults: BeanError[] = []
  const warnings: BeanError[] = []
  for (const { index = properties.length, optional, ...member } of bean.autowired ?? []) {
    const { name } = member
    const wanted = own(members?.decorated, name) ?? own(members?.properties, name)
    if (!wanted) faults.push(lacksTypes(`@autowired() on ${quote(name)}`, site.lowering.code))
    if (!wanted || setsProperty(bean, name)) continue
    // A method also goes by the name of its parameter.
    const [method] = own(members?.methods, accessor('set', name)) ?? own(members?.methods, name) ?? NONE
    const { value, isMet, warning } = wiringOf(wanted, [method?.parameters[0]?.name ?? name, name], 'explicit', site)
    const mayLack = (optional || mayBeAbsent(wanted)) && (value || isPlainType(onlyChoice(wanted)))
    if (warning) warnings.push(blame(warning, needInSlot(need, `property ${name}`)))
    if (mayLack && !isMet) continue
    if (value) properties.splice(index, 0, { ...member, value })
    else faults.push(notWirable(quote(name), wanted))
  }
  return { properties, faults, warnings }
}

/** All of a bean's properties: those that it gives, and those that are autowired. */
export const wiredProperties = (bean: Bean, known: BeanCode, need: Need, site: Site<Code>): Wired => {
  const wired = withMembers(bean, known, need, site)
  const { properties, faults, warnings } = wired
  if (bean.autowire === 'byName') return { ...wired, properties: [...properties, ...byName(bean, known, site)] }
  if (bean.autowire !== 'byType') return wired
  if (!known.members) return { ...wired, faults: [...faults, lacksTypes('autowiring by type', site.lowering.code)] }
  const found = byType(bean, known, need, site)
  return { properties: [...properties, ...found.properties], faults, warnings: [...warnings, ...found.warnings] }
}
