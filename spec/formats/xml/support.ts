import { resolve } from 'beanfold'
import { fromYaml, toYaml } from 'beanfold/config'
import { fromXml } from 'beanfold/xml'
import * as E from 'fp-ts/lib/Either.js'
import { right, Thing } from '../../support.js'

export const SPRING = 'http://www.springframework.org/schema'
export const CONFIG = 'org.springframework.beans.factory.config'

/** A whole file. Its body starts on line 2. */
export const xml = (body, attributes = '') =>
  `<beans xmlns="${SPRING}/beans" ${['p', 'c', 'util', 'context', 'tx', 'aop', 'mvc'].map((name) => `xmlns:${name}="${SPRING}/${name}"`).join(' ')} ${attributes}>\n${body}\n</beans>`

export const read = (body, attributes?, options?) => fromXml(xml(body, attributes), { file: 'b.xml', ...options })

export const resolved = (body, classes = {}, options = {}) =>
  E.flatMap(read(body), (app) => resolve(app, { classes: { Thing, ...classes }, ...options }))

/** The definitions of a file as they are read, stored as JSON, and converted to YAML. All must mean the same. */
export const forms = (body, attributes?) => {
  const app = right(read(body, attributes))
  return [app, JSON.parse(JSON.stringify(app)), right(fromYaml(right(toYaml(app))))]
}
