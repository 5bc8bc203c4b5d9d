// The members of a class that `@autowired` stands on.

import { asInjection } from '../../definitions/checked.js'
import type { Class } from '../../definitions/records.js'
import type { Injected } from '../../dialect/decorated.js'
import { accessor, propertyBehind } from '../../resolver/language/members.js'
import { lineOf, type Member } from './description.js'

/** Compilers decorate methods before fields, but a method may want to read an injected field. */
const isCalled = ({ kind }: Member): number => Number(kind === 'method' || kind === 'setter')

/** A class's injected members, those of its bases first. */
export const injectedInto = (type: Class): ReadonlyArray<Injected> => {
  // A member that a subclass decorates again is injected once; private ones are distinct whatever their names.
  const members = new Map(
    lineOf(type)
      .flatMap((each) => each.injections.toSorted(([a], [b]) => isCalled(a) - isCalled(b)))
      .map((each) => [each[0].isPrivate ? each : each[0].name, each]),
  )
  return Array.from(members.values(), ([{ name, kind, isPrivate, set }, ...given]) => {
    const written = String(name)
    const key = kind === 'method' ? propertyBehind(written) : written
    const hasSetter = accessor('set', key) in type.prototype
    const isOrdinary = !isPrivate && /^[\w$]+$/.test(written) && (kind === 'method' ? key !== written : !hasSetter)
    return { name: key, ...(given.length > 0 && { value: asInjection(given[0]) }), set, isOrdinary }
  })
}
