// Gives each class, interface and alias a name that no other has. The compiler's own spelling would do neither that,
// nor stay the same from one version to the next.
import { basename } from 'node:path'
import type ts from 'typescript-5'
import { memoized } from '../../../definitions/data.js'
import type { Program } from './compiler.js'
import { byText, isLibrary, nameIn, namer, pathOf } from './syntax.js'

/** What a type is called, and with which type arguments. */
interface Head {
  readonly symbol: ts.Symbol
  readonly args: ReadonlyArray<ts.Type>
  /** The type parameters that `args` are for; an alias tells none. */
  readonly parameters: ReadonlyArray<ts.Type>
}

/** The names that type parameters stand for. */
type Bindings = ReadonlyMap<ts.Type, string | undefined>

/** What a type is, extends and implements, at any depth. */
export interface Ancestry {
  readonly names: ReadonlyArray<string>
  readonly symbols: ReadonlySet<ts.Symbol>
  /** The generic ones among them whose type arguments are still open. */
  readonly unbound: ReadonlySet<ts.Symbol>
  /** A class among them extends something of which nothing is known. */
  readonly isPartial: boolean
}

export interface Names {
  readonly symbolOf: (type: ts.Type) => ts.Symbol | undefined
  /** The name without type arguments. */
  readonly plainName: (symbol: ts.Symbol) => string
  /** Nothing if a type argument is itself a type parameter. */
  readonly nameOf: (type: ts.Type) => string | undefined
  readonly ancestryOf: (type: ts.Type) => Ancestry
  /** The members of a union or an intersection, in an order that both compilers give. */
  readonly sortedParts: (type: ts.Type) => ReadonlyArray<ts.Type>
}

const UNBOUND: Bindings = new Map()

