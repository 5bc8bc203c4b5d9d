// What the rules of `lower` are given, and what they ask of the dialect. `Code` is whatever the dialect has read from
// the option `classes`: the resolver only hands it back.

import type { Bean, Definition, Definitions, Injection, Namespaces } from '../../definitions/records.js'
import type { Converters } from '../../definitions/schema.js'
import type { BeanError, Need } from '../../errors/errors.js'
import type { Catalog } from '../language/catalog.js'
import type { Key, Listing, Make } from '../language/terms.js'
import type { PlacedAs, Roster } from './roster.js'

/** What an injection is known to give, before anything is built. */
export interface Product extends Pick<Listing, 'keys' | 'passesFor' | 'type'> {
  /** The bean's class does not exist, so a search by class cannot find the bean. */
  readonly lacksClass?: boolean
  /** The bean's author may expect a search by class to find the bean, even if `keys` is empty. */
  readonly looksTyped?: boolean
}

/** What a search by class looks for. */
export interface Sought {
  readonly key: Key | undefined
  /** The class, as a report shows it. */
  readonly name: string
  readonly faults: ReadonlyArray<BeanError>
  /** What to advise if no bean is found. */
  readonly hint?: string | undefined
}

/** The meaning of all that only files, decorators and `classes` can say. */
export interface Dialect<Code = unknown> {
  /** Rewrites that the transformers must see. It runs before them, and again on what they return. */
  prepare(definitions: Definitions, classes: object | undefined): Definitions
  /** The converters that transformed definitions bring with them. */
  convertersIn(definitions: Definitions, classes: object | undefined): Converters
  codeOf(classes: object | undefined): Code
  /** True if parameters have declared types. Then the dialect lowers every bean, since any may need converting. */
  hasTypes(code: Code): boolean
  /** The id that a name means in the modules and copies where it is written. */
  fullId(name: string, within: Namespaces, placedAs: PlacedAs): string
  /** The id of the definition from which `rewrite` will make the bean with this id. */
  definedAs(id: string): string
  /** Another id that a bean answers to, unless some bean has that id itself. */
  secondId(id: string): string | undefined
  /** Rewrites whole definitions, once they have inherited from their parents. */
  rewrite(roster: Roster, options: LowerOptions<Code>): Roster
  /** `beanOf` gives what stands under an id. */
  productOf(injection: Injection, code: Code, beanOf: (id: string) => Injection | undefined): Product
  /** Looks up a class or a type that is given by name. */
  soughtBy(target: { readonly class: string }, need: Need, site: Site<Code>): Sought
  makeOf(bean: Bean, need: Need, site: Site<Code>, depth: number): Make
  /** Tells a user how to have the types of factories declared. */
  typesHint(code: Code): string
}

/** What `lower` needs of a parent context. */
export interface Parent {
  readonly catalog: Catalog
  /** Its definitions and those above it, with all that they inherit. */
  readonly definitions: () => ReadonlyArray<Definition>
}

export interface LowerOptions<Code = unknown> {
  readonly dialect: Dialect<Code>
  readonly code: Code
  readonly converters: Converters | undefined
  readonly parent: Parent | undefined
  /** When `instantiate` or a processor may first swap an instance for one of another class. */
  readonly mayDiffer: 'from the start' | 'from init' | 'never'
  readonly allowPropertyCycles: boolean
  /** For tools: no code is at hand, so names of classes and converters are taken on trust. */
  readonly withoutCode: boolean
  /** A name as it was written, with its placeholders, so that a message shows no setting. */
  readonly shown: (name: string) => string
  /** The public definition of a parent context that has this id. */
  readonly definitionAbove: (id: string) => Definition | undefined
}

export type RosterRewrite = (roster: Roster, options: LowerOptions) => Roster

/** The options, and all the beans, once these are listed. */
export interface Lowering<Code = unknown> extends LowerOptions<Code> {
  readonly catalog: Catalog
  /** This context's own definition of an id. */
  readonly definitionOf: (id: string) => Definition | undefined
  readonly displaced: Roster['displaced']
  /** What to say of a bean with this key that was left out. */
  readonly absentHint: (key: Key) => string | undefined
  /** Some bean's class is at fault, so a search by class may miss that bean. */
  readonly hasUnknownClass: () => boolean
  /** The public beans of factories that no search by class can find. */
  readonly untyped: () => ReadonlyArray<{ readonly id: string; readonly looksTyped: boolean }>
}

/** Where an injection stands. */
export interface Site<Code = unknown> {
  readonly lowering: Lowering<Code>
  /** The bean with an id that contains the injection. */
  readonly owner: Listing
  readonly within: Namespaces
  /** The scope of the nearest bean around it. */
  readonly scope: Make['scope']
}
