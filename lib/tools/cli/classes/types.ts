// Turns the compiler's types into plain data.
import type ts from 'typescript-5'
import { memoized, own } from '../../../definitions/data.js'
import type { ObjectType, Type } from '../../../dialect/declared.js'
import type { Program } from './compiler.js'
import { fitsAmong, type Result, type Wanted } from './fits.js'
import { type Member, membersOf } from './members.js'
import type { Names } from './names.js'
import { byText, isLibrary } from './syntax.js'

/** A type as data. `gap` is the first part of it that had to be called `unknown`. */
export interface Described {
  readonly type: Type
  readonly gap?: ts.Type | undefined
}

export interface Types {
  /** The type of a parameter or a property. */
  readonly wanted: (type: ts.Type) => Described
  /** The type of what is made. With `isGeneric`, type parameters are in scope. */
  readonly result: (type: ts.Type, isGeneric: boolean) => Described
  /** An instance of a class, even one that is also a collection or a function. */
  readonly instance: (type: ts.Type, isGeneric: boolean) => ObjectType
  readonly members: (type: ts.Type) => ReadonlyArray<Member>
  /** Completes the object types that were handed out, since what one fits is known only once all are. */
  readonly finish: () => void
}

const UNKNOWN: Described = { type: 'unknown' }
const MAX_DEPTH = 100
/** How often a generic type may stand within itself. */
const MAX_NESTING = 5
const COLLECTION = /^(?:Readonly)?(Array|Set|Map)$/

const WRAPPERS: Readonly<Record<string, Type>> = {
  String: 'string',
  Number: 'number',
  Boolean: 'boolean',
  Function: 'function',
}

const keyOf = (type: Type): string => {
  if (typeof type === 'string') return `${/^(null|undefined)$/.test(type) ? '~' : ''}${type}`
  return JSON.stringify(type, (key, value) => (key === 'fields' ? Object.keys(value) : value))
}

/** The members of a union, or the type itself. */
export const alternativesOf = (type: Type): ReadonlyArray<Type> =>
  typeof type === 'object' && 'union' in type ? type.union : [type]

/** A flat union in a fixed order. Nothing is known of one that has an unknown member. */
export const unionOf = (types: ReadonlyArray<Type>): Type => {
  const flat = [...new Set(types.flatMap(alternativesOf))]
  if (!flat.length || flat.includes('unknown')) return 'unknown'
  const isBoolean = (type: Type): boolean => typeof (type as { literal?: unknown }).literal === 'boolean'
  const all =
    flat.filter(isBoolean).length > 1 ? [...flat.filter((type) => !isBoolean(type)), 'boolean' as const] : flat
  return all.length === 1 ? (all[0] as Type) : { union: all.sort(byText(memoized(keyOf))) }
}

/** The type of what may be left out. */
export const optional = (type: Type): Type => unionOf([type, 'undefined'])

const joined = (parts: ReadonlyArray<Described>, join: (types: Type[]) => Type): Described => ({
  type: join(parts.map(({ type }) => type)),
  gap: parts.find(({ gap }) => gap)?.gap,
})

