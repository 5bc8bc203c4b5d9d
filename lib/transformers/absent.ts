import type { Absent, Definition } from '../definitions/records.js'

/** The entry that takes the place of a definition that is left out. */
export const absentOf = ({ id, at, within, standsIn, privateTo }: Definition, reason: string): Absent => ({
  _tag: 'Absent',
  name: id,
  reason,
  ...(at && { at }),
  ...(within && { within }),
  ...(standsIn && { standsIn }),
  ...(privateTo && { privateTo }),
})

/**
 * True for a private bean or a bean of a copy. If such a bean is left out, an `Absent` must stay, or references from
 * its namespace would find an outer bean with the same id.
 */
export const isNamespaced = ({ id, within }: Definition): boolean =>
  !!within?.some((namespace) => id.startsWith(namespace))
