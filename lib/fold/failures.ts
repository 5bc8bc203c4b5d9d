// The errors of a running context.
import * as E from 'fp-ts/lib/Either.js'
import { patternFor } from '../definitions/data.js'
import type { Setting } from '../definitions/records.js'
import { type Errors, messageOf } from '../errors/errors.js'
import { raised } from '../errors/raise.js'
import type { Result } from '../errors/result.js'
import { usesIn } from '../link/graph.js'
import { type Generation, lineOf, type Provider, providerAt } from './state.js'

export const CLOSED: Result<never> = /* @__PURE__ */ Object.freeze(
  E.left(Object.freeze([Object.freeze({ _tag: 'Closed' })] as const)),
)

export const closed = ({ step: { id, at } }: Provider): Errors => [{ _tag: 'Closed', id, at }]

export const mustWait = ({ step: { id, at } }: Provider): Errors => [{ _tag: 'AsyncBean', id, at }]

const settingsOf = (generation: Generation): ReadonlyArray<Setting> => {
  const { steps } = generation
  generation.settings ??= steps.named
    .flatMap(({ index }) => usesIn(steps, providerAt(generation, index).step))
    .flatMap(([{ origin }]) => (origin ? origin.settings.concat(origin.override ?? []) : []))
  return generation.settings
}

/** Foreign messages often quote their input, so each setting's value is put back as its placeholder. */
export const masked = (message: string, generation: Generation): string => {
  const keys = new Map<string, string>()
  for (const { key, value } of lineOf(generation).flatMap(settingsOf)) {
    if (value.length < 4 || value.length > 10_000 || /^(true|false)$/.test(value)) continue
    const inUrl = value.replace(/[ -~]+/g, encodeURIComponent)
    for (const form of [value, JSON.stringify(value).slice(1, -1), inUrl])
      if (message.includes(form)) keys.set(form, key)
  }
  // A short value, such as "test", may just happen to be part of a word.
  const patterns = [...keys.keys()]
    .sort((a, b) => b.length - a.length)
    .map((form) => [patternFor(form), /^[a-zA-Z\d]{1,7}$/.test(form)] as const)
    .map(([pattern, isShort]) => (isShort ? `(?<![a-zA-Z\\d])${pattern}(?![a-zA-Z\\d])` : pattern))
  return keys.size ? message.replace(new RegExp(patterns.join('|'), 'g'), (form) => `\${${keys.get(form)}}`) : message
}

/** The errors for what a bean's code threw while it worked for the generation `asking`. */
export const failureOf = (
  _tag: 'CreationFailed' | 'DestroyFailed',
  { step: { id, at } }: Provider,
  asking: Generation,
  cause: unknown,
): Errors =>
  (_tag === 'CreationFailed' && raised(cause)) || [{ _tag, id, at, cause, message: masked(messageOf(cause), asking) }]
