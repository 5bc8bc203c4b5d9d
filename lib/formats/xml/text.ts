// The values that hold no other: texts, with their Java types, and references.

import { broken } from '../../definitions/checked.js'
import { own } from '../../definitions/data.js'
import type { Injection, Struct } from '../../definitions/records.js'
import { withoutJavaMarks } from '../../dialect/types/text-conversion.js'
import { invalid, type Position } from '../../errors/errors.js'
import { mismatch } from '../../settings/conversion.js'
import { parseAs } from '../../settings/parse.js'
import type { Element } from './elements.js'
import { meaningless } from './grammar.js'
import { attribute, type Reader } from './reader.js'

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

/** Java's `char` is one character or its escape, and an empty `Character` is null. */
const characterOf = (reader: Reader, given: string, type: string, at: Position): Injection => {
  const text = given.replace(/^\\u([\da-fA-F]{4})$/, (_, code: string) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  )
  const mayBeNull = type !== 'char'
  if (text.length !== 1 && !text.includes('{') && (text || !mayBeNull))
    reader.add({
      _tag: 'Warnings',
      warnings: [invalid(`a ${type} is one character, so Spring refuses this text`, { at })],
    })
  return { _tag: 'Text', parts: [text], as: 'string', at, ...(mayBeNull && !text && { nullText: '' }) }
}

/** A text, to be converted to the Java type if one is given. */
export const textInjection = (reader: Reader, given: string, at: Position, type?: string): Injection => {
  if (!reader.hasHashPrefix && given.includes('#{') && given.includes('}', given.indexOf('#{')))
    reader.fail(meaningless('an expression in #{…}', at, 'Use a ${…} placeholder, a ref, or a factory method.'))
  if (!type) return { _tag: 'Text', parts: [given], at }
  if (/^(char|(java\.lang\.)?Character)$/.test(type)) return characterOf(reader, given, type, at)
  // Any other type names a converter.
  const [as, bits] = simpleType(type) ?? [type]
  if (!simpleType(type) || as === 'string') return { _tag: 'Text', parts: [given], as, at }
  if (as === 'number' && given.trim() === 'NaN' && !/decimal/i.test(type))
    return { _tag: 'Text', parts: [given], as: 'java.lang.Double', at }
  const text = withoutJavaMarks(given, as === 'number')
  const whole = bits && (parseAs(as, text) as number | undefined)
  if (bits && whole && (whole >= 2 ** (bits - 1) || whole < -(2 ** (bits - 1))))
    return { ...broken(mismatch(type)), at }
  // The object types take empty text as null.
  return { _tag: 'Text', parts: [text], as, at, ...(/[A-Z]/.test(type) && { trim: true, nullText: '' }) }
}

/** A reference by id. */
export const refOf = (reader: Reader, target: string, at: Position): Injection =>
  target.trim() ? { _tag: 'Ref', target, at } : refuse(reader, 'the reference is empty', at)

/** The `type` of a constructor argument picks a parameter. Only a simple one also converts the text. */
export const argumentType = (element: Element): string | undefined => {
  const type = attribute(element, 'type')
  return type && simpleType(type) ? type : undefined
}

/** The `<prop>` children of an element. */
export const propsIn = (reader: Reader, element: Element): Struct['entries'] =>
  reader
    .childrenOf(element)
    .map((prop) => [
      textInjection(reader, attribute(prop, 'key') ?? '', prop.at),
      textInjection(reader, prop.text.trim(), prop.at),
    ])
