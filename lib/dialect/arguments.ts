// Gives each argument its position: by index, by name, by type, and for the rest in order.
import { NONE } from '../definitions/data.js'
import type { Bean, PlacedArgument } from '../definitions/records.js'
import { argumentsOf } from '../definitions/walk.js'
import { type BeanError, invalid, type Need } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { nearest } from '../errors/suggest.js'
import { withDefault } from '../resolver/lower/defaults.js'
import type { Site } from '../resolver/lower/lowering.js'
import { lacksTypes, notWirable, wiredArgument } from './autowire.js'
import type { Code } from './class-names.js'
import { CLASSES_HINT } from './class-names.js'
import type { Parameter, Signature, Type } from './declared.js'
import type { BeanCode } from './recipes.js'
import { choicesOf, isObjectType, kindOfType, showType } from './types/declared-types.js'
import { converted } from './types/named-data.js'
import { takesText } from './types/text-conversion.js'

export interface Argument extends PlacedArgument {
  readonly position: number
  readonly wanted: Type
}

export interface Placement {
  /** In the order of building: those with an index first, as in Spring. */
  readonly args: ReadonlyArray<Argument>
  readonly faults: ReadonlyArray<BeanError>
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

const NO_NEED: Need = { id: '', via: '' }

const isRight = ({ value }: PlacedArgument, wanted: Type, site: Site<Code>): boolean =>
  !converted(withDefault(value), wanted, NO_NEED, site).faults.length

/** Whether an argument is of the kind that a parameter takes, though its text may not convert. */
const suits = (arg: PlacedArgument, wanted: Type, site: Site<Code>): boolean => {
  const value = withDefault(arg.value)
  if (arg.type !== undefined) return wanted === 'unknown' || isOfType(arg.type, wanted, site)
  const isText = (value._tag === 'Text' && !value.as) || (value._tag === 'Broken' && value.wasText)
  return isText ? takesText(wanted, site.lowering) : isRight(arg, wanted, site)
}

/** The position of each argument that has no key. Those that do not suit their parameters in order go by type. */
const freePositions = (
  loose: ReadonlyArray<PlacedArgument>,
  taken: ReadonlySet<number>,
  parameters: ReadonlyArray<Parameter> | undefined,
  site: Site<Code>,
): Map<PlacedArgument, number> => {
  const count = Math.max(taken.size + loose.length, parameters?.length ?? 0)
  const free = Array.from({ length: count }, (_, position) => position).filter((position) => !taken.has(position))
  const fitsAt = (arg: PlacedArgument, position: number): boolean =>
    suits(arg, parameterAt(parameters, position)?.type ?? 'unknown', site)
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
): readonly [Map<PlacedArgument, number>, BeanError[]] => {
  const positions = new Map<PlacedArgument, number>()
  const taken = new Set<number>()
  const faults: BeanError[] = []
  for (const arg of all) {
    const { key, value } = arg
    if (key === undefined) continue
    const position = typeof key === 'number' ? key : (names?.indexOf(key) ?? -1)
    const hint = names
      ? undefined
      : `To give arguments by name, list them as \`parameters\` in the class's entry. Or: ${CLASSES_HINT}`
    if (position < 0)
      faults.push(
        invalid(`there is no parameter ${quote(`${key}`)}`, {
          at: value.at,
          suggestion: nearest(`${key}`, names ?? NONE),
          hint,
        }),
      )
    else if (taken.has(position)) faults.push(invalid(`argument ${position + 1} is given twice`, { at: value.at }))
    taken.add(position)
    positions.set(arg, position)
  }
  return [positions, faults]
}

/** Fills the parameters that got no argument: by autowiring, or with `undefined` before a later one. */
const withGapsFilled = (
  given: ReadonlyArray<Argument>,
  parameters: ReadonlyArray<Parameter>,
  isWired: boolean,
): Placement => {
  const taken = new Set(given.map(({ position }) => position))
  const wired = parameters.flatMap((parameter, position): Argument[] => {
    const value = isWired && !taken.has(position) ? wiredArgument(parameter) : undefined
    return value ? [{ value, position, wanted: parameter.type }] : []
  })
  const args = [...given, ...wired]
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
  return { args: [...args, ...blanks], faults: NONE }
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
  const [keyed, faults] = keyedPositions(all, names ?? parameters?.map(({ name }) => name))
  const loose = freePositions(
    all.filter(({ key }) => key === undefined),
    new Set(keyed.values()),
    parameters,
    site,
  )
  const written = all.map((arg): Argument => {
    const position = (keyed.get(arg) ?? loose.get(arg)) as number
    return { ...arg, position, wanted: parameterAt(parameters, position)?.type ?? 'unknown' }
  })
  const hasIndex = ({ key }: Argument): boolean => typeof key === 'number'
  const args = [...written.filter(hasIndex), ...written.filter((arg) => !hasIndex(arg))]
  if (faults.length) return { args, faults }
  const filled = parameters ? withGapsFilled(args, parameters, bean.autowire === 'constructor') : { args, faults }
  return filled.faults.length ? filled : { ...filled, faults: gapFaults(filled.args, written) }
}

/** The error for autowiring a recipe whose parameters are not known. */
const unwirable = ({ fromFile, method }: Bean): BeanError =>
  fromFile
    ? lacksTypes('autowiring a constructor')
    : invalid(
        `the ${method === undefined ? 'constructor' : 'method'} has parameters, but the decorator lists no args`,
        {
          hint: `List them, as in { args: [ref(Engine)] }; args: [] gives none.\nTo have them autowired: ${CLASSES_HINT}`,
        },
      )

/** Places a bean's arguments for the overload that they fit best. `required` is what the code's own length asks for. */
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
    const isLacking = isWired && (placement.args.length < required || placement.faults.length > 0 || !bean.fromFile)
    return isLacking ? { ...placement, faults: [unwirable(bean)] } : placement
  }
  // Autowiring takes the overload with the most parameters.
  const overloads = isWired ? signatures.toSorted((a, b) => b.parameters.length - a.parameters.length) : signatures
  const tries = overloads.map((signature) => placeFor(bean, names, signature, site))
  const sound = tries.filter(({ faults }) => !faults.length)
  const best =
    sound.length > 1 ? sound.find(({ args }) => args.every((arg) => isRight(arg, arg.wanted, site))) : undefined
  return best ?? sound[0] ?? (tries[0] as Placement)
}
