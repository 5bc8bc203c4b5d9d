// From described classes to ordinary definitions.

import { BEAN_RULES, beanOf } from '../../definitions/beans.js'
import { broken, definitionsOf, malformed } from '../../definitions/checked.js'
import { isRecord, isStrings } from '../../definitions/data.js'
import { definitionOf } from '../../definitions/define.js'
import { ref } from '../../definitions/injections.js'
import { FLAG, optionFaults, type Rule, rule, TEXT } from '../../definitions/options.js'
import { asyncFactory, factory } from '../../definitions/recipes.js'
import type { Bean, Class, Definition, Definitions, Entry } from '../../definitions/records.js'
import { type MethodBeans, withInjected } from '../../dialect/decorated.js'
import { hasParameters, requiredArguments, takesOnlyRest } from '../../dialect/source/parsed-code.js'
import { unheardAmong } from '../../dialect/spring/unsupported.js'
import { type BeanError, blame, invalid, type Position } from '../../errors/errors.js'
import { membersOf } from '../../resolver/language/members.js'
import { underProfiles } from '../config/text.js'
import { isAsync } from './async.js'
import { type AnyDescribed, componentsOf, type Description, declaredClass, lineOf, nameOf } from './description.js'
import { injectedInto } from './members.js'

export const isComponent = (type: unknown): type is Class => componentsOf(type).length > 0

const optionsIn = (given: unknown): AnyDescribed =>
  typeof given === 'string' ? { id: given } : (given as AnyDescribed)

export const optionsOf = (type: Class): AnyDescribed => optionsIn(componentsOf(type)[0]?.[1])

export const tagOf = (type: Class): string | undefined => componentsOf(type)[0]?.[0]

const { properties: _properties, parent: _parent, abstract: _abstract, ...SHARED } = BEAN_RULES
const LIST: Rule = rule('an array', Array.isArray)
const RULES = { ...SHARED, id: TEXT, scope: TEXT, args: LIST, async: FLAG, callbacks: FLAG, scan: LIST }

const entryOf = (
  id: unknown,
  recipe: unknown,
  options: AnyDescribed,
  at: Position,
  finish: (bean: Bean) => Bean,
): Definition => {
  const { id: _, scope = 'singleton', args, async, scan, callbacks, ...rest } = options
  const found = optionFaults({ ...options, id }, RULES)
  const bean = found.length ? broken(...found) : beanOf(scope, recipe, args, rest)
  return {
    ...definitionOf(
      `${id}`,
      bean._tag === 'Bean' ? finish(callbacks === undefined ? bean : { ...bean, callbacks }) : bean,
    ),
    at,
  }
}

const faults = (errors: ReadonlyArray<BeanError>, at: Position): Entry[] => [
  { _tag: 'Faults', errors: errors.map((error) => ({ ...error, at })) },
]

/** Parameters for which the decorator lists no `args` are filled by their declared types. */
const withParameters = (bean: Bean, { args }: AnyDescribed, code: unknown): Bean => {
  if (args) return bean
  if (requiredArguments(code) > 0) return { ...bean, autowire: 'constructor' }
  return takesOnlyRest(code) ? { ...bean, autowire: 'constructor', needsNoArgs: true } : bean
}

/** A method that a subclass decorates again counts once. */
const beanMethodsOf = (type: Class): Description['beans'] => [
  ...new Map(lineOf(type).flatMap(({ beans }) => beans.map((each) => [each[0].name, each] as const))).values(),
]

