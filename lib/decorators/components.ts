// From described classes to ordinary definitions.
import { underProfiles } from '../config/text.js'
import { BEAN_RULES, beanOf } from '../definitions/beans.js'
import { asInjection, broken, definitionsOf, isRecord, isStrings, malformed } from '../definitions/data.js'
import { definitionOf } from '../definitions/define.js'
import { ref } from '../definitions/injections.js'
import { accessor, isAsyncFunction, propertyBehind } from '../definitions/members.js'
import { FLAG, optionFaults, type Rule, rule, TEXT } from '../definitions/options.js'
import { asyncFactory, factory } from '../definitions/recipes.js'
import type { Class, Definitions, Entry, Property } from '../definitions/records.js'
import { type BeanError, invalid, type Position } from '../errors/errors.js'
import { type AnyDescribed, type Description, descriptionOf, type Member } from './description.js'

/** A class and its bases, the furthest base first. */
const lineOf = (type: unknown): Description[] =>
  typeof type === 'function' ? [...lineOf(Object.getPrototypeOf(type)), ...[descriptionOf(type) ?? []].flat()] : []

export const isComponent = (type: unknown): type is Class => !!descriptionOf(type)?.components.length

const optionsIn = (given: unknown): AnyDescribed =>
  typeof given === 'string' ? { id: given } : (given as AnyDescribed)

export const optionsOf = (type: Class): AnyDescribed => optionsIn(descriptionOf(type)?.components[0]?.[1])

export const tagOf = (type: Class): string | undefined => descriptionOf(type)?.components[0]?.[0]

/** Compilers decorate methods before fields, but a method may want to read an injected field. */
const isCalled = ({ kind }: Member): number => Number(kind === 'method' || kind === 'setter')

/** A public member is an ordinary property, which a file can override; only the rest needs its own way in. */
const propertyOf = (type: Class, { name, kind, isPrivate, set }: Member, injection: unknown): Property => {
  const written = String(name)
  const key = kind === 'method' ? propertyBehind(written) : written
  const hasSetter = accessor('set', key) in type.prototype
  const isOrdinary = !isPrivate && /^[\w$]+$/.test(written) && (kind === 'method' ? key !== written : !hasSetter)
  return { name: key, value: asInjection(injection), ...(!isOrdinary && { set }) }
}

const { properties: _properties, parent: _parent, abstract: _abstract, ...SHARED } = BEAN_RULES
const LIST: Rule = rule('an array', Array.isArray)
const RULES = { ...SHARED, id: TEXT, scope: TEXT, args: LIST, async: FLAG, scan: LIST }

const entryOf = (
  id: unknown,
  recipe: unknown,
  options: AnyDescribed,
  at: Position,
  properties: ReadonlyArray<Property> = [],
): Entry => {
  const { id: _, scope = 'singleton', args, async, scan, ...rest } = options
  const found = optionFaults({ ...options, id }, RULES)
  const bean = found.length ? broken(...found) : beanOf(scope, recipe, args, rest)
  return { ...definitionOf(`${id}`, bean._tag === 'Bean' ? { ...bean, properties } : bean), at }
}

const faults = (errors: ReadonlyArray<BeanError>, at: Position): Entry[] => [
  { _tag: 'Faults', errors: errors.map((error) => ({ ...error, at })) },
]

const noArgs = (what: string): BeanError =>
  invalid(`the ${what} has parameters, but the decorator lists no args`, {
    hint: 'List them, as in { args: [ref(Engine)] }; args: [] gives none.',
  })

/** `length` does not count a parameter with a default, so the source is asked too. */
const hasParameters = (type: Class): boolean => type.length > 0 || /\bconstructor\s*\(\s*[^\s).]/.test(`${type}`)

/** A class without a constructor of its own has that of its base, of which only one written as a class tells. */
const requiresArguments = (type: Class): boolean => {
  const base = Object.getPrototypeOf(type) as Class
  return (
    type.length > 0 ||
    (!/\bconstructor\s*\((?!\s*\)\s*\{\s*super\(\.\.\.arguments)/.test(`${type}`) &&
      `${base}`.startsWith('class') &&
      requiresArguments(base))
  )
}

/** The definitions that one class stands for: its own, and those of its `@bean()` methods. */
export const entriesOfClass = (type: Class, at: Position): ReadonlyArray<Entry> => {
  const line = lineOf(type)
  const misplaced = line.flatMap((each) => each.misplaced)
  const count = descriptionOf(type)?.components.length ?? 0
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
  const methods = new Map(line.flatMap((each) => each.beans).map((each) => [each[0].name, each]))
  const wrong = [optionsOf(type), ...[...methods.values()].map(([, given]) => optionsIn(given))].filter(
    (each) => !isRecord(each),
  )
  if (wrong.length) return faults([malformed('an id or options in a decorator', wrong[0])], at)

  const own = optionsOf(type)
  const tag = tagOf(type)
  const inherited = line.flatMap((each) => each.components).map(([, given]) => optionsIn(given))
  const nearestOf = <K extends keyof AnyDescribed>(key: K): AnyDescribed[K] =>
    inherited.findLast((each) => each?.[key] !== undefined)?.[key]
  const { id = type.name.charAt(0).toLowerCase() + type.name.slice(1), tags = [] } = own
  const options = {
    ...own,
    // A constructor with parameters of its own does not take those of its base.
    args: own.args ?? (hasParameters(type) ? undefined : nearestOf('args')),
    init: nearestOf('init'),
    destroy: nearestOf('destroy'),
    tags: tag && isStrings(tags) ? [tag, ...tags] : own.tags,
  }
  if (!id) return faults([invalid('a class without a name needs an id in its decorator')], at)
  if (!options.args && requiresArguments(type))
    return [...faults([noArgs('constructor')], at), definitionOf(id, broken())]
  // A member that a subclass decorates again is injected once; private ones are distinct whatever their names.
  const members = new Map(
    line
      .flatMap((each) => each.injections.toSorted(([a], [b]) => isCalled(a) - isCalled(b)))
      .map((each) => [each[0].isPrivate ? each : each[0].name, each]),
  )
  const entry = entryOf(
    id,
    type,
    options,
    at,
    [...members.values()].map(([member, injection]) => propertyOf(type, member, injection)),
  )

  const beans = [...methods.values()].flatMap(([{ name, isStatic }, given]) => {
    const method = optionsIn(given)
    const code = (isStatic ? type : type.prototype)[name]
    const place = { file: `${at.file}.${String(name)}` }
    if (!method.args && code.length)
      return [...faults([noArgs('method')], place), definitionOf(method.id ?? `${String(name)}`, broken())]
    const maker = ((method.async ?? isAsyncFunction(code)) ? asyncFactory : factory) as typeof factory
    return entryOf(method.id ?? name, maker((isStatic ? type : ref(id)) as never, name as string), method, place)
  })
  return [entry, ...underProfiles(beans, entry.profiles)]
}

/** Makes definitions of decorated classes, in the order given. It follows no `scan` of a configuration. */
export const components = (classes: ReadonlyArray<Class>): Definitions => {
  if (!Array.isArray(classes))
    return definitionsOf([{ _tag: 'Faults', errors: [malformed('an array of classes', classes)] }])
  return definitionsOf(
    [...new Set(classes)].flatMap((type) =>
      typeof type === 'function'
        ? entriesOfClass(type, { file: `class ${type.name}` })
        : faults([malformed('a class', type)], { file: `class ${classes.indexOf(type) + 1} of components` }),
    ),
  )
}
