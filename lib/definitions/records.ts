// Definitions are plain, frozen records, which the combinators of this floor and every format produce. What is read
// from a file holds no function and no `undefined`, so it survives a JSON round trip.

import type { BeanError, Position } from '../errors/errors.js'
import type { Condition, TypedDefinitions } from '../typing/typed.js'
import type { Schema } from './schema.js'

/** Any class, abstract ones too. */
export type Class<T = unknown> = abstract new (...args: never) => T
export type Callable = (...args: never) => unknown

/** A schema, or the name of a converter. */
export type Conversion = Schema | string

/** A class, or its key in `classes`. */
export type ClassTarget = Class | { readonly class: string }

interface RecordOf<Tag> {
  readonly _tag: Tag
  readonly at?: Position | undefined
}

/** With `merge`, a collection is appended to the one in the same slot of its bean's parent. */
interface Mergeable<Tag> extends RecordOf<Tag> {
  readonly merge?: boolean
  /** A collection that has an id of its own is built at its first use. */
  readonly lazy?: boolean
}

export interface Value extends RecordOf<'Value'> {
  readonly value: unknown
  /** The key of the unset setting whose default this value is. */
  readonly defaultOf?: string
  /** The settings that `as` decoded the value from. The value is secret, and counts as unchanged while they are. */
  readonly settings?: ReadonlyArray<Setting>
  readonly as?: Conversion
}

export interface Ref extends RecordOf<'Ref'> {
  readonly target: string | ClassTarget
  readonly optional?: boolean
  readonly lazy?: boolean
  /** Skips the context's own beans, so that a bean can wrap the one it shadows. */
  readonly inParent?: boolean
  /** With `lazy`: the function gives a promise of the bean. */
  readonly async?: boolean
  /** With `lazy`: the function looks in the scope that is current when it is called. */
  readonly current?: boolean
  /** With `current`: the function gives `undefined` where no scope is current. */
  readonly anywhere?: boolean
}

/** An id as text, checked to name a bean. */
export interface IdRef extends RecordOf<'IdRef'> {
  readonly target: string
}

export interface All extends RecordOf<'All'> {
  /** A tag or a class. */
  readonly target: string | ClassTarget
  readonly byName?: boolean
}

export interface Placeholder extends RecordOf<'Placeholder'> {
  readonly key: string
  readonly as?: Conversion
  /** Text is expanded and converted like a setting; any other value is given as it is. */
  readonly default?: Text | Value | Items | Struct
  /** Present if the placeholder means all settings below `key`. The section is empty until a transformer fills it. */
  readonly section?: Section
}

/** A setting that went into a text, and where it came from. */
export interface Setting {
  readonly key: string
  readonly value: string
  readonly bare?: Bare
  /** The source's name, `default`, or for the environment the variable's name too. */
  readonly source: string
  readonly at?: Position
  /** The same key in the sources that lost to this one, without their values. */
  readonly overruled?: ReadonlyArray<Pick<Setting, 'source' | 'at'>>
}

/** A piece of text. A literal one is never searched for placeholders. */
export type Part = string | { readonly literal: string }

export interface Text extends RecordOf<'Text'> {
  readonly parts: ReadonlyArray<Part>
  readonly as?: Conversion
  /** Placeholders have been filled: whatever still looks like one is meant as text. */
  readonly filled?: boolean
  /** Once filled: trim the text, and give `null` if it then equals `nullText`. */
  readonly trim?: boolean
  readonly nullText?: string
  readonly settings?: ReadonlyArray<Setting>
  /** The `bean.property=value` line that put this text here. */
  readonly override?: Setting
  /** For a text that is one whole setting: the number, boolean, null or list that the file wrote. */
  readonly written?: { readonly bare?: Bare; readonly items?: ReadonlyArray<WrittenItem> }
  /** The default to use if the text is empty and the conversion refuses an empty text. */
  readonly ifEmpty?: Placeholder['default']
}

export interface Items extends Mergeable<'List' | 'Set'> {
  readonly items: ReadonlyArray<Injection>
}

/** A `Struct` gives a plain object and a `Map` a `Map`. Of equal keys the last value wins, in the first one's place. */
export interface Struct extends Mergeable<'Struct' | 'Map'> {
  readonly entries: ReadonlyArray<readonly [key: Injection, value: Injection]>
  /** The id, if the file wrote `{ ref: id }`. That is a mistake if a bean has the id. */
  readonly meantRef?: string
}

/** Stands where something could not be defined or filled, so that `plan` reports it among the other faults. */
export interface Broken extends RecordOf<'Broken'> {
  /** The broken injection was a text, so no search by class could have found it. */
  readonly wasText?: boolean
  readonly errors: ReadonlyArray<BeanError>
}

