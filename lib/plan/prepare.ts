// From transformed definitions to one definition for each id.

import type { ClassEntry } from '../definitions/classes.js'
import type { Bean, Definition, Definitions } from '../definitions/records.js'
import { type BeanError, invalid, type Position } from '../errors/errors.js'
import { showPosition } from '../errors/report.js'
import { isLocation, notLoaded } from '../transform/declared.js'

const placeOf = ({ at, module }: Definition): Position =>
  at ?? { file: module ? `argument ${module} of merge` : 'code' }

const isSamePlace = (a: Definition, b: Definition): boolean =>
  a.module === b.module && !!a.at?.line && !!b.at && showPosition(a.at) === showPosition(b.at)

/** The definitions by id, and what is wrong with the entries as a whole. */
export const definitionsById = ({ entries }: Definitions): readonly [Map<string, Definition>, BeanError[]] => {
  const byId = new Map<string, Definition>()
  const twice = new Map<string, Definition[]>()
  const errors: BeanError[] = []
  for (const entry of entries) {
    if (entry._tag === 'Definition') {
      const earlier = byId.get(entry.id)
      if (!earlier || (entry.override && entry.module === earlier.module)) byId.set(entry.id, entry)
      // A file that is imported along two routes defines its beans once.
      else if (!isSamePlace(entry, earlier)) twice.get(entry.id)?.push(entry) ?? twice.set(entry.id, [earlier, entry])
    } else if (entry._tag === 'Faults') for (const error of entry.errors) errors.push(error)
    else if (entry._tag === 'Import') errors.push(notLoaded(entry.location.path, entry.at))
    else if (entry._tag === 'SettingsBean')
      errors.push(notLoaded(entry.layers.find(isLocation)?.path ?? entry.id, entry.at))
    else if (entry._tag === 'Scan') errors.push(notLoaded(entry.folder ?? `${entry.package}`, entry.at))
    else if (!/^(Placeholders|Overrides|Requirement|Absent|Warnings)$/.test(entry._tag))
      errors.push(invalid('the definitions hold an entry of an unknown kind'))
  }
  for (const [id, all] of twice) errors.push({ _tag: 'DuplicateBean', id, places: all.map(placeOf), at: all[1]?.at })
  return [byId, errors]
}

/** Splits a bean whose class follows Spring's FactoryBean convention into the factory and its product, which the caller joins. */
export const splitFactoryBean = (bean: Bean, entry: ClassEntry): readonly [factory: Bean, product: Bean] => {
  const { primary, tags, order, role, type = entry.type, ...factory } = bean
  const { at, lazy, scope, fromFile } = bean
  return [
    { init: { ifPresent: ['afterPropertiesSet'] }, destroy: { ifPresent: ['destroy'] }, ...factory },
    {
      ...{ _tag: 'Bean', at, fromFile, lazy, primary, tags, order, role, type, args: [], properties: [] },
      scope: entry.factoryBean === 'prototype' ? 'prototype' : scope,
      method: 'getObject',
      destroy: false,
    },
  ]
}
