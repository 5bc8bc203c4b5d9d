// Finds the TypeScript that the project has installed.
import { createRequire } from 'node:module'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import * as E from 'fp-ts/lib/Either.js'
import { classic } from './classic.js'
import type { Compiler } from './compiler.js'
import { native } from './native.js'

const requireIn = (folder: string): NodeJS.Require | undefined => {
  const require = createRequire(join(resolve(folder), 'index.js'))
  try {
    require.resolve('typescript/package.json')
    return require
  } catch {
    return undefined
  }
}

/** The TypeScript that a module in this folder would import, or else one in the current folder. */
export const compilerFor = async (folder: string): Promise<E.Either<string, Compiler>> => {
  const require = requireIn(folder) ?? requireIn('.')
  if (!require) return E.left(`TypeScript is not installed for ${folder}: run npm install --save-dev typescript.`)
  const { version, exports } = require('typescript/package.json')
  const major = Number.parseInt(version, 10)
  if (major === 5 || major === 6) return E.right(classic(require('typescript')))
  if (!exports?.['./sync'])
    return E.left(`TypeScript ${version} cannot be asked about types: install 5.9, or 7.1 or later.`)
  const load = (name: string) => import(pathToFileURL(require.resolve(name)).href)
  return E.right(native(await load('typescript/sync'), await load('typescript/ast'), await load('typescript/fs')))
}
