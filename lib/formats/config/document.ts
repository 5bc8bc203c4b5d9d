// YAML, JSON and data from code all become one kind of document: plain data, with a note of where each value stood.
import { type BeanError, invalid, type Position } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'

export type Container = Record<string, unknown> | unknown[]

/** Where one value stands in its map or list. */
export interface Spot {
  readonly key: Position
  readonly value: Position
  /** A number, boolean or null as it was typed. */
  readonly raw?: string | undefined
}

export interface Duplicate {
  readonly within: object
  readonly key: string
  readonly places: ReadonlyArray<Position>
}

export const givenTwice = ({ key, places }: Duplicate): BeanError =>
  invalid(`the key ${quote(key)} is given twice`, { at: places[1] })

export class Document {
  /** Holds the document's value as an item, so that the value has a spot too. A YAML file of settings may have several. */
  readonly top: unknown[] = []
  readonly duplicates: Duplicate[] = []
  readonly #spots = new Map<object, Map<string, Spot>>()

  constructor(readonly start: Position) {}

  /** Adds a value to a list, or to a map that has no prototype. */
  put(container: Container, key: string | number, value: unknown, spot: Spot): void {
    const spots = this.#spots.get(container) ?? new Map<string, Spot>()
    const earlier = spots.get(`${key}`)
    if (earlier) this.duplicates.push({ within: container, key: `${key}`, places: [earlier.key, spot.key] })
    else {
      this.#spots.set(container, spots.set(`${key}`, spot))
      ;(container as Record<string, unknown>)[key] = value
    }
  }

  /** The keys in the order in which they were written, which an object does not keep for numeric ones. */
  keysOf(container: object): string[] {
    return [...(this.#spots.get(container)?.keys() ?? [])]
  }

  spotOf(container: unknown, key: string | number): Spot | undefined {
    return this.#spots.get(container as object)?.get(`${key}`)
  }
}

export const newMap = (): Record<string, unknown> => Object.create(null)
