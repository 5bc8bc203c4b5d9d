// Finds how each text must be read for a schema to accept the whole. The schema is only ever run, never looked into:
// every slot starts as text, and moves on to its next reading when an issue points at it.

import { MAX_DECODED } from '../../definitions/limits.js'
import type { Schema } from '../../definitions/schema.js'
import { type BeanError, exceeded, invalid } from '../../errors/errors.js'
import { type Issue, type Path, type Verdict, validate } from '../issues.js'
import { NOTHING, undoFallbacks } from './fallbacks.js'
import { bestRefusal, dataOf, readingOf, type Slot, setTrial, slotsIn, type Trial, trialsIn } from './slots.js'

/** An issue that no reading mends, and the slot nearest to it, which `path` leads to. */
export interface Refusal {
  readonly slot: Slot
  readonly path: Path
  readonly issue: Issue
}

export type Outcome =
  | { readonly _tag: 'Accepted'; readonly value: unknown }
  | { readonly _tag: 'Refused'; readonly refusals: ReadonlyArray<Refusal> }
  /** `slot` is the text that it failed at, if that is known. */
  | { readonly _tag: 'Failed'; readonly error: BeanError; readonly slot?: Slot | undefined }

/** The members of a union are tried in turn, each from the start. If none fits, the nearest is tried once more. */
interface Union {
  member: number
  readonly faults: number[]
}

/** Readings that are tried in vain for fields that no issue points at. */
const MAX_MISSES = 16

const ASYNC = /* @__PURE__ */ invalid('the schema gave a promise: it is asynchronous, or a function in it threw', {
  hint: 'Settings are decoded by plan, which awaits nothing. Move an asynchronous check into a bean; a transform that fails should add an issue, and not throw.',
})
const TOO_MUCH = /* @__PURE__ */ exceeded(MAX_DECODED, `decoding has to try more than ${MAX_DECODED} values`)

const locate = (root: Slot, issue: Issue): Refusal => {
  let slot = root
  let depth = 0
  for (const name of issue.path) {
    const reading = readingOf(slot)
    const inner = 'slots' in reading && reading.slots.get(name)
    if (!inner) break
    slot = inner
    depth++
  }
  return { slot, path: issue.path.slice(0, depth), issue }
}

const leavesOf = (slot: Slot): Slot[] => {
  const reading = readingOf(slot)
  return reading._tag === 'Leaf' ? [slot] : slotsIn(reading).flatMap(([, inner]) => leavesOf(inner))
}

/** The members of a union that got past the container at its path. */
const membersOf = ({ members = [], path }: Issue): ReadonlyArray<ReadonlyArray<Issue>> =>
  members.flatMap((issues) => {
    const [first] = issues
    if (issues.length === 1 && first?.path.length === path.length) return membersOf(first)
    return issues.some((issue) => issue.path.length > path.length) ? [issues] : []
  })

