// The <beans> element: from a file to entries.

import type { Entry, Injection } from '../../definitions/records.js'
import { type BeanError, exceeded, invalid, type Position } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { compact, type Input, underProfiles } from '../config/text.js'
import { ANNOTATION_CONFIG } from './annotations.js'
import { innerBean, readBean } from './beans.js'
import { contextConfigurer, utilProperties } from './configurers.js'
import { type Element, rootOf, spaceOf } from './elements.js'
import { grammar, keyOf } from './grammar.js'
import { MAX_TERMS, parseProfiles } from './profiles.js'
import { attribute, type Defaults, flag, type Reader, tokens } from './reader.js'
import { scansOf } from './scan.js'
import { readValue } from './values.js'

const NO_DEFAULTS: Defaults = {
  lazy: false,
  merge: false,
  autowire: 'no',
  candidates: undefined,
  init: undefined,
  destroy: undefined,
}

const defaultsOf = (element: Element, outer: Defaults): Defaults => {
  const autowire = attribute(element, 'default-autowire')?.trim() ?? 'default'
  return {
    lazy: flag(element, 'default-lazy-init', outer.lazy),
    merge: flag(element, 'default-merge', outer.merge),
    autowire: autowire === 'default' ? outer.autowire : autowire,
    candidates: attribute(element, 'default-autowire-candidates') ?? outer.candidates,
    init: attribute(element, 'default-init-method') ?? outer.init,
    destroy: attribute(element, 'default-destroy-method') ?? outer.destroy,
  }
}

/** In Spring a later definition replaces an earlier one, unless both stand in one <beans>. */
const definition = (id: string, bean: Injection, at: Position): Entry => ({
  _tag: 'Definition',
  id,
  bean,
  override: true,
  at,
})

const alias = (id: string, target: string, at: Position): Entry[] =>
  id === target ? [] : [{ ...definition(id, { _tag: 'Ref', target, at }, at), fillId: true } as Entry]

const beanEntries = (reader: Reader, element: Element, claim: (name: string, at: Position) => void): Entry[] => {
  const { at } = element
  const names = [...new Set([attribute(element, 'id')?.trim() ?? '', ...tokens(attribute(element, 'name'))])].filter(
    Boolean,
  )
  for (const name of names) claim(name, at)
  const bean = readBean(reader, element, names[0])
  const holder =
    typeof bean.factory === 'object' && 'target' in bean.factory ? `${bean.factory.target}$created` : 'bean'
  const [id = `${bean.class ?? (bean.parent === undefined ? holder : `${bean.parent}$child`)}#0`, ...aliases] = names
  const entry = definition(id, bean, at)
  return [
    names.length ? entry : ({ ...entry, anonymous: true } as Entry),
    ...aliases.flatMap((name) => alias(name, id, at)),
  ]
}

const utilEntry = (reader: Reader, element: Element): Entry[] => {
  const { at } = element
  const id = attribute(element, 'id')
  if (!id) {
    reader.fail(invalid(`<${element.written}> needs an id here`, { at }))
    return []
  }
  if (element.name === 'properties' && attribute(element, 'location'))
    return [{ _tag: 'SettingsBean', id, override: true, layers: utilProperties(reader, element), at }]
  return [
    definition(
      id,
      compact({ ...readValue(reader, element), lazy: reader.defaults.lazy || undefined } as Injection),
      at,
    ),
  ]
}

const entriesFor = (
  reader: Reader,
  element: Element,
  claim: (name: string, at: Position) => void,
): ReadonlyArray<Entry> => {
  const { at } = element
  const text = (name: string): string => (attribute(element, name) as string).trim()
  switch (keyOf(element)) {
    case 'bean':
      return beanEntries(reader, element, claim)
    case 'alias':
      return alias(text('alias'), text('name'), at)
    case 'import':
      // A plain path is relative to the importing file even if it starts with a slash.
      return [{ _tag: 'Import', location: { path: text('resource').replace(/^\/+/, ''), at }, at }]
    case 'context:property-placeholder':
    case 'context:property-override':
      return [contextConfigurer(reader, element)]
    case 'context:component-scan':
      return [...scansOf(reader, element), ...(flag(element, 'annotation-config', true) ? [ANNOTATION_CONFIG] : [])]
    case 'context:annotation-config':
      return [ANNOTATION_CONFIG]
    default:
      return utilEntry(reader, element)
  }
}

/** The entries of one file. Faults are among them, and anonymous beans are still to be numbered. */
export const readXml = (input: Input, skipNamespaces: ReadonlyArray<string> = []): ReadonlyArray<Entry> => {
  const root = rootOf(input)
  if (keyOf(root) !== 'beans')
    raise([invalid(`the root element is <${root.written}>, not Spring's <beans>`, { at: root.at })])
  const skipped = new Set(skipNamespaces.map(spaceOf))
  const malformed: BeanError[] = []
  const inside = (element: Element): Element[] => [element, ...element.children.flatMap(inside)]
  const isHashPrefix = (element: Element): boolean =>
    element.qualified.some(({ name, value }) => name === 'placeholderPrefix' && value.startsWith('#{')) ||
    (attribute(element, 'name') === 'placeholderPrefix' &&
      (attribute(element, 'value') ?? element.children[0]?.text)?.startsWith('#{') === true)
  const file = {
    hasHashPrefix: inside(root).some(isHashPrefix),
    isOld: /spring-context-(2\.5|3\.0)\.xsd/.test(root.schemas),
  }

  const readBeans = (element: Element, outer: Defaults): ReadonlyArray<Entry> => {
    const entries: Entry[] = []
    const add = (entry: Entry): void => void entries.push(entry)
    const fail = (error: BeanError): void => add({ _tag: 'Faults', errors: [error] })
    const rules = grammar(skipped, {
      malformed: (error) => malformed.push(error),
      unsupported: fail,
      doubtful: (warning) => add({ _tag: 'Warnings', warnings: [warning] }),
    })
    const reader: Reader = { ...rules, ...file, defaults: defaultsOf(element, outer), add, fail, innerBean }
    const claimed = new Map<string, Position>()
    const claim = (id: string, at: Position): void => {
      const first = claimed.get(id)
      if (first) fail({ _tag: 'DuplicateBean', id, places: [first, at], at })
      else claimed.set(id, at)
    }
    if (element === root) rules.check(root)
    for (const child of rules.childrenOf(element))
      for (const entry of child.name === 'beans' ? readBeans(child, reader.defaults) : entriesFor(reader, child, claim))
        add(entry)

    const condition = element.attributes.get('profile')
    const profiles = parseProfiles(condition?.value ?? '')
    if (!profiles)
      malformed.push(
        invalid('the profile expression is malformed', { at: condition?.at, hint: 'Mix & and | only with brackets.' }),
      )
    if (entries.some((entry) => (entry.profiles?.length ?? 1) * (profiles?.length ?? 1) > MAX_TERMS))
      raise([exceeded(MAX_TERMS, `nested profiles combine in more than ${MAX_TERMS} ways`, { at: element.at })])
    return underProfiles(entries, profiles)
  }

  const entries = readBeans(root, NO_DEFAULTS)
  return malformed.length ? [{ _tag: 'Faults', errors: malformed }, ...entries] : entries
}
