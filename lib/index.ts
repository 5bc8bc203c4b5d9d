export type { Options } from './container/options.js'
export { type Plan, plan } from './container/plan.js'
export { reload } from './container/reload.js'
export { resolve, start } from './container/resolve.js'
export { use } from './container/use.js'
export { prototype, scoped, singleton } from './definitions/beans.js'
export type { ClassEntry, Classes } from './definitions/classes.js'
export { boolean, int, number } from './definitions/codecs.js'
export type { Context } from './definitions/context.js'
export type { Declared } from './definitions/declared.js'
export { define, required } from './definitions/define.js'
export type { BeanEvent, Instantiation, Processor } from './definitions/hooks.js'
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
export { type Interceptor, type Invocation, intercept } from './definitions/intercept.js'
export { merge } from './definitions/merge.js'
export { defineModule, prefixed } from './definitions/modules.js'
export { only } from './definitions/only.js'
export { asyncFactory, eitherFactory, factory, taskEitherFactory } from './definitions/recipes.js'
export type { Bean, Definitions, Injection, NamedSource, Source } from './definitions/records.js'
export { replace } from './definitions/replace.js'
export type { Recipe, Typed } from './definitions/typing.js'
export type { ContextOf, Startable } from './definitions/wired.js'
export type { BeanError, Errors, Need, Position } from './errors/errors.js'
export { match } from './errors/match.js'
export { orThrow } from './errors/orThrow.js'
export { report } from './errors/report.js'
export { overrideProperties } from './transform/overrides.js'
export { fillPlaceholders } from './transform/placeholders.js'
export { selectProfiles } from './transform/profiles.js'
export { source } from './transform/sources.js'
export {
  filterBeans,
  mapBeans,
  mapInjections,
  pipeline,
  type Transformer,
  type TypedTransformer,
} from './transform/transformer.js'
