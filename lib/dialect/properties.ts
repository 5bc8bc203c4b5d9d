// From a property to its setter, with the type that it takes and what is wrong with its name.

import { NONE, own } from '../definitions/data.js'
import type { Bean, Callable } from '../definitions/records.js'
import type { Schema } from '../definitions/schema.js'
import { type BeanError, blame, type Need } from '../errors/errors.js'
import { accessor, hasMember, noProperty } from '../resolver/language/members.js'
import type { PathStep, Setter } from '../resolver/language/terms.js'
import { withDefault } from '../resolver/lower/defaults.js'
import type { Lowering } from '../resolver/lower/lowering.js'
import { pathFault, pathStepsOf, setterOf } from '../resolver/lower/properties.js'
import type { WiredProperty } from './autowire.js'
import type { Code } from './class-names.js'
import type { Declared, Type } from './declared.js'
import type { BeanCode } from './recipes.js'
import { choicesOf, isObjectType, itemOf } from './types/declared-types.js'
import { declaredFor, propertyIn } from './types/products.js'
import { staysText } from './types/untyped.js'

export interface PropertySlot {
  readonly setter: Setter
  readonly wanted: Type
  readonly schema: Schema | undefined
  readonly faults: ReadonlyArray<BeanError>
  readonly warnings: ReadonlyArray<BeanError>
}

const typeAt = (
  members: Declared | undefined,
  [head, ...rest]: ReadonlyArray<PathStep>,
  code: Code,
): Type | undefined =>
  rest.reduce<Type | undefined>((outer, [key, isIndex]) => {
    const [type = 'unknown', ...others] = choicesOf(outer ?? 'unknown')
    if (others.length) return undefined
    if (!isObjectType(type)) return itemOf(type, Number(key))
    return isIndex ? undefined : (propertyIn(declaredFor(type, code), key) ?? own(type.fields, key))
  }, head && propertyIn(members, head[0]))

/** The members of a class's instances, if none of them can have a property or a path that starts with `head`. */
const membersLacking = (
  head: string,
  { type, members }: BeanCode,
  { code }: Lowering<Code>,
): Iterable<string> | undefined => {
  const names = [head, accessor('set', head), accessor('get', head)]
  const known = [...Object.keys(members?.properties ?? {}), ...(members?.getters ?? NONE)]
  if (known.includes(head)) return undefined
  // Where the declared members are not all, the source may still rule the name out.
  if (!members || members.open)
    return names.every(code.classSourceOf(type).lacks) ? code.classSourceOf(type).members : undefined
  return names.slice(1).some((name) => hasMember((type as Callable).prototype, name)) ? undefined : known
}

/** Whether a new instance will show the type of a property, by its value or by a getter. */
const tellsType = (name: string, type: unknown, { code }: Lowering<Code>): boolean => {
  const { showsType, members, methods } = code.classSourceOf(type)
  // If the source does not mention the name, the instance either has a value for it, or the property is refused.
  const isSeen = members.has(name) || methods.has(accessor('set', name))
  return (
    !isSeen ||
    showsType(name) ||
    [name, ...(['get', 'is', 'has'] as const).map((prefix) => accessor(prefix, name))].some((each) => methods.has(each))
  )
}

export const slotFor = (
  property: WiredProperty,
  bean: Bean,
  known: BeanCode,
  outer: Need,
  lowering: Lowering<Code>,
): PropertySlot => {
  const { name, set, optional = false, checked, isByName } = property
  const { entry, type, members } = known
  const schema = bean.method === undefined ? own(entry?.properties, name) : undefined
  const setter = setterOf(property, outer, !!(bean.fromFile || checked))
  if (set) return { setter, wanted: own(members?.decorated, name) ?? 'unknown', schema, faults: NONE, warnings: NONE }
  const { need } = setter
  const steps = pathStepsOf(name)
  const head = steps[0]?.[0] ?? name
  const wanted = typeAt(members, steps, lowering.code)
  const isDeclared = wanted !== undefined || schema !== undefined

  const isExact = !!type && lowering.mayDiffer !== 'from the start' && !!(bean.fromFile || (checked && members))
  const lacking = isExact && !optional && !isDeclared ? membersLacking(head, known, lowering) : undefined
  const fault = pathFault(name) ?? (lacking && noProperty(need, name, head, lacking))

  const isOpen = !schema && (wanted ?? 'unknown') === 'unknown'
  const isBlind = isOpen && !members && isExact && !fault && steps.length === 1
  const isText = isBlind && (setter.adapts === 'collection' || !tellsType(name, type, lowering))
  return {
    setter: {
      ...setter,
      wants: isByName ? 'object' : isDeclared ? 'nothing' : setter.wants,
      adapts: isOpen ? setter.adapts : undefined,
    },
    wanted: wanted ?? 'unknown',
    schema,
    faults: fault ? [blame(fault, need)] : NONE,
    warnings: isText ? staysText(withDefault(property.value), need, lowering.code) : NONE,
  }
}
