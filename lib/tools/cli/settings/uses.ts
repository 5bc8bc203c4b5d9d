// Finds each place where definitions read a setting. It looks at no source.

import { textOf } from '../../../definitions/checked.js'
import { MAX_NESTING } from '../../../definitions/limits.js'
import type {
  Conversion,
  Definition,
  Entry,
  Injection,
  Location,
  NamedSource,
  PlaceholderOptions,
} from '../../../definitions/records.js'
import { exceeded, type Position } from '../../../errors/errors.js'
import { raise } from '../../../errors/raise.js'
import { sectionPrefix } from '../../../settings/keys.js'
import { settingIn } from '../../../settings/sources.js'
import { isInline, isLocation } from '../../../transformers/declared.js'
import { holdsAny } from '../../../transformers/pending.js'
import { conditionsOfProfiles, possibleIn } from './presence.js'
import { placeholdersIn } from './templates.js'

/** Who reads a setting, and when. */
interface User {
  /** A bean's id, or words in brackets for what is no bean. */
  readonly user: string
  /** It needs a value when all these hold. Without a list, it never does. */
  readonly requiredIf: ReadonlyArray<string> | undefined
  readonly at: Position | undefined
}

export interface Use extends User {
  /** The part of a key that another setting gives is written `<other>`. */
  readonly key: string
  readonly isComputed?: boolean
  /** A section and a placeholder also read the keys below their own. A template and a condition do not. */
  readonly reads?: 'section' | 'value'
  readonly as?: Conversion | undefined
  /** A condition compares it with this. */
  readonly wanted?: string | number | boolean
  readonly default?: { readonly value: unknown } | undefined
}

const unlessSet = (key: string, by: User): User => ({
  ...by,
  requiredIf: by.requiredIf && [...by.requiredIf, `${key} is not set`],
})

/** The uses in a template. `as` is the conversion of the whole, which says something only of a lone placeholder. */
const usesInText = (text: string, syntax: PlaceholderOptions, keyPrefix: string, by: User, as?: Conversion): Use[] => {
  const visit = (template: string, outer: User, conversion: Conversion | undefined, depth: number): Use[] => {
    if (depth > MAX_NESTING)
      raise([exceeded(MAX_NESTING, `placeholders nest more than ${MAX_NESTING} deep`, { at: by.at })])
    return placeholdersIn(template, syntax).flatMap(({ whole, name, fallback }) => {
      const inName = visit(name, outer, undefined, depth + 1)
      const shown = placeholdersIn(name, syntax).reduce(
        (all, part) => all.replace(part.whole, () => `<${part.name}>`),
        name,
      )
      const key = keyPrefix + shown
      const own = whole === template ? conversion : undefined
      const use = { ...outer, key, as: own, isComputed: inName.length > 0 }
      if (fallback === undefined) return [use, ...inName]
      const inFallback = visit(fallback, unlessSet(key, outer), own, depth + 1)
      return [{ ...use, requiredIf: undefined, default: { value: fallback } }, ...inName, ...inFallback]
    })
  }
  return visit(text, by, as, 0)
}

const dataOf = (given: Injection): unknown => {
  if ('items' in given) return given.items.map(dataOf)
  if ('entries' in given) return Object.fromEntries(given.entries.map((entry) => entry.map(dataOf)))
  return given._tag === 'Text' ? textOf(given) : 'value' in given ? given.value : undefined
}

/** The parts of an injection itself in which placeholders are filled. */
const templatesOf = (injection: Injection): ReadonlyArray<unknown> => {
  if (injection._tag === 'Text') return injection.parts
  if (injection._tag === 'Ref' || injection._tag === 'IdRef') return [injection.target]
  if (injection._tag !== 'Bean') return []
  return [injection.class, injection.factory, injection.method, injection.parent, injection.scope]
}

type TextReader = (text: unknown, keyPrefix: string, by: User, as?: Conversion) => Use[]

