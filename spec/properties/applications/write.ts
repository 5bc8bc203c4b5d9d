// Writes a generated application as definitions: with the combinators, or as a bean file over `classes`.
import { stringify } from 'yaml'
import { TEMPLATES } from './fixed.js'

const METHODS = { init: 'start', destroy: 'stop' }
const FACTORIES = { either: 'eitherFactory', promise: 'asyncFactory', taskEither: 'taskEitherFactory' }

const mapValues = (record, change) =>
  Object.fromEntries(Object.entries(record ?? {}).map(([key, value]) => [key, change(value)]))
const defined = (record) => Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined))

const methodOf = (point, hook) => {
  if (hook === undefined) return undefined
  if (hook === 'off') return point === 'destroy' ? false : undefined
  if (hook === 'misspelt') return `${METHODS[point]}t`
  return METHODS[point] + (hook.startsWith('async') ? 'Async' : hook.startsWith('promise') ? 'Promise' : '')
}

/** The options that read the same in code and in a file. */
const plainOptions = ({ lazy, dependsOn, primary, tags, order, role, parent, abstract, profiles }) => ({
  ...{ lazy, dependsOn, primary, tags, order },
  ...{ role, parent, abstract, profiles },
})

const argsOf = ({ by, label, args = [] }: any) => (by === 'method' ? [{ value: label }, ...args] : args)

const inCode = (api, code) => {
  const recipeOf = (spec) => {
    if (!spec.by || spec.by === 'factoryBean') return code.classOf(spec)
    const factory = api[FACTORIES[spec.gives] ?? 'factory']
    const make = code.factoryOf(spec)
    if (spec.by === 'method') return factory(api.ref(spec.holder), 'make')
    return spec.by === 'static' ? factory(code.classOf(spec), 'create') : factory(make)
  }
  const bean = (spec) => {
    const hook = (point) => code.hooks[point][spec[point]] ?? methodOf(point, spec[point])
    const options = defined({
      ...plainOptions(spec),
      properties: Object.keys(spec.properties ?? {}).length ? mapValues(spec.properties, injection) : undefined,
      init: hook('init'),
      destroy: hook('destroy'),
      type: spec.typed && code.classOf(spec),
    })
    const given = Object.keys(options).length ? options : undefined
    return api[spec.scope ?? 'singleton'](recipeOf(spec), argsOf(spec).map(injection), given)
  }
  const collection = ({ collection, items = [] }) => {
    const parts = items.map(injection)
    if (collection === 'struct') return api.struct(Object.fromEntries(parts.map((part, i) => [`key${i}`, part])))
    if (collection === 'map') return api.mapOf(parts.map((part, i) => [api.value(i), part]))
    return collection === 'set' ? api.setOf(parts) : api.list(parts)
  }
  const injection = (spec) => {
    if (spec.label) return bean(spec)
    if (spec.collection) return collection(spec)
    if (spec.ref || spec.ofClass) {
      const plain = api.ref(spec.ref ?? code.kinds[spec.ofClass])
      const reference = spec.optional ? api.optional(plain) : plain
      return spec.lazy ? api.lazy(reference) : reference
    }
    if (spec.allTagged || spec.allOfClass)
      return api[spec.byName ? 'allByName' : 'all'](spec.allTagged ?? code.kinds[spec.allOfClass])
    if (spec.placeholder) return api.placeholder(spec.placeholder, defined({ as: api[spec.as], default: spec.default }))
    if (spec.text) return api.text(spec.text, defined({ as: api[spec.as] }))
    if (spec.context) return api.currentContext()
    if (spec.supplied) return api.supplied()
    return api.value(spec.given ? code.given(spec.given) : spec.value)
  }
  return (beans) => mapValues(beans, injection)
}

