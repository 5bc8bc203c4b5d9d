// The project's own TypeScript. The checkers of 5 and 7 answer the same questions, so both go by the types of 5, and
// `Program` covers what they spell differently.
import { createRequire } from 'node:module'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import * as E from 'fp-ts/lib/Either.js'
import type ts from 'typescript-5'
import { classic } from './classic.js'
import { native } from './native.js'

/** The enums, whose numbers differ between the versions. */
export type Enums = Pick<typeof ts, 'TypeFlags' | 'SymbolFlags' | 'ObjectFlags' | 'SyntaxKind' | 'SignatureKind'>

export interface Program extends Enums {
  readonly checker: ts.TypeChecker
  readonly fileAt: (path: string) => ts.SourceFile | undefined
  readonly syntaxErrors: (file: ts.SourceFile) => ReadonlyArray<{ readonly at: number; readonly message: string }>
  readonly declarationsOf: (symbol: ts.Symbol | undefined) => ReadonlyArray<ts.Declaration>
  readonly declarationOf: (signature: ts.Signature) => ts.Node | undefined
  /** The members of a union or an intersection. */
  readonly partsOf: (type: ts.Type) => ReadonlyArray<ts.Type>
  readonly aliasOf: (type: ts.Type) => readonly [symbol: ts.Symbol | undefined, args: ReadonlyArray<ts.Type>]
  /** The generic type that a reference instantiates. */
  readonly targetOf: (type: ts.Type) => ts.Type
  readonly typeParametersOf: (type: ts.Type) => ReadonlyArray<ts.Type>
  /** It stands for a name that the compiler could not resolve. */
  readonly isError: (type: ts.Type) => boolean
}

/** A tsconfig, with all that it extends. */
export interface Config {
  readonly fileNames: ReadonlyArray<string>
  /** It names single files, so it need not cover all of a folder. */
  readonly listsFiles: boolean
  readonly references: ReadonlyArray<string>
  readonly errors: ReadonlyArray<{ readonly code: number; readonly message: string }>
  /** Compiles these files, as if the one at `path` held `text`. */
  readonly open: (roots: ReadonlyArray<string>, replaced: readonly [path: string, text: string]) => Program
}

export interface Compiler {
  readonly readConfig: (path: string) => Config
  /** Reads what a tsconfig in this folder might hold. */
  readonly configFrom: (json: object, folder: string) => Config
  readonly close: () => void
}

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
