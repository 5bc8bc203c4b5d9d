// The <bean> element.

import { patternFor } from '../../definitions/data.js'
import type { Bean, Hook, Injection, PlacedArgument, Property } from '../../definitions/records.js'
import { invalid, type Position } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { parseAs } from '../../settings/parse.js'
import { classHintsFor } from '../config/java-classes.js'
import { compact } from '../config/text.js'
import { kindOfClass, settingsBeanOf, settingsLayers } from './configurers.js'
import type { Attribute, Element } from './elements.js'
import { keyOf, meaningless } from './grammar.js'
import { attribute, camelCase, flag, type Reader, tokens } from './reader.js'
import { argumentType, refOf, textInjection } from './text.js'
import { valueIn } from './values.js'

const PLACES = {
  class: 'class',
  method: 'factory-method',
  scope: 'scope',
  init: 'init-method',
  destroy: 'destroy-method',
  dependsOn: 'depends-on',
  parent: 'parent',
}

const hookOf = (own: string | undefined, byDefault: string | undefined): Hook | undefined => {
  if ((own ?? byDefault) === '(inferred)') return { ifPresent: ['close', 'shutdown'] }
  if (own !== undefined) return own || false
  return byDefault ? { ifPresent: [byDefault] } : undefined
}

/** The `p:` or `c:` attributes, sorted by name as Spring's parser has them. */
const shorthands = (reader: Reader, { qualified }: Element, space: string): Property[] =>
  qualified
    .filter((each) => each.space === space)
    .sort((a, b) => (a.written < b.written ? -1 : 1))
    .map(({ name, value, at }: Attribute) => ({
      name: camelCase(name.replace(/-ref$/, '')),
      value: name.endsWith('-ref') ? refOf(reader, value, at) : textInjection(reader, value, at),
      at,
    }))

const argumentsOf = (reader: Reader, bean: Element, children: ReadonlyArray<Element>): PlacedArgument[] => {
  const keyed = (index: string | undefined, name: string | undefined, at: Position): PlacedArgument['key'] => {
    if (!index) return name || undefined
    if (!/^\d+$/.test(index.trim())) reader.fail(invalid('an index is a whole number from 0', { at }))
    return Number.parseInt(index, 10) || 0
  }
  const all: PlacedArgument[] = [
    ...children.map((arg) => ({
      key: keyed(attribute(arg, 'index'), attribute(arg, 'name'), arg.at),
      type: attribute(arg, 'type')?.trim() || undefined,
      value: valueIn(reader, arg, reader.childrenOf(arg), ['value', 'ref'], argumentType(arg)),
    })),
    ...shorthands(reader, bean, 'c').map(({ name, value, at }) => ({
      // A bare `_` gives neither an index nor a name.
      key: name.startsWith('_') ? keyed(name.slice(1), undefined, at as Position) : name,
      value,
    })),
  ]
  const keys = new Set<unknown>()
  return all.map(compact).filter(({ key, value }) => {
    const isTaken = key !== undefined && keys.has(key)
    if (isTaken) reader.fail(invalid(`the argument ${key} is given twice`, { at: value.at ?? bean.at }))
    keys.add(key)
    return !isTaken
  })
}

const propertiesOf = (reader: Reader, bean: Element, children: ReadonlyArray<Element>): Property[] => {
  const names = new Set<string>()
  const all = children.map(
    (property): Property => ({
      name: attribute(property, 'name') as string,
      value: valueIn(reader, property, reader.childrenOf(property), ['value', 'ref']),
      at: property.at,
    }),
  )
  return [...all, ...shorthands(reader, bean, 'p')].map((property) => {
    // Spring finds setFoo under Foo as well as foo, and setURL under URL.
    const name = property.name.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase())
    if (names.has(name)) reader.fail(invalid(`the property ${quote(name)} is given twice`, { at: property.at }))
    names.add(name)
    return { ...property, name }
  })
}

