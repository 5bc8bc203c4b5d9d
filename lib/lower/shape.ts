// What can be known of a class's instances without making one. Fields exist only in the class's source text, so that
// is read, and only ever to find a fault sooner: a class that this cannot see through is checked when it is built.

import { membersOf } from '../definitions/members.js'
import { isFunction } from '../definitions/options.js'

export interface Shape {
  /** Methods, accessors, and the fields that are declared or assigned to `this`. */
  readonly members: ReadonlySet<string>
  readonly methods: ReadonlySet<string>
  /** No instance can have a member of this name. */
  readonly lacks: (name: string) => boolean
}

const sourceOf = (code: unknown): string => (isFunction(code) ? Function.prototype.toString.call(code) : '')

const withoutBrackets = (code: string): string => {
  const shorter = code.replace(/\([^(){}]*\)|\{[^(){}]*\}/g, ';')
  return shorter === code ? code : withoutBrackets(shorter)
}

export const shapeOf = (type: unknown): Shape => {
  const prototype = (type as { prototype?: object }).prototype
  const members = new Set(membersOf(prototype))
  const methods = new Set<string>()
  let text = ''
  let isOpaque = false
  for (let link = type; isFunction(link) && link !== Function.prototype; link = Object.getPrototypeOf(link)) {
    // esbuild names a class through `this`, which there is the class and no instance.
    const source = sourceOf(link).replace(/\b__name\(this,\s*"[^"]*"\)/, '')
    let rest = source.slice(source.indexOf('{') + 1, -1)
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(link.prototype ?? {}))) {
      if (name === 'constructor') continue
      if (isFunction(member.value)) methods.add(name)
      for (const code of [member.value, member.get, member.set]) if (code) rest = rest.replace(sourceOf(code), ';')
      // A method from elsewhere, such as a mixin or a decorator's wrapper, could add anything.
      isOpaque ||= !source.includes(sourceOf(member.value))
    }
    const top = withoutBrackets(rest)
    const fields = [
      ...top.matchAll(/(?:^|[;\n])[ \t]*([\w$]+)[ \t]*(?=[;=\n]|$)/g),
      ...source.matchAll(/\bthis(?:\.([\w$]+)\s*=[^=]|,\s*"([\w$]+)")/g),
    ]
    for (const [, name, quoted] of fields) members.add((name ?? quoted) as string)
    // `this` handed on or indexed, a constructor that returns something else, a computed field, an escaped name.
    isOpaque ||=
      !source.startsWith('class') ||
      /\bthis\b(?!\.)|\\u/.test(source) ||
      /\breturn\b/.test(rest) ||
      /(^|[;\n])\s*\[/.test(top)
    text += source
  }
  members.delete('constructor')
  const words = new Set(text.match(/[\w$]+/g))
  return {
    members,
    methods,
    lacks: (name) => !isOpaque && /^[\w$]+$/.test(name) && !members.has(name) && !words.has(name),
  }
}
