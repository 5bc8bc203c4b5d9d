// TypeScript 5, which runs in this process.
import { dirname, resolve } from 'node:path'
import type ts from 'typescript-5'
import { memoized } from '../../../definitions/data.js'
import type { Compiler, Config, Program } from './compiler.js'

/** The compiler behind the module `typescript`. */
export const classic = (api: typeof ts): Compiler => {
  const { TypeFlags, SymbolFlags, ObjectFlags, SyntaxKind, SignatureKind } = api
  const messageOf = ({ messageText }: ts.Diagnostic): string => api.flattenDiagnosticMessageText(messageText, ' ')

  const programOf = (program: ts.Program): Program => ({
    TypeFlags,
    SymbolFlags,
    ObjectFlags,
    SyntaxKind,
    SignatureKind,
    checker: program.getTypeChecker(),
    paths: () => program.getSourceFiles().map(({ fileName }) => fileName),
    fileAt: (path) => program.getSourceFile(path),
    syntaxErrors: (file) =>
      program.getSyntacticDiagnostics(file).map((error) => ({ at: error.start, message: messageOf(error) })),
    declarationsOf: (symbol) => symbol?.declarations ?? [],
    declarationOf: (signature) => signature.declaration,
    partsOf: (type) => (type as ts.UnionType).types,
    aliasOf: (type) => [type.aliasSymbol, type.aliasTypeArguments ?? []],
    targetOf: (type) => (type as ts.TypeReference).target,
    typeParametersOf: (type) => (type as ts.InterfaceType).typeParameters ?? [],
    isError: (type) => /^(error|unresolved)$/.test(`${(type as { intrinsicName?: string }).intrinsicName}`),
  })

  const configOf = (path: string, parsed: ts.ParsedCommandLine, error?: ts.Diagnostic): Config => ({
    path,
    options: parsed.options,
    fileNames: parsed.fileNames,
    listsFiles: !!parsed.raw?.files,
    references: parsed.projectReferences?.map(({ path }) => path) ?? [],
    errors: [error ?? [], parsed.errors].flat().map((each) => ({ code: each.code, message: messageOf(each) })),
  })

  const open: Compiler['open'] = ({ roots, options, replaced: [path, text], ownConfigAt }) => {
    const host = api.createCompilerHost(options)
    const { fileExists, readFile } = host
    host.fileExists = (name) => resolve(name) === path || fileExists(name)
    host.readFile = (name) => (resolve(name) === path ? text : readFile(name))
    const cacheOf = memoized((given: ts.CompilerOptions) =>
      api.createModuleResolutionCache(process.cwd(), host.getCanonicalFileName, given),
    )
    host.resolveModuleNameLiterals = (literals, from, _redirect, _options, file) =>
      literals.map((literal) => {
        const under = (
          given: ts.CompilerOptions,
          mode: ts.ResolutionMode,
        ): ts.ResolvedModuleWithFailedLookupLocations =>
          api.resolveModuleName(literal.text, from, given, host, cacheOf(given), undefined, mode)
        const usage = api.getModeForUsageLocation(file, literal, options)
        const own = ownConfigAt(dirname(resolve(from)))?.options
        const tries = own ? [under(own, usage), under(own, api.ModuleKind.CommonJS)] : []
        return tries.find(({ resolvedModule }) => resolvedModule) ?? under(options, usage)
      })
    return programOf(api.createProgram(roots, options, host))
  }

  return {
    readConfig: (path) => {
      const { config = {}, error } = api.readConfigFile(path, api.sys.readFile)
      return configOf(path, api.parseJsonConfigFileContent(config, api.sys, dirname(path), {}, path), error)
    },
    configFrom: (json, folder) => configOf(folder, api.parseJsonConfigFileContent(json, api.sys, folder)),
    open,
    close: () => {},
  }
}
