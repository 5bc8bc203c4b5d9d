// What a bean means. It waits for the beans in `dependsOn`, runs its recipe on its arguments, has its properties set,
// and is started by `init`. A bean written in code says no more than that. The dialect reads the parts of any other
// bean in its own way, and puts them together with `makeOf` too.

import { BEAN_RULES } from '../../definitions/beans.js'
import { isFunction, NONE } from '../../definitions/data.js'
import type { Bean, Callable, Injection, Ref } from '../../definitions/records.js'
import { argumentName } from '../../definitions/walk.js'
import { type BeanError, blame, invalid, type Need } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { nearest } from '../../errors/suggest.js'
import { hooksIn, isOptionalHook } from '../language/members.js'
import type { ById, Make, Setter, Term } from '../language/terms.js'
import { faultsAsInputs, placed, withFaults } from './faults.js'
import type { Lowering, Site } from './lowering.js'
import { nameFaultsOf, setterOf } from './properties.js'
import { calleeFaults, callOf, holdingOf, isAsyncHook, labelOf } from './recipes.js'

/** Gives the term for the injection in one slot of a bean, such as `argument 1`. */
export type InSlot = (given: Injection, via: string) => Term

/** The recipe, the arguments and the properties of a bean, lowered. */
export interface Parts extends Pick<Make, 'recipe' | 'result' | 'positions' | 'isAsync'> {
  /** In the order of building. A fault stands among them where it was found, so that a report keeps that order. */
  readonly args: ReadonlyArray<Term | ById>
  readonly properties: ReadonlyArray<readonly [Setter, Term]>
  readonly faults: ReadonlyArray<BeanError>
  readonly warnings: ReadonlyArray<BeanError>
}

/** All that `singleton`, `prototype` and `scoped` can put in a bean. */
const CODE_KEYS: ReadonlySet<string> = new Set([
  ...['_tag', 'scope', 'class', 'factory', 'method', 'async', 'either', 'args'],
  ...Object.keys(BEAN_RULES),
])

/** True if a bean has only the keys that code can write. Any other bean goes to the dialect. */
export const isWrittenInCode = (bean: Bean): boolean => {
  for (const key in bean) if (!CODE_KEYS.has(key)) return false
  const { factory, method, type } = bean
  if (type !== undefined && !isFunction(type)) return false
  return typeof factory === 'object'
    ? factory._tag === 'Ref' && method !== undefined
    : isFunction(factory ?? bean.class)
}

/** The site of what stands inside a bean. An inner bean lives as long as its owner, unless it asks for less. */
export const siteInside = <Code>({ scope }: Bean, outer: Site<Code>): Site<Code> =>
  (scope === 'prototype' || scope === 'scoped') && scope !== outer.scope ? { ...outer, scope } : outer

/** Arguments that only name beans are terms as they stand, so a plan keeps no copy of them. */
const areById = (args: ReadonlyArray<Injection>, { shown }: Lowering): args is ReadonlyArray<Injection & ById> => {
  for (let i = 0; i < args.length; i++) {
    const { _tag, target, optional, lazy, inParent, at } = args[i] as Ref
    if (_tag !== 'Ref' || typeof target !== 'string' || optional || lazy || inParent || at) return false
    if (shown(target) !== target) return false
  }
  return true
}

/** `define` takes these off a bean that has an id, so a bean that still has one is an inner bean. */
export const conditionFaults = (bean: Bean, need: Need): ReadonlyArray<BeanError> =>
  bean.profiles || bean.when || bean.fallback
    ? (['profiles', 'when', 'fallback'] as const)
        .filter((key) => bean[key])
        .map((key) => blame(invalid(`an inner bean cannot have ${key} of its own`), need))
    : NONE

