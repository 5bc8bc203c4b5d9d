// From a property to its setter. Its name may be a path: `pool.size`, `hosts[0]`, `limits[api]`.

import { textOf } from '../../definitions/checked.js'
import { NONE } from '../../definitions/data.js'
import type { Property } from '../../definitions/records.js'
import { slot } from '../../definitions/walk.js'
import { type BeanError, blame, invalid, type Need } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { mismatch } from '../../settings/conversion.js'
import { isReserved } from '../language/members.js'
import type { PathStep, Setter } from '../language/terms.js'
import { withDefault } from './defaults.js'

const PATH = /^[^.[\]]+(\.[^.[\]]+|\[[^\]]+\])*$/
const STEP = /\[([^\]]+)\]|[^.[]+/g

export const pathStepsOf = (path: string): PathStep[] =>
  Array.from(path.matchAll(STEP), ([name, index]) =>
    index === undefined ? [name, false] : [index.replace(/^(['"])(.*)\1$/, '$2'), true],
  )

export const pathFault = (path: string): BeanError | undefined => {
  if (!PATH.test(path)) return invalid(`${quote(path)} is not a name or a path such as pool.size or hosts[0]`)
  const reserved = pathStepsOf(path).find(([key]) => isReserved(key))
  return reserved && invalid(`${quote(reserved[0])} cannot be part of a property's name`)
}

/** With `isChecked`, no compiler has vouched for the property, so the instance must have it. */
export const setterOf = (property: Property, outer: Need, isChecked: boolean): Setter => {
  const { name, set, optional: isOptional = false } = property
  const need = { id: outer.id, via: slot(outer.via, `property ${name}`), at: property.at ?? outer.at }
  if (set) return { name, need, way: set, wants: 'nothing', isOptional }
  const value = withDefault(property.value)
  const isCollection = isChecked && ('items' in value || value._tag === 'Struct')
  const fallback = value._tag === 'Text' ? value.ifEmpty : undefined
  return {
    name,
    need,
    way: pathStepsOf(name),
    wants: isChecked ? 'member' : 'nothing',
    isOptional,
    adapts: value._tag === 'Text' && !value.as ? mismatch('number', value) : isCollection ? 'collection' : undefined,
    items: value._tag === 'Text' ? value.written?.items?.map(({ text }) => text) : undefined,
    ifEmpty: fallback?._tag === 'Text' ? textOf(fallback) : fallback?._tag === 'Value' ? fallback.value : undefined,
  }
}

/** What is wrong with a property's name. A property with a `set` function may have any. */
export const nameFaultsOf = ({ name, set }: Property, { need }: Setter): ReadonlyArray<BeanError> => {
  const fault = set ? undefined : pathFault(name)
  return fault ? [blame(fault, need)] : NONE
}
