// What the terms that only combine their inputs give. `check` needs that for known values, and the fold for the rest.
import * as E from 'fp-ts/lib/Either.js'
import { type BeanError, blame } from '../../errors/errors.js'
import { convertData } from '../../settings/conversion.js'
import type { Collection, Decode } from './terms.js'

const pairs = (flat: ReadonlyArray<unknown>): Array<[unknown, unknown]> =>
  Array.from({ length: flat.length / 2 }, (_, index) => [flat[2 * index], flat[2 * index + 1]])

/** What a collection gives for the values of its inputs. */
export const collect = (into: Collection['into'], values: unknown[]): unknown => {
  if (into === 'List') return values
  if (into === 'Set') return new Set(values)
  return into === 'Map' ? new Map(pairs(values)) : Object.fromEntries(pairs(values) as Array<[string, unknown]>)
}

export const decode = ({ schema, texts, key, source, need }: Decode, value: unknown): E.Either<BeanError, unknown> => {
  const result = convertData(schema, value, texts)
  if (E.isRight(result)) return result
  const isOfSetting = key !== undefined && result.left._tag === 'TypeMismatch'
  return E.left(blame(isOfSetting ? ({ ...result.left, key, source } as BeanError) : result.left, need))
}
