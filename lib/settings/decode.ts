import { inOrder, NONE } from '../definitions/data.js'
import type { Schema } from '../definitions/schema.js'
import { type BeanError, invalid } from '../errors/errors.js'
import { along, type Bound, inputOf, MISFIT, placesIn } from './bound.js'
import { type Issue, membersPast, type Verdict, validate } from './issues.js'
import { searchIn } from './search/index.js'

// Runs a schema on a bound input. A valid input of a declared shape takes one run. More runs are needed only when the
// schema refuses a place that has other readings, or when a place's shape is unknown.

/** `bound` is the input as it was read in the end. */
export type Decoding = { readonly bound: Bound } & (
  | Exclude<Verdict, { readonly _tag: 'Async' }>
  /** `culprit` is the place where the schema failed, if that is known. */
  | { readonly _tag: 'Failed'; readonly error: BeanError; readonly culprit?: Bound | undefined }
)

const ASYNC = /* @__PURE__ */ invalid('the schema gave a promise: it is asynchronous, or a function in it threw', {
  hint: 'Settings are decoded by plan, which awaits nothing. Move an asynchronous check into a bean; a transform that fails should add an issue, and not throw.',
})

/** The limit on runs to try other readings, and on runs to find the text that makes a schema give a promise. */
const MAX_RUNS = 100

const NO_SETTING = /* @__PURE__ */ Symbol('no setting')

/** The place whose text makes the schema give a promise, found by replacing each text in turn. */
const culpritIn = (schema: Schema, root: Bound): Bound | undefined =>
  placesIn(root)
    .filter(({ kind, first }) => kind === 'value' && first)
    .slice(0, MAX_RUNS)
    .find(
      (place) =>
        validate(
          schema,
          inputOf(root, (each) => (each === place ? NO_SETTING : each.value)),
        )._tag !== 'Async',
    )

/** For a union of objects, the issues of the member that was bound: the one whose fields the input has places for. */
const nearestIssues = (bound: Bound, issues: ReadonlyArray<Issue>): Issue[] => {
  const distance = (member: ReadonlyArray<Issue>): number =>
    member.length + MISFIT * member.filter(({ path }) => along(bound, path).length <= path.length).length
  return issues.flatMap((issue) => {
    const [nearest] = inOrder(membersPast(issue), distance)
    return nearest ? nearestIssues(bound, nearest) : issue
  })
}

const run = (schema: Schema, given: Bound): Decoding => {
  const isOpen = placesIn(given).some(({ kind }) => kind === 'open')
  const [bound, verdict] = isOpen ? searchIn(schema, given) : [given, validate(schema, inputOf(given))]
  if (verdict._tag === 'Async') return { _tag: 'Failed', error: ASYNC, culprit: culpritIn(schema, bound), bound }
  return verdict._tag === 'Refused'
    ? { _tag: 'Refused', issues: nearestIssues(bound, verdict.issues), bound }
    : { ...verdict, bound }
}

/** Moves each place in `due` to its next reading. After the last reading, a place returns to its first for good. */
const moved = (place: Bound, due: ReadonlySet<string>): Bound => {
  const { others, ...present } = place
  if (others?.length && due.has(place.name)) {
    const [next, ...rest] = others as [Bound, ...Bound[]]
    return { ...next, others: place.isRetry ? rest : [...rest, { ...present, isRetry: true }], isRetry: true }
  }
  return place.parts
    ? { ...place, parts: new Map(Array.from(place.parts, ([name, part]) => [name, moved(part, due)])) }
    : place
}

export const decodeBound = (schema: Schema, first: Bound): Decoding => {
  let bound = first
  for (let runs = 1; ; runs++) {
    const decoding = run(schema, bound)
    const issues = decoding._tag === 'Refused' && runs < MAX_RUNS ? decoding.issues : NONE
    const due = issues.flatMap(({ path }) => along(bound, path).findLast(({ others }) => others?.length)?.name ?? NONE)
    if (!due.length) return decoding
    bound = moved(bound, new Set(due))
  }
}
