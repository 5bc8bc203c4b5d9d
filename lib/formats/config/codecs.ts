// io-ts codecs whose errors each have one plain path and one message, so that they can be tied to a line of a file.
// They check and never copy, since positions are kept by the identity of the maps and lists.
import * as E from 'fp-ts/lib/Either.js'
import * as t from 'io-ts'
import { isRecord, kindOf, own } from '../../definitions/data.js'
import { type BeanError, invalid } from '../../errors/errors.js'
import { listed, quote } from '../../errors/report.js'
import { nearest } from '../../errors/suggest.js'
import type { Document } from './document.js'

interface Complaint extends t.ValidationError {
  /** The key is at fault, not its value. */
  readonly isKey?: boolean
  readonly suggestion?: string | undefined
  readonly hint?: string | undefined
}

type Check = (input: unknown, context: t.Context) => ReadonlyArray<Complaint>

export const codec = <A>(name: string, check: Check): t.Type<A, A, unknown> => {
  const validate: t.Validate<unknown, A> = (input, context) => {
    const complaints = check(input, context)
    return complaints.length ? t.failures([...complaints]) : t.success(input as A)
  }
  return new t.Type<A, A, unknown>(name, (input): input is A => !check(input, []).length, validate, t.identity)
}

export const complaintsOf = (type: t.Any, input: unknown, context: t.Context): ReadonlyArray<Complaint> => {
  const result = type.validate(input, context)
  return E.isLeft(result) ? result.left : []
}

export const complain = (context: t.Context, message: string, details?: Partial<Complaint>): Complaint[] => [
  { value: undefined, context, message, ...details },
]

const wrongKind = (name: string, input: unknown, context: t.Context): Complaint[] => {
  const kind = kindOf(input).replace('an object', 'a map').replace('an array', 'a list').replace('a string', 'text')
  return complain(context, `expected ${name}, but found ${input === null || input === '' ? 'nothing' : kind}`)
}

export const guarded = <A>(name: string, is: (input: unknown) => input is A): t.Type<A, A, unknown> =>
  codec(name, (input, context) => (is(input) ? [] : wrongKind(name, input, context)))

export const oneOf = <const A extends string>(...names: A[]): t.Type<A, A, unknown> => {
  const name = listed(names).replace(' and ', ' or ')
  return codec(name, (input, context) =>
    names.includes(input as A)
      ? []
      : complain(context, `expected ${name}`, { suggestion: nearest(`${typeof input === 'string' && input}`, names) }),
  )
}

const inside = (type: t.Any, key: string | number, value: unknown, context: t.Context): ReadonlyArray<Complaint> =>
  complaintsOf(type, value, t.appendContext(context, `${key}`, type, value))

export const listOf = <A>(item: t.Type<A, A, unknown>): t.Type<A[], A[], unknown> =>
  codec('a list', (input, context) =>
    Array.isArray(input)
      ? input.flatMap((each, index) => inside(item, index, each, context))
      : wrongKind('a list', input, context),
  )

export const mapOf = <A>(item: t.Type<A, A, unknown>): t.Type<Record<string, A>, Record<string, A>, unknown> =>
  codec('a map', (input, context) =>
    isRecord(input)
      ? Object.keys(input).flatMap((key) => inside(item, key, input[key], context))
      : wrongKind('a map', input, context),
  )

/** A list, a map or a single value, each with its own codec, so that an error is about the form that was meant. */
export const byShape = <List = never, Fields = never, Single = never>(
  name: string,
  forms: {
    list?: t.Type<List, List, unknown>
    map?: t.Type<Fields, Fields, unknown>
    single?: t.Type<Single, Single, unknown>
  },
): t.Type<List | Fields | Single, List | Fields | Single, unknown> =>
  codec(name, (input, context) => {
    const form = Array.isArray(input) ? forms.list : isRecord(input) ? forms.map : forms.single
    return form ? complaintsOf(form, input, context) : wrongKind(name, input, context)
  })