export interface Property {
  /** A name, or a path such as `pool.size`, `hosts[0]` or `limits[api]`. */
  readonly name: string
  readonly value: Injection
  /** Sets the property in place of the usual rule; this is how a decorator reaches a `#private` field. */
  readonly set?: (instance: never, value: never) => void
  /** The instance must have the property, since no compiler checked the name. True of every property from a file. */
  readonly checked?: boolean
  /** Skipped if the instance lacks it. */
  readonly optional?: boolean
  readonly at?: Position
}

/** An argument placed by index or parameter name. Those with no key fill the free positions in order. */
export interface PlacedArgument {
  readonly key?: number | string
  /** The name of a Java type or a key of `classes`: without a `key`, it takes the first free parameter of that type. */
  readonly type?: string
  readonly value: Injection
}

/** A method's name, a function of the instance, a task, the first of some methods that exists, or `false` for none. */
export type Hook = string | ((instance: never) => unknown) | TaskHook | OptionalHook | false

/** What this method or function returns is run and awaited. */
export interface TaskHook {
  readonly task: string | ((instance: never) => unknown)
}

export interface OptionalHook {
  readonly ifPresent: ReadonlyArray<string>
  /** The methods of `ifPresent` count only if the instance also has one of these methods. */
  readonly besides?: ReadonlyArray<string>
  /** Runs afterwards, even if no method of `ifPresent` exists. At a close, it runs even if that method failed. */
  readonly next?: Hook
}

/** A bean that the container makes. A string in `class`, `factory` or `type` is a key of `classes`. */
export interface Bean extends RecordOf<'Bean'> {
  /** `singleton` (the default), `prototype` or `scoped`; a file may hold a placeholder here. */
  readonly scope?: string
  /** Constructed; or, with `method` and no `factory`, the holder of that static method. */
  readonly class?: Class | string
  /** A function to call, or the bean whose `method` is called. */
  readonly factory?: Callable | string | Ref | Bean
  readonly method?: string
  /** The factory returns a promise; with `either`, a TaskEither. */
  readonly async?: boolean
  readonly either?: boolean
  /** A promise from the factory is a fault, unless the bean is `async`. True of every bean from a file. */
  readonly noPromise?: boolean
  /** The class that the product of a factory is found by. */
  readonly type?: Class | string
  readonly args: ReadonlyArray<Injection>
  readonly placedArgs?: ReadonlyArray<PlacedArgument>
  readonly properties: ReadonlyArray<Property>
  readonly init?: Hook
  readonly destroy?: Hook
  readonly lazy?: boolean
  readonly dependsOn?: ReadonlyArray<string>
  readonly startsLast?: boolean
  readonly primary?: boolean
  readonly tags?: ReadonlyArray<string>
  readonly order?: number
  readonly role?: 'transformer' | 'processor'
  /** The id of a definition to inherit from. An `abstract` one is only there for that. */
  readonly parent?: string
  readonly abstract?: boolean
  readonly autowire?: 'byName' | 'byType' | 'constructor'
  /** The only parameter is a rest parameter, so the bean can be built without declared types. */
  readonly needsNoArgs?: boolean
  /** Members that get the bean of their declared type. `index` is the member's place among all properties. */
  readonly autowired?: ReadonlyArray<Omit<Property, 'value'> & { readonly index?: number }>
  /** Spring's callback methods are called where the class has them. */
  readonly callbacks?: boolean
  /** The members that the class decorates with `@autowired` are injected too. */
  readonly decorated?: boolean
  /** A `@bean()` method makes it. */
  readonly fromMethod?: boolean
  /** `false` hides the bean from `ref(Class)` and `all(Class)`. */
  readonly findByClass?: boolean
  /** A file defined the bean, so no compiler has checked it. `places` has the positions of some of the bean's keys. */
  readonly fromFile?: boolean
  readonly places?: Readonly<Record<string, Position>>
  /** The hint to give, by class name, if `classes` lacks that class. */
  readonly classHints?: Readonly<Record<string, string>>
  /** `define` moves these to the bean's entry. */
  readonly profiles?: Profiles
  readonly when?: Condition
  readonly fallback?: boolean
}

/** A value that whoever opens a scope hands in. */
export interface Supplied extends RecordOf<'Supplied'> {
  /** A scope may leave it out, and it is then `undefined`. */
  readonly optional?: boolean
}

/** What goes into an argument or a property, or stands under an id. */
export type Injection =
  Value | Ref | IdRef | All | Placeholder | Text | Items | Struct | Bean | RecordOf<'Context'> | Supplied | Broken

/** A YAML or JSON scalar that is not a string. */
export type Bare = number | boolean | null

export interface WrittenItem {
  /** As typed, without quotes. It is empty for `null`. */
  readonly text: string
  readonly bare?: Bare
}

