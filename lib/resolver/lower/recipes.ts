// From a bean's class, factory and method to the call that makes it.

import { NONE } from '../../definitions/data.js'
import { isTask } from '../../definitions/effects.js'
import type { Bean, Callable, Hook } from '../../definitions/records.js'
import { type BeanError, blame, invalid, type Need } from '../../errors/errors.js'
import {
  acceptsNew,
  declaredMethod,
  hookNames,
  hooksIn,
  isAsyncFunction,
  isClassSyntax,
  isReserved,
  membersOf,
  methodOf,
  noMethod,
} from '../language/members.js'
import type { Call, Holding, Label } from '../language/terms.js'
import type { Lowering } from './lowering.js'

export interface CheckedCall {
  readonly recipe: Call
  readonly faults: ReadonlyArray<BeanError>
}

/** `callee` is the class or function that the bean names, unless it calls a method of another bean. */
export const callOf = (
  { factory, method }: Bean,
  callee: Callable | undefined,
  need: Need,
  shown: (name: string) => string,
): CheckedCall => {
  if (method === undefined)
    return { recipe: { _tag: factory ? 'Call' : 'New', callee: callee as Callable }, faults: NONE }
  const lacking = (members: Iterable<string>): BeanError[] => [blame(noMethod('factory', shown(method), members), need)]
  if (typeof factory === 'object')
    return { recipe: { _tag: 'Method', method, need }, faults: isReserved(method) ? lacking(NONE) : NONE }
  const found = methodOf(callee, method)
  return {
    recipe: { _tag: 'Call', callee: found, self: callee },
    faults: callee && !found ? lacking(membersOf(callee)) : NONE,
  }
}

/** The fault of calling a class or constructing a function. There is none with `instantiate`, which may do either. */
export const calleeFaults = (recipe: Call, need: Need, { mayDiffer }: Lowering): ReadonlyArray<BeanError> => {
  const { _tag, callee } = recipe
  if (!callee || mayDiffer === 'from the start') return NONE
  if (_tag === 'New' && !acceptsNew(callee))
    return [blame(invalid('its recipe is a function and no class, so wrap it in factory or asyncFactory'), need)]
  return _tag === 'Call' && isClassSyntax(callee)
    ? [blame(invalid('its factory is a class, which cannot be called: give the class itself as the recipe'), need)]
    : NONE
}

/** With `refusesPromise`, a promise from a recipe that is not `async` is a fault, and not the bean. */
export const holdingOf = ({ async, either }: Bean, refusesPromise: boolean): Holding => {
  if (async) return either ? 'taskEither' : 'promise'
  if (refusesPromise) return either ? 'settled either' : 'settled'
  return either ? 'either' : 'bean'
}

export const labelOf = (bean: Bean, shown: (name: string) => string): Label | undefined => {
  const { factory, method } = bean
  const holder =
    typeof factory === 'object' ? ('target' in factory ? factory.target : factory.class) : (factory ?? bean.class)
  const name = typeof holder === 'function' && method !== undefined ? holder.name || 'anonymous' : holder
  if (typeof name !== 'string' && method === undefined) return undefined
  return {
    ...(typeof name === 'string' && { name, shownName: shown(name) }),
    ...(method !== undefined && { method, shownMethod: shown(method) }),
    isFactory: !!factory,
  }
}

/**
 * True if an `init` is known to give a promise. `type` is the class that is constructed, and `isDeclaredAsync` answers
 * for the methods whose types are declared.
 */
export const isAsyncHook = (
  hook: Hook | undefined,
  type: unknown,
  isDeclaredAsync?: (method: string) => boolean | undefined,
): boolean =>
  hooksIn(hook).some((each) => {
    if (isTask(each)) return true
    const name = hookNames(each).find(
      (method) => declaredMethod(type, method) || isDeclaredAsync?.(method) !== undefined,
    )
    if (name === undefined) return isAsyncFunction(each)
    return isAsyncFunction(declaredMethod(type, name)) || !!isDeclaredAsync?.(name)
  })
