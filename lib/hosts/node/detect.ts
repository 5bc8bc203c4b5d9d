// Guesses the encoding of a file that is not UTF-8. Only Western text is read on a guess; of other text it is told.
import chardet from 'chardet'
import iconv from 'iconv-lite'
import { isWestern } from './western.js'

const SAMPLE = 64 * 1024

/** A legacy encoding, and a test of how much of some text is what people commonly write in it, from 0 to 1. */
type Candidate = readonly [name: string, score: (text: string, name: string) => number]

const beyondAscii = (text: string): string[] => text.match(/[^\0-\x7f]/gu) ?? []

const share = (items: ReadonlyArray<string>, test: (item: string) => boolean): number =>
  items.filter(test).length / (items.length || 1)

/** The common characters of a double-byte encoding come first in it, up to some first byte. */
const doubleByte =
  (firsts: readonly [number, number], lowestSecond: number): Candidate[1] =>
  (text, name) =>
    share(beyondAscii(text), (char) => {
      const [first = 0, second = 0] = iconv.encode(char, name)
      return first >= firsts[0] && first <= firsts[1] && second >= lowestSecond
    }) * (/[a-z][^\0-\x7f]|[^\0-\x7f][a-z]/i.test(text) ? 0.85 : 1)

/** Words of one script, in a usual case, weighed by how many of the language's frequent letters they have. */
const alphabet =
  (word: RegExp, frequent: string): Candidate[1] =>
  (text) => {
    const words = (text.match(/[^\0-@[-`{-\x7f«»„“”’–—…№\u00a0]+/gu) ?? []).filter((each) => beyondAscii(each).length)
    const isUsual = (each: string): boolean => word.test(each) && !/\p{Ll}\p{Lu}/u.test(each)
    const letters = beyondAscii(words.join('').toLowerCase())
    return share(words, isUsual) * (0.7 + 0.3 * share(letters, (letter) => frequent.includes(letter)))
  }

const CYRILLIC = alphabet(/^\p{Script=Cyrillic}+$/u, 'оеаинтсрвлкмдпуі')
const latin = (letters: string): Candidate[1] => alphabet(new RegExp(`^(?=.*[a-z])[a-z${letters}]+$`, 'iu'), letters)
const CENTRAL = latin('ąćęłńóśźżáčďéěíňřšťúůýžőűöüăâîşţđľô')

/** Of equally likely ones, the first is the most widely used. */
const CANDIDATES: ReadonlyArray<Candidate> = [
  ['Shift_JIS', doubleByte([0x81, 0x98], 0x40)],
  ['GBK', doubleByte([0xa1, 0xd7], 0xa1)],
  ['EUC-KR', doubleByte([0xb0, 0xc8], 0xa1)],
  ['Big5', doubleByte([0xa1, 0xc6], 0x40)],
  ['EUC-JP', doubleByte([0xa1, 0xcf], 0xa1)],
  ['windows-1251', CYRILLIC],
  ['KOI8-R', CYRILLIC],
  ['IBM866', CYRILLIC],
  ['windows-1250', CENTRAL],
  ['ISO-8859-2', CENTRAL],
  ['windows-1254', latin('çğıİöşü')],
  ['windows-1257', latin('ąčęėįšųūžāēģīķļņ')],
  ['windows-1253', alphabet(/^\p{Script=Greek}+$/u, 'αάοόιίεέτσςνηήυρπκμλ')],
  ['windows-1255', alphabet(/^[^ךםןףץ\P{Script=Hebrew}]*[א-ת]$/u, 'יוהלארתבמשם')],
  ['windows-1256', alphabet(/^\p{Script=Arabic}+$/u, 'اليمونرتبةعه')],
  ['windows-874', alphabet(/^\p{Script=Thai}+$/u, 'านรอกเงมยลวัีด่้')],
  ['macintosh', latin('äöüßéèàçñáíóúêô')],
  ['IBM850', latin('äöüßéèàçñáíóúêô')],
]

/** What hardly comes about by chance, where several encodings fit. */
const TELLING: Readonly<Record<string, RegExp>> = {
  'EUC-JP': /[ぁ-ヶ]{2}/,
  'EUC-KR': /[가-힣]{3}/,
  'windows-1251': /(?<!\p{L})[А-Я][а-яёії]{2,}(?!\p{L})/u,
}

/** The lines that hold more than ASCII. The rest would only mislead a detector. */
const sampleOf = (bytes: Buffer): Buffer => {
  const lines = bytes
    .toString('latin1')
    .split(/[\r\n]+/)
    .filter((line) => /[\x80-\xff]/.test(line))
  const text = `${lines.join('\n')}\n`
  return Buffer.from(text.length > SAMPLE ? text.slice(0, SAMPLE).replace(/[\x80-\xff]{1,4096}$/, '') : text, 'latin1')
}

/** Two double-byte characters in a row that follow no letter. Shift_JIS can pass for Western quotes and dashes. */
const DOUBLE_BYTES = /(?<![a-zA-Z])[\u3000-\u9fff]{2}/

export type Guess =
  | { readonly _tag: 'Western' }
  /** The likeliest comes first. There may be none. */
  | { readonly _tag: 'Other'; readonly encodings: ReadonlyArray<string> }

export const guessEncoding = (bytes: Buffer): Guess => {
  const sample = sampleOf(bytes)
  const asUtf8 = beyondAscii(sample.toString())
  if (share(asUtf8, (char) => /[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Han}]/u.test(char)) > 0.6)
    return { _tag: 'Other', encodings: ['UTF-8 with stray bytes'] }
  const western = iconv.decode(sample, 'windows-1252')
  const detected = chardet.analyse(sample)
  const confidenceIn = (text: string): number =>
    detected.find(({ name }) => iconv.encodingExists(name) && iconv.decode(sample, name) === text)?.confidence ?? 0
  const ranked = CANDIDATES.map(([name, score]) => ({ name, score, text: iconv.decode(sample, name) }))
    .filter(({ text }) => text !== western && !text.includes('\ufffd'))
    .map(({ name, score, text }) => ({ name, text, fit: score(text, name), confidence: confidenceIn(text) }))
    .filter(({ fit }) => fit > 0.6)
    .map((each) => ({
      ...each,
      rank: each.fit + each.confidence / 400 + (TELLING[each.name]?.test(each.text) ? 0.08 : 0),
    }))
    .sort((a, b) => b.rank - a.rank)
  // With enough text, the detector knows Czech or Hungarian from Western languages by their words.
  const isLong = beyondAscii(western).length >= 8
  const bar = Math.max(30, 2 * confidenceIn(western))
  const isOther = ranked.some(
    ({ name, text, fit, confidence }) =>
      fit === 1 && (name === 'Shift_JIS' ? DOUBLE_BYTES.test(text) : isLong && confidence >= bar),
  )
  if (!isOther && isWestern(iconv.decode(bytes, 'windows-1252'))) return { _tag: 'Western' }
  const likely = ranked.filter(
    ({ rank, text }, index) => rank > (ranked[0]?.rank ?? 0) - 0.1 && text !== ranked[index - 1]?.text,
  )
  // A word or two fit many encodings, so the most widely used alphabet is named whenever it is one of them.
  const usual = ranked.filter(({ name, fit }) => !isLong && name === 'windows-1251' && fit >= 0.7)
  return { _tag: 'Other', encodings: [...new Set([...likely.slice(0, 3), ...usual])].map(({ name }) => name) }
}
