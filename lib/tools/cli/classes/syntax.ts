// Small questions about declarations.
import { relative, resolve, sep } from 'node:path'
import type ts from 'typescript-5'

/** Compares by code units, so that the order depends on no locale. */
export const byText =
  <T>(textOf: (item: T) => string) =>
  (a: T, b: T): number => {
    const [first, second] = [textOf(a), textOf(b)]
    return first < second ? -1 : Number(first > second)
  }

export const pathOf = (node: ts.Node): string => resolve(node.getSourceFile().fileName)

/** The file and line of a node, or of a position in its file. */
export const placeOf = (node: ts.Node, at: number = (nameIn(node) ?? node).getStart()): string =>
  `${relative('.', pathOf(node)).replaceAll(sep, '/')}:${node.getSourceFile().getLineAndCharacterOfPosition(at).line + 1}`

export const nameIn = (node: ts.Node | undefined): ts.Identifier | undefined =>
  (node as { readonly name?: ts.Identifier } | undefined)?.name

export const hasModifier = (node: ts.Node | undefined, kind: ts.SyntaxKind): boolean =>
  !!(node as ts.ClassDeclaration | undefined)?.modifiers?.some((modifier) => modifier.kind === kind)

/** Whether it is declared by a package or by TypeScript itself. */
export const isLibrary = (node: ts.Node | undefined): boolean =>
  !!node && /\/node_modules\/|\/lib\.[\w.]+\.d\.ts$/.test(node.getSourceFile().fileName)

/** Makes the function that gives the first free one of some names, or else the last with a number. */
export const namer = (separator: string, taken: Iterable<string> = []): ((...names: string[]) => string) => {
  const used = new Set(taken)
  const counts = new Map<string, number>()
  return (...names) => {
    const last = names.at(-1) as string
    let name = names.find((each) => !used.has(each))
    while (name === undefined || used.has(name)) {
      counts.set(last, (counts.get(last) ?? 1) + 1)
      name = `${last}${separator}${counts.get(last)}`
    }
    used.add(name)
    return name
  }
}
