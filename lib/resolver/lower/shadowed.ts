// In a child context, a bean's reference to its own id means the parent's bean, so the child can wrap that bean.

import type { Definition } from '../../definitions/records.js'
import { idBeforeWrapping } from '../../definitions/replace.js'
import { needOf, patch, type Rewrite, rewrite } from '../../definitions/walk.js'
import type { Need } from '../../errors/errors.js'
import { unlessHidden } from '../language/catalog.js'
import type { LowerOptions, RosterRewrite } from './lowering.js'

/** False for a property where property cycles are allowed: there a bean can be given itself. */
export const mayMeanParent = ({ via }: Need, { allowPropertyCycles }: LowerOptions): boolean =>
  !allowPropertyCycles || !/(^| > )property /.test(via)

/** Points a definition's references to `id` at the parent context. A lazy reference still means the bean itself. */
const wrapping = (definition: Definition, id: string, options: LowerOptions): Definition => {
  const visit: Rewrite = (each, need) => {
    if (each._tag === 'Bean' && typeof each.factory === 'object')
      return patch(each, { factory: rewrite(each.factory, need, visit) as typeof each.factory })
    if (each._tag !== 'Ref' || each.target !== id || each.lazy) return each
    return mayMeanParent(need, options) ? { ...each, inParent: true } : each
  }
  return patch(definition, { bean: rewrite(definition.bean, needOf(definition), visit) })
}

export const shadowed: RosterRewrite = (roster, options) => {
  const { parent } = options
  if (!parent) return roster
  const definitions = roster.definitions.map((each) => {
    const id = (each.privateTo !== undefined && idBeforeWrapping(each.id)) || each.id
    return unlessHidden(parent.catalog.byId(id)) ? wrapping(each, id, options) : each
  })
  return { ...roster, definitions }
}
