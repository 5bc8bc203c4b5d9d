// Runs a schema of either kind, and gives its complaints in one form.

import type { ContextEntry, ValidationError } from 'io-ts'
import { isObject, isPromise, pushTo, tagOf } from '../definitions/data.js'
import { isStandard, type Schema } from '../definitions/schema.js'

export type Path = ReadonlyArray<string>

export interface Issue {
  readonly path: Path
  /** What the schema wanted. The words come from the schema alone, so they hold no value. */
  readonly expected?: string | undefined
  /** Words of the schema's author, which may quote a value. */
  readonly message?: string | undefined
  /**
   * `type`: the type is wrong. `unknown`: the schema has no such key. `coerced`: the schema's own conversion failed.
   */
  readonly kind?: 'type' | 'unknown' | 'coerced' | undefined
  /** For a union: the issues of each member. */
  readonly members?: ReadonlyArray<ReadonlyArray<Issue>> | undefined
}

export type Verdict =
  | { readonly _tag: 'Accepted'; readonly value: unknown }
  | { readonly _tag: 'Refused'; readonly issues: ReadonlyArray<Issue> }
  | { readonly _tag: 'Async' }

/** The standard promises only `message` and `path`. The other fields are those that zod, valibot and ArkType add. */
interface StandardIssue extends Readonly<Record<string, unknown>> {
  readonly path?: ReadonlyArray<PropertyKey | { readonly key: PropertyKey }>
}

const STOCK_MESSAGE = /^(Invalid|Too (small|big)|Expected|Required)|must (be|contain)/

/** True of the messages that a library words itself. They say no more than `expected` does. */
export const isStock = (message: string | undefined): boolean => STOCK_MESSAGE.test(message ?? '')

const limitOf = ({ minimum, maximum, inclusive, origin, type = origin }: StandardIssue): string =>
  `${type}${/string|array|set/.test(`${type}`) ? ' of length' : ''} ${minimum === undefined ? '<' : '>'}${inclusive ? '=' : ''} ${minimum ?? maximum}`

