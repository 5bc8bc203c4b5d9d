// References and searches, with the class that they name turned into a key.

import { NONE } from '../../definitions/data.js'
import type { All, ClassTarget, Ref } from '../../definitions/records.js'
import { type BeanError, blame, invalid, type Need } from '../../errors/errors.js'
import { listed, quote } from '../../errors/report.js'
import { type Every, type Reference, tagKey } from '../language/terms.js'
import type { Lowering, Site, Sought } from './lowering.js'
import { searchForAll, searchForOne } from './searches.js'
import { mayMeanParent } from './shadowed.js'

const soughtBy = (target: ClassTarget, need: Need, site: Site): Sought =>
  typeof target === 'function'
    ? { key: target.prototype, name: target.name, faults: NONE }
    : site.lowering.dialect.soughtBy(target, need, site)

const givesOf = ({ current, async }: Ref): Reference['gives'] =>
  `${async ? 'async ' : ''}${current ? 'current ' : ''}function`

export const referenceOf = (reference: Ref, need: Need, site: Site): Reference => {
  const { target, optional, inParent = false, anywhere = false } = reference
  const { lowering } = site
  const gives = reference.lazy ? givesOf(reference) : 'bean'
  if (typeof target === 'string') {
    const ifAbsent = optional ? 'undefined' : 'fault'
    return { _tag: 'Reference', need, target, name: lowering.shown(target), ifAbsent, gives, anywhere, inParent }
  }
  const { key, name, faults, hint: usualHint } = soughtBy(target, need, site)
  const hint = (key && lowering.absentHint(key)) || usualHint
  const search = inParent ? { key } : searchForOne(key, site)
  // A child's bean that would find only itself means the parent's bean that it shadows.
  const isShadowing =
    !!lowering.parent &&
    !reference.lazy &&
    mayMeanParent(need, lowering) &&
    lowering.catalog.best(search, site.owner).every(({ listing }) => listing === site.owner) &&
    lowering.parent.catalog.best({ key }).some(({ listing }) => listing.id === site.owner.id)
  const isExplained = key === undefined || lowering.hasUnknownClass()
  return {
    _tag: 'Reference',
    need,
    target: isShadowing ? { key } : search,
    name,
    ifAbsent: optional ? 'undefined' : isExplained ? 'explained' : 'fault',
    gives,
    anywhere,
    inParent: inParent || isShadowing,
    ...(faults.length && { faults }),
    ...(hint && { hint }),
  }
}

/** Warns that `all` may miss untyped factories: all of them if nothing was found, else those that look typed. */
const untypedWarnings = (
  name: string,
  isEmpty: boolean,
  need: Need,
  { untyped, dialect, code }: Lowering,
): BeanError[] => {
  const ids = untyped().flatMap(({ id, looksTyped }) => (id !== need.id && (isEmpty || looksTyped) ? id : []))
  const message = `all of class ${name} may lack ${listed(ids.map(quote))}, since no type is known for what a factory gives`
  return ids.length
    ? [blame(invalid(message, { hint: `Give each a \`type\`. Or: ${dialect.typesHint(code)}` }), need)]
    : []
}

export const everyOf = ({ target, byName }: All, into: 'List' | 'Set', need: Need, site: Site): Every => {
  const every = { _tag: 'Every', need, into: byName ? 'Map' : into } as const
  if (typeof target === 'string') return { ...every, search: searchForAll(tagKey(target), site) }
  const { key, name, faults } = soughtBy(target, need, site)
  const search = searchForAll(key, site)
  if (faults.length || key === undefined) return { ...every, search, ...(faults.length && { faults }) }
  const isEmpty = site.lowering.untyped().length > 0 && !site.lowering.catalog.every(search, site.owner).length
  return { ...every, search, warnings: untypedWarnings(name, isEmpty, need, site.lowering) }
}
