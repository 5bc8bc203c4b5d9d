// The beans that start last and stop first.
import { reach, usersAmong } from '../language/walks.js'
import { type Generation, inputsOf, type Provider } from './state.js'

/** Those that say `startsLast`, and all that need one of them. A lazy reference is no such need. */
export const lateBeansOf = ({ providers }: Generation): ReadonlySet<Provider> => {
  const marked = providers.filter(({ step: { term } }) => term._tag === 'Make' && term.startsLast)
  const users = usersAmong(marked.length ? providers : [], inputsOf)
  return reach(marked, (provider) => users.get(provider))
}
