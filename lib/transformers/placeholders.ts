import { freeze, malformed } from '../definitions/checked.js'
import { FLAG, optionFaults, type Rule, rule } from '../definitions/options.js'
import type { Entry, NamedSource, PlaceholderOptions, Source } from '../definitions/records.js'
import { keysIn } from '../settings/slips.js'
import { asNamed, sourceFaults } from '../settings/sources.js'
import { filler } from './fill.js'
import { type Finish, isUsage, type Usage } from './notes.js'
import { changeEntries } from './pending.js'
import { fromStep, halt, type TransformStep, type TypedTransformer } from './transformer.js'

const usageOf = (files: ReadonlyArray<NamedSource>, read: ReadonlyArray<string>): Usage => {
  const known = new Set(read)
  const unread = files.flatMap((file) =>
    keysIn(file).flatMap((each) => (known.has(each.key) ? [] : { ...each, ...(file.relaxed && { relaxed: true }) })),
  )
  return { _tag: 'Warnings', warnings: [], read, unread }
}

const fillStep =
  (sources: ReadonlyArray<NamedSource>, options: PlaceholderOptions, finish?: Finish): TransformStep =>
  (definitions) => {
    const { fill, added, written, read } = filler(definitions, { sources, options, finish })
    const files = sources.filter(({ isFile }) => isFile)
    const more = (): ReadonlyArray<Entry> => {
      // Only the last pass can tell that nothing reads a file's key, so earlier passes record the keys that they read.
      const matters = files.length || options.ignoreUnresolvable || definitions.entries.some(isUsage)
      const warnings = sources.flatMap((source) => source.warnings ?? [])
      const noted: Entry[] = warnings.length ? [...added, { _tag: 'Warnings', warnings }] : [...added]
      return matters ? [...noted, usageOf(files, read())] : noted
    }
    const changed = changeEntries(definitions, (entry) => (entry._tag === 'Definition' ? fill(entry) : entry), more)
    if (changed.filled && !written.size) return changed
    return freeze({ ...changed, filled: [...new Map([...(changed.filled ?? []), ...written])] })
  }

const isMark = (mark: unknown): boolean => typeof mark === 'string' && mark !== ''
const MARK: Rule = rule('text that is not empty', isMark)
const RULES: Readonly<Record<keyof PlaceholderOptions, Rule>> = {
  prefix: MARK,
  suffix: MARK,
  separator: rule(MARK.name, (mark) => mark === null || isMark(mark)),
  escape: MARK,
  ignoreUnresolvable: FLAG,
}

/** Like `fillStep`, for sources and options that nothing has validated. */
export const guardedFill = (
  sources: ReadonlyArray<Source>,
  options: PlaceholderOptions,
  finish?: Finish,
): TransformStep => {
  return (definitions) => {
    const named = Array.isArray(sources)
      ? sources.map((each, index) => asNamed(each, `source ${index + 1}`))
      : undefined
    const faults = [
      ...(named?.flatMap(sourceFaults) ?? [malformed('an array of sources', sources)]),
      ...optionFaults(options, RULES),
    ]
    return named && !faults.length ? fillStep(named, options, finish)(definitions) : halt(definitions, faults)
  }
}

/** A transformer that fills placeholders from `sources`; the first source that has a key wins. */
export const fillPlaceholders = (sources: ReadonlyArray<Source>, options: PlaceholderOptions = {}): TypedTransformer =>
  fromStep(guardedFill(sources, options))
