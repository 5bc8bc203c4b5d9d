import {
  Composer,
  type CST,
  type ErrorCode,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  type Node,
  Parser,
  type YAMLError,
} from 'yaml'
import { isRecord } from '../../definitions/data.js'
import { MAX_NESTING } from '../../definitions/limits.js'
import { type BeanError, type Errors, exceeded, invalid, type Position } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { type Container, Document, newMap } from './document.js'
import { type Input, MAX_ITEMS, pastedFault, tooDeep, tooMany } from './text.js'

/** Values that aliases may add to a file. */
const MAX_ALIASED = 250_000

/** The parser builds a tree by recursion, so depth is refused while the text is still only tokens. */
function* tokens({ text, locate }: Input): Generator<CST.Token> {
  const parser = new Parser()
  let count = 0
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme)
    // An item is about three tokens with its marks. Spaces cost less memory than the rest.
    count += lexeme.trim() ? 1 : 0.5
    if (count > 3 * MAX_ITEMS) tooMany(locate(parser.offset))
    if (parser.stack.length > MAX_NESTING + 3) tooDeep(locate(parser.offset))
  }
  yield* parser.end()
}

const QUOTE_IT = 'Check the indentation, and quote text that holds ": " or starts with a sign.'
const UNKNOWN_TAG = ['unknown tag or directive', 'Quote text that starts with "!" or "%".'] as const

/** Words and a hint for the faults whose message is hard to follow, or quotes the text. */
const WORDS: Partial<Record<ErrorCode, readonly [words: string, hint: string]>> = {
  BAD_COLLECTION_TYPE: UNKNOWN_TAG,
  BAD_DIRECTIVE: UNKNOWN_TAG,
  MULTIPLE_TAGS: UNKNOWN_TAG,
  TAG_RESOLVE_FAILED: UNKNOWN_TAG,
  BAD_SCALAR_START: ['text without quotes cannot start with this character', 'Put the text in quotes.'],
  MULTILINE_IMPLICIT_KEY: ['this line is not a key with a value', 'Put a colon and a space after the key.'],
  BLOCK_AS_IMPLICIT_KEY: ['a key stands where a value must', QUOTE_IT],
}

/** The parser's messages that are known to hold nothing of the text. */
const UNQUOTING =
  /^(Missing |All (mapping|sequence) items |Implicit (map )?keys |Flow (map|sequence) |Comments must |Block (collection|scalar values|scalars with) |A block sequence )/

/** Says what a person did wrong. The parser's own words may quote the text, which may be a password. */
const syntaxError = ({ code, message, pos: [offset] }: YAMLError, input: Input): BeanError => {
  const { text, locate } = input
  const at = locate(offset)
  const start = offset - ((at.column as number) - 1)
  const line = text.slice(start, offset + 200).split('\n')[0] as string
  const unquoted = line.indexOf('${', Math.max(0, offset - start - 1))
  if (code === 'TAB_AS_INDENT' || /^ *\t/.test(line))
    return invalid('a tab is used as indentation', { at, hint: 'YAML indents with spaces only.' })
  if (unquoted >= 0 && unquoted <= offset - start)
    return invalid('a placeholder inside [ ] or { } is not quoted', {
      at: locate(start + unquoted),
      hint: 'Write it as "${key}".',
    })
  const pasted = pastedFault(input, offset)
  if (pasted) return pasted
  if (code === 'BAD_DQ_ESCAPE')
    return invalid('a backslash in double quotes starts no valid escape', {
      at,
      hint: 'Use single quotes, or double the backslash.',
    })
  const [words, hint] = WORDS[code] ?? [UNQUOTING.test(message) ? message : 'this is not expected here', QUOTE_IT]
  return invalid(`invalid YAML: ${words.charAt(0).toLowerCase()}${words.slice(1)}`, { at, hint })
}

/** A plain `<<`, or a key tagged `!!merge`, which the parser gives as a symbol. */
const isMergeKey = (key: unknown): boolean =>
  isScalar(key) && (typeof key.value === 'symbol' || (key.value === '<<' && key.type === 'PLAIN'))

interface Converted {
  readonly value: unknown
  readonly raw?: string | undefined
  /** The values in it, and the levels that they take. */
  readonly size: number
  readonly height: number
}