/** The definitions of the `@bean()` methods of a class, whose own bean is `holder`. */
export const entriesOfMethods: MethodBeans = (type, holder, at = { file: `class ${nameOf(type)}` }) => {
  const beans = beanMethodsOf(type).map(([{ name, isStatic }, given]) => {
    const method = optionsIn(given)
    const code = (isStatic ? type : type.prototype)[name]
    const place = { file: `${at.file}.${String(name)}` }
    const maker = ((method.async ?? isAsync(code)) ? asyncFactory : factory) as typeof factory
    const recipe = maker((isStatic ? type : ref(holder.id)) as never, name as string)
    // A condition on the class holds for its methods' beans too.
    const when = isRecord(holder.when) && isRecord(method.when ?? {}) ? { ...holder.when, ...method.when } : method.when
    return entryOf(method.id ?? name, recipe, { callbacks: holder.callbacks, ...method, when }, place, (bean) => ({
      ...withParameters(bean, method, code),
      fromMethod: true,
      ...(method.async === undefined && { noPromise: true }),
    }))
  })
  return underProfiles(beans, holder.profiles)
}

/** For a bean with `callbacks`, `plan` finds these warnings, and more. */
const withUnheard = (entry: Definition, type: Class): Definition => {
  const { id, at, bean } = entry
  const warnings = bean._tag === 'Bean' && !bean.callbacks ? unheardAmong(membersOf(type.prototype), bean) : []
  return warnings.length ? { ...entry, warnings: warnings.map((each) => blame(each, { id, via: '', at })) } : entry
}

/** The definitions of a class and of its `@bean()` methods. `callbacks` holds unless a decorator says otherwise. */
export const entriesOfClass = (type: Class, at: Position, callbacks?: boolean): ReadonlyArray<Entry> => {
  const line = lineOf(type)
  const misplaced = line.flatMap((each) => each.misplaced)
  const count = componentsOf(type).length
  if (count !== 1)
    misplaced.push(
      count
        ? 'a class takes only one of @component() and its kin'
        : 'the class has no @component(), nor any of its kin',
    )
  if (misplaced.length)
    return faults(
      misplaced.map((message) => invalid(message)),
      at,
    )
  const wrong = [optionsOf(type), ...beanMethodsOf(type).map(([, given]) => optionsIn(given))].filter(
    (each) => !isRecord(each),
  )
  if (wrong.length) return faults([malformed('an id or options in a decorator', wrong[0])], at)

  const own = optionsOf(type)
  const tag = tagOf(type)
  const inherited = line.flatMap((each) => each.components).map(([, given]) => optionsIn(given))
  const nearestOf = <K extends keyof AnyDescribed>(key: K): AnyDescribed[K] =>
    inherited.findLast((each) => each?.[key] !== undefined)?.[key]
  const name = nameOf(type)
  const { id = name.charAt(0).toLowerCase() + name.slice(1), tags = [] } = own
  const options = {
    ...own,
    // A constructor with parameters of its own does not take those of its base.
    args: own.args ?? (hasParameters(type) || hasParameters(declaredClass(type)) ? undefined : nearestOf('args')),
    init: nearestOf('init'),
    destroy: nearestOf('destroy'),
    callbacks: nearestOf('callbacks') ?? callbacks,
    tags: tag && isStrings(tags) ? [tag, ...tags] : own.tags,
  }
  if (!id) return faults([invalid('a class without a name needs an id in its decorator')], at)
  // A public member is an ordinary property, which a file can override; only the rest needs its own way in.
  const members = injectedInto(type).map(({ set, isOrdinary, ...member }) => (isOrdinary ? member : { ...member, set }))
  const entry = entryOf(id, type, options, at, (bean) => withInjected(withParameters(bean, options, type), members))

  const holder = { id, when: own.when, profiles: entry.profiles, callbacks: options.callbacks }
  return [withUnheard(entry, type), ...entriesOfMethods(type, holder, at)]
}

/** Makes definitions of decorated classes, in the order given. It follows no `scan` of a configuration. */
export const components = (classes: ReadonlyArray<Class>): Definitions => {
  if (!Array.isArray(classes))
    return definitionsOf([{ _tag: 'Faults', errors: [malformed('an array of classes', classes)] }])
  return definitionsOf(
    [...new Set(classes)].flatMap((type) =>
      typeof type === 'function'
        ? entriesOfClass(type, { file: `class ${nameOf(type)}` })
        : faults([malformed('a class', type)], { file: `class ${classes.indexOf(type) + 1} of components` }),
    ),
  )
}
