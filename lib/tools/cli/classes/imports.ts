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

/** How a path to a TypeScript file ends in an import: `js`, unless all the project's own imports end otherwise. */
export const endingIn = (files: ReadonlyArray<ts.SourceFile>): 'js' | 'ts' | 'none' => {
  const paths = files
    .flatMap(importsOf)
    .map(({ moduleSpecifier }) => (moduleSpecifier as ts.StringLiteral).text)
    .filter((path) => path.startsWith('.') && !/\.(json|css)$/.test(path))
  if (!paths.length || paths.some((path) => /\.[cm]?jsx?$/.test(path))) return 'js'
  return paths.some((path) => /\.[cm]?tsx?$/.test(path)) ? 'ts' : 'none'
}
