import type { PlaceholderOptions } from '../../../definitions/records.js'

const OPENERS: Readonly<Record<string, string>> = { '}': '{', ']': '[', ')': '(' }

/** The outermost placeholders of a template, each as written, with its name and its default. */
export const placeholdersIn = (
  text: string,
  { prefix = '${', suffix = '}', separator = ':', escape: escaper }: PlaceholderOptions,
): Array<{ whole: string; name: string; fallback: string | undefined }> => {
  const bracket = OPENERS[suffix]
  const opener = bracket && prefix.endsWith(bracket) ? bracket : prefix
  const find = (within: string, mark: string, start: number): number => {
    for (let i = start, nesting = 0; i < within.length; i++) {
      if (!nesting && within.startsWith(mark, i)) return i
      const step = nesting && within.startsWith(suffix, i) ? -1 : within.startsWith(opener, i) ? 1 : 0
      nesting += step
      if (step) i += (step < 0 ? suffix : opener).length - 1
    }
    return -1
  }
  const found = []
  for (let done = 0, start = text.indexOf(prefix); start >= 0; start = text.indexOf(prefix, done)) {
    done = start + prefix.length
    if (escaper && text.endsWith(escaper, start)) continue
    const end = find(text, suffix, done)
    if (end < 0) break
    const body = text.slice(done, end)
    const cut = separator ? find(body, separator, 0) : -1
    done = end + suffix.length
    const fallback = cut < 0 ? undefined : body.slice(cut + (separator as string).length)
    found.push({ whole: text.slice(start, done), name: cut < 0 ? body : body.slice(0, cut), fallback })
  }
  return found
}
