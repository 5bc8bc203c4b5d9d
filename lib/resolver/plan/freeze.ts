/** The fields that hold the user's own objects, or a schema's output. Those must not be frozen. */
const THEIRS = new Set(['value', 'key', 'ifEmpty', 'self', 'schema', 'as', 'cause', 'passesFor', 'type'])
/** The fields that hold a list of such things. */
const LISTS_OF_THEIRS = new Set(['keys', 'identity'])

/** Freezes a plan's own records and arrays, all the way down. */
export const freezePlan = <T>(data: T): T => {
  if (typeof data !== 'object' || data === null || Object.isFrozen(data)) return data
  Object.freeze(data)
  if (Array.isArray(data)) data.forEach(freezePlan)
  else
    for (const key in data) {
      if (LISTS_OF_THEIRS.has(key)) Object.freeze(data[key])
      else if (!THEIRS.has(key)) freezePlan(data[key])
    }
  return data
}