/** Decodes the tree. `prepare` runs before each try, and may add slots. */
export const search = (schema: Schema, root: Slot, prepare?: () => void): Outcome => {
  const unions = new Map<Slot, Union>()
  const trials = new Map<Slot, Trial[]>()
  let work = 0
  const run = (): Verdict =>
    validate(
      schema,
      dataOf(readingOf(root), () => work++),
    )

  const restart = (slot: Slot): void => {
    for (const inner of new Set(slot.readings.flatMap(slotsIn).map(([, each]) => each))) {
      inner.refused.clear()
      inner.trial = undefined
      unions.delete(inner)
      trials.delete(inner)
      restart(inner)
    }
  }

  const isInside = ({ slot, path, issue }: Refusal): boolean =>
    'slots' in readingOf(slot) && path.length === issue.path.length && membersOf(issue).length > 0

  const nextMember = ({ slot, issue }: Refusal): boolean => {
    const members = membersOf(issue)
    const union = unions.get(slot) ?? { member: 0, faults: [] }
    unions.set(slot, union)
    const issues = members[union.member] ?? []
    if (advance(issues)) return true
    if (union.faults.length >= members.length) return false
    union.faults.push(issues.length || Number.POSITIVE_INFINITY)
    const { faults } = union
    union.member = faults.length < members.length ? faults.length : faults.indexOf(Math.min(...faults))
    restart(slot)
    return true
  }

  /** An issue with a whole object may be about any text in it, such as the tag of a union. */
  const nextTrial = (slot: Slot): boolean => {
    const waiting = trials.get(slot) ?? [[], ...trialsIn(readingOf(slot))]
    trials.set(slot, waiting)
    setTrial(waiting.shift() ?? [], false)
    setTrial(waiting[0] ?? [], true)
    return waiting.length > 0
  }

  const nextReading = ({ slot, path, issue }: Refusal): boolean => {
    const reading = readingOf(slot)
    const isBelow = path.length < issue.path.length
    // The schema has taken the text apart itself, or wants a field that nobody can give.
    if (issue.kind === 'unknown' || (isBelow && reading._tag !== 'List')) return false
    if (issue.kind === 'coerced' && reading._tag === 'Leaf' && typeof reading.value === 'string') return false
    if (slot.refused.has(reading) && !slot.trial) return false
    if (reading._tag === 'Fields' && issue.kind !== 'type' && nextTrial(slot)) return true
    slot.refused.set(reading, issue)
    slot.trial = undefined
    return true
  }

  /** Moves each slot with an issue on by one reading, and says whether any moved. */
  const advance = (issues: ReadonlyArray<Issue>): boolean => {
    const bySlot = new Map(
      issues
        .toReversed()
        .map((issue) => locate(root, issue))
        .map((each) => [each.slot, each]),
    )
    return Array.from(bySlot.values(), (each) => (isInside(each) ? nextMember : nextReading)(each)).includes(true)
  }

  const refusalsOf = (issues: ReadonlyArray<Issue>): Refusal[] =>
    issues.flatMap((issue) => {
      const found = locate(root, issue)
      const member = isInside(found) && membersOf(issue)[unions.get(found.slot)?.member ?? 0]
      if (member) return refusalsOf(member)
      return issue.kind === 'unknown' ? found : { ...found, issue: bestRefusal(found.slot)?.[1] ?? issue }
    })

  /** The text without which the schema gives no promise. */
  const promisingText = (): Slot | undefined =>
    leavesOf(root).find((slot) => {
      slot.trial = NOTHING
      const isAnswered = work <= MAX_DECODED && run()._tag !== 'Async'
      slot.trial = undefined
      return isAnswered
    })

  const settle = (): Outcome => {
    while (work <= MAX_DECODED) {
      prepare?.()
      const verdict = run()
      if (verdict._tag === 'Async') return { _tag: 'Failed', error: ASYNC, slot: promisingText() }
      if (verdict._tag === 'Accepted') {
        const value = undoFallbacks(root, verdict.value, () => (work <= MAX_DECODED ? run() : verdict))
        if (work <= MAX_DECODED) return { _tag: 'Accepted', value }
      } else if (!advance(verdict.issues)) return { _tag: 'Refused', refusals: refusalsOf(verdict.issues) }
    }
    return { _tag: 'Failed', error: TOO_MUCH }
  }

  let outcome = settle()
  // A union may pick its member by the type of one field, and then complain only of the others.
  const tried = new Set<Slot>()
  let misses = 0
  while (outcome._tag === 'Refused' && misses < MAX_MISSES) {
    const { length } = outcome.refusals
    const refused = new Set(outcome.refusals.map(({ slot }) => slot))
    const parents = outcome.refusals.map(({ path }) => locate(root, { path: path.slice(0, -1) }).slot)
    const parent = parents.find((slot) => !tried.has(slot) && readingOf(slot)._tag === 'Fields')
    if (!parent) break
    tried.add(parent)
    const singles = trialsIn(readingOf(parent)).filter(([first, second]) => first && !second && !refused.has(first[0]))
    // The empty trial comes last, and puts all back as it was.
    for (const trial of singles.length ? [...singles.slice(0, MAX_MISSES), []] : []) {
      restart(parent)
      setTrial(trial, true)
      const next = settle()
      const isBetter = next._tag === 'Accepted' || (next._tag === 'Refused' && next.refusals.length < length)
      if (isBetter) {
        outcome = next
        break
      }
      misses++
    }
  }
  return outcome
}
