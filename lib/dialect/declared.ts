// What the compiler knows of a class or function, as the plain data that `beanfold classes` writes.

/** A type. `unknown` stands for all that cannot be described, and nothing is ever claimed of it. */
export type Type =
  | 'unknown'
  | 'string'
  | 'number'
  | 'boolean'
  | 'bigint'
  | 'null'
  | 'undefined'
  | 'function'
  | { readonly literal: string | number | boolean /** The name of an enum's member. */; readonly member?: string }
  | { readonly union: ReadonlyArray<Type> }
  | { readonly array: Type }
  | { readonly tuple: ReadonlyArray<Type> }
  | { readonly set: Type }
  | { readonly map: readonly [key: Type, value: Type] }
  | { readonly record: Type }
  | ObjectType

/** A class, an interface, or an object type that is written out. */
export interface ObjectType {
  /** Unique in one `classes` module. A type that is written out has none. */
  readonly name?: string
  /** The type is beanfold's own `Context`. */
  readonly context?: boolean
  /** Only for plain data, such as an options object. An optional field's type is a union with `undefined`. */
  readonly fields?: Readonly<Record<string, Type>>
  /** Set with `fields`: other keys are allowed too. */
  readonly open?: boolean
  /**
   * The member names, as in `{ close, send }`, for a type that is compared by those names alone: a type that is written
   * out, is empty, or shares its member names with very many others. A result's `fits` then lists this text in place of
   * the type's name.
   */
  readonly like?: string
  /** Set on a result: the named types that the result is, extends or implements, at any depth, its own type first. */
  readonly is?: ReadonlyArray<string>
  /**
   * Set with `is`: the other parameter and property types in the module to which the result is assignable, or may be if
   * it is generic. The list may include `Array`, `Set`, `Map` and `Function`.
   */
  readonly fits?: ReadonlyArray<string>
}

export interface Parameter {
  readonly name: string
  /** For a rest parameter, the type of one item. */
  readonly type: Type
  readonly optional?: boolean
  readonly rest?: boolean
}

export interface Signature {
  readonly parameters: ReadonlyArray<Parameter>
  /** What a call gives once awaited; for a constructor, the instance. */
  readonly returns: Type
  /** The call returns a promise. */
  readonly async?: boolean
  /** If it returns an `Either` or a `TaskEither`, what its `Right` holds. */
  readonly right?: Type
  /** The call returns a `TaskEither` or an `IOEither`, which does nothing until it is run. */
  readonly task?: boolean
  /** For a decorated method: `close` or `shutdown`, if the result has that method and no disposer. */
  readonly closer?: string
}

export interface Declared {
  /** The overloads of the constructor or the function. A class that cannot be constructed has none. */
  readonly signatures: ReadonlyArray<Signature>
  /** An instance of the class, with `is` and `fits`. A function has none. */
  readonly instance?: ObjectType
  /**
   * What can be set on an instance, inherited members too: fields, accessors, and `size` for `setSize(x)`.
   * For a function that gives a named type which is no class of the module, what can be set on that.
   */
  readonly properties?: Readonly<Record<string, Type>>
  /** What can only be read, so that a path such as `pool.size` may start there: `get pool()` and `getPool()`. */
  readonly getters?: ReadonlyArray<string>
  /** The properties that autowiring by type leaves alone: the class fills them itself, or a library declares them. */
  readonly notAutowired?: ReadonlyArray<string>
  /** The properties that hold a collection of plain values, and that autowiring by type may fill. */
  readonly collections?: ReadonlyArray<string>
  /** What each decorated member takes, `#private` ones and methods too. `setSize(x)` stands under `size`. */
  readonly decorated?: Readonly<Record<string, Type>>
  /** An instance may have more members than these: it has an index signature, or a base that is not known. */
  readonly open?: boolean
  /** The class was compiled under `strictNullChecks`, so a type that takes `null` says so. */
  readonly strictNulls?: boolean
  readonly methods?: Readonly<Record<string, ReadonlyArray<Signature>>>
  readonly statics?: Readonly<Record<string, ReadonlyArray<Signature>>>
}
