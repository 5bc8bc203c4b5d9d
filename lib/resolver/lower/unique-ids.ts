// From entries to one definition for each id: overrides win, fallbacks give way, and the rest are duplicates.

import { NONE, pushTo } from '../../definitions/data.js'
import type { Definition, Entry, Requirement } from '../../definitions/records.js'
import { type BeanError, invalid, type Position } from '../../errors/errors.js'
import { quote, showPosition } from '../../errors/report.js'
import { isLocation, notLoaded } from '../../transformers/declared.js'
import { unlessHidden } from '../language/catalog.js'
import type { Vacancy } from '../language/terms.js'
import type { LowerOptions } from './lowering.js'
import { moduleNameOf } from './private-ids.js'
import type { Reason, Roster } from './roster.js'

const placeOf = ({ at, module, within }: Definition): Position => {
  const name = moduleNameOf(within)
  return at ?? { file: name ? `the module ${quote(name)}` : module ? `argument ${module} of merge` : 'code' }
}

/** A file that is imported along two routes defines its beans once. */
const isSamePlace = (a: Definition, b: Definition): boolean =>
  a.module === b.module && !!a.at?.line && !!b.at && showPosition(a.at) === showPosition(b.at)

/** What is wrong with an entry that should be gone by now. */
const leftOver = (entry: Entry): ReadonlyArray<BeanError> => {
  switch (entry._tag) {
    case 'Faults':
      return entry.errors
    case 'Import':
      return [notLoaded(entry.location.path, entry.at)]
    case 'SettingsBean':
      return [notLoaded(entry.layers.find(isLocation)?.path ?? entry.id, entry.at)]
    case 'Scan':
      return [notLoaded(entry.folder ?? `${entry.package}`, entry.at)]
    case 'Placeholders':
    case 'Overrides':
    case 'Requirement':
    case 'Absent':
    case 'Warnings':
      return NONE
    default:
      return [invalid('the definitions hold an entry of an unknown kind')]
  }
}

/** Takes out the fallbacks whose id another definition has, here or in a parent context. */
const withoutFallbacks = (
  definitions: ReadonlyArray<Definition>,
  { parent }: LowerOptions,
): readonly [ReadonlyArray<Definition>, Reason[]] => {
  if (!definitions.some(({ fallback }) => fallback)) return [definitions, []]
  const firm = new Set(definitions.flatMap(({ id, fallback }) => (fallback ? [] : id)))
  const givesWay = ({ id, fallback }: Definition): boolean =>
    !!fallback && (firm.has(id) || !!unlessHidden(parent?.catalog.byId(id)))
  const reasons = definitions.flatMap((definition) => {
    const { id, fallback, at } = definition
    const where = at ? ` at ${showPosition(at)}` : ''
    const reason = givesWay(definition)
      ? `the fallback${where} gives way to ${firm.has(id) ? 'another definition' : 'the bean of a parent context'}`
      : 'it is a fallback, and nothing else defines the id'
    return fallback ? [{ id, reason }] : []
  })
  return [definitions.filter((definition) => !givesWay(definition)), reasons]
}

export const leftOutHint = (reason: string): string => `Its definition is left out, since ${reason}.`

export const rosterOf = (entries: ReadonlyArray<Entry>, options: LowerOptions): Roster => {
  const others = entries.filter(({ _tag }) => _tag !== 'Definition')
  const given = (others.length ? entries.filter(({ _tag }) => _tag === 'Definition') : entries) as Definition[]
  const [candidates, fallbackReasons] = withoutFallbacks(given, options)
  const byId = new Map<string, Definition>()
  const twice = new Map<string, Definition[]>()
  for (let i = 0; i < candidates.length; i++) {
    const definition = candidates[i] as Definition
    const { id } = definition
    const earlier = byId.get(id)
    if (!earlier || (definition.override && definition.module === earlier.module)) byId.set(id, definition)
    else if (!isSamePlace(definition, earlier)) {
      if (!twice.has(id)) twice.set(id, [earlier])
      pushTo(twice, id, definition)
    }
  }
  const definitions = [...byId.values()]
  const absent = others.flatMap((entry) => (entry._tag === 'Absent' ? { ...entry, id: entry.name } : []))
  const overruled = definitions.length < given.length ? given.filter((each) => byId.get(each.id) !== each) : NONE
  const vacancies = absent.map(
    ({ id, reason }): Vacancy => ({
      id,
      error: { _tag: 'MissingBean', id, neededBy: [], hint: leftOutHint(reason) },
    }),
  )
  return {
    definitions,
    templates: NONE,
    displaced: [...absent, ...overruled].filter(({ within, standsIn }) => within || standsIn),
    requirements: others.filter((entry): entry is Requirement => entry._tag === 'Requirement'),
    vacancies,
    reasons: [
      ...definitions.filter(({ reason }) => reason).map(({ id, reason = '' }) => ({ id, reason })),
      ...absent.map(({ id, reason }) => ({ id, reason: `a definition is left out, since ${reason}` })),
      ...fallbackReasons,
    ],
    faults: [
      ...others.flatMap(leftOver),
      ...Array.from(
        twice,
        ([id, all]): BeanError => ({ _tag: 'DuplicateBean', id, places: all.map(placeOf), at: all[1]?.at }),
      ),
    ],
    warnings: others.flatMap((entry) => (entry._tag === 'Warnings' ? entry.warnings : [])),
  }
}
