// The definitions on their way through the rewrites: one for each id, and what has been learnt of the others.

import type { Definition, Placement, Requirement } from '../../definitions/records.js'
import type { BeanError } from '../../errors/errors.js'
import type { Vacancy } from '../language/terms.js'

/** Why a definition is there or not, in words. */
export interface Reason {
  readonly id: string
  readonly reason: string
}

/** An id, and the modules and copies in which it was defined. */
export interface Placed extends Placement {
  readonly id: string
}

/** Finds where an id was defined. */
export type PlacedAs = (id: string) => Placed | undefined

export interface Roster {
  readonly definitions: ReadonlyArray<Definition>
  /** The abstract definitions. Empty until `templates` has moved them here. */
  readonly templates: ReadonlyArray<Definition>
  /** The definitions of modules and copies that were left out, or gave way to others. */
  readonly displaced: ReadonlyArray<Placed>
  readonly requirements: ReadonlyArray<Requirement>
  readonly vacancies: ReadonlyArray<Vacancy>
  readonly reasons: ReadonlyArray<Reason>
  readonly faults: ReadonlyArray<BeanError>
  readonly warnings: ReadonlyArray<BeanError>
}
