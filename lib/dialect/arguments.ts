// Gives each argument its position: by index, by name, by type, and for the rest in order.

import { NONE } from '../definitions/data.js'
import type { Bean, PlacedArgument } from '../definitions/records.js'
import { argumentsOf } from '../definitions/walk.js'
import { type BeanError, invalid, type Need } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { nearest } from '../errors/suggest.js'
import { withDefault } from '../resolver/lower/defaults.js'
import type { Site } from '../resolver/lower/lowering.js'
import { lacksTypes, notWirable } from './autowire.js'
import { type Wiring, wiredItems, wiringOf } from './candidates.js'
import type { Code } from './class-names.js'
import type { Parameter, Signature, Type } from './declared.js'
import type { BeanCode } from './recipes.js'
import { NO_NEED } from './references.js'
import { cheapest, convertedItself, nullFaults } from './types/conversion.js'
import { choicesOf, isObjectType, kindOfType, mayBeAbsent, mayBeNull, showType } from './types/declared-types.js'
import { converted, copyOf, isAlready } from './types/named-data.js'
import { followsJava, takesText } from './types/text-conversion.js'

export interface Argument extends PlacedArgument, Pick<Wiring, 'isMet'> {
  readonly position: number
  readonly wanted: Type
}

export interface Placement {
  /** In the order of building: those with an index first, as in Spring. */
  readonly args: ReadonlyArray<Argument>
  readonly faults: ReadonlyArray<BeanError>
  /** What autowiring found doubtful, by the position of the parameter. */
  readonly warnings?: ReadonlyArray<BeanError | undefined>
}

/** The kinds of type that Java's own stand for. */
const JAVA: ReadonlyArray<readonly [RegExp, RegExp]> = [
  [/^(String|CharSequence|char|Character)$/, /^string$/],
  [/^(long|Long|BigInteger)$/, /^(number|bigint)$/],
  [/^(byte|short|int|float|double|Byte|Short|Integer|Float|Double|Number|BigDecimal)$/, /^number$/],
  [/^[bB]oolean$/, /^boolean$/],
  [/(\[\]|List|Collection|Set)$/, /^(array|set)$/],
  [/(Map|Properties)$/, /^(map|record)$/],
]

const isOfType = (name: string, wanted: Type, { lowering }: Site<Code>): boolean => {
  const simple = name.replace(/.*[.$]/, '')
  const declared = lowering.code.entryOf(name)?.declared?.instance?.name ?? simple
  return choicesOf(wanted).some((choice) =>
    isObjectType(choice)
      ? choice.name === declared
      : JAVA.some(([java, kind]) => java.test(simple) && kind.test(kindOfType(choice))),
  )
}

const parameterAt = (parameters: ReadonlyArray<Parameter> | undefined, position: number): Parameter | undefined =>
  parameters?.[position] ?? (parameters?.at(-1)?.rest ? parameters.at(-1) : undefined)

/** The type of a parameter, with `undefined` if it may be left out. */
const takenBy = (parameter: Parameter | undefined): Type =>
  parameter?.optional ? { union: [parameter.type, 'undefined'] } : (parameter?.type ?? 'unknown')

const isRight = ({ value }: PlacedArgument, wanted: Type, site: Site<Code>): boolean =>
  !converted(withDefault(value), wanted, NO_NEED, site).faults.length && !nullFaults(value, wanted, site).length

/** Whether an argument is of the kind that a parameter takes, though its text may not convert. */
const suits = (arg: PlacedArgument, wanted: Type, site: Site<Code>): boolean => {
  const value = withDefault(arg.value)
  if (arg.type !== undefined) return wanted === 'unknown' || isOfType(arg.type, wanted, site)
  const isText = (value._tag === 'Text' && !value.as) || (value._tag === 'Broken' && value.wasText)
  return isText ? takesText(wanted, site.lowering) : isRight(arg, wanted, site)
}

/** The position of each argument without a key: in order if all suit their parameters so, and else by type. */
const freePositions = (
  loose: ReadonlyArray<PlacedArgument>,
  taken: ReadonlySet<number>,
  parameters: ReadonlyArray<Parameter> | undefined,
  site: Site<Code>,
): Map<PlacedArgument, number> => {
  const count = Math.max(taken.size + loose.length, parameters?.length ?? 0)
  const free = Array.from({ length: count }, (_, position) => position).filter((position) => !taken.has(position))
  const fitsAt = (arg: PlacedArgument, position: number): boolean =>
    suits(arg, takenBy(parameterAt(parameters, position)), site)
  const positions = new Map<PlacedArgument, number>()
  if (!loose.every((arg, index) => fitsAt(arg, free[index] as number)))
    for (const position of free.slice(0, parameters?.length)) {
      const left = loose.filter((arg) => !positions.has(arg) && fitsAt(arg, position))
      const arg = left.find(({ type }) => type !== undefined) ?? left[0]
      if (arg && position < (parameters?.length ?? 0)) positions.set(arg, position)
    }
  const used = new Set(positions.values())
  const rest = free.filter((position) => !used.has(position)).values()
  for (const arg of loose) if (!positions.has(arg)) positions.set(arg, rest.next().value as number)
  return positions
}

