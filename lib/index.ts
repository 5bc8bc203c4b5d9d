// The public names. `plan`, `resolve`, `start`, `reload` and `use` are the resolver, given the dialect.

import type { Either } from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { dialect } from './dialect/dialect.js'
import type { Options } from './dialect/options.js'
import type { Errors } from './errors/errors.js'
import { type Plan, planWith } from './resolver/plan.js'
import { reloadWith } from './resolver/reload.js'
import { resolveWith, startWith } from './resolver/resolve.js'
import type { ContextFor, Startable } from './resolver/startable.js'
import { useWith } from './resolver/use.js'
import type { Context } from './typing/context.js'
import type { Asking, IfSuited, ProgramFaults } from './typing/program.js'

export { prototype, scoped, singleton } from './definitions/beans.js'
export { define, required } from './definitions/define.js'
export { task } from './definitions/effects.js'
export {
  all,
  allByName,
  currentContext,
  lazy,
  list,
  mapOf,
  optional,
  placeholder,
  ref,
  refs,
  setOf,
  settings,
  struct,
  supplied,
  text,
  value,
} from './definitions/injections.js'
export { merge } from './definitions/merge.js'
export { defineModule, prefixed } from './definitions/modules.js'
export { only } from './definitions/only.js'
export { asyncFactory, eitherFactory, factory, taskEitherFactory } from './definitions/recipes.js'
export type { Bean, Definitions, Injection, NamedSource, Source } from './definitions/records.js'
export { replace } from './definitions/replace.js'
export type { ClassEntry, Classes } from './dialect/classes.js'
export type { Declared } from './dialect/declared.js'
export type { Options } from './dialect/options.js'
export type { BeanError, Errors, Need, Position } from './errors/errors.js'
export { match } from './errors/match.js'
export { isErrors, orThrow } from './errors/orThrow.js'
export { report } from './errors/report.js'
export { type Interceptor, type Invocation, intercept } from './resolver/intercept.js'
export type { BeanEvent, Instantiation, Processor } from './resolver/language/processors.js'
export type { Plan } from './resolver/plan.js'
export type { ContextOf, Startable } from './resolver/startable.js'
export { boolean, int, number } from './settings/codecs.js'
export { source } from './settings/sources.js'
export { overrideProperties } from './transformers/overrides.js'
export { fillPlaceholders } from './transformers/placeholders.js'
export { selectProfiles } from './transformers/profiles.js'
export {
  filterBeans,
  mapBeans,
  mapInjections,
  pipeline,
  type Transformer,
  type TypedTransformer,
} from './transformers/transformer.js'
export type { Context } from './typing/context.js'
export type { Recipe, Typed } from './typing/typed.js'

// The resolver takes any input and checks it. Only the signatures below know the types of the beans, hence the casts.

/** Runs the transformers and checks the whole graph, lazy beans too. It builds nothing but transformer beans. */
export const plan = <M, Parent = unknown>(
  definitions: Startable<M, Parent>,
  options?: Options<Parent>,
): Either<Errors, Plan<M, Parent>> => planWith(dialect, definitions, options) as never

/**
 * Checks the definitions and builds the eager singletons, depth first. If one fails, what was built is destroyed. It
 * cannot wait: an `init` that turns out to return a promise is a failure, and a clean-up that meets a promise goes on in
 * the background, where its later failures are not reported.
 */
export const resolve = <M, Parent = unknown>(
  input: Startable<M, Parent>,
  options?: Options<Parent>,
): Either<Errors, ContextFor<M, Parent>> => resolveWith(dialect, input, options) as never

/** Like `resolve`, and awaits async factories and hooks. Each bean starts as soon as its own dependencies have. */
export const start = <M, Parent = unknown>(
  input: Startable<M, Parent>,
  options?: Options<Parent>,
): TaskEither<Errors, ContextFor<M, Parent>> => startWith(dialect, input, options) as never

/**
 * Gives a new context that keeps the beans whose definitions did not change, and rebuilds the rest with their
 * dependents. After a `Left`, `context` still works. Options that are not given again stay as they were.
 */
export const reload = <M, Parent = unknown>(
  context: Pick<Context, 'close'>,
  input: Startable<M, Parent>,
  options?: Options<Parent>,
): TaskEither<Errors, ContextFor<M, Parent>> => reloadWith(dialect, context, input, options) as never

/**
 * Starts the definitions, runs `program`, and always closes. The program's own `Left` is given as it is. If the program
 * throws, or closing fails as well, the program's failure is the `cause` of the first error.
 */
export const use = <M, Failure, A, Parent = unknown, Env = unknown>(
  definitions: IfSuited<Startable<M, Parent>, NoInfer<ProgramFaults<Env, ContextFor<M, Parent>['beans'], M>>>,
  program:
    | ((beans: ContextFor<M, Parent>['beans'], context: ContextFor<M, Parent>) => TaskEither<Failure, A>)
    | Asking<Env>,
  options?: Options<Parent>,
): TaskEither<Errors | Failure, A> => useWith(dialect, definitions, program, options) as never
