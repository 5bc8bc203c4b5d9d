// From a location in a file to the files that it means.
import { dirname, isAbsolute, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import * as E from 'fp-ts/lib/Either.js'
import { textOf } from '../definitions/data.js'
import type { Location, NamedSource } from '../definitions/records.js'
import { failure, type Result } from '../errors/result.js'
import { expander } from '../transform/expand.js'
import { exists, filesBelow, matchesGlob, unreadable } from './files.js'

export interface Surroundings {
  readonly system: ReadonlyArray<NamedSource>
  readonly classpath: ReadonlyArray<string>
  /** For files whose location states none. */
  readonly encoding: string | undefined
  /** Told of every path that is looked at, whether or not it is there. */
  readonly touch: (path: string) => void
}

export const below = (folder: string, path: string): string => (isAbsolute(path) ? path : join(folder, path))

const matching = async (root: string, pattern: string, { touch }: Surroundings): Promise<string[]> => {
  const parts = pattern.split('/')
  const wild = parts.findIndex((part) => /[*?]/.test(part))
  const fixed = below(root, wild < 0 ? pattern : `${parts.slice(0, wild).join('/')}${wild ? '/' : '.'}`)
  touch(fixed)
  if (!(await exists(fixed))) return []
  if (wild < 0) return [fixed]
  const rest = parts.slice(wild)
  const files = await filesBelow(fixed, (path) => rest.includes('**') || path.split('/').length < rest.length).catch(
    () => [],
  )
  return files.filter((path) => matchesGlob(rest.join('/'), path)).map((path) => join(fixed, path))
}

const find = async (address: string, location: Location, around: Surroundings): Promise<Result<string[]>> => {
  const { at, optional, onClasspath, path: written } = location
  const [, scheme = onClasspath ? 'classpath' : '', rest = ''] = /^(?:([a-z]{2,}\*?):)?(.*)$/s.exec(address) ?? []
  if (!/^(|file|classpath\*?)$/.test(scheme))
    return E.left([unreadable(written, `only files are read, and no ${scheme}: address`, at)])
  const isOnClasspath = scheme.startsWith('classpath')
  const given =
    scheme === 'file' && rest.startsWith('//')
      ? fileURLToPath(address.replaceAll('?', '%3F'))
      : rest.replaceAll('\\', '/')
  const path = isOnClasspath ? given.replace(/^\/+/, '') : given
  const roots = isOnClasspath ? around.classpath : [scheme ? '.' : dirname(at?.file ?? '.')]
  const found: string[] = []
  for (const root of roots)
    if (!found.length || scheme === 'classpath*') found.push(...(await matching(root, path, around)))
  if (found.length || optional || scheme === 'classpath*' || /[*?]/.test(path)) return E.right(found)
  // A path that came from a setting is named as written.
  const shown = isOnClasspath || written.includes('${') ? written : below(roots[0] as string, path)
  return E.left([unreadable(shown, `there is no such file${isOnClasspath ? ` in ${roots.join(', ')}` : ''}`, at)])
}

export const filesAt = async (location: Location, around: Surroundings): Promise<Result<string[]>> => {
  const { at, optional, onClasspath } = location
  const expansion = expander(around.system, {}).expand([location.path])
  const hint = 'A placeholder in a location is filled from the environment; that of a settings bean, from settings too.'
  if (expansion.errors.size)
    return optional ? E.right([]) : failure([...expansion.errors].map((error) => ({ ...error, at, hint })))
  const files: string[] = []
  for (const address of onClasspath ? textOf(expansion).split(',') : [textOf(expansion)]) {
    const found = await find(address.trim(), location, around)
    if (found._tag === 'Left') return found
    files.push(...found.right)
  }
  return E.right(files)
}
