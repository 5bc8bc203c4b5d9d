// What is known of a bean's instance before it is made, as far as Spring's interfaces go.

import { NONE } from '../../definitions/data.js'
import type { Bean } from '../../definitions/records.js'
import { methodOf } from '../../resolver/language/members.js'
import { calleeName } from '../class-names.js'
import { type ClassEntry, constructed } from '../classes.js'
import type { ObjectType } from '../declared.js'
import { onlyChoice } from '../types/declared-types.js'
import { recipeType, type TypeLookup } from '../types/products.js'

export interface Instance {
  /** The entry for its class. */
  readonly entry: ClassEntry | undefined
  /** The types that the instance is declared to be, extend or implement. */
  readonly is: ReadonlyArray<string>
  /** A factory makes the instance, which may therefore be of a subclass with more methods. */
  readonly isOpen: boolean
}

export const instanceOf = (bean: Bean, lookup: TypeLookup): Instance => {
  const { code } = lookup
  const own = code.entryOf(calleeName(bean))
  const isOpen = !constructed(bean, own)
  const made = onlyChoice(recipeType(bean, lookup)) as ObjectType
  const entry = isOpen
    ? (code.entryOf(bean.type ?? (bean.method ? undefined : own?.type)) ?? code.classNamed(made.name))
    : own
  return { entry, is: entry?.declared?.instance?.is ?? made.is ?? NONE, isOpen }
}

/** Whether the instances of an entry's class have one of these methods. */
export const hasAny = (entry: ClassEntry | undefined, names: ReadonlyArray<string>): boolean =>
  names.some((name) => methodOf(entry?.class.prototype, name))
