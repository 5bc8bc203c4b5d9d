// The small language of beans: all that `lower` gives, and all that the stages after it know.

import type { Callable, Hook, Setting, Text } from '../../definitions/records.js'
import type { Schema } from '../../definitions/schema.js'

import type { BeanError, Need, Position } from '../../errors/errors.js'

/** The settings behind a value. Messages mask them, and `explain` lists them. */
export interface Origin {
  readonly settings: ReadonlyArray<Setting>
  /** The `bean.property=value` line that put the value here. */
  readonly override?: Setting | undefined
  /** The value is the default of this key. */
  readonly defaultOf?: string | undefined
  /** The value is an object of all these settings. */
  readonly isSection?: boolean
}

interface TermOf<Tag> {
  readonly _tag: Tag
  /** The bean and the slot that the term stands in. */
  readonly need: Need
  /** A fault stays where it was found, so that a report follows the order of the definitions. */
  readonly faults?: ReadonlyArray<BeanError> | undefined
  readonly warnings?: ReadonlyArray<BeanError> | undefined
  readonly origin?: Origin | undefined
}

export interface Constant extends TermOf<'Constant'> {
  readonly value: unknown
  /** What `reload` compares in place of the value, where that is decoded anew for each plan. */
  readonly identity?: ReadonlyArray<unknown> | undefined
  /** The value is this id, as text. The bean with the id must be kept, though the term does not build it. */
  readonly mentions?: string
}

/** What a bean is found by: the prototype object of one of its classes, a `tagKey`, or a text of the dialect's. */
export type Key = object | string

export const tagKey = (tag: string): Key => `tag ${tag}`

export interface Search {
  /** Without a key, nothing is found. */
  readonly key: Key | undefined
  /** The ids to choose from, hidden ones too, in place of the public beans that have the key. */
  readonly among?: ReadonlyArray<string> | undefined
}

export interface Reference extends TermOf<'Reference'> {
  readonly target: string | Search
  /** The id or the class, as a report may show it. */
  readonly name: string
  /** What it means to find no bean: a fault, `undefined`, or nothing new, since another fault explains it. */
  readonly ifAbsent: 'fault' | 'undefined' | 'explained'
  /** The bean, or a function that gives it, a promise of it, or that of the current scope. */
  readonly gives: 'bean' | `${'async ' | ''}${'current ' | ''}function`
  /** A function that looks in the current scope gives `undefined` where there is none. */
  readonly anywhere?: boolean
  readonly inParent: boolean
  /** What to advise if a search finds no bean. */
  readonly hint?: string
}

/** Short for the usual reference: an argument that is the bean of this id. `inputAt` spells it out. */
export interface ById {
  readonly _tag: 'Ref'
  readonly target: string
}

export interface Every extends TermOf<'Every'> {
  readonly search: Search
  /** A `Map` is by id. */
  readonly into: 'List' | 'Set' | 'Map'
}

export interface Collection extends TermOf<'Collection'> {
  readonly into: 'List' | 'Set' | 'Map' | 'Struct'
  /** For a `Map` or a `Struct`, keys and values in turn. */
  readonly inputs: ReadonlyArray<Term>
}

/** Decodes its one input with a schema. */
export interface Decode extends TermOf<'Decode'> {
  readonly schema: Schema
  /** Where the input holds text, which may be read as a number or a boolean. */
  readonly texts: ReadonlyArray<{ readonly path: ReadonlyArray<string | number>; readonly text: Text }>
  /** The setting that the input was converted from, and its source. */
  readonly key: string | undefined
  readonly source: string | undefined
  readonly inputs: readonly [Term]
}

export type Call =
  | { readonly _tag: 'New'; readonly callee: Callable }
  | { readonly _tag: 'Call'; readonly callee: Callable | undefined; readonly self?: unknown }
  /** A bound function, which does not show whether it is a class. */
  | { readonly _tag: 'CallOrNew'; readonly callee: Callable }
  /** A method of the first argument. */
  | { readonly _tag: 'Method'; readonly callee?: undefined; readonly method: string; readonly need: Need }

/** How a recipe's result holds the bean. Where it must be `settled`, a promise is a fault. */
export type Holding = 'bean' | 'settled' | 'promise' | 'either' | 'settled either' | 'taskEither'

