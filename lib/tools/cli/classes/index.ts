// The command `classes`: writes a module with what the project's TypeScript knows of its classes and functions.
import { existsSync, realpathSync, statSync } from 'node:fs'
import { mkdir, readFile, writeFile } from 'node:fs/promises'
import { basename, dirname, join, resolve } from 'node:path'
import * as E from 'fp-ts/lib/Either.js'
import { type Call, pairsOf } from '../arguments.js'
import { err, out } from '../terminal.js'
import { type Compiler, compilerFor } from './compiler.js'
import { describeAll } from './describe.js'
import { exportedFrom, type Noted, withKeys } from './exports.js'
import { endingIn } from './imports.js'
import { HEADER, moduleOf } from './print.js'
import { openSources } from './sources.js'

/** The compiler follows links, so paths are compared as it sees them. The end of the path need not exist. */
const real = (path: string): string =>
  existsSync(path) ? realpathSync(path) : join(real(dirname(resolve(path))), basename(path))

const generate = (
  compiler: Compiler,
  folders: ReadonlyArray<string>,
  packages: ReadonlyArray<readonly [name: string, folder: string]>,
  target: string,
): E.Either<ReadonlyArray<string>, Noted<string>> => {
  const sources = openSources(compiler, folders.map(real), target)
  if (E.isLeft(sources)) return sources
  const exported = exportedFrom(sources.right, target)
  const keyed = withKeys(exported.result, packages)
  if (keyed.errors.length) return E.left(keyed.errors)
  const notes = [...exported.notes, ...keyed.notes]
  if (!keyed.result.length) return E.left([...notes, `No class or function is exported below ${folders.join(' or ')}.`])
  const described = describeAll(sources.right.program, [...new Set(keyed.result.map(([, each]) => each))])
  const code = moduleOf(keyed.result, described.result, target, endingIn(sources.right.files))
  return E.right({ result: code, notes: [...notes, ...described.notes] })
}

const fail = (...lines: ReadonlyArray<string>): number => {
  for (const line of lines) err.line(line)
  return 1
}

export const classes = async ({ operands: folders, flags }: Call): Promise<number> => {
  // One package may have several folders.
  const packages = (flags.package ?? []).flatMap((pair) => Object.entries(pairsOf([pair])))
  const missing = [...folders, ...packages.map(([, folder]) => folder)].filter(
    (folder) => !existsSync(resolve(folder)) || !statSync(resolve(folder)).isDirectory(),
  )
  if (missing.length) return fail(...[...new Set(missing)].map((folder) => `There is no folder ${folder}.`))
  const target = flags.out ?? join(folders[0] as string, 'classes.generated.ts')
  const old = (await readFile(target, 'utf8').catch(() => '')).replaceAll('\r\n', '\n')
  if (!flags.check && !old.includes(HEADER) && /\b(class|function|import)\b/.test(old))
    return fail(`${target} was not written by this command, so it is left as it is. Name another file with --out.`)

  const compiler = await compilerFor(folders[0] as string)
  if (E.isLeft(compiler)) return fail(compiler.left)
  let generated: ReturnType<typeof generate>
  try {
    generated = generate(
      compiler.right,
      folders,
      packages.map(([name, folder]) => [name, real(resolve(folder))]),
      real(target),
    )
  } finally {
    compiler.right.close()
  }
  if (E.isLeft(generated)) return fail(...generated.left)
  const { result: code, notes } = generated.right
  for (const note of notes) err.line(note)
  if (flags.check && old !== code) return fail(`${target} is stale: run beanfold classes again, without --check.`)
  if (old !== code) await mkdir(dirname(target), { recursive: true }).then(() => writeFile(target, code))
  out.line(old === code ? `${target} is up to date.` : `Wrote ${target}.`)
  return 0
}
