// These are io-ts codecs in every member, put together by hand: loading io-ts for its `Type` class would double the
// time that importing the core takes, and add a fifth to a browser bundle.
import type { Context, Type, Validate, Validation } from 'io-ts'
import { parseAs } from './conversion.js'

const codec = <A, O, I>(
  name: string,
  is: (value: unknown) => boolean,
  validate: Validate<I, A>,
  encode: (value: A) => O,
): Type<A, O, I> => {
  const self = {
    ...{ name, is, validate, encode },
    decode: (input: I): Validation<A> => validate(input, [{ key: '', type: self, actual: input }]),
    asDecoder: () => self,
    asEncoder: () => self,
    pipe: <B>(next: Type<B, A, A>, piped = `pipe(${name}, ${next.name})`): Type<B, O, I> => {
      const both = (input: I, context: Context): Validation<B> => {
        const first = validate(input, context)
        return first._tag === 'Left' ? first : next.validate(first.right, context)
      }
      return codec(piped, next.is, both, (value) => encode(next.encode(value)))
    },
  } as unknown as Type<A, O, I>
  return self
}

const parsing = <T>(name: string, is: (value: unknown) => boolean): Type<T, T, unknown> => {
  const validate: Validate<unknown, T> = (value, context) => {
    const parsed = parseAs(name, value) as T | undefined
    return parsed === undefined ? { _tag: 'Left', left: [{ value, context }] } : { _tag: 'Right', right: parsed }
  }
  return codec(name, is, validate, (value) => value)
}

/** A safe integer, from decimal or `0x` text or from a number. Spaces around it are ignored. */
export const int: Type<number, number, unknown> = /* @__PURE__ */ parsing('int', (value) => Number.isSafeInteger(value))

/** A number, from text with a decimal point or from a number. Spaces around it are ignored. */
export const number: Type<number, number, unknown> = /* @__PURE__ */ parsing(
  'number',
  (value) => typeof value === 'number',
)

/** A boolean, from `true`, `yes`, `on` or `1` and their opposites, in any case. Spaces around it are ignored. */
export const boolean: Type<boolean, boolean, unknown> = /* @__PURE__ */ parsing(
  'boolean',
  (value) => typeof value === 'boolean',
)
