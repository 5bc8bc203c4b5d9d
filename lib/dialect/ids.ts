// Spring's two kinds of special id: `&name` is the factory of a factory bean, and `Name#0` is the first bean of the
// class `Name` that was given no id.

import type { Namespaces } from '../definitions/records.js'
import { idWithin } from '../resolver/lower/private-ids.js'
import type { PlacedAs } from '../resolver/lower/roster.js'

export const definedAs = (id: string): string => id.replace(/^&/, '')

/** `Name#0` also answers to `Name`. */
export const secondId = (id: string): string | undefined => (id.endsWith('#0') ? id.slice(0, -2) : undefined)

/** The id that a name means in the modules and copies where it is written. */
export const fullId = (name: string, within: Namespaces, placedAs: PlacedAs): string => {
  const mark = name.startsWith('&') && !placedAs(name) ? '&' : ''
  const near = idWithin(name.slice(mark.length), within, placedAs)
  if (near !== undefined) return mark + near
  if (placedAs(name) || name.endsWith('#0')) return name
  const first = fullId(`${name}#0`, within, placedAs)
  return first === `${name}#0` ? name : first
}
