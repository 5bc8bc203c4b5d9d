// A child context's bean that needs its own id means the parent's bean, so it can wrap that.
import type { Definition, Injection, Property } from '../../definitions/records.js'
import { needOf, patch, rewrite } from '../../definitions/walk.js'
import { unlessHidden } from '../language/catalog.js'
import type { RosterRewrite } from './lowering.js'

/** A lazy reference still means the bean itself, and so does a property where property cycles are allowed. */
const wrapping = (definition: Definition, allowPropertyCycles: boolean): Definition => {
  const { id, bean } = definition
  const need = needOf(definition)
  const visit = (each: Injection): Injection => {
    if (each._tag === 'Ref') return each.target === id && !each.lazy ? { ...each, inParent: true } : each
    if (each._tag !== 'Bean' || typeof each.factory !== 'object') return each
    return patch(each, { factory: rewrite(each.factory, need, visit) as typeof each.factory })
  }
  const wrapper = rewrite(bean, need, visit)
  const own: ReadonlyArray<Property> | undefined =
    allowPropertyCycles && bean._tag === 'Bean' ? bean.properties : undefined
  return patch(definition, { bean: own && wrapper._tag === 'Bean' ? patch(wrapper, { properties: own }) : wrapper })
}

export const shadowed: RosterRewrite = (roster, { parent, allowPropertyCycles }) => {
  if (!parent) return roster
  const definitions = roster.definitions.map((each) =>
    unlessHidden(parent.catalog.byId(each.id)) ? wrapping(each, allowPropertyCycles) : each,
  )
  return { ...roster, definitions }
}
