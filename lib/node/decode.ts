// From bytes to text, the one place where that happens.

import * as E from 'fp-ts/lib/Either.js'
import { invalid, type Position } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import type { Result } from '../errors/result.js'

/** Windows-1252 from 0x80 to 0x9F. Node 20's decoder gives control characters for these. */
const WINDOWS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

const MARKS: ReadonlyArray<readonly [bytes: string, encoding: string]> = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32'],
  ['0000feff', 'utf-32'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
]

/** The encoding that the bytes themselves show: by a byte order mark, or by the zeros of UTF-16. */
const evident = (bytes: Buffer): string | undefined => {
  const start = bytes.subarray(0, 4).toString('hex')
  const marked = MARKS.find(([mark]) => start.startsWith(mark))?.[1]
  if (marked || bytes.length < 2) return marked
  return bytes[0] && !bytes[1] ? 'utf-16le' : !bytes[0] && bytes[1] ? 'utf-16be' : undefined
}

/** Java's names for encodings, as the web's. */
const labelOf = (name: string): string =>
  name
    .trim()
    .toLowerCase()
    .replace(/^(?:iso)?[-_]?8859[-_]/, 'iso-8859-')
    .replace(/^euc_/, 'euc-')
    .replace(/^(cp|ms)936$/, 'gbk')
    .replace(/^cp932$/, 'shift_jis')

const windows1252 = (bytes: Buffer): string =>
  bytes.toString('latin1').replace(/[\x80-\x9f]/g, (char) => WINDOWS[char.charCodeAt(0) - 0x80] as string)

const positionAfter = (text: string, file: string): Position => {
  const lines = text.split(/\r\n?|\n/)
  return { file, line: lines.length, column: (lines.at(-1) as string).length + 1 }
}

const STATE_IT = 'Save the file as UTF-8, or state its encoding.'

/** Several bytes in a row that are no Western text, or UTF-8 among other bytes. */
const NOT_WESTERN =
  /(?=[\x80-\xff]{4})[\x80-\xff]{0,3}[\x81-\x83\x88-\x90\xb0-\xb9\xbc-\xbe]|\xc3[\xa1-\xaa\xac-\xba\xbc-\xbf]|\xe2\x80[\x80-\xbf]/

/** Without a mark or a stated encoding, a file is UTF-8 if it is valid as that, and else Windows-1252. */
export const decodeText = (bytes: Buffer, file: string, stated: string | undefined): Result<string> => {
  const shown = evident(bytes)
  // A file that is read as bytes cannot be UTF-16, whatever it says of itself.
  const name = shown ?? (stated && !/^utf-?16$/i.test(stated) ? stated : undefined)
  const at = { file, line: 1, column: 1 }
  let decoder: InstanceType<typeof TextDecoder>
  try {
    decoder = new TextDecoder(labelOf(name ?? 'utf-8'), { fatal: true })
  } catch {
    return E.left([
      invalid(`the encoding ${quote(`${name}`)} is not supported`, { at, hint: 'Save the file as UTF-8.' }),
    ])
  }
  if (decoder.encoding === 'windows-1252') return E.right(windows1252(bytes))
  try {
    const text = decoder.decode(bytes)
    return text.includes('\0')
      ? E.left([invalid('the file is not text', { at: positionAfter(text.split('\0', 1)[0] as string, file) })])
      : E.right(text)
  } catch {
    const latin = bytes.toString('latin1')
    const odd = name ? undefined : latin.search(NOT_WESTERN)
    if (odd === -1 && !latin.includes('\0')) return E.right(windows1252(bytes))
    const before = new TextDecoder(decoder.encoding).decode(bytes).split('\uFFFD', 1)[0] as string
    const message = name
      ? `the file is not valid ${name}`
      : 'the file is neither UTF-8 nor Western text in Windows-1252'
    return E.left([invalid(message, { at: positionAfter(before, file), hint: STATE_IT })])
  }
}

/** The encoding that an XML declaration names. */
export const declaredEncoding = (bytes: Buffer): string | undefined =>
  /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/.exec(bytes.subarray(0, 300).toString('latin1'))?.[1]
