import * as E from 'fp-ts/lib/Either.js'
import { isDefinitions, notDefinitions } from '../../definitions/checked.js'
import { inOrder, pushTo } from '../../definitions/data.js'
import type { Bean, Definition, Definitions, Entry, Import, Profiles, SettingsBean } from '../../definitions/records.js'
import { childrenOf } from '../../definitions/walk.js'
import type { Classes } from '../../dialect/classes.js'
import type { BeanError, Errors } from '../../errors/errors.js'
import { attempt, unless } from '../../errors/result.js'
import { isDeclared } from '../../transformers/declared.js'
import { faultsOf } from '../../transformers/transformer.js'
import { printYaml } from './print.js'
import { compact } from './text.js'
import { type Unwrapped, unwrapped } from './unwrap.js'
import { definitionData, inexpressible, locationData, settingsData, type Writer } from './write.js'

type Named = Definition | SettingsBean
type Directive = readonly [Entry, key: string, data: unknown]
type Section = Map<string, unknown[] | Map<string, unknown>>

const KEYS = { Import: 'imports', Scan: 'scan', Placeholders: 'placeholders', Overrides: 'overrides' } as const

/** The beans in order. An override takes the place of what it overrides, unless a condition has a say in that. */
const beansOf = (entries: ReadonlyArray<Entry>): Named[] => {
  const beans: Named[] = []
  const places = new Map<string, number | undefined>()
  for (const entry of entries) {
    if (!('id' in entry)) continue
    const place = places.get(entry.id)
    const isOverride = entry.override && !('module' in entry)
    const isConditional = entry.profiles || 'when' in entry || 'fallback' in entry
    if (place !== undefined && isOverride && !isConditional)
      beans[place] = { ...entry, override: !!beans[place]?.override }
    else {
      places.set(entry.id, isConditional || places.has(entry.id) ? undefined : beans.length)
      beans.push(entry)
    }
  }
  return beans
}

/** Every bean that has a recipe, inner ones too. */
const recipesAmong = (beans: ReadonlyArray<Named>): Bean[] => {
  const injections = beans.flatMap((entry) => ('bean' in entry ? entry.bean : []))
  for (const injection of injections) for (const child of childrenOf(injection)) injections.push(child)
  return injections.filter((each) => each._tag === 'Bean')
}

/** The marks that all beans have, and that the file therefore says once. */
const defaultsAmong = (recipes: ReadonlyArray<Bean>): Writer['defaults'] =>
  Object.fromEntries(
    (['callbacks', 'decorated'] as const)
      .filter((mark) => recipes.length && recipes.every((bean) => bean[mark]))
      .map((mark) => [mark, true]),
  )

const parentsAmong = (beans: ReadonlyArray<Named>, recipes: ReadonlyArray<Bean>): Set<string | undefined> => {
  const parents = new Set(recipes.map(({ parent }) => parent))
  const aliases = new Map(
    beans.map((entry) => [entry.id, 'bean' in entry && entry.bean._tag === 'Ref' && entry.bean.target]),
  )
  for (const id of parents) if (id !== undefined && aliases.get(id)) parents.add(`${aliases.get(id)}`)
  return parents
}

const importData = ({ location, prefix, settings }: Import): unknown => {
  const data = locationData(location)
  if (prefix === undefined) return data
  return compact({ ...(typeof data === 'string' ? { location: data } : (data as object)), prefix, settings })
}

/** What the file needs and does not define itself, each id once. */
const requiredData = (entries: ReadonlyArray<Entry>, beans: ReadonlyArray<Named>): Map<string, unknown> => {
  const defined = new Set(beans.map(({ id }) => id))
  const conditions = new Map<string, Array<Profiles | undefined>>()
  for (const entry of entries)
    if (entry._tag === 'Requirement' && !defined.has(entry.name)) pushTo(conditions, entry.name, entry.profiles)
  return new Map(
    Array.from(conditions, ([id, all]) => [
      id,
      compact({ $required: true, profiles: all.includes(undefined) ? undefined : all.flat() }),
    ]),
  )
}

