// What is asked of the project's own TypeScript. The checkers of 5 and 7 answer the same questions, so both go by the
// types of 5, and `Program` covers what they spell differently.
import type ts from 'typescript-5'

/** The enums, whose numbers differ between the versions. */
export type Enums = Pick<typeof ts, 'TypeFlags' | 'SymbolFlags' | 'ObjectFlags' | 'SyntaxKind' | 'SignatureKind'>

export interface Program extends Enums {
  readonly checker: ts.TypeChecker
  readonly paths: () => ReadonlyArray<string>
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
  /** True if the type stands for a name that the compiler could not resolve. */
  readonly isError: (type: ts.Type) => boolean
}

/** A tsconfig, with all that it extends. */
export interface Config {
  /** The tsconfig, or the folder that has none. */
  readonly path: string
  /** Only options that both compilers spell alike may be read. */
  readonly options: ts.CompilerOptions
  readonly fileNames: ReadonlyArray<string>
  /** True if the tsconfig names single files, and so need not cover all of a folder. */
  readonly listsFiles: boolean
  readonly references: ReadonlyArray<string>
  readonly errors: ReadonlyArray<{ readonly code: number; readonly message: string }>
}

/** What to compile. */
export interface Compilation {
  readonly roots: ReadonlyArray<string>
  readonly options: ts.CompilerOptions
  /** A file that is taken to hold this text, whatever is on the disk. */
  readonly replaced: readonly [path: string, text: string]
  /** A folder's own tsconfig, if that is not where `options` come from. It is asked first to resolve the folder's imports. */
  readonly ownConfigAt: (folder: string) => Config | undefined
}

export interface Compiler {
  readonly readConfig: (path: string) => Config
  /** Reads what a tsconfig in this folder might hold. */
  readonly configFrom: (json: object, folder: string) => Config
  readonly open: (compilation: Compilation) => Program
  readonly close: () => void
}
