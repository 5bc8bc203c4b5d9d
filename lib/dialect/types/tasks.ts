// Refuses a hook or a factory that is declared to return a `TaskEither` or an `IOEither`, which nothing would run.

import { own } from '../../definitions/data.js'
import { isTask } from '../../definitions/effects.js'
import type { Bean } from '../../definitions/records.js'
import { type BeanError, blame, invalid, type Need } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { hookNames, isOptionalHook } from '../../resolver/language/members.js'
import { placed } from '../../resolver/lower/faults.js'
import type { Signature } from '../declared.js'
import { isInXml } from '../hints.js'
import { hooksOf } from '../parts.js'
import type { BeanCode } from '../recipes.js'

const givesTask = (overloads: ReadonlyArray<Signature> | undefined): boolean => !!overloads?.every(({ task }) => task)

export const taskFaults = (bean: Bean, { signatures, members }: BeanCode, need: Need): BeanError[] => {
  const neverRun = (what: string, key: string, hint: string): BeanError =>
    blame(
      invalid(`the ${what} returns a TaskEither or an IOEither, which is never run`, { hint }),
      placed(bean, need, key),
    )
  const overloadsOf = (name: string) => own(members?.methods, name)
  const faults = hooksOf(bean).flatMap(([key, hook]) => {
    const name = hookNames(hook).find(overloadsOf)
    const isSkipped = isOptionalHook(hook) && hook.besides?.some(overloadsOf) === false
    if (name === undefined || isTask(hook) || isSkipped || !givesTask(overloadsOf(name))) return []
    const form = isInXml(bean)
      ? `fold:${key}-task="${name}"`
      : `${key}: ${bean.fromFile ? `{ task: ${name} }` : `task('${name}')`}`
    return neverRun(`${key} hook ${quote(name)}`, key, `Write ${form}.`)
  })
  if (!bean.fromFile || !givesTask(signatures) || bean.either === false || (bean.either && bean.async)) return faults
  const hint = isInXml(bean)
    ? 'XML cannot run the task, so define this bean in YAML or in code.'
    : 'To run the task, say `async: true, either: true`. If the task itself is the bean, say `either: false`.'
  return [...faults, neverRun('factory', 'factory', hint)]
}
