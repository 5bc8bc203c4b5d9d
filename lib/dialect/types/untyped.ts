// Warnings for a bean from a file whose class the compiler has not described.

import { MAX_NESTING } from '../../definitions/limits.js'
import type { Injection } from '../../definitions/records.js'
import { type BeanError, blame, invalid, type Need } from '../../errors/errors.js'
import { withDefault } from '../../resolver/lower/defaults.js'
import { contentOf, parseAs } from '../../settings/parse.js'
import type { Code } from '../class-names.js'
import { contentsOf } from '../parts.js'
import type { Calling } from '../source/parsed-code.js'

export const wrongCount = (
  given: number,
  { required, accepted, isParticular }: Calling,
  need: Need,
  code: Code,
): BeanError[] => {
  if (!isParticular || (given >= required && given <= accepted)) return []
  const count = given < required ? required : accepted
  const message = `the code has ${count} parameter${count === 1 ? '' : 's'}, but the bean gives ${given}`
  return [
    blame(invalid(message, given < required ? { hint: `If the rest are optional: ${code.typesHint}` } : {}), need),
  ]
}

export const typesNotMatched = (need: Need, code: Code): BeanError =>
  blame(
    invalid('the arguments have types, but go in the order written', {
      hint: `Give each an index. Or: ${code.typesHint}`,
    }),
    need,
  )

/** Warns of text that spells a number or a boolean, though nothing will convert it. It looks into collections too. */
export const staysText = (given: Injection, outer: Need, code: Code, depth = 0): BeanError[] => {
  const need = given.at ? { ...outer, at: given.at } : outer
  const inner = contentsOf(given)
  if (inner) return depth > MAX_NESTING ? [] : inner.flatMap((item) => staysText(item, need, code, depth + 1))
  const text = withDefault(given)
  if (text._tag !== 'Text' || text.as) return []
  const content = contentOf(text).trim()
  const kind = /^(true|false)$/i.test(content)
    ? 'boolean'
    : parseAs('number', content) === undefined
      ? undefined
      : 'number'
  const hint = `Name its type, with \`as\` or in XML \`type\`. Or: ${code.typesHint}`
  return kind ? [blame(invalid(`the text looks like a ${kind}, but stays text`, { hint }), need)] : []
}
