// TypeScript 7, which runs as a child process. Its objects have the methods of those of 5 that are used on both, which
// is what the casts here rely on.
import type * as Ast from 'typescript/ast'
import type * as Files from 'typescript/fs'
import type * as Sync from 'typescript/sync'
import type ts from 'typescript-5'
import type { Compiler, Config, Enums, Program } from './compiler.js'

const own = <T = Sync.Type>(value: unknown): T => value as T
const shared = <T>(value: unknown): T => value as T

/** The compiler behind the modules `typescript/sync`, `typescript/ast` and `typescript/fs`. */
export const native = (sync: typeof Sync, { SyntaxKind }: typeof Ast, files: typeof Files): Compiler => {
  const { TypeFlags, SymbolFlags, ObjectFlags, SignatureKind } = sync
  const api = new sync.API({ cwd: process.cwd() })

  const programOf = (program: Sync.Program): Program => {
    const project = program.getProject()
    return {
      ...shared<Enums>({ TypeFlags, SymbolFlags, ObjectFlags, SyntaxKind, SignatureKind }),
      checker: shared(project.checker),
      fileAt: (path) => shared(program.getSourceFile(path)),
      syntaxErrors: (file) =>
        program.getSyntacticDiagnostics(file.fileName).map(({ pos, text }) => ({ at: pos, message: text })),
      declarationsOf: (symbol) =>
        shared(own<Sync.Symbol | undefined>(symbol)?.declarations.flatMap((node) => node.resolve(project) ?? []) ?? []),
      declarationOf: (signature) => shared(own<Sync.Signature>(signature).declaration?.resolve(project)),
      partsOf: (type) => shared(own<Sync.UnionType>(type).getTypes()),
      aliasOf: (type) => shared([own(type).getAliasSymbol(), own(type).getAliasTypeArguments()]),
      targetOf: (type) => shared<ts.Type>(own<Sync.TypeReference>(type).getTarget()),
      typeParametersOf: (type) => shared(own<Sync.InterfaceType>(type).getTypeParameters()),
      isError: (type) => own(type).isErrorType(),
    }
  }

  const configOf = (parsed: Sync.ParsedCommandLine): Config => ({
    fileNames: parsed.fileNames,
    listsFiles: !!(parsed.raw as { files?: unknown } | undefined)?.files,
    references: parsed.projectReferences?.map(({ path }) => path) ?? [],
    errors: parsed.errors.map(({ code, text }) => ({ code, message: text })),
    open: (rootFiles, replaced) =>
      programOf(
        api.createSnapshot({
          createPrograms: [{ rootFiles, compilerOptions: parsed.options }],
          fileSystem: files.createFileSystemLayer([replaced]),
        }).operation.createdPrograms[0],
      ),
  })

  return {
    readConfig: (path) => configOf(api.parseConfigFile(path)),
    configFrom: (json, configDirectory) => configOf(api.parseJsonConfigFileContent(json, { configDirectory })),
    close: () => api.close(),
  }
}
