// From bytes to text, the one place where that happens. The libraries are loaded only for a file that is not UTF-8.
import { isUtf8 } from 'node:buffer'
import * as E from 'fp-ts/lib/Either.js'
import { invalid, type Position } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import type { Result } from '../../errors/result.js'

const MARKS: ReadonlyArray<readonly [bytes: string, encoding: string]> = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
]

/** The encoding that the bytes themselves show: by a byte order mark, or by the zeros of UTF-16 or UTF-32. */
const evident = (bytes: Buffer): string | undefined => {
  const start = bytes.subarray(0, 4).toString('hex')
  const marked = MARKS.find(([mark]) => start.startsWith(mark))?.[1]
  if (marked || bytes.length < 2) return marked
  if (/^..000000$/.test(start)) return 'utf-32le'
  return bytes[0] && !bytes[1] ? 'utf-16le' : !bytes[0] && bytes[1] ? 'utf-16be' : undefined
}

/** From Java's names for encodings, such as `EUC_JP`, `MS949` or `x-MacRoman`, to those of the web and of iconv-lite. */
const JAVA_NAMES: ReadonlyArray<readonly [RegExp, string]> = [
  [/^x-(?!user)/, ''],
  [/_/g, '-'],
  [/^(iso)?-?8859-(\d+)(-fdis)?$/, 'iso-8859-$2'],
  [/^(cp|ibm|ms|mswin|windows)-?0*(\d+)$/, 'cp$2'],
  [/^cp936$/, 'gbk'],
  [/^(ms-?950-hkscs|big5hk$).*/, 'big5-hkscs'],
  [/^(euc-?jp|eucjis).*/, 'euc-jp'],
  [/^(iso2022jp|jis)$/, 'iso-2022-jp'],
  [/^pck$/, 'shift_jis'],
  [/^macroman$/, 'macintosh'],
  [/^maccentraleurope$/, 'maccenteuro'],
]

const webNameOf = (label: string): string | undefined =>
  E.getOrElseW(() => undefined)(E.tryCatch(() => new TextDecoder(label).encoding, String))

/** The web's name for an encoding, if it has one. So ISO-8859-1 is read as Windows-1252, as browsers do. */
const labelOf = (name: string): string => {
  const label = JAVA_NAMES.reduce((text, [from, to]) => text.replace(from, to), name.trim().toLowerCase())
  return webNameOf(name) ?? webNameOf(label) ?? label
}

/** The text, with U+FFFD for each byte that is not valid; `undefined` if there is no such encoding. */
const decodeAs = async (bytes: Buffer, label: string): Promise<string | undefined> => {
  // Node's own decoders misread several legacy encodings, so they serve only for those that iconv-lite lacks,
  // and for Mac Roman, whose euro sign it lacks.
  const iconv = /^utf-(8|16)|^macintosh$/.test(label) ? undefined : (await import('iconv-lite')).default
  if (iconv?.encodingExists(label) && !/^(base64|hex|binary)$/.test(label)) return iconv.decode(bytes, label)
  return E.getOrElseW(() => undefined)(E.tryCatch(() => new TextDecoder(label).decode(bytes), String))
}

const isValid = (bytes: Buffer, label: string, text: string): boolean =>
  /^utf-(8|16)/.test(label)
    ? E.isRight(E.tryCatch(() => new TextDecoder(label, { fatal: true }).decode(bytes), String))
    : !text.includes('\ufffd')

const positionOf = (mark: string, text: string, file: string): Position => {
  const lines = (text.split(mark, 1)[0] as string).split(/\r\n?|\n/)
  return { file, line: lines.length, column: (lines.at(-1) as string).length + 1 }
}

const STATE_IT = 'Save the file as UTF-8, or state its encoding.'

/** How ISO-2022-JP, which is valid UTF-8, starts its Japanese. */
const SHIFT_TO_JIS = '\x1b$B'

const unstated = (encodings: ReadonlyArray<string>, at: Position): Result<never> => {
  const likely = encodings.length ? `; it looks like ${encodings.join(' or ')}` : ''
  return E.left([
    invalid(`the file is neither UTF-8 nor Western text in Windows-1252${likely}`, { at, hint: STATE_IT }),
  ])
}

/**
 * Without a mark or a stated encoding, a file is UTF-8 if it is valid as that, or Western text in Windows-1252. A very
 * little text in another encoding can pass for Western: `Győr` in Windows-1250 is `Gyõr` in Windows-1252.
 */
export const decodeText = async (bytes: Buffer, file: string, stated: string | undefined): Promise<Result<string>> => {
  // A file that is read as bytes cannot be UTF-16, whatever it says of itself.
  const name = evident(bytes) ?? (stated && !/^utf-?16$/i.test(stated) ? stated : undefined)
  let label = labelOf(name ?? 'utf-8')
  if (!name && !isUtf8(bytes) && !bytes.includes(0)) {
    const guess = (await import('./detect.js')).guessEncoding(bytes)
    if (guess._tag === 'Other') return unstated(guess.encodings, positionOf('\ufffd', bytes.toString(), file))
    label = 'windows-1252'
  }
  const text = await decodeAs(bytes, label)
  if (text === undefined) {
    const at = { file, line: 1, column: 1 }
    return E.left([
      invalid(`the encoding ${quote(`${name}`)} is not supported`, { at, hint: 'Save the file as UTF-8.' }),
    ])
  }
  if (text.includes('\0')) return E.left([invalid('the file is not text', { at: positionOf('\0', text, file) })])
  if (!name && text.includes(SHIFT_TO_JIS)) return unstated(['ISO-2022-JP'], positionOf(SHIFT_TO_JIS, text, file))
  // The five bytes that Windows-1252 leaves out are control characters in ISO-8859-1.
  if (label === 'windows-1252')
    return E.right(text.replace(/\ufffd/g, (_, index: number) => String.fromCharCode(bytes[index] as number)))
  if (isValid(bytes, label, text)) return E.right(text)
  return E.left([invalid(`the file is not valid ${name}`, { at: positionOf('\ufffd', text, file), hint: STATE_IT })])
}

/** The encoding that an XML declaration names. */
export const declaredEncoding = (bytes: Buffer): string | undefined =>
  /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/.exec(bytes.subarray(0, 300).toString('latin1'))?.[1]
