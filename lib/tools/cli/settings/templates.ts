import type { PlaceholderOptions } from '../../../definitions/records.js'
import { keyAsMeant, markIn, separatorIn, syntaxOf } from '../../../settings/syntax.js'

/** The outermost placeholders of a template, each as written, with its name and its default. */
export const placeholdersIn = (
  text: string,
  options: PlaceholderOptions,
): Array<{ whole: string; name: string; fallback: string | undefined }> => {
  const syntax = syntaxOf(options)
  const { prefix, suffix, separator, escaper } = syntax
  const found = []
  for (let done = 0, start = text.indexOf(prefix); start >= 0; start = text.indexOf(prefix, done)) {
    done = start + prefix.length
    if (escaper && text.endsWith(escaper, start)) continue
    const end = markIn(syntax, text, suffix, done)
    if (end < 0) break
    const body = text.slice(done, end)
    const cut = separatorIn(syntax, body)
    done = end + suffix.length
    const fallback = cut < 0 ? undefined : body.slice(cut + (separator as string).length)
    found.push({
      whole: text.slice(start, done),
      name: keyAsMeant(syntax, cut < 0 ? body : body.slice(0, cut)),
      fallback,
    })
  }
  return found
}
