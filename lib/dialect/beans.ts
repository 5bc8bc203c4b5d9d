// Puts a bean together from what the rewrites say of its recipe, its arguments and its properties.
import { NONE } from '../definitions/data.js'
import type { Bean, Injection } from '../definitions/records.js'
import type { Schema } from '../definitions/schema.js'
import { argumentName, slot } from '../definitions/walk.js'
import { type BeanError, blame, invalid, type Need } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { nearest } from '../errors/suggest.js'
import type { Make, Setter, Term } from '../resolver/language/terms.js'
import { faultOf, withFaults } from '../resolver/lower/faults.js'
import type { Site } from '../resolver/lower/surroundings.js'
import { decodeOf } from '../resolver/lower/values.js'
import { placeArguments } from './arguments.js'
import { wiredProperties } from './autowire.js'
import { calleeName, placed } from './class-names.js'
import type { Type } from './declared.js'
import { slotFor } from './properties.js'
import {
  type Call,
  callOf,
  hookFaults,
  isAsyncHook,
  type Known,
  knownOf,
  labelOf,
  namingFaults,
  resultOf,
} from './recipes.js'
import { callbacksInFields, withLifecycle } from './spring/lifecycle.js'
import { productDoubts } from './types/doubts.js'
import { staysText, typesNotMatched, wrongCount } from './types/untyped.js'

/** Gives the term for an injection inside another. */
export type Inside = (given: Injection, wanted: Type, need: Need, site: Site, depth: number) => Term

/** Gives the term for one slot of a bean. */
type InSlot = (given: Injection, via: string, wanted?: Type, schema?: Schema) => Term

/** One part of a bean. What is wrong with it stands among its inputs, in the order in which it was found. */
interface Part {
  readonly inputs: ReadonlyArray<Term>
  readonly warnings: ReadonlyArray<BeanError>
}

const SCOPES = ['singleton', 'prototype', 'scoped']

/** An inner bean lives as long as its owner, unless it asks for less. */
const scopeOf = ({ scope }: Bean, site: Site): Make['scope'] =>
  scope === 'prototype' || scope === 'scoped' ? scope : site.scope

const scopeFaults = (bean: Bean, need: Need, { world }: Site): ReadonlyArray<BeanError> => {
  if (bean.scope === undefined || SCOPES.includes(bean.scope)) return NONE
  const scope = world.shown(bean.scope)
  const details = { suggestion: nearest(scope, SCOPES), hint: 'The scopes are singleton, prototype and scoped.' }
  return [blame(invalid(`there is no scope ${quote(scope)}`, details), placed(bean, need, 'scope'))]
}

const faultsAsInputs = (faults: ReadonlyArray<BeanError>, need: Need): ReadonlyArray<Term> =>
  faults.length ? [faultOf(faults, need)] : NONE

/** Nothing is known of its code, so no more can be said of it than that. */
const isUnknown = (bean: Bean, { entry }: Known, { world }: Site): boolean =>
  typeof bean.factory === 'object' ? world.withoutCode || world.hasUnknownClass() : !entry

/** Node's own code counts parameters that it does not need, and no command can describe it. */
const isOfNode = (bean: Bean): boolean => {
  const name = calleeName(bean)
  return typeof name === 'string' && name.startsWith('node:')
}

const argumentsPart = (
  bean: Bean,
  known: Known,
  call: Call,
  need: Need,
  site: Site,
  inSlot: InSlot,
): Part & Pick<Make, 'positions'> => {
  const schemas = bean.method === undefined ? known.entry?.args : undefined
  const calling = bean.fromFile && !known.signatures && call.code ? site.world.code.callingOf(call.code) : undefined
  const { args, faults } = placeArguments(bean, known, calling?.required ?? 0, site)
  const terms = args.map(({ key, value, position, wanted }) => {
    const schema = schemas?.[position]
    return inSlot(value, argumentName(key, position), schema ? 'unknown' : wanted, schema)
  })
  const offset = typeof bean.factory === 'object' ? 1 : 0
  const positions = [...(offset ? [0] : []), ...args.map(({ position }) => position + offset)]
  const types = new Set(args.flatMap(({ key, type }) => (key === undefined ? [type] : [])))
  return {
    inputs: [...faultsAsInputs(isUnknown(bean, known, site) && !call.code ? NONE : faults, need), ...terms],
    positions: positions.some((position, index) => position !== index) ? positions : undefined,
    warnings:
      calling && !faults.length
        ? [
            ...(isOfNode(bean) ? NONE : wrongCount(args.length, calling, need)),
            ...(types.size > 1 ? [typesNotMatched(need)] : []),
            ...args.flatMap(({ value, position }, index) =>
              calling.isParticular && !schemas?.[position] ? staysText(value, (terms[index] as Term).need) : [],
            ),
          ]
        : NONE,
  }
}

