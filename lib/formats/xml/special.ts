// Beans that Spring treats apart: configurers, property holders and aliases. Any file may redefine or extend them.

import { isCopy, textOf } from '../../definitions/checked.js'
import type { Bean, Definition, Entry, Injection, Profiles } from '../../definitions/records.js'
import { childrenOf, patch } from '../../definitions/walk.js'
import { fullId } from '../../dialect/ids.js'
import type { Doubt } from '../../dialect/spring/callbacks.js'
import { type BeanError, invalid } from '../../errors/errors.js'
import { inheritor } from '../../resolver/lower/inherit.js'
import { compact, underProfiles } from '../config/text.js'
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

/** When a definition is replaced by a later one: always, or under each of these conditions. */
type Redefined = 'always' | ReadonlyArray<Profiles>

const redefinitionsOf = (definitions: ReadonlyArray<Definition>): Map<Definition, Redefined> => {
  const found = new Map<Definition, Redefined>()
  const byId = new Map<string, Redefined>()
  for (const entry of definitions.toReversed()) {
    const later = byId.get(entry.id) ?? []
    if (!entry.anonymous) found.set(entry, later)
    byId.set(entry.id, later === 'always' || !entry.profiles ? 'always' : [entry.profiles, ...later])
  }
  return found
}

const CONFIGURER_OPTION =
  /^(placeholder(Prefix|Suffix)|ignoreUnresolvablePlaceholders|systemPropertiesMode(Name)?|ignoreResourceNotFound|ignoreInvalidKeys)$/

/** Java's class hierarchy is out of sight, so a subclass of a configurer shows only in its name and its properties. */
const isLikeConfigurer = ({ class: name, properties, callbacks, init }: Bean, { anonymous }: Definition): boolean => {
  const location = properties.find((property) => /^locations?$/.test(property.name))?.value
  if (!callbacks || typeof name !== 'string') return false
  if (/(Placeholder|Override)Configurer$/i.test(name)) return true
  if (!location) return false
  if (/Configurer|Placeholder/i.test(name) || properties.some((each) => CONFIGURER_OPTION.test(each.name))) return true
  // A bean without a name or an init method does nothing itself, so its .properties file must be meant as settings.
  const isSettings = (each: Injection): boolean => each._tag === 'Text' && textOf(each).trim().endsWith('.properties')
  return !!anonymous && typeof init !== 'string' && [location, ...childrenOf(location)].some(isSettings)
}

const unreadSettings = ({ id, at }: Definition): Doubt => {
  const message =
    'the class looks like a subclass of a configurer, but is an ordinary bean here: its settings are not read'
  const hint = 'Use <context:property-placeholder>, or give the class a method postProcessBeanFactory.'
  return { _tag: 'Warnings', warnings: [invalid(message, { id, at, hint })], unlessPorted: id }
}

/** Replaces each bean of one of Spring's own classes with the entry that does its work. */
export const withSpecialBeans = (given: ReadonlyArray<Entry>): Entry[] => {
  const entries = withoutShadowed(given)
  const definitions = entries.filter(isDefinition)
  const inherit = inheritor(new Map(definitions.map((entry) => [entry.id, entry])), String, { fullId })
  const redefinitions = redefinitionsOf(definitions)
  const configurers = new Set<string>()

  const converted = entries.flatMap((entry): ReadonlyArray<Entry> => {
    if (!isDefinition(entry) || entry.bean._tag !== 'Bean' || entry.bean.abstract || !entry.at) return [entry]
    // A copy was finished before it got its prefix.
    if (entry.within?.some(isCopy)) return [entry]
    const { id, at, profiles } = entry
    const bean = inherit(entry.bean, id)
    const kind = bean._tag === 'Bean' ? kindOfClass(bean.class) : undefined
    if (bean._tag !== 'Bean') return [entry]
    if (!kind)
      return isLikeConfigurer(bean, entry) ? [entry, ...underProfiles([unreadSettings(entry)], profiles)] : [entry]
    const errors: BeanError[] = []
    const reader = { fail: (error: BeanError) => void errors.push(error) }
    const { primary, findByClass } = bean
    const traits = primary || findByClass === false ? compact({ primary, findByClass }) : undefined
    const made: Entry =
      kind === 'properties'
        ? compact({
            _tag: 'SettingsBean',
            id,
            override: true,
            layers: settingsLayers(reader, bean.properties),
            traits,
            at,
          })
        : configurerOf(reader, kind, bean.properties, at)
    const own = underProfiles(errors.length ? [{ _tag: 'Faults', errors }, made] : [made], profiles)
    if (kind === 'properties') return own
    configurers.add(id)
    // A configurer has no id in the core, so being redefined has to be settled here.
    const later = redefinitions.get(entry)
    if (later === 'always') return []
    return (later ?? []).reduce((kept, condition) => underProfiles(kept, negated(condition)), own)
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
