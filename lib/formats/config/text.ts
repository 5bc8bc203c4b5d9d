// What every reader does with its text first, whatever the format.

import * as E from 'fp-ts/lib/Either.js'
import { bothProfiles, definitionsOf, malformed } from '../../definitions/checked.js'
import { MAX_NESTING } from '../../definitions/limits.js'
import type { Definitions, Entry, Profiles } from '../../definitions/records.js'
import { type BeanError, exceeded, invalid, type Position } from '../../errors/errors.js'
import { raise, raised } from '../../errors/raise.js'
import { attempt, type Result, unless } from '../../errors/result.js'
import { faultsOf } from '../../transformers/transformer.js'

/** Bytes in a file, and characters in a text given to a reader. */
export const MAX_FILE = 16 * 1024 * 1024

/** Keys, values, elements, attributes or lines in a file. The parsers take up to a kilobyte of memory for each. */
export const MAX_ITEMS = 400_000

export interface ReadOptions {
  /** The name that positions in errors carry. */
  readonly file?: string | undefined
}

/** Text with no byte order mark and only `\n` line ends, and the position of any offset in it. */
export interface Input {
  readonly text: string
  readonly file: string
  readonly locate: (offset: number) => Position
}

export const startOf = (file: string): Position => ({ file, line: 1, column: 1 })

export const tooLarge = (file: string): BeanError =>
  exceeded(MAX_FILE, `the file is larger than ${MAX_FILE / 1024 / 1024} MiB`, { at: startOf(file) })

export const tooMany = (at: Position): never =>
  raise([exceeded(MAX_ITEMS, `the file holds more than ${MAX_ITEMS} items`, { at })])

export const tooDeep = (at: Position): never =>
  raise([exceeded(MAX_NESTING, `the file nests more than ${MAX_NESTING} deep`, { at })])

/** What copying from a web page or a chat leaves behind, if it explains a syntax error near `offset`. */
export const pastedFault = ({ text, locate }: Input, offset: number): BeanError | undefined => {
  const fence = /^```/m.exec(text)
  if (fence)
    return invalid('a Markdown fence (```) stands in the file', { at: locate(fence.index), hint: 'Remove it.' })
  const start = text.lastIndexOf('\n', text.lastIndexOf('\n', offset) - 1) + 1
  const space = /(?<=^ *|:)\u00a0/m.exec(text.slice(start, offset + 200))
  if (!space) return undefined
  return invalid('a no-break space stands where a space must', {
    at: locate(start + space.index),
    hint: 'Type it anew.',
  })
}

const inputOf = (given: string, file: string): Input => {
  const text = given.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n')
  const starts = [0]
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1))
    if (starts.push(end + 1) > MAX_ITEMS) tooMany({ file, line: starts.length, column: 1 })
  const locate = (offset: number): Position => {
    let [low, high] = [0, starts.length - 1]
    while (low < high) {
      const middle = (low + high + 1) >> 1
      if ((starts[middle] as number) <= offset) low = middle
      else high = middle - 1
    }
    return { file, line: low + 1, column: offset - (starts[low] as number) + 1 }
  }
  return { text, file, locate }
}

/** Runs a reader, which may `raise` when it cannot go on. */
export const reading = <A>(file: string, read: () => A): Result<A> =>
  attempt(`${file} could not be read`, () => {
    try {
      return E.right(read())
    } catch (thrown) {
      const errors = raised(thrown)
      if (!errors) throw thrown
      return E.left(errors)
    }
  })

export const readText = <A>(given: unknown, file: string, read: (input: Input) => A): Result<A> => {
  if (typeof given !== 'string') return E.left([malformed('text to read', given)])
  return given.length > MAX_FILE ? E.left([tooLarge(file)]) : reading(file, () => read(inputOf(given, file)))
}

export const fileIn = (options: ReadOptions | undefined, otherwise: string): string =>
  typeof options?.file === 'string' ? options.file : otherwise

/** The definitions, unless their entries hold faults that count under any profile. */
export const faultless = (entries: Result<ReadonlyArray<Entry>>): Result<Definitions> => {
  if (entries._tag === 'Left') return entries
  const definitions = definitionsOf(entries.right)
  return unless(faultsOf(definitions), definitions)
}

/** The record without its `undefined` fields, which JSON would drop. */
export const compact = <T extends object>(record: T): T => {
  const kept: Partial<T> = {}
  for (const key in record) if (record[key] !== undefined) kept[key] = record[key]
  return kept as T
}

export const underProfiles = (entries: ReadonlyArray<Entry>, profiles: Profiles | undefined): ReadonlyArray<Entry> =>
  profiles?.length ? entries.map((entry) => ({ ...entry, profiles: bothProfiles(profiles, entry.profiles) })) : entries