/** Whether `default-autowire-candidates` lets a bean in. As in Spring, one without a name matches no pattern. */
const isCandidate = (patterns: string | undefined, id: string | undefined): boolean =>
  patterns === undefined ||
  (id !== undefined &&
    patterns.split(',').some((pattern) => new RegExp(`^${pattern.split('*').map(patternFor).join('.*')}$`).test(id)))

/** `id` is the first name of a bean that stands in `<beans>`. */
export const readBean = (reader: Reader, element: Element, id?: string): Bean => {
  const { at, attributes } = element
  const { defaults } = reader
  const text = (name: string): string | undefined => attribute(element, name)?.trim() || undefined
  const children = reader.childrenOf(element)
  const autowire = (text('autowire') ?? 'default') === 'default' ? defaults.autowire : text('autowire')
  if (autowire === 'autodetect')
    reader.fail(
      meaningless('autowire="autodetect"', attributes.get('autowire')?.at ?? at, 'Use constructor or byType.'),
    )
  if (attributes.has('singleton'))
    reader.fail(
      invalid('the attribute singleton is no longer read', { at, hint: 'Use scope="singleton" or scope="prototype".' }),
    )
  const placedArgs = argumentsOf(
    reader,
    element,
    children.filter(({ name }) => name === 'constructor-arg'),
  )
  const holder = attributes.get('factory-bean')
  const extra = (name: string): Attribute | undefined =>
    element.qualified.find((each) => camelCase(keyOf(each)) === camelCase(`fold:${name}`))
  const [tags, rank, last] = ['tags', 'order', 'starts-last'].map(extra)
  if (last && !/^\s*(true|false)\s*$/.test(last.value))
    reader.fail(invalid(`${last.written} takes one of: true, false`, { at: last.at }))
  const hookFor = (key: 'init' | 'destroy'): Hook | undefined => {
    const [method, task] = [attribute(element, `${key}-method`), extra(`${key}-task`)]
    if (task && (method !== undefined || !task.value.trim()))
      reader.fail(invalid(`${task.written} names one method, in place of ${key}-method`, { at: task.at }))
    return task ? { task: task.value.trim() } : hookOf(method, defaults[key])
  }
  const order = rank && parseAs('int', rank.value)
  if (rank && order === undefined) reader.fail(invalid('an order is a whole number', { at: rank.at }))
  const dependsOn = tokens(text('depends-on'))
  return compact({
    _tag: 'Bean',
    class: text('class'),
    classHints: classHintsFor(text('class')),
    factory: holder?.value ? { _tag: 'Ref', target: holder.value, at: holder.at } : undefined,
    method: text('factory-method'),
    scope: text('scope') === 'request' ? 'scoped' : text('scope'),
    args: [],
    placedArgs: placedArgs.length ? placedArgs : undefined,
    properties: propertiesOf(
      reader,
      element,
      children.filter(({ name }) => name === 'property'),
    ),
    init: hookFor('init'),
    destroy: hookFor('destroy'),
    startsLast: last && last.value.trim() === 'true',
    lazy: flag(element, 'lazy-init', defaults.lazy) || undefined,
    dependsOn: dependsOn.length ? dependsOn : undefined,
    primary: flag(element, 'primary') || undefined,
    findByClass: flag(element, 'autowire-candidate', isCandidate(defaults.candidates, id)) ? undefined : false,
    tags: tags && tokens(tags.value),
    order,
    parent: text('parent'),
    abstract: flag(element, 'abstract') || undefined,
    autowire: autowire === 'no' || autowire === 'autodetect' ? undefined : autowire,
    callbacks: true,
    fromFile: true,
    places: Object.fromEntries(
      Object.entries(PLACES).flatMap(([key, name]) => (attributes.has(name) ? [[key, attributes.get(name)?.at]] : [])),
    ),
    at,
  } as Bean)
}

/** A `<bean>` in the place of a value. */
export const innerBean = (reader: Reader, element: Element): Injection => {
  const bean = readBean(reader, element)
  return kindOfClass(bean.class) === 'properties'
    ? settingsBeanOf(reader, settingsLayers(reader, bean.properties), element.at)
    : bean
}
