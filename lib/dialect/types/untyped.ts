// Warnings for a bean from a file whose class the compiler has not described.

import { MAX_NESTING } from '../../definitions/limits.js'
import type { Injection } from '../../definitions/records.js'
import { type BeanError, blame, invalid, type Need } from '../../errors/errors.js'
import { withDefault } from '../../resolver/lower/defaults.js'
import { contentOf, parseAs } from '../../settings/conversion.js'
import { CLASSES_HINT } from '../class-names.js'
import type { Calling } from '../source/parsed-code.js'

export const wrongCount = (given: number, { required, accepted, isParticular }: Calling, need: Need): BeanError[] => {
  if (!isParticular || (given >= required && given <= accepted)) return []
  const count = given < required ? required : accepted
  const message = `the code has ${count} parameter${count === 1 ? '' : 's'}, but the bean gives ${given}`
  return [blame(invalid(message, given < required ? { hint: `If the rest are optional: ${CLASSES_HINT}` } : {}), need)]
}

export const typesNotMatched = (need: Need): BeanError =>
  blame(
    invalid('the arguments have types, but go in the order written', {
      hint: `Give each an index. Or: ${CLASSES_HINT}`,
    }),
    need,
  )

/** For text that spells a number or a boolean, and that nothing will convert, in a collection too. */
export const staysText = (given: Injection, outer: Need, depth = 0): BeanError[] => {
  const need = given.at ? { ...outer, at: given.at } : outer
  const inner = 'items' in given ? given.items : 'entries' in given ? given.entries.map(([, item]) => item) : undefined
  if (inner) return depth > MAX_NESTING ? [] : inner.flatMap((item) => staysText(item, need, depth + 1))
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