export const typesIn = (program: Program, names: Names): Types => {
  const { checker, TypeFlags, SymbolFlags, SignatureKind } = program
  const members = memoized((type: ts.Type) => membersOf(program, type))
  const wanted = new Map<Wanted, ObjectType>()
  const results = new Map<ts.Type, readonly [Result, ObjectType]>()
  const isFromLibrary = (symbol: ts.Symbol | undefined): boolean => isLibrary(program.declarationsOf(symbol)[0])
  const isCallable = (type: ts.Type): boolean =>
    [SignatureKind.Call, SignatureKind.Construct].some((kind) => checker.getSignaturesOfType(type, kind).length > 0)
  const collectionOf = (symbol: ts.Symbol | undefined): string | undefined =>
    isFromLibrary(symbol) ? COLLECTION.exec(`${symbol?.name}`)?.[1] : undefined

  const primitiveOf = (type: ts.Type): Type | undefined => {
    const { flags } = type
    if (flags & (TypeFlags.StringLiteral | TypeFlags.NumberLiteral)) {
      const literal = (type as ts.StringLiteralType).value
      return flags & TypeFlags.EnumLiteral ? { literal, member: `${type.getSymbol()?.name}` } : { literal }
    }
    if (flags & TypeFlags.BooleanLiteral) return { literal: checker.typeToString(type) === 'true' }
    if (flags & TypeFlags.StringLike) return 'string'
    if (flags & TypeFlags.NumberLike) return 'number'
    if (flags & TypeFlags.BigIntLike) return 'bigint'
    if (flags & TypeFlags.VoidLike) return 'undefined'
    if (flags & TypeFlags.Null) return 'null'
    // A branded `string & { brand }` is a string when the program runs.
    return flags & TypeFlags.Intersection ? program.partsOf(type).map(primitiveOf).find(Boolean) : undefined
  }

  /** Describes the types that read the same as a parameter and as a result. For an object type it gives nothing. */
  const commonOf = (type: ts.Type, describe: (type: ts.Type) => Described): Described | undefined => {
    if (type.flags & TypeFlags.Union) return joined(names.sortedParts(type).map(describe), unionOf)
    const primitive = primitiveOf(type)
    if (primitive) return { type: primitive }
    if (type.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never | TypeFlags.NonPrimitive))
      return program.isError(type) ? { ...UNKNOWN, gap: type } : UNKNOWN
    if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection))) return { ...UNKNOWN, gap: type }
    const items = (): Described[] => checker.getTypeArguments(type as ts.TypeReference).map(describe)
    const collection = collectionOf(type.getSymbol())
    if (collection && names.symbolOf(type) === type.getSymbol())
      return joined(items(), ([item = 'unknown', value = 'unknown']) =>
        collection === 'Array' ? { array: item } : collection === 'Set' ? { set: item } : { map: [item, value] },
      )
    if (checker.isTupleType(type)) {
      const length = checker.getTypeOfSymbol(checker.getPropertyOfType(type, 'length') as ts.Symbol)
      const isFixed = length.flags & TypeFlags.NumberLiteral
      return isFixed ? joined(items(), (tuple) => ({ tuple })) : { type: { array: 'unknown' }, gap: type }
    }
    const builtIn = isFromLibrary(type.getSymbol()) && own(WRAPPERS, `${names.symbolOf(type)?.name}`)
    if (builtIn) return { type: builtIn }
    // A function with members that has a name, such as a client that can be called, is taken as an object.
    const isFunction =
      isCallable(type) && (!names.symbolOf(type) || members(type).every(({ isOptional }) => isOptional))
    return isFunction ? { type: 'function' } : undefined
  }

  /** Describes each type once, and stops where one holds itself. */
  const guarded = (describe: (type: ts.Type) => Described): ((type: ts.Type) => Described) => {
    const known = new Map<ts.Type, Described>()
    const outer: ts.Type[] = []
    return (type) => {
      const done = known.get(type)
      if (done) return done
      const symbol = type.getSymbol()
      const nesting = symbol && !collectionOf(symbol) ? outer.filter((each) => each.getSymbol() === symbol).length : 0
      if (outer.includes(type) || nesting >= MAX_NESTING || outer.length >= MAX_DEPTH) return { ...UNKNOWN, gap: type }
      outer.push(type)
      const described = describe(type)
      outer.pop()
      known.set(type, described)
      return described
    }
  }

  /** The fields of a type that a file may write as a map. */
  const fieldsOf = (type: ts.Type): Described | undefined => {
    const all = members(type).filter(({ isNamed }) => isNamed)
    const isForeign = all.some((each) => each.isMethod && !each.isOptional && isLibrary(each.declaration))
    const isClass = [...names.ancestryOf(type).symbols].some(({ flags }) => flags & SymbolFlags.Class)
    if (isForeign || isClass || all.every(({ isMethod }) => isMethod)) return undefined
    const fields = all.map(({ symbol, isOptional, declaration }) => {
      const { type, gap } = describeWanted(checker.getTypeOfSymbol(symbol))
      return { type: isOptional ? optional(type) : type, gap: isLibrary(declaration) ? undefined : gap }
    })
    return joined(fields, (types) => ({
      fields: Object.fromEntries(all.map(({ name }, index) => [name, types[index] as Type])),
      ...(checker.getIndexInfosOfType(type).length > 0 && { open: true }),
    }))
  }

  /** A type that has only an index signature. */
  const recordOf = (type: ts.Type, describe: (type: ts.Type) => Described): Described | undefined => {
    const [index] = members(type).length ? [] : checker.getIndexInfosOfType(type)
    if (!index || Number(names.symbolOf(type)?.flags) & SymbolFlags.Class) return undefined
    const item = describe(index.type ?? (index as { valueType?: ts.Type }).valueType)
    return { ...item, type: { record: item.type } }
  }

  const wantedObject = (type: ts.Type): Described => {
    const symbol = names.symbolOf(type)
    // Only beanfold's own `Context` has this member.
    const context = symbol?.name === 'Context' && members(type).some(({ name }) => name === '~types')
    const name = symbol && names.nameOf(type)
    const fields = context ? undefined : fieldsOf(type)
    // `Object`, `{}` and `Iterable<T>` take more than the objects that have a name.
    const isWide =
      !fields &&
      (!symbol || isFromLibrary(symbol)) &&
      (/^(Iterable|ArrayLike)$/.test(`${symbol?.name}`) || checker.isTypeAssignableTo(checker.getStringType(), type))
    if (isWide || (symbol && !name && !fields)) return { ...UNKNOWN, gap: members(type).length ? type : undefined }
    const described = {
      ...(name && { name }),
      ...(context && { context }),
      ...(fields?.type as ObjectType | undefined),
    }
    wanted.set({ type, name, symbol, members: members(type) }, described)
    return { type: described, gap: fields?.gap }
  }

  const describeWanted: Types['wanted'] = guarded((type) => {
    const bound = type.flags & TypeFlags.TypeParameter ? checker.getBaseConstraintOfType(type) : undefined
    if (bound && bound !== type && !(bound.flags & TypeFlags.Unknown)) return describeWanted(bound)
    return commonOf(type, describeWanted) ?? recordOf(type, describeWanted) ?? wantedObject(type)
  })

  const instance: Types['instance'] = (type, mayBeGeneric) => {
    const known = results.get(type)?.[1]
    if (known) return known
    const symbol = names.symbolOf(type)
    const name = symbol && (names.nameOf(type) ?? names.plainName(symbol))
    const ancestry = names.ancestryOf(type)
    const isFunction = isCallable(type)
    const keys = new Set([...members(type).map(({ key }) => key), ...(isFunction ? ['name', 'length'] : [])])
    const described = {
      ...(name && { name }),
      ...(!ancestry.isPartial && {
        is: [...new Set([...(name ? [name] : []), ...ancestry.names])],
        fits: [
          ...[...ancestry.symbols].flatMap((each) => collectionOf(each) ?? []),
          ...(isFunction ? ['Function'] : []),
        ],
      }),
    }
    const isGeneric = symbol ? !names.nameOf(type) : mayBeGeneric
    results.set(type, [{ type, keys, ancestry, isGeneric }, described])
    return described
  }

  const resultsFor = memoized((isGeneric: boolean) => {
    const describe: Types['wanted'] = guarded((type) => {
      const isThis = (type as { isThisType?: boolean }).isThisType
      if (isThis) return describe(checker.getBaseConstraintOfType(type) as ts.Type)
      const common = commonOf(type, describe) ?? recordOf(type, describe)
      if (common) return common
      // An intersection with a type parameter may be anything, and so may `{}`.
      const parts = type.flags & TypeFlags.Intersection ? program.partsOf(type) : []
      const isOpen = parts.some(({ flags }) => flags & TypeFlags.Instantiable)
      return isOpen || !(names.symbolOf(type) || members(type).length) ? UNKNOWN : { type: instance(type, isGeneric) }
    })
    return describe
  })

  const finish = (): void => {
    const settled = [...results.values()].filter(([, { is }]) => is)
    const { likes, fits, is } = fitsAmong(
      checker,
      [...wanted.keys()],
      settled.map(([result]) => result),
    )
    for (const [each, like] of likes) Object.assign(wanted.get(each) as ObjectType, { like })
    for (const [result, described] of settled)
      Object.assign(described, {
        is: [...(described.is ?? []), ...(is.get(result)?.toSorted() ?? [])],
        fits: [...new Set([...(described.fits ?? []), ...(fits.get(result) ?? [])])].sort(),
      })
  }

  return { wanted: describeWanted, result: (type, isGeneric) => resultsFor(isGeneric)(type), instance, members, finish }
}
