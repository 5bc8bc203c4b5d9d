// The classes and functions that the files export, and the keys that they get in `classes`.
import type ts from 'typescript-5'
import { pushTo } from '../../../definitions/data.js'
import { quote } from '../../../errors/report.js'
import type { Program } from './compiler.js'
import { pathBelow } from './configs.js'
import { behindAlias, isTypeOnly, loadersOf } from './imports.js'
import type { Sources } from './sources.js'
import { byText, hasModifier, nameIn, pathOf, placeOf } from './syntax.js'

export interface Exported {
  readonly name: string
  /** The file that it is imported from, and its name there. */
  readonly path: string
  readonly exportedAs: string
  readonly symbol: ts.Symbol
  readonly declaration: ts.Declaration
  readonly isClass: boolean
  /** Its constructor is private or protected, as where a static method makes the instances. */
  readonly hidesConstructor: boolean
}

/** A result, with what the user should know of it. */
export interface Noted<T> {
  readonly result: T
  readonly notes: ReadonlyArray<string>
}

const isHidden = ({ SyntaxKind, declarationOf }: Program, signature: ts.Signature): boolean =>
  [SyntaxKind.PrivateKeyword, SyntaxKind.ProtectedKeyword].some((kind) => hasModifier(declarationOf(signature), kind))

const exportsOf = (program: Program, file: ts.SourceFile): Exported[] => {
  const { checker, SymbolFlags, SignatureKind, SyntaxKind } = program
  const module = checker.getSymbolAtLocation(file)
  return (module ? [...checker.getExportsOfModule(module)] : [])
    .sort(byText(({ name }) => name))
    .flatMap((exported) => {
      const symbol = behindAlias(program, exported)
      const isValue = symbol.flags & (SymbolFlags.Class | SymbolFlags.Function | SymbolFlags.Variable)
      if (!isValue && !(exported.name === 'default' && symbol.flags & SymbolFlags.Property)) return []
      const declarations = program.declarationsOf(symbol)
      const declaration = declarations.find(({ kind }) => kind === SyntaxKind.ClassDeclaration) ?? declarations[0]
      if (!declaration || program.declarationsOf(exported).some((each) => isTypeOnly(program, each))) return []
      if (declaration.getSourceFile() === file && hasModifier(declaration, SyntaxKind.DeclareKeyword)) return []
      const type = checker.getTypeOfSymbol(symbol)
      const constructors = checker.getSignaturesOfType(type, SignatureKind.Construct)
      const isClass = constructors.length > 0
      if (!isClass && !checker.getSignaturesOfType(type, SignatureKind.Call).length) return []
      const name = exported.name === 'default' ? (nameIn(declaration)?.text ?? '') : exported.name
      const hidesConstructor = constructors.some((each) => isHidden(program, each))
      return { name, path: pathOf(file), exportedAs: exported.name, symbol, declaration, isClass, hidesConstructor }
    })
}

/** Each class and function, once for each name that it is exported under. The file that declares it is preferred. */
export const exportedFrom = (sources: Sources, target: string): Noted<ReadonlyArray<Exported>> => {
  const loaders = loadersOf(sources, target)
  const notes = new Set<string>()
  const found = new Map<ts.Symbol, Map<string, Exported>>()
  for (const each of sources.files.flatMap((file) => exportsOf(sources.program, file))) {
    const { name, path, symbol, declaration } = each
    // An index file may export again what was excluded.
    if (sources.excluded.has(pathOf(declaration))) continue
    const isHome = path === pathOf(declaration)
    if (!name) notes.add(`${placeOf(declaration)}: a default export without a name is left out.`)
    else if (!loaders.has(path)) {
      const names = found.get(symbol) ?? new Map<string, Exported>()
      if (isHome || !names.has(name)) found.set(symbol, names.set(name, each))
    } else if (isHome)
      notes.add(`${placeOf(declaration)}: ${quote(name)} is left out, since its file imports the module being written.`)
  }
  return { result: [...found.values()].flatMap((names) => [...names.values()]), notes: [...notes] }
}

/** As in Java: the package of a folder, the folders below it, and the name. */
const javaNames = ({ name, path }: Exported, packages: ReadonlyArray<readonly [string, string]>): string[] =>
  packages.flatMap(([prefix, folder]) => {
    const below = pathBelow(folder, path)
    return below === undefined ? [] : [prefix, ...below.split('/').slice(0, -1), name].join('.')
  })

export interface Keyed extends Noted<ReadonlyArray<readonly [key: string, Exported]>> {
  readonly errors: ReadonlyArray<string>
}

/** Gives each its own name and its Java names, but never a key that could mean two things. */
export const withKeys = (all: ReadonlyArray<Exported>, packages: ReadonlyArray<readonly [string, string]>): Keyed => {
  const claims = new Map<string, Exported[]>()
  for (const each of all)
    for (const key of new Set([each.name, ...javaNames(each, packages)])) pushTo(claims, key, each)
  // A class goes before functions of its name.
  const result = [...claims].sort(byText(([key]) => key)).flatMap(([key, rivals]) => {
    const first = rivals.some(({ isClass }) => isClass) ? rivals.filter(({ isClass }) => isClass) : rivals
    return first.length === 1 ? [[key, first[0] as Exported] as const] : []
  })
  const owners = new Map(result)
  const reachable = new Set(owners.values())
  const notes: string[] = []
  const errors: string[] = []
  for (const [key, rivals] of claims) {
    const [first, ...others] = rivals.map(({ declaration }) => placeOf(declaration))
    if (!others.length || key !== rivals[0]?.name) continue
    const clash = `${first}: ${quote(key)} is also declared at ${others.join(' and ')}`
    if (rivals.some((each) => each.isClass && !reachable.has(each)))
      errors.push(
        `${clash}. Rename one, leave one out as in --exclude ${others.at(-1)?.replace(/:\d+$/, '')}, or tell their folders apart with --package.`,
      )
    else notes.push(`${clash}, so that name ${owners.has(key) ? 'means the class' : 'is left out'}.`)
  }
  return { result, notes, errors }
}
