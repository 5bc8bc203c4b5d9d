import * as t from 'io-ts'
import { parseAs } from './parse.js'
import type { Shape } from './shape.js'

const parsing = <T>(name: 'int' | 'number' | 'boolean', is: (value: unknown) => value is T): t.Type<T, T, unknown> => {
  const validate: t.Validate<unknown, T> = (value, context) => {
    const parsed = parseAs(name, value)
    return is(parsed) ? t.success(parsed) : t.failure(value, context)
  }
  const shape: Shape = { _tag: 'Scalar', type: name === 'int' ? 'integer' : name, getsText: 'always' }
  return Object.assign(new t.Type(name, is, validate, t.identity), { shape })
}

const isInt = (value: unknown): value is number => Number.isSafeInteger(value)

/** A safe integer, from decimal or `0x` text or from a number. Spaces around it are ignored. */
export const int: t.Type<number, number, unknown> = /* @__PURE__ */ parsing('int', isInt)

/** A number, from text with a decimal point or from a number. Spaces around it are ignored. */
export const number: t.Type<number, number, unknown> = /* @__PURE__ */ parsing('number', t.number.is)

/** A boolean, from `true`, `yes`, `on` or `1` and their opposites, in any case. Spaces around it are ignored. */
export const boolean: t.Type<boolean, boolean, unknown> = /* @__PURE__ */ parsing('boolean', t.boolean.is)
