// A tokenizer for the source of a function. The engine has parsed that source already, so nothing is validated.

/** A word, a sign, a literal, or a pair of brackets with the tokens between them. */
export interface Token {
  /** A `name` follows a dot, so it is no keyword. A `literal` is a number, a template or a regular expression. */
  readonly kind: 'word' | 'name' | 'string' | 'literal' | 'sign' | 'group'
  /** As written; for a group, its opening bracket. */
  readonly text: string
  /** What a word, a name or a string spells, without quotes and escapes. */
  readonly value: string
  readonly startsLine: boolean
  /** The tokens between a group's brackets, or in a template's `${}`. */
  readonly inner: Token[]
}

const BLANK = /\s+|\/\/.*|\/\*[\s\S]*?\*\//y
const WORD = /[#$_\p{ID_Start}\\](?:(?<=\\)u\{\w+\}|[$\p{ID_Continue}\\]|\u200c|\u200d)*/uy
const STRING = /"(?:\\[\s\S]|[^"\\])*"|'(?:\\[\s\S]|[^'\\])*'/y
const NUMBER = /\.?\d[\w.]*/y
const REGEX = /\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[])+\/\w*/y
const TEMPLATE = /[`}](?:\\[\s\S]|\$(?!\{)|[^`\\$])*(?:`|\$\{)/y
const SIGN = /\.\.\.|\?\.(?!\d)|=>|\+\+|--|[=!]==?|(?:&&|\|\||\?\?|[<>+\-*/%&|^])=?|[\s\S]/y
const ESCAPE = /\\(?:u\{(\w+)\}|u(\w{4})|x(\w\w)|([\s\S]))/g
const OPERATOR = /^(?:await|case|delete|do|else|extends|in|instanceof|new|of|return|throw|typeof|void|yield)$/

const unescaped = (text: string): string =>
  text.replace(ESCAPE, (_, long, short, byte, plain) => plain ?? String.fromCodePoint(+`0x${long ?? short ?? byte}`))

/** Whether an expression can end with this token. */
export const endsOperand = (token: Token | undefined): boolean =>
  token?.kind === 'sign'
    ? token.text === '++' || token.text === '--'
    : !!token && !(token.kind === 'word' && OPERATOR.test(token.text))

/** Whether a slash after these tokens divides. After a block or the head of a statement it starts a pattern. */
const divides = (tokens: ReadonlyArray<Token>): boolean => {
  const [last, keyword] = [tokens.at(-1), tokens.at(-2)]
  const isHead = last?.text === '(' && keyword?.kind === 'word' && /^(?:if|while|for|with)$/.test(keyword.text)
  return endsOperand(last) && !isHead && last?.text !== '{'
}

/** The tokens of some source, without its comments; nothing if its brackets do not pair up. */
export const tokenize = (source: string): Token[] | undefined => {
  const outer: Token[][] = []
  let tokens: Token[] = []
  let startsLine = false
  let at = 0
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at
    const text = pattern.exec(source)?.[0]
    at += text?.length ?? 0
    return text
  }
  const read = (kind: Token['kind'], pattern: RegExp): boolean => {
    const text = take(pattern)
    if (!text) return false
    const value = kind === 'string' ? text.slice(1, -1) : text
    const isEscaped = kind !== 'literal' && value.includes('\\')
    tokens.push({ kind, text, value: isEscaped ? unescaped(value) : value, startsLine, inner: [] })
    startsLine = false
    return true
  }
  const enter = (): void => {
    outer.push(tokens)
    tokens = (tokens.at(-1) as Token).inner
  }

  while (at < source.length) {
    const char = source[at] as string
    const blank = take(BLANK)
    if (blank) startsLine ||= /[\n\r\u2028\u2029]/.test(blank)
    else if ('([{'.includes(char)) {
      read('group', SIGN)
      enter()
    } else if (char === '`') {
      if (!read('literal', TEMPLATE)) return undefined
      if (tokens.at(-1)?.text.endsWith('{')) enter()
    } else if (')]}'.includes(char)) {
      const around = outer.pop()
      if (!around) return undefined
      tokens = around
      startsLine = false
      if (around.at(-1)?.kind === 'group') at++
      else if (!read('literal', TEMPLATE)) return undefined
      else if (tokens.at(-1)?.text.endsWith('{')) enter()
    } else {
      const isName = tokens.at(-1)?.text === '.' || tokens.at(-1)?.text === '?.'
      const isOperand =
        read(isName ? 'name' : 'word', WORD) ||
        read('string', STRING) ||
        read('literal', NUMBER) ||
        (char === '/' && !divides(tokens) && read('literal', REGEX))
      if (!isOperand) read('sign', SIGN)
    }
  }
  return outer.length ? undefined : tokens
}

/** Each token at any depth, with those that follow it inside the same brackets. */
export const visit = (tokens: ReadonlyArray<Token>, f: (ahead: (count: number) => Token | undefined) => void): void => {
  tokens.forEach((token, index) => {
    f((count) => tokens[index + count])
    visit(token.inner, f)
  })
}

/** The tokens as text, with a space between them and without what their brackets hold. */
export const spelled = (tokens: ReadonlyArray<Token> = []): string => tokens.map(({ text }) => text).join(' ')