const showParameters = (parameters: ReadonlyArray<Parameter>): string =>
  parameters
    .map(({ name, type, optional, rest }) =>
      rest ? `...${name}: ${showType({ array: type })}` : `${name}${optional ? '?' : ''}: ${showType(type)}`,
    )
    .join(', ')

const countFault = (given: number, parameters: ReadonlyArray<Parameter>, at?: Need['at']): BeanError => {
  const few = given < parameters.length
  return invalid(`too ${few ? 'few' : 'many'} arguments: ${given} for the parameters (${showParameters(parameters)})`, {
    at,
  })
}

const keyedPositions = (
  all: ReadonlyArray<PlacedArgument>,
  names: ReadonlyArray<string> | undefined,
  hint: string,
): readonly [Map<PlacedArgument, number>, BeanError[]] => {
  const positions = new Map<PlacedArgument, number>()
  const taken = new Set<number>()
  const faults: BeanError[] = []
  for (const arg of all) {
    const { key, value } = arg
    if (key === undefined) continue
    const position = typeof key === 'number' ? key : (names?.indexOf(key) ?? -1)
    if (position < 0)
      faults.push(
        invalid(`there is no parameter ${quote(`${key}`)}`, {
          at: value.at,
          suggestion: nearest(`${key}`, names ?? NONE),
          hint: names ? undefined : hint,
        }),
      )
    else if (taken.has(position)) faults.push(invalid(`argument ${position + 1} is given twice`, { at: value.at }))
    taken.add(position)
    positions.set(arg, position)
  }
  return [positions, faults]
}

/** As in Spring, a rest parameter is an array: one collection stands for its items, and so does a text in XML. */
const spread = (arg: Argument, site: Site<Code>): ReadonlyArray<Argument> => {
  const { wanted, position } = arg
  const given = withDefault(arg.value)
  const isOfSpring = followsJava(site) && wanted !== 'unknown'
  if (isOfSpring && given._tag === 'Value' && given.value === null && !mayBeNull(wanted)) return NONE
  if (isRight(arg, wanted, site) && !(isOfSpring && given._tag === 'Text')) return [arg]
  const { injection, faults } = convertedItself(copyOf(given, site), { array: wanted }, NO_NEED, site)
  if (faults.length || !('items' in injection)) return [arg]
  const { items, ...origin } = injection
  return items.map((item, index) => ({ value: { ...origin, ...item }, wanted, position: position + index }))
}

const wiredArguments = (
  parameter: Parameter,
  position: number,
  site: Site<Code>,
): readonly [Argument[], BeanError | undefined] => {
  const { name, type: wanted, rest } = parameter
  if (rest) {
    const [items, warning] = wiredItems(wanted, site)
    return [items.map((value, index) => ({ value, position: position + index, wanted })), warning]
  }
  const optional = mayBeAbsent(takenBy(parameter))
  const { value, isMet, warning } = wiringOf(wanted, [name], optional ? 'default' : 'explicit', site)
  if (value?._tag !== 'Ref') return [value ? [{ value, position, wanted }] : [], warning]
  return [[{ value: { ...value, optional }, position, wanted, isMet: isMet || optional }], warning]
}

