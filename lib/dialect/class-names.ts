// From the names of classes to the code, and to all that is known of it.

import { isObject, memoized, own } from '../definitions/data.js'
import type { Bean, Callable, Class } from '../definitions/records.js'
import { type BeanError, blame, type Need } from '../errors/errors.js'
import { suggester } from '../errors/suggest.js'
import { type ClassEntry, type Classes, entryIn } from './classes.js'
import type { Declared } from './declared.js'
import { CLASSES_HINT } from './hints.js'
import { type ClassSource, classSourceOf } from './source/class-source.js'
import { type Calling, callingOf } from './source/parsed-code.js'

export type CodeName = Class | Callable | string

/** All that is known of the code that definitions name. */
export interface Code {
  readonly classes: Classes | undefined
  /** The entry for a class, a function or a name. A name whose entry is missing or malformed gives `undefined`. */
  readonly entryOf: (name: CodeName | undefined) => ClassEntry | undefined
  /** The error for a name without an entry. `shown` is the name as written, and `way` is a hint. */
  readonly faultOf: (name: string, shown: string, way: string | undefined) => BeanError
  /** True if some entry has `declared`. */
  readonly isDeclared: boolean
  readonly hasStrictNulls: boolean
  /** Tells a user how to have a class described. */
  readonly typesHint: string
  readonly declaredOf: (code: unknown) => Declared | undefined
  /** The class whose instances have this type's name. */
  readonly classNamed: (name: string | undefined) => ClassEntry | undefined
  /** Whether any class is of the type with this name. */
  readonly isImplemented: (name: string) => boolean
  readonly classSourceOf: (type: unknown) => ClassSource
  readonly callingOf: (code: unknown) => Calling
}

const EXPORT_HINT = "Export it, even if it is a library's, where `beanfold classes` reads, and run that again."

export const codeOf = (classes: Classes | undefined): Code => {
  const described = Object.values(classes ?? {}).filter(
    (entry): entry is ClassEntry & { readonly declared: Declared } => isObject(entry) && isObject(entry.declared),
  )
  const byCode = new Map<unknown, Declared>(described.map((entry) => [entry.class, entry.declared]))
  const byType = new Map(described.map((entry) => [entry.declared.instance?.name, entry]))
  const implemented = new Set(described.flatMap(({ declared }) => declared.instance?.is ?? []))
  const found = memoized((name: string) => {
    const entry = entryIn(classes, name)
    const declared = entry && 'class' in entry && !entry.declared && byCode.get(entry.class)
    return declared ? { ...entry, declared } : entry
  })
  const suggest = suggester(() => Object.keys(classes ?? {}))
  return {
    classes,
    entryOf: (name) => {
      if (typeof name !== 'string') return name && { class: name, declared: byCode.get(name) }
      const entry = found(name)
      return entry && 'class' in entry ? entry : undefined
    },
    faultOf: (name, shown, way) => {
      const suggestion = suggest(name)
      const usual = described.length && !suggestion ? EXPORT_HINT : undefined
      const hint = /^\.*\/|#/.test(name) ? 'To load classes by their module paths, use importClasses.' : (way ?? usual)
      const fault = found(name) as BeanError | undefined
      return fault ?? { _tag: 'UnknownClass', name: shown, neededBy: [], suggestion, hint }
    },
    isDeclared: described.length > 0,
    hasStrictNulls: described.some(({ declared }) => declared.strictNulls),
    typesHint: described.length ? 'Export the class where `beanfold classes` reads, and run that again.' : CLASSES_HINT,
    declaredOf: (code) => byCode.get(code),
    classNamed: (name) => (name === undefined ? undefined : byType.get(name)),
    isImplemented: (name) => implemented.has(name),
    classSourceOf: memoized(classSourceOf),
    callingOf: memoized(callingOf),
  }
}

/** The fault of a class name that has no entry. A tool that runs without code takes every name on trust. */
export const nameFaults = (
  name: CodeName | undefined,
  need: Need,
  { code, shown, withoutCode }: { code: Code; shown: (name: string) => string; withoutCode: boolean },
  hints?: Bean['classHints'],
): BeanError[] =>
  typeof name !== 'string' || withoutCode || code.entryOf(name)
    ? []
    : [blame(code.faultOf(name, shown(name), own(hints, name)), need)]

/** The class or function that a recipe names, unless it is a method of another bean. */
export const calleeName = ({ factory, class: type }: Bean): CodeName | undefined =>
  typeof factory === 'object' ? undefined : (factory ?? type)
