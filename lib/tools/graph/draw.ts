import * as E from 'fp-ts/lib/Either.js'
import type { Result } from '../../errors/result.js'
import { nearest } from '../../errors/suggest.js'
import { focusOn, type Model } from './model.js'
import { type Format, RENDERERS } from './render.js'

export const draw = (model: Model, format: Format = 'text', focus?: string): Result<string> => {
  const ids = model.beans.map(({ id }) => id)
  if (focus !== undefined && !ids.includes(focus))
    return E.left([{ _tag: 'MissingBean', id: focus, neededBy: [], suggestion: nearest(focus, ids) }])
  return E.right(RENDERERS[format](focus === undefined ? model : focusOn(model, focus)))
}
