import { readdir, readFile, realpath, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import * as E from 'fp-ts/lib/Either.js'
import { MAX_FILE, tooLarge } from '../config/text.js'
import { own } from '../definitions/data.js'
import { type BeanError, invalid, messageOf, type Position } from '../errors/errors.js'
import type { Result } from '../errors/result.js'
import { declaredEncoding, decodeText } from './decode.js'

export type Path = string | URL

export const pathOf = (given: Path): string =>
  typeof given === 'string' && !given.startsWith('file://') ? given : fileURLToPath(given)

export const isPath = (given: unknown): given is Path => typeof given === 'string' || given instanceof URL

export const isXml = (path: string): boolean => /\.xml$/i.test(path)

export const unreadable = (location: string, message: string, at?: Position): BeanError => ({
  _tag: 'ResourceUnreadable',
  location,
  message,
  at,
})

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'permission is denied',
}

export const reasonOf = (cause: unknown): string =>
  own(REASONS, `${(cause as NodeJS.ErrnoException)?.code}`) ?? messageOf(cause)

export const exists = (path: string): Promise<boolean> =>
  stat(path).then(
    () => true,
    () => false,
  )

/** The text of a file. `at` is where another file asked for it. */
export const readTextFile = async (
  path: string,
  encoding: string | undefined,
  at?: Position,
): Promise<Result<string>> => {
  try {
    const info = await stat(path)
    if (!info.isFile())
      return E.left([unreadable(path, info.isDirectory() ? 'it is a folder' : 'it is not a regular file', at)])
    if (info.size > MAX_FILE) return E.left([tooLarge(path)])
    const bytes = await readFile(path)
    return decodeText(bytes, path, (isXml(path) && declaredEncoding(bytes)) || encoding)
  } catch (cause) {
    return E.left([unreadable(path, reasonOf(cause), at)])
  }
}

/** The paths of the files below a folder, relative to it with `/`, sorted. Each folder is entered once, links or not. */
export const filesBelow = async (root: string, enters: (path: string) => boolean): Promise<string[]> => {
  const files: string[] = []
  const seen = new Set<string>()
  const folders = ['']
  for (const folder of folders) {
    const real = await realpath(join(root, folder))
    if (seen.has(real)) continue
    seen.add(real)
    for (const entry of (await readdir(real, { withFileTypes: true })).sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = folder + entry.name
      const info = entry.isSymbolicLink() ? await stat(join(root, path)).catch(() => undefined) : entry
      if (info?.isFile()) files.push(path)
      else if (info?.isDirectory() && enters(path)) folders.push(`${path}/`)
    }
  }
  // Folder by folder, as Spring does: `a/z` comes before `a.xml`.
  return files.sort((a, b) => (a.replaceAll('/', '\0') < b.replaceAll('/', '\0') ? -1 : 1))
}

/** Whether `items` fit `pattern`, where `wild` stands for any run of them. It never backtracks past the last one. */
const fits = (
  pattern: ArrayLike<string>,
  items: ArrayLike<string>,
  wild: string,
  same: (part: string, item: string) => boolean,
): boolean => {
  let [p, i, lastWild, resume] = [0, 0, -1, 0]
  while (i < items.length) {
    if (pattern[p] === wild) [lastWild, resume, p] = [p, i, p + 1]
    else if (p < pattern.length && same(pattern[p] as string, items[i] as string)) [p, i] = [p + 1, i + 1]
    else if (lastWild < 0) return false
    else [p, i, resume] = [lastWild + 1, resume + 1, resume + 1]
  }
  while (pattern[p] === wild) p++
  return p === pattern.length
}

/** Matches a path as Ant and Spring do: `?` is one character, `*` any within a name, and `**` any folders. */
export const matchesGlob = (glob: string, path: string): boolean =>
  fits(glob.split('/'), path.split('/'), '**', (part, name) => fits(part, name, '*', (a, b) => a === '?' || a === b))

/** Makes a task of an async function that keeps the promise of every public one: a `Left`, and no rejection. */
export const task =
  <A>(what: string, body: () => Promise<Result<A>>) =>
  (): Promise<Result<A>> =>
    body().catch((cause) => E.left([invalid(`${what}: ${messageOf(cause)}`)]))
