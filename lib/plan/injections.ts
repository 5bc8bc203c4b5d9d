// Turns each kind of injection but a recipe into a node.
import { BUILT_IN, decode, decodeText, mismatch, readingFor } from '../definitions/conversion.js'
import { bareRef, own, textOf } from '../definitions/data.js'
import type { All, Class, Items, Ref, Struct, Text } from '../definitions/records.js'
import type { Schema } from '../definitions/schema.js'
import { type BeanError, blame, invalid, type Need } from '../errors/errors.js'
import { raise } from '../errors/raise.js'
import { quote } from '../errors/report.js'
import { nearest } from '../errors/suggest.js'
import { everyOf, oneOf } from './catalog.js'
import type { Linker } from './linker.js'
import type { Node } from './node.js'

const constant = (node: Node, value: unknown, signature: ReadonlyArray<unknown> = [value]): void => {
  node.lifetime = 'constant'
  node.value = value
  node.signature = signature
}

/** Stands in for what is at fault, so that those who need it report nothing more. */
const spoil = (node: Node): void => constant(node, undefined, [])

const isSpoilt = (node: Node): boolean => node.lifetime === 'constant' && node.signature?.length === 0

const isNode = (found: Node | BeanError | undefined): found is Node => !!found && 'inputs' in found

/** The bean that a reference leads to. Finding none is reported, unless the reference is optional. */
export const targetOf = (linker: Linker, reference: Ref, need: Need, owner: Node): Node | undefined => {
  const { target, optional, inParent } = reference
  const catalog = inParent ? linker.catalog.parent : linker.catalog
  let found: Node | BeanError | undefined
  if (typeof target === 'string') found = catalog?.byId(target) ?? linker.catalog.missing(linker.shown(target))
  else {
    const type = linker.entryOf(typeof target === 'function' ? target : target.class, need)?.class
    found = type && oneOf(catalog ?? linker.catalog, type as Class, linker.catalog.named.get(owner.id))
  }
  linker.options.trace?.(
    need,
    typeof target === 'string' ? { ...reference, target: linker.shown(target) } : reference,
    isNode(found) ? [found] : [],
  )
  if (!found || isNode(found)) return found
  const isExcused = optional || (typeof target !== 'string' && linker.catalog.hasUnknownClass())
  if (found._tag !== 'MissingBean' || !isExcused) linker.fail(found, need)
  return undefined
}

const linkRef = (linker: Linker, node: Node, reference: Ref, need: Need): void => {
  const target = targetOf(linker, reference, need, node)
  if (!target) {
    if (reference.optional) constant(node, undefined)
    else spoil(node)
  } else if (reference.lazy) {
    node.later = target
    node.combine = (_, host) => host.lookUpLater(target)
  } else {
    node.inputs = [target]
    node.combine = ([bean]) => bean
  }
}

const linkAll = (linker: Linker, node: Node, { target, byName }: All, need: Need): void => {
  const key = typeof target === 'object' ? (linker.entryOf(target.class, need)?.class as Class | undefined) : target
  const beans = key === undefined ? [] : everyOf(linker.catalog, key, linker.catalog.named.get(node.id))
  linker.options.trace?.(need, node.source, beans)
  node.inputs = beans
  node.signature = [byName]
  node.combine = byName ? (values) => new Map(beans.map(({ id }, index) => [id, values[index]])) : (values) => values
}

const pairs = (flat: ReadonlyArray<unknown>): Array<[unknown, unknown]> =>
  Array.from({ length: flat.length / 2 }, (_, index) => [flat[2 * index], flat[2 * index + 1]])

const COLLECT: Readonly<Record<(Items | Struct)['_tag'], (values: unknown[]) => unknown>> = {
  List: (values) => values,
  Set: (values) => new Set(values),
  Map: (values) => new Map(pairs(values)),
  Struct: (values) => Object.fromEntries(pairs(values) as Array<[string, unknown]>),
}

/** The parts of io-ts's array, record, object, intersection and wrapper codecs. */
interface Composite {
  readonly _tag?: string
  readonly type?: Composite
  readonly types?: ReadonlyArray<Composite>
  readonly props?: Readonly<Record<string, Composite>>
  readonly codomain?: Composite
}

/** The codec that `codec` applies to one item or field, where it shows that. */
const partOf = (codec: Composite | undefined, key: unknown): Composite | undefined => {
  if (!codec) return undefined
  if (codec._tag === 'TupleType') return codec.types?.[key as number]
  if (codec._tag?.endsWith('ArrayType')) return codec.type
  const inner = codec.types ?? (codec.type ? [codec.type] : [])
  return own(codec.props, `${key}`) ?? codec.codomain ?? inner.map((each) => partOf(each, key)).find(Boolean)
}

