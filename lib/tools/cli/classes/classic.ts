// TypeScript 5, which runs in this process.
import { dirname, resolve } from 'node:path'
import type ts from 'typescript-5'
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

  const configOf = (parsed: ts.ParsedCommandLine, errors: ReadonlyArray<ts.Diagnostic>): Config => ({
    fileNames: parsed.fileNames,
    listsFiles: !!parsed.raw?.files,
    references: parsed.projectReferences?.map(({ path }) => path) ?? [],
    errors: [...errors, ...parsed.errors].map((error) => ({ code: error.code, message: messageOf(error) })),
    open: (roots, [path, text]) => {
      const host = api.createCompilerHost(parsed.options)
      const { fileExists, readFile } = host
      host.fileExists = (name) => resolve(name) === path || fileExists(name)
      host.readFile = (name) => (resolve(name) === path ? text : readFile(name))
      return programOf(api.createProgram(roots, parsed.options, host))
    },
  })

  return {
    readConfig: (path) => {
      const { config = {}, error } = api.readConfigFile(path, api.sys.readFile)
      return configOf(api.parseJsonConfigFileContent(config, api.sys, dirname(path), {}, path), error ? [error] : [])
    },
    configFrom: (json, folder) => configOf(api.parseJsonConfigFileContent(json, api.sys, folder), []),
    close: () => {},
  }
}
