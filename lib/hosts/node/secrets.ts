// A folder with one file a key, as Docker and Kubernetes mount secrets.
import { readFile, stat } from 'node:fs/promises'
import { join } from 'node:path'
import * as E from 'fp-ts/lib/Either.js'
import { freeze } from '../../definitions/checked.js'
import { MAX_NESTING } from '../../definitions/limits.js'
import type { NamedSource } from '../../definitions/records.js'
import { type BeanError, exceeded, type Position } from '../../errors/errors.js'
import { failure, type Result } from '../../errors/result.js'
import { type Line, sourceOf } from '../../formats/config/settings.js'
import { MAX_FILE } from '../../formats/config/text.js'
import { decodeText } from './decode.js'
import { reasonOf, unreadable } from './files.js'
import { filesBelow } from './walk.js'

const MAX_SECRETS = 10_000

const isHidden = (path: string): boolean => /(^|\/)\./.test(path)

/** Text has no control characters but white space and ESC. A random key need not have a zero byte. */
const isBinary = (bytes: Buffer): boolean => bytes.some((byte) => byte < 9 || (byte > 13 && byte < 32 && byte !== 27))

/** Reads each file below a folder as one setting. `touch` is told of the paths that the result depends on. */
export const readSecrets = async (
  folder: string,
  encoding: string | undefined,
  at: Position | undefined,
  touch: (path: string) => void = () => {},
): Promise<Result<NamedSource>> => {
  const tooMuch = (limit: number, what: string): Result<never> =>
    E.left([exceeded(limit, `the folder ${folder} ${what}`, { at })])
  const lines: Line[] = []
  const errors: BeanError[] = []
  let size = 0
  let depth = 0
  let file = folder
  try {
    const keyOf = (path: string): string | undefined => {
      if (isHidden(path)) return undefined
      depth = Math.max(depth, path.split('/').length)
      return depth < MAX_NESTING ? '' : undefined
    }
    const found = (await filesBelow(folder, { keyOf, touch })).filter(({ path }) => !isHidden(path))
    if (depth >= MAX_NESTING) return tooMuch(MAX_NESTING, `nests more than ${MAX_NESTING} deep`)
    if (found.length > MAX_SECRETS) return tooMuch(MAX_SECRETS, `holds more than ${MAX_SECRETS} files`)
    for (const { path } of found) {
      file = join(folder, path)
      touch(file)
      size += (await stat(file)).size
      if (size > MAX_FILE) return tooMuch(MAX_FILE, `is larger than ${MAX_FILE / 1024 / 1024} MiB`)
      const bytes = await readFile(file)
      const text = await decodeText(bytes, file, encoding)
      // A key store beside the passwords is no setting, and no fault either.
      if (E.isRight(text)) lines.push([path.replaceAll('/', '.'), text.right.replace(/\r?\n$/, ''), { file }])
      // A place without a line, since a report shows the line that it names.
      else if (!isBinary(bytes)) errors.push(...text.left.map((error) => ({ ...error, at: { file } })))
    }
  } catch (cause) {
    errors.push(unreadable(file, reasonOf(cause), at))
  }
  return errors.length ? failure(errors) : E.right(freeze({ ...sourceOf(folder, lines), relaxed: true, literal: true }))
}