const usesInDefinition = (definition: Definition, requiredIf: string[], read: TextReader): Use[] => {
  const { id, when = {}, keyPrefix = '' } = definition
  const whole: User = { user: id, requiredIf, at: definition.at }
  const uses: Use[] = [
    ...Object.entries(when).map(([key, wanted]) => ({ ...whole, key: keyPrefix + key, wanted, requiredIf: undefined })),
    ...(definition.fillId ? read(id, keyPrefix, whole) : []),
  ]
  holdsAny(definition.bean, (injection) => {
    const by = { ...whole, at: injection.at ?? whole.at }
    const as = injection._tag === 'Text' && injection.parts.length === 1 ? injection.as : undefined
    for (const template of templatesOf(injection)) for (const use of read(template, keyPrefix, by, as)) uses.push(use)
    if (injection._tag !== 'Placeholder') return false
    const { default: fallback, section } = injection
    const key = section ? sectionPrefix(keyPrefix, injection.key) : keyPrefix + injection.key
    const defaulted = fallback && { requiredIf: undefined, default: { value: dataOf(fallback) } }
    uses.push({ ...by, key, as: injection.as, reads: section ? 'section' : 'value', ...defaulted })
    for (const template of fallback ? templatesOf(fallback) : [])
      uses.push(...read(template, keyPrefix, unlessSet(key, by), injection.as))
    return false
  })
  return uses
}

/** The settings that a bean file holds under `values`, whatever the profiles. */
export const inlineSourcesIn = (entries: ReadonlyArray<Entry>): NamedSource[] =>
  entries.flatMap((entry) =>
    entry._tag === 'Placeholders' && !entry.profiles ? entry.layers.filter(isInline).reverse() : [],
  )

/** The keys of a source that a use reads. */
const keysReadIn = (source: NamedSource, { key, reads }: Use): string[] =>
  reads
    ? Object.keys(source.values).filter(
        (each) => !key || each === key || each.startsWith(`${key}.`) || each.startsWith(`${key}[`),
      )
    : [key]

const locationsOf = (entry: Entry): ReadonlyArray<Location> =>
  entry._tag === 'Import' ? [entry.location] : 'layers' in entry ? entry.layers.filter(isLocation) : []

/** Every use of a setting in these entries, under any settings and profiles. It raises if placeholders nest too deep. */
export const usesIn = (entries: ReadonlyArray<Entry>): Use[] => {
  const declared = entries.flatMap((entry) => (entry._tag === 'Placeholders' ? entry.options : []))
  // Of several configurers with one prefix, the first fills the placeholders.
  const syntaxes = new Map(declared.toReversed().map((options) => [options.prefix ?? '${', options]))
  const read: TextReader = (text, ...rest) =>
    typeof text === 'string'
      ? (syntaxes.size ? [...syntaxes.values()] : [{}]).flatMap((syntax) => usesInText(text, syntax, ...rest))
      : []
  const uses = possibleIn(entries).flatMap(([definition, conditions]) => usesInDefinition(definition, conditions, read))

  // A value in the bean file may hold placeholders in turn. The loop also takes the uses that it adds.
  const followed = new Set<string>()
  const inline = inlineSourcesIn(entries)
  for (const use of uses)
    for (const source of inline)
      for (const key of keysReadIn(source, use)) {
        const step = JSON.stringify([key, use.user])
        const value = settingIn(source, key)?.value
        if (value === undefined || followed.has(step)) continue
        followed.add(step)
        const { user, requiredIf = [], at } = use
        uses.push(...read(value, '', { user, requiredIf, at }))
      }

  const inLocations = entries.flatMap((entry) =>
    locationsOf(entry).flatMap(({ path, at, optional }) =>
      usesInText(path, {}, '', {
        user: '(a location)',
        requiredIf: optional ? undefined : conditionsOfProfiles(entry.profiles),
        at,
      }),
    ),
  )
  return [...uses, ...inLocations]
}
