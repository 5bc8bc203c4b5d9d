// The command `classes`: writes a module with what the project's TypeScript knows of its classes and functions.

import { existsSync, realpathSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path'
import * as E from 'fp-ts/lib/Either.js'
import { globOf } from '../../../hosts/node/globs.js'
import { patternOf } from '../../../hosts/node/scan.js'
import { type Call, pairsOf } from '../arguments.js'
import { isCode } from '../code.js'
import { writeOutput } from '../output.js'
import { err } from '../terminal.js'
import type { Compiler } from './compiler.js'
import { pathBelow } from './configs.js'
import { describeAll } from './describe.js'
import { exportedFrom, type Noted, withKeys } from './exports.js'
import { endingFor } from './imports.js'
import { compilerFor } from './installed.js'
import { HEADER, moduleOf } from './print.js'
import { folderOf, isFolder, openSources } from './sources.js'

/** The compiler follows links, so paths are compared as it sees them. The end of the path need not exist. */
const real = (path: string): string =>
  existsSync(path) ? realpathSync(path) : join(real(dirname(resolve(path))), basename(path))

/** What the command was asked for. */
interface Request {
  /** The files and folders, as they were written. */
  readonly given: ReadonlyArray<string>
  readonly exclude: ReadonlyArray<string>
  readonly packages: ReadonlyArray<readonly [name: string, folder: string]>
  readonly target: string
}

/** A pattern of `--exclude` is tried on a file's path from the working folder, and from each folder that was given. */
const excludedBy = (pattern: string, folders: ReadonlyArray<string>): ((path: string) => boolean) => {
  const isOutside = isAbsolute(pattern) || pattern.startsWith('../')
  const { matches } = globOf(patternOf(isOutside ? resolve(pattern).replaceAll(sep, '/') : pattern))
  const formsOf = (path: string): string[] =>
    isOutside ? [path.replaceAll(sep, '/')] : folders.flatMap((folder) => pathBelow(folder, path) ?? [])
  return (path) => formsOf(path).some(matches)
}

const generate = (
  compiler: Compiler,
  { given, exclude, packages, target }: Request,
): E.Either<ReadonlyArray<string>, Noted<string>> => {
  const paths = given.map(real)
  const tests = exclude.map((pattern) => excludedBy(pattern, [real('.'), ...paths.map(folderOf)]))
  const sources = openSources(compiler, paths, (path) => tests.some((test) => test(path)), target)
  if (E.isLeft(sources)) return sources
  const unused = tests.flatMap((test, index) =>
    [...sources.right.excluded].some(test) ? [] : `--exclude ${exclude[index]} matches no file that would be read.`,
  )
  const exported = exportedFrom(sources.right, target)
  const keyed = withKeys(exported.result, packages)
  if (keyed.errors.length) return E.left([...unused, ...keyed.errors])
  const notes = [...unused, ...exported.notes, ...keyed.notes]
  if (!keyed.result.length)
    return E.left([
      ...notes,
      `No class or function is exported ${paths.some(isFolder) ? 'below' : 'by'} ${given.join(' or ')}.`,
    ])
  const described = describeAll(sources.right.program, [...new Set(keyed.result.map(([, each]) => each))])
  const code = moduleOf(keyed.result, described.result, target, endingFor(sources.right))
  return E.right({ result: code, notes: [...notes, ...described.notes] })
}

const folderFault = (path: string): string[] => (isFolder(resolve(path)) ? [] : [`There is no folder ${path}.`])

const operandFault = (path: string): string[] => {
  if (isFolder(resolve(path))) return []
  if (!existsSync(path)) return isCode(path) ? [`There is no file ${path}.`] : folderFault(path)
  return /(?<!\.d)\.([cm]?ts|tsx)$/.test(path) ? [] : [`${path} is neither a folder nor a TypeScript source file.`]
}

const fail = (...lines: ReadonlyArray<string>): number => {
  for (const line of lines) err.line(line)
  return 1
}

export const classes = async ({ operands: given, flags }: Call): Promise<number> => {
  // One package may have several folders.
  const packages = (flags.package ?? []).flatMap((pair) => Object.entries(pairsOf([pair])))
  const faults = [...given.flatMap(operandFault), ...packages.flatMap(([, folder]) => folderFault(folder))]
  if (faults.length) return fail(...new Set(faults))
  const home = folderOf(given[0] as string)
  const target = flags.out ?? join(home, 'classes.generated.ts')
  const old = await readFile(target, 'utf8').catch(() => '')
  if (!flags.check && !old.includes(HEADER) && /\b(class|function|import)\b/.test(old))
    return fail(`${target} was not written by this command, so it is left as it is. Name another file with --out.`)

  const compiler = await compilerFor(home)
  if (E.isLeft(compiler)) return fail(compiler.left)
  let generated: ReturnType<typeof generate>
  try {
    generated = generate(compiler.right, {
      given,
      exclude: flags.exclude ?? [],
      packages: packages.map(([name, folder]) => [name, real(resolve(folder))]),
      target: real(target),
    })
  } finally {
    compiler.right.close()
  }
  if (E.isLeft(generated)) return fail(...generated.left)
  const { result: code, notes } = generated.right
  for (const note of notes) err.line(note)
  return writeOutput('classes', target, code, flags.check)
}
