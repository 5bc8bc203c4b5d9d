// Classes that a file names by module path.
import { dirname, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { transform } from '../container/transform.js'
import type { Classes } from '../definitions/classes.js'
import { isDefinitions, isObject, isRecord, notDefinitions, own, pushTo } from '../definitions/data.js'
import type { Definitions, Injection } from '../definitions/records.js'
import { patch, rewriteAll } from '../definitions/walk.js'
import { type BeanError, type Errors, invalid, messageOf, type Need, type Position } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { unless } from '../errors/result.js'
import { nearest } from '../errors/suggest.js'
import { task, unreadable } from './files.js'

/** `./db.js#Database`, `pg#Pool`, or a path alone for the default export. */
export const isModulePath = (name: string): boolean => /^\.{0,2}\/|.#./.test(name) && !name.includes('${')

const TYPESCRIPT_HINT = "To load TypeScript, install tsx and set NODE_OPTIONS='--import tsx'."

export const isRelative = (name: string): boolean => /^\.\.?\//.test(name)

/** Applies `f` to every name of a class or function in the definitions. */
export const mapClassNames = (definitions: Definitions, f: (name: string, need: Need) => string): Definitions => {
  const rename = (injection: Injection, need: Need): Injection => {
    const each = <T>(name: T, key: string): T => {
      const at = ('places' in injection && injection.places?.[key]) || need.at
      return typeof name === 'string' ? (f(name, { ...need, at }) as T) : name
    }
    if ('target' in injection && typeof injection.target === 'object')
      return { ...injection, target: { class: each(injection.target.class, 'class') } } as Injection
    if (injection._tag !== 'Bean') return injection
    const { factory } = injection
    return patch(injection, {
      class: each(injection.class, 'class'),
      type: each(injection.type, 'type'),
      factory: typeof factory === 'object' ? (rename(factory, need) as typeof factory) : each(factory, 'factory'),
    })
  }
  return rewriteAll(definitions, rename)
}

export const splitModulePath = (name: string): readonly [specifier: string, exported: string] => {
  const cut = name.lastIndexOf('#')
  return cut > 0 && !name.slice(cut).includes('/') ? [name.slice(0, cut), name.slice(cut + 1)] : [name, 'default']
}

/** A module path that means the same from any file. */
export const absolute = (name: string, { at }: Need): string => {
  const [specifier, exported] = splitModulePath(name)
  return isRelative(name) ? `${resolve(dirname(at?.file ?? '.'), specifier)}#${exported}` : name
}

/** The names that mean different modules in different files. */
const clashes = (definitions: Definitions): Set<string> => {
  const meanings = new Map<string, string>()
  const found = new Set<string>()
  mapClassNames(definitions, (name, need) => {
    if (!isRelative(name)) return name
    const meaning = absolute(name, need)
    if (!meanings.has(name)) meanings.set(name, meaning)
    else if (meanings.get(name) !== meaning) found.add(name)
    return name
  })
  return found
}

/** `classes` has one entry for a name, so a relative path that would mean two modules is made whole. */
export const withoutClashes = (definitions: Definitions): Definitions => {
  const names = clashes(definitions)
  return names.size
    ? mapClassNames(definitions, (name, need) => (names.has(name) ? absolute(name, need) : name))
    : definitions
}

/** Imports a module as the file `from` would. */
export const importFrom = async (specifier: string, from: string): Promise<Readonly<Record<string, unknown>>> => {
  if (/^\.{0,2}\/|^[a-z]:\\/i.test(specifier)) return import(pathToFileURL(resolve(dirname(from), specifier)).href)
  const resolver = await import('import-meta-resolve')
  return import(resolver.resolve(specifier, pathToFileURL(resolve(from)).href))
}

/** Why a module did not import, without the path of whichever file of ours asked for it. */
export const importFailure = (location: string, cause: unknown, at?: Position): BeanError => {
  const message = messageOf(cause).replace(/ imported from .*/s, '')
  const isTypeScript =
    (cause as NodeJS.ErrnoException | undefined)?.code === 'ERR_UNKNOWN_FILE_EXTENSION' && /\.[cm]?tsx?\b/.test(message)
  return {
    ...unreadable(location, `it failed to import: ${message}`, at),
    hint: isTypeScript ? TYPESCRIPT_HINT : undefined,
  }
}

/** The classes that could be imported, but for those `known`, and why the others could not. */
export const importNamed = async (
  definitions: Definitions,
  known?: Classes,
): Promise<readonly [Classes, ReadonlyArray<BeanError>]> => {
  const needs = new Map<string, Need[]>()
  // A name may come out of a setting.
  const filled = transform(definitions, [], undefined)
  const written = new Map(filled.filled)
  for (const each of [definitions, filled])
    mapClassNames(each, (name, need) => {
      if (isModulePath(name) && !own(known, name)) pushTo(needs, name, need)
      return name
    })
  const errors = [...clashes(definitions)].map((name) =>
    invalid(`${quote(name)} means different modules in different files`, {
      at: needs.get(name)?.[0]?.at,
      hint: 'Load the files through the imports of one file.',
    }),
  )
  const classes = new Map<string, unknown>()
  const failed = new Set<string>()
  for (const [name, neededBy] of needs) {
    const [specifier, exported] = splitModulePath(name)
    const at = neededBy[0]?.at
    const count = errors.length
    try {
      const module = await importFrom(specifier, at?.file ?? 'file')
      // A CommonJS module may show its exports only on the default one.
      const holder =
        isObject(module.default) || typeof module.default === 'function'
          ? (module.default as Record<string, unknown>)
          : {}
      const found = own(module, exported) ?? (Object.keys(holder).includes(exported) ? holder[exported] : undefined)
      if (typeof found === 'function' || (isRecord(found) && 'class' in found)) classes.set(name, found)
      else {
        const similar = nearest(exported, Object.keys(module))
        errors.push({
          _tag: 'UnknownClass',
          name,
          at,
          neededBy,
          suggestion: similar && `${specifier}#${similar}`,
          hint: `${specifier} exports no class or function named ${quote(exported)}.`,
        })
      }
    } catch (cause) {
      if (!failed.has(specifier)) errors.push(importFailure(specifier, cause, at))
      failed.add(specifier)
    }
    // Every word about this name would hold the value of a setting.
    if (written.has(name) && errors.length > count)
      errors[count] = unreadable(written.get(name) as string, 'it names no class that can be imported', at)
  }
  return [Object.fromEntries(classes) as Classes, errors]
}

/** Imports every class that the definitions name by module path, for the `classes` option. This runs those modules. */
export const importClasses = (definitions: Definitions): TaskEither<Errors, Classes> =>
  task('the classes could not be imported', async () => {
    if (!isDefinitions(definitions)) return E.left([notDefinitions(definitions)])
    const [classes, errors] = await importNamed(definitions)
    return unless(errors, classes)
  })