/** Fills the parameters that got no argument: by autowiring, or with `undefined` before a later one. */
const withGapsFilled = (
  written: ReadonlyArray<Argument>,
  parameters: ReadonlyArray<Parameter>,
  isWired: boolean,
  site: Site<Code>,
): Placement => {
  const taken = new Set(written.map(({ position }) => position))
  const isAloneAtRest = ({ position }: Argument): boolean => !!parameters[position]?.rest && !taken.has(position + 1)
  const given = written.flatMap((arg) => (isAloneAtRest(arg) ? spread(arg, site) : arg))
  const wired = parameters.map((parameter, position) =>
    isWired && !taken.has(position) ? wiredArguments(parameter, position, site) : undefined,
  )
  const args = [...given, ...wired.flatMap((each) => each?.[0] ?? [])]
  const last = Math.max(-1, ...args.map(({ position }) => position))
  const gaps = parameters.flatMap((parameter, position) =>
    args.some((arg) => arg.position === position) ? [] : { ...parameter, position },
  )
  const lacking = gaps.find(({ optional, rest }) => !optional && !rest)
  const extra = given.find(({ position }) => !parameterAt(parameters, position))
  if (extra)
    return { args, faults: [countFault(Math.max(given.length, extra.position + 1), parameters, extra.value.at)] }
  if (lacking)
    return {
      args,
      faults: [
        isWired ? notWirable(`the parameter ${lacking.name}`, lacking.type) : countFault(given.length, parameters),
      ],
    }
  const blanks = gaps.flatMap(({ position, rest }): Argument[] =>
    position < last && !rest ? [{ value: { _tag: 'Value', value: undefined }, position, wanted: 'unknown' }] : [],
  )
  return { args: [...args, ...blanks], faults: NONE, warnings: wired.map((each) => each?.[1]) }
}

const gapFaults = (args: ReadonlyArray<Argument>, written: ReadonlyArray<Argument>): BeanError[] => {
  const taken = new Set(args.map(({ position }) => position))
  let free = 0
  while (taken.has(free)) free++
  const beyond = written.find(({ position }) => position > free)
  return beyond
    ? [invalid(`argument ${free + 1} is missing, though a later one is given`, { at: beyond.value.at })]
    : []
}

const placeFor = (
  bean: Bean,
  names: ReadonlyArray<string> | undefined,
  signature: Signature | undefined,
  site: Site<Code>,
): Placement => {
  const parameters = signature?.parameters
  const all = argumentsOf(bean)
  // The `parameters` of an entry are those of the constructor, and say nothing of a method.
  const other = bean.method === undefined ? "list them as `parameters` in the class's entry" : 'give each its index'
  const hint = `The names of the parameters are not known, so ${other}. Or: ${site.lowering.code.typesHint}`
  const [keyed, faults] = keyedPositions(all, names ?? parameters?.map(({ name }) => name), hint)
  const loose = freePositions(
    all.filter(({ key }) => key === undefined),
    new Set(keyed.values()),
    parameters,
    site,
  )
  const written = all.map((arg): Argument => {
    const position = (keyed.get(arg) ?? loose.get(arg)) as number
    return { ...arg, position, wanted: takenBy(parameterAt(parameters, position)) }
  })
  const hasIndex = ({ key }: Argument): boolean => typeof key === 'number'
  const args = [...written.filter(hasIndex), ...written.filter((arg) => !hasIndex(arg))]
  if (faults.length) return { args, faults }
  const filled = parameters ? withGapsFilled(args, parameters, bean.autowire === 'constructor', site) : { args, faults }
  return filled.faults.length ? filled : { ...filled, faults: gapFaults(filled.args, written) }
}

/** The error for autowiring a recipe whose parameters are not known. */
const unwirable = ({ fromFile, method }: Bean, code: Code): BeanError =>
  fromFile
    ? lacksTypes('autowiring a constructor', code)
    : invalid(
        `the ${method === undefined ? 'constructor' : 'method'} has parameters, but the decorator lists no args`,
        {
          hint: `List them, as in { args: [ref(Engine)] }; args: [] gives none.\nTo have them autowired: ${code.typesHint}`,
        },
      )

/** Places a bean's arguments for the overload that they fit best. `required` comes from the code's `length`. */
export const placeArguments = (
  bean: Bean,
  { entry, signatures }: BeanCode,
  required: number,
  site: Site<Code>,
): Placement => {
  const names = bean.method === undefined ? entry?.parameters : undefined
  const isWired = bean.autowire === 'constructor'
  if (!signatures) {
    const placement = placeFor(bean, names, undefined, site)
    const isLacking =
      isWired &&
      (placement.args.length < required || placement.faults.length > 0 || !(bean.fromFile || bean.needsNoArgs))
    return isLacking ? { ...placement, faults: [unwirable(bean, site.lowering.code)] } : placement
  }
  const tries = signatures.map((signature) => placeFor(bean, names, signature, site))
  // Each cost outweighs all those after it.
  const costOf = ({ args, faults }: Placement, index: number): number =>
    (faults.length ? 1e9 : 0) +
    (args.some((arg) => arg.isMet === false || !isRight(arg, arg.wanted, site)) ? 1e8 : 0) -
    (isWired ? 1e4 * (signatures[index] as Signature).parameters.length : 0) +
    (faults.length ? 0 : args.filter(({ value, wanted }) => !isAlready(value, wanted, NO_NEED, site)).length)
  return cheapest(tries, costOf) as Placement
}
