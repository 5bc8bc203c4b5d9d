// The format of a bean file, in YAML or JSON. schema.json says the same for editors.
import * as t from 'io-ts'
import { isRecord } from '../../definitions/data.js'
import {
  byKey,
  byShape,
  codec,
  complain,
  complaintsOf,
  fields,
  guarded,
  like,
  listOf,
  mapOf,
  oneOf,
  oneOrMany,
  unknownKey,
} from './codecs.js'

const VERSION = 1

const text = guarded('text', t.string.is)
const name = guarded('text that is not empty', (input): input is string => t.string.is(input) && input !== '')
const flag = guarded('true or false', t.boolean.is)
const yes = guarded('true', (input): input is true => input === true)
const order = guarded('a number', (input): input is number => Number.isFinite(input))
const names = oneOrMany(name)
const data = guarded('data', t.unknown.is)
const orNull = guarded('text or null', (input): input is string | null => input === null || name.is(input))
const target = byShape('a name or { class }', { single: name, map: fields({ class: name }, {}) })

/** Any value in the place of an injection. The `$` forms have their own types. */
const injection: t.Type<unknown, unknown, unknown> = codec('an injection', (input, context) => {
  if (Array.isArray(input)) return complaintsOf(injections, input, context)
  if (!isRecord(input)) return []
  const form = formOf(input)
  return form === undefined ? complaintsOf(injectionsByKey, input, context) : checkForm(INNER, form, input, context)
})
const injections = listOf(injection)
const injectionsByKey = mapOf(injection)

const pair = codec<unknown[]>('a pair', (input, context) =>
  Array.isArray(input) && input.length === 2
    ? complaintsOf(injections, input, context)
    : complain(context, 'expected a [key, value] pair'),
)
const entries = byShape('a map or a list of pairs', { map: injectionsByKey, list: listOf(pair) })

const hook = byShape('a method', {
  single: guarded("a method's name or false", (input): input is string | false => input === false || name.is(input)),
  map: byKey(
    'ifPresent',
    fields({ ifPresent: listOf(name) }, {}),
    fields({ task: name }, {}, { others: ['ifPresent'] }),
  ),
})

const scopeName = oneOf('singleton', 'prototype', 'scoped')

const extraArg = byKey('$arg', fields({ $arg: injection, type: name }, {}), injection)

/** The keys of a bean that `defaults` can give to all beans of a file. */
const defaultKeys = { autowire: oneOf('no', 'byName', 'byType', 'constructor'), callbacks: flag, decorated: flag }

const beanKeys = {
  class: name,
  factory: byShape('a name or { $ref }', { single: name, map: fields({ $ref: target }, {}) }),
  method: name,
  async: flag,
  either: flag,
  type: name,
  scope: codec<string>('a scope', (input, context) =>
    // Anything but a word may be a placeholder.
    name.is(input) && /\W/.test(input) ? [] : complaintsOf(scopeName, input, context),
  ),
  args: like(
    '[first, second]',
    byShape('a list, or a map by index or name', {
      list: injections,
      map: codec<Record<string, unknown>>('a map', (input, context) =>
        formOf(input as Record<string, unknown>)
          ? complain(context, 'expected a list', { hint: 'Put the argument in [ ].' })
          : complaintsOf(injectionsByKey, input, context),
      ),
    }),
  ),
  extraArgs: listOf(extraArg),
  properties: like('{ name: value }', injectionsByKey),
  init: hook,
  destroy: hook,
  lazy: flag,
  dependsOn: oneOrMany(like('[id, id]', name)),
  startsLast: flag,
  primary: flag,
  findByClass: flag,
  tags: names,
  order,
  role: oneOf('transformer', 'processor'),
  parent: name,
  abstract: flag,
  ...defaultKeys,
}
const BEAN_ADVICE = {
  synonyms: {
    arguments: 'args',
    constructorarg: 'args',
    constructorargs: 'args',
    deps: 'args',
    inject: 'args',
    initmethod: 'init',
    destroymethod: 'destroy',
    factorymethod: 'method',
    lazyinit: 'lazy',
    useclass: 'class',
    usefactory: 'factory',
  },
  elsewhere: 'A property goes, indented, under properties. A bean that is plain data goes under $struct.',
}
const innerBean = fields({}, beanKeys, BEAN_ADVICE)