/** The parts of a bean that is written in code. */
export const partsInCode = (bean: Bean, need: Need, { lowering }: Site, inSlot: InSlot): Parts => {
  const { factory, method, args, init } = bean
  const callee = (isFunction(factory) ? factory : bean.class) as Callable
  const call = callOf(bean, callee, need, lowering.shown)
  const hasOnlyArguments = !need.via && !bean.dependsOn && method === undefined
  return {
    recipe: call.recipe,
    result: holdingOf(bean, false),
    args:
      hasOnlyArguments && !call.faults.length && areById(args, lowering)
        ? args
        : [...args.map((arg, index) => inSlot(arg, argumentName(index, index))), ...faultsAsInputs(call.faults, need)],
    positions: undefined,
    properties: bean.properties.map((property) => {
      const setter = setterOf(property, need, !!property.checked)
      return [setter, withFaults(inSlot(property.value, `property ${property.name}`), nameFaultsOf(property, setter))]
    }),
    isAsync: !!bean.async || (!!init && isAsyncHook(init, call.recipe._tag === 'New' ? callee : undefined)),
    faults: conditionFaults(bean, need),
    warnings: NONE,
  }
}

const SCOPES = ['singleton', 'prototype', 'scoped']

const scopeFaults = (bean: Bean, need: Need, { shown }: Lowering): ReadonlyArray<BeanError> => {
  if (bean.scope === undefined || SCOPES.includes(bean.scope)) return NONE
  const scope = shown(bean.scope)
  const details = { suggestion: nearest(scope, SCOPES), hint: 'The scopes are singleton, prototype and scoped.' }
  return [blame(invalid(`there is no scope ${quote(scope)}`, details), placed(bean, need, 'scope'))]
}

const startsLastFaults = (bean: Bean, need: Need, { scope }: Site): ReadonlyArray<BeanError> =>
  bean.startsLast && scope !== 'singleton'
    ? [
        blame(
          invalid(`only a singleton can start last, and this bean is ${SHORT_LIVED[scope]}`),
          placed(bean, need, 'startsLast'),
        ),
      ]
    : NONE

const SHORT_LIVED = { prototype: 'a prototype', scoped: 'scoped' }

/** Warns of a prototype's destroy hook. An `ifPresent` hook is exempt, since it is a default for many beans. */
const destroyWarnings = (bean: Bean, need: Need, { scope }: Site): ReadonlyArray<BeanError> => {
  if (scope !== 'prototype' || hooksIn(bean.destroy).every(isOptionalHook)) return NONE
  const hint = 'Make the bean scoped, so that its scope destroys it, or destroy it where it is used.'
  return [
    blame(
      invalid('a prototype is never destroyed, so its destroy hook never runs', { hint }),
      placed(bean, need, 'destroy'),
    ),
  ]
}

const concatenated = <T>(a: ReadonlyArray<T>, b: ReadonlyArray<T>): ReadonlyArray<T> => (b.length ? [...a, ...b] : a)

/** Puts a bean together from its parts. `site` is the one inside the bean. */
export const makeOf = (bean: Bean, parts: Parts, need: Need, site: Site, inSlot: InSlot): Make => {
  const { factory, dependsOn } = bean
  const { args, properties } = parts
  const faults = concatenated(parts.faults, startsLastFaults(bean, need, site))
  const warnings = concatenated(parts.warnings, destroyWarnings(bean, need, site))
  const first = dependsOn?.map((target) => inSlot({ _tag: 'Ref', target, at: bean.places?.dependsOn }, 'dependsOn'))
  const holder = typeof factory === 'object' ? [inSlot(factory, 'factory')] : undefined
  const early = first || holder ? [...(first ?? NONE), ...(holder ?? NONE), ...args] : args
  // If the last argument is a `Fault`, the dialect has already reported the recipe more exactly.
  const ofCallee = args.at(-1)?._tag === 'Fault' ? NONE : calleeFaults(parts.recipe, need, site.lowering)
  const last = faultsAsInputs(concatenated(ofCallee, scopeFaults(bean, need, site.lowering)), need)
  return {
    _tag: 'Make',
    need,
    faults: faults.length ? faults : undefined,
    warnings: warnings.length ? warnings : undefined,
    scope: site.scope,
    recipe: parts.recipe,
    label: labelOf(bean, site.lowering.shown),
    result: parts.result,
    inputs: properties.length || last.length ? [...early, ...properties.map(([, term]) => term), ...last] : early,
    firstArgument: first?.length ?? 0,
    firstProperty: early.length,
    positions: parts.positions,
    setters: properties.length ? properties.map(([setter]) => setter) : NONE,
    init: bean.init,
    destroy: bean.destroy,
    isAsync: parts.isAsync,
    startsLast: !!bean.startsLast,
  }
}