/** A noun for what an issue asks for. */
const expectedOf = (issue: StandardIssue): string | undefined => {
  const { code, kind, type, expected, values, options = values, validation, format = validation } = issue
  // For these kinds, the library builds `expected` from the schema author's own words.
  if (/^(custom|predicate|union|intersection)$/.test(`${code}`) || /check|custom|^raw/.test(`${type}`)) return undefined
  if (Array.isArray(options)) return options.map((each) => (typeof each === 'string' ? `"${each}"` : each)).join(' | ')
  if (code === 'too_small' || code === 'too_big') return limitOf(issue)
  if (typeof format === 'string' && code !== 'invalid_type')
    return format === 'regex' ? `text of the form ${issue.pattern ?? 'asked for'}` : format
  if (kind === 'validation') return expected ? `value (${type} ${expected})` : `${type}`
  // For a key that is missing, valibot expects the key.
  if (typeof expected !== 'string' || (/object/.test(`${type}`) && expected.startsWith('"'))) return undefined
  return /^an? |^["(\d]|^\w+$/.test(expected) ? expected.replace(/^an? /, '') : `value (${expected})`
}

const standardIssues = (issue: StandardIssue, base: Path): Issue[] => {
  const { code, errors, unionErrors, issues, keys, expected, received } = issue
  const path = [...base, ...Array.from(issue.path ?? [], (step) => String(isObject(step) ? step.key : step))]
  if (code === 'unrecognized_keys') return (keys as string[]).map((key) => ({ path: [...path, key], kind: 'unknown' }))
  if (code === 'undeclared' || expected === 'never') return [{ path, kind: 'unknown' }]
  const below = (list: unknown, from: Path): Issue[] =>
    [list as StandardIssue].flat().flatMap((each) => standardIssues(each, from))
  let members: Issue[][] | undefined
  if (Array.isArray(unionErrors)) members = unionErrors.map((member) => below(member.issues, base))
  else if (code === 'invalid_union' && Array.isArray(errors)) members = errors.map((member) => below(member, path))
  else if (code === 'union' && Array.isArray(errors)) members = errors.map((member) => below(member, base))
  else if (issue.type === 'union' && Array.isArray(issues)) members = issues.map((member) => below(member, path))
  const ofMembers = members?.flat().map((each) => each.path.length === path.length && each.expected)
  const wanted =
    expectedOf(issue) ??
    (ofMembers?.length && ofMembers.every(Boolean) ? [...new Set(ofMembers)].join(' | ') : undefined)
  const message = `${issue.message}`
  const isType = issue.kind === 'schema' || /^(invalid_type|domain|proto)$/.test(`${code}`)
  const isCoerced = code === 'invalid_date' || (code === 'invalid_type' && /^(nan|invalid date)$/i.test(`${received}`))
  return [
    {
      path,
      expected: wanted,
      message: wanted && STOCK_MESSAGE.test(message) ? undefined : message,
      kind: isCoerced ? 'coerced' : isType ? 'type' : undefined,
      members,
    },
  ]
}

/** Whether a codec is a union, perhaps under `exact`, `readonly` or a brand. */
const isUnion = (codec: unknown): boolean => {
  const tag = `${tagOf(codec)}`
  return tag === 'UnionType' || (/^(Exact|Readonly|Refinement|Recursive)Type$/.test(tag) && isUnion(Object(codec).type))
}

/** The issues of errors whose contexts agree up to `depth`. An entry with its parent's value is a member, not a key. */
const codecIssues = (errors: ReadonlyArray<ValidationError>, depth: number, path: Path, name?: string): Issue[] => {
  const { type, actual } = errors[0]?.context[depth] ?? ({} as Partial<ContextEntry>)
  const expected = name ?? type?.name
  const groups = new Map<string, ValidationError[]>()
  const here: Issue[] = []
  for (const error of errors) {
    const next = error.context[depth + 1]
    if (next) pushTo(groups, next.key, error)
    else here.push({ path, expected, message: error.message })
  }
  const inner = Array.from(groups, ([key, group]) =>
    Object.is(group[0]?.context[depth + 1]?.actual, actual)
      ? codecIssues(group, depth + 1, path, expected)
      : codecIssues(group, depth + 1, [...path, key]),
  )
  return inner.length > 1 && isUnion(type) ? [{ path, expected, members: inner }] : [...here, ...inner.flat()]
}

/** Runs a schema. A throw counts as a refusal. */
export const validate = (schema: Schema, input: unknown): Verdict => {
  const name = isStandard(schema) ? undefined : schema.name
  let issues: Issue[] = []
  try {
    const result = isStandard(schema) ? schema['~standard'].validate(input) : schema.decode(input as string)
    if (isPromise(result)) {
      result.catch(() => {})
      return { _tag: 'Async' }
    }
    const { _tag, left, right, value, issues: found } = result as Record<string, unknown>
    if (isStandard(schema) ? !found : _tag === 'Right')
      return { _tag: 'Accepted', value: isStandard(schema) ? value : right }
    issues = found
      ? Array.from(found as StandardIssue[]).flatMap((issue) => standardIssues(issue, []))
      : codecIssues(left as ValidationError[], 0, [], name)
  } catch {
    // The thrown value is dropped, since it may quote the input.
  }
  return { _tag: 'Refused', issues: issues.length ? issues : [{ path: [], expected: name }] }
}

/** The issues of each union member that accepted the container, and refused only something inside it. */
export const membersPast = ({ members = [], path }: Issue): ReadonlyArray<ReadonlyArray<Issue>> =>
  members.flatMap((issues) => {
    const [first] = issues
    if (issues.length === 1 && first?.path.length === path.length) return membersPast(first)
    return issues.some((issue) => issue.path.length > path.length) ? [issues] : []
  })

/** What stands under a name in a schema's result, where that has the shape of the input. */
export const fieldOf = (output: unknown, name: string): unknown =>
  isObject(output) && Object.hasOwn(output, name) ? output[name] : undefined
