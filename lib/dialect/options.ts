import type { ResolverOptions } from '../resolver/options.js'
import type { Unchecked } from '../typing/typed.js'
import type { Classes } from './classes.js'

/** The options of `plan`, `resolve`, `start` and `reload`. `Parent` is the type of the parent's beans. */
export interface Options<Parent = Unchecked> extends ResolverOptions<Parent> {
  /** The classes and functions that definitions read from files may name. */
  readonly classes?: Classes | undefined
}
