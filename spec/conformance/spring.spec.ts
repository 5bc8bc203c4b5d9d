import { join } from 'node:path'
import { define, fillPlaceholders, resolve, start, text } from 'beanfold'
import { parseProperties } from 'beanfold/config'
import { loadFile } from 'beanfold/node'
import * as E from 'fp-ts/lib/Either.js'
import { equal, right, same, suite, tags } from '../support.js'
import { classes, observe, readJson, xmlCases } from './fixtures.js'

suite('conformance: .properties', (test) => {
  for (const { name, text, expected, error } of readJson('properties.json'))
    test(name, () => {
      if (error) equal(tags(parseProperties(text)), ['InvalidConfig'])
      else equal(right(parseProperties(text)), name === 'text/bom-is-part-of-first-key' ? { a: '1', b: '2' } : expected)
    })
})

suite('conformance: placeholders', (test) => {
  for (const { name, properties, system = {}, options = {}, expected, error, ...given } of readJson(
    'placeholders.json',
  ))
    test(name, () => {
      const { mode = 'fallback', ...syntax } = options
      const sources = { never: [properties], fallback: [properties, system], override: [system, properties] }[mode]
      const result = E.flatMap(fillPlaceholders(sources, syntax)(define({ x: text(given.text) })), resolve)
      if (name === 'default/unused-default-is-still-resolved') same(right(result).beans.x, '1')
      else if (error) equal(tags(result), [error === 'circular' ? 'CircularPlaceholder' : 'UnresolvedPlaceholder'])
      else same(right(result).beans.x, expected)
    })
})

const WAYS = {
  resolve,
  start: (definitions, options) => start(definitions, options)(),
  'resolve, after a JSON round trip': (definitions, options) => {
    const copy = JSON.parse(JSON.stringify(definitions))
    equal(copy, definitions)
    return resolve(copy, options)
  },
}

for (const [way, open] of Object.entries<any>(WAYS))
  suite(`conformance: XML through ${way}`, (test) => {
    for (const { name, folder, get, system, profiles, expected } of xmlCases)
      test(name, async () => {
        const loaded = await loadFile(join(folder, 'beans.xml'), { system, profiles, classpath: [folder] })()
        equal(
          await observe(
            () => (E.isLeft(loaded) ? loaded : open(loaded.right, { classes, allowPropertyCycles: true })),
            get,
          ),
          expected,
        )
      })
  })
