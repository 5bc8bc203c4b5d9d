import { join } from 'node:path'
import * as E from 'fp-ts/lib/Either.js'
import { textOf } from '../../definitions/checked.js'
import type { Location, NamedSource } from '../../definitions/records.js'
import { messageOf } from '../../errors/causes.js'
import { failure, type Result } from '../../errors/result.js'
import { expander } from '../../settings/expand.js'
import { exists, foldersOf, realOf, unreadable } from './files.js'
import { below, pathIn, splitPattern, splitScheme } from './paths.js'

export { below }

/** How one call of `loadFile` finds and reads its files. */
export interface Loading {
  readonly system: ReadonlyArray<NamedSource>
  readonly classpath: ReadonlyArray<string>
  /** For files whose location states none. */
  readonly encoding: string | undefined
  /** They choose among the documents of a settings file. */
  readonly profiles: ReadonlyArray<string> | undefined
  /** Told of every path that is looked at, whether or not it is there. */
  readonly touch: (path: string) => void
}

/** What a path means from one folder. Without a wildcard that may be a folder too. */
const matching = async (root: string, path: string, { touch }: Loading): Promise<string[]> => {
  const [start, pattern] = splitPattern(path)
  const fixed = below(root, start)
  touch(fixed)
  if (!(await exists(fixed))) return []
  if (pattern === undefined) return [fixed]
  const [{ globOf }, { filesBelow, onceEach }] = await Promise.all([import('./globs.js'), import('./walk.js')])
  const glob = globOf(pattern)
  const keyOf = (folder: string): string | undefined => glob.partsAfter(folder).join() || undefined
  const files = await filesBelow(fixed, { keyOf, touch, isLenient: true })
  return onceEach(files.filter((file) => glob.matches(file.path))).map((file) => join(fixed, file.path))
}

/** What a path means from the first of these folders that has it. */
const firstMatching = async (roots: ReadonlyArray<string>, path: string, loading: Loading): Promise<string[]> => {
  for (const root of new Set(roots)) {
    const found = await matching(root, path, loading)
    if (found.length) return found
  }
  return []
}

/** What a path means from each folder of the class path, and each file once. */
const allMatching = async (path: string, loading: Loading): Promise<string[]> => {
  const files = new Map<string, string>()
  for (const root of loading.classpath)
    for (const file of await firstMatching([root, realOf(root)], path, loading))
      if (!files.has(realOf(file))) files.set(realOf(file), file)
  return [...files.values()]
}

const find = async (address: string, location: Location, loading: Loading): Promise<Result<string[]>> => {
  const { at, optional, onClasspath, path: written } = location
  const [scheme = onClasspath ? 'classpath' : ''] = splitScheme(address)
  if (!/^(|file|classpath\*?)$/.test(scheme))
    return E.left([unreadable(written, `only files are read, and no ${scheme}: address`, at)])
  const given = E.tryCatch(() => pathIn(address), messageOf)
  if (given._tag === 'Left') return E.left([unreadable(written, given.left, at)])
  const isOnClasspath = scheme.startsWith('classpath')
  const path = isOnClasspath ? given.right.replace(/^\/+/, '') : given.right
  if (scheme === 'classpath*') return E.right(await allMatching(path, loading))
  const roots = isOnClasspath
    ? [...loading.classpath, ...loading.classpath.map(realOf)]
    : scheme || !at
      ? ['.']
      : foldersOf(at.file)
  const found = await firstMatching(roots, path, loading)
  if (found.length || optional || /[*?]/.test(path)) return E.right(found)
  // A path that came from a setting is named as written.
  const shown = isOnClasspath || written.includes('${') ? written : below(roots[0] as string, path)
  const where = isOnClasspath ? ` in ${loading.classpath.join(', ')}` : ''
  return E.left([unreadable(shown, `there is no such file${where}`, at)])
}

/** The files of a location, in order. A relative one is tried as written, and then from where its file really is. */
export const filesAt = async (location: Location, loading: Loading): Promise<Result<string[]>> => {
  const { at, optional, onClasspath } = location
  const expansion = expander(loading.system, {}).expand([location.path])
  const hint = 'A placeholder in a location is filled from the environment; that of a settings bean, from settings too.'
  if (expansion.errors.size)
    return optional ? E.right([]) : failure([...expansion.errors].map((error) => ({ ...error, at, hint })))
  const files: string[] = []
  for (const address of onClasspath ? textOf(expansion).split(',') : [textOf(expansion)]) {
    const found = await find(address.trim(), location, loading)
    if (found._tag === 'Left') return found
    files.push(...found.right)
  }
  return E.right(files)
}
