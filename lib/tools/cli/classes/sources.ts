// Which files are read, and under which tsconfig.
import { existsSync } from 'node:fs'
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { walkSync } from '@nodelib/fs.walk'
import * as E from 'fp-ts/lib/Either.js'
import type ts from 'typescript-5'
import type { Compiler, Config, Program } from './compiler.js'
import { placeOf } from './syntax.js'

export interface Sources {
  readonly program: Program
  /** The files below the folders, in the order of their paths. */
  readonly files: ReadonlyArray<ts.SourceFile>
}

const WITHOUT_CONFIG = {
  compilerOptions: { strict: true, target: 'esnext', module: 'preserve', jsx: 'preserve', types: ['node'] },
  include: [],
}
const SKIPPED = /\.(d|test|spec)\.[cm]?[jt]sx?$|\.json$|(^|\/)(node_modules|__tests__|__mocks__|tests?|\.[^/]*)\//
/** The errors that say only that a tsconfig has no files. */
const NO_INPUTS = [18002, 18003]

/** The path from a folder to a file, with forward slashes; nothing if the file is not below it. */
export const pathBelow = (folder: string, file: string): string | undefined => {
  const path = relative(folder, file).replaceAll(sep, '/')
  return path.startsWith('../') || isAbsolute(path) ? undefined : path
}

const sourcesAmong = (paths: ReadonlyArray<string>, folder: string): string[] =>
  paths.filter((path) => !SKIPPED.test(pathBelow(folder, path) ?? '.d.ts')).map((path) => resolve(path))

const configAbove = (folder: string): string | undefined => {
  const path = join(folder, 'tsconfig.json')
  return existsSync(path) ? path : dirname(folder) === folder ? undefined : configAbove(dirname(folder))
}

/** The nearest tsconfig; or, if that has none of the folder's files, the one of its references that does. */
const configFor = (compiler: Compiler, folder: string): readonly [path: string, Config] => {
  const nearest = configAbove(folder)
  if (!nearest) return [folder, compiler.configFrom(WITHOUT_CONFIG, folder)]
  const paths = new Set([nearest])
  for (const path of paths) {
    const config = compiler.readConfig(path)
    if (sourcesAmong(config.fileNames, folder).length) return [path, config]
    for (const reference of config.references) {
      const file = resolve(reference.endsWith('.json') ? reference : join(reference, 'tsconfig.json'))
      if (existsSync(file)) paths.add(file)
    }
  }
  return [nearest, compiler.readConfig(nearest)]
}

/** What the tsconfig includes of a folder, or else all its TypeScript. */
const sourcesIn = ({ fileNames, listsFiles }: Config, folder: string): string[] => {
  const included = sourcesAmong(fileNames, folder)
  if (included.length && !listsFiles) return included
  const found = walkSync(folder, {
    deepFilter: ({ name }) => name !== 'node_modules',
    entryFilter: ({ name }) => /\.([cm]?ts|tsx)$/.test(name),
  }).map(({ path }) => path)
  return [...included, ...sourcesAmong(found, folder)]
}

/** Compiles the folders. What `target` holds now plays no part, so that the output does not depend on the last one. */
export const openSources = (
  compiler: Compiler,
  folders: ReadonlyArray<string>,
  target: string,
): E.Either<ReadonlyArray<string>, Sources> => {
  const [configPath, config] = configFor(compiler, folders[0] as string)
  const errors = config.errors.filter(({ code }) => !NO_INPUTS.includes(code))
  if (errors.length) return E.left(errors.map(({ message }) => `${relative('.', configPath)}: ${message}`))
  const paths = [...new Set(folders.flatMap((folder) => sourcesIn(config, folder)))].filter((path) => path !== target)
  const roots = new Set([...config.fileNames.map((path) => resolve(path)), ...paths, target])
  const program = config.open([...roots].sort(), [target, 'export declare const classes: any'])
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
  return faults.length ? E.left(faults) : E.right({ program, files })
}
