// The members of a type, in a form that is the same for both compilers.
import type ts from 'typescript-5'
import type { Program } from './compiler.js'
import { byText, hasModifier, nameIn, pathOf } from './syntax.js'

export interface Member {
  /** `#name` for a private name, and `[name]` for a symbol. */
  readonly name: string
  /** What a type must have a member under to be assignable. That of a private member is where it is declared. */
  readonly key: string
  readonly symbol: ts.Symbol
  readonly declaration: ts.Declaration | undefined
  /** A bean file could name it: it is no `#name` and no symbol. */
  readonly isNamed: boolean
  readonly isOptional: boolean
  readonly isMethod: boolean
}

/** The members of a type, inherited ones too, by name. */
export const membersOf = (program: Program, type: ts.Type): ReadonlyArray<Member> => {
  const { checker, SymbolFlags, SyntaxKind } = program
  return checker
    .getPropertiesOfType(type)
    .map((symbol) => {
      const [declaration] = program.declarationsOf(symbol)
      const written = nameIn(declaration) as ts.Node | undefined
      const isHidden = written?.kind === SyntaxKind.PrivateIdentifier
      const known = /^__@([^@]*)/.exec(symbol.escapedName as string)?.[1]
      const name = isHidden ? (written as ts.Identifier).text : known ? `[${known}]` : symbol.name
      const isPrivate = declaration && (isHidden || hasModifier(declaration, SyntaxKind.PrivateKeyword))
      return {
        name,
        key: isPrivate ? `${name} ${pathOf(declaration)} ${declaration.pos}` : name,
        symbol,
        declaration,
        isNamed: !isHidden && !known,
        isOptional: !!(symbol.flags & SymbolFlags.Optional),
        isMethod: !!(symbol.flags & SymbolFlags.Method),
      }
    })
    .sort(byText(({ key }) => key))
}