const propertiesPart = (
  bean: Bean,
  known: Known,
  need: Need,
  site: Site,
  inSlot: InSlot,
): Part & { readonly setters: ReadonlyArray<Setter> } => {
  const slots = bean.properties.map((property) => {
    const via = `property ${property.name}`
    const found = slotFor(
      property,
      bean,
      known,
      { id: need.id, via: slot(need.via, via), at: property.at ?? need.at },
      site.world,
    )
    const term = inSlot(property.value, via, found.schema ? 'unknown' : found.wanted, found.schema)
    return { ...found, term: withFaults(term, found.faults) }
  })
  return {
    inputs: slots.map(({ term }) => term),
    setters: slots.map(({ setter }) => setter),
    warnings: slots.flatMap(({ warnings }) => warnings),
  }
}

/** The bean with all the properties and hooks that it will have, and what was found wrong on the way. */
const completed = (bean: Bean, known: Known, need: Need, site: Site, isInner: boolean): readonly [Bean, Part] => {
  const wired = wiredProperties(bean, known, need, site)
  const whole = { ...bean, properties: wired.properties }
  const unheard = bean.callbacks && known.type ? callbacksInFields(known.type, site.world.code) : NONE
  const name = isInner ? `(inner bean of ${need.id})` : need.id.replace(/^&/, '')
  return [
    bean.callbacks ? withLifecycle(whole, name, site.world.classes) : whole,
    {
      inputs: faultsAsInputs(isUnknown(bean, known, site) ? NONE : wired.faults, need),
      warnings: [...wired.warnings, ...unheard].map((warning) => blame(warning, need)),
    },
  ]
}

const NO_PART = { inputs: NONE, warnings: NONE, setters: NONE }

export const makeOf = (given: Bean, need: Need, outer: Site, depth: number, inside: Inside): Make => {
  const scope = scopeOf(given, outer)
  const site = scope === outer.scope ? outer : { ...outer, scope }
  const { world } = site
  const known = knownOf(given, site)
  const isOpen = given.autowire || given.autowired || given.callbacks
  const [bean, wiring] = isOpen ? completed(given, known, need, site, depth > 0) : [given, NO_PART]
  const inSlot: InSlot = (injection, via, wanted = 'unknown', schema) => {
    const term = inside(injection, wanted, { id: need.id, via: slot(need.via, via), at: need.at }, site, depth + 1)
    return schema ? decodeOf(term, injection, schema) : term
  }

  const { factory, dependsOn = NONE } = bean
  const call = callOf(bean, known, need, site)
  const first = dependsOn.map((target) => inSlot({ _tag: 'Ref', target, at: bean.places?.dependsOn }, 'dependsOn'))
  const holder = typeof factory === 'object' ? [inSlot(factory, 'factory')] : NONE
  const args = argumentsPart(bean, known, call, need, site, inSlot)
  const checks = faultsAsInputs(
    bean.fromFile ? [...call.faults, ...hookFaults(bean, known, need, world)] : call.faults,
    need,
  )
  const properties = bean.properties.length ? propertiesPart(bean, known, need, site, inSlot) : NO_PART
  const early = first.concat(holder, args.inputs, checks, wiring.inputs)
  const faults = namingFaults(bean, need, world)
  const doubts = bean.fromFile ? productDoubts(bean, known, need, site) : NONE
  const warnings = args.warnings.concat(wiring.warnings, properties.warnings, doubts)
  return {
    _tag: 'Make',
    need,
    faults: faults.length ? faults : undefined,
    warnings: warnings.length ? warnings : undefined,
    scope,
    recipe: call.recipe,
    label: labelOf(bean, world),
    result: resultOf(bean),
    inputs: early.concat(properties.inputs, faultsAsInputs(scopeFaults(bean, need, site), need)),
    firstArgument: first.length,
    firstProperty: early.length,
    positions: args.positions,
    setters: properties.setters,
    init: bean.init,
    destroy: bean.destroy,
    isAsync: !!bean.async || (!!bean.init && isAsyncHook(bean.init, known.type, known.members)),
  }
}
