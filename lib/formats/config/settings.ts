// Settings from YAML and JSON, and the record that every kind of settings file becomes.
import { isObject } from '../../definitions/data.js'
import { MAX_FILLED } from '../../definitions/limits.js'
import type { NamedSource } from '../../definitions/records.js'
import { type Errors, exceeded, invalid, type Position } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { type Document, givenTwice } from './document.js'

export type Line = readonly [key: string, value: string, at: Position]

/** A named source of lines, of which the last for a key wins. */
export const sourceOf = (name: string, lines: ReadonlyArray<Line>): NamedSource => ({
  _tag: 'Source',
  name,
  values: Object.fromEntries(lines.map(([key, value]) => [key, value])),
  positions: Object.fromEntries(lines.map(([key, , at]) => [key, at])),
  isFile: true,
})

/** Nested keys become dotted and items indexed; every value is the text as typed. */
export const flatten = (document: Document, root: object): NamedSource => {
  const lines: Line[] = []
  let length = 0
  /** Aliases, and long keys over many items, make more text than the file holds. */
  const spend = (characters: number, at: Position): void => {
    length += characters
    if (length > MAX_FILLED)
      raise([exceeded(MAX_FILLED, `the settings come to more than ${MAX_FILLED} characters`, { at })])
  }
  /** Gives the value's text, if it is a single one. */
  const visit = (container: object, key: string, path: string): string | undefined => {
    const value = (container as Record<string, unknown>)[key]
    const spot = document.spotOf(container, key)
    const at = spot?.key ?? document.start
    if (!isObject(value)) {
      const text = value === null ? '' : (spot?.raw ?? `${value}`)
      spend(path.length + text.length, at)
      lines.push([path, text, at])
      return text
    }
    const isList = Array.isArray(value)
    const texts = document
      .keysOf(value)
      .map((inner) => visit(value, inner, isList ? `${path}[${inner}]` : `${path}.${inner}`))
    if (isList && !texts.includes(undefined)) lines.push([path, texts.join(','), at])
    return undefined
  }
  for (const key of document.keysOf(root)) visit(root, key, key)
  return sourceOf(document.start.file, lines)
}

export const settingsIn = (document: Document): NamedSource => {
  const root = document.top[0] ?? {}
  const errors = document.duplicates.map(givenTwice)
  if (!isObject(root) || Array.isArray(root))
    errors.push(invalid('a settings file is a map of keys to values', { at: document.start }))
  return errors.length ? raise(errors as unknown as Errors) : flatten(document, root as object)
}
