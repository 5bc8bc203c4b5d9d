import type { Issue } from '../issues.js'
import { parseAs } from '../parse.js'

/** One way to read a slot. With `when`, it is open only while that holds. */
export type Reading = { readonly when?: () => boolean } & (
  | { readonly _tag: 'Leaf'; readonly value: unknown }
  | { readonly _tag: 'Absent' }
  | { readonly _tag: 'List' | 'Fields'; readonly slots: Map<string, Slot> }
)

/** A place in the input, and how far the search for its reading has come. It lives for one decoding. */
export interface Slot {
  /** In order of preference. */
  readonly readings: ReadonlyArray<Reading>
  readonly refused: Map<Reading, Issue>
  /** A reading that is on trial, in place of the first that is open. */
  trial?: Reading | undefined
  /** The schema never looks at it. */
  isIgnored?: boolean
}

export type Trial = ReadonlyArray<readonly [Slot, Reading]>

export const slotOf = (readings: ReadonlyArray<Reading>): Slot => ({ readings, refused: new Map() })

export const leaf = (value: unknown): Reading => ({ _tag: 'Leaf', value })

/** The text itself, and then the number, boolean and bigint that it spells. */
export const scalarsOf = (text: string): Reading[] =>
  ['string', 'number', 'boolean', 'bigint'].flatMap((name) => {
    const value = parseAs(name, text)
    return value === undefined ? [] : leaf(value)
  })

export const isUntried = (slot: Slot, reading: Reading): boolean =>
  !slot.refused.has(reading) && (reading.when?.() ?? true)

/**
 * Of the refusals, the one that says most. Readings of the wrong type all get the same complaint, so the rarest one is
 * about the reading that the schema wanted.
 */
export const bestRefusal = ({ refused }: Slot): readonly [Reading, Issue] | undefined => {
  const all = [...refused]
  const rank = ({ expected, message, kind }: Issue): number =>
    all.filter(([, other]) => other.expected === expected && other.message === message).length +
    (kind === 'type' ? (expected ? 0.5 : all.length) : 0)
  return all.sort(([, a], [, b]) => rank(a) - rank(b))[0]
}

export const readingOf = (slot: Slot): Reading =>
  slot.trial ??
  slot.readings.find((reading) => isUntried(slot, reading)) ??
  bestRefusal(slot)?.[0] ??
  (slot.readings[0] as Reading)

export const slotsIn = (reading: Reading): Array<[string, Slot]> => ('slots' in reading ? [...reading.slots] : [])

/** The data that a reading stands for. `inside` gives that of each slot in it. */
export const dataOf = (reading: Reading, inside: (slot: Slot) => unknown): unknown => {
  if (reading._tag === 'Leaf') return reading.value
  if (reading._tag === 'Absent') return undefined
  const entries: Array<[string, unknown]> = []
  for (const [name, slot] of reading.slots) {
    const data = inside(slot)
    if (data !== undefined || readingOf(slot)._tag !== 'Absent' || reading._tag === 'List') entries.push([name, data])
  }
  return reading._tag === 'List' ? entries.map(([, item]) => item) : Object.fromEntries(entries)
}

/** Whether a slot is read as the text that it holds, and could be read otherwise. */
export const isText = (slot: Slot): boolean => {
  const reading = readingOf(slot)
  return reading._tag === 'Leaf' && typeof reading.value === 'string' && !slot.isIgnored && slot.readings.length > 1
}

const MAX_TRIALS = 256

/** Other ways to read a container's texts, fewest changes first, for a schema that does not say which text is wrong. */
export const trialsIn = (container: Reading): Trial[] => {
  const choices: Trial[] = []
  const collect = (reading: Reading): void => {
    for (const [, slot] of slotsIn(reading)) {
      const others = isText(slot) ? slot.readings.slice(1) : []
      const open = others.filter((other) => other._tag === 'Leaf' && typeof other.value !== 'bigint')
      if (open.length) choices.push(open.map((other) => [slot, other]))
      collect(readingOf(slot))
    }
  }
  collect(container)
  const partial: Array<readonly [Trial, next: number]> = [[[], 0]]
  for (const [trial, next] of partial)
    for (let index = next; index < choices.length && partial.length < MAX_TRIALS; index++)
      for (const choice of choices[index] as Trial) partial.push([[...trial, choice], index + 1])
  const whole = partial.length < MAX_TRIALS ? [] : [choices.flatMap((each) => each.slice(0, 1))]
  return [...partial.slice(1).map(([trial]) => trial), ...whole]
}

export const setTrial = (trial: Trial, isOn: boolean): void => {
  for (const [slot, reading] of trial) slot.trial = isOn ? reading : undefined
}

/** A list that notes whether a schema reads it as one, or takes it for an object, as valibot and ArkType may. */
export const watchedList = (items: unknown[], seen: { add: (use: 'list' | 'misread') => unknown }): unknown[] => {
  const watch = (name: string | symbol): string | symbol => {
    if (name === '0') seen.add('list')
    else if (typeof name === 'string' && !(name in items) && !/^(then|catch)$/.test(name)) seen.add('misread')
    return name
  }
  return new Proxy(items.length ? items : [undefined], {
    get: (target, name) => Reflect.get(target, watch(name)),
    has: (target, name) => watch(name) in target,
  })
}

export const isMisread = (seen: ReadonlySet<string>): boolean => seen.has('misread') && !seen.has('list')
