// From definitions back to the data of a bean file.

import { textOf } from '../../definitions/checked.js'
import { isObject } from '../../definitions/data.js'
import { MAX_NESTING } from '../../definitions/limits.js'
import type {
  Bean,
  Conversion,
  Definition,
  Entry,
  Injection,
  Location,
  NamedSource,
  PlacedArgument,
  Ref,
  SettingsFiles,
  Struct,
  Text,
  Written,
} from '../../definitions/records.js'
import { isStandard } from '../../definitions/schema.js'
import { argumentsOf } from '../../definitions/walk.js'
import type { Classes } from '../../dialect/classes.js'
import { type BeanError, invalid } from '../../errors/errors.js'
import { calleeOf } from '../../resolver/language/members.js'
import { BUILT_IN } from '../../settings/parse.js'
import { isInline } from '../../transformers/declared.js'
import { isPlainObject } from './data.js'
import { compact } from './text.js'

export interface Writer {
  readonly classes: Classes | undefined
  /** The ids that are some bean's parent. */
  readonly parents: ReadonlySet<string | undefined>
  /** The marks that the file gives to all its beans. */
  readonly defaults: Pick<Bean, 'callbacks' | 'decorated'>
  readonly refuse: (reason: string) => null
}

const nameOf = (code: unknown, { classes = {}, refuse }: Writer): unknown => {
  if (typeof code !== 'function') return code
  const found = Object.entries(classes).find(
    ([, entry]) => entry === code || ('class' in entry && entry.class === code),
  )
  return found?.[0] ?? refuse(`${code.name || 'a function'} has no name in classes`)
}

const targetOf = (target: Ref['target'], writer: Writer): unknown =>
  typeof target === 'function' ? { class: nameOf(target, writer) } : target

const conversionOf = (as: Conversion | undefined, { refuse }: Writer): unknown => {
  if (as === undefined || typeof as === 'string') return as
  if (isStandard(as)) return refuse('a Standard Schema is not a named converter')
  return BUILT_IN.includes(as.name) ? as.name : refuse(`the codec ${as.name} is not a named converter`)
}

const isData = (value: unknown, depth = 0): boolean => {
  if (!isObject(value)) return value === null || ['string', 'boolean', 'number'].includes(typeof value)
  const items = Array.isArray(value) ? [...value] : isPlainObject(value) && Object.values(value)
  return depth < MAX_NESTING && items && items.every((item) => isData(item, depth + 1))
}

const textData = (given: Text, writer: Writer): unknown => {
  const text = textOf(given)
  const details = compact({ as: conversionOf(given.as, writer), trim: given.trim, nullText: given.nullText })
  const isBare = !Object.keys(details).length
  // Once filled, what looks like a placeholder must not be filled again.
  if (!given.filled || !text.includes('${')) return isBare ? text : { $text: text, ...details }
  return isBare ? { $value: text } : writer.refuse('a filled text looks like a placeholder and has a converter')
}

const literalData = (given: Injection): unknown => {
  if ('items' in given) return given.items.map(literalData)
  if ('entries' in given) return new Map(given.entries.map((entry) => entry.map(literalData) as [string, unknown]))
  return given._tag === 'Text'
    ? given.filled
      ? Number(textOf(given))
      : textOf(given)
    : 'value' in given && given.value
}

