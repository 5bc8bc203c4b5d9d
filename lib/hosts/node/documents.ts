// Chooses the documents of a settings file by profile, as Spring Boot does, and joins them into one source.
import { textOf } from '../../definitions/checked.js'
import type { NamedSource, Profiles, Written, WrittenMap } from '../../definitions/records.js'
import { type BeanError, type Errors, invalid } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { nearest } from '../../errors/suggest.js'
import { isCondition, type Line, sourceOf, withWarnings } from '../../formats/config/settings.js'
import { parseProfiles } from '../../formats/xml/profiles.js'
import { expander } from '../../settings/expand.js'
import { holds } from '../../transformers/profiles.js'

/** What decides which documents count. */
export interface Choice {
  /** The active profiles. Without any, the file's own `spring.profiles.active` counts. */
  readonly profiles?: ReadonlyArray<string> | undefined
  /** Fills the placeholders in the file's own `spring.profiles` settings. */
  readonly system: ReadonlyArray<NamedSource>
  /** Told under which other profiles the result might differ. */
  readonly onChoice?: ((others: Profiles) => void) | undefined
}

const CONDITION = 'spring.config.activate.on-profile'
const SHORTENED = /^(spring\.)?(config\.)?(activate\.)?on[-_]?[pP]rofile$/
const ON_PROFILE = /^spring\.(config\.activate\.on[-_]?[pP]rofile|profiles)(\[\d+\])?$/
const ACTIVATING = /^spring\.profiles\.((active|default|include)(\[|$)|group\.)/
const IMPORT = /^spring\.config\.import(\[0\])?$/

const linesOf = ({ name, values, positions }: NamedSource): Line[] =>
  Object.entries(values).map(([key, value]) => [key, value, positions?.[key] ?? { file: name }])

const commaSeparated = (text: string): string[] => text.split(',').flatMap((item) => item.trim() || [])

/** Splits `prod,eu`, as the command does. The whole name stays active too, since a bean's profile may be named so. */
export const splitProfiles = (names: ReadonlyArray<string>): string[] =>
  names.flatMap((name) => (name.includes(',') ? [name, ...commaSeparated(name)] : name))

/** A document, and when it counts. */
interface Conditioned {
  readonly source: NamedSource
  /** Empty if it counts under any profile. */
  readonly profiles: Profiles
  /** The first key of its condition, and the first that is not about profiles. */
  readonly condition: Line | undefined
  readonly unknown: Line | undefined
}

const termsOf = ([, value, at]: Line): Profiles =>
  commaSeparated(value).flatMap((expression) => {
    const hint = 'Join plain names with !, & and |, and put ( ) where & and | meet. A placeholder is not filled here.'
    const terms = /\$\{|["'[\]]/.test(expression) ? undefined : parseProfiles(`(${expression})`)
    return terms ?? raise([invalid('the profile expression is malformed', { at, hint })])
  })

const conditioned = (source: NamedSource): Conditioned => {
  const lines = linesOf(source).filter(([key, value]) => isCondition(key) && value.trim())
  return {
    source,
    profiles: lines.filter(([key]) => ON_PROFILE.test(key)).flatMap(termsOf),
    condition: lines[0],
    unknown: lines.find(([key]) => !ON_PROFILE.test(key)),
  }
}

/** The tree without the keys of its condition, and without the maps that held nothing else. */
const withoutCondition = (map: WrittenMap): WrittenMap => ({
  ...map,
  entries: map.entries.flatMap(([name, value]): WrittenMap['entries'] => {
    if (!('entries' in value)) return isCondition(value.key) ? [] : [[name, value]]
    const rest = value.key.startsWith('spring') ? withoutCondition(value) : value
    return value.entries.length && !rest.entries.length ? [] : [[name, rest]]
  }),
})

const listsIn = (written: Written): string[] =>
  'items' in written ? [written.key] : 'entries' in written ? written.entries.flatMap(([, each]) => listsIn(each)) : []

/** The keys of the lists that a key lies in, by the index that follows them. */
const listsAround = (key: string, index: RegExp): string[] =>
  Array.from(key.matchAll(index), (found) => key.slice(0, found.index))

const firstLineOf = ({ tree, positions = {} }: NamedSource): number[] => {
  const [[, first] = []] = tree?.entries ?? []
  const places = [...(first && 'at' in first ? [first.at] : []), ...Object.values(positions)]
  return places.length
    ? [places.reduce((least, at) => Math.min(least, at?.line ?? least), Number.MAX_SAFE_INTEGER)]
    : []
}

/** A later document wins, and one that has a list replaces all of an earlier one. */
const joined = (name: string, documents: ReadonlyArray<NamedSource>): NamedSource => {
  const replaced = new Set<string>()
  const kept = documents.toReversed().map((document) => {
    const all = linesOf(document).filter(([key]) => !isCondition(key))
    const lines = all.filter(([key]) => ![key, ...listsAround(key, /\[\d+\]/g)].some((each) => replaced.has(each)))
    for (const [key] of all) for (const each of [key, ...listsAround(key, /\[0\]/g)]) replaced.add(each)
    for (const key of document.tree ? listsIn(document.tree) : []) replaced.add(key)
    return lines
  })
  const trees = documents.flatMap(({ tree }) => (tree ? withoutCondition(tree) : []))
  return {
    ...sourceOf(name, kept.reverse().flat()),
    ...(documents.length > 1 && { documents: documents.flatMap(firstLineOf) }),
    ...(trees.length && { tree: { key: '', entries: trees.flatMap(({ entries }) => entries) } }),
  }
}

/** The given profiles or else the file's own, with those that it includes and the members of their groups. */
const activeProfiles = (common: NamedSource, { profiles, system }: Choice): string[] => {
  const using = expander([...system, common], {})
  const namesAt = (key: string): string[] => {
    const items: string[] = []
    while (Object.hasOwn(common.values, `${key}[${items.length}]`)) items.push(`${key}[${items.length}]`)
    return (items.length ? items : [key]).flatMap((each) => {
      const expansion = using.expand([common.values[each] ?? ''])
      const errors = Array.from(expansion.errors, (error) => ({ ...error, at: common.positions?.[each] }))
      return errors.length ? raise(errors as unknown as Errors) : commaSeparated(textOf(expansion))
    })
  }
  const chosen = profiles?.length ? splitProfiles(profiles) : namesAt('spring.profiles.active')
  const stated = [...namesAt('spring.profiles.include'), ...chosen]
  const defaults = stated.length ? [] : namesAt('spring.profiles.default')
  const active = new Set(stated.length ? stated : defaults.length ? defaults : ['default'])
  for (const name of active) for (const member of namesAt(`spring.profiles.group.${name}`)) active.add(member)
  return [...active]
}

const warningAt = (line: Line | undefined, message: string, hint: string): BeanError[] =>
  line ? [invalid(message, { at: line[2], hint })] : []

const isNearCondition = ([written]: Line): boolean => {
  const key = written.replace(/\[0\]$/, '')
  return !isCondition(key) && !key.includes('[') && (SHORTENED.test(key) || !!nearest(key, [CONDITION]))
}

/** Warnings about a document that counts: for a misspelt condition, and for what Spring Boot would act on. */
const ignoredIn = ({ source, condition }: Conditioned): BeanError[] => {
  const firstOf = (keys: RegExp): Line | undefined =>
    linesOf(source).find(([key, value]) => keys.test(key) && value.trim())
  return [
    ...warningAt(
      linesOf(source).find(isNearCondition),
      'this key is no condition, so it does not keep its document to a profile',
      `Write ${CONDITION}.`,
    ),
    ...warningAt(firstOf(IMPORT), 'spring.config.import is not followed', 'Load each file as a source of its own.'),
    ...warningAt(
      condition && firstOf(ACTIVATING),
      'a document with a condition cannot activate profiles, so this setting activates none',
      'Use spring.profiles.group in a document without a condition.',
    ),
  ]
}

/** The profiles that the conditions name and that are not active. */
const otherProfiles = (documents: ReadonlyArray<Conditioned>, active: ReadonlyArray<string>): Profiles => {
  const names = new Set(documents.flatMap(({ profiles }) => profiles.flatMap((term) => term.match(/[^!&\s]+/g) ?? [])))
  return [...names].flatMap((name) => (!active.includes(name) ? name : name === 'default' ? '!default' : []))
}

const HOW_TO_CHOOSE = 'Give loadSource or loadFile the option profiles, or the command --profile.'

/** The settings of the documents that count. `documents` is not empty. */
export const chosenFrom = (documents: ReadonlyArray<NamedSource>, choice: Choice): NamedSource => {
  const [first, second] = documents as [NamedSource, NamedSource?]
  if (!second && !Object.keys(first.values).some((key) => key.startsWith('spring.'))) return first
  const all = documents.map(conditioned)
  const [only] = second ? [] : all
  // A file such as application-dev.yml is chosen by being named.
  if (only && !(only.condition && choice.profiles)) {
    const message = 'no profiles are given, so the file is read in spite of this condition'
    return withWarnings(first, [...warningAt(only.condition, message, HOW_TO_CHOOSE), ...ignoredIn(only)])
  }
  const common = all.flatMap(({ source, condition }) => (condition ? [] : source))
  const active = common.length < all.length ? activeProfiles(joined(first.name, common), choice) : []
  choice.onChoice?.(otherProfiles(all, active))
  const holding = all.filter(({ profiles }) => holds(profiles, active))
  const counted = holding.filter(({ unknown }) => !unknown)
  const hasUnreadVariable =
    !choice.profiles?.length &&
    choice.system.some(({ values }) =>
      commaSeparated(values.SPRING_PROFILES_ACTIVE ?? '').some((name) => !active.includes(name)),
    )
  const sources = counted.map(({ source }) => source)
  return withWarnings(joined(first.name, sources), [
    ...documents.flatMap(({ warnings = [] }) => warnings),
    ...warningAt(
      hasUnreadVariable ? all.find(({ profiles }) => profiles.length)?.condition : undefined,
      'SPRING_PROFILES_ACTIVE is set, but does not choose the documents of this file',
      HOW_TO_CHOOSE,
    ),
    ...holding.flatMap(({ unknown }) =>
      warningAt(
        unknown,
        'this condition cannot be decided, so its document is left out',
        'Of the conditions of Spring Boot, only spring.config.activate.on-profile is read.',
      ),
    ),
    ...counted.flatMap(ignoredIn),
  ])
}
