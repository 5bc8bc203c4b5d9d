import * as E from 'fp-ts/lib/Either.js'
import { Document, isCollection, isMap, isNode, isScalar, visit } from 'yaml'
import type { Classes } from '../definitions/classes.js'
import { inOrder, isDefinitions, notDefinitions } from '../definitions/data.js'
import type { Definition, Definitions, Entry, SettingsBean } from '../definitions/records.js'
import { childrenOf } from '../definitions/walk.js'
import type { BeanError, Errors } from '../errors/errors.js'
import { attempt, unless } from '../errors/result.js'
import { isDeclared } from '../transform/declared.js'
import { faultsOf } from '../transform/transformer.js'
import { compact } from './text.js'
import { definitionData, inexpressible, locationData, settingsData } from './write.js'

type Named = Definition | SettingsBean
type Directive = readonly [Entry, key: string, data: unknown]
type Section = Map<string, unknown[] | Map<string, unknown>>

const KEYS = { Import: 'imports', Scan: 'scan', Placeholders: 'placeholders', Overrides: 'overrides' } as const

/** The beans in order. An override takes the place of what it overrides, unless a profile has a say in that. */
const beansOf = (entries: ReadonlyArray<Entry>): Named[] => {
  const beans: Named[] = []
  const places = new Map<string, number | undefined>()
  for (const entry of entries) {
    if (!('id' in entry)) continue
    const place = places.get(entry.id)
    const isOverride = entry.override && !('module' in entry)
    if (place !== undefined && isOverride && !entry.profiles)
      beans[place] = { ...entry, override: !!beans[place]?.override }
    else {
      places.set(entry.id, entry.profiles || places.has(entry.id) ? undefined : beans.length)
      beans.push(entry)
    }
  }
  return beans
}

const parentsAmong = (beans: ReadonlyArray<Named>): Set<string | undefined> => {
  const injections = beans.flatMap((entry) => ('bean' in entry ? entry.bean : []))
  for (const injection of injections) for (const child of childrenOf(injection)) injections.push(child)
  const parents = new Set(injections.map((each) => ('parent' in each ? each.parent : undefined)))
  const aliases = new Map(
    beans.map((entry) => [entry.id, 'bean' in entry && entry.bean._tag === 'Ref' && entry.bean.target]),
  )
  for (const id of parents) if (id !== undefined && aliases.get(id)) parents.add(`${aliases.get(id)}`)
  return parents
}

/** A file keeps placeholders and overrides apart, so where they mix, each gets its place in the run as its order. */
const directivesOf = (entries: ReadonlyArray<Entry>): Directive[] => {
  const declared = inOrder(entries.filter(isDeclared), ({ order }) => order)
  const isMixed = new Set(declared.map(({ _tag, profiles }) => `${_tag} ${profiles}`)).size > 1
  return entries.flatMap((entry): Directive[] => {
    if (entry._tag === 'Import') return [[entry, KEYS.Import, locationData(entry.location)]]
    if (entry._tag === 'Scan')
      return [[entry, KEYS.Scan, compact({ ...entry, _tag: undefined, at: undefined, profiles: undefined })]]
    if (!isDeclared(entry)) return []
    const own = entry._tag === 'Placeholders' && {
      system: entry.noEnvironment ? 'never' : entry.system,
      trim: entry.trim,
      nullText: entry.nullText,
    }
    const order = isMixed ? declared.indexOf(entry) + 1 : entry.order
    return [[entry, KEYS[entry._tag], compact({ ...settingsData(entry), order, ...own, ...entry.options })] as const]
  })
}

const fileData = (
  { entries }: Definitions,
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
  const parents = parentsAmong(beans)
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
    const extra = compact({ profiles: isAgain ? undefined : entry.profiles, override })
    if ('fillId' in entry && entry.id.includes('${')) refuse('the name of an alias holds a placeholder')
    const rank = [...sections.values()].indexOf(section)
    if (isAgain && rank <= (ranks.get(entry.id) as number))
      refuse('the id is defined again in an order that sections by profile cannot keep')
    ranks.set(entry.id, rank)
    const data =
      'bean' in entry
        ? definitionData(entry, extra, { classes, parents, refuse })
        : { $settings: settingsData(entry), ...extra }
    section.set('beans', map.set(entry.id, data))
  }
  if (!main.has('beans')) main.set('beans', new Map())
  return new Map<string, unknown>([...main, ...(sections.size ? [['profiles', sections] as const] : [])])
}

/** Short `$` forms and short lists read best on one line, and beans with a blank line between them. */
const layOut = (document: Document): void => {
  const isShort = (node: unknown): boolean => !`${node}`.includes('\\n') && `${node}`.length < 70
  visit(document, {
    Map: (_, map) => {
      const key = map.items[0]?.key
      map.flow = isScalar(key) && `${key.value}`.startsWith('$') && key.value !== '$bean' && isShort(map)
    },
    Seq: (_, list) => {
      list.flow = list.items.every((item) => !isCollection(item) || (isMap(item) && item.has('$ref'))) && isShort(list)
    },
    // Unquoted, it would read as a merge key.
    Scalar: (_, scalar) => {
      if (scalar.value === '<<') scalar.type = 'QUOTE_DOUBLE'
    },
  })
  for (const map of [document.contents, document.get('beans')])
    if (isMap(map)) for (const { key } of map.items.slice(1)) if (isNode(key)) key.spaceBefore = true
}

/** Writes definitions as a YAML bean file. Classes given in code are written under their names in `classes`. */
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
    const document = new Document(fileData(definitions, options?.classes, errors), { aliasDuplicateObjects: false })
    layOut(document)
    return unless(errors, document.toString({ lineWidth: 0 }))
  })
