// Spring's PropertyPlaceholderConfigurer reads only the variable that is spelt like the key. beanfold also finds
// `${lang}` as LANG, and warns where that changes a value.

import { bothProfiles, textOf } from '../../definitions/checked.js'
import type { Entry, Injection, Part, Placeholders } from '../../definitions/records.js'
import { childrenOf } from '../../definitions/walk.js'
import { type BeanError, invalid, type Position } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { expander } from '../../settings/expand.js'
import { compact } from '../config/text.js'

type Template = readonly [parts: ReadonlyArray<Part>, at: Position | undefined]

/** All in an injection that may hold placeholders. */
const templatesIn = (given: Injection): Template[] => {
  if (given._tag === 'Text') return [[given.parts, given.at]]
  const name = given._tag === 'Ref' ? given.target : given._tag === 'Bean' && given.class
  return [...(typeof name === 'string' ? [[[name], given.at] as const] : []), ...childrenOf(given).flatMap(templatesIn)]
}

const warningsFor = ({ sources = [], options, profiles }: Placeholders, entries: ReadonlyArray<Entry>): Entry[] => {
  const strictly = { ...options, ignoreUnresolvable: false }
  const here = expander(sources, strictly)
  const inSpring = expander(
    sources.map((source) => ({ ...source, relaxed: false })),
    strictly,
  )
  const warningFor = (id: string, [parts, at]: Template): BeanError[] => {
    const ours = here.expand(parts)
    const theirs = ours.settings.size ? inSpring.expand(parts) : ours
    // Where Spring finds no value at all, the variable is what was meant.
    if (theirs.errors.size || textOf(theirs) === textOf(ours)) return []
    const shared = new Set([...theirs.settings].map(({ key, source }) => `${key} ${source}`))
    const loose = [...ours.settings].find(({ key, source }) => !shared.has(`${key} ${source}`))
    const message = `${quote(`${loose?.key}`)} is read from ${loose?.source}, where this configurer does not look in Spring`
    const hint = 'If that is meant, use <context:property-placeholder>. If not, rename the key.'
    return loose ? [invalid(message, { id, at, hint })] : []
  }
  return entries.flatMap((entry) => {
    const warnings =
      entry._tag === 'Definition' ? templatesIn(entry.bean).flatMap((each) => warningFor(entry.id, each)) : []
    return warnings.length
      ? compact<Entry>({ _tag: 'Warnings', warnings, profiles: bothProfiles(profiles, entry.profiles) })
      : []
  })
}

/** The entries must have their settings read. */
export const looseNameWarnings = (entries: ReadonlyArray<Entry>): Entry[] =>
  entries.flatMap((entry) =>
    entry._tag === 'Placeholders' && entry.expectsExactNames ? warningsFor(entry, entries) : [],
  )
