// Spring's configurers and property holders, as the entries that the core's transformers run on.

import { textOf } from '../../definitions/checked.js'
import { own } from '../../definitions/data.js'
import type {
  Entry,
  Injection,
  Location,
  NamedSource,
  Placeholders,
  Property,
  SettingsFiles,
} from '../../definitions/records.js'
import { invalid, type Position } from '../../errors/errors.js'
import { nearest } from '../../errors/suggest.js'
import { parseAs } from '../../settings/parse.js'
import { readProperties } from '../config/properties.js'
import { sourceOf } from '../config/settings.js'
import { compact, readText } from '../config/text.js'
import type { Element } from './elements.js'
import { camelCase, type Reader } from './reader.js'
import { propsIn } from './text.js'

type Layer = SettingsFiles['layers'][number]
type Failing = Pick<Reader, 'fail'>
type Kind = 'placeholders' | 'sources' | 'overrides' | 'properties'

/** A location with this prefix names a bean. Once all files are read, that bean's layers take its place. */
export const BEAN_PREFIX = 'bean:'

const CLASSES: Readonly<Record<string, Kind>> = {
  'org.springframework.beans.factory.config.PropertyPlaceholderConfigurer': 'placeholders',
  'org.springframework.beans.factory.config.PreferencesPlaceholderConfigurer': 'placeholders',
  'org.springframework.context.support.PropertySourcesPlaceholderConfigurer': 'sources',
  'org.springframework.beans.factory.config.PropertyOverrideConfigurer': 'overrides',
  'org.springframework.beans.factory.config.PropertiesFactoryBean': 'properties',
}

export const kindOfClass = (name: unknown): Kind | undefined => own(CLASSES, `${name}`)

const LOADING = 'location locations properties propertiesArray localOverride ignoreResourceNotFound fileEncoding'
const FILLING = `${LOADING} order placeholderPrefix placeholderSuffix valueSeparator ignoreUnresolvablePlaceholders trimValues nullValue`
const PROPERTIES: Readonly<Record<Kind, string>> = {
  placeholders: `${FILLING} systemPropertiesMode systemPropertiesModeName searchSystemEnvironment`,
  sources: FILLING,
  overrides: `${LOADING} order ignoreInvalidKeys beanNameSeparator`,
  properties: `${LOADING} singleton`,
}

const MODES = ['never', 'fallback', 'override'] as const

export const inlineOf = (given: Injection): NamedSource | undefined => {
  if (!('entries' in given) || !given.entries.flat().every(({ _tag }) => _tag === 'Text')) return undefined
  const at = given.at as Position
  const text = (each: Injection): string => ('parts' in each ? textOf(each) : '')
  return sourceOf(
    at.file,
    given.entries.map(([key, value]) => [text(key), text(value), key.at ?? at]),
  )
}

/** The properties of a configurer, read as the types that Spring's setters take. */
interface Given {
  readonly given: ReadonlyMap<string, Injection>
  readonly wrong: (name: string, expected: string) => undefined
  readonly text: (name: string) => string | undefined
  readonly items: (...names: string[]) => Array<readonly [string, Injection]>
  readonly flag: (name: string) => boolean | undefined
  readonly int: (name: string) => number | undefined
}

const optionsOf = (reader: Failing, properties: ReadonlyArray<Property>): Given => {
  const given = new Map(properties.map(({ name, value }) => [name, value]))
  const wrong = (name: string, expected: string): undefined => {
    reader.fail(invalid(`${name} takes ${expected}`, { at: given.get(name)?.at }))
    return undefined
  }
  const text = (name: string): string | undefined => {
    const value = given.get(name)
    if (!value || value._tag === 'Value' || value._tag === 'Broken') return undefined
    return value._tag === 'Text' ? textOf(value) : wrong(name, 'text')
  }
  const typed = <T>(name: string, as: string): T | undefined =>
    text(name) === undefined
      ? undefined
      : ((parseAs(as, text(name)) as T | undefined) ?? wrong(name, `a value of type ${as}`))
  const items = (...names: string[]): Array<readonly [string, Injection]> => {
    // Of two setters for one field, the later wins.
    const name = [...given.keys()].findLast((each) => names.includes(each))
    const value = name === undefined ? undefined : given.get(name)
    return !value || value._tag === 'Value'
      ? []
      : ('items' in value ? value.items : [value]).map((item) => [name as string, item])
  }
  return {
    given,
    wrong,
    text,
    items,
    flag: (name: string) => typed<boolean>(name, 'boolean'),
    int: (name: string) => typed<number>(name, 'int'),
  }
}

const layersOf = ({ items, text, flag, wrong }: Given): Layer[] => {
  const shared = compact({
    optional: flag('ignoreResourceNotFound') || undefined,
    encoding: text('fileEncoding') || undefined,
  })
  const ofBean = (target: unknown, at: Location['at']): Location => ({ path: BEAN_PREFIX + target, ...shared, at })
  const files = items('location', 'locations').flatMap(([name, item]): Layer[] => {
    if (item._tag === 'Ref') return [ofBean(item.target, item.at)]
    if (item._tag !== 'Text') return wrong(name, 'a location or a list of them') ?? []
    return textOf(item)
      .split(/,(?![^{]*\})/)
      .map((path) => path.trim())
      .filter(Boolean)
      .map((path) => ({ path, onClasspath: true, ...shared, at: item.at }))
  })
  const local = items('properties', 'propertiesArray').flatMap(([name, item]): ReadonlyArray<Layer> => {
    if (item._tag === 'Ref') return [ofBean(item.target, item.at)]
    if (item._tag !== 'Text') return [inlineOf(item) ?? wrong(name, '<props>, text or a reference') ?? []].flat()
    const at = item.at as Position
    const parsed = readText(textOf(item), at.file, readProperties)
    if (parsed._tag === 'Left') return wrong(name, 'text in the .properties format') ?? []
    return [
      sourceOf(
        at.file,
        Object.entries(parsed.right.values).map(([key, value]) => [key, value, at]),
      ),
    ]
  })
  return flag('localOverride') ? [...files, ...local] : [...local, ...files]
}

