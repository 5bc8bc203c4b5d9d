// Classes that a file names by module path.
import { fileURLToPath } from 'node:url'
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { isDefinitions, notDefinitions } from '../../definitions/checked.js'
import { isRecord, own, pushTo } from '../../definitions/data.js'
import type { Definitions, Injection } from '../../definitions/records.js'
import { patch, rewriteAll } from '../../definitions/walk.js'
import type { Classes } from '../../dialect/classes.js'
import { type BeanError, type Errors, invalid, type Need, type Position } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { unless } from '../../errors/result.js'
import { nearest } from '../../errors/suggest.js'
import { transform } from '../../transformers/run.js'
import { fileOf, guardedTask, pathOf, realOf, unreadable } from './files.js'
import { exportsOf, importFailure, importFrom, moduleFile, moduleUrl } from './importing.js'
import { isModulePath, isRelative, splitModulePath } from './paths.js'

export { isModulePath, isRelative, splitModulePath }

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

/** The file that a name stands in. One from code is taken to stand in the working folder. */
const fileAt = (at: Position | undefined): string => (at ? pathOf(fileOf(at)) : 'file')

/** A module path that means the same from any file. */
export const absolute = (name: string, { at }: Need): string => {
  const [specifier, exported] = splitModulePath(name)
  return isRelative(name) ? `${moduleFile(specifier, fileAt(at))}#${exported}` : name
}

/** The names that mean different modules in different files, each with its whole form by file. */
const clashes = async (definitions: Definitions): Promise<Map<string, Map<string, string>>> => {
  const files = new Map<string, Set<string>>()
  mapClassNames(definitions, (name, { at }) => {
    if (isModulePath(name)) files.set(name, (files.get(name) ?? new Set<string>()).add(fileAt(at)))
    return name
  })
  const found = new Map<string, Map<string, string>>()
  for (const [name, holders] of files) {
    if (holders.size < 2) continue
    const [specifier, exported] = splitModulePath(name)
    const meanings = new Map<string, string>()
    for (const file of holders) {
      const url = await moduleUrl(specifier, file)
      if (url?.startsWith('file:')) meanings.set(file, `${realOf(fileURLToPath(url))}#${exported}`)
    }
    if (new Set(meanings.values()).size > 1) found.set(name, meanings)
  }
  return found
}

/** `classes` has one entry for a name, so a path or a package that would mean two modules is made whole. */
export const withoutClashes = async (definitions: Definitions): Promise<Definitions> => {
  const found = await clashes(definitions)
  return found.size
    ? mapClassNames(definitions, (name, { at }) => found.get(name)?.get(fileAt(at)) ?? name)
    : definitions
}

/** The class that a module path names, or why there is none. It throws if the module does not import. */
const importClass = async (name: string, neededBy: ReadonlyArray<Need>): Promise<E.Either<BeanError, unknown>> => {
  const [specifier, exported] = splitModulePath(name)
  const at = neededBy[0]?.at
  const exports = exportsOf(await importFrom(specifier, fileAt(at)))
  const found = own(exports, exported)
  if (typeof found === 'function' || (isRecord(found) && 'class' in found)) return E.right(found)
  const similar = nearest(
    exported,
    Object.keys(exports).filter((each) => each !== exported),
  )
  return E.left({
    _tag: 'UnknownClass',
    name,
    at,
    neededBy,
    suggestion: similar && `${specifier}#${similar}`,
    hint: `${specifier} exports no class or function named ${quote(exported)}.`,
  })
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
  const errors = [...(await clashes(definitions)).keys()].map((name) =>
    invalid(`${quote(name)} means different modules in different files`, {
      at: needs.get(name)?.[0]?.at,
      hint: 'Load the files through the imports of one file.',
    }),
  )
  const classes = new Map<string, unknown>()
  const failed = new Set<string>()
  for (const [name, neededBy] of needs) {
    const [specifier] = splitModulePath(name)
    const at = neededBy[0]?.at
    const count = errors.length
    try {
      const found = await importClass(name, neededBy)
      if (found._tag === 'Right') classes.set(name, found.right)
      else errors.push(found.left)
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

/**
 * Imports every class that the definitions name by module path, for the `classes` option. This runs those modules.
 *
 * - A path starts at the real path of its bean file, as in Node, and failing that at the path as written. For text, it
 *   starts at the reader's option `file`, or else at the working folder.
 * - A package is resolved as the running loader resolves an `import`, with the conditions given to Node.
 * - The default export of CommonJS is `module.exports`, or `exports.default` if it was compiled from an ES module.
 */
export const importClasses = (definitions: Definitions): TaskEither<Errors, Classes> =>
  guardedTask('the classes could not be imported', async () => {
    if (!isDefinitions(definitions)) return E.left([notDefinitions(definitions)])
    const [classes, errors] = await importNamed(definitions)
    return unless(errors, classes)
  })
