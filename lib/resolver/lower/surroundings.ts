// What the rewrites may know besides the definition that they work on.

import type { Definition, Namespaces, Placement, Requirement } from '../../definitions/records.js'
import type { Schema } from '../../definitions/schema.js'
import type { Code } from '../../dialect/class-names.js'
import type { Classes } from '../../dialect/classes.js'
import type { BeanError } from '../../errors/errors.js'
import type { Catalog } from '../language/catalog.js'
import type { Listing, Make, Vacancy } from '../language/terms.js'

/** What `lower` needs of a parent context. */
export interface Parent {
  readonly catalog: Catalog
  /** Its definitions and those above it, with all that they inherit. */
  readonly definitions: () => ReadonlyArray<Definition>
}

export interface LowerOptions {
  readonly classes: Classes | undefined
  readonly converters: Readonly<Record<string, Schema>> | undefined
  readonly parent: Parent | undefined
  /** From where on an instance may be other than its class says: at once, or once its properties are set. */
  readonly mayDiffer: 'from the start' | 'from init' | 'never'
  /** For tools: no code is at hand, so names of classes and converters are taken on trust. */
  readonly withoutCode: boolean
}

export interface Surroundings extends LowerOptions {
  readonly code: Code
  /** A name as it was written, where a setting stands behind it. */
  readonly shown: (name: string) => string
  /** The public definition of a parent context that has this id. */
  readonly definitionAbove: (id: string) => Definition | undefined
}

/** Why a definition is there or not, in words. */
export interface Reason {
  readonly id: string
  readonly reason: string
}

/** An id, and where it was defined. */
export interface Placed extends Placement {
  readonly id: string
}

/** One definition for each id, on its way through the rewrites. */
export interface Roster {
  readonly definitions: ReadonlyArray<Definition>
  /** The abstract definitions, once they are apart from the rest. */
  readonly templates: ReadonlyArray<Definition>
  /** The definitions of modules and copies that were left out, or gave way to others. */
  readonly displaced: ReadonlyArray<Placed>
  readonly requirements: ReadonlyArray<Requirement>
  readonly vacancies: ReadonlyArray<Vacancy>
  readonly reasons: ReadonlyArray<Reason>
  readonly faults: ReadonlyArray<BeanError>
  readonly warnings: ReadonlyArray<BeanError>
}

export type RosterRewrite = (roster: Roster, around: Surroundings) => Roster

/** The surroundings, once all beans are listed. */
export interface World extends Surroundings {
  readonly catalog: Catalog
  /** This context's own definition of an id. */
  readonly definitionOf: (id: string) => Definition | undefined
  readonly displaced: Roster['displaced']
  /** Some bean's class is at fault, so a search by class may miss it. */
  readonly hasUnknownClass: () => boolean
  /** The beans of factories that no class can find. */
  readonly untyped: () => ReadonlyArray<Definition>
}

/** Where an injection stands. */
export interface Site {
  readonly world: World
  /** The bean with an id that it is part of. */
  readonly owner: Listing
  readonly within: Namespaces
  /** The scope of the nearest bean around it. */
  readonly scope: Make['scope']
}
