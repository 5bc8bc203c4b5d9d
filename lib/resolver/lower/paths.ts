// The paths that a property may have as its name: `pool.size`, `hosts[0]`, `limits[api]`.

import { type BeanError, invalid } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { isReserved } from '../language/members.js'
import type { PathStep } from '../language/terms.js'

const PATH = /^[^.[\]]+(\.[^.[\]]+|\[[^\]]+\])*$/
const STEP = /\[([^\]]+)\]|[^.[]+/g

export const stepsOf = (path: string): PathStep[] =>
  Array.from(path.matchAll(STEP), ([name, index]) =>
    index === undefined ? [name, false] : [index.replace(/^(['"])(.*)\1$/, '$2'), true],
  )

export const pathFault = (path: string): BeanError | undefined => {
  if (!PATH.test(path)) return invalid(`${quote(path)} is not a name or a path such as pool.size or hosts[0]`)
  const reserved = stepsOf(path).find(([key]) => isReserved(key))
  return reserved && invalid(`${quote(reserved[0])} cannot be part of a property's name`)
}
