import type { Absent, Definition } from '../definitions/records.js'

/** What stays of a definition that is left out. */
export const absentOf = ({ id, at, within, standsIn, privateTo }: Definition, reason: string): Absent => ({
  _tag: 'Absent',
  name: id,
  reason,
  ...(at && { at }),
  ...(within && { within }),
  ...(standsIn && { standsIn }),
  ...(privateTo && { privateTo }),
})

/** A private bean or one of a copy must leave a trace, or its neighbours would take the host's bean of that id for it. */
export const isNamespaced = ({ id, within }: Definition): boolean =>
  !!within?.some((namespace) => id.startsWith(namespace))
