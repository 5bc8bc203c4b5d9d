// Modules and their copies. Both change ids and record the namespaces of each definition. References stay as written
// until `lower` resolves them.
import { type BeanError, invalid, type Position } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { nearest } from '../errors/suggest.js'
import type { Boundary, CheckedBeans, Exportable, Imported } from '../typing/boundary.js'
import type { Prefixed } from '../typing/copied.js'
import type { BeansOf } from '../typing/merged.js'
import type { AnyInjection } from '../typing/typed.js'
import { isCopy, isDefinitions, malformed, notDefinitions } from './checked.js'
import { isRecord, isStrings, NONE } from './data.js'
import { entriesFor, entriesOf, faultEntry, withEntries } from './define.js'
import { type Compatible, mergeAll } from './merge.js'
import { NAMES, optionFaults, type Rule, rule, TEXT } from './options.js'
import type { Definition, Definitions, Entry, Namespaces } from './records.js'

/** The id that an entry defines, or would have defined. */
export const definedBy = (entry: Entry): string | undefined =>
  entry._tag === 'Absent' ? entry.name : 'id' in entry ? entry.id : undefined

/** Moves an entry into a namespace. `renamed` gives the new names of the namespaces that the entry was already in. */
const movedInto = (namespace: string, entry: Entry, renamed: (inner: string) => Namespaces | string): Entry => {
  if (entry._tag !== 'Definition' && entry._tag !== 'Requirement' && entry._tag !== 'Absent') return entry
  const moved = (inner: Namespaces = NONE): Namespaces => [...inner.flatMap(renamed), namespace]
  const { within, standsIn, privateTo } = entry as Definition
  return {
    ...entry,
    within: moved(within),
    ...(standsIn && { standsIn: moved(standsIn) }),
    ...(privateTo && { privateTo: namespace + privateTo }),
  }
}

const withId = (entry: Entry, id: string): Entry =>
  entry._tag === 'Absent' ? { ...entry, name: id } : ({ ...entry, id } as Entry)

const exportFaults = (name: string, entries: ReadonlyArray<Entry>, exports: ReadonlyArray<string>): BeanError[] => {
  const ids = new Set(entries.flatMap((entry) => ('privateTo' in entry ? [] : (definedBy(entry) ?? []))))
  return exports
    .filter((id) => !ids.has(id))
    .map((id) =>
      entries.some((entry) => entry._tag === 'Requirement' && entry.name === id)
        ? invalid(`the module ${quote(name)} exports ${quote(id)}, which it only requires`, {
            hint: 'Take it out of exports: whoever defines it makes it public.',
          })
        : invalid(`the module ${quote(name)} exports ${quote(id)}, but has no such bean`, {
            suggestion: nearest(id, ids),
          }),
    )
}

const located = (errors: ReadonlyArray<BeanError>, at: Position | undefined): Entry[] =>
  errors.length ? [faultEntry(...errors.map((error) => (at ? { ...error, at } : error)))] : []

const enclosed = (name: string, entries: ReadonlyArray<Entry>, exports?: ReadonlyArray<string>): Entry[] => {
  const namespace = `${name}/`
  const exported = new Set(exports)
  // A copy inside the module keeps both namespaces, since some of its beans may be exported and others private.
  const renamed = (inner: string): Namespaces | string =>
    isCopy(inner) ? [namespace + inner, inner] : namespace + inner
  return entries.map((entry) => {
    const moved = movedInto(namespace, entry, renamed)
    const id = definedBy(entry)
    if (id === undefined) return moved
    if ('privateTo' in entry) return withId(moved, namespace + id)
    if (!exports || exported.has(id)) return moved
    return withId(
      moved._tag === 'Definition' || moved._tag === 'Absent' ? { ...moved, privateTo: namespace } : moved,
      namespace + id,
    )
  })
}

/** Makes one module of these entries. Without `exports`, no bean becomes private. `at` is the place of `exports`. */
export const moduleEntries = (
  name: string,
  entries: ReadonlyArray<Entry>,
  exports: ReadonlyArray<string> | undefined,
  at?: Position,
): Entry[] => [...enclosed(name, entries, exports), ...located(exportFaults(name, entries, exports ?? NONE), at)]

const MODULE_RULES: Readonly<Record<string, Rule>> = {
  imports: rule('an array of definitions', Array.isArray),
  exports: NAMES,
}

/** Starts each message with the call whose arguments were wrong. */
const inCall = (call: string, errors: ReadonlyArray<BeanError>): BeanError[] =>
  errors.map((error) => ('message' in error ? { ...error, message: `in ${call}, ${error.message}` } : error))