/** One value of a YAML or JSON file. */
export interface WrittenScalar extends WrittenItem {
  /** Its key in the source's `values` and `positions`. */
  readonly key: string
}

export interface WrittenList {
  readonly key: string
  readonly items: ReadonlyArray<Written>
  readonly at?: Position
}

/** A name may come twice, as in two documents of one file. Two maps are then merged; otherwise the later value wins. */
export interface WrittenMap {
  readonly key: string
  readonly entries: ReadonlyArray<readonly [name: string, value: Written]>
  readonly at?: Position
}

/** Settings as a YAML or JSON file has them: keys whole, and empty maps and lists kept. */
export type Written = WrittenScalar | WrittenList | WrittenMap

/** Settings under a name. */
export interface NamedSource {
  readonly _tag: 'Source'
  readonly name: string
  readonly values: Readonly<Record<string, string>>
  readonly positions?: Readonly<Record<string, Position>>
  /** The structure that `values` flattens, if the source has one. */
  readonly tree?: WrittenMap
  /** If a file has several documents, the first line of each. A later one wins. */
  readonly documents?: ReadonlyArray<number>
  /** Warnings from reading the source. `plan` reports them if the source is used. */
  readonly warnings?: ReadonlyArray<BeanError>
  /** Finds `db.url` as `DB_URL` too. */
  readonly relaxed?: boolean
  /** Its values are never expanded. */
  readonly literal?: boolean
  /** It was read from a settings file or folder, or written in a bean file. */
  readonly isFile?: boolean
}

/** What one source has below a prefix. */
export interface Layer {
  /** The source, with only those keys. */
  readonly source: NamedSource
  /** The value of each key, with its placeholders filled. */
  readonly texts: Readonly<Record<string, Text | Broken>>
}

/** The settings collected so far below a prefix. Only the section's schema can tell which of them count. */
export interface Section {
  /** The first that has a key wins. */
  readonly layers?: ReadonlyArray<Layer>
  /** The section was written as a placeholder, and becomes one again if its converter takes none of these keys. */
  readonly isPlaceholder?: boolean
}

/** Where settings come from: a record of strings, or a named source. */
export type Source = Readonly<Record<string, string | undefined>> | NamedSource

/** Holds if any one term does. A term is names joined by `&`, each of which may start with `!`. */
export type Profiles = ReadonlyArray<string>

interface UnderProfiles<Tag> extends RecordOf<Tag> {
  readonly profiles?: Profiles
}

/**
 * The modules and copies around an entry, innermost first, each as the full prefix that it puts before an id:
 * `['orders.storage/', 'orders.']` is the module `storage` in the copy `orders`.
 */
export type Namespaces = ReadonlyArray<string>

export interface Definition extends UnderProfiles<'Definition'> {
  readonly id: string
  readonly bean: Injection
  /** Takes the place of an earlier definition of the id, unless `merge` brought the two together. */
  readonly override?: boolean
  /** Placeholders in the id are filled, as they are in the aliases of an XML file. */
  readonly fillId?: boolean
  /** The bean was given no id, so its id is its class's name and a number. */
  readonly anonymous?: boolean
  /** Set by `replace`: the bean whose class, tags and order this one is still found by. */
  readonly replaces?: Injection
  /** Set by `merge` when ids collide: the number of the argument that this definition came from. */
  readonly module?: string
  /** Where the definition was written. An id that it mentions is sought in these namespaces in order, then globally. */
  readonly within?: Namespaces
  /** Set by `replace`: the old bean's namespaces. References find the replacement there, wherever it was written. */
  readonly standsIn?: Namespaces
  /** Only definitions within this namespace can reach it, by id, class or tag. */
  readonly privateTo?: string
  /** The prefix, with its dot, that `prefixed` gives each setting's key. `finishSettings` removes this field. */
  readonly keyPrefix?: string
  /** The transformer that has the settings removes a condition that holds, or else makes the definition `Absent`. */
  readonly when?: Condition
  /** The condition that held, in words, for `explain`. */
  readonly reason?: string
  /** Gives way to any other definition of the id. */
  readonly fallback?: boolean
  /** Set by `only`: the definition and its faults are dropped, unless a bean that stays needs it. */
  readonly ifNeeded?: boolean
  /** Warnings that are reported only if the definition is kept. */
  readonly warnings?: ReadonlyArray<BeanError>
}

/** A bean that someone else must define. */
export interface Requirement extends UnderProfiles<'Requirement'>, Pick<Definition, 'within' | 'ifNeeded'> {
  /** The bean's id. */
  readonly name: string
}

/** Where a definition stands among modules and copies. */
export type Placement = Pick<Definition, 'within' | 'standsIn' | 'privateTo'>

