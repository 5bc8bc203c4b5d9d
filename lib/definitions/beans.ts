import type { BeanError } from '../errors/errors.js'
import type { BeanOptions } from '../typing/options.js'
import type { AnyInjection, Condition, Given, ProductOf, Recipe, RecipeOf, Typed } from '../typing/typed.js'
import { asInjection, broken, freeze, malformed } from './checked.js'
import { isFunction, isRecord, NONE, tagOf } from './data.js'
import { isTask } from './effects.js'
import { injections, typed } from './injections.js'
import { FLAG, FUNCTION, NAMES, optionFaults, RECORD, type Rule, rule, TEXT } from './options.js'
import type { RecipeFields } from './recipes.js'
import type { Bean, Class, Injection } from './records.js'

const HOOK: Rule = rule(
  "a method's name or a function",
  (hook) => hook === false || typeof hook === 'string' || isFunction(hook) || isTask(hook),
)

const isCondition = (when: unknown): when is Condition =>
  isRecord(when) && Object.values(when).every((value) => /^(string|number|boolean)$/.test(typeof value))

const CONDITION: Rule = rule("a record of settings and their values, such as { 'cache.enabled': true },", isCondition)

export const BEAN_RULES: Readonly<Record<keyof BeanOptions, Rule>> = {
  properties: RECORD,
  init: HOOK,
  destroy: HOOK,
  lazy: FLAG,
  dependsOn: NAMES,
  startsLast: FLAG,
  primary: FLAG,
  tags: NAMES,
  order: rule('a number', Number.isFinite),
  profiles: NAMES,
  when: CONDITION,
  fallback: FLAG,
  type: FUNCTION,
  role: rule('transformer or processor', (role) => role === 'transformer' || role === 'processor'),
  parent: TEXT,
  abstract: FLAG,
}

const recipeFault = (fields: RecipeFields): BeanError | undefined => {
  const { method, factory } = fields
  if (tagOf(factory) === 'Ref' || method !== undefined) {
    if (typeof method !== 'string') return malformed("a method's name in factory", method)
    if (factory) return undefined
  }
  const callee = 'class' in fields ? fields.class : factory
  return isFunction(callee) ? undefined : malformed('a class or a factory as the recipe', callee)
}

const withOptions = (bean: Bean, { properties = {}, ...options }: BeanOptions): Bean =>
  freeze({
    ...bean,
    ...Object.fromEntries(
      Object.entries(options).flatMap(([key, given]) =>
        given === undefined ? [] : [[key, Array.isArray(given) ? [...given] : isRecord(given) ? { ...given } : given]],
      ),
    ),
    properties: Object.entries(properties).map(([name, given]) => ({ name, value: asInjection(given) })),
  })

/** Copies `when` and `fallback` to the fault, so that a missing class is reported only if the bean is kept. */
const underCondition = (fault: Injection, options: unknown): Injection => {
  const { when, fallback } = isRecord(options) ? options : ({} as BeanOptions)
  return freeze({ ...fault, ...(isCondition(when) && { when: { ...when } }), ...(fallback === true && { fallback }) })
}

/** The record of a bean, or a `Broken` record if an argument is malformed. */
export const beanOf = (scope: string, recipe: unknown, args: unknown = NONE, options?: unknown): Injection => {
  const fields = (isRecord(recipe) && recipe._tag === 'Recipe' && (recipe.fields as RecipeFields | undefined)) || {
    class: recipe as Class,
  }
  const fault = recipeFault(fields)
  if (fault) return underCondition(broken(fault), options)
  if (!Array.isArray(args)) return broken(malformed('an array of arguments after the recipe', args))
  const bean: Bean = Object.assign({ _tag: 'Bean' as const, scope, args: injections(args), properties: NONE }, fields)
  if (options === undefined) return bean
  const faults = optionFaults(options, BEAN_RULES)
  return faults.length ? broken(...faults) : withOptions(bean, options as BeanOptions)
}

/** The compiler prints this advice when a plain function is given as a recipe. */
type Advice = 'a function needs factory, asyncFactory, eitherFactory or taskEitherFactory around it'

type Definer<Scope> = <
  R extends Class | Recipe | Advice,
  const A extends ReadonlyArray<AnyInjection> = [],
  const O = unknown,
>(
  recipe: R,
  args?: A,
  options?: O & BeanOptions<ProductOf<RecipeOf<R>>>,
) => Typed<{ scope: Scope; recipe: RecipeOf<R>; args: Given<A>; options: Given<O> }>

/** A bean built once for each context: at its start, unless `lazy`. */
export const singleton: Definer<'singleton'> = (recipe, args, options) =>
  typed(beanOf('singleton', recipe, args, options))

/** A bean built anew for each lookup and each injection. The container never destroys it. */
export const prototype: Definer<'prototype'> = (recipe, args, options) =>
  typed(beanOf('prototype', recipe, args, options))

/** A bean built once for each `context.scope(values)`, at its first use there. */
export const scoped: Definer<'scoped'> = (recipe, args, options) => typed(beanOf('scoped', recipe, args, options))
