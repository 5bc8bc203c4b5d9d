// Which tsconfig governs a file or a folder.
import { existsSync } from 'node:fs'
import { dirname, isAbsolute, join, normalize, relative, resolve, sep } from 'node:path'
import { memoized } from '../../../definitions/data.js'
import type { Compiler, Config } from './compiler.js'

const WITHOUT_CONFIG = {
  compilerOptions: { strict: true, target: 'esnext', module: 'preserve', jsx: 'preserve', types: ['node'] },
  include: [],
}
const SKIPPED = /\.(d|test|spec)\.[cm]?[jt]sx?$|\.json$|(^|\/)(node_modules|__tests__|__mocks__|tests?|\.[^/]*)\//

/** The path from a folder to a file, with forward slashes; nothing if the file is not below it. */
export const pathBelow = (folder: string, file: string): string | undefined => {
  const path = relative(folder, file).replaceAll(sep, '/')
  return /^\.\.(\/|$)/.test(path) || isAbsolute(path) ? undefined : path
}

/** The paths below the folder, but for tests, declarations and the like. */
export const sourcesAmong = (paths: ReadonlyArray<string>, folder: string): string[] =>
  paths.filter((path) => !SKIPPED.test(pathBelow(folder, path) ?? '.d.ts')).map((path) => resolve(path))

/** The nearest `tsconfig.json` in the folder or above it. */
const configAbove = (folder: string): string | undefined => {
  const path = join(folder, 'tsconfig.json')
  return existsSync(path) ? path : dirname(folder) === folder ? undefined : configAbove(dirname(folder))
}

/**
 * Makes the function that gives the nearest tsconfig of a path; or, if that has none of the path's files, the one of
 * its references that does.
 */
export const configsOf = (compiler: Compiler, home: string): ((path: string) => Config) => {
  const read = memoized((path: string | undefined) =>
    path ? compiler.readConfig(path) : compiler.configFrom(WITHOUT_CONFIG, home),
  )
  return memoized((path: string) => {
    const nearest = read(configAbove(path))
    if (!nearest.references.length) return nearest
    const configs = new Set([nearest])
    for (const config of configs) {
      if (config.fileNames.some((name) => normalize(name).startsWith(path) && sourcesAmong([name], path).length))
        return config
      for (const reference of config.references) {
        const file = resolve(reference.endsWith('.json') ? reference : join(reference, 'tsconfig.json'))
        if (existsSync(file)) configs.add(read(file))
      }
    }
    return nearest
  })
}
