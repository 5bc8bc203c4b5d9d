// Which source a file in a build folder was compiled from.
import { existsSync, readdirSync } from 'node:fs'
import { dirname, isAbsolute, join, resolve } from 'node:path'
import * as E from 'fp-ts/lib/Either.js'
import { memoized } from '../../../definitions/data.js'
import type { Config } from './compiler.js'
import { pathBelow } from './configs.js'
import { compilerFor } from './installed.js'

/** Every `tsconfig*.json` in the folder and above it, nearest first. A build often has one of its own. */
const configsAbove = (folder: string): string[] => [
  ...(existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => /^tsconfig.*\.json$/.test(name))
    .sort()
    .map((name) => join(folder, name)),
  ...(dirname(folder) === folder ? [] : configsAbove(dirname(folder))),
]

/** The deepest folder that holds all these files. */
const commonFolder = (paths: ReadonlyArray<string>, folder = dirname(paths[0] ?? '.')): string =>
  dirname(folder) === folder || paths.every((path) => pathBelow(folder, path))
    ? folder
    : commonFolder(paths, dirname(folder))

const sourceUnder = ({ path, options: { outDir, rootDir }, fileNames }: Config, output: string): string | undefined => {
  const below = outDir && pathBelow(outDir, output)
  if (!below) return undefined
  const inputs = fileNames.filter((name) => !/\.d\.[cm]?ts$/.test(name)).map((name) => resolve(name))
  // Without `rootDir`, TypeScript 5 starts at the inputs' common folder, and later versions at the tsconfig's.
  return (rootDir ? [rootDir] : [commonFolder(inputs), dirname(path)])
    .flatMap((root) => ['ts', 'tsx', 'js'].map((ending) => resolve(root, below.replace(/jsx?$/, ending))))
    .find((source) => existsSync(source) && (rootDir || inputs.includes(source)))
}

/** The source of each of these modules that stands in the `outDir` of a tsconfig above it. */
export const sourcesOfOutputs = async (modules: Iterable<string>): Promise<ReadonlyMap<string, string>> => {
  const outputs = [...modules]
    .filter((path) => isAbsolute(path) && /\.[cm]?jsx?$/.test(path) && existsSync(path))
    .map((path) => [path, configsAbove(dirname(path))] as const)
    .filter(([, configs]) => configs.length)
  const compiler = outputs[0] && (await compilerFor(dirname(outputs[0][0])))
  if (!compiler || E.isLeft(compiler)) return new Map()
  const read = memoized(compiler.right.readConfig)
  try {
    return new Map(
      outputs.flatMap(([output, configs]) => {
        const source = configs.reduce<string | undefined>(
          (found, at) => found ?? sourceUnder(read(at), output),
          undefined,
        )
        return source ? [[output, source] as const] : []
      }),
    )
  } finally {
    compiler.right.close()
  }
}
