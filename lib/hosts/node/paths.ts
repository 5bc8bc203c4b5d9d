// How paths are spelt. Each function takes the rules of a system, so that those of Windows can be tried anywhere.
import nodePath, { type PlatformPath } from 'node:path'
import { fileURLToPath } from 'node:url'

const isWindows = (system: PlatformPath): boolean => system.sep === '\\'

/** `path` from `folder`, unless it is whole. */
export const below = (folder: string, path: string, system: PlatformPath = nodePath): string =>
  system.isAbsolute(path) ? path : system.join(folder, path)

/** A location's scheme, if any, and the rest. One letter before a colon is a drive. */
export const splitScheme = (address: string): readonly [scheme: string | undefined, rest: string] => {
  const [, scheme, rest = ''] = /^(?:([a-z]{2,}\*?):)?(.*)$/s.exec(address) ?? []
  return [scheme, rest]
}

/** The path in a location, with `/` between its names. It throws for a `file://` address that names no path. */
export const pathIn = (address: string, system: PlatformPath = nodePath): string => {
  const [scheme, rest] = splitScheme(address)
  const windows = isWindows(system)
  if (scheme === 'file' && rest.startsWith('//')) {
    const path = fileURLToPath(address.replace(/[?#]/g, encodeURIComponent), { windows })
    return windows ? path.replaceAll('\\', '/') : path
  }
  const path = rest.replaceAll('\\', '/')
  // Java writes `file:/C:/app`, and the `?` of `\\?\C:\app` is no wildcard.
  return windows ? path.replace(/^(\/|\/\/\?\/)(?=[a-z]:)/i, '') : path
}

/** A path as the part before its first name with a wildcard, and the pattern from there on. */
export const splitPattern = (path: string): readonly [fixed: string, pattern: string | undefined] => {
  const wild = path.search(/[*?]/)
  if (wild < 0) return [path, undefined]
  const cut = path.lastIndexOf('/', wild) + 1
  return [path.slice(0, cut) || '.', path.slice(cut)]
}

/** Whether a module is named from the folder of the file that names it. */
export const isRelative = (specifier: string): boolean => /^\.\.?[/\\]/.test(specifier)

/** Whether a module is named by a path, and not as a package or by an address. */
export const isFilePath = (specifier: string): boolean => /^(\.{0,2}|[a-z]:)[/\\]/i.test(specifier)

/** `./db.js#Database`, `pg#Pool`, or a path alone for the default export. */
export const isModulePath = (name: string): boolean =>
  (isFilePath(name) || /^file:\/\/|.#./.test(name)) && !name.includes('${')

/** A `#` in the name of a folder is part of the path. */
export const splitModulePath = (name: string): readonly [specifier: string, exported: string] => {
  const cut = name.lastIndexOf('#')
  return cut > 0 && !/[/\\]/.test(name.slice(cut)) ? [name.slice(0, cut), name.slice(cut + 1)] : [name, 'default']
}

/** The whole path that `specifier` means in the file `from`. */
export const pathFrom = (from: string, specifier: string, system: PlatformPath = nodePath): string =>
  system.resolve(system.dirname(from), isRelative(specifier) ? specifier.replaceAll('\\', '/') : specifier)
