import { failure, identity, success, Type } from 'io-ts'
import { parseAs } from './conversion.js'

const codec = <T>(name: string, is: (value: unknown) => boolean): Type<T, T, unknown> =>
  new Type<T, T, unknown>(
    name,
    is as (value: unknown) => value is T,
    (input, context) => {
      const parsed = parseAs(name, input)
      return parsed === undefined ? failure(input, context) : success(parsed as T)
    },
    identity,
  )

/** A safe integer, from decimal or `0x` text or from a number. Spaces around it are ignored. */
export const int: Type<number, number, unknown> = /* @__PURE__ */ codec('int', (value) => Number.isSafeInteger(value))

/** A number, from text with a decimal point or from a number. Spaces around it are ignored. */
export const number: Type<number, number, unknown> = /* @__PURE__ */ codec(
  'number',
  (value) => typeof value === 'number',
)

/** A boolean, from `true`, `yes`, `on` or `1` and their opposites, in any case. Spaces around it are ignored. */
export const boolean: Type<boolean, boolean, unknown> = /* @__PURE__ */ codec(
  'boolean',
  (value) => typeof value === 'boolean',
)
