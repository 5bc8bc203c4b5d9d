// What the compiler knows of each exported class and function.

import type ts from 'typescript-5'
import { classAskedBy } from '../../../dialect/candidates.js'
import type { Declared, Parameter, Signature, Type } from '../../../dialect/declared.js'
import { isPlainType, itemOf, onlyChoice } from '../../../dialect/types/declared-types.js'
import { quote } from '../../../errors/report.js'
import { isReserved, propertyBehind } from '../../../resolver/language/members.js'
import type { Program } from './compiler.js'
import type { Exported, Noted } from './exports.js'
import type { Member } from './members.js'
import { namesIn } from './names.js'
import { byText, hasModifier, isLibrary, nameIn, placeOf } from './syntax.js'
import { alternativesOf, type Described, optional, typesIn, unionOf } from './types.js'

const ANY_ARGUMENTS: ReadonlyArray<Parameter> = [{ name: 'args', type: 'unknown', rest: true }]
/** A library's method with more overloads than this, such as `on`, is described by its result alone. */
const MAX_OVERLOADS = 3

const recordOf = <T>(entries: Iterable<readonly [string, T]>): Record<string, T> =>
  Object.fromEntries([...entries].sort(byText(([name]) => name)))

const withoutEmpty = <T extends object>(parts: T): Partial<T> =>
  Object.fromEntries(Object.entries(parts).filter(([, part]) => Object.keys(part).length)) as Partial<T>

const holdsBeans = (type: Type): boolean =>
  typeof type === 'object' &&
  ('name' in type || Object.entries(type).some(([key, inner]) => key !== 'fields' && [inner].flat().some(holdsBeans)))

const isPlainCollection = (type: Type): boolean =>
  isPlainType(onlyChoice(type)) && itemOf(onlyChoice(type)) !== 'unknown' && !classAskedBy(type)

/** Whether it takes a `number` or a `boolean` somewhere. Only for these does `plan` ask if `null` is allowed. */
const refusesNull = ({ signatures, methods, statics, properties = {} }: Declared): boolean =>
  [signatures, ...Object.values({ ...methods, ...statics })]
    .flatMap((overloads) => overloads.flatMap(({ parameters }) => parameters.map(({ type }) => type)))
    .concat(Object.values(properties))
    .some((type) => type === 'number' || type === 'boolean')

