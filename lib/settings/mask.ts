// Keeps the values of settings out of messages that other code has worded.

import { patternFor } from '../definitions/data.js'
import type { Setting } from '../definitions/records.js'
import { itemsOf } from './parse.js'

const LONGEST = 300
const RUN = 4
/** A longer value would make too large a pattern. */
const MAX_MASKED = 10_000

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []

/**
 * Makes a function that blanks each word of a schema's message that may come from a setting's value. `own` is the text
 * that the message is about, and is matched even in part. `others` are matched by whole words.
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
    // The pattern is escaped because the build leaves patterns alone, and Node loads a file of pure ASCII faster.
    return shown
      .replace(/\S+/g, (word) => (isQuoted(word.toLowerCase()) ? '…' : word))
      .replace(/\u2026(\s+\u2026)+/g, '…')
  }
}

/** A value, and the parts that code takes out of one: the items of a list, and the password of an address. */
const partsOf = (value: string): string[] => [
  value,
  ...itemsOf(value),
  ...(/^[\w+.:-]+:\/\/[^:/@]*:([^/]+)@/.exec(value)?.slice(1) ?? []),
]

const formsOf = (text: string): string[] =>
  text.length < RUN || /^(true|false)$/.test(text)
    ? []
    : [text, JSON.stringify(text).slice(1, -1), text.replace(/[ -~]+/g, encodeURIComponent)]

/** `JSON.parse` quotes the few characters around a fault. */
const JSON_EXCERPT = /(?<=Unexpected token '.', (?:\.\.\.)?").{4,40}(?="(?:\.\.\.)? is not valid JSON)/s

/** Puts each setting's value back as its placeholder, since what code throws often quotes its input. */
export const withoutSettings = (message: string, settings: ReadonlyArray<Setting>): string => {
  const keys = new Map<string, string>()
  const [excerpt] = JSON_EXCERPT.exec(message) ?? []
  for (const { key, value } of settings) {
    // A message may have been masked before, and a key may hold a value.
    if (message.includes(`\${${key}}`)) keys.set(`\${${key}}`, key)
    if (excerpt && value.includes(excerpt)) keys.set(excerpt, key)
    if (value.length > MAX_MASKED) continue
    // A whole value is shown as its own key, even if it is also a part of another setting's value.
    for (const part of partsOf(value))
      for (const form of formsOf(part))
        if (message.includes(form) && (part === value || !keys.has(form))) keys.set(form, key)
  }
  // A short value, such as "test", may just happen to be part of a word.
  const patterns = [...keys.keys()]
    .sort((a, b) => b.length - a.length)
    .map((form) => [patternFor(form), /^[a-zA-Z\d]{1,7}$/.test(form)] as const)
    .map(([pattern, isShort]) => (isShort ? `(?<![a-zA-Z\\d])${pattern}(?![a-zA-Z\\d])` : pattern))
  return keys.size ? message.replace(new RegExp(patterns.join('|'), 'g'), (form) => `\${${keys.get(form)}}`) : message
}
