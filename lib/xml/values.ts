// The elements and attributes that give a value.
import { compact } from '../config/text.js'
import { mismatch, parseAs } from '../definitions/conversion.js'
import { broken, own } from '../definitions/data.js'
import type { Injection, Struct } from '../definitions/records.js'
import { invalid, type Position } from '../errors/errors.js'
import { readBean } from './beans.js'
import { kindOfClass, settingsBeanOf, settingsLayers, utilProperties } from './configurers.js'
import type { Element } from './elements.js'
import { keyOf, meaningless } from './grammar.js'
import { attribute, flag, type Reader } from './reader.js'

/** Each simple Java type: its converter, and for whole numbers the bits that it holds. */
const TYPES: Readonly<Record<string, readonly [as: string, bits?: number]>> = {
  byte: ['int', 8],
  short: ['int', 16],
  int: ['int', 32],
  integer: ['int', 32],
  long: ['int'],
  float: ['number'],
  double: ['number'],
  bigdecimal: ['number'],
  biginteger: ['bigint'],
  boolean: ['boolean'],
  char: ['string'],
  character: ['string'],
  string: ['string'],
  object: ['string'],
}

const simpleType = (type: string): (typeof TYPES)[string] | undefined =>
  own(TYPES, type.replace(/^java\.(lang|math)\./, '').toLowerCase())

/** Reports a fault, and gives what stands in for the value. */
export const refuse = (reader: Reader, message: string, at: Position): Injection => {
  reader.fail(invalid(message, { at }))
  return broken()
}

export const textOf = (reader: Reader, given: string, at: Position, type?: string): Injection => {
  if (!reader.hasHashPrefix && given.includes('#{') && given.includes('}', given.indexOf('#{')))
    reader.fail(meaningless('an expression in #{…}', at, 'Use a ${…} placeholder, a ref, or a factory method.'))
  if (!type) return { _tag: 'Text', parts: [given], at }
  // Any other type names a converter.
  const [as, bits] = simpleType(type) ?? [type]
  if (!simpleType(type) || as === 'string') return { _tag: 'Text', parts: [given], as, at }
  const text =
    as === 'number' ? given.replace(/^(\s*[-+.\de]*\d\.?)[df]\s*$/i, '$1') : given.replace(/^(\s*-?)#(?!\{)/, '$10x')
  const whole = bits && (parseAs(as, text) as number | undefined)
  if (bits && whole && (whole >= 2 ** (bits - 1) || whole < -(2 ** (bits - 1))))
    return { ...broken(mismatch(type)), at }
  // The object types take empty text as null.
  return { _tag: 'Text', parts: [text], as, at, ...(/[A-Z]/.test(type) && { trim: true, nullText: '' }) }
}

export const refOf = (reader: Reader, target: string, at: Position): Injection =>
  target.trim() ? { _tag: 'Ref', target, at } : refuse(reader, 'the reference is empty', at)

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
  if (written) return textOf(reader, written.value, written.at, type)
  return named ? refOf(reader, named.value, named.at) : readValue(reader, child as Element, type)
}

/** The `type` of a constructor argument picks a constructor, so only a simple one says anything here. */
export const argumentType = (element: Element): string | undefined => {
  const type = attribute(element, 'type')
  return type && simpleType(type) ? type : undefined
}

const entryOf = (reader: Reader, entry: Element, map: Element): Struct['entries'][number] => {
  const children = reader.childrenOf(entry)
  const keys = children.filter(({ name }) => name === 'key').flatMap(reader.childrenOf)
  const values = children.filter(({ name }) => name !== 'key')
  return [
    valueIn(reader, { ...entry, children: [] }, keys, ['key', 'key-ref'], attribute(map, 'key-type')),
    valueIn(
      reader,
      entry,
      values,
      ['value', 'value-ref'],
      attribute(entry, 'value-type') ?? attribute(map, 'value-type'),
    ),
  ]
}

export const propsIn = (reader: Reader, element: Element): Struct['entries'] =>
  reader
    .childrenOf(element)
    .map((prop) => [textOf(reader, attribute(prop, 'key') ?? '', prop.at), textOf(reader, prop.text.trim(), prop.at)])

const referenceOf = (reader: Reader, element: Element): Injection => {
  const [given, ...more] = element.attributes.values()
  if (!given || more.length) return refuse(reader, `<${element.written}> names exactly one bean`, element.at)
  const reference = refOf(reader, given.value, element.at)
  if (reference._tag !== 'Ref') return reference
  if (element.name === 'idref') return { _tag: 'IdRef', target: given.value, at: element.at }
  return given.name === 'parent' ? { ...reference, inParent: true } : reference
}

const innerBean = (reader: Reader, element: Element): Injection => {
  const bean = readBean(reader, element)
  return kindOfClass(bean.class) === 'properties'
    ? settingsBeanOf(reader, settingsLayers(reader, bean.properties), element.at)
    : bean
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
      return innerBean(reader, element)
    case 'ref':
    case 'idref':
      return referenceOf(reader, element)
    case 'value':
      return textOf(reader, element.text, at, attribute(element, 'type') || type)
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