const locationKeys = { optional: flag, encoding: name, onClasspath: flag }
const location = byShape('a location', { single: name, map: fields({ location: name }, locationKeys) })
const importedFile = fields({ location: name }, { ...locationKeys, prefix: text, settings: text })
const imported = byShape('a location', {
  single: name,
  map: codec<t.TypeOf<typeof importedFile>>('a map', (input, context) =>
    isRecord(input) && 'settings' in input && !('prefix' in input)
      ? complain(context, 'settings is for a copy, which needs a prefix')
      : complaintsOf(importedFile, input, context),
  ),
})
const inline = mapOf(data)
const layer = byKey('values', fields({ values: inline }, {}), location)
const settingsKeys = { locations: oneOrMany(layer), values: inline, optional: flag, encoding: name }
const settings = fields({}, settingsKeys)

const lazyIfAsync = <A>(type: t.Type<A, A, unknown>): t.Type<A, A, unknown> =>
  codec(type.name, (input, context) =>
    isRecord(input) && input.async === true && input.lazy !== true
      ? complain(context, 'only a lazy reference can be async', { hint: 'Add lazy: true.' })
      : complaintsOf(type, input, context),
  )

const collection = { merge: flag, lazy: flag }
const formsWith = <Extra extends t.Props>(extra: Extra) => ({
  $ref: lazyIfAsync(fields({ $ref: target }, { optional: flag, lazy: flag, async: flag, inParent: flag, ...extra })),
  $idref: fields({ $idref: name }, extra),
  $all: fields({ $all: target }, extra),
  $allByName: fields({ $allByName: target }, extra),
  $value: fields({ $value: data }, extra),
  $placeholder: fields({ $placeholder: name }, { as: name, default: data, ...extra }),
  $section: fields({ $section: text, as: name }, extra, {
    ifMissing: 'It names the schema of the section: a key of the option converters.',
  }),
  $text: fields({ $text: text }, { as: name, trim: flag, nullText: text, ...extra }),
  $list: fields({ $list: injections }, { ...collection, ...extra }),
  $set: fields({ $set: injections }, { ...collection, ...extra }),
  $map: fields({ $map: entries }, { ...collection, ...extra }),
  $struct: fields({ $struct: entries }, { ...collection, ...extra }),
  $bean: fields({ $bean: innerBean }, extra),
  $context: fields({ $context: yes }, extra),
})

const wanted = codec<string | number | boolean>('a value', (input, context) => {
  if (typeof input === 'string' || typeof input === 'boolean' || Number.isFinite(input)) return []
  const [inner] = isRecord(input) ? Object.keys(input) : []
  return complain(context, 'a condition compares a setting with text, a number, true or false', {
    suggestion: inner && `${context.at(-1)?.key}.${inner}`,
    hint: 'Write each key in full, with one value.',
  })
})
const condition = codec<Record<string, string | number | boolean>>('a condition', (input, context) => {
  if (isRecord(input) && Object.keys(input).length) return complaintsOf(mapOf(wanted), input, context)
  const [, key, value = 'true'] =
    /^(?:\$\{)?([\w.-]+)\}?(?:\s*==?\s*(\S+))?$/.exec(t.string.is(input) ? input : '') ?? []
  return complain(context, 'expected a map of settings and their values', {
    suggestion: key && `{ ${key}: ${value} }`,
    hint: key ? undefined : 'Write it as { cache.type: redis }.',
  })
})