/** A step of a property's path: a name, or what stands in brackets. */
export type PathStep = readonly [key: string, isIndex: boolean]

export interface Setter {
  readonly name: string
  readonly need: Need
  /** A function that sets it, or else the path to it. */
  readonly way: ((instance: never, value: never) => void) | ReadonlyArray<PathStep>
  /** What the instance must have under the name: nothing, a member, or a member that holds no primitive. */
  readonly wants: 'nothing' | 'member' | 'object'
  /** A property that the instance lacks is skipped without a fault. */
  readonly isOptional: boolean
  /** Present if the value is converted to the type of the property's current value. For text, the error on failure. */
  readonly adapts?: BeanError | 'collection' | undefined
  /** The text or the value that stands in for an empty text which cannot take that type. */
  readonly ifEmpty?: unknown
  /** The items of a text whose setting was written as a list. */
  readonly items?: ReadonlyArray<string> | undefined
}

/** The names of a recipe's class or function and of its method, where they are not in the code itself. */
export interface Label {
  readonly name?: string | undefined
  readonly method?: string | undefined
  /** The same as a report may show them. */
  readonly shownName?: string | undefined
  readonly shownMethod?: string | undefined
  /** The name is that of a function or a bean, and not of a class. */
  readonly isFactory: boolean
}

/** A bean that a recipe makes. */
export interface Make extends TermOf<'Make'> {
  readonly scope: 'singleton' | 'scoped' | 'prototype'
  readonly recipe: Call
  readonly label: Label | undefined
  readonly result: Holding
  /** In the order of building: the beans of `dependsOn`, the arguments, then the properties. */
  readonly inputs: ReadonlyArray<Term | ById>
  readonly firstArgument: number
  readonly firstProperty: number
  /** The position of each argument, unless that is the order of building. */
  readonly positions: ReadonlyArray<number> | undefined
  readonly setters: ReadonlyArray<Setter>
  readonly init: Hook | undefined
  readonly destroy: Hook | undefined
  /** Its recipe or `init` is known to give a promise. */
  readonly isAsync: boolean
  readonly startsLast: boolean
}

export interface SuppliedTerm extends TermOf<'Supplied'> {
  /** A scope may leave it out. */
  readonly isOptional: boolean
}

/** A `Fault` stands for what could not be defined, so that those who need it report nothing more. */
export type Term =
  Constant | Reference | Every | Collection | Decode | Make | TermOf<'Context'> | SuppliedTerm | TermOf<'Fault'>

/** How a bean with an id is found, and when it is built. */
export interface Listing {
  readonly id: string
  /** A further id for the bean, unless another bean has that id. */
  readonly secondId: string | undefined
  readonly at: Position | undefined
  /** A class stands for its base classes too. */
  readonly keys: ReadonlyArray<Key>
  readonly isPrimary: boolean
  readonly order: number | undefined
  /** The bean is private: only a reference by id, or a search that lists it in `among`, can reach it. */
  readonly isHidden: boolean
  /** It is built at its first use. */
  readonly isLazy: boolean
  readonly isProcessor: boolean
  /** The class prototype of the bean's `type`. The bean counts as an instance, whatever its own class is. */
  readonly passesFor: object | undefined
  /** What the dialect knows of its type, kept for the beans of a child context. */
  readonly type: unknown
}

export interface Listed {
  readonly listing: Listing
}

export interface Named extends Listed {
  readonly term: Term
}

/** An id that is no bean, and what to say to whoever asks for it. */
export interface Vacancy {
  readonly id: string
  readonly error: BeanError
  /** The id may be suggested for a misspelt one. */
  readonly isSuggested?: boolean
  /** A parent context's bean of this id is not found in its place. */
  readonly shadows?: boolean
  /** The error is for child contexts that ask for the id, and not for this one. */
  readonly isForChildren?: boolean
}

export interface Program {
  readonly beans: ReadonlyArray<Named>
  readonly vacancies: ReadonlyArray<Vacancy>
  /** The faults that belong to no term. */
  readonly faults: ReadonlyArray<BeanError>
  readonly warnings: ReadonlyArray<BeanError>
}
