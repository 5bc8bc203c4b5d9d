// Settings from YAML and JSON, and the record that every kind of settings file becomes.
import { isObject, isRecord } from '../../definitions/data.js'
import { MAX_FILLED } from '../../definitions/limits.js'
import type { NamedSource, Written, WrittenScalar } from '../../definitions/records.js'
import { type BeanError, type Errors, exceeded, invalid, type Position } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import type { Document, Duplicate } from './document.js'

export type Line = readonly [key: string, value: string, at: Position]

/** A named source of lines, of which the last for a key wins. */
export const sourceOf = (name: string, lines: ReadonlyArray<Line>): NamedSource => ({
  _tag: 'Source',
  name,
  values: Object.fromEntries(lines.map(([key, value]) => [key, value])),
  positions: Object.fromEntries(lines.map(([key, , at]) => [key, at])),
  isFile: true,
})

export const withWarnings = (source: NamedSource, warnings: ReadonlyArray<BeanError>): NamedSource =>
  warnings.length ? { ...source, warnings: [...(source.warnings ?? []), ...warnings] } : source

/** True of the keys by which Spring Boot says when a document of a file counts. */
export const isCondition = (key: string): boolean => /^spring\.(config\.activate\.|profiles(\[\d+\])?$)/.test(key)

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

/** Makes the function that gives the settings of a map in `document`. Its calls share one limit of size. */
const flattener = (document: Document): ((root: object) => NamedSource) => {
  let length = 0
  /** Aliases, and long keys over many items, make more text than the file holds. */
  const spend = (characters: number, at: Position): void => {
    length += characters
    if (length > MAX_FILLED)
      raise([exceeded(MAX_FILLED, `the settings come to more than ${MAX_FILLED} characters`, { at })])
  }
  const visit = (container: object, name: string, key: string, lines: Line[]): Written => {
    const value = (container as Record<string, unknown>)[name]
    const spot = document.spotOf(container, name)
    const at = spot?.key ?? document.start
    if (!isObject(value)) {
      const scalar = scalarOf(key, value, spot?.raw)
      spend(key.length + scalar.text.length, at)
      lines.push([key, scalar.text, at])
      return scalar
    }
    const names = document.keysOf(value)
    if (!names.length) spend(key.length, at)
    if (!Array.isArray(value))
      return { key, entries: names.map((inner) => [inner, visit(value, inner, `${key}.${inner}`, lines)]), at }
    const items = names.map((index) => visit(value, index, `${key}[${index}]`, lines))
    if (items.every((item) => 'text' in item)) lines.push([key, items.map(({ text }) => text).join(','), at])
    return { key, items, at }
  }
  return (root) => {
    const lines: Line[] = []
    const entries = document.keysOf(root).map((name) => [name, visit(root, name, name, lines)] as const)
    return { ...sourceOf(document.start.file, lines), tree: { key: '', entries } }
  }
}

/** The settings of a map, twice: in `tree` as they were written, and in `values` as text under dotted and indexed keys. */
export const flatten = (document: Document, root: object): NamedSource => flattener(document)(root)

/** The key is not named, since in a broken file it may be part of a password. */
const repeatedKey = ({ places: [first, again] }: Duplicate): BeanError =>
  invalid(`the key is given twice, first in line ${first?.line}`, { at: again })

/** The settings of each document of a YAML or JSON file. An empty file has one document. */
export const settingsIn = (document: Document): NamedSource[] => {
  const roots = document.top.length ? document.top.map((root) => root ?? {}) : [{}]
  const errors = document.duplicates.map(repeatedKey)
  for (const [index, root] of roots.entries())
    if (!isRecord(root))
      errors.push(
        invalid('a settings file is a map of keys to values', { at: document.spotOf(document.top, index)?.value }),
      )
  return errors.length ? raise(errors as unknown as Errors) : roots.map(flattener(document))
}
