import { pushTo } from '../definitions/data.js'
import type { Definition, NamedSource, OverrideOptions, Property, Source } from '../definitions/records.js'
import { mapDefinitions } from '../definitions/walk.js'
import { type BeanError, invalid } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { suggester } from '../errors/suggest.js'
import { asNamed, settingIn, sourceFaults } from './sources.js'
import { fromStep, type Step, type TypedTransformer, withFaults } from './transformer.js'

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

export const overrideStep =
  (source: NamedSource, options: OverrideOptions | undefined): Step =>
  (definitions) => {
    const errors: BeanError[] = sourceFaults(source)
    if (errors.length) return withFaults(definitions, errors)
    const { separator = '.', ignoreInvalidKeys } = options ?? {}
    const byId = new Map<string, Definition>()
    for (const entry of definitions.entries) if (entry._tag === 'Definition') byId.set(entry.id, entry)
    const suggest = suggester(() => byId.keys())
    const changes = new Map<string, Property[]>()

    const behindAliases = (id: string): Definition | undefined => {
      let entry = byId.get(id)
      for (let steps = byId.size; steps && entry?.bean._tag === 'Ref'; steps--)
        entry = byId.get(entry.bean.target as string)
      return entry
    }

    /** Records one line, or says why it cannot be applied. */
    const read = (key: string): BeanError | undefined => {
      const override = settingIn(source, key)
      if (!override) return undefined
      const { at, value } = override
      const cut = key.indexOf(separator)
      const [id, name] = [key.slice(0, cut), key.slice(cut + separator.length)]
      if (cut < 1 || !name)
        return invalid(`the override ${quote(key)} is not of the form bean${separator}property`, { at })
      const entry = behindAliases(id)
      if (!entry)
        return {
          _tag: 'MissingBean',
          id,
          at,
          suggestion: suggest(id),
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
    const changed = mapDefinitions(definitions, (entry) => {
      const { bean } = entry
      const list = changes.get(entry.id)
      return list && bean._tag === 'Bean'
        ? { ...entry, bean: { ...bean, properties: list.reduce(overridden, bean.properties) } }
        : entry
    })
    return withFaults(changed, errors)
  }

/** A transformer that applies `bean.property=value` lines. Of several such transformers, the last wins. */
export const overrideProperties = (source: Source, options?: OverrideOptions): TypedTransformer =>
  fromStep((definitions) => overrideStep(asNamed(source, 'the overrides'), options)(definitions))