/** Of several types with one name, the first that is asked for keeps it. The others get their file's name added. */
export const namesIn = (program: Program): Names => {
  const { checker, TypeFlags, SymbolFlags, ObjectFlags, SyntaxKind } = program
  const unique = namer(' ')
  const isReference = (type: ts.Type): type is ts.TypeReference =>
    !!(type.flags & TypeFlags.Object && (type as ts.ObjectType).objectFlags & ObjectFlags.Reference)

  const headOf = memoized((type: ts.Type): Head | undefined => {
    const symbol = type.flags & TypeFlags.Object ? type.getSymbol() : undefined
    // The type of a class itself has the class's symbol too.
    const isDeclared =
      isReference(type) || (symbol && (type as ts.ObjectType).objectFlags & ObjectFlags.ClassOrInterface)
    if (!symbol || !isDeclared || !(symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface))) {
      const [alias, args] = program.aliasOf(type)
      return alias && { symbol: alias, args, parameters: [] }
    }
    if (!isReference(type)) return { symbol, args: [], parameters: [] }
    const parameters = program.typeParametersOf(program.targetOf(type))
    return {
      symbol,
      args: parameters.length ? checker.getTypeArguments(type).slice(0, parameters.length) : [],
      parameters,
    }
  })

  const plainName = memoized((symbol: ts.Symbol): string => {
    const [declaration] = program.declarationsOf(symbol)
    // A class expression goes by its variable.
    const name = (nameIn(declaration) ?? nameIn(declaration?.parent))?.text ?? 'anonymous'
    return unique(name, `${name} (${declaration ? basename(pathOf(declaration)) : ''})`)
  })

  /** Where a type is declared, as a key to sort by. It must not give out names, since their order depends on this sort. */
  const originOf = (type: ts.Type, depth: number): string => {
    if (!(type.flags & TypeFlags.StructuredType)) return checker.typeToString(type)
    const head = headOf(type)
    const [node] = program.declarationsOf(head?.symbol ?? type.getSymbol())
    const isJoined = !head && type.flags & TypeFlags.UnionOrIntersection
    const inner = depth ? (isJoined ? program.partsOf(type) : (head?.args ?? [])) : []
    const origins = inner.map((each) => originOf(each, depth - 1))
    const place = node && `${basename(pathOf(node))} ${isLibrary(node) && head ? '' : node.getStart()}`
    return `${nameIn(node)?.text} ${place} <${isJoined ? origins.sort() : origins}>`
  }
  const sortKey = memoized((type: ts.Type) => (type.flags & TypeFlags.StructuredType ? originOf(type, 3) : ''))
  const sortedParts = memoized((type: ts.Type) => program.partsOf(type).toSorted(byText(sortKey)))

  const label = memoized((type: ts.Type): string => {
    const members = checker.getPropertiesOfType(type).map(({ name }) => name)
    const isWritten = type.flags & TypeFlags.Object && members.length > 0 && members.length < 5
    return unique(
      isWritten && members.every((name) => /^[a-z]\w*$/i.test(name)) ? `{ ${members.sort().join(', ')} }` : '…',
    )
  })

  const spell = (type: ts.Type, bindings: Bindings, depth = 0): string | undefined => {
    const list = (types: ReadonlyArray<ts.Type>): string[] | undefined => {
      const names = types.map((each) => spell(each, bindings, depth + 1))
      return names.includes(undefined) ? undefined : (names as string[])
    }
    if (type.flags & TypeFlags.Instantiable & ~TypeFlags.StringLike) return bindings.get(type)
    if (type.flags & TypeFlags.EnumLike) return plainName(type.getSymbol() as ts.Symbol)
    if (!(type.flags & TypeFlags.StructuredType) || type.flags & TypeFlags.Boolean) return checker.typeToString(type)
    // An alias can hold itself.
    if (depth > 8) return label(type)
    const head = headOf(type)
    if (head) {
      const name = plainName(head.symbol)
      const args = list(head.args)
      const isDefault = (arg: string, index: number): boolean => {
        const fallback = head.parameters[index] && checker.getDefaultFromTypeParameter(head.parameters[index])
        return !!fallback && spell(fallback, UNBOUND, depth + 1) === arg
      }
      if (args && checker.isArrayType(type)) return /^[^ ]*$/.test(`${args}`) ? `${args}[]` : `${name}<${args}>`
      return args && (args.every(isDefault) ? name : `${name}<${args.join(', ')}>`)
    }
    if (type.flags & TypeFlags.UnionOrIntersection)
      return list(sortedParts(type))
        ?.sort()
        .join(type.flags & TypeFlags.Union ? ' | ' : ' & ')
    if (!checker.isTupleType(type)) return label(type)
    const items = list(checker.getTypeArguments(type as ts.TypeReference))
    return items && `[${items.join(', ')}]`
  }

  /** What a class or an interface extends and implements, and whether all that it extends is known. */
  const basesOf = memoized((symbol: ts.Symbol): readonly [ReadonlyArray<ts.Type>, isKnown: boolean] => {
    const clauses = program
      .declarationsOf(symbol)
      .flatMap((each) => [...((each as ts.ClassDeclaration).heritageClauses ?? [])])
    if (!clauses.length) return [[], true]
    const isKnown = (type: ts.Type): boolean => !(type.flags & TypeFlags.Any)
    const extended = checker.getBaseTypes(checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType).filter(isKnown)
    const written = (keyword: ts.SyntaxKind): ts.Node[] =>
      clauses.filter(({ token }) => token === keyword).flatMap(({ types }) => [...types])
    const implemented = written(SyntaxKind.ImplementsKeyword).map((node) => checker.getTypeAtLocation(node))
    return [
      [...extended, ...implemented.filter(isKnown)],
      extended.length > 0 || !written(SyntaxKind.ExtendsKeyword).length,
    ]
  })

  const ancestryOf = (start: ts.Type): Ancestry => {
    const names = new Set<string>()
    const symbols = new Set<ts.Symbol>()
    const unbound = new Set<ts.Symbol>()
    const queue: Array<readonly [ts.Type, Bindings]> = [[start, UNBOUND]]
    let isPartial = false
    for (const [type, bindings] of queue) {
      const head = headOf(type)
      const name = head && spell(type, bindings)
      if (head && (name ? names.has(name) : symbols.has(head.symbol))) continue
      if (name) names.add(name)
      else if (head) unbound.add(head.symbol)
      if (head) symbols.add(head.symbol)
      if (type.flags & TypeFlags.Intersection) for (const part of sortedParts(type)) queue.push([part, bindings])
      if (!head || head.symbol.flags & SymbolFlags.TypeAlias) continue
      const [bases, isKnown] = basesOf(head.symbol)
      const inner = new Map(head.parameters.map((each, index) => [each, spell(head.args[index] as ts.Type, bindings)]))
      isPartial ||= !isKnown
      for (const base of bases) queue.push([base, inner])
    }
    return { names: [...names], symbols, unbound, isPartial }
  }

  return {
    symbolOf: (type) => headOf(type)?.symbol,
    plainName,
    nameOf: memoized((type) => spell(type, UNBOUND)),
    ancestryOf: memoized(ancestryOf),
    sortedParts,
  }
}
