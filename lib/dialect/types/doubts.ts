// Warns of a member that a declared type lacks. This is no fault, since the object may be of a subtype.

import { NONE, own } from '../../definitions/data.js'
import type { Bean, Property } from '../../definitions/records.js'
import { slot } from '../../definitions/walk.js'
import { type BeanError, blame, type Need } from '../../errors/errors.js'
import { noMethod, noProperty } from '../../resolver/language/members.js'
import { placed } from '../../resolver/lower/faults.js'
import type { Site } from '../../resolver/lower/lowering.js'
import { pathStepsOf } from '../../resolver/lower/properties.js'
import type { Code } from '../class-names.js'
import type { Declared, Type } from '../declared.js'
import { type BeanCode, missingHooks } from '../recipes.js'
import { beanBehind } from '../references.js'
import { givenType } from './conversion.js'
import { isObjectType, onlyChoice } from './declared-types.js'
import { declaredFor, lackedBy, propertyIn } from './products.js'

const membersIn = (type: Type | undefined, code: Code): Declared | undefined => {
  const only = onlyChoice(type ?? 'unknown')
  if (!isObjectType(only)) return undefined
  return declaredFor(only, code) ?? (only.fields && { signatures: NONE, properties: only.fields, open: !!only.open })
}

/** If the bean constructs a class, the first step of a path is left out here: `slotFor` reports it as a fault. */
const pathDoubts = ({ name, at }: Property, { type, members }: BeanCode, outer: Need, code: Code): BeanError[] => {
  const need = { id: outer.id, via: slot(outer.via, `property ${name}`), at: at ?? outer.at }
  let holder = members
  for (const [index, [key, isIndex]] of pathStepsOf(name).entries()) {
    if (isIndex) break
    const names = index || !type ? lackedBy(holder, key) : undefined
    if (names) return [blame(noProperty(need, name, key, names), need)]
    holder = membersIn(propertyIn(holder, key), code)
  }
  return []
}

/** For a method of a bean that is itself the product of a factory. */
const methodDoubts = (bean: Bean, need: Need, site: Site<Code>): BeanError[] => {
  const { factory, method } = bean
  if (typeof factory !== 'object' || method === undefined) return []
  const holder = beanBehind(factory, site)
  if (holder?._tag !== 'Bean' || !(holder.factory || holder.method)) return []
  const names = lackedBy(declaredFor(givenType(factory, site), site.lowering.code), method)
  return names ? [blame(noMethod('factory', site.lowering.shown(method), names), placed(bean, need, 'method'))] : []
}

export const productDoubts = (bean: Bean, known: BeanCode, need: Need, site: Site<Code>): ReadonlyArray<BeanError> => {
  const { code, mayDiffer } = site.lowering
  if (!code.isDeclared || mayDiffer === 'from the start') return NONE
  const written = bean.properties.filter(
    ({ name, set, optional }) => !set && !optional && !own(known.entry?.properties, name),
  )
  return [
    ...methodDoubts(bean, need, site),
    ...written.flatMap((property) => pathDoubts(property, known, need, code)),
    ...(known.type ? NONE : missingHooks(bean, need, (name) => lackedBy(known.members, name))),
  ]
}
