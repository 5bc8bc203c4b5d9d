import type { Effect, Task } from './effects.js'
import type { AnyInjection, ClassKey, Condition, Unchecked } from './typed.js'

// What a definition may say besides its recipe and arguments.

/** The name of a method of `T`. Any other name is reported with the other faults, as a sentence. */
type MethodName<T> = (keyof T & string) | (string & {})

/** What starts or stops a bean of type `T`. */
type HookOption<T> = MethodName<T> | ((bean: T) => unknown) | Task<MethodName<T> | ((bean: T) => Effect)> | false

/** What a definition may say besides its recipe and arguments. `T` is the bean's type. */
export interface BeanOptions<T = Unchecked> {
  /** Set in order, through `setName()` where that exists and else by assignment. */
  readonly properties?: Readonly<Record<string, AnyInjection>>
  /** Runs once the properties are set: a method's name, a function or a `task`. A throw or a `Left` is a failure. */
  readonly init?: HookOption<T>
  /** Runs at close. Without it the bean's `Symbol.asyncDispose` or `Symbol.dispose` does; `false` turns that off. */
  readonly destroy?: HookOption<T>
  /** Builds a singleton at its first use. */
  readonly lazy?: boolean
  /** Beans that start before this one and stop after it. */
  readonly dependsOn?: ReadonlyArray<string>
  /** For a server or a consumer: starts once the other eager singletons have, and stops before them. */
  readonly startsLast?: boolean
  /** Wins when `ref(Class)` finds several beans. */
  readonly primary?: boolean
  readonly tags?: ReadonlyArray<string>
  /** The place in `all`, and among transformers or processors: lowest first, and those without it last. */
  readonly order?: number
  /** Keeps the bean only if one of these holds: `dev`, `!prod`, `eu & cloud`. */
  readonly profiles?: ReadonlyArray<string>
  /** Keeps the bean only if each of these settings has this value: `{ 'cache.enabled': true }`. */
  readonly when?: Condition
  /** Gives way to any other definition of the id. */
  readonly fallback?: boolean
  /** A class that the bean is found by: that of a factory's product, or one that its own class only implements. */
  readonly type?: ClassKey
  /** Has the container use the bean as a transformer or an instance processor. */
  readonly role?: 'transformer' | 'processor'
  /** The id of a definition whose arguments, properties and hooks this one inherits. */
  readonly parent?: string
  /** Makes the definition a template, which is only there to be a parent. */
  readonly abstract?: boolean
}
