import { existsSync, realpathSync } from 'node:fs'
import { readFile, stat } from 'node:fs/promises'
import { basename, dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import * as E from 'fp-ts/lib/Either.js'
import { own } from '../../definitions/data.js'
import { messageOf } from '../../errors/causes.js'
import { type BeanError, invalid, type Position } from '../../errors/errors.js'
import type { Result } from '../../errors/result.js'
import { MAX_FILE, tooLarge } from '../../formats/config/text.js'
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

/** A whole path with its links followed, as far as it is there. */
export const realOf = (path: string): string => {
  const whole = resolve(path)
  try {
    return realpathSync(whole)
  } catch {
    return dirname(whole) === whole ? whole : join(realOf(dirname(whole)), basename(whole))
  }
}

/** The file of a position. In parsed data, which has no lines, the path to a value follows it: `app.json#/beans/db`. */
export const fileOf = ({ file, line }: Position): string =>
  line === undefined && !existsSync(file) ? file.replace(/#\/(?!.*#\/).*/s, '') : file

/** Where a relative path in a file starts: at its folder as written, and failing that at its real one. */
export const foldersOf = (file: string): string[] => [dirname(file), dirname(realOf(file))]

/** The text of a file. `at` is where another file asked for it; `mayDeclare` lets an XML declaration name the encoding. */
export const readTextFile = async (
  path: string,
  encoding: string | undefined,
  at?: Position,
  mayDeclare = isXml(path),
): Promise<Result<string>> => {
  try {
    const info = await stat(path)
    if (!info.isFile())
      return E.left([unreadable(path, info.isDirectory() ? 'it is a folder' : 'it is not a regular file', at)])
    if (info.size > MAX_FILE) return E.left([tooLarge(path)])
    const bytes = await readFile(path)
    return decodeText(bytes, path, (mayDeclare && declaredEncoding(bytes)) || encoding)
  } catch (cause) {
    return E.left([unreadable(path, reasonOf(cause), at)])
  }
}

/** Makes a task of an async function that keeps the promise of every public one: a `Left`, and no rejection. */
export const guardedTask =
  <A>(what: string, body: () => Promise<Result<A>>) =>
  (): Promise<Result<A>> =>
    body().catch((cause) => E.left([invalid(`${what}: ${messageOf(cause)}`)]))
