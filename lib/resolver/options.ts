import { isFunction, isRecord } from '../definitions/data.js'
import { FLAG, FUNCTION, RECORD, type Rule, rule } from '../definitions/options.js'
import type { Converters } from '../definitions/schema.js'
import { isSchema } from '../definitions/schema.js'
import { isTransformer, type OrderedTransformer, type Transformer } from '../transformers/transformer.js'
import type { Context } from '../typing/context.js'
import type { Unchecked } from '../typing/typed.js'
import { insideOf } from './fold/handle.js'
import { isProcessor, type RunOptions, type StartLimits } from './language/processors.js'

/** The options that the resolver reads. `Parent` is the type of the parent's beans. */
export interface ResolverOptions<Parent = Unchecked> extends RunOptions, StartLimits {
  /** Handed to the dialect. */
  readonly classes?: object | undefined
  /** More names for `as:`, each an io-ts codec or a Standard Schema. */
  readonly converters?: Converters | undefined
  /** Run by `plan` in `order`, together with those declared in files or defined as beans. */
  readonly transformers?: ReadonlyArray<Transformer | OrderedTransformer> | undefined
  /** A context whose beans this one sees and may shadow. */
  readonly parent?: (Pick<Context, 'close'> & { readonly '~types'?: Parent }) | undefined
  /** Lets singletons, or scoped beans, refer to each other through properties. */
  readonly allowPropertyCycles?: boolean | undefined
  /** Warnings are errors. */
  readonly strict?: boolean | undefined
}

/** The options that a plan depends on. */
export const PLANNED = ['classes', 'converters', 'transformers', 'parent', 'allowPropertyCycles', 'strict'] as const

const arrayOf =
  (test: (item: unknown) => boolean) =>
  (value: unknown): boolean =>
    Array.isArray(value) && [...value].every(test)
const DELAY: Rule = rule('a number of milliseconds', (value) => typeof value === 'number' && value >= 0)

export const RULES: Readonly<Record<keyof ResolverOptions, Rule>> = {
  classes: RECORD,
  converters: rule('a record of codecs', (value) => isRecord(value) && Object.values(value).every(isSchema)),
  transformers: rule('an array of transformers', arrayOf(isTransformer)),
  parent: rule('a context that is not a scope', (value) => !!insideOf(value)?.scope.isRoot),
  allowPropertyCycles: FLAG,
  strict: FLAG,
  processors: rule('an array of processors', arrayOf(isProcessor)),
  instantiate: FUNCTION,
  observe: FUNCTION,
  closeTimeout: DELAY,
  timeout: DELAY,
  signal: rule('an AbortSignal', (value) => isFunction((value as AbortSignal | undefined)?.addEventListener)),
}
