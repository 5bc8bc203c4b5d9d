// Folds what each bean inherits into it, and takes the abstract definitions out.

import { broken } from '../../definitions/checked.js'
import { pushTo } from '../../definitions/data.js'
import { MAX_NESTING } from '../../definitions/limits.js'
import type { Definition, Injection } from '../../definitions/records.js'
import { childrenOf, needOf, patch } from '../../definitions/walk.js'
import { type BeanError, blame, exceeded, invalid } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { faultsIn } from '../../transformers/transformer.js'
import { reach } from '../language/walks.js'
import { inheritor } from './inherit.js'
import type { RosterRewrite } from './lowering.js'

const MAX_INHERITED = 100_000

const inherits = (injection: Injection, depth: number): boolean => {
  if (injection._tag === 'Bean' && injection.parent !== undefined) return true
  if (injection._tag === 'Ref' || depth > MAX_NESTING) return false
  const children = childrenOf(injection)
  for (let i = 0; i < children.length; i++) if (inherits(children[i] as Injection, depth + 1)) return true
  return false
}

const isAbstract = ({ bean }: Definition): boolean => bean._tag === 'Bean' && !!bean.abstract

const hasWork = (definition: Definition): boolean =>
  isAbstract(definition) || inherits(definition.bean, 0) || (!!definition.replaces && inherits(definition.replaces, 0))

const mapChildren = (injection: Injection, f: (child: Injection) => Injection): Injection => {
  if ('items' in injection) return { ...injection, items: injection.items.map(f) }
  if ('entries' in injection)
    return { ...injection, entries: injection.entries.map(([key, item]) => [f(key), f(item)]) }
  if (injection._tag !== 'Bean') return injection
  const inSlot = <T extends { readonly value: Injection }>(slot: T): T => ({ ...slot, value: f(slot.value) })
  return patch(injection, {
    args: injection.args.map(f),
    placedArgs: injection.placedArgs?.map(inSlot),
    properties: injection.properties.map(inSlot),
  })
}

/** Makes the function that gives the inner beans of a definition what they inherit. */
const innerInheritor = (inherit: ReturnType<typeof inheritor>): ((definition: Definition) => Injection) => {
  // Through `parent`, an inner bean can come to hold itself, or to double at every level.
  const inheriting = new Set<Injection>()
  let count = 0
  const overgrown = (given: Injection, id: string): BeanError | undefined => {
    if (inheriting.has(given)) return { _tag: 'Cycle', path: [id, id], hint: 'An inner bean inherits from its owner.' }
    if (inheriting.size < 2 || given._tag === 'Ref' || ++count <= MAX_INHERITED) return undefined
    return exceeded(MAX_INHERITED, `inner beans inherit more than ${MAX_INHERITED} injections from one another`)
  }
  return (definition) => {
    const expand = (given: Injection, depth: number): Injection => {
      const fault = overgrown(given, definition.id)
      if (fault) return broken(blame(fault, needOf(definition)))
      if (depth > MAX_NESTING) return given
      if (given._tag !== 'Bean' || given.parent === undefined)
        return mapChildren(given, (each) => expand(each, depth + 1))
      inheriting.add(given)
      const whole = mapChildren(inherit(given, definition.id), (each) => expand(each, depth + 1))
      inheriting.delete(given)
      return given.at ? { ...whole, at: given.at } : whole
    }
    return mapChildren(definition.bean, (each) => expand(each, 0))
  }
}

export const templates: RosterRewrite = (roster, { shown, definitionAbove }) => {
  if (!roster.definitions.some(hasWork)) return roster
  const inherit = inheritor(new Map(roster.definitions.map((each) => [each.id, each])), shown, { definitionAbove })
  const wholeOf = (bean: Injection, id: string): Injection =>
    bean._tag === 'Bean' && bean.parent !== undefined ? inherit(bean, id) : bean
  const wholes = roster.definitions.map((each) =>
    patch(each, { bean: wholeOf(each.bean, each.id), replaces: each.replaces && wholeOf(each.replaces, each.id) }),
  )

  // An alias of a template is a template.
  const aliases = new Map<unknown, string[]>()
  for (const { id, bean } of wholes) if (bean._tag === 'Ref') pushTo(aliases, bean.target, id)
  const ids = reach(
    roster.definitions.filter(isAbstract).map(({ id }) => id),
    (id) => aliases.get(id),
  )
  const abstract = wholes.filter(({ id }) => ids.has(id))
  const withInner = innerInheritor(inherit)
  return {
    ...roster,
    definitions: wholes
      .filter(({ id }) => !ids.has(id))
      .map((each) => (inherits(each.bean, 0) ? { ...each, bean: withInner(each) } : each)),
    templates: abstract,
    vacancies: [
      ...abstract.map(({ id }) => ({ id, error: invalid(`${quote(id)} is abstract, so it can only be a parent`) })),
      ...roster.vacancies,
    ],
  }
}

/** A template is never built, so nothing else would report what is wrong in it. */
export const templateFaults = (abstract: ReadonlyArray<Definition>): BeanError[] =>
  abstract.flatMap((each) => (each.ifNeeded ? [] : faultsIn(each.bean, needOf(each))))
