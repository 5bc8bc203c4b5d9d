// Reads the recipe, the arguments and the properties of a bean that says more than code can.

import { NONE, own } from '../definitions/data.js'
import type { Bean, Injection } from '../definitions/records.js'
import type { Schema } from '../definitions/schema.js'
import { argumentName } from '../definitions/walk.js'
import { type BeanError, blame, type Need } from '../errors/errors.js'
import type { Make, Term } from '../resolver/language/terms.js'
import { makeOf, type Parts, siteInside } from '../resolver/lower/beans.js'
import { faultsAsInputs, withFaults } from '../resolver/lower/faults.js'
import type { Site } from '../resolver/lower/lowering.js'
import { holdingOf, isAsyncHook } from '../resolver/lower/recipes.js'
import { needInSlot } from '../resolver/lower/terms.js'
import { placeArguments } from './arguments.js'
import { wiredProperties } from './autowire.js'
import { type Code, calleeName } from './class-names.js'
import type { Type } from './declared.js'
import { slotFor } from './properties.js'
import { type BeanCode, beanCodeOf, hookFaults, type KnownCall, knownCallOf, namingFaults } from './recipes.js'
import { withInnerFactory } from './spring/factory-beans.js'
import { instanceOf } from './spring/instances.js'
import { withLifecycle } from './spring/lifecycle.js'
import { springWarnings } from './spring/warnings.js'
import { decodeOf, typedTerm } from './terms.js'
import { lookupAt, nullFaults } from './types/conversion.js'
import { productDoubts } from './types/doubts.js'
import { taskFaults } from './types/tasks.js'
import type { JavaSite } from './types/text-conversion.js'
import { staysText, typesNotMatched, wrongCount } from './types/untyped.js'

/** Like `InSlot`, for a slot that may have a declared type, or a schema in the class's entry. */
type InTypedSlot = (given: Injection, via: string, wanted?: Type, schema?: Schema) => Term

/** One part of a bean. The part's faults stand among its inputs, in the order in which they were found. */
interface Part {
  readonly inputs: ReadonlyArray<Term>
  readonly warnings: ReadonlyArray<BeanError>
}

/** True if the bean's class or factory is not found. Only that is reported, and no fault of arguments or wiring. */
const isUnknown = (bean: Bean, { entry }: BeanCode, { lowering }: Site<Code>): boolean =>
  typeof bean.factory === 'object' ? lowering.withoutCode || lowering.hasUnknownClass() : !entry

/** The `length` of Node's own functions counts optional parameters, so it says nothing about missing arguments. */
const isOfNode = (bean: Bean): boolean => {
  const name = calleeName(bean)
  return typeof name === 'string' && name.startsWith('node:')
}

const argumentsPart = (
  bean: Bean,
  known: BeanCode,
  call: KnownCall,
  need: Need,
  site: Site<Code>,
  inSlot: InTypedSlot,
): Part & Pick<Make, 'positions'> => {
  const { code } = site.lowering
  const schemas = bean.method === undefined ? known.entry?.args : undefined
  const calling = bean.fromFile && !known.signatures && call.code ? code.callingOf(call.code) : undefined
  const { args, faults, warnings = NONE } = placeArguments(bean, known, calling?.required ?? 0, site)
  const terms = args.map(({ key, value, position, wanted }) => {
    const schema = schemas?.[position]
    return inSlot(value, argumentName(key, position), wanted, schema)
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
            ...(isOfNode(bean) ? NONE : wrongCount(args.length, calling, need, code)),
            ...(types.size > 1 ? [typesNotMatched(need, code)] : []),
            ...args.flatMap(({ value, position }, index) =>
              calling.isParticular && !schemas?.[position] ? staysText(value, (terms[index] as Term).need, code) : [],
            ),
          ]
        : warnings.flatMap((warning, position) =>
            warning ? blame(warning, needInSlot(need, argumentName(undefined, position))) : [],
          ),
  }
}

/** The bean with all the properties and hooks that it will have, and what was found wrong on the way. */
const completed = (
  bean: Bean,
  known: BeanCode,
  need: Need,
  site: Site<Code>,
  isInner: boolean,
): readonly [Bean, Part] => {
  const wired = wiredProperties(bean, known, need, site)
  const whole = { ...bean, properties: wired.properties }
  const { code } = site.lowering
  const instance = bean.callbacks || bean.fromMethod ? instanceOf(bean, lookupAt(site)) : undefined
  const unheard = instance ? springWarnings(whole, instance, code, known.signatures?.[0]?.closer) : NONE
  const name = isInner ? `(inner bean of ${need.id})` : need.id.replace(/^&/, '')
  return [
    instance && bean.callbacks ? withLifecycle(whole, instance, name, code) : whole,
    {
      inputs: faultsAsInputs(isUnknown(bean, known, site) ? NONE : wired.faults, need),
      warnings: [...wired.warnings, ...unheard].map((warning) => blame(warning, need)),
    },
  ]
}

const NO_PART: Part = { inputs: NONE, warnings: NONE }

export const makeInDialect = (written: Bean, need: Need, outer: Site<Code>, depth: number): Make => {
  const given = depth ? withInnerFactory(written, outer.lowering) : written
  const site: JavaSite = { ...siteInside(given, outer), followsJava: given.callbacks && given.fromFile }
  const { lowering } = site
  const known = beanCodeOf(given, site)
  const isOpen = given.autowire || given.autowired || given.callbacks || given.fromMethod
  const [bean, wiring] = isOpen ? completed(given, known, need, site, depth > 0) : [given, NO_PART]
  const inSlot: InTypedSlot = (injection, via, wanted = 'unknown', schema) => {
    const term = typedTerm(injection, schema ? 'unknown' : wanted, needInSlot(need, via), site, depth + 1)
    return schema ? decodeOf(term, injection, schema) : withFaults(term, nullFaults(injection, wanted, site))
  }

  const call = knownCallOf(bean, known, need, site)
  const args = argumentsPart(bean, known, call, need, site, inSlot)
  const checks = [
    ...call.faults,
    ...(bean.fromFile ? hookFaults(bean, known, need, lowering) : NONE),
    ...taskFaults(bean, known, need),
  ]
  const slots = bean.properties.map((property) => [property, slotFor(property, bean, known, need, lowering)] as const)
  const isDeclaredAsync = (method: string): boolean | undefined =>
    own(known.members?.methods, method)?.every(({ async }) => async)
  const parts: Parts = {
    recipe: call.recipe,
    result: holdingOf(bean, !!(bean.fromFile || bean.noPromise)),
    args: [...args.inputs, ...faultsAsInputs(checks, need), ...wiring.inputs],
    positions: args.positions,
    properties: slots.map(([{ name, value }, { setter, wanted, schema, faults }]) => [
      setter,
      withFaults(inSlot(value, `property ${name}`, wanted, schema), faults),
    ]),
    isAsync: !!bean.async || isAsyncHook(bean.init, known.type, isDeclaredAsync),
    faults: namingFaults(bean, need, lowering),
    warnings: [
      ...args.warnings,
      ...wiring.warnings,
      ...slots.flatMap(([, { warnings }]) => warnings),
      ...(bean.fromFile ? productDoubts(bean, known, need, site) : NONE),
    ],
  }
  return makeOf(bean, parts, need, site, inSlot)
}
