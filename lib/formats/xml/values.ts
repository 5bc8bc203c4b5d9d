// The elements and attributes that give a value.

import { broken } from '../../definitions/checked.js'
import type { Injection, Struct } from '../../definitions/records.js'
import { compact } from '../config/text.js'
import { settingsBeanOf, utilProperties } from './configurers.js'
import type { Element } from './elements.js'
import { keyOf } from './grammar.js'
import { attribute, flag, type Reader } from './reader.js'
import { propsIn, refOf, refuse, textInjection } from './text.js'

/** The one value that an element gives: by one of two attributes, or by a child. */
export const valueIn = (
  reader: Reader,
  element: Element,
  children: ReadonlyArray<Element>,
  [text, ref]: readonly [string, string],
  type?: string,
): Injection => {
  const [written, named] = [element.attributes.get(text), element.attributes.get(ref)]
  const [child] = children
  const count = children.length + (written ? 1 : 0) + (named ? 1 : 0)
  // A child that could not be read has been reported.
  if (!count && element.children.some((each) => !/^(description|meta|key)$/.test(keyOf(each)))) return broken()
  if (count !== 1)
    return refuse(reader, `<${element.written}> takes exactly one of ${text}, ${ref} and a child element`, element.at)
  if (written) return textInjection(reader, written.value, written.at, type)
  return named ? refOf(reader, named.value, named.at) : readValue(reader, child as Element, type)
}

const entryOf = (reader: Reader, entry: Element, map: Element): Struct['entries'][number] => {
  const children = reader.childrenOf(entry)
  const keys = children.filter(({ name }) => name === 'key')
  const keyHolder = { ...entry, children: keys.flatMap((key) => key.children) }
  const values = children.filter(({ name }) => name !== 'key')
  return [
    valueIn(reader, keyHolder, keys.flatMap(reader.childrenOf), ['key', 'key-ref'], attribute(map, 'key-type')),
    valueIn(
      reader,
      entry,
      values,
      ['value', 'value-ref'],
      attribute(entry, 'value-type') ?? attribute(map, 'value-type'),
    ),
  ]
}

const referenceOf = (reader: Reader, element: Element): Injection => {
  const [given, ...more] = element.attributes.values()
  if (!given || more.length) return refuse(reader, `<${element.written}> names exactly one bean`, element.at)
  const reference = refOf(reader, given.value, element.at)
  if (reference._tag !== 'Ref') return reference
  if (element.name === 'idref') return { _tag: 'IdRef', target: given.value, at: element.at }
  return given.name === 'parent' ? { ...reference, inParent: true } : reference
}

/** `type` is that of the enclosing collection, which text takes unless it has its own. */
export const readValue = (reader: Reader, element: Element, type?: string): Injection => {
  const { at, name } = element
  const shared = compact({
    merge: (element.space === 'beans' && flag(element, 'merge', reader.defaults.merge)) || undefined,
    at,
  })
  switch (name) {
    case 'bean':
      return reader.innerBean(reader, element)
    case 'ref':
    case 'idref':
      return referenceOf(reader, element)
    case 'value':
      return textInjection(reader, element.text, at, attribute(element, 'type') || type)
    case 'context':
      return { _tag: 'Context', at }
    case 'all':
    case 'all-by-name': {
      const [given, ...more] = element.attributes.values()
      if (!given || more.length) return refuse(reader, `<${element.written}> takes either tag or class`, at)
      return {
        _tag: 'All',
        target: given.name === 'tag' ? given.value : { class: given.value },
        byName: name !== 'all',
        at,
      }
    }
    case 'null':
      return { _tag: 'Value', value: null, at }
    case 'map':
      return {
        _tag: 'Map',
        entries: reader.childrenOf(element).map((entry) => entryOf(reader, entry, element)),
        ...shared,
      }
    case 'props':
      return { _tag: 'Struct', entries: propsIn(reader, element), ...shared }
    case 'properties':
      return attribute(element, 'location')
        ? settingsBeanOf(reader, utilProperties(reader, element), at)
        : { _tag: 'Struct', entries: propsIn(reader, element), at }
    default: {
      const items = reader.childrenOf(element).map((item) => readValue(reader, item, attribute(element, 'value-type')))
      return { _tag: name === 'set' ? 'Set' : 'List', items, ...shared }
    }
  }
}