/** A file keeps placeholders and overrides apart, so where they mix, each gets its place in the run as its order. */
const directivesOf = (entries: ReadonlyArray<Entry>): Directive[] => {
  const declared = inOrder(entries.filter(isDeclared), ({ order }) => order)
  const isMixed = new Set(declared.map(({ _tag, profiles }) => `${_tag} ${profiles}`)).size > 1
  return entries.flatMap((entry): Directive[] => {
    if (entry._tag === 'Import') return [[entry, KEYS.Import, importData(entry)]]
    if (entry._tag === 'Scan')
      return [[entry, KEYS.Scan, compact({ ...entry, _tag: undefined, at: undefined, profiles: undefined })]]
    if (!isDeclared(entry)) return []
    const own = entry._tag === 'Placeholders' && {
      system: entry.system,
      noEnvironment: entry.noEnvironment,
      trim: entry.trim,
      nullText: entry.nullText,
    }
    const order = isMixed ? declared.indexOf(entry) + 1 : entry.order
    return [[entry, KEYS[entry._tag], compact({ ...settingsData(entry), order, ...own, ...entry.options })] as const]
  })
}

const fileData = (
  { entries, header }: Unwrapped,
  classes: Classes | undefined,
  errors: BeanError[],
): Map<string, unknown> => {
  const main: Section = new Map()
  const sections = new Map<string, Section>()
  const sectionFor = ({ profiles }: Entry): Section => {
    const key = profiles?.join(', ')
    return key ? (sections.get(key) ?? (sections.set(key, new Map()).get(key) as Section)) : main
  }
  for (const [entry, key, data] of directivesOf(entries)) {
    const section = sectionFor(entry)
    section.set(key, [...(section.get(key) ?? []), data])
  }

  const firstBean = entries.findIndex((entry) => 'id' in entry)
  for (const entry of firstBean < 0 ? [] : entries.slice(firstBean))
    if (entry._tag === 'Import' && !entry.profiles)
      errors.push(inexpressible('an import follows a bean, and in YAML imports come first', entry))

  const beans = beansOf(entries)
  const recipes = recipesAmong(beans)
  const [parents, defaults] = [parentsAmong(beans, recipes), defaultsAmong(recipes)]
  main.set('beans', requiredData(entries, beans))
  const conditional = new Set(beans.flatMap((entry) => ('when' in entry || 'fallback' in entry ? entry.id : [])))
  // For each id, the rank of the part of the file that holds its latest definition.
  const ranks = new Map<string, number>()
  for (const entry of beans) {
    const refuse = (reason: string): null => {
      errors.push(inexpressible(reason, entry))
      return null
    }
    // The first definition of an id keeps its place in the order of starting; later ones go under their profiles.
    const isAgain = ranks.has(entry.id)
    const section = isAgain ? sectionFor(entry) : main
    const map = (section.get('beans') ?? new Map()) as Map<string, unknown>
    const override = (entry.override && !('module' in entry)) || undefined
    const { when, fallback } = entry as Definition
    const extra = compact({ profiles: isAgain ? undefined : entry.profiles, override, when, fallback })
    if ('traits' in entry) refuse('a bean of settings is primary, or no candidate for autowiring')
    if ('fillId' in entry && entry.id.includes('${')) refuse('the name of an alias holds a placeholder')
    const rank = [...sections.values()].indexOf(section)
    if (isAgain && rank <= (ranks.get(entry.id) as number))
      refuse(
        entry.profiles || !conditional.has(entry.id)
          ? 'the id is defined again in an order that sections by profile cannot keep'
          : 'a file defines an id once, so its other branch or its fallback needs a file of its own',
      )
    ranks.set(entry.id, rank)
    const data =
      'bean' in entry
        ? definitionData(entry, extra, { classes, parents, defaults, refuse })
        : { $settings: settingsData(entry), ...extra }
    section.set('beans', map.set(entry.id, data))
  }
  return new Map<string, unknown>([
    ...Object.entries(header),
    ...(Object.keys(defaults).length ? [['defaults', defaults] as const] : []),
    ...main,
    ...(sections.size ? [['profiles', sections] as const] : []),
  ])
}

/**
 * Writes definitions as a YAML bean file. Classes given in code are written under their names in `classes`. It refuses
 * what one file cannot say: a function, `fromScope`, a copy made by `prefixed`, a bean that wraps another, a module with
 * private beans beside other beans, or an XML alias whose name holds a placeholder.
 */
export const toYaml = (
  definitions: Definitions,
  options?: { readonly classes?: Classes | undefined },
): E.Either<Errors, string> =>
  attempt('the definitions could not be written', () => {
    if (!isDefinitions(definitions)) return E.left([notDefinitions(definitions)])
    const errors = faultsOf({
      ...definitions,
      entries: definitions.entries.map(({ profiles, ...entry }) => entry as Entry),
    })
    if (errors.length) return unless(errors, '')
    const file = unwrapped(definitions.entries)
    if (file._tag === 'Left') return file
    const data = fileData(file.right, options?.classes, errors)
    return unless(errors, errors.length ? '' : printYaml(data))
  })
