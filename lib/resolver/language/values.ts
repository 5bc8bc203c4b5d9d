// The values of collections and decoded terms. `check` uses these functions for known values, the fold for the rest.
import * as E from 'fp-ts/lib/Either.js'
import { type BeanError, blame } from '../../errors/errors.js'
import { convertData } from '../../settings/conversion.js'
import type { Collection, Decode } from './terms.js'

const pairs = (flat: ReadonlyArray<unknown>): Array<[unknown, unknown]> =>
  Array.from({ length: flat.length / 2 }, (_, index) => [flat[2 * index], flat[2 * index + 1]])

/** Assigns the keys, which is quick, but uses `fromEntries` if a key such as `__proto__` could run a setter. */
const structOf = (flat: ReadonlyArray<unknown>): object => {
  const struct: Record<string, unknown> = {}
  for (let i = 0; i < flat.length; i += 2) {
    const key = flat[i] as string
    if (key in Object.prototype) return Object.fromEntries(pairs(flat) as Array<[string, unknown]>)
    struct[key] = flat[i + 1]
  }
  return struct
}

/** What a collection gives for the values of its inputs. */
export const collect = (into: Collection['into'], values: unknown[]): unknown => {
  if (into === 'List') return values
  if (into === 'Set') return new Set(values)
  return into === 'Map' ? new Map(pairs(values)) : structOf(values)
}

export const decode = ({ schema, texts, key, source, need }: Decode, value: unknown): E.Either<BeanError, unknown> => {
  const result = convertData(schema, value, texts)
  if (E.isRight(result)) return result
  const isOfSetting = key !== undefined && result.left._tag === 'TypeMismatch'
  return E.left(blame(isOfSetting ? ({ ...result.left, key, source } as BeanError) : result.left, need))
}
