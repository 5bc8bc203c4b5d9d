// Most beans in code use no convenience. No rewrite applies to those, so they go straight to the small language.
import { NONE } from '../../definitions/data.js'
import type { Bean, Callable, Injection, Ref } from '../../definitions/records.js'
import { argumentName } from '../../definitions/walk.js'
import type { Inside } from '../../dialect/beans.js'
import { isAsyncHook, resultOf } from '../../dialect/recipes.js'
import type { Need } from '../../errors/errors.js'
import type { ById, Make } from '../language/terms.js'
import type { Site, World } from './surroundings.js'

/** A key that is not among these calls for the rewrites, so a new convenience needs no change here. */
const PLAIN = new Set(
  '_tag scope class factory async either args properties init destroy lazy primary tags order role'.split(' '),
)

export const isPlain = (bean: Bean, { world }: Site): boolean => {
  for (const key in bean) if (!PLAIN.has(key)) return false
  const { scope } = bean
  const isScope = scope === 'singleton' || scope === 'prototype' || scope === 'scoped'
  return (
    isScope && !world.code.isDeclared && typeof (bean.factory ?? bean.class) === 'function' && !bean.properties.length
  )
}

/** Arguments that only name beans are terms as they are, so a plan keeps no copy of them. */
const areById = (args: ReadonlyArray<Injection>, world: World): args is ReadonlyArray<Injection & ById> => {
  for (let i = 0; i < args.length; i++) {
    const { _tag, target, optional, lazy, inParent, at } = args[i] as Ref
    if (_tag !== 'Ref' || typeof target !== 'string' || optional || lazy || inParent || at) return false
    if (world.withoutCode || world.shown(target) !== target) return false
  }
  return true
}

/** The term for a plain bean that has an id. */
export const plainMake = (bean: Bean, need: Need, outer: Site, inside: Inside): Make => {
  const { factory, args, init } = bean
  const scope = bean.scope as Make['scope']
  const inputs = areById(args, outer.world)
    ? args
    : args.map((arg, i) => inside(arg, 'unknown', { ...need, via: argumentName(i, i) }, { ...outer, scope }, 1))
  return {
    _tag: 'Make',
    need,
    faults: undefined,
    warnings: undefined,
    scope,
    recipe: { _tag: factory ? 'Call' : 'New', callee: (factory ?? bean.class) as Callable },
    label: undefined,
    result: resultOf(bean),
    inputs,
    firstArgument: 0,
    firstProperty: inputs.length,
    positions: undefined,
    setters: NONE,
    init,
    destroy: bean.destroy,
    isAsync: !!bean.async || (!!init && isAsyncHook(init, factory ? undefined : bean.class, undefined)),
  }
}
