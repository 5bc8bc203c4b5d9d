// Warnings for a bean from a file whose class the compiler has not described.
import { contentOf, parseAs } from '../definitions/conversion.js'
import type { Injection } from '../definitions/records.js'
import { type BeanError, blame, invalid, type Need } from '../errors/errors.js'
import { CLASSES_HINT } from './class-names.js'
import { withDefault } from './defaults.js'

export const tooFewArguments = (given: number, required: number, need: Need): BeanError[] => {
  const message = `the code has ${required} parameter${required === 1 ? '' : 's'}, but the bean gives ${given}`
  return given < required ? [blame(invalid(message, { hint: `If the rest are optional: ${CLASSES_HINT}` }), need)] : []
}

export const typesNotMatched = (need: Need): BeanError =>
  blame(
    invalid('the arguments have types, but go in the order written', {
      hint: `Give each an index. Or: ${CLASSES_HINT}`,
    }),
    need,
  )

/** For text that spells a number or a boolean, and that nothing will convert. */
export const staysText = (given: Injection, need: Need): BeanError[] => {
  const text = withDefault(given)
  if (text._tag !== 'Text' || text.as) return []
  const content = contentOf(text).trim()
  const kind = /^(true|false)$/i.test(content)
    ? 'boolean'
    : parseAs('number', content) === undefined
      ? undefined
      : 'number'
  const hint = `Name its type, with \`as\` or in XML \`type\`. Or: ${CLASSES_HINT}`
  return kind ? [blame(invalid(`the text looks like a ${kind}, but stays text`, { hint }), need)] : []
}
