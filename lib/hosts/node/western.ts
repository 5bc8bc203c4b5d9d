// Any bytes are valid Windows-1252, and a detector needs more text than a settings file has. So Western text is told by
// its spelling: other encodings give words that no Western language has.

/** The letters beyond ASCII of each language. The first few can make a word without any other letter. */
const SHORT_WORDS = ['äöüß', 'åäöé', 'æøåé', 'áéíóúñü', 'áéíóúýþðæö', 'çà', 'õäöüšž']
const ALPHABETS = [...SHORT_WORDS, 'àâæçéèêëîïôœùûüÿ', 'ãõáàâéêíóôúçü', 'àèéìíòóùúîïüç', 'áéíóúëïöèêûü', 'æøåéèêóòô']

/** What may stand between letters, before a word and after it. */
const BETWEEN = /[^a-zA-Z\u0080-\uffff]|[\u00a0\u00ad’´·…•×–—§€]|(?<=[a-z])(?:[£°]|(?=[A-Z]))/
const OPENING = /^[„‚“‘«»‹›¿¡£¥±©°µ]{1,3}/
const CLOSING = /[“”‘«»‹›®™©°¹²³ºª£¢†‡‰µ¼½¾]{1,3}$/

/** Signs that stand together without a word. */
const SIGNS = /^(«»|“”|„“|£+|±?[¼½¾]°?|µ[²³]|[®™©][”»“«])$/

/** Western letters and signs in places where no Western language has them. */
const MISSPELT: ReadonlyArray<RegExp> = [
  // Polish ń, ś, ć, ą and ł
  /[a-z]ñ(?![aeiouáéíóú])|(?!^œ[snd])œ(?![uiU]|$)|[aeioyœê]æ$|[a-z]¹|[a-z]{3}³/,
  // Czech ě, ů, č and ř
  /[ìù][a-z]|è[aeiouáéík]|^è(?!re|s$)[a-z]|ø[aií]|^[Pp]øe/,
  // No word starts with ð, which is the Russian р
  /^[ðÐ]/,
  // The small letters of an old Mac
  /[a-z][ŠŒŽŸ]|[A-Z][ŠŒŽŸ][a-z]/,
  // Chinese punctuation, and kana in Shift_JIS
  /¡[°±]|‚[^a-zA-Z]/,
]

const fits = (letters: ReadonlyArray<string>, alphabets: ReadonlyArray<string>): boolean =>
  alphabets.some((alphabet) => letters.every((letter) => alphabet.includes(letter)))

const isWord = (token: string): boolean => {
  if (token.length === 1) return !/[\u0080-\u009f\ufffdˆ˜ðÐÿ]/.test(token)
  if (MISSPELT.some((pattern) => pattern.test(token))) return false
  const word = token.replace(OPENING, '').replace(CLOSING, '')
  const letters = [...word.toLowerCase().replace(/[a-z]/g, '')]
  if (!letters.length) return word !== '' || SIGNS.test(token)
  if (letters.length === word.length) return fits(letters, word.length > 1 ? SHORT_WORDS : ['àáéèåøöíóô'])
  return fits(letters, ALPHABETS)
}

/** A character of UTF-8, which shows that the file is a mixture. */
const UTF8 = /Ã[¡-ª¬-º¼-¿Ÿ„–œ]|â€|â‚¬|Â[\u00a0£§©«®°»]/

/** Turkish ı and ş come out as ý and þ, in places and company in which Icelandic does not have them. */
const isTurkish = (text: string): boolean => /[ýÝ]|[a-z]þ/.test(text) && !/[áéíóúæ]|\bþ[a-zý]*ð/i.test(text)

/** Whether bytes that were decoded as Windows-1252 read as Western text. */
export const isWestern = (text: string): boolean =>
  !UTF8.test(text) && !isTurkish(text) && text.split(BETWEEN).every((token) => /^[a-z]*$/i.test(token) || isWord(token))
