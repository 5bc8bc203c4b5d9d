// The beans that start last and stop first.
import { reach, usersAmong } from '../language/walks.js'
import { type Generation, inputsOf, type Provider } from './state.js'

const saysStartsLast = ({ step: { term } }: Provider): boolean => term._tag === 'Make' && term.startsLast

/** The beans marked `startsLast`, and all beans that need one of those. A lazy reference does not count. */
export const lateBeansOf = ({ providers }: Generation): ReadonlySet<Provider> => {
  const marked = providers.filter(saysStartsLast)
  const users = usersAmong(marked.length ? providers : [], inputsOf)
  return reach(marked, (provider) => users.get(provider))
}

/** True of a `startsLast` bean that may open scopes: the bean, or a bean that it needs, holds the context. */
export const isServer = (provider: Provider): boolean =>
  saysStartsLast(provider) && [...reach([provider], inputsOf)].some(({ step }) => step.term._tag === 'Context')
