// Small questions about what a bean's definition says.

import type { Bean, Hook } from '../definitions/records.js'
import { hooksIn } from '../resolver/language/members.js'

export const setsProperty = ({ properties }: Bean, name: string): boolean =>
  properties.some((property) => property.name === name)

/** Each of a bean's hooks, with the key that it stands under. */
export const hooksOf = (bean: Bean): Array<readonly [key: 'init' | 'destroy', hook: Exclude<Hook, false>]> =>
  (['init', 'destroy'] as const).flatMap((key) => hooksIn(bean[key]).map((hook) => [key, hook] as const))
