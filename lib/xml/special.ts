// Beans that Spring treats apart: configurers, property holders and aliases. Any file may redefine or extend them.
import { compact, underProfiles } from '../config/text.js'
import type { Definition, Entry, Profiles } from '../definitions/records.js'
import { patch } from '../definitions/walk.js'
import type { BeanError } from '../errors/errors.js'
import { inheritor } from '../lower/inherit.js'
import { configurerOf, kindOfClass, settingsLayers } from './configurers.js'
import { parseProfiles } from './profiles.js'

const isDefinition = (entry: Entry): entry is Definition => entry._tag === 'Definition'

const negated = (profiles: Profiles): Profiles | undefined =>
  parseProfiles(`!(${profiles.map((term) => `(${term})`).join(' | ')})`)

/** An alias answers for its name even if a bean is defined under that name later. */
const withoutShadowed = (entries: ReadonlyArray<Entry>): Entry[] => {
  const aliases = new Set<string>()
  return entries.filter((entry) => {
    if (!isDefinition(entry) || !entry.override) return true
    if (entry.fillId && !entry.profiles) aliases.add(entry.id)
    return entry.fillId || !aliases.has(entry.id)
  })
}

/** Replaces each bean of one of Spring's own classes with the entry that does its work. */
export const withSpecialBeans = (given: ReadonlyArray<Entry>): Entry[] => {
  const entries = withoutShadowed(given)
  const definitions = entries.filter(isDefinition)
  const inherit = inheritor(new Map(definitions.map((entry) => [entry.id, entry])), String)
  const configurers = new Set<string>()

  const converted = entries.flatMap((entry): ReadonlyArray<Entry> => {
    if (!isDefinition(entry) || entry.bean._tag !== 'Bean' || entry.bean.abstract || !entry.at) return [entry]
    const { id, at, profiles } = entry
    const bean = inherit(entry.bean, id)
    const kind = bean._tag === 'Bean' ? kindOfClass(bean.class) : undefined
    if (bean._tag !== 'Bean' || !kind) return [entry]
    const errors: BeanError[] = []
    const reader = { fail: (error: BeanError) => void errors.push(error) }
    const made: Entry =
      kind === 'properties'
        ? compact({ _tag: 'SettingsBean', id, override: true, layers: settingsLayers(reader, bean.properties), at })
        : configurerOf(reader, kind, bean.properties, at)
    const own = underProfiles(errors.length ? [{ _tag: 'Faults', errors }, made] : [made], profiles)
    if (kind === 'properties') return own
    configurers.add(id)
    // A configurer has no id in the core, so being redefined has to be settled here.
    const later = entry.anonymous
      ? []
      : definitions.slice(definitions.indexOf(entry) + 1).filter((each) => each.id === id)
    return later.reduce((kept, each) => (each.profiles ? underProfiles(kept, negated(each.profiles)) : []), own)
  })

  // A configurer has run before any bean starts.
  return converted.flatMap((entry) => {
    if (!isDefinition(entry)) return entry
    const { bean } = entry
    if (bean._tag === 'Ref') return entry.fillId && configurers.has(`${bean.target}`) ? [] : entry
    if (bean._tag !== 'Bean' || !bean.dependsOn?.some((id) => configurers.has(id))) return entry
    return patch(entry, { bean: { ...bean, dependsOn: bean.dependsOn.filter((id) => !configurers.has(id)) } })
  })
}
