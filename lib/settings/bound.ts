import type { Path } from './issues.js'
import type { Cursor, SourceKey } from './keys.js'

// What binding gives: the input of a schema as a tree of places, each with the keys that went into it.

/** A place of the input, and the keys that went into it. */
export interface Bound {
  readonly kind: 'value' | 'map' | 'list' | 'absent' | 'open'
  /** Its full key, as errors show it. */
  readonly name: string
  readonly value?: unknown
  readonly parts?: ReadonlyMap<string, Bound>
  /** The keys that end here, the winner first, if the winner counts. */
  readonly own?: ReadonlyArray<SourceKey> | undefined
  /** The first key at it or below it. A place without one is not set. */
  readonly first?: SourceKey | undefined
  /** What is wrong, whatever the schema says: the type that it must be, or the index that a list lacks before it. */
  readonly fault?: string | number
  /** A key below it that cannot be read beside its own value. */
  readonly clash?: SourceKey | undefined
  /** The schema does not name it, so it counts only if the schema keeps it. */
  readonly isExtra?: boolean | undefined
  /** Other ways to read it, in case the schema refuses this one. */
  readonly others?: ReadonlyArray<Bound>
  /** The schema has refused another reading of it. */
  readonly isRetry?: boolean
  /** For an `open` place, whose shape is unknown: the keys that the search is to read. */
  readonly cursors?: ReadonlyArray<Cursor>
  /** To choose among the members of a union: the sum of the costs below, for all places in it. */
  readonly cost: number
}

// The costs of readings, cheapest first. A text as it was written costs nothing. So an empty value is an empty text or
// list before it is the default, and the default before it is `null`.
export const CONVERTED = 1
export const DEFAULTED = 1.5
export const AS_NULL = 2
/** A text is cut into the items of a list. */
export const SPLIT = 2
/** A text goes to the schema unconverted. It outweighs the conversion of all the items of a list. */
export const LAST_RESORT = 2 ** 16
/** A key that the shape does not name. It outweighs any number of conversions. */
export const UNREAD = 2 ** 17
/** A member of a union leaves out a key that wins over all which another member leaves out. */
export const OVERRULED = 2 ** 33
/** A place that the shape cannot take, or lacks. It outweighs all else. */
export const MISFIT = 2 ** 34

export const faulty = (
  name: string,
  first: SourceKey | undefined,
  fault: string | number,
  own?: Bound['own'],
): Bound => ({
  kind: 'absent',
  name,
  first,
  own,
  fault,
  cost: MISFIT,
})

/** The data that a place stands for. */
export const inputOf = (place: Bound, leafOf = ({ value }: Bound): unknown => value): unknown => {
  if (!place.parts) return leafOf(place)
  if (place.kind === 'list') return Array.from(place.parts.values(), (part) => inputOf(part, leafOf))
  const present = [...place.parts].filter(([, { kind }]) => kind !== 'absent')
  return Object.fromEntries(present.map(([name, part]) => [name, inputOf(part, leafOf)]))
}

/** A place, and all below it. */
export const placesIn = (root: Bound): Bound[] => {
  const places = [root]
  for (const { parts } of places) if (parts) for (const part of parts.values()) places.push(part)
  return places
}

/** The places along a path, as far as it leads. */
export const along = (root: Bound, path: Path): Bound[] => {
  const places = [root]
  for (const name of path) {
    const inner = places.at(-1)?.parts?.get(name)
    if (!inner) break
    places.push(inner)
  }
  return places
}
