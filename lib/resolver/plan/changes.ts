// Compares two plans, to find the beans that a reload can keep.

import { sameItems } from '../../definitions/data.js'
import { isTask } from '../../definitions/effects.js'
import { calleeOf, hooksIn, isOptionalHook } from '../language/members.js'
import type { Term } from '../language/terms.js'
import { reach, usersAmong } from '../language/walks.js'
import { edgesOf, nodeAt } from '../link/graph.js'
import type { Step, Steps } from './steps.js'

/** All that goes into a term's value, other than its inputs. */
const traitsOf = (term: Term): ReadonlyArray<unknown> => {
  switch (term._tag) {
    case 'Constant':
      return term.identity ?? [term.value]
    case 'Reference':
      return [term.gives, !!term.anywhere]
    case 'Supplied':
      return [term.isOptional]
    case 'Every':
    case 'Collection':
      return [term.into]
    case 'Decode':
      return [term.schema]
    case 'Make': {
      const { recipe, label, result, firstArgument, firstProperty, positions, setters } = term
      const hooks = [term.init, term.destroy].flatMap((hook) => [
        hook === false,
        ...hooksIn(hook).flatMap((each) => [
          isTask(each),
          isOptionalHook(each) ? `${each.ifPresent} ${each.besides}` : calleeOf(each),
        ]),
      ])
      return [
        ...[
          recipe._tag,
          recipe.callee,
          'self' in recipe && recipe.self,
          label?.method,
          result.replace(/^settled ?|bean/, ''),
        ],
        ...[firstArgument, firstProperty, `${positions}`, ...hooks],
        ...setters.flatMap(({ name, way, items }) => [name, typeof way === 'function' && way, JSON.stringify(items)]),
      ]
    }
    default:
      return []
  }
}

const signatureOf = ({ lifetime, term, listing }: Step): ReadonlyArray<unknown> => [
  lifetime,
  listing?.isProcessor && `${listing.order}`,
  // An optional reference that is not met is the constant `undefined`.
  ...(lifetime === 'constant' && term._tag !== 'Constant' ? ['Constant', undefined] : [term._tag, ...traitsOf(term)]),
]

const stepsUsedBy = (steps: Steps, step: Step): Step[] => edgesOf(step).map((index) => nodeAt(steps, index))

/** Maps old steps to new ones, for each step that is unchanged and needs only unchanged steps. */
export const unchanged = (before: Steps, after: Steps): Map<Step, Step> => {
  const kept = new Map<Step, Step>()
  const isSame = (a: Step, b: Step): boolean => {
    if (!a.listing && !b.listing) return pair(a, b)
    return a === b || (!!a.listing && !!b.listing && a.id === b.id && a.index >= before.first && b.index >= after.first)
  }
  const pair = (old: Step, next: Step | undefined): boolean => {
    if (!next || !sameItems(signatureOf(old), signatureOf(next))) return false
    if (!sameItems(stepsUsedBy(before, old), stepsUsedBy(after, next), isSame)) return false
    kept.set(old, next)
    return true
  }
  const byId = new Map(after.named.map(({ listing, index }) => [listing.id, nodeAt(after, index)]))
  for (const { listing, index } of before.named) pair(nodeAt(before, index), byId.get(listing.id))
  const users = usersAmong(before.nodes, (step) => stepsUsedBy(before, step))
  const stale = reach(
    before.nodes.filter((step) => !kept.has(step)),
    // An inner bean is rebuilt when its owner is.
    (step) => [...(users.get(step) ?? []), ...stepsUsedBy(before, step).filter(({ listing }) => !listing)],
  )
  for (const step of stale) kept.delete(step)
  return kept
}