/** Gives the data of a bean file, and adds what it names to `classes`. */
const inFile = (code, classes) => {
  const entry = (name, given) => {
    classes[name] = given
    return name
  }
  const recipeOf = (spec) => {
    const { by, label, gives } = spec
    const type = entry(label.toUpperCase(), code.classOf(spec))
    if (!by) return { class: type }
    if (by === 'factoryBean') {
      const factoryBean = spec.each ? 'prototype' : true
      return { class: entry(`${type}_FACTORY`, { class: code.factoryBeanOf(spec), factoryBean }) }
    }
    const factory = entry(`make_${label}`, code.factoryOf(spec))
    return {
      ...({ static: { class: type, method: 'create' }, method: { factory: { $ref: spec.holder }, method: 'make' } }[
        by
      ] ?? { factory }),
      async: gives === 'promise' || gives === 'taskEither' || undefined,
      either: gives === 'either' || gives === 'taskEither' || undefined,
      type: spec.typed && type,
    }
  }
  const bean = (spec) => {
    const hook = (point) =>
      spec[point] === 'ifPresent' ? { ifPresent: ['absent', METHODS[point]] } : methodOf(point, spec[point])
    const args = argsOf(spec).map(injection)
    return {
      ...recipeOf(spec),
      ...plainOptions(spec),
      scope: spec.scope,
      args: spec.byIndex ? { ...args } : args,
      properties: mapValues(spec.properties, injection),
      init: hook('init'),
      destroy: hook('destroy'),
      autowire: spec.autowire && 'byName',
      findByClass: spec.hidden && false,
    }
  }
  const injection = (spec) => {
    const { optional, lazy, inParent, as, collection } = spec
    if (spec.label) return { $bean: bean(spec) }
    if (spec.fixed) return spec.fixed
    if (collection) {
      const parts = (spec.items ?? []).map(injection)
      const isKeyed = collection === 'struct' || collection === 'map'
      return { [`$${collection}`]: isKeyed ? Object.fromEntries(parts.map((part, i) => [`key${i}`, part])) : parts }
    }
    if (spec.ref || spec.ofClass) return { $ref: spec.ref ?? { class: spec.ofClass }, optional, lazy, inParent }
    if (spec.allTagged || spec.allOfClass)
      return { [spec.byName ? '$allByName' : '$all']: spec.allTagged ?? { class: spec.allOfClass } }
    if (spec.placeholder) return { $placeholder: spec.placeholder, as, default: spec.default }
    if (spec.text) return { $text: spec.text, as }
    if (spec.context) return { $context: true }
    if (spec.supplied) return { $supplied: true }
    return spec.idref ? { $idref: spec.idref } : { $value: spec.given ?? spec.value ?? null }
  }
  return (beans) => mapValues(beans, (spec) => (spec.label ? bean(spec) : (spec.fixed?.$bean ?? injection(spec))))
}

/**
 * An application's definitions and options, as an `Either`. In the formats `stored` (a file, then JSON) and `records`
 * (the combinators), the definitions are made by `earlier`.
 */
export const write = (api, earlier, code, app) => {
  const { format, settings, overrides, options = {} } = app
  const maker = format === 'stored' || format === 'records' ? earlier : api
  const isFile = format === 'yaml' || format === 'stored'
  const classes = { ...code.fixed, Store: code.kinds.Store, SqlStore: code.kinds.SqlStore, Handler: code.kinds.Handler }
  const beansOf = inCode(maker, code)
  let definitions
  if (isFile) {
    const placeholders = settings && [{ values: settings, system: 'never' }]
    const templates = JSON.stringify(app.beans).includes('"parent":"point"') ? TEMPLATES : {}
    const beans = { ...inFile(code, classes)(app.beans), ...templates }
    const text = stringify({ placeholders, beans }, { aliasDuplicateObjects: false })
    const read = maker.fromYaml(text, { file: 'app.yaml' })
    if (read._tag === 'Left') return read
    definitions = format === 'stored' ? JSON.parse(JSON.stringify(read.right)) : read.right
  } else definitions = maker.define(beansOf(app.beans))
  if (app.merged) definitions = maker.merge(definitions, maker.define(beansOf(app.merged)))
  if (app.replaced) definitions = maker.replace(definitions, beansOf(app.replaced))
  const transformers = [
    options.profiles && api.selectProfiles(options.profiles),
    overrides && api.overrideProperties(overrides, { ignoreInvalidKeys: true }),
    settings && !isFile && api.fillPlaceholders([api.source('settings', settings)]),
  ].filter(Boolean)
  const given = defined({
    classes: isFile ? classes : undefined,
    transformers: transformers.length ? transformers : undefined,
    processors: options.processors?.length ? options.processors.map(code.processorOf) : undefined,
    observe: options.observe && code.observe,
    instantiate: options.instantiate && code.instantiate,
    allowPropertyCycles: options.allowPropertyCycles,
    closeTimeout: options.closeTimeout,
  })
  return { _tag: 'Right', right: { definitions, options: given } }
}