/** The first codec for a map that has `key`, and the second for any other value. */
export const byKey = <With, Without>(
  key: string,
  withKey: t.Type<With, With, unknown>,
  without: t.Type<Without, Without, unknown>,
): t.Type<With | Without, With | Without, unknown> =>
  codec(without.name, (input, context) =>
    complaintsOf(isRecord(input) && key in input ? withKey : without, input, context),
  )

export const oneOrMany = <A>(item: t.Type<A, A, unknown>): t.Type<A | A[], A | A[], unknown> =>
  byShape(`${item.name} or a list`, { list: listOf(item), map: item, single: item })

/** Shows `example` to whoever gives the wrong kind of value. A fault deeper in the value keeps its own words. */
export const like = <A>(example: string, type: t.Type<A, A, unknown>): t.Type<A, A, unknown> =>
  codec(type.name, (input, context) =>
    complaintsOf(type, input, context).map((complaint) =>
      complaint.context === context ? { hint: `Write it as ${example}.`, ...complaint } : complaint,
    ),
  )

/** What helps with a key that a map does not take. */
interface Advice {
  /** More keys that are worth suggesting. */
  readonly others?: ReadonlyArray<string>
  /** The right key for each of the words that other containers use. */
  readonly synonyms?: Readonly<Record<string, string>>
  /** Where such a key may belong, for when there is nothing to suggest. */
  readonly elsewhere?: string
  /** What to write if a required key is missing. */
  readonly ifMissing?: string
}

type Fields<Required extends t.Props, Optional extends t.Props> = t.TypeOfProps<Required> &
  t.TypeOfPartialProps<Optional>

/** A map with these keys and no others, but for those that `isFree` accepts. */
export const fields = <Required extends t.Props, Optional extends t.Props>(
  required: Required,
  optional: Optional,
  { isFree, ifMissing: hint, ...advice }: Advice & { isFree?: (key: string) => boolean } = {},
): t.Type<Fields<Required, Optional>, Fields<Required, Optional>, unknown> => {
  const known = new Map<string, t.Any>(Object.entries({ ...required, ...optional }))
  return codec('a map', (input, context) => {
    if (!isRecord(input)) return wrongKind('a map', input, context)
    const found = Object.keys(input).flatMap((key) => {
      const type = known.get(key)
      if (type) return inside(type, key, input[key], context)
      return isFree?.(key) ? [] : unknownKey(key, [...known.keys()], context, advice)
    })
    const missing = found.length ? [] : Object.keys(required).filter((key) => !(key in input))
    return missing.length
      ? complain(context, `the key ${quote(missing[0] as string)} is missing`, hint ? { hint } : {})
      : found
  })
}

export const unknownKey = (
  key: string,
  valid: ReadonlyArray<string>,
  context: t.Context,
  { others = [], synonyms = {}, elsewhere }: Advice,
): Complaint[] => {
  const suggestion = own(synonyms, key.replace(/[-_]/g, '').toLowerCase()) ?? nearest(key, [...valid, ...others])
  const choices = [elsewhere ?? [], `The keys here are: ${valid.join(', ')}.`].flat().join('\n')
  const details = /^[^:\s]+:\S/.test(key)
    ? { hint: 'Put a space after the colon.' }
    : { suggestion, hint: suggestion === undefined ? choices : undefined }
  return complain(t.appendContext(context, key, t.unknown), `unknown key ${quote(key)}`, { isKey: true, ...details })
}

/** The errors of the value at `key` of `container`, each at the position of what is wrong. */
export const validate = (
  type: t.Any,
  document: Document,
  container: object,
  key: string | number,
  id?: string,
): BeanError[] => {
  const value = (container as Record<string, unknown>)[key]
  const context = [
    { key: '', type, actual: container },
    { key: `${key}`, type, actual: value },
  ]
  return complaintsOf(type, value, context).map(({ context: path, message, isKey, suggestion, hint }) => {
    const last = path.at(-1) as t.ContextEntry
    const spot = document.spotOf(path.at(-2)?.actual, last.key)
    const subject = path.slice(2).findLast((entry) => !/^\d+$/.test(entry.key))?.key
    const text = isKey || subject === undefined ? `${message}` : `${subject}: ${message}`
    return invalid(text, { id, at: (isKey ? spot?.key : spot?.value) ?? document.start, suggestion, hint })
  })
}