/** Reads every document of a file that is not empty. Each is one item of `top`. */
export const parseYamlStream = (input: Input): Document => {
  const { text, locate } = input
  const document = new Document(locate(0))
  const anchors = new Map<string, Converted | undefined>()
  const errors: BeanError[] = []
  let aliased = 0
  const where = (node: unknown, otherwise: Position): Position =>
    (node as Node | null)?.range ? locate((node as Node).range?.[0] as number) : otherwise
  const refuse = (message: string, at: Position, hint?: string): Converted => {
    errors.push(invalid(message, { at, hint }))
    return { value: null, size: 1, height: 0 }
  }

  const mergeInto = (map: Container, merged: unknown, at: Position): void => {
    for (const source of [merged].flat()) {
      if (!isRecord(source)) refuse('"<<" takes a map or a list of maps', at)
      else
        for (const key of document.keysOf(source)) {
          const spot = document.spotOf(source, key)
          if (spot && !document.spotOf(map, key)) document.put(map, key, source[key], spot)
        }
    }
  }

  const convertNode = (node: unknown, at: Position): Converted => {
    if (!node) return { value: null, raw: '', size: 1, height: 0 }
    if (isScalar(node)) {
      const { value, source } = node
      if (typeof value === 'symbol' || (typeof value === 'object' && value !== null))
        return refuse('only text, numbers and booleans can be read', at)
      return { value, raw: typeof value === 'string' ? undefined : source, size: 1, height: 0 }
    }
    const container = isSeq(node) ? [] : newMap()
    const merges: Array<readonly [unknown, Position]> = []
    let [size, height] = [1, 0]
    const child = (item: unknown, place: Position): Converted => {
      const converted = convert(item, place)
      size += converted.size
      height = Math.max(height, converted.height + 1)
      return converted
    }
    if (isSeq(node))
      node.items.forEach((item, index) => {
        const place = where(item, at)
        const { value, raw } = child(item, place)
        document.put(container, index, value, { key: place, value: place, raw })
      })
    else if (isMap(node))
      for (const pair of node.items) {
        const key = where(pair.key, at)
        const place = where(pair.value, key)
        const name = isMergeKey(pair.key) ? undefined : convert(pair.key, key)
        const { value, raw } = child(pair.value, place)
        if (!name) merges.push([value, key])
        else if (name.raw === undefined && typeof name.value !== 'string') refuse('a key must be text', key)
        else document.put(container, name.raw ?? (name.value as string), value, { key, value: place, raw })
      }
    else return refuse('only maps, lists and single values can be read', at)
    for (const [merged, place] of merges) mergeInto(container, merged, place)
    if (height > MAX_NESTING) tooDeep(at)
    return { value: container, size, height }
  }

  const convert = (node: unknown, at: Position): Converted => {
    if (isAlias(node)) {
      const target = anchors.get(node.source)
      if (!target && anchors.has(node.source)) return refuse('an anchor is used inside itself', at)
      if (!target) return refuse('an alias names no earlier anchor', at, 'Quote text that starts with "*".')
      aliased += target.size
      if (aliased > MAX_ALIASED) raise([exceeded(MAX_ALIASED, `aliases add more than ${MAX_ALIASED} values`, { at })])
      return target
    }
    const anchor = (node as Node | null)?.anchor
    if (anchor) anchors.set(anchor, undefined)
    const converted = convertNode(node, at)
    if (anchor) anchors.set(anchor, converted)
    return converted
  }

  // The parser's own check for duplicate keys takes quadratic time.
  const composer = new Composer({ uniqueKeys: false, merge: false, schema: 'core' })
  for (const { contents, range, ...parsed } of composer.compose(tokens(input), true, text.length)) {
    const [fault] = [...parsed.errors, ...parsed.warnings].sort((a, b) => a.pos[0] - b.pos[0])
    // What follows a syntax error is mostly its echo.
    if (fault) raise([syntaxError(fault, input)])
    if (!contents || (isScalar(contents) && contents.value === null && !contents.source)) continue
    anchors.clear()
    const at = where(contents, document.start)
    const key = document.top.length ? locate(range[0]) : at
    document.put(document.top, document.top.length, convert(contents, at).value, { key, value: at })
  }
  return errors.length ? raise(errors as unknown as Errors) : document
}

/** Reads a file that holds one document at most. */
export const parseYaml = (input: Input): Document => {
  const document = parseYamlStream(input)
  const second = document.spotOf(document.top, 1)
  const hint =
    'Remove the "---", or move the rest to a file of its own.\nIf this is a settings file, name it under placeholders.locations in a bean file.'
  return second ? raise([invalid('the file holds a second YAML document', { at: second.key, hint })]) : document
}