const checked = (reader: Failing, kind: Kind, properties: ReadonlyArray<Property>): Given => {
  const known = PROPERTIES[kind].split(' ')
  for (const { name, at } of properties)
    if (!known.includes(name))
      reader.fail({
        _tag: 'UnknownProperty',
        id: 'the configurer',
        property: name,
        at,
        suggestion: nearest(name, known),
      })
  return optionsOf(reader, properties)
}

export const settingsLayers = (reader: Failing, properties: ReadonlyArray<Property>): Layer[] =>
  layersOf(checked(reader, 'properties', properties))

const modeOf = (kind: Kind, { text, int, flag, wrong }: Given): Placeholders['system'] => {
  if (kind === 'sources') return flag('localOverride') ? 'fallback' : 'override'
  const name = text('systemPropertiesModeName')?.toLowerCase().replace('system_properties_mode_', '')
  const mode = name === undefined ? MODES[int('systemPropertiesMode') ?? 1] : MODES.find((each) => each === name)
  return (
    mode ??
    wrong(name === undefined ? 'systemPropertiesMode' : 'systemPropertiesModeName', 'one of the three modes') ??
    'fallback'
  )
}

/** The entry for a configurer. A `context:` element gives its attributes under the names of the bean's properties. */
export const configurerOf = (
  reader: Failing,
  kind: Exclude<Kind, 'properties'>,
  properties: ReadonlyArray<Property>,
  at: Position,
): Entry => {
  const given = checked(reader, kind, properties)
  const { text, flag, int } = given
  const shared = { layers: layersOf(given), order: int('order'), at }
  if (kind === 'overrides')
    return compact({
      _tag: 'Overrides',
      ...shared,
      options: compact({ separator: text('beanNameSeparator'), ignoreInvalidKeys: flag('ignoreInvalidKeys') }),
    })
  const separator = given.given.has('valueSeparator') ? text('valueSeparator') || null : undefined
  const options = {
    prefix: text('placeholderPrefix'),
    suffix: text('placeholderSuffix'),
    separator,
    ignoreUnresolvable: flag('ignoreUnresolvablePlaceholders'),
  }
  return compact({
    _tag: 'Placeholders',
    ...shared,
    system: modeOf(kind, given),
    noEnvironment: flag('searchSystemEnvironment') === false || undefined,
    expectsExactNames: kind === 'placeholders' || undefined,
    trim: flag('trimValues') || undefined,
    nullText: text('nullValue'),
    options: compact(options),
  })
}

const ATTRIBUTES: Readonly<Record<string, string>> = {
  'properties-ref': 'properties',
  'system-properties-mode': 'systemPropertiesModeName',
  'ignore-unresolvable': 'ignoreUnresolvablePlaceholders',
}

const asProperties = ({ attributes }: Element, renamed: Readonly<Record<string, string>> = ATTRIBUTES): Property[] =>
  [...attributes.values()]
    .filter(({ name, value }) => !/^(id|scope|value-type)$/.test(name) && value !== 'ENVIRONMENT')
    .map(({ name, value, at }) => ({
      name: own(renamed, name) ?? camelCase(name),
      value: name === 'properties-ref' ? { _tag: 'Ref', target: value, at } : { _tag: 'Text', parts: [value], at },
      at,
    }))

export const contextConfigurer = (reader: Reader, element: Element): Entry => {
  if (element.name === 'property-override')
    return configurerOf(
      reader,
      'overrides',
      asProperties(element, { ...ATTRIBUTES, 'ignore-unresolvable': 'ignoreInvalidKeys' }),
      element.at,
    )
  const mode = element.attributes.get('system-properties-mode')?.value ?? (reader.isOld ? 'FALLBACK' : 'ENVIRONMENT')
  return configurerOf(reader, mode === 'ENVIRONMENT' ? 'sources' : 'placeholders', asProperties(element), element.at)
}

export const utilProperties = (reader: Reader, element: Element): Layer[] => {
  const value: Injection = { _tag: 'Struct', entries: propsIn(reader, element), at: element.at }
  return settingsLayers(reader, [
    ...asProperties(element),
    ...(value.entries.length ? [{ name: 'properties', value }] : []),
  ])
}

/** Property files inside a bean get an entry of their own, and a reference to it stands in their place. */
export const settingsBeanOf = (reader: Reader, layers: ReadonlyArray<Layer>, at: Position): Injection => {
  const id = `properties at ${at.file.replace(/.*[/\\]/, '')}:${at.line}:${at.column}`
  reader.add({ _tag: 'SettingsBean', id, layers, at })
  return { _tag: 'Ref', target: id, at }
}
