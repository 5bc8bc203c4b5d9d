// Settings from YAML and JSON, and the record that every kind of settings file becomes.
import { isObject } from '../../definitions/data.js'
import { MAX_FILLED } from '../../definitions/limits.js'
import type { NamedSource, Written, WrittenScalar } from '../../definitions/records.js'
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

const significantDigits = (number: string): string =>
  /[1-9](\d*[1-9])?/.exec(number.replace(/e.*|\./gis, ''))?.[0] ?? ''

/** True if the number is the one that was typed, and JSON can hold it. */
const isExact = (value: number, typed: string): boolean =>
  Number.isFinite(value) &&
  !Object.is(value, -0) &&
  (/^0[xo]/.test(typed) ? Number.isSafeInteger(value) : significantDigits(typed) === significantDigits(`${value}`))

const scalarOf = (key: string, value: unknown, typed: string | undefined): WrittenScalar => {
  const text = value === null ? '' : (typed ?? `${value}`)
  const isBare = value === null || typeof value === 'boolean' || (typeof value === 'number' && isExact(value, text))
  return isBare ? { key, text, bare: value } : { key, text }
}

/** The settings of a map, twice: in `tree` as they were written, and in `values` as text under dotted and indexed keys. */
export const flatten = (document: Document, root: object): NamedSource => {
  const lines: Line[] = []
  let length = 0
  const visit = (container: object, name: string, key: string): Written => {
    const value = (container as Record<string, unknown>)[name]
    const spot = document.spotOf(container, name)
    const at = spot?.key ?? document.start
    if (!isObject(value)) {
      const scalar = scalarOf(key, value, spot?.raw)
      // Aliases, and long keys over many items, make more text than the file holds.
      length += key.length + scalar.text.length
      if (length > MAX_FILLED)
        raise([exceeded(MAX_FILLED, `the settings come to more than ${MAX_FILLED} characters`, { at })])
      lines.push([key, scalar.text, at])
      return scalar
    }
    const names = document.keysOf(value)
    if (!Array.isArray(value))
      return { key, entries: names.map((inner) => [inner, visit(value, inner, `${key}.${inner}`)]), at }
    const items = names.map((index) => visit(value, index, `${key}[${index}]`))
    if (items.every((item) => 'text' in item)) lines.push([key, items.map(({ text }) => text).join(','), at])
    return { key, items, at }
  }
  const entries = document.keysOf(root).map((name) => [name, visit(root, name, name)] as const)
  return { ...sourceOf(document.start.file, lines), tree: { key: '', entries } }
}

export const settingsIn = (document: Document): NamedSource => {
  const root = document.top[0] ?? {}
  const errors = document.duplicates.map(givenTwice)
  if (!isObject(root) || Array.isArray(root))
    errors.push(invalid('a settings file is a map of keys to values', { at: document.start }))
  return errors.length ? raise(errors as unknown as Errors) : flatten(document, root as object)
}