const moduleOf = (name: unknown, beans: unknown, options: unknown): Definitions => {
  if (typeof name !== 'string' || !name) {
    const fault = name === '' ? invalid('the name of a module is empty') : malformed('a name in defineModule', name)
    return withEntries(undefined, [faultEntry(fault)])
  }
  const given = isRecord(options) ? options : {}
  const imports: unknown[] = Array.isArray(given.imports) ? [...given.imports] : []
  const exports = isStrings(given.exports) ? given.exports : undefined
  const own = entriesFor(beans, `the module ${quote(name)}`)
  const malformedImports = imports.flatMap((each) => (isDefinitions(each) ? [] : notDefinitions(each)))
  const imported = imports.filter(isDefinitions)
  const faults = [
    ...inCall(`the module ${quote(name)}`, [...optionFaults(options, MODULE_RULES), ...malformedImports]),
    ...exportFaults(name, [...own, ...imported.flatMap(entriesOf)], exports ?? NONE),
  ]
  return mergeAll([
    ...imported,
    withEntries(undefined, [...enclosed(name, own, exports), ...located(faults, undefined)]),
  ])
}

/** Definitions that are checked where they are written. A bean that is not among `exports` is private. */
export const defineModule = <
  const Name extends string,
  M extends Readonly<Record<string, AnyInjection | NonNullable<unknown> | null | undefined>>,
  const Imports extends ReadonlyArray<Definitions<unknown>> = [],
  const Exported extends Exportable<M, BeansOf<Imports[number]>> = Exportable<M, never>,
>(
  name: Name,
  beans: CheckedBeans<M, Imported<Imports>, Exported>,
  options: {
    /** Modules that come with this one, and whose exports its beans may refer to. */
    readonly imports?: Imports & (Imports extends readonly [unknown] ? unknown : Compatible<Imports[number]>)
    /** The ids that others may refer to. Without it, they may refer to all. */
    readonly exports?: ReadonlyArray<Exported>
  } = {},
): Definitions<Boundary<Name, M, Imports, Exported>> => moduleOf(name, beans, options) as never

/** The prefix that was probably meant: names joined by single dots. */
const tidied = (prefix: string): string =>
  prefix
    .split(/[\s./${}]+/)
    .filter(Boolean)
    .join('.')

const prefixFaults = (what: string, prefix: string | undefined): BeanError[] =>
  prefix === undefined || (prefix && prefix === tidied(prefix))
    ? []
    : [
        invalid(`${quote(prefix)} cannot be ${what}`, {
          suggestion: tidied(prefix) || undefined,
          hint: 'A prefix is a name, or names joined by dots. The dot after it is added for you.',
        }),
      ]

/** A copy of the entries under a prefix; with `settings`, their keys have that prefix. `at` is the prefix's place. */
export const prefixedEntries = (
  prefix: string,
  entries: ReadonlyArray<Entry>,
  settings?: string,
  at?: Position,
): Entry[] => {
  const namespace = `${tidied(prefix)}.`
  const keyPrefix = settings && `${tidied(settings)}.`
  const copies = entries.map((entry) => {
    const id = definedBy(entry)
    const moved = movedInto(namespace, entry, (inner) => namespace + inner)
    const copy = id === undefined ? moved : withId(moved, namespace + id)
    return keyPrefix && copy._tag === 'Definition' ? { ...copy, keyPrefix: keyPrefix + (copy.keyPrefix ?? '') } : copy
  })
  const faults = [...prefixFaults('a prefix of ids', prefix), ...prefixFaults('a prefix of settings', settings)]
  return [...copies, ...located(faults, at)]
}

/**
 * Copies definitions, and renames each id to `prefix.id`. A `required` bean keeps its id, so all copies share that
 * bean. With `settings`, the copy reads `settings.key` in place of each key.
 */
export const prefixed = <const Prefix extends string, M>(
  prefix: Prefix,
  definitions: Definitions<M>,
  options: { readonly settings?: string } = {},
): Definitions<Prefixed<Prefix, M>> => {
  if (typeof prefix !== 'string') return withEntries(undefined, [faultEntry(malformed('a prefix in prefixed', prefix))])
  const faults = inCall(`the copy ${quote(prefix)}`, optionFaults(options, { settings: TEXT }))
  const copies = prefixedEntries(prefix, entriesOf(definitions), faults.length ? undefined : options.settings)
  return withEntries(definitions, [...copies, ...located(faults, undefined)])
}
