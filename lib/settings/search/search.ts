// Finds how each text must be read for a schema to accept the whole. The schema is only ever run, never looked into:
// every slot starts as text, and moves on to its next reading when an issue points at it.

import { MAX_DECODED } from '../../definitions/limits.js'
import type { Schema } from '../../definitions/schema.js'
import { exceeded } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { type Issue, membersPast, type Path, type Verdict, validate } from '../issues.js'
import { undoFallbacks } from './fallbacks.js'
import { bestRefusal, dataOf, readingOf, type Slot, setTrial, slotsIn, type Trial, trialsIn } from './slots.js'

/** An issue that no reading mends, and the slot nearest to it, which `path` leads to. */
interface Refusal {
  readonly slot: Slot
  readonly path: Path
  readonly issue: Issue
}

type SearchResult =
  | Exclude<Verdict, { readonly _tag: 'Refused' }>
  | { readonly _tag: 'Refused'; readonly refusals: ReadonlyArray<Refusal> }

/** The members of a union are tried in turn, each from the start. If none fits, the nearest is tried once more. */
interface Union {
  member: number
  readonly faults: number[]
}

/** Readings that are tried in vain for fields that no issue points at. */
const MAX_MISSES = 16

const TOO_MUCH = /* @__PURE__ */ exceeded(MAX_DECODED, `decoding has to try more than ${MAX_DECODED} values`)

/** The best issue may be another reading's, so its own path is kept only if that leads below the slot. */
const issueOf = ({ path, issue }: Refusal): Issue => (issue.path.length > path.length ? issue : { ...issue, path })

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

/** Decodes the tree. `prepare` runs before each try, and may add slots. It raises if there are too many tries. */
export const search = (schema: Schema, root: Slot, prepare: () => void): Verdict => {
  const unions = new Map<Slot, Union>()
  const trials = new Map<Slot, Trial[]>()
  let work = 0
  const counted = (slot: Slot): unknown => (++work > MAX_DECODED ? raise([TOO_MUCH]) : dataOf(readingOf(slot), counted))
  const run = (): Verdict => validate(schema, counted(root))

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
    'slots' in readingOf(slot) && path.length === issue.path.length && membersPast(issue).length > 0

  const nextMember = ({ slot, issue }: Refusal): boolean => {
    const members = membersPast(issue)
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
      const member = isInside(found) && membersPast(issue)[unions.get(found.slot)?.member ?? 0]
      if (member) return refusalsOf(member)
      return issue.kind === 'unknown' || found.slot.readings.length < 2
        ? found
        : { ...found, issue: bestRefusal(found.slot)?.[1] ?? issue }
    })

  const settle = (): SearchResult => {
    for (;;) {
      prepare()
      const verdict = run()
      if (verdict._tag === 'Async') return verdict
      if (verdict._tag === 'Accepted') return { _tag: 'Accepted', value: undoFallbacks(root, verdict.value, run) }
      if (!advance(verdict.issues)) return { _tag: 'Refused', refusals: refusalsOf(verdict.issues) }
    }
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
  return outcome._tag === 'Refused' ? { _tag: 'Refused', issues: outcome.refusals.map(issueOf) } : outcome
}