const entryKeys = { profiles: names, override: flag, when: condition, fallback: flag }
const INNER = formsWith({})
const OUTER = {
  ...formsWith(entryKeys),
  $supplied: fields({ $supplied: yes }, { optional: flag, ...entryKeys }),
  $required: fields({ $required: yes }, { profiles: names }),
  $settings: fields({ $settings: settings }, entryKeys),
}
const outerBean = fields({}, { ...beanKeys, ...entryKeys }, { ...BEAN_ADVICE, others: Object.keys(OUTER) })

/** The `$` key that says which injection a map is. */
export const formOf = (map: Readonly<Record<string, unknown>>): string | undefined =>
  Object.keys(map).find((key) => key.startsWith('$'))

const checkForm = (
  forms: Readonly<Record<string, t.Any>>,
  form: string,
  input: unknown,
  context: t.Context,
): ReturnType<typeof complaintsOf> => {
  const type = forms[form]
  const elsewhere = 'For data with a key that starts with $, use $struct or $value.'
  return type ? complaintsOf(type, input, context) : unknownKey(form, Object.keys(forms), context, { elsewhere })
}

/** What stands under an id: a bean, a `$` form, a list or a single value. */
export const definition = codec<unknown>('a bean', (input, context) => {
  if (input === null) return complain(context, 'the bean is empty')
  if (!isRecord(input)) return complaintsOf(injection, input, context)
  const form = formOf(input)
  return form === undefined ? complaintsOf(outerBean, input, context) : checkForm(OUTER, form, input, context)
})

const placeholders = fields(
  {},
  {
    ...settingsKeys,
    order,
    system: oneOf('never', 'fallback', 'override'),
    prefix: name,
    suffix: name,
    separator: orNull,
    escape: name,
    ignoreUnresolvable: flag,
    trim: flag,
    nullText: text,
    noEnvironment: flag,
  },
)
const overrides = fields({}, { ...settingsKeys, order, separator: name, ignoreInvalidKeys: flag })

const classFilters = listOf(byKey('tag', fields({ tag: name }, {}), fields({ name }, {})))
const scanKeys = { include: names, exclude: names, only: classFilters, except: classFilters, callbacks: flag }
const folderScan = fields({ folder: name }, scanKeys, { others: ['package'] })
const packageScan = fields({ package: name }, scanKeys)
const scan = byShape('a folder', { single: name, map: byKey('package', packageScan, folderScan) })

const orNothing = <A>(type: t.Type<A, A, unknown>): t.Type<A | null, A | null, unknown> =>
  codec(type.name, (input, context) => (input === null ? [] : complaintsOf(type, input, context)))

// Each bean is checked on its own, so that a fault in one leaves the others readable.
const sectionKeys = {
  imports: orNothing(oneOrMany(imported)),
  scan: orNothing(oneOrMany(scan)),
  placeholders: orNothing(oneOrMany(like('{ locations: [app.properties] }', placeholders))),
  overrides: orNothing(oneOrMany(like('{ locations: [overrides.properties] }', overrides))),
  beans: orNothing(like('{ id: { class: Name } }', mapOf(data))),
}
const SECTION_ADVICE = {
  synonyms: { services: 'beans', providers: 'beans' },
  elsewhere: 'A bean goes, indented, under beans.',
}
const section = fields({}, sectionKeys, SECTION_ADVICE)

const version = codec<number>('a version', (input, context) =>
  input === VERSION ? [] : complain(context, `this release reads version ${VERSION} of the format`),
)

export const file = fields(
  {},
  {
    ...sectionKeys,
    profiles: orNothing(mapOf(section)),
    module: name,
    exports: names,
    defaults: fields({}, defaultKeys),
    version,
    $schema: text,
  },
  { ...SECTION_ADVICE, isFree: (key) => key.startsWith('x-') },
)

export type FileData = t.TypeOf<typeof file>
export type SectionData = t.TypeOf<typeof section>
export type BeanData = t.TypeOf<typeof innerBean>
export type EntryData = t.TypeOfPartialProps<typeof entryKeys>
export type FormData = t.TypeOf<(typeof OUTER)[keyof typeof OUTER]>
export type SettingsData = t.TypeOf<typeof settings>
export type LocationData = t.TypeOf<typeof location>
