import type { PlaceholderOptions } from '../definitions/records.js'

// The syntax of placeholders.

interface Syntax {
  readonly prefix: string
  readonly suffix: string
  readonly separator: string | null
  readonly escaper: string | undefined
  /** What opens a pair of brackets inside a placeholder. */
  readonly opener: string
}

const OPENERS: Readonly<Record<string, string>> = { '}': '{', ']': '[', ')': '(' }
export const syntaxOf = ({
  prefix = '${',
  suffix = '}',
  separator = ':',
  escape: escaper,
}: PlaceholderOptions): Syntax => {
  const bracket = OPENERS[suffix]
  return { prefix, suffix, separator, escaper, opener: bracket && prefix.endsWith(bracket) ? bracket : prefix }
}

/** The keys in a text, if each of its placeholders is just a key, with no default and none inside it. */
export const plainKeys = (text: string, options: PlaceholderOptions): string[] | undefined => {
  const { prefix, suffix, separator, escaper, opener } = syntaxOf(options)
  const keys: string[] = []
  for (let start = text.indexOf(prefix); start >= 0; start = text.indexOf(prefix, start + 1)) {
    const key = text.slice(start + prefix.length, text.indexOf(suffix, start + prefix.length))
    if (escaper || key.includes(opener) || (separator && key.includes(separator))) return undefined
    keys.push(key)
  }
  return keys
}

/** The first `mark` from `start` on that is outside any brackets opened since. */
export const markIn = ({ suffix, opener }: Syntax, text: string, mark: string, start: number): number => {
  for (let i = start, nesting = 0; i < text.length; i++) {
    if (!nesting && text.startsWith(mark, i)) return i
    const step = nesting && text.startsWith(suffix, i) ? -1 : text.startsWith(opener, i) ? 1 : 0
    nesting += step
    if (step) i += (step < 0 ? suffix : opener).length - 1
  }
  return -1
}

/** Where the key of a placeholder ends and its default begins, or -1. An escaped separator is part of the key. */
export const separatorIn = (syntax: Syntax, body: string): number => {
  const { separator, escaper } = syntax
  let cut = separator ? markIn(syntax, body, separator, 0) : -1
  while (cut >= 0 && escaper && body.endsWith(escaper, cut)) cut = markIn(syntax, body, separator as string, cut + 1)
  return cut
}

/** A key without the escapes before its separators. */
export const keyAsMeant = ({ separator, escaper }: Syntax, key: string): string =>
  escaper && separator ? key.replaceAll(escaper + separator, () => separator) : key
