// Small questions about what a definition says.

import type { Bean, Hook, Injection } from '../definitions/records.js'
import { hooksIn } from '../resolver/language/members.js'

export const setsProperty = ({ properties }: Bean, name: string): boolean =>
  properties.some((property) => property.name === name)

/** Each of a bean's hooks, with the key that it stands under. */
export const hooksOf = (bean: Bean): Array<readonly [key: 'init' | 'destroy', hook: Exclude<Hook, false>]> =>
  (['init', 'destroy'] as const).flatMap((key) => hooksIn(bean[key]).map((hook) => [key, hook] as const))

/** The items of a list or a set, or the values of a map. Any other injection has none. */
export const contentsOf = (given: Injection): ReadonlyArray<Injection> | undefined =>
  'items' in given ? given.items : 'entries' in given ? given.entries.map(([, item]) => item) : undefined
