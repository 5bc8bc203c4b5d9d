import { pushTo } from '../definitions/data.js'
import type { Definition, NamedSource, Namespaces, OverrideOptions, Property, Source } from '../definitions/records.js'
import { type BeanError, invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { suggester } from '../errors/suggest.js'
import { asNamed, settingIn, sourceFaults } from '../settings/sources.js'
import { changeEntries } from './pending.js'
import { fromStep, type TransformStep, type TypedTransformer, withFaultEntry } from './transformer.js'

/** Replaces a property where it stands, or adds it at the end. */
export const withProperty = (properties: ReadonlyArray<Property>, property: Property): ReadonlyArray<Property> => {
  const index = properties.findIndex(({ name }) => name === property.name)
  return index < 0 ? [...properties, property] : properties.with(index, { ...properties[index], ...property })
}

/** The new text keeps the converter of the text that it replaces. */
const overridden = (properties: ReadonlyArray<Property>, property: Property): ReadonlyArray<Property> => {
  const old = properties.find(({ name }) => name === property.name)?.value
  const as = old && 'as' in old && { as: old.as }
  return withProperty(properties, { ...property, value: { ...property.value, ...as } })
}

/** Longer ids are not searched for in a key that holds many separators. */
const MAX_ID = 1000

/** What stands before each separator of a key. */
const startsOf = (key: string, separator: string): string[] => {
  const starts: string[] = []
  for (let cut = key.indexOf(separator); cut > 0 && cut < MAX_ID; cut = key.indexOf(separator, cut + 1))
    starts.push(key.slice(0, cut))
  return starts
}

/** The ids that the keys of some overrides may name. */
export const idsIn = ({ values }: NamedSource, { separator = '.' }: OverrideOptions = {}): string[] =>
  Object.keys(values ?? {}).flatMap((key) => [key.split(separator, 1)[0] as string, ...startsOf(key, separator)])

type DefinitionsById = ReadonlyMap<string, Definition>

/** The definition that an id means inside these modules and copies. */
const seenFrom = (within: Namespaces | undefined, id: string, byId: DefinitionsById): Definition | undefined =>
  within?.map((namespace) => byId.get(namespace + id)).find(Boolean) ?? byId.get(id)

/** Makes the function that gives the definition behind an alias. Each alias is followed once. */
const aliasFollower = (byId: DefinitionsById): ((start: Definition | undefined) => Definition | undefined) => {
  const ends = new Map<Definition, Definition | undefined>()
  return (start) => {
    const chain = new Set<Definition>()
    let entry = start
    while (entry?.bean._tag === 'Ref' && !ends.has(entry) && !chain.has(entry)) {
      const { target } = entry.bean
      chain.add(entry)
      entry = typeof target === 'string' ? seenFrom(entry.within, target, byId) : undefined
    }
    const end = entry && ends.has(entry) ? ends.get(entry) : entry
    for (const alias of chain) ends.set(alias, end)
    return end
  }
}

export const overrideStep =
  (source: NamedSource, options: OverrideOptions | undefined, within?: Namespaces): TransformStep =>
  (definitions) => {
    const errors: BeanError[] = sourceFaults(source)
    if (errors.length) return withFaultEntry(definitions, errors)
    const { separator = '.', ignoreInvalidKeys } = options ?? {}
    const byId = new Map<string, Definition>()
    for (const entry of definitions.entries) if (entry._tag === 'Definition') byId.set(entry.id, entry)
    const suggest = suggester(() => byId.keys())
    const changes = new Map<string, Property[]>()

    const follow = aliasFollower(byId)
    const behindAliases = (id: string): Definition | undefined => follow(seenFrom(within, id, byId))

    /** The length of the id in a key: the shortest start that names a bean, preferring a bean that has a recipe. */
    const endOfId = (key: string): number => {
      const ids = startsOf(key, separator).filter(behindAliases)
      const id = ids.find((each) => behindAliases(each)?.bean._tag === 'Bean') ?? ids[0]
      return id?.length ?? key.indexOf(separator)
    }

    /** Records one line, or says why it cannot be applied. */
    const read = (key: string): BeanError | undefined => {
      const override = settingIn(source, key)
      if (!override) return undefined
      const { at, value } = override
      const cut = endOfId(key)
      const [id, name] = [key.slice(0, cut), key.slice(cut + separator.length)]
      if (cut < 1 || !name)
        return invalid(`the override ${quote(key)} is not of the form bean${separator}property`, { at })
      const entry = behindAliases(id)
      if (!entry)
        return {
          _tag: 'MissingBean',
          id,
          at,
          suggestion: suggest(id) ?? suggest(key.slice(0, key.lastIndexOf(separator))),
          neededBy: [{ id: key, via: `override in ${source.name}`, at }],
        }
      if (entry.bean._tag === 'Broken') return undefined
      if (entry.bean._tag !== 'Bean') return invalid(`${quote(key)} overrides a bean that has no recipe`, { at })
      const parts = [source.literal ? { literal: value } : value]
      const place = at && { at }
      // Once placeholders have been filled, what looks like one in an override is text.
      pushTo(changes, entry.id, {
        name,
        checked: true,
        ...(ignoreInvalidKeys && { optional: true }),
        ...place,
        value: { _tag: 'Text', parts, override, filled: !!definitions.filled, ...place },
      })
      return undefined
    }

    for (const key of Object.keys(source.values)) {
      const error = read(key)
      if (error && !ignoreInvalidKeys) errors.push(error)
    }
    const changed = changeEntries(definitions, (entry) => {
      if (entry._tag !== 'Definition') return entry
      const { bean } = entry
      const list = changes.get(entry.id)
      return list && bean._tag === 'Bean'
        ? { ...entry, bean: { ...bean, properties: list.reduce(overridden, bean.properties) } }
        : entry
    })
    return withFaultEntry(changed, errors)
  }

/** A transformer that applies `bean.property=value` lines. Of several such transformers, the last wins. */
export const overrideProperties = (source: Source, options?: OverrideOptions): TypedTransformer =>
  fromStep((definitions) => overrideStep(asNamed(source, 'the overrides'), options)(definitions))
