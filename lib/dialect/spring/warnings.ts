// Warns of calls that Spring would make on a ported or decorated bean, and that beanfold does not make.

import { NONE, own } from '../../definitions/data.js'
import type { Bean } from '../../definitions/records.js'
import { type BeanError, invalid } from '../../errors/errors.js'
import { membersOf, methodOf } from '../../resolver/language/members.js'
import type { Code } from '../class-names.js'
import { isInXml } from '../hints.js'
import { isPrimitive, onlyChoice } from '../types/declared-types.js'
import type { Half } from './factory-beans.js'
import { hasAny, type Instance } from './instances.js'
import { closesItself } from './lifecycle.js'
import { CALLBACKS, unheardAmong } from './unsupported.js'

/**
 * The method that Spring may call at the close. Spring infers one for a `@bean()` method. Any other bean must implement
 * an interface, and only a declared type shows whether the class does.
 */
const closerOf = (bean: Bean, instance: Instance, declaredCloser: string | undefined): string | undefined => {
  const { entry } = instance
  const members = entry?.class.prototype
  const hasDisposer = [Symbol.dispose, Symbol.asyncDispose].some((key) => members?.[key])
  const isSettled = bean.destroy !== undefined || bean.scope === 'prototype' || hasDisposer
  if (isSettled || (bean.callbacks && closesItself(instance))) return undefined
  const isUnsure = !entry?.declared && entry?.disposableBean === undefined
  const names = bean.fromMethod ? ['close', 'shutdown'] : isUnsure ? ['destroy', 'close'] : NONE
  return declaredCloser ?? names.find((name) => methodOf(members, name)?.length === 0)
}

/** `declaredCloser` is the `closer` of the recipe's signature. */
export const springWarnings = (bean: Half, instance: Instance, code: Code, declaredCloser?: string): BeanError[] => {
  const { entry, is, isOpen } = instance
  // A setter of text is no `Aware` callback, whatever its name.
  const isOfText = isPrimitive(onlyChoice(own(entry?.declared?.properties, 'environment') ?? 'unknown'))
  const methods = membersOf(entry?.class.prototype).filter((name) => !(isOfText && name === 'setEnvironment'))
  const isProcessor = methods.some((name) => name.startsWith('postProcess'))
  const warnings = unheardAmong(isProcessor ? [...methods, ...is] : methods, bean)
  const warn = (message: string, hint: string): void => void warnings.push(invalid(message, { hint }))
  const closer = closerOf(bean, instance, declaredCloser)
  const hint = `Name it as destroy, or say ${isInXml(bean) ? 'destroy-method=""' : 'destroy: false'}.`
  if (closer) warn(`${closer} is not called`, bean.fromMethod ? hint : `${hint} Or: ${code.typesHint}`)
  if (!bean.callbacks || !entry) return warnings

  const source = code.classSourceOf(entry.class)
  for (const name of source.members)
    if (
      !methods.includes(name) &&
      source.showsType(name) &&
      (CALLBACKS.includes(name) || name === 'onApplicationEvent')
    )
      warn(`${name} is a field, so it is not called`, 'Make it a method.')
  const hasOrder = bean.order !== undefined || source.members.has('order') || methods.includes('setOrder')
  if (isProcessor && hasOrder && !hasAny(entry, ['getOrder']))
    warn('the order of a post-processor is not heeded', 'Give it a method getOrder.')
  if (isOpen && !bean.isFactory && hasAny(entry, ['getObjectType']))
    warn("getObject of a factory's product is not called", 'Name it as the factory method of another bean.')
  if (bean.mayNotShare)
    warn(
      'isSingleton() needs the instance, so the product is shared',
      "Say factoryBean: true or 'prototype' in the class's entry.",
    )
  return warnings
}