/** Says why a definition was left out. Inside its module or copy, the id still means the absent bean. */
export interface Absent extends UnderProfiles<'Absent'>, Placement {
  /** The bean's id. */
  readonly name: string
  readonly reason: string
  /** The class that it would have been found by. */
  readonly type?: Class | string
}

/** Warnings from a format or a transformer. */
export interface Warnings extends UnderProfiles<'Warnings'> {
  readonly warnings: ReadonlyArray<BeanError>
}

/** The syntax of placeholders, and what to do about one that no source has. */
export interface PlaceholderOptions {
  /** `${` unless given. */
  readonly prefix?: string
  /** `}` unless given. */
  readonly suffix?: string
  /** What precedes a default: `:` unless given. `null` turns defaults off. */
  readonly separator?: string | null
  /** Put before the prefix, it makes the prefix plain text. There is none unless given. */
  readonly escape?: string
  /** Leaves the placeholder for a later transformer, or failing that as text. */
  readonly ignoreUnresolvable?: boolean
}

/** How the keys of overrides are read. */
export interface OverrideOptions {
  /** What stands between the bean's id and the property: `.` unless given. */
  readonly separator?: string
  /** Skips a key that names no bean or no property. */
  readonly ignoreInvalidKeys?: boolean
}

/** A file, or a pattern of files, that `loadFile` is to read. */
export interface Location {
  /** A path, or a `file:`, `classpath:` or `classpath*:` address. It may hold wildcards and system placeholders. */
  readonly path: string
  readonly optional?: boolean
  readonly encoding?: string
  /** A plain path starts at the class path, not at the file that holds it. */
  readonly onClasspath?: boolean
  readonly at?: Position
}

/** Settings that a file asks for or holds itself. A later layer wins. */
export interface SettingsFiles {
  readonly layers: ReadonlyArray<Location | NamedSource>
}

interface DeclaredTransformer<Tag, Options> extends UnderProfiles<Tag>, SettingsFiles {
  readonly order?: number
  readonly options: Options
  /** Set by `loadFile`: the loaded layers and the system's settings. The first source that has a key wins. */
  readonly sources?: ReadonlyArray<NamedSource>
}

export interface Placeholders extends DeclaredTransformer<'Placeholders', PlaceholderOptions> {
  readonly system: 'never' | 'fallback' | 'override'
  /** Of the system, only what stands for Java's system properties counts. */
  readonly noEnvironment?: boolean
  /** The file's author expects a variable to count only if it is spelt exactly like the key. */
  readonly expectsExactNames?: boolean
  /** Copied to each text that this fills. */
  readonly trim?: boolean
  readonly nullText?: string
}

export type Overrides = DeclaredTransformer<'Overrides', OverrideOptions>

/** `loadFile` replaces this with the entries of the file. */
export interface Import extends UnderProfiles<'Import'> {
  readonly location: Location
  /** The file's definitions are a copy under this prefix; with `settings`, their keys have that prefix. */
  readonly prefix?: string
  readonly settings?: string
}

/** `loadFile` replaces this with the definition of a bean that holds the settings as a plain object. */
export interface SettingsBean extends UnderProfiles<'SettingsBean'>, SettingsFiles {
  readonly id: string
  readonly override?: boolean
  /** How autowiring treats the bean. */
  readonly traits?: Pick<Bean, 'primary' | 'findByClass'>
}

/** `loadFile` replaces this with the decorated classes below a folder, which a package's name may stand for. */
export interface Scan extends UnderProfiles<'Scan'> {
  readonly folder?: string
  readonly package?: string
  /** Globs on paths below the folder. */
  readonly include?: ReadonlyArray<string>
  readonly exclude?: ReadonlyArray<string>
  /** Conditions on the classes found: a regular expression on `package.ClassName`, or a tag. */
  readonly only?: ReadonlyArray<ClassFilter>
  readonly except?: ReadonlyArray<ClassFilter>
  /** The beans get Spring's callbacks, unless their decorators say otherwise. */
  readonly callbacks?: boolean
}

export type ClassFilter = { readonly name: string } | { readonly tag: string }

/** Errors that belong to no bean, and count only if their profiles hold. */
export interface Faults extends UnderProfiles<'Faults'> {
  readonly errors: ReadonlyArray<BeanError>
}

export type Entry =
  Definition | Placeholders | Overrides | Import | SettingsBean | Scan | Faults | Requirement | Absent | Warnings

/** An application, or a module of one, as frozen plain data. `M` is what the compiler knows of its beans. */
export interface Definitions<M = Readonly<Record<string, unknown>>> extends TypedDefinitions<M> {
  readonly entries: ReadonlyArray<Entry>
  /** Set once placeholders have been filled: each name that came from a setting, and how it was written. */
  readonly filled?: ReadonlyArray<readonly [name: string, written: string]>

  /** A transformer failed, so the placeholders that it might have filled are not reported as further errors. */
  readonly halted?: boolean
}
