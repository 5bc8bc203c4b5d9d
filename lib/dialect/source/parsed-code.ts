// Reads the parts of a class or function from its tokens.

import { isFunction } from '../../definitions/data.js'
import { endsOperand, spelled, type Token, tokenize, visit } from './tokens.js'

type Tokens = ReadonlyArray<Token>

/** The parameters and the body of a function. */
export interface FunctionParts {
  readonly parameters: Tokens
  readonly body: Tokens
}

/** A member that an instance is given. A computed member has no name, and a member that is only declared no value. */
export type Field = readonly [name: string | undefined, value: Tokens]

/** A class, or a function that may stand for one. Static members are left out. */
export interface ParsedCode {
  readonly isClass: boolean
  /** The constructor, or the function itself. */
  readonly own: FunctionParts | undefined
  readonly fields: ReadonlyArray<Field>
  /** All that runs with an instance as `this`, the constructor too. */
  readonly tokens: Tokens
}

export const textOfCode = (code: unknown): string => (isFunction(code) ? Function.prototype.toString.call(code) : '')

const isKey = (token: Token | undefined): boolean => !!token && (token.kind !== 'sign' || token.text === '*')

const isModifier = (token: Token | undefined, next: Token | undefined): boolean =>
  token?.text === '*' ||
  (isKey(next) &&
    next?.text !== '(' &&
    (next?.startsLine ? /^(?:static|get|set)$/ : /^(?:static|get|set|async|accessor)$/).test(`${token?.text}`))

/** Whether a field ends before this token of a class's body, at a semicolon or where one is implied. */
const endsField = (body: Tokens, index: number): boolean => {
  const token = body[index]
  if (!token || token.text === ';') return true
  if (!token.startsLine || !endsOperand(body[index - 1])) return false
  if (token.text === '[' || token.text === '*') return spelled(body.slice(index - 2, index)) === '=> {'
  return token.kind !== 'sign' && token.kind !== 'group' && !/^(?:in$|instanceof$|[`}])/.test(token.text)
}

const keyOf = (token: Token): string | undefined => {
  if (token.text !== '[') return token.value
  return token.inner.length === 1 && token.inner[0]?.kind === 'string' ? token.inner[0].value : undefined
}

const classFrom = (body: Tokens): ParsedCode => {
  const fields: Field[] = []
  const tokens: Token[] = []
  let own: FunctionParts | undefined
  for (let index = 0; index < body.length; ) {
    const start = index
    while (isModifier(body[index], body[index + 1])) index++
    const isStatic = index > start && body[start]?.text === 'static'
    const key = body[index++] as Token
    if (key.text === ';' || key.text === '{') continue
    const afterKey = index
    const isMethod = body[index]?.text === '('
    if (isMethod) index += 2
    else if (body[index]?.text === '=') while (!endsField(body, index)) index++
    if (isStatic) continue
    const code = body.slice(afterKey, index)
    for (const token of code) tokens.push(token)
    if (!isMethod && !key.text.startsWith('#')) fields.push([keyOf(key), code.slice(1)])
    if (isMethod && key.value === 'constructor') own = { parameters: code[0]?.inner ?? [], body: code[1]?.inner ?? [] }
  }
  return { isClass: true, own, fields, tokens }
}

/** Parses a class or function. Gives `undefined` for a native or bound function, which shows no source. */
export const parseCode = (code: unknown): ParsedCode | undefined => {
  const tokens = tokenize(textOfCode(code))
  const body = tokens?.at(-1)?.inner
  if (!tokens || !body || spelled(body[0]?.inner) === 'native code') return undefined
  // A method may be named `class`.
  if (tokens[0]?.text === 'class' && tokens[1]?.text !== '(') return classFrom(body)
  const parameters = tokens.find(({ text }) => text === '(')?.inner ?? []
  return { isClass: false, own: { parameters, body }, fields: [], tokens }
}

/**
 * Whether a constructor passes all its arguments to its base, as the constructor that a compiler adds for fields does.
 */
const forwards = ({ own }: ParsedCode): boolean => {
  if (!own) return true
  const [dots, rest] = own.parameters
  if (dots && dots.text !== '...') return false
  const all = rest?.text ?? 'arguments'
  let isForwarded = false
  visit(own.body, (ahead) => {
    const call = `${ahead(0)?.text} ${ahead(1)?.text === '(' && spelled(ahead(1)?.inner)}`
    isForwarded ||= call === `super ... ${all}` || call === `apply this , ${all}`
  })
  return isForwarded
}

/** Whether the class's own constructor names a parameter, with a default or without. */
export const hasParameters = (type: unknown): boolean => {
  const first = parseCode(type)?.own?.parameters[0]
  return (type as () => void).length > 0 || (!!first && first.text !== '...')
}

/** Whether the code's only parameter is a rest parameter, which it does not just pass on. */
export const takesOnlyRest = (code: unknown): boolean => {
  const source = parseCode(code)
  return source?.own?.parameters[0]?.text === '...' && !forwards(source)
}

/** The number of parameters before the first default, in code compiled for ES5, where defaults are in the body. */
const beforeDefaults = ({ parameters, body }: FunctionParts): number => {
  const words: string[] = []
  visit(body, (ahead) => void (ahead(0)?.kind === 'group' || words.push(`${ahead(0)?.text}`)))
  const text = ` ${words.join(' ').replaceAll(' && ', ' ')}`
  const index = parameters
    .filter(({ kind }) => kind === 'word')
    .findIndex(({ text: name }) => text.includes(` ${name} === void 0 ${name} = `))
  return index < 0 ? Infinity : index
}

/**
 * How many arguments `Function.length` asks for. A class without a constructor asks for what its base does, but only if
 * the base is written as a class: `Error` and `EventEmitter` count a parameter that they do not need.
 */
export const requiredArguments = (code: unknown): number => {
  if (!isFunction(code)) return 0
  const source = parseCode(code)
  // A built-in class counts parameters that it does not need.
  if (!source && code.prototype) return 0
  if (code.length)
    return source?.own && !source.isClass ? Math.min(code.length, beforeDefaults(source.own)) : code.length
  const base = Object.getPrototypeOf(code)
  return source && forwards(source) && parseCode(base)?.isClass ? requiredArguments(base) : 0
}

/** How many arguments the code can see at most. */
const acceptedArguments = (code: unknown): number => {
  const source = parseCode(code)
  if (!source || !isFunction(code)) return Infinity
  const base = Object.getPrototypeOf(code)
  if (!source.own) return base === Function.prototype ? 0 : acceptedArguments(base)
  const { parameters, body } = source.own
  let isOpen = parameters.some(({ text }) => text === '...')
  visit(source.isClass ? [...parameters, ...body] : source.tokens, (ahead) => {
    isOpen ||= ahead(0)?.text === 'arguments'
  })
  const count = parameters.filter((_, index) => index === 0 || parameters[index - 1]?.text === ',').length
  return isOpen ? Infinity : Math.max(count, code.length)
}

/** What the source of a class or function tells of calling it. */
export interface Calling {
  readonly required: number
  readonly accepted: number
  /** The code names a parameter. Code that names none takes any arguments, or is a stub. */
  readonly isParticular: boolean
}

export const callingOf = (code: unknown): Calling => {
  const [required, accepted] = [requiredArguments(code), acceptedArguments(code)]
  const isParticular =
    required > 0 || (accepted > 0 && accepted < Infinity) || (isFunction(code) && hasParameters(code))
  return { required, accepted, isParticular }
}
