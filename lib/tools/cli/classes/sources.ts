// Which files are read. They are compiled as one program, so that the compiler can compare any two of their types.
import { statSync } from 'node:fs'
import { dirname, relative, resolve, sep } from 'node:path'
import { walkSync } from '@nodelib/fs.walk'
import * as E from 'fp-ts/lib/Either.js'
import type ts from 'typescript-5'
import { memoized } from '../../../definitions/data.js'
import type { Compilation, Compiler, Config, Program } from './compiler.js'
import { configsOf, sourcesAmong } from './configs.js'
import { placeOf } from './syntax.js'

export interface Sources {
  readonly program: Program
  /** The files that are described, in the order of their paths. */
  readonly files: ReadonlyArray<ts.SourceFile>
  /** The files that `--exclude` leaves out. */
  readonly excluded: ReadonlySet<string>
  /** The tsconfig that governs the module being written. */
  readonly config: Config
}

/** The errors that say only that a tsconfig has no files. */
const NO_INPUTS = [18002, 18003]

export const isFolder = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isDirectory()

/** The folder itself, or that of a file. */
export const folderOf = (path: string): string => (isFolder(path) ? path : dirname(path))

/** What the folder's tsconfig includes of it; or else all its TypeScript that no tsconfig further down excludes. */
const sourcesIn = (folder: string, configAt: (path: string) => Config): string[] => {
  const outer = configAt(folder)
  const included = sourcesAmong(outer.fileNames, folder)
  if (included.length && !outer.listsFiles) return included
  const found = walkSync(folder, {
    deepFilter: ({ name }) => name !== 'node_modules',
    entryFilter: ({ name }) => /\.([cm]?ts|tsx)$/.test(name),
  }).map(({ path }) => path)
  const filesOf = memoized(({ fileNames }: Config) => new Set(fileNames.map((path) => resolve(path))))
  const isWanted = (path: string): boolean => {
    const inner = configAt(dirname(path))
    return inner === outer || inner.listsFiles || filesOf(inner).has(path)
  }
  return [...included, ...sourcesAmong(found, folder).filter(isWanted)]
}

/** The options of the first tsconfig, with whatever another needs for its files to be read as it reads them. */
const optionsFor = (configs: ReadonlyArray<Config>): ts.CompilerOptions => {
  const all = configs.map(({ options }) => options)
  const jsx = all.find((options) => options.jsx)?.jsx
  return {
    ...all[0],
    ...(jsx && { jsx }),
    ...(all.some(({ allowJs }) => allowJs) && { allowJs: true }),
    ...(all.some(({ strict, strictNullChecks = strict }) => strictNullChecks) && { strictNullChecks: true }),
  }
}

/** Compiles files and folders. What `target` holds now plays no part, so the output does not depend on the last one. */
export const openSources = (
  compiler: Compiler,
  given: ReadonlyArray<string>,
  isExcluded: (path: string) => boolean,
  target: string,
): E.Either<ReadonlyArray<string>, Sources> => {
  const configAt = configsOf(compiler, folderOf(given[0] as string))
  const found = new Set(given.flatMap((path) => (isFolder(path) ? sourcesIn(path, configAt) : path)))
  const excluded = new Set([...found].filter(isExcluded))
  const paths = [...found].filter((path) => path !== target && !excluded.has(path))
  const configs = [...new Set([...given, ...paths.map(dirname)].map((path) => configAt(path)))]
  const errors = configs.flatMap(({ path, errors }) =>
    errors.flatMap(({ code, message }) => (NO_INPUTS.includes(code) ? [] : `${relative('.', path)}: ${message}`)),
  )
  if (errors.length) return E.left(errors)

  const [first, ...others] = configs as [Config, ...Config[]]
  const replaced: Compilation['replaced'] = [target, 'export declare const classes: any']
  // The files that a tsconfig's `lib` and `types` bring in.
  const globals = others.flatMap((config) =>
    compiler.open({ roots: [target], options: config.options, replaced, ownConfigAt: () => undefined }).paths(),
  )
  const roots = [...configs.flatMap(({ fileNames }) => fileNames), ...globals, ...paths, target]
  const program = compiler.open({
    roots: [...new Set(roots.map((path) => resolve(path)))].sort(),
    options: optionsFor(configs),
    replaced,
    ownConfigAt: (folder) =>
      folder.split(sep).includes('node_modules') || configAt(folder) === first ? undefined : configAt(folder),
  })
  const files = paths
    .map((path) => path.replaceAll(sep, '/'))
    .sort()
    .flatMap((path) => program.fileAt(path) ?? [])
    .filter(({ text }) => !text.startsWith('// Written by `beanfold '))
  const faults = files.flatMap((file) =>
    program
      .syntaxErrors(file)
      .slice(0, 1)
      .map(({ at, message }) => `${placeOf(file, at)}: ${message}`),
  )
  return faults.length ? E.left(faults) : E.right({ program, files, excluded, config: configAt(dirname(target)) })
}
