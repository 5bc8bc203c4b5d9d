// Given values, texts and ids, as constants.

import * as E from 'fp-ts/lib/Either.js'
import { textOf } from '../../definitions/checked.js'
import { NONE } from '../../definitions/data.js'
import type { IdRef, Injection, Text, Value } from '../../definitions/records.js'
import { blame, type Need } from '../../errors/errors.js'
import { conversionOf, convertText } from '../../settings/conversion.js'
import { contentOf } from '../../settings/parse.js'
import type { Constant, Origin } from '../language/terms.js'
import type { Lowering } from './lowering.js'

export const originOf = (injection: Injection): Origin | undefined => {
  const { settings, override, defaultOf } = injection as Partial<Origin>
  return settings || override || defaultOf !== undefined
    ? { settings: settings ?? NONE, override, defaultOf }
    : undefined
}

export const constantOf = (given: Value, need: Need): Constant => {
  const { value, as, settings = NONE } = given
  const identity = as ? [as, ...settings.flatMap((setting) => [setting.key, setting.value, setting.bare])] : undefined
  return { _tag: 'Constant', need, value, identity, origin: as ? { settings, isSection: true } : originOf(given) }
}

export const constantOfText = (text: Text, need: Need, { converters, withoutCode }: Lowering): Constant => {
  const constant = { _tag: 'Constant', need, origin: originOf(text) } as const
  const content = contentOf(text)
  if (text.as === undefined) return { ...constant, value: content === text.nullText ? null : content }
  const conversion = conversionOf(text.as, converters)
  if (E.isLeft(conversion))
    return { ...constant, value: undefined, faults: withoutCode ? NONE : [blame(conversion.left, need)] }
  const result = convertText(conversion.right, text)
  if (E.isLeft(result)) return { ...constant, value: undefined, faults: [blame(result.left, need)] }
  // An empty text may stand for its default, which can change while the text does not.
  return {
    ...constant,
    value: result.right,
    identity: [
      content,
      JSON.stringify(text.written),
      conversion.right,
      text.ifEmpty ? result.right : result.right === null,
    ],
  }
}

export const constantOfId = ({ target }: IdRef, need: Need, { catalog, shown }: Lowering): Constant => {
  // A template has an id too, though it is no bean.
  const isMissing = !catalog.byId(target) && catalog.missing(target)._tag === 'MissingBean'
  const faults = isMissing ? [blame(catalog.missing(shown(target)), need)] : undefined
  return { _tag: 'Constant', need, value: target, mentions: target, faults }
}

/** The name that a key of a map stands for, if that is known before anything is built. */
export const nameOfKey = (key: Injection): string | undefined => {
  if (key._tag === 'Text') return key.as ? undefined : textOf(key)
  return key._tag === 'Value' && typeof key.value === 'string' ? key.value : undefined
}
