// Spring's profile expressions, as terms of which any one may hold.

import { bothProfiles } from '../../definitions/checked.js'
import type { Profiles } from '../../definitions/records.js'
import { tokens } from './reader.js'

export const MAX_TERMS = 256

/** Nothing, if the expression is malformed or has too many terms. */
export const parseProfiles = (text: string): Profiles | undefined => {
  if (!/[&|()]/.test(text)) return tokens(text)
  const words = text.match(/[!&|(),;]|[^!&|(),;\s]+/g) ?? []
  let isSound = words.length < MAX_TERMS
  const all = (a: Profiles, b: Profiles): Profiles => {
    isSound &&= a.length * b.length <= MAX_TERMS
    return isSound ? (bothProfiles(a, b) as Profiles) : a
  }
  const operand = (isNegated: boolean): Profiles => {
    const word = (isSound && words.shift()) || ')'
    if (word === '!') return operand(!isNegated)
    if (word !== '(') {
      isSound &&= !/^[&|),;]$/.test(word)
      return [isNegated ? `!${word}` : word]
    }
    const inner = expression(isNegated)
    isSound &&= words.shift() === ')'
    return inner
  }
  const expression = (isNegated: boolean): Profiles => {
    let terms = operand(isNegated)
    // As in Spring, & and | cannot be mixed without brackets.
    const operator = words[0]
    while (isSound && words[0] === operator && /^[&|,;]$/.test(`${operator}`)) {
      words.shift()
      const next = operand(isNegated)
      terms = (operator === '&') !== isNegated ? all(terms, next) : [...terms, ...next]
    }
    return terms
  }
  const terms = expression(false)
  return isSound && !words.length ? terms : undefined
}
