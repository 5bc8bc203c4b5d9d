// What can be known of a class's instances without making one. Fields show only in the class's source text, so that
// text is read. Reading only finds faults sooner: a class whose source is unclear is checked when it is built.

import { isFunction } from '../../definitions/data.js'
import { membersOf, propertyBehind } from '../../resolver/language/members.js'
import { type Field, type ParsedCode, parseCode, textOfCode } from './parsed-code.js'
import { spelled, type Token, visit } from './tokens.js'

export interface ClassSource {
  /** Methods, accessors, and the fields that are declared or assigned to `this`. */
  readonly members: ReadonlySet<string>
  readonly methods: ReadonlySet<string>
  /** Each setter, be it `set size` or `setSize`, with the name of its property. */
  readonly setters: ReadonlyArray<readonly [property: string, setter: unknown]>
  /** No instance can have a member of this name. */
  readonly lacks: (name: string) => boolean
  /** True if a new instance may hold a value under this name. A field that is only declared holds none. */
  readonly holdsValue: (name: string) => boolean
  /** The source gives this member a value other than `null`, or a getter. */
  readonly showsType: (name: string) => boolean
  /** The start of each value that the source assigns to this member. */
  readonly assignedTo: (name: string) => string[]
}

/** What one class or function does with an instance. */
interface Uses {
  readonly given: ReadonlyArray<Field>
  /** The other names that follow `this`. The code may assign them in ways that are not recognised. */
  readonly named: ReadonlyArray<string>
  /** The code could give the instance any member. */
  readonly isOpaque: boolean
}

const ASSIGNS = /^(?:\?\?|\|\||&&)?=$/
/** What compilers call to define a field. Once minified, such a call could be any other. */
const DEFINES = /^(?:defineProperty|__publicField|_defineProperty|_define_property)$/

/** Whether these statements return a value, leaving out the functions among them. */
const returns = (tokens: ReadonlyArray<Token>): boolean =>
  tokens.some(({ kind, text, inner }, index) => {
    const isFunctionBody = [1, 2, 3].some((back) => tokens[index - back]?.text === (back > 1 ? 'function' : '=>'))
    if (text === '{') return !isFunctionBody && returns(inner)
    return kind === 'word' && text === 'return' && (tokens[index + 1]?.text ?? ';') !== ';'
  })

/** Whether a value, or the descriptor that a compiler wrote for a field, leaves the field undefined. */
const isUndefined = (value: ReadonlyArray<Token>): boolean =>
  /^(?:$|void 0|undefined\b)/.test(spelled(value)) || spelled(value[0]?.inner).endsWith('value : void 0')

const usesIn = (source: ParsedCode | undefined): Uses => {
  if (!source) return { given: [], named: [], isOpaque: true }
  const given = [...source.fields]
  const named: string[] = []
  const body = source.own?.body ?? []
  const isReplaced = returns(body)
  let isOpaque = isReplaced || given.some(([name]) => name === undefined)
  // A subclass compiled for ES5 keeps the instance in the variable that it returns.
  const alias = isReplaced && !source.isClass ? body.findLast(({ text }) => text !== ';')?.text : undefined
  const isInstance = (token: Token | undefined): boolean =>
    token?.kind === 'word' && (token.text === 'this' || token.text === alias)
  const defined = new Set<Token | undefined>()

  visit(body, (ahead) => {
    const [target, comma, key, , ...value] = ahead(1)?.text === '(' ? (ahead(1)?.inner ?? []) : []
    if (!isInstance(target) || comma?.text !== ',' || key?.kind !== 'string') return
    given.push([key.value, value])
    if (DEFINES.test(`${ahead(0)?.text}`)) defined.add(target)
  })
  visit(source.tokens, (ahead) => {
    const [token, next] = [ahead(0) as Token, ahead(1)]
    isOpaque ||= token.kind === 'word' && token.text === 'eval'
    if (defined.has(token) || !(isInstance(token) || (token.text === 'super' && next?.text !== '('))) return
    const isQuoted = next?.text === '[' && next.inner.length === 1 && next.inner[0]?.kind === 'string'
    const key = isQuoted ? next.inner[0] : ahead(2)?.kind === 'name' ? ahead(2) : undefined
    const [sign, ...value] = [2, 3, 4].flatMap((count) => ahead(count + Number(!isQuoted)) ?? [])
    if (!key) isOpaque = true
    else if (ASSIGNS.test(`${sign?.text}`) && !key.text.startsWith('#')) given.push([key.value, value])
    else named.push(key.value)
  })
  return { given, named, isOpaque }
}

/** Reads a class and its bases. */
export const classSourceOf = (type: unknown): ClassSource => {
  const methods = new Set<string>()
  const setters: Array<readonly [string, unknown]> = []
  const held = new Set<string | undefined>()
  const uses: Uses[] = []
  for (let link = type; isFunction(link) && link !== Function.prototype; link = Object.getPrototypeOf(link)) {
    const text = textOfCode(link)
    const source = parseCode(link)
    // A function can be made to inherit without its base showing here, and its prototype can be replaced.
    uses.push({ ...usesIn(source), ...(!source?.isClass && { isOpaque: true }) })
    for (const [name, { value, get, set }] of Object.entries(Object.getOwnPropertyDescriptors(link.prototype ?? {}))) {
      if (name === 'constructor') continue
      if (isFunction(value)) methods.add(name)
      if (set || name !== propertyBehind(name)) setters.push([propertyBehind(name), set ?? value])
      if (get || value !== undefined) held.add(name)
      // A method from elsewhere, such as a mixin or a decorator's wrapper, could add anything.
      for (const code of [value, get, set])
        if (!text.includes(textOfCode(code))) uses.push({ ...usesIn(parseCode(code)), isOpaque: true })
    }
  }
  const prototype = (type as { prototype?: object }).prototype
  const given = uses.flatMap((each) => each.given)
  const typed = new Set(held)
  for (const [name, value] of given) {
    if (isUndefined(value)) continue
    held.add(name)
    if (value[0]?.text !== 'null') typed.add(name)
  }
  const members = new Set([...membersOf(prototype), ...given.flatMap(([name]) => name ?? [])])
  members.delete('constructor')
  const named = new Set(uses.flatMap((each) => each.named))
  const isOpaque = uses.some((each) => each.isOpaque)
  return {
    members,
    methods,
    setters,
    lacks: (name) => !isOpaque && !members.has(name) && !named.has(name),
    holdsValue: (name) => isOpaque || held.has(name),
    showsType: (name) => typed.has(name),
    assignedTo: (name) => given.flatMap(([key, value]) => (key === name && !isUndefined(value) ? spelled(value) : [])),
  }
}
