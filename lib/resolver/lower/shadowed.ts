// A child context's bean that needs its own id means the parent's bean, so it can wrap that.

import type { Definition } from '../../definitions/records.js'
import type { Rewrite } from '../../definitions/walk.js'
import { needOf, patch, rewrite } from '../../definitions/walk.js'
import { unlessHidden } from '../language/catalog.js'
import type { RosterRewrite } from './lowering.js'

/** A lazy reference still means the bean itself, and so does a property where property cycles are allowed. */
const wrapping = (definition: Definition, allowPropertyCycles: boolean): Definition => {
  const visit: Rewrite = (each, need) => {
    if (each._tag === 'Bean' && typeof each.factory === 'object')
      return patch(each, { factory: rewrite(each.factory, need, visit) as typeof each.factory })
    if (each._tag !== 'Ref' || each.target !== definition.id || each.lazy) return each
    return allowPropertyCycles && /(^| > )property /.test(need.via) ? each : { ...each, inParent: true }
  }
  return patch(definition, { bean: rewrite(definition.bean, needOf(definition), visit) })
}

export const shadowed: RosterRewrite = (roster, { parent, allowPropertyCycles }) => {
  if (!parent) return roster
  const definitions = roster.definitions.map((each) =>
    unlessHidden(parent.catalog.byId(each.id)) ? wrapping(each, allowPropertyCycles) : each,
  )
  return { ...roster, definitions }
}
