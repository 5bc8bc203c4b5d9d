// From a bean's class, factory and method to the call that makes it.

import { NONE } from '../definitions/data.js'
import type { Bean, Callable } from '../definitions/records.js'
import { type BeanError, blame, invalid, type Need, undeclaredPromise } from '../errors/errors.js'
import { listed, quote } from '../errors/report.js'
import {
  acceptsNew,
  calleeOf,
  declaredMethod,
  hasMember,
  isAsyncFunction,
  isClassSyntax,
  noMethod,
} from '../resolver/language/members.js'
import { conditionFaults } from '../resolver/lower/beans.js'
import { placed } from '../resolver/lower/faults.js'
import type { Lowering, Site } from '../resolver/lower/lowering.js'
import { type CheckedCall, callOf } from '../resolver/lower/recipes.js'
import { type Code, calleeName, nameFaults } from './class-names.js'
import { type ClassEntry, constructed } from './classes.js'
import type { Declared, Signature } from './declared.js'
import { isInXml } from './hints.js'
import { hooksOf } from './parts.js'
import { beanBehind } from './references.js'
import { givenType } from './types/conversion.js'
import { declaredFor, lackedBy, signaturesOf } from './types/products.js'

/** What is known of the code behind a bean. */
export interface BeanCode {
  /** The entry of the class or function that the recipe names. */
  readonly entry: ClassEntry | undefined
  /** The class that `new` is applied to, if the recipe is no factory. */
  readonly type: unknown
  /** The overloads of the recipe. */
  readonly signatures: ReadonlyArray<Signature> | undefined
  /** The declared members of the instance. A factory's product may have more. */
  readonly members: Declared | undefined
}

export const beanCodeOf = (bean: Bean, site: Site<Code>): BeanCode => {
  const { code } = site.lowering
  const entry = code.entryOf(calleeName(bean))
  const type = constructed(bean, entry)
  if (!code.isDeclared) return { entry, type, signatures: undefined, members: undefined }
  const signatures = signaturesOf(bean, code, (holder) => givenType(holder, site))
  // If a function's product has no entry of its own, the function's entry lists the product's properties.
  const ofProduct = bean.method === undefined && !bean.either && entry?.declared?.open ? entry.declared : undefined
  const members = type ? entry?.declared : (declaredFor(givenType(bean, site), code) ?? ofProduct)
  return { entry, type, signatures: signatures?.length ? signatures : undefined, members }
}

/** What is wrong with how a bean names its code. */
export const namingFaults = (bean: Bean, need: Need, lowering: Lowering<Code>): BeanError[] => {
  const { factory } = bean
  const name = calleeName(bean)
  const isNamed = name !== undefined || (!!factory && bean.method !== undefined)

  return [
    ...nameFaults(name, placed(bean, need, factory ? 'factory' : 'class'), lowering, bean.classHints),
    ...(isNamed
      ? []
      : [blame(invalid(factory ? 'a factory bean needs a method' : 'there is no class or factory'), need)]),
    ...conditionFaults(bean, need),
    ...nameFaults(bean.type, need, lowering),
  ]
}

/** The members of a class's instances, if none of them can have the method `name`. */
const membersLacking = (
  name: string,
  type: unknown,
  { code, mayDiffer }: Lowering<Code>,
): Iterable<string> | undefined => {
  if (!type || mayDiffer !== 'never') return undefined
  const declared = code.declaredOf(type)
  if (!declared) return code.classSourceOf(type).lacks(name) ? code.classSourceOf(type).members : undefined
  return hasMember((type as Callable).prototype, name) ? undefined : lackedBy(declared, name)
}

export interface KnownCall extends CheckedCall {
  /** The function that runs, where that is known. */
  readonly code: unknown
}

const methodCall = (bean: Bean, method: string, { entry }: BeanCode, outer: Need, site: Site<Code>): KnownCall => {
  const { lowering } = site
  const need = placed(bean, outer, 'method')
  const call = callOf(bean, entry?.class as Callable | undefined, need, lowering.shown)
  if (typeof bean.factory !== 'object') return { ...call, code: call.recipe.callee }
  const holder = beanBehind(bean.factory, site)
  const type =
    holder?._tag === 'Bean' && holder.class ? constructed(holder, lowering.code.entryOf(holder.class)) : undefined
  const members = bean.fromFile ? membersLacking(method, type, lowering) : undefined
  const faults = members ? [blame(noMethod('factory', lowering.shown(method), members), need)] : call.faults
  return { recipe: call.recipe, code: declaredMethod(type, method), faults }
}

export const knownCallOf = (bean: Bean, known: BeanCode, need: Need, site: Site<Code>): KnownCall => {
  const { entry, type, signatures } = known
  const callee = entry?.class as Callable
  const refused = (key: string, message: string): BeanError[] => [blame(invalid(message), placed(bean, need, key))]
  if (type) {
    const isAbstract = bean.fromFile && entry?.declared?.signatures.length === 0
    const faults = isAbstract ? refused('class', `the class ${callee.name} is abstract`) : NONE
    return { recipe: { _tag: 'New', callee }, code: type, faults }
  }
  if (bean.fromFile && bean.factory && bean.method === undefined && isClassSyntax(callee)) {
    const faults = refused('factory', `${callee.name} is a class, so it belongs under class and not under factory`)
    return { recipe: { _tag: 'Call', callee: undefined }, code: undefined, faults }
  }
  const call: KnownCall =
    bean.method === undefined
      ? {
          recipe: { _tag: !bean.factory && acceptsNew(callee) ? 'CallOrNew' : 'Call', callee },
          code: callee,
          faults: NONE,
        }
      : methodCall(bean, bean.method, known, need, site)
  const givesPromise = isAsyncFunction(call.code) || signatures?.every(({ async }) => async)
  const isRefused = (bean.fromFile || bean.noPromise) && !bean.async && givesPromise
  const hint = isInXml(bean) && { hint: 'XML cannot await a factory, so define this bean in YAML or in code.' }
  return isRefused ? { ...call, faults: [...call.faults, blame({ ...undeclaredPromise(need), ...hint }, need)] } : call
}

/** An error for each hook whose method is missing. For a missing name, `lacking` gives the members that do exist. */
export const missingHooks = (
  bean: Bean,
  need: Need,
  lacking: (name: string) => Iterable<string> | undefined,
): BeanError[] =>
  hooksOf(bean).flatMap(([key, hook]) => {
    const name = calleeOf(hook)
    const members = typeof name === 'string' && lacking(name)
    if (!members) return []
    const error = noMethod(`${key} hook`, `${name}`, members)
    const names = error.suggestion ? '' : listed(Array.from(members, (member) => quote(member)))
    return blame({ ...error, ...(names && { hint: `Its members are ${names}.` }) }, placed(bean, need, key))
  })

/** The hooks that a file names, and that no instance can have. */
export const hookFaults = (bean: Bean, { type }: BeanCode, need: Need, lowering: Lowering<Code>): BeanError[] =>
  missingHooks(bean, need, (name) => membersLacking(name, type, lowering))
