export { prototype, scoped, singleton } from './definitions/beans.js'
export { define, required } from './definitions/define.js'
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
export type { BeanError, Errors, Need, Position } from './errors/errors.js'
export { match } from './errors/match.js'
export { orThrow } from './errors/orThrow.js'
export { report } from './errors/report.js'
export { type Interceptor, type Invocation, intercept } from './resolver/intercept.js'
export type { BeanEvent, Instantiation, Processor } from './resolver/language/processors.js'
export type { Options } from './resolver/options.js'
export { type Plan, plan } from './resolver/plan.js'
export { reload } from './resolver/reload.js'
export { resolve, start } from './resolver/resolve.js'
export type { ContextOf, Startable } from './resolver/startable.js'
export { use } from './resolver/use.js'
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
