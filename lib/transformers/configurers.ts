// Runs a file's `Placeholders` and `Overrides` entries, each over only the definitions that it can change.

import { definitionsOf } from '../definitions/checked.js'
import { NONE, pushTo } from '../definitions/data.js'
import type { Definition, Definitions, Entry, Injection, Overrides, Placeholders } from '../definitions/records.js'
import { LOOSEST, spellings } from '../settings/sources.js'
import { plainKeys } from '../settings/syntax.js'
import { containerOf } from './collect.js'
import type { Configurer } from './declared.js'
import { declaredStep, sourcesOf } from './declared.js'
import { isUsage } from './notes.js'
import { idsIn } from './overrides.js'
import { holdsAny } from './pending.js'
import type { TransformStep } from './transformer.js'

/** For up to this many configurers, an index costs more than it saves. */
const FEW = 3

const namesIn = (injection: Injection): ReadonlyArray<unknown> => {
  if (injection._tag === 'Text') return injection.parts
  if (injection._tag === 'Ref' || injection._tag === 'IdRef') return [injection.target]
  if (injection._tag !== 'Bean') return NONE
  return [injection.class, injection.factory, injection.method, injection.parent, injection.scope]
}

/** The keys that a definition waits for, or `undefined` if a pass that has none of them may still change it. */
const keysAwaited = ({ id, bean, when, keyPrefix }: Definition): string[] | undefined => {
  const keys: string[] = []
  const isUnsure = (injection: Injection): boolean => {
    if (injection._tag === 'Text' && !injection.filled) return true
    if (injection._tag === 'Placeholder')
      return !keys.push(injection.key) || !!injection.section || !!containerOf(injection.as)
    return namesIn(injection).some((name) => {
      const found = typeof name === 'string' ? plainKeys(name, {}) : NONE
      for (const key of found ?? NONE) keys.push(key)
      return !found
    })
  }
  const isKnown = !when && !keyPrefix && !id.includes('${') && !holdsAny(bean, isUnsure)
  // An item of a list may be found under other keys than its own.
  return isKnown && !keys.some((key) => key.includes('[')) ? keys : undefined
}

/** The current entries, and the positions of those that a configurer may change. */
interface Index {
  readonly entries: ReadonlyArray<Entry>
  readonly put: (position: number, entry: Entry) => void
  readonly forPlaceholders: (configurer: Placeholders) => Iterable<number>
  readonly forOverrides: (configurer: Overrides) => Iterable<number>
}

/** The index may give a position that a configurer no longer changes. That costs a little time and does no harm. */
const indexOf = (given: ReadonlyArray<Entry>): Index => {
  const entries: Entry[] = []
  const byId = new Map<string, number[]>()
  const bySpelling = new Map<string, Set<number>>()
  const waiting = new Set<number>()
  const unsure = new Set<number>()
  let usage: number | undefined

  const put = (position: number, entry: Entry): void => {
    const old = entries[position] as Partial<Definition> | undefined
    if (old === entry) return
    entries[position] = entry
    waiting.delete(position)
    unsure.delete(position)
    if (isUsage(entry)) usage ??= position
    if (entry._tag !== 'Definition') return
    if (old?.id !== entry.id) pushTo(byId, entry.id, position)
    const keys = keysAwaited(entry)
    if (!keys) unsure.add(position)
    else if (keys.length) waiting.add(position)
    for (const spelling of keys?.flatMap((key) => spellings(LOOSEST, key)) ?? NONE)
      bySpelling.set(spelling, (bySpelling.get(spelling) ?? new Set<number>()).add(position))
  }
  for (const [position, entry] of given.entries()) put(position, entry)

  const forPlaceholders = (configurer: Placeholders): Iterable<number> => {
    const { ignoreUnresolvable, ...syntax } = configurer.options ?? {}
    const isUsual = Object.keys(syntax).length === 0 && !configurer.trim && configurer.nullText === undefined
    if (!isUsual) return entries.keys()
    const offered = sourcesOf(configurer).flatMap(({ values }) =>
      Object.keys(values ?? {}).map((key) => key.replace(/\[0\]$/, '')),
    )
    const met = ignoreUnresolvable ? offered.flatMap((key) => [...(bySpelling.get(key) ?? NONE)]) : waiting
    // A pass records the keys that it read if it sees an earlier pass's `Usage`, so that entry is included.
    return [...unsure, ...met, ...(usage === undefined ? NONE : [usage])]
  }

  const forOverrides = (configurer: Overrides & Pick<Definition, 'within'>): Iterable<number> => {
    const named = (id: string, within: Definition['within'] = NONE): number[] =>
      [...within, ''].flatMap((namespace) => byId.get(namespace + id) ?? [])
    const ids = sourcesOf(configurer).flatMap((source) => idsIn(source, configurer.options))
    const found = new Set(ids.flatMap((id) => named(id, configurer.within)))
    for (const position of found) {
      const { bean, within } = entries[position] as Partial<Definition>
      if (bean?._tag === 'Ref') for (const target of named(`${bean.target}`, within)) found.add(target)
    }
    return found
  }

  return { entries, put, forPlaceholders, forOverrides }
}

/** Has the same result as running each configurer in turn over all the definitions. */
export const configurersStep =
  (configurers: ReadonlyArray<Configurer>): TransformStep =>
  (definitions) => {
    if (configurers.length <= FEW) return configurers.reduce((each, entry) => declaredStep(entry)(each), definitions)
    const { entries, put, forPlaceholders, forOverrides } = indexOf(definitions.entries)
    let last: Definitions = definitions
    const runOver = (configurer: Configurer, concerned: Iterable<number>): readonly [number[], Definitions] => {
      const positions = [...new Set(concerned)].sort((a, b) => a - b)
      const part = positions.map((position) => entries[position] as Entry)
      return [positions, declaredStep(configurer)(definitionsOf(part, last))]
    }
    for (const configurer of configurers) {
      const isOverrides = configurer._tag === 'Overrides'
      const narrow = runOver(configurer, isOverrides ? forOverrides(configurer) : forPlaceholders(configurer))
      // A failed override runs again over all entries, so that its error can suggest any bean.
      const isFaulty = isOverrides && narrow[1].entries.length > narrow[0].length
      const [positions, result] = isFaulty ? runOver(configurer, entries.keys()) : narrow
      for (const [index, entry] of result.entries.entries()) put(positions[index] ?? entries.length, entry)
      last = result
    }
    return definitionsOf(entries, last)
  }
