const LONGEST = 300
const RUN = 4

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []

/**
 * Makes a function that blanks each word of a schema's message which may come from a value: from `own`, the text that
 * the message is about, even in part or in another case; or from any of `others`.
 */
export const masker = (others: () => ReadonlyArray<string>): ((message: string, own: string) => string) => {
  let known: ReadonlySet<string> | undefined
  return (message, own) => {
    known ??= new Set(others().flatMap((text) => [...wordsOf(text), ...wordsOf(`${Number(text)}`)]))
    const text = own.toLowerCase()
    const words = new Set([...wordsOf(own), ...wordsOf(`${Number(own)}`)])
    const pieces = text.split(/\s+/).filter((piece) => piece.length >= RUN - 1 || /[^a-z]/.test(piece))
    const isQuoted = (word: string): boolean =>
      wordsOf(word).some(
        (each) => words.has(each) || known?.has(each) || (/['"`]/.test(word) && text.includes(each)),
      ) ||
      pieces.some((piece) => word.includes(piece)) ||
      Array.from(word, (_, start) => word.slice(start, start + RUN)).some(
        (run) => run.length === RUN && text.includes(run),
      )
    const shown = message.length > LONGEST ? message.slice(0, LONGEST).replace(/\S*$/, '…') : message
    return shown.replace(/\S+/g, (word) => (isQuoted(word.toLowerCase()) ? '…' : word)).replace(/…(\s+…)+/g, '…')
  }
}
