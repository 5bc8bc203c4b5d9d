// From a bean's class, factory and method to the call that makes it.

import { NONE, own } from '../definitions/data.js'
import type { Bean, Callable, Hook } from '../definitions/records.js'
import { type BeanError, blame, invalid, type Need, undeclaredPromise } from '../errors/errors.js'
import {
  acceptsNew,
  declaredMethod,
  hasMember,
  hookNames,
  hooksIn,
  isAsyncFunction,
  isReserved,
  membersOf,
  methodOf,
  noMethod,
} from '../resolver/language/members.js'
import type { Label, Recipe, Result } from '../resolver/language/terms.js'
import { beanBehind } from '../resolver/lower/references.js'
import type { Site, World } from '../resolver/lower/surroundings.js'
import { calleeName, nameFaults, placed } from './class-names.js'
import { type ClassEntry, constructed } from './classes.js'
import type { Declared, Signature } from './declared.js'
import { givenType } from './types/conversion.js'
import { declaredFor, lackedBy } from './types/products.js'

/** What is known of the code behind a bean. */
export interface Known {
  /** That of the class or function that the recipe names. */
  readonly entry: ClassEntry | undefined
  /** The class that `new` is applied to, if the recipe is no factory. */
  readonly type: unknown
  /** The overloads of the recipe. */
  readonly signatures: ReadonlyArray<Signature> | undefined
  /** What is declared of the instance. That of a factory may have more. */
  readonly members: Declared | undefined
}

export const knownOf = (bean: Bean, site: Site): Known => {
  const { code } = site.world
  const { factory, method } = bean
  const entry = code.entryOf(calleeName(bean))
  const type = constructed(bean, entry)
  if (!code.isDeclared) return { entry, type, signatures: undefined, members: undefined }
  const declared = typeof factory === 'object' ? declaredFor(givenType(factory, site), code) : entry?.declared
  const signatures =
    method === undefined
      ? declared?.signatures
      : own(typeof factory === 'object' ? declared?.methods : declared?.statics, method)
  // A function's entry has the properties of what it gives, where that is of no class in `classes`.
  const ofProduct = method === undefined && !bean.either && declared?.open ? declared : undefined
  const members = type ? entry?.declared : (declaredFor(givenType(bean, site), code) ?? ofProduct)
  return { entry, type, signatures: signatures?.length ? signatures : undefined, members }
}

/** What is wrong with how a bean names its code. */
export const namingFaults = (bean: Bean, need: Need, world: World): BeanError[] => {
  const { factory } = bean
  const name = calleeName(bean)
  const isNamed = name !== undefined || (!!factory && bean.method !== undefined)
  const misplaced = (['profiles', 'when', 'fallback'] as const).filter((key) => bean[key])
  return [
    ...nameFaults(name, placed(bean, need, factory ? 'factory' : 'class'), world),
    ...(isNamed
      ? []
      : [blame(invalid(factory ? 'a factory bean needs a method' : 'there is no class or factory'), need)]),
    ...misplaced.map((key) => blame(invalid(`an inner bean cannot have ${key} of its own`), need)),
    ...nameFaults(bean.type, need, world),
  ]
}

/** The members of a class's instances, if none of them can have the method `name`. */
const membersLacking = (name: string, type: unknown, { code, mayDiffer }: World): Iterable<string> | undefined => {
  if (!type || mayDiffer !== 'never') return undefined
  const declared = code.declaredOf(type)
  if (!declared) return code.classSourceOf(type).lacks(name) ? code.classSourceOf(type).members : undefined
  return hasMember((type as Callable).prototype, name) ? undefined : lackedBy(declared, name)
}

export interface Call {
  readonly recipe: Recipe
  /** The function that runs, where that is known. */
  readonly code: unknown
  readonly faults: ReadonlyArray<BeanError>
}

