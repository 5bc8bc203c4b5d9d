import { isObject, kindOf } from '../../definitions/data.js'
import { MAX_NESTING, MAX_OBJECTS } from '../../definitions/limits.js'
import { exceeded, invalid } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { type Container, Document, newMap } from './document.js'

export const isPlainObject = (value: unknown): value is Readonly<Record<string, unknown>> => {
  const prototype = isObject(value) && Object.getPrototypeOf(value)
  return prototype === null || (isObject(prototype) && Object.getPrototypeOf(prototype) === null)
}

/** Copies data that is already parsed. It has no lines, so the path to a value stands in for its position. */
export const copyData = (data: unknown, file: string): Document => {
  const document = new Document({ file })
  const open = new Set<unknown>()
  let count = 0
  const put = (container: Container, key: string | number, value: unknown, path: string): void => {
    const at = { file: path ? `${file}#${path}` : file }
    const isList = Array.isArray(value)
    if (++count > MAX_OBJECTS) raise([exceeded(MAX_OBJECTS, `the data holds more than ${MAX_OBJECTS} values`, { at })])
    if (!isList && !isPlainObject(value)) {
      if (value !== null && !['string', 'number', 'boolean'].includes(typeof value))
        raise([
          invalid(`${kindOf(value)} that JSON cannot hold stands here`, { at, hint: 'Give it to value() in code.' }),
        ])
      document.put(container, key, value, {
        key: at,
        value: at,
        raw: typeof value === 'string' ? undefined : `${value}`,
      })
      return
    }
    if (open.has(value)) raise([invalid('the data holds itself', { at })])
    if (open.size > MAX_NESTING) raise([exceeded(MAX_NESTING, `the data nests more than ${MAX_NESTING} deep`, { at })])
    const copy = isList ? [] : newMap()
    document.put(container, key, copy, { key: at, value: at })
    open.add(value)
    for (const [name, item] of isList ? value.entries() : Object.entries(value))
      if (isList || item !== undefined) put(copy, name, item, `${path}/${name}`)
    open.delete(value)
  }
  put(document.top, 0, data, '')
  return document
}
