// Most beans in code use no convenience. No rewrite applies to those, so they go straight to the small language.
import { NONE } from '../definitions/data.js'
import type { Bean, Callable } from '../definitions/records.js'
import { argumentName } from '../definitions/walk.js'
import type { Need } from '../errors/errors.js'
import type { Make, Term } from '../language/terms.js'
import type { Inside } from './beans.js'
import { isAsyncHook, resultOf } from './recipes.js'
import type { Site } from './surroundings.js'

/** A key that is not among these calls for the rewrites, so a new convenience needs no change here. */
const PLAIN = new Set(
  '_tag scope class factory async either args properties init destroy lazy primary tags order role'.split(' '),
)

const VIAS = Array.from({ length: 16 }, (_, index) => argumentName(index, index))

export const isPlain = (bean: Bean, { world }: Site): boolean => {
  for (const key in bean) if (!PLAIN.has(key)) return false
  const { scope } = bean
  const isScope = scope === 'singleton' || scope === 'prototype' || scope === 'scoped'
  return (
    isScope && !world.code.isDeclared && typeof (bean.factory ?? bean.class) === 'function' && !bean.properties.length
  )
}

/** The term for a plain bean that has an id. */
export const plainMake = (bean: Bean, need: Need, outer: Site, inside: Inside): Make => {
  const { factory, args, init } = bean
  const scope = bean.scope as Make['scope']
  const site = scope === outer.scope ? outer : { ...outer, scope }
  const inputs: Term[] = new Array(args.length)
  for (let i = 0; i < args.length; i++) {
    const via = VIAS[i] ?? argumentName(i, i)
    inputs[i] = inside(args[i] as Bean, 'unknown', { id: need.id, via, at: need.at }, site, 1)
  }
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
