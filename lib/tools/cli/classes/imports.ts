// How the project's files import each other.
import type ts from 'typescript-5'
import { pushTo } from '../../../definitions/data.js'
import type { Program } from './compiler.js'
import type { Sources } from './sources.js'
import { isLibrary, pathOf } from './syntax.js'

type Import = ts.ImportDeclaration & Partial<Omit<ts.ExportDeclaration, keyof ts.ImportDeclaration>>

const importsOf = (file: ts.SourceFile): Import[] =>
  [...file.statements].filter((statement): statement is Import => !!(statement as Import).moduleSpecifier)

/** What a name that is imported or exported stands for. */
export const behindAlias = ({ checker, SymbolFlags }: Program, symbol: ts.Symbol): ts.Symbol =>
  symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol

/** Whether an import or export is marked `type`, itself or as part of a statement. */
export const isTypeOnly = (program: Program, node: ts.Node | undefined): boolean => {
  if (!node) return false
  const { ImportClause, ImportSpecifier, ExportDeclaration, ExportSpecifier, TypeKeyword } = program.SyntaxKind
  const clause = node as ts.ImportClause
  // TypeScript 7 answers these for any node, from bits that mean something else there.
  const isMarked =
    node.kind === ImportClause
      ? clause.phaseModifier === TypeKeyword || clause.isTypeOnly
      : [ImportSpecifier, ExportDeclaration, ExportSpecifier].includes(node.kind) && clause.isTypeOnly
  return isMarked || isTypeOnly(program, node.parent)
}

/** Whether the statement brings in a value, and so loads its module when the program runs. */
const loads = (program: Program, statement: Import): boolean => {
  const clause = statement.importClause
  if (isTypeOnly(program, clause ?? statement)) return false
  const names = ((clause?.namedBindings ?? statement.exportClause) as ts.NamedImports | undefined)?.elements
  if (!names || clause?.name) return true
  return names.some((each) => {
    const symbol = !each.isTypeOnly && program.checker.getSymbolAtLocation(each.name)
    return !!symbol && !!(behindAlias(program, symbol).flags & program.SymbolFlags.Value)
  })
}

/** The paths of the files that load `target`, by themselves or through others. */
export const loadersOf = ({ program, files }: Sources, target: string): ReadonlySet<string> => {
  const importers = new Map<string, Import[]>()
  const reached = new Set(files)
  for (const file of reached)
    for (const statement of importsOf(file)) {
      const [module] = program.declarationsOf(program.checker.getSymbolAtLocation(statement.moduleSpecifier))
      if (!module || isLibrary(module)) continue
      pushTo(importers, pathOf(module), statement)
      reached.add(module.getSourceFile())
    }
  const loaders = new Set([target])
  for (const path of loaders)
    for (const statement of importers.get(path) ?? []) if (loads(program, statement)) loaders.add(pathOf(statement))
  return loaders
}

/** How the path of a TypeScript file ends in an import. */
export type Ending = 'js' | 'ts' | 'none'

/**
 * `ts` where the tsconfig allows it, since Node's own type stripping takes no other. A tsconfig that allows no ending
 * allows `js` too, which not every loader takes; so there, the project's own imports are followed.
 */
export const endingFor = ({ program, files, config: { options, fileNames } }: Sources): Ending => {
  if (options.allowImportingTsExtensions || options.rewriteRelativeImportExtensions) return 'ts'
  const endingIn = (file: ts.SourceFile | undefined): Ending[] =>
    (file ? importsOf(file) : []).flatMap(({ moduleSpecifier }) => {
      const { text } = moduleSpecifier as ts.StringLiteral
      const symbol = text.startsWith('.') ? program.checker.getSymbolAtLocation(moduleSpecifier) : undefined
      const [module] = program.declarationsOf(symbol)
      if (!module || !/(?<!\.d)\.tsx?$/.test(pathOf(module))) return []
      return /\.jsx?$/.test(text) ? 'js' : /\.tsx?$/.test(text) ? 'ts' : 'none'
    })
  const nearby = files.flatMap(endingIn)
  const endings = nearby.length ? nearby : fileNames.flatMap((path) => endingIn(program.fileAt(path)))
  return (['js', 'ts', 'none'] as const).find((ending) => endings.includes(ending)) ?? 'js'
}
