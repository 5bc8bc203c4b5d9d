// Importing a module as another file would.

import { existsSync } from 'node:fs'
import { Module } from 'node:module'
import { resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { parseArgs } from 'node:util'
import { isObject } from '../../definitions/data.js'
import { messageOf } from '../../errors/causes.js'
import type { BeanError, Position } from '../../errors/errors.js'
import { realOf, unreadable } from './files.js'
import { isFilePath, pathFrom } from './paths.js'

/** What a module exports, by name. */
export type Exports = Readonly<Record<string, unknown>>

const TYPESCRIPT_HINT = "To load TypeScript, install tsx and set NODE_OPTIONS='--import tsx'."
const VITEST_HINT = "For vitest to load it, set test.server.deps.inline to ['beanfold'] in its configuration."

/** The flags of Node's that change what an import means. */
const nodeFlags = (): Readonly<Record<string, unknown>> => {
  const given = process.env.NODE_OPTIONS?.match(/(?:[^\s"]|"[^"]*")+/g)?.map((word) => word.replaceAll('"', '')) ?? []
  return parseArgs({
    args: [...given, ...process.execArgv],
    options: { conditions: { type: 'string', short: 'C', multiple: true } },
    strict: false,
  }).values
}

/** Where a module in place of `file` would import from: its real path. The path as written is the second try. */
const originsOf = (file: string): string[] => {
  const origins = [...new Set([realOf(file), resolve(file)])]
  return origins.length > 1 && nodeFlags()['preserve-symlinks'] ? origins.reverse() : origins
}

/** A loader of TypeScript takes `db.js`, and `db`, for `db.ts`. */
const isThere = (path: string): boolean =>
  [path, path.replace(/js(x?)$/, 'ts$1'), `${path}.ts`, `${path}.js`].some((each) => existsSync(each))

/** The file that a module's path means in the file `from`. It is spelt from `from` as written where that is the same. */
export const moduleFile = (specifier: string, from: string): string => {
  const written = pathFrom(from, specifier)
  const found = originsOf(from)
    .map((origin) => pathFrom(origin, specifier))
    .find(isThere)
  return found === undefined || realOf(found) === realOf(written) ? written : found
}

/** Where Node without a loader finds a package that the file `from` names, and the path that it is found from. */
const findPackage = async (specifier: string, from: string): Promise<{ url?: string; origin: string }> => {
  const { moduleResolve } = await import('import-meta-resolve')
  const flags = nodeFlags()
  const conditions = new Set([
    'node',
    'import',
    ...(process.features.require_module ? ['module-sync'] : []),
    ...(flags['no-addons'] ? [] : ['node-addons']),
    ...((flags.conditions as string[] | undefined) ?? []),
  ])
  const origins = originsOf(from)
  for (const origin of origins)
    try {
      const url = moduleResolve(specifier, pathToFileURL(origin), conditions, !!flags['preserve-symlinks']).href
      return { url, origin }
    } catch {
      // The import itself says why.
    }
  return { origin: origins[0] as string }
}

/** The address that `specifier` has in the file `from`, unless it takes a loader to find it, or it is not there. */
export const moduleUrl = async (specifier: string, from: string): Promise<string | undefined> =>
  isFilePath(specifier) ? pathToFileURL(moduleFile(specifier, from)).href : (await findPackage(specifier, from)).url

interface Compiling {
  readonly exports: (specifier: string) => Promise<Exports>
  readonly _compile: (source: string, file: string) => void
}

/**
 * An `import()` that stands in the file `from`, so that Node asks its loaders: Yarn's Plug'n'Play has no
 * `node_modules`, and tsx knows the `paths` of a project. Node has no public way that does so without a warning.
 */
const importThere = (specifier: string, from: string): Promise<Exports> => {
  const module = new Module(from) as unknown as Compiling
  module._compile('module.exports = (specifier) => import(specifier)', from)
  return module.exports(specifier)
}

/** The only `import()` that a test runner sees, where it loads modules itself. */
const importHere = (specifier: string): Promise<Exports> => import(specifier)

/** True if a test runner loaded this code: vitest rewrites each `import()`, and Jest runs it in a realm of its own. */
const isUnderRunner = (): boolean => !/\bimport\(/.test(`${importHere}`) || !(existsSync instanceof Function)

/** Imports a module as the file `from` would, through whichever loader is running. */
export const importFrom = async (specifier: string, from: string): Promise<Exports> => {
  if (isFilePath(specifier)) return importHere(pathToFileURL(moduleFile(specifier, from)).href)
  const { url, origin } = await findPackage(specifier, from)
  if (!isUnderRunner() || process.versions.pnp) return importThere(specifier, origin)
  const byAddress = (): Promise<Exports> => (url ? importHere(url) : importThere(specifier, origin))
  // A runner applies its aliases only to a name. The name is safe unless it means another module in this package.
  const here = (await findPackage('beanfold', from)).url
  const urlHere = here && (await moduleUrl(specifier, fileURLToPath(here)))
  if (!here || specifier.startsWith('#') || (urlHere && urlHere !== url)) return byAddress()
  return importHere(specifier).catch((cause) =>
    /MODULE_NOT_FOUND/.test(cause?.code) && messageOf(cause).includes(specifier) ? byAddress() : Promise.reject(cause),
  )
}

/**
 * All that a module exports. Node may show the exports of a CommonJS module only on its default one, and one that was
 * compiled from an ES module has its own default there too.
 */
export const exportsOf = (module: Exports): Exports => {
  const inner = 'default' in module ? module.default : undefined
  if (!isObject(inner) && typeof inner !== 'function') return module
  const isCompiled = !!(inner as Exports).__esModule
  const all = Object.create(null)
  const fields = Object.entries(Object.getOwnPropertyDescriptors(inner))
  // Getters stay getters: a module may load a part of itself, or warn, when one is read.
  for (const [name, { enumerable }] of fields)
    if (enumerable)
      Object.defineProperty(all, name, { get: () => (inner as Exports)[name], enumerable, configurable: true })
  for (const name of Object.keys(module))
    if (!(name === 'default' && isCompiled && name in all))
      Object.defineProperty(all, name, { get: () => module[name], enumerable: true })
  return all
}

const hintFor = (location: string, cause: unknown): string | undefined => {
  const { code, name } = (cause ?? {}) as Partial<NodeJS.ErrnoException>
  const isUnknown = code === 'ERR_UNKNOWN_FILE_EXTENSION' && /\.[cm]?tsx?\b/.test(messageOf(cause))
  const isTypeScript =
    isUnknown || (/\.[cm]?tsx?$/.test(location) && name === 'SyntaxError' && 'typescript' in process.features)
  // Under vitest, tsx would load each class a second time.
  return isTypeScript ? (process.env.VITEST ? VITEST_HINT : TYPESCRIPT_HINT) : undefined
}

/** Why a module did not import, without the path of whichever file of ours asked for it. */
export const importFailure = (location: string, cause: unknown, at?: Position): BeanError => ({
  ...unreadable(location, `it failed to import: ${messageOf(cause).replace(/ imported from .*/s, '')}`, at),
  hint: hintFor(location, cause),
})
