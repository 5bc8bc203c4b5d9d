import type { Bean, PlacedArgument } from '../definitions/records.js'
import { argumentsOf } from '../definitions/walk.js'
import { type BeanError, invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { nearest } from '../errors/suggest.js'

type Placed = readonly [position: number, argument: PlacedArgument]

/** Each argument with its position, in the order of building: those with an index first, as in Spring. */
export const placeArguments = (
  bean: Bean,
  parameters: ReadonlyArray<string> | undefined,
  fail: (error: BeanError) => void,
): Placed[] => {
  const all = argumentsOf(bean)
  const positions = new Map<PlacedArgument, number>()
  const taken = new Set<number>()
  let isSound = true
  const refuse = (message: string, { value }: PlacedArgument, details?: object): void => {
    isSound = false
    fail(invalid(message, { at: value.at, ...details }))
  }
  for (const arg of all) {
    const { key } = arg
    if (key === undefined) continue
    const position = typeof key === 'number' ? key : (parameters?.indexOf(key) ?? -1)
    if (position < 0)
      refuse(`there is no parameter ${quote(`${key}`)}`, arg, {
        suggestion: nearest(`${key}`, parameters ?? []),
        hint: parameters ? undefined : "To give arguments by name, list them as `parameters` in the class's entry.",
      })
    else if (taken.has(position)) refuse(`argument ${position + 1} is given twice`, arg)
    taken.add(position)
    positions.set(arg, position)
  }
  let free = 0
  for (const arg of all) {
    if (arg.key !== undefined) continue
    while (taken.has(free)) free++
    taken.add(free)
    positions.set(arg, free)
  }
  while (taken.has(free)) free++
  const beyond = all.find((arg) => (positions.get(arg) as number) > free)
  if (isSound && beyond) refuse(`argument ${free + 1} is missing, though a later one is given`, beyond)
  const hasIndex = ({ key }: PlacedArgument): boolean => typeof key === 'number'
  return [...all.filter(hasIndex), ...all.filter((arg) => !hasIndex(arg))].map((arg) => [
    positions.get(arg) as number,
    arg,
  ])
}