const plainKey = (key: Injection): string | undefined => {
  if (key._tag === 'Value') return typeof key.value === 'string' ? key.value : undefined
  // Only `${` is known to start a placeholder, but any bracket or sign might.
  return key._tag === 'Text' && !key.as && /^[\w .:/*-]*$/.test(textOf(key)) ? textOf(key) : undefined
}

const entriesData = (given: Struct, writer: Writer, isTop: boolean): unknown => {
  const pairs = given.entries.map(([key, value]) => [plainKey(key), injectionData(value, writer)] as const)
  const byKey = new Map(pairs)
  const isMap = !byKey.has(undefined) && byKey.size === pairs.length
  const { merge, lazy } = given
  const isPlain = ![...byKey.keys()].some((key) => key?.startsWith('$') || key === 'ref')
  if (given._tag === 'Struct' && isMap && isPlain && !merge && !lazy && !isTop) return byKey
  const data = isMap ? byKey : given.entries.map(([key], index) => [injectionData(key, writer), pairs[index]?.[1]])
  return compact({ [given._tag === 'Map' ? '$map' : '$struct']: data, merge, lazy })
}

const injectionData = (given: Injection, writer: Writer, isTop = false): unknown => {
  switch (given._tag) {
    case 'Value':
      if (!isData(given.value)) return writer.refuse('a given value is not plain data')
      return isObject(given.value) || typeof given.value === 'string' ? { $value: given.value } : given.value
    case 'Text':
      return textData(given, writer)
    case 'Placeholder': {
      if (given.section) return { $section: given.key, as: conversionOf(given.as, writer) }
      const fallback = given.default && literalData(given.default)
      if (given.default?._tag === 'Value' && !isData(fallback)) return writer.refuse('a default is not plain data')
      return compact({ $placeholder: given.key, as: conversionOf(given.as, writer), default: fallback })
    }
    case 'Ref':
      if (given.current) return writer.refuse('it looks a bean up in the current scope')
      return compact({
        $ref: targetOf(given.target, writer),
        optional: given.optional,
        lazy: given.lazy,
        async: given.async,
        inParent: given.inParent,
      })
    case 'IdRef':
      return { $idref: given.target }
    case 'All':
      return { [given.byName ? '$allByName' : '$all']: targetOf(given.target, writer) }
    case 'List':
    case 'Set': {
      const items = given.items.map((item) => injectionData(item, writer))
      const { merge, lazy } = given
      return given._tag === 'List' && !merge && !lazy && !isTop
        ? items
        : compact({ [given._tag === 'Set' ? '$set' : '$list']: items, merge, lazy })
    }
    case 'Struct':
    case 'Map':
      return entriesData(given, writer, isTop)
    case 'Bean':
      return isTop ? beanData(given, writer) : { $bean: beanData(given, writer) }
    case 'Context':
      return { $context: true }
    case 'Supplied':
      return compact({ $supplied: true, optional: given.optional })
    case 'Broken':
      return writer.refuse('it has a fault of its own')
  }
}

const argumentsData = (bean: Bean, writer: Writer, isParent: boolean): object => {
  const all = argumentsOf(bean)
  const [keyed, loose] = [all.filter(({ key }) => key !== undefined), all.filter(({ key }) => key === undefined)]
  const argumentData = ({ key, type, value }: PlacedArgument): unknown =>
    key === undefined && type !== undefined
      ? { $arg: injectionData(value, writer), type }
      : injectionData(value, writer)
  const listOf = (some: typeof all): unknown[] | undefined => (some.length ? some.map(argumentData) : undefined)
  // Arguments without a place differ from a list only where others are inherited or given, or a type may move them.
  const mayMove =
    bean.autowire === 'constructor' ||
    loose.some(({ type, value }) => type !== undefined || (loose.length > 1 && (value._tag !== 'Text' || !!value.as)))
  if (!keyed.length && bean.parent === undefined && !isParent && !mayMove) return { args: listOf(loose) }
  const isList = keyed.every(({ key }, index) => key === index)
  return {
    args: isList ? listOf(keyed) : new Map(keyed.map(({ key, value }) => [`${key}`, injectionData(value, writer)])),
    extraArgs: listOf(loose),
  }
}

const beanData = (bean: Bean, writer: Writer, id?: string): object => {
  const { method, async, either, parent, abstract } = bean
  const { lazy, dependsOn, startsLast, primary, findByClass, tags, order, role, autowire } = bean
  const hookOf = (hook: Bean['init']): unknown =>
    typeof calleeOf(hook) === 'function' ? writer.refuse('a hook is a function') : hook
  if (bean.properties.some(({ set }) => set) || bean.autowired?.length)
    writer.refuse('a decorator sets one of its properties')
  if (bean.when || bean.fallback || bean.profiles) writer.refuse('an inner bean has a condition')
  const properties = new Map(bean.properties.map(({ name, value }) => [name, injectionData(value, writer)]))
  return compact({
    ...{ abstract, parent, class: nameOf(bean.class, writer) },
    factory: typeof bean.factory === 'object' ? injectionData(bean.factory, writer) : nameOf(bean.factory, writer),
    ...{ method, async, either, type: nameOf(bean.type, writer) },
    scope: bean.scope === 'singleton' && parent === undefined ? undefined : bean.scope,
    ...argumentsData(bean, writer, id !== undefined && writer.parents.has(id)),
    properties: properties.size ? properties : undefined,
    ...{ init: hookOf(bean.init), destroy: hookOf(bean.destroy) },
    ...{ lazy, dependsOn, startsLast, primary, findByClass, tags, order, role, autowire },
    callbacks: writer.defaults.callbacks ? undefined : bean.callbacks,
    decorated: writer.defaults.decorated ? undefined : bean.decorated,
  })
}

/** What stands under an id. `extra` holds the keys of the entry itself. */
export const definitionData = ({ id, bean }: Definition, extra: object, writer: Writer): unknown => {
  const data = bean._tag === 'Bean' ? beanData(bean, writer, id) : injectionData(bean, writer, true)
  if (isPlainObject(data)) return { ...data, ...extra }
  return Object.keys(extra).length || data === null
    ? { [typeof data === 'string' ? '$text' : '$value']: data, ...extra }
    : data
}

export const locationData = ({ path, optional, encoding, onClasspath }: Location): unknown => {
  // A path that starts with a placeholder may turn out to have a prefix of its own.
  const isPlain = !onClasspath || !/^(\$\{|[a-z]+\*?:)|,/.test(path)
  const location = onClasspath && isPlain ? `classpath:${path}` : path
  const isPrefixed = /^[a-z]+\*?:[^,]*$/.test(location)
  const details = compact({
    optional: optional || undefined,
    encoding,
    onClasspath: isPlain || isPrefixed ? undefined : true,
  })
  return Object.keys(details).length ? { location, ...details } : location
}

/** A number or boolean stays as it was typed, such as `1.10`. It is given as a symbol, which `printYaml` prints bare. */
const writtenData = (written: Written): unknown => {
  if ('items' in written) return written.items.map(writtenData)
  if ('entries' in written) return new Map(written.entries.map(([name, value]) => [name, writtenData(value)]))
  return written.bare === undefined ? written.text : written.bare === null ? null : Symbol(written.text)
}

const valuesData = ({ tree, values }: NamedSource): unknown => (tree ? writtenData(tree) : values)

export const settingsData = ({ layers }: SettingsFiles): object => {
  const [first, ...rest] = layers
  const values = first && isInline(first) ? valuesData(first) : undefined
  const locations = (values ? rest : layers).map((layer) =>
    isInline(layer) ? { values: valuesData(layer) } : locationData(layer),
  )
  return compact({ values, locations: locations.length ? locations : undefined })
}

export const inexpressible = (reason: string, entry: Entry): BeanError =>
  invalid(`YAML cannot express this: ${reason}`, { id: 'id' in entry ? entry.id : undefined, at: entry.at })
