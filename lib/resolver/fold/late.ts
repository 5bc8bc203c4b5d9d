// The beans that start last and stop first.
import { reach, usersAmong } from '../language/walks.js'
import { type Generation, inputsOf, type Provider } from './state.js'

const saysStartsLast = ({ step: { term } }: Provider): boolean => term._tag === 'Make' && term.startsLast

/** Those that say `startsLast`, and all that need one of them. A lazy reference is no such need. */
export const lateBeansOf = ({ providers }: Generation): ReadonlySet<Provider> => {
  const marked = providers.filter(saysStartsLast)
  const users = usersAmong(marked.length ? providers : [], inputsOf)
  return reach(marked, (provider) => users.get(provider))
}

/** True if it says `startsLast`, and it or a bean that it needs holds the context, so that it may open scopes. */
export const isServer = (provider: Provider): boolean =>
  saysStartsLast(provider) && [...reach([provider], inputsOf)].some(({ step }) => step.term._tag === 'Context')
