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
  /** The first key at or below the place. A place without a key is not set. */
  readonly first?: SourceKey | undefined
  /** A fault that binding found: the type that the place must have, or the index that its list lacks. */
  readonly fault?: string | number
  /** A key below the place that conflicts with the place's own value. */
  readonly clash?: SourceKey | undefined
  /** A key of this place whose text the search had no use for. */
  readonly passedOver?: SourceKey | undefined
  /** The shape does not name the place, so the place counts only if the schema's output keeps it. */
  readonly isExtra?: boolean | undefined
  /** Other readings of the place, in case the schema refuses this one. */
  readonly others?: ReadonlyArray<Bound>
  /** The schema has refused another reading of the place. */
  readonly isRetry?: boolean
  /** For an `open` place, whose shape is unknown: the keys that the search is to read. */
  readonly cursors?: ReadonlyArray<Cursor>
  /** The sum of the costs of this place and those inside it. Of a union's members, the cheapest is chosen. */
  readonly cost: number
}

// The costs of readings, cheapest first. A text as written costs nothing. So an empty value is read as an empty text or
// list if possible, else as the default, else as `null`.
export const CONVERTED = 1
export const DEFAULTED = 1.5
export const AS_NULL = 2
/** A text is cut into the items of a list. */
export const SPLIT = 2
/** A text goes to the schema unconverted. It outweighs the conversion of all the items of a list. */
export const LAST_RESORT = 2 ** 16
/** A key that the shape does not name. It outweighs any number of conversions. */
export const UNREAD = 2 ** 17
/** A member of a union ignores a stronger key than another member does. */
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