const methodCall = (bean: Bean, method: string, { entry }: Known, outer: Need, site: Site): Call => {
  const { world } = site
  const need = placed(bean, outer, 'method')
  const lacking = (members: Iterable<string> | undefined): BeanError[] =>
    members ? [blame(noMethod('factory', world.shown(method), members), need)] : []
  if (typeof bean.factory !== 'object') {
    const callee = methodOf(entry?.class, method)
    const faults = lacking(entry && !callee ? membersOf(entry.class) : undefined)
    return { recipe: { _tag: 'Call', callee, self: entry?.class }, code: callee, faults }
  }
  const holder = beanBehind(bean.factory, site)
  const type =
    holder?._tag === 'Bean' && holder.class ? constructed(holder, world.code.entryOf(holder.class)) : undefined
  const members = bean.fromFile ? membersLacking(method, type, world) : undefined
  const faults = lacking(members ?? (isReserved(method) ? NONE : undefined))
  return { recipe: { _tag: 'Method', method, need }, code: declaredMethod(type, method), faults }
}

export const callOf = (bean: Bean, known: Known, need: Need, site: Site): Call => {
  const { entry, type, signatures } = known
  const callee = entry?.class as Callable
  const refused = (key: string, message: string): BeanError[] => [blame(invalid(message), placed(bean, need, key))]
  if (type) {
    const isAbstract = bean.fromFile && entry?.declared?.signatures.length === 0
    const faults = isAbstract ? refused('class', `the class ${callee.name} is abstract`) : NONE
    return { recipe: { _tag: 'New', callee }, code: type, faults }
  }
  if (bean.fromFile && bean.factory && bean.method === undefined && site.world.code.callingOf(callee).needsNew) {
    const faults = refused('factory', `${callee.name} is a class, so it belongs under class and not under factory`)
    return { recipe: { _tag: 'Call', callee }, code: undefined, faults }
  }
  const call: Call =
    bean.method === undefined
      ? {
          recipe: { _tag: !bean.factory && acceptsNew(callee) ? 'CallOrNew' : 'Call', callee },
          code: callee,
          faults: NONE,
        }
      : methodCall(bean, bean.method, known, need, site)
  const givesPromise = isAsyncFunction(call.code) || signatures?.every(({ async }) => async)
  const isRefused = (bean.fromFile || bean.noPromise) && !bean.async && givesPromise
  return isRefused ? { ...call, faults: [...call.faults, blame(undeclaredPromise(need), need)] } : call
}

export const resultOf = ({ async, either, fromFile, noPromise }: Bean): Result => {
  if (async) return either ? 'taskEither' : 'promise'
  if (fromFile || noPromise) return either ? 'settled either' : 'settled'
  return either ? 'either' : 'bean'
}

export const labelOf = (bean: Bean, { shown }: World): Label | undefined => {
  const { factory, method } = bean
  const holder = typeof factory === 'object' ? ('target' in factory ? factory.target : factory.class) : calleeName(bean)
  const name = typeof holder === 'function' && method !== undefined ? holder.name || 'anonymous' : holder
  if (typeof name !== 'string' && method === undefined) return undefined
  return {
    ...(typeof name === 'string' && { name, shownName: shown(name) }),
    ...(method !== undefined && { method, shownMethod: shown(method) }),
    isFactory: !!factory,
  }
}

/** Whether an `init` is known to give a promise. */
export const isAsyncHook = (hook: Hook | undefined, type: unknown, members: Declared | undefined): boolean =>
  hooksIn(hook).some((each) => {
    const name = hookNames(each).find((method) => declaredMethod(type, method) ?? own(members?.methods, method))
    if (name === undefined) return isAsyncFunction(each)
    return isAsyncFunction(declaredMethod(type, name)) || !!own(members?.methods, name)?.every(({ async }) => async)
  })

/** The hooks that a file names, and that no instance can have. */
export const hookFaults = (bean: Bean, { type }: Known, need: Need, world: World): BeanError[] =>
  (['init', 'destroy'] as const).flatMap((key) =>
    hooksIn(bean[key]).flatMap((hook) => {
      const members = typeof hook === 'string' ? membersLacking(hook, type, world) : undefined
      return members ? blame(noMethod(`${key} hook`, `${hook}`, members), placed(bean, need, key)) : []
    }),
  )