/** Describes them all at once, since the names of types and what fits them hold for a whole module. */
export const describeAll = (program: Program, all: ReadonlyArray<Exported>): Noted<ReadonlyMap<Exported, Declared>> => {
  const { checker, SymbolFlags, SignatureKind, SyntaxKind, TypeFlags } = program
  const names = namesIn(program)
  const types = typesIn(program, names)
  const notes = new Set<string>()

  /** The type, with a note at `node` if a part of it cannot be described. */
  const noted = ({ type, gap }: Described, node: ts.Node | undefined): Type => {
    if (gap && node && !isLibrary(node)) {
      const subject = nameIn(node)?.text ? quote(`${nameIn(node)?.text}`) : 'a parameter'
      const reason = program.isError(gap) ? 'a name that is not found' : checker.typeToString(gap)
      notes.add(
        `${placeOf(node)}: cannot describe ${reason} in the type of ${subject}, so it is not checked or converted.`,
      )
    }
    return type
  }

  const parameterOf = (symbol: ts.Symbol, index: number, isNoted: boolean): Parameter => {
    const node = program.declarationsOf(symbol)[0] as ts.ParameterDeclaration | undefined
    const name = /^__\d+$/.test(symbol.name) ? `arg${index}` : symbol.name
    const type = noted(types.wanted(checker.getTypeOfSymbol(symbol)), isNoted ? node : undefined)
    if (node?.dotDotDotToken)
      return { name, type: typeof type === 'object' && 'array' in type ? type.array : 'unknown', rest: true }
    // A parameter that the compiler made up has no declaration to tell whether it is optional.
    if (node?.kind === SyntaxKind.Parameter && !checker.isOptionalParameter(node))
      return { name, type: node.initializer ? optional(type) : type }
    return { name, type: unionOf(alternativesOf(type).filter((each) => each !== 'undefined')), optional: true }
  }

  const parametersOf = (signature: ts.Signature, isNoted: boolean): Parameter[] =>
    signature.getParameters().map((symbol, index) => parameterOf(symbol, index, isNoted))

  const isPromise = (type: ts.Type): boolean =>
    !!(type.flags & (TypeFlags.Object | TypeFlags.Intersection)) &&
    [...names.ancestryOf(type).symbols].some(
      (symbol) => /^Promise(Like)?$/.test(symbol.name) && isLibrary(program.declarationsOf(symbol)[0]),
    )

  /** The type of `right` in an `Either`. */
  const rightIn = (either: ts.Type | undefined): ts.Type | undefined => {
    const parts = either && either.flags & TypeFlags.Union ? names.sortedParts(either) : []
    const right = parts.length === 2 ? parts.find((part) => names.symbolOf(part)?.name === 'Right') : undefined
    const field = right && checker.getPropertyOfType(right, 'right')
    return field && checker.getTypeOfSymbol(field)
  }

  /** The type of `right` in what a `TaskEither` or an `IOEither` gives once it is run. */
  const rightOfTask = (type: ts.Type): ts.Type | undefined => {
    const [run] = callsOf(type).filter((call) => !call.getParameters().length)
    return run && rightIn(checker.getAwaitedType(checker.getReturnTypeOfSignature(run)))
  }

  /** The method that Spring would call to destroy an object, unless the object has a disposer. */
  const closerOf = (call: ts.Signature): string | undefined => {
    const type = checker.getAwaitedType(checker.getReturnTypeOfSignature(call))
    const members = type ? types.members(checker.getNonNullableType(type)) : []
    if (members.some(({ name }) => /^\[(asyncD|d)ispose\]$/.test(name))) return undefined
    const needsNothing = (each: ts.Signature): boolean =>
      parametersOf(each, false).every((one) => one.optional || one.rest)
    return members.find(
      ({ name, symbol }) =>
        /^(close|shutdown)$/.test(name) && callsOf(checker.getTypeOfSymbol(symbol)).some(needsNothing),
    )?.name
  }

  const resultOf = (signature: ts.Signature, isGeneric: boolean): Omit<Signature, 'parameters'> => {
    const type = checker.getReturnTypeOfSignature(signature)
    const promises = (type.flags & TypeFlags.Union ? names.sortedParts(type) : [type]).map(isPromise)
    const awaited = promises.includes(true) ? checker.getAwaitedType(type) : type
    const described = (each: ts.Type): Type =>
      types.result(each, isGeneric || !!signature.getTypeParameters()?.length).type
    const ofTask = awaited && rightOfTask(awaited)
    const right = ofTask ?? rightIn(awaited)
    return {
      returns: awaited ? described(awaited) : 'unknown',
      ...(!promises.includes(false) && { async: true }),
      ...(right && { right: described(right) }),
      ...(ofTask && { task: true }),
    }
  }

  const callsOf = (type: ts.Type): ReadonlyArray<ts.Signature> =>
    checker.getSignaturesOfType(
      type.flags & TypeFlags.Union ? checker.getNonNullableType(type) : type,
      SignatureKind.Call,
    )

  const methodOf = ({ symbol, declaration, name }: Member, isGeneric: boolean): Signature[] => {
    const calls = callsOf(checker.getTypeOfSymbol(symbol))
    const results = calls.map((call) => resultOf(call, isGeneric))
    if (calls.length > MAX_OVERLOADS && isLibrary(declaration)) {
      const returns = unionOf(results.map((each) => each.returns))
      return [{ parameters: ANY_ARGUMENTS, returns, ...(results.every((each) => each.async) && { async: true }) }]
    }
    const isDecorated = hasModifier(declaration, SyntaxKind.Decorator)
    return calls.map((call, index) => {
      const closer = isDecorated && closerOf(call)
      return {
        parameters: parametersOf(call, isDecorated || name !== propertyBehind(name)),
        ...(results[index] as Omit<Signature, 'parameters'>),
        ...(closer && { closer }),
      }
    })
  }

  const methodsAmong = (members: ReadonlyArray<Member>, isGeneric: boolean): Map<string, Signature[]> =>
    new Map(
      members
        .filter(({ name, isNamed }) => isNamed && !isReserved(name))
        .map((member) => [member.name, methodOf(member, isGeneric)] as const)
        .filter(([, signatures]) => signatures.length),
    )

  /** What a method takes if it is called with one argument. */
  const takenBy = (signatures: ReadonlyArray<Signature>): Type =>
    unionOf(
      signatures.flatMap(({ parameters: [first] }) =>
        first ? [first.optional ? optional(first.type) : first.type] : [],
      ),
    )

  /** What a field or an accessor takes. */
  const heldBy = ({ symbol, declaration, isOptional, isNamed }: Member, isNoted = true): Type => {
    const setter = program.declarationsOf(symbol).find(({ kind }) => kind === SyntaxKind.SetAccessor)
    const read = checker.getTypeOfSymbol(symbol)
    const field = declaration as ts.PropertyDeclaration | undefined
    const parameter = (setter as ts.SetAccessorDeclaration | undefined)?.parameters[0]
    const written = parameter?.type && checker.getTypeAtLocation(parameter)
    // The type of a setter's parameter is that of the generic class, not of this instance of it.
    const isWider = written && written !== read && !types.wanted(written).gap
    // `readonly port = 80` has the type 80, and `pool = null` the type null, though a file is to set them.
    const isInferred = !!field?.initializer && !field.type
    const described = types.wanted(isWider ? written : isInferred ? checker.getBaseTypeOfLiteralType(read) : read)
    if (isInferred && (described.type === 'null' || described.type === 'undefined')) return 'unknown'
    const isPublic = isNamed && !hasModifier(declaration, SyntaxKind.PrivateKeyword)
    const isOffered = isPublic || hasModifier(declaration, SyntaxKind.Decorator)
    const type = noted(described, isNoted && isOffered ? declaration : undefined)
    return isOptional ? optional(type) : type
  }

  /** Whether autowiring by type would overwrite what the class gives itself, or set what it never asked for. */
  const isOwnAffair = ({ declaration }: Member): boolean =>
    isLibrary(declaration) ||
    declaration?.kind === SyntaxKind.Parameter ||
    hasModifier(declaration, SyntaxKind.ReadonlyKeyword) ||
    (!!(declaration as ts.PropertyDeclaration | undefined)?.initializer &&
      [SyntaxKind.PrivateKeyword, SyntaxKind.ProtectedKeyword].some((kind) => hasModifier(declaration, kind)))

  const instanceMembers = (instance: ts.Type, isGeneric: boolean): Partial<Declared> => {
    const members = types.members(instance)
    const methods = methodsAmong(members, isGeneric)
    const properties = new Map<string, readonly [Member, Type]>()
    const getters = new Set<string>()
    const decorated = new Map<string, Type>()
    for (const member of members) {
      const { name, symbol, isNamed, isMethod } = member
      const isGetter = (symbol.flags & SymbolFlags.Accessor) === SymbolFlags.GetAccessor
      if (isNamed && isGetter) getters.add(name)
      else if (isNamed && !isMethod && !isReserved(name)) properties.set(name, [member, heldBy(member)])
      if (isMethod && /^get[A-Z]/.test(name)) getters.add(propertyBehind(`s${name.slice(1)}`))
      if (isGetter || !program.declarationsOf(symbol).some((each) => hasModifier(each, SyntaxKind.Decorator))) continue
      const signatures = isMethod ? (methods.get(name) ?? methodOf(member, isGeneric)) : undefined
      if (signatures?.every(({ parameters }) => !parameters.length)) continue
      const [key, type] = signatures ? [propertyBehind(name), takenBy(signatures)] : [name, heldBy(member)]
      // A class and its base may each have a `#name`.
      decorated.set(key, decorated.has(key) && decorated.get(key) !== type ? 'unknown' : type)
    }
    // A setter goes before a field of its name, as it does when the property is set.
    for (const member of members) {
      const signatures = member.name === propertyBehind(member.name) ? undefined : methods.get(member.name)
      if (signatures) properties.set(propertyBehind(member.name), [member, takenBy(signatures)])
    }
    return withoutEmpty({
      properties: recordOf([...properties].map(([name, [, type]]) => [name, type])),
      getters: [...getters].filter((name) => !properties.has(name)).sort(),
      notAutowired: [...properties]
        .flatMap(([name, [member, type]]) => (holdsBeans(type) && isOwnAffair(member) ? name : []))
        .sort(),
      collections: [...properties]
        .flatMap(([name, [member, type]]) => (isPlainCollection(type) && !isOwnAffair(member) ? name : []))
        .sort(),
      decorated: recordOf(decorated),
      methods: recordOf(methods),
    })
  }

  /** Those that a class inherits from a library, such as `EventEmitter.once`, make no beans. */
  const staticsOf = ({ symbol, declaration }: Exported): Partial<Declared> => {
    const members = types.members(checker.getTypeOfSymbol(symbol))
    const own = members.filter((each) => isLibrary(declaration) || !isLibrary(each.declaration))
    return withoutEmpty({ statics: recordOf(methodsAmong(own, false)) })
  }

  const constructorsOf = (symbol: ts.Symbol): ReadonlyArray<ts.Signature> =>
    checker.getSignaturesOfType(checker.getTypeOfSymbol(symbol), SignatureKind.Construct)

  const instanceOf = ({ symbol }: Exported): ts.Type =>
    symbol.flags & SymbolFlags.Class
      ? checker.getDeclaredTypeOfSymbol(symbol)
      : checker.getReturnTypeOfSignature(constructorsOf(symbol)[0] as ts.Signature)

  const classOf = (exported: Exported): Declared => {
    const { symbol, declaration, name } = exported
    const type = instanceOf(exported)
    const constructors = constructorsOf(symbol)
    const isGeneric = constructors.some((each) => each.getTypeParameters()?.length)
    const isKnown = !!(type.flags & (TypeFlags.Object | TypeFlags.Intersection))
    const instance = isKnown ? types.instance(type, isGeneric) : {}
    if (!instance.is)
      notes.add(`${placeOf(declaration)}: ${quote(name)} extends what cannot be described, so its type is not checked.`)
    const signatures = constructors.map((each) => ({
      parameters: instance.is || each.declaration ? parametersOf(each, true) : ANY_ARGUMENTS,
      returns: instance,
    }))
    const isOpen = !instance.is || checker.getIndexInfosOfType(type).length > 0

    return {
      signatures: hasModifier(declaration, SyntaxKind.AbstractKeyword) ? [] : signatures,
      instance,
      properties: {},
      ...(isOpen && { open: true }),
      ...(isKnown && instanceMembers(type, isGeneric)),
      ...staticsOf(exported),
    }
  }

  const classes = new Set(all.flatMap((each) => (each.isClass ? [instanceOf(each)] : [])))

  /** What can be set on a function's product, such as a library's server, unless its class has an entry to say so. */
  const productOf = (calls: ReadonlyArray<ts.Signature>): Partial<Declared> => {
    const results = calls.map((call) => checker.getAwaitedType(checker.getReturnTypeOfSignature(call)))
    const [type] = results
    const symbol = type && names.symbolOf(type)
    if (!symbol || classes.has(type) || results.some((each) => !each || names.symbolOf(each) !== symbol)) return {}
    const made = types.result(type, true).type
    if (typeof made === 'string' || !('name' in made)) return {}
    const fields = types
      .members(type)
      .filter(({ name, isNamed, isMethod }) => isNamed && !isMethod && !isReserved(name))
    const properties = recordOf(fields.map((field) => [field.name, heldBy(field, false)]))
    const notAutowired = fields.flatMap((field) =>
      holdsBeans(properties[field.name] as Type) && isOwnAffair(field) ? field.name : [],
    )
    return fields.length ? { ...withoutEmpty({ properties, notAutowired }), open: true } : {}
  }

  const functionOf = (exported: Exported): Declared => {
    const calls = callsOf(checker.getTypeOfSymbol(exported.symbol))
    return {
      signatures: calls.map((call) => ({ parameters: parametersOf(call, true), ...resultOf(call, false) })),
      ...productOf(calls),
      ...staticsOf(exported),
    }
  }

  // The exported classes are named first, so that theirs are the plain names.
  for (const each of all) {
    const symbol = each.isClass && names.symbolOf(instanceOf(each))
    if (symbol) names.plainName(symbol)
  }
  const isStrict = !checker.isTypeAssignableTo(checker.getNullType(), checker.getStringType())
  const declaredOf = (exported: Exported): Declared => {
    const declared = exported.isClass ? classOf(exported) : functionOf(exported)
    return isStrict && refusesNull(declared) ? { ...declared, strictNulls: true } : declared
  }
  const result = new Map(all.map((each) => [each, declaredOf(each)]))
  types.finish()
  return { result, notes: [...notes] }
}
