// Decides the `when` of a definition.
import { textOf } from '../definitions/data.js'
import { parseAs } from '../definitions/parse.js'
import type { Condition, Definition } from '../definitions/records.js'
import type { BeanError } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import type { Expander } from './expand.js'
import { originOf } from './sources.js'

/** `true` is also `yes` and `ON`, and 80 also `0x50`. Text is compared without regard to case or surrounding spaces. */
const isSame = (wanted: Condition[string], text: string): boolean => {
  const type = /^(true|yes|on|false|no|off)$/i.test(`${wanted}`) ? 'boolean' : typeof wanted
  return type === 'string'
    ? `${wanted}`.trim().toLowerCase() === text.trim().toLowerCase()
    : parseAs(type, text) === parseAs(type, wanted)
}

export interface Decision {
  /** In words, the parts of the condition that hold, and those that do not. */
  readonly met: string[]
  readonly unmet: string[]
  /** The parts whose setting no source has. */
  readonly open: Array<[string, Condition[string]]>
  readonly errors: BeanError[]
  readonly warnings: BeanError[]
}

export const decide = ({ when = {}, keyPrefix = '' }: Definition, using: Expander): Decision => {
  const decision: Decision = { met: [], unmet: [], open: [], errors: [], warnings: [] }
  for (const [key, wanted] of Object.entries(when)) {
    const found = using.lookUp(keyPrefix + key)
    const [setting] = found?.settings ?? []
    if (!found || !setting) {
      decision.open.push([key, wanted])
      continue
    }
    const subject = `the setting ${quote(setting.key)} from ${originOf(setting)}`
    decision.errors.push(...found.errors)
    decision.warnings.push(...found.warnings)
    if (!found.errors.size && isSame(wanted, textOf(found))) decision.met.push(`${subject} meets its condition`)
    else decision.unmet.push(`${subject} is not ${JSON.stringify(wanted)}`)
  }
  return decision
}
