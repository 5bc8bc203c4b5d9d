// TypeScript 7, which runs as a child process. Its objects have the methods of those of 5 that are used on both, which
// is what the casts here rely on.
import { dirname, resolve } from 'node:path'
import type * as Ast from 'typescript/ast'
import type * as Files from 'typescript/fs'
import type * as Sync from 'typescript/sync'
import type ts from 'typescript-5'
import { memoized } from '../../../definitions/data.js'
import type { Compiler, Config, Enums, Program } from './compiler.js'

type Resolution = NonNullable<Sync.ModuleResolverOptions['moduleResolutions']>['entries'][number]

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
      paths: () => program.getSourceFileNames(),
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

  const configOf = (path: string, parsed: Sync.ParsedCommandLine): Config => ({
    path,
    options: shared(parsed.options),
    fileNames: parsed.fileNames,
    listsFiles: !!(parsed.raw as { files?: unknown } | undefined)?.files,
    references: parsed.projectReferences?.map(({ path }) => path) ?? [],
    errors: parsed.errors.map(({ code, text }) => ({ code, message: text })),
  })

  const resolverOf = memoized((config: Config) => api.createModuleResolver(own(config.options)))

  /** What the imports of a file mean under its own tsconfig. */
  const importsOf = (program: Sync.Program, path: string, config: Config): Resolution[] => {
    const containingDirectory = dirname(path)
    return (program.getSourceFile(path)?.imports ?? []).flatMap((literal) => {
      const moduleName = (literal as Ast.StringLiteral).text
      for (const mode of [
        program.getModeForUsageLocation(path, literal as Ast.StringLiteral),
        sync.ModuleKind.CommonJS,
      ] as const) {
        const result = resolverOf(config).resolveModuleName(moduleName, containingDirectory, own(mode)).resolvedModule
        if (result) return { moduleName, containingDirectory, result }
      }
      return []
    })
  }

  // A callback that resolves imports would call the compiler while the compiler calls it, and the two can block each other.
  // So the program is opened again with the answers, until those bring in no further files.
  const open: Compiler['open'] = ({ roots, options, replaced, ownConfigAt }) => {
    const entries = new Map<string, Resolution>()
    const seen = new Set<string>()
    for (;;) {
      const moduleResolutions = { fallback: 'resolve' as const, entries: [...entries.values()] }
      const moduleResolver = api.createModuleResolver(own(options), { moduleResolutions })
      const [program] = api.createSnapshot({
        createPrograms: [{ rootFiles: roots, compilerOptions: own(options), options: { moduleResolver } }],
        fileSystem: files.createFileSystemLayer([replaced]),
      }).operation.createdPrograms
      for (const path of program.getSourceFileNames()) {
        const config = seen.has(path) ? undefined : ownConfigAt(dirname(resolve(path)))
        seen.add(path)
        for (const entry of config ? importsOf(program, path, config) : [])
          entries.set(`${entry.containingDirectory} ${entry.moduleName}`, entry)
      }
      if (entries.size === moduleResolutions.entries.length) return programOf(program)
    }
  }

  return {
    readConfig: (path) => configOf(path, api.parseConfigFile(path)),
    configFrom: (json, folder) => configOf(folder, api.parseJsonConfigFileContent(json, { configDirectory: folder })),
    open,
    close: () => api.close(),
  }
}
