// A schema with a fallback, such as `withFallback(t.number, 7)`, accepts the text "8080" and gives 7. Such a schema
// also gives 7 for a meaningless value. That reveals the fallback, and the text's other readings are then tried.

import { isObject } from '../../definitions/data.js'
import { fieldOf, type Verdict } from '../issues.js'
import { isBlank } from '../parse.js'
import { isText, isUntried, leaf, readingOf, type Slot, setTrial, slotsIn, type Trial, trialsIn } from './slots.js'

/** A reading that no schema takes for a setting. */
const NOTHING = /* @__PURE__ */ leaf(/* @__PURE__ */ Symbol('no setting'))

const comparablePartsOf = (value: object): unknown[] =>
  value instanceof Map || value instanceof Set
    ? [...value]
    : value instanceof Date || value instanceof RegExp || 'href' in value
      ? [String(value), Number(value)]
      : Object.entries(value).flat()

/** Whether two results look alike. Functions and what is private cannot be compared, and count as alike. */
const isAlike = (a: unknown, b: unknown, seen = new Set<unknown>()): boolean => {
  if (Object.is(a, b) || seen.has(a) || (typeof a === 'function' && typeof b === 'function')) return true
  if (!isObject(a) || !isObject(b)) return false
  seen.add(a)
  const [these, those] = [comparablePartsOf(a), comparablePartsOf(b)]
  return these.length === those.length && these.every((part, index) => isAlike(part, those[index], seen))
}

/** The texts that did not come out as they went in, by path. */
const changedTexts = (slot: Slot, output: unknown, path: string): Array<[string, Slot]> => {
  const reading = readingOf(slot)
  if (reading._tag === 'Leaf') return isText(slot) && reading.value !== output ? [[path, slot]] : []
  return slotsIn(reading).flatMap(([name, inner]) => changedTexts(inner, fieldOf(output, name), `${path}\0${name}`))
}

/** The empty texts that came out as 0, as from `z.coerce.number()`. Nobody means that where there is a default. */
const zeroedBlanks = (slot: Slot, output: unknown): Slot[] => {
  const reading = readingOf(slot)
  if (reading._tag === 'Leaf') return output === 0 && isText(slot) && isBlank(reading.value as string) ? [slot] : []
  return slotsIn(reading).flatMap(([name, inner]) => zeroedBlanks(inner, fieldOf(output, name)))
}

/** Gives the schema's result after retrying each text that a fallback swallowed with the text's other readings. */
export const undoFallbacks = (root: Slot, accepted: unknown, run: () => Verdict): unknown => {
  const suspects = new Map(changedTexts(root, accepted, ''))
  if (!suspects.size) return accepted
  const tried = (trial: Trial): Verdict => {
    const before = trial.map(([slot]) => slot.trial)
    setTrial(trial, true)
    const verdict = run()
    for (const [index, [slot]] of trial.entries()) slot.trial = before[index]
    return verdict
  }
  // One run with meaningless values clears every suspect that the schema then refuses.
  const together = tried(Array.from(suspects.values(), (slot) => [slot, NOTHING]))
  if (together._tag === 'Refused')
    for (const { path } of together.issues) suspects.delete(path.map((name) => `\0${name}`).join(''))
  const left = new Set(suspects.values())
  const isSuspect = (slot: Slot): boolean =>
    left.has(slot) || slotsIn(readingOf(slot)).some(([, each]) => isSuspect(each))
  let output = accepted

  const improves = (trial: Trial): boolean => {
    const verdict = tried(trial)
    if (verdict._tag !== 'Accepted' || isAlike(verdict.value, output)) return false
    setTrial(trial, true)
    output = verdict.value
    return true
  }
  const visit = (slot: Slot): void => {
    if (!isSuspect(slot)) return
    const blind = tried([[slot, NOTHING]])
    if (blind._tag === 'Accepted' && isAlike(blind.value, output))
      slot.readings
        .filter((reading) => isUntried(slot, reading))
        .some((reading) => [[], ...trialsIn(reading)].some((trial) => improves([[slot, reading], ...trial])))
    for (const [, inner] of slotsIn(readingOf(slot))) visit(inner)
  }
  visit(root)
  for (const slot of zeroedBlanks(root, output)) {
    const absent = slot.readings.find(({ _tag }) => _tag === 'Absent')
    if (absent) improves([[slot, absent]])
  }
  return output
}