/** A value that a later one with the same key replaces is never built. */
const lastForEachKey = (entries: Struct['entries']): Struct['entries'] => {
  const keyOf = ([key]: Struct['entries'][number]): unknown =>
    key._tag === 'Value' ? key.value : key._tag === 'Text' && !key.as ? textOf(key) : key
  return [...new Map(entries.map((entry) => [keyOf(entry), entry])).values()]
}

const linkCollection = (
  linker: Linker,
  node: Node,
  given: Items | Struct,
  need: Need,
  owner: Node,
  codec?: Schema,
): void => {
  if ('meantRef' in given && given.meantRef !== undefined && linker.catalog.byId(given.meantRef))
    linker.fail(bareRef(given.meantRef), need)
  node.combine = COLLECT[given._tag]
  node.inputs =
    'items' in given
      ? given.items.map((item, index) => linker.link(item, need, owner, partOf(codec as Composite, index) as Schema))
      : lastForEachKey(given.entries).flatMap(([key, item]) => {
          const name = linker.link(key, need, owner)
          return [
            name,
            linker.link(
              item,
              need,
              owner,
              typeof name.value === 'string' ? (partOf(codec as Composite, name.value) as Schema) : undefined,
            ),
          ]
        })
}

const linkText = (linker: Linker, node: Node, given: Text, need: Need, codec?: Schema): void => {
  linker.options.trace?.(need, given, [])
  for (const setting of given.settings ?? []) linker.settings.add(setting)
  if (given.override) linker.settings.add(given.override)
  const { converters = {}, withoutCode } = linker.options
  const text = given.trim ? textOf(given).trim() : textOf(given)
  const conversion = typeof given.as === 'string' ? (own(converters, given.as) ?? given.as) : given.as
  const isUnknown = typeof conversion === 'string' && !BUILT_IN.includes(conversion)
  let box: readonly [unknown] | undefined
  if (text === given.nullText) box = [null]
  else if (!conversion) box = [codec ? readingFor(codec, text) : text]
  else if (!isUnknown) box = decodeText(conversion, text)
  if (box) constant(node, box[0], conversion ? [text, conversion, box[0] === null] : box)
  else spoil(node)
  if (isUnknown && !withoutCode) {
    const suggestion = nearest(conversion, [...BUILT_IN, ...Object.keys(converters)])
    linker.fail(invalid(`there is no converter ${quote(conversion)}`, { suggestion }), need)
  } else if (!box && conversion && !isUnknown) linker.fail(mismatch(conversion, given), need)
}

/** Fills in `node` for its injection. */
export const linkInto = (linker: Linker, node: Node, need: Need, owner: Node, codec?: Schema): void => {
  const given = node.source
  if ('defaultOf' in given) linker.options.trace?.(need, given, [])
  switch (given._tag) {
    case 'Value':
      constant(node, given.value)
      break
    case 'Text':
      linkText(linker, node, given, need, codec)
      break
    case 'Ref':
      linkRef(linker, node, given, need)
      break
    case 'IdRef':
      // A template has an id too, though it is no bean.
      if (!linker.catalog.byId(given.target) && linker.catalog.missing(given.target)._tag === 'MissingBean')
        linker.fail(linker.catalog.missing(linker.shown(given.target)), need)
      constant(node, given.target)
      break
    case 'All':
      linkAll(linker, node, given, need)
      break
    case 'List':
    case 'Set':
    case 'Struct':
    case 'Map':
      linkCollection(linker, node, given, need, owner, codec)
      break
    case 'Context':
      node.combine = (_, host) => host.contextFor(node)
      break
    case 'Broken':
      for (const error of given.errors) linker.fail(error, need)
      spoil(node)
      break
    default:
      if (given._tag === 'Supplied' && node.isNamed) break
      linker.fail(invalid(given._tag === 'Supplied' ? 'supplied needs an id of its own' : 'this is no injection'), need)
      spoil(node)
  }
}

/** The value of a node that holds nothing but constants, in a box; `null` if any of them is at fault. */
const knownValue = (node: Node): readonly [unknown] | null | undefined => {
  if (node.lifetime === 'constant') return isSpoilt(node) ? null : [node.value]
  const collect = node.isNamed ? undefined : own(COLLECT, node.source._tag)
  if (!collect) return undefined
  const boxes = node.inputs.map(knownValue)
  if (boxes.includes(null)) return null
  return boxes.includes(undefined) ? undefined : [collect(boxes.map((box) => box?.[0]))]
}

/** Puts a declared codec between a node and its slot. What is known now is checked now. */
export const decoded = (linker: Linker, input: Node, codec: Schema, need: Need): Node => {
  const error = mismatch(codec, input.source._tag === 'Text' ? input.source : undefined)
  linker.lastChecks.push(() => {
    const known = knownValue(input)
    if (known && !decode(codec, known[0])) linker.fail(error, need)
  })
  const node = linker.add({ _tag: 'Value', value: codec }, 'prototype', need)
  node.inputs = [input]
  node.signature = [codec]
  node.combine = ([value]) => (decode(codec, value) ?? raise([blame(error, need)]))[0]
  return node
}
