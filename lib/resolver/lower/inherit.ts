// Folds each bean's chain of parents into the bean.

import { broken } from '../../definitions/checked.js'
import { NONE } from '../../definitions/data.js'
import type { Bean, Definition, Injection } from '../../definitions/records.js'
import { argumentsOf } from '../../definitions/walk.js'
import { invalid } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { suggester } from '../../errors/suggest.js'
import { withProperty } from '../../transformers/overrides.js'
import type { Dialect } from './lowering.js'

const mergedWith = (inherited: Injection | undefined, own: Injection): Injection => {
  if (!('merge' in own && own.merge) || !inherited) return own
  if (inherited._tag === own._tag && 'items' in own && 'items' in inherited)
    return { ...own, items: [...inherited.items, ...own.items] }
  if (inherited._tag === own._tag && 'entries' in own && 'entries' in inherited)
    return { ...own, entries: [...inherited.entries, ...own.entries] }
  return broken(invalid('a collection can only be merged with one of the same kind', { at: own.at }))
}

const extend = (parent: Bean, child: Bean): Bean => {
  // These keys say when a bean is built and how it is found, so a child does not inherit them.
  const { lazy, dependsOn, findByClass, primary, abstract, autowire, tags, order, role, ...rest } = parent
  const { callbacks, decorated, ...inherited } = rest
  const { parent: _, ...own } = child
  const placedArgs = argumentsOf(parent)
  for (const arg of argumentsOf(child)) {
    const index = arg.key === undefined ? -1 : placedArgs.findIndex(({ key }) => key === arg.key)
    if (index < 0) placedArgs.push(arg)
    else placedArgs[index] = { ...arg, value: mergedWith(placedArgs[index]?.value, arg.value) }
  }
  const properties = child.properties.reduce((all, property) => {
    const value = mergedWith(all.find(({ name }) => name === property.name)?.value, property.value)
    return withProperty(all, { ...property, value })
  }, parent.properties)
  // A recipe of the child's own replaces the parent's; a class alone leaves a static method's name in place.
  const hasRecipe = typeof own.class === 'function' || (own.factory && typeof own.factory !== 'object')
  const recipe = hasRecipe && { class: undefined, factory: undefined, method: undefined, async: false, either: false }
  const whole = { ...inherited, ...recipe, ...own, properties }
  return parent.placedArgs || child.placedArgs || parent.places || child.places
    ? { ...whole, places: { ...parent.places, ...child.places }, args: [], placedArgs }
    : { ...whole, args: placedArgs.map(({ value }) => value) }
}

export interface InheritOptions {
  /** Looks an id up in the modules that it was written in. Without it, ids are taken to be full already. */
  readonly fullId?: Dialect['fullId']
  /** The definition of a parent context that has an id. */
  readonly definitionAbove?: (id: string) => Definition | undefined
}

/** Makes the function that gives a bean all it inherits, or a `Broken` record if its parents are at fault. */
export const inheritor = (
  definitions: ReadonlyMap<string, Definition>,
  shown: (name: string) => string,
  { fullId, definitionAbove }: InheritOptions = {},
): ((bean: Bean, id: string) => Injection) => {
  const suggest = suggester(() => definitions.keys())
  const done = new Map<Injection, Injection>()
  return (bean, id) => {
    const chain = new Map<Injection, string>()
    let top: Injection = bean
    for (let name = id; !done.has(top); ) {
      const written: unknown = top._tag === 'Bean' ? top.parent : top._tag === 'Ref' ? top.target : undefined
      if (typeof written !== 'string') break
      const next = fullId?.(written, definitions.get(name)?.within ?? NONE, (each) => definitions.get(each)) ?? written
      const need = { id: name, via: 'parent', at: (top as Bean).places?.parent ?? top.at }
      chain.set(top, name)
      // A definition that names itself as its parent means the definition that it shadows.
      const own: Definition | undefined = definitions.get(next)
      const found: Definition | undefined = (own?.bean === top ? undefined : own) ?? definitionAbove?.(next) ?? own
      const parent: Injection | undefined = found?.bean
      if (!parent)
        top = broken({ _tag: 'MissingBean', id: shown(next), at: need.at, neededBy: [need], suggestion: suggest(next) })
      else if (chain.has(parent)) {
        const ids = [...chain.values()]
        const path = [...ids.slice(ids.indexOf(next)), next]
        top = broken({ _tag: 'Cycle', path, at: parent.at, hint: 'A bean cannot be its own parent.' })
      } else if (!/^(Bean|Ref|Broken)$/.test(parent._tag))
        top = broken(invalid(`the parent ${quote(next)} has no recipe to inherit`, { id: name, at: need.at }))
      // A broken parent reports its own fault, unless `only` may drop the parent.
      else top = parent._tag === 'Broken' && !found?.ifNeeded ? broken() : parent
      name = next
    }
    let result = done.get(top) ?? top
    for (const link of [...chain.keys()].reverse()) {
      if (link._tag === 'Bean' && result._tag === 'Bean') result = extend(result, link)
      done.set(link, result)
    }
    return result
  }
}
