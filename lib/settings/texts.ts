// Fills one text or placeholder.

import { textOf } from '../definitions/checked.js'
import type { Broken, Injection, Placeholder, Text } from '../definitions/records.js'
import type { BeanError } from '../errors/errors.js'
import { convertText } from './conversion.js'
import { defaultOf, type Expander, type Expansion } from './expand.js'
import { BUILT_IN, isBlank } from './parse.js'

export const brokenText = ({ at }: Pick<Text, 'at'>, errors: ReadonlyArray<BeanError>): Broken => ({
  _tag: 'Broken',
  errors,
  wasText: true,
  ...(at && { at }),
})

export const filledText = (from: Omit<Text, 'parts'>, expansion: Expansion): Text | Broken => {
  const { parts, settings, errors, ifEmpty } = expansion
  const { written: before, ...rest } = from
  const written = settings.size ? expansion.written : before
  if (errors.size) return brokenText(from, [...errors])
  const fallback = ifEmpty && isBlank(textOf(expansion)) ? filledText({ ...from, settings: [] }, ifEmpty) : undefined
  return {
    ...rest,
    parts,
    filled: true,
    ...(written && { written }),
    ...(settings.size && { settings: [...(from.settings ?? []), ...settings] }),
    ...(fallback?._tag === 'Text' && { ifEmpty: fallback }),
  }
}

/** Fills one text or placeholder. With `defer`, a placeholder that no source has is left for a later pass. */
export const fillOne = (
  injection: Text | Placeholder,
  using: Pick<Expander, 'expand' | 'lookUp' | 'unresolved'>,
  defer?: boolean,
): Injection => {
  if (injection._tag === 'Text') return filledText(injection, using.expand(injection.parts))
  const { key, default: fallback, ...rest } = injection
  const text = { ...rest, _tag: 'Text' } as const
  const byDefault = (given: NonNullable<typeof fallback>): Injection =>
    given._tag === 'Text'
      ? filledText(text, defaultOf(key, using.expand(given.parts)))
      : ({ ...given, defaultOf: key } as Injection)
  const found = using.lookUp(key)
  if (!found) return defer ? injection : fallback ? byDefault(fallback) : brokenText(rest, [using.unresolved(key)])
  const ifEmpty = fallback && isBlank(textOf(found)) && byDefault(fallback)
  return filledText(
    { ...text, ...(ifEmpty && ifEmpty._tag !== 'Broken' && { ifEmpty: ifEmpty as Text['ifEmpty'] }) },
    found,
  )
}

/** Reports text of the wrong type now, if its converter is already known. An empty text may give way to its default. */
export const checked = (text: Text): Injection => {
  if (!text.as || (typeof text.as === 'string' && !BUILT_IN.includes(text.as))) return text
  const { ifEmpty: fallback, ...bare } = text

  const result = convertText(text.as, bare)
  if (result._tag === 'Right') return text
  if (!fallback || result.left._tag !== 'TypeMismatch') return brokenText(text, [result.left])
  return fallback._tag === 'Text' ? checked(fallback) : fallback
}
