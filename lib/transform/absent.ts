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
