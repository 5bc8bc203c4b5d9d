import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import Ajv from 'ajv'
import { fromData } from 'beanfold/config'
import { parse } from 'yaml'
import { equal, ok, ROOT, suite } from '../../support.js'
import { EVERYTHING } from './samples.js'

const schema = JSON.parse(readFileSync(join(ROOT, 'lib/formats/config/schema.json'), 'utf8'))
const validate = new Ajv({ allowUnionTypes: true }).compile(schema)

const settings = {
  locations: ['a', { location: 'b', optional: true, encoding: 'x', onClasspath: true }, { values: { a: 1 } }],
  optional: true,
  encoding: 'x',
}
const GOOD = [
  parse(EVERYTHING.replace('.inf', '1'), { merge: true }),
  parse(readFileSync(join(ROOT, 'examples/pet-store/app.yaml'), 'utf8')),
  {
    $schema: 'x',
    imports: ['a', { location: 'b' }],
    scan: [
      'a',
      { folder: 'b', include: 'x', exclude: ['y'] },
      { package: 'c', only: [{ tag: 't' }], except: [{ name: 'n' }] },
    ],
    placeholders: {
      ...settings,
      prefix: '@',
      suffix: '@',
      separator: null,
      escape: '\\',
      ignoreUnresolvable: true,
      trim: true,
      nullText: '',
    },
    overrides: [{ ...settings, separator: '/', ignoreInvalidKeys: true }],
    beans: {
      a: { $settings: settings, profiles: 'p' },
      b: { factory: 'f', either: true, type: 'T', autowire: 'byName', profiles: ['p'], override: true, scope: '${s}' },
      c: [
        { $text: '', trim: true, nullText: '' },
        { $ref: 'a', inParent: true },
        { $map: { k: 1 }, lazy: true },
      ],
    },
  },
  {
    module: 'storage',
    exports: [],
    defaults: { autowire: 'byType', callbacks: true, decorated: false },
    imports: [{ location: 'a', prefix: 'p', settings: 's' }],
    beans: {
      log: { $required: true, profiles: 'p' },
      a: { class: 'A', autowire: 'no', callbacks: false, extraArgs: [1, { $arg: 1, type: 'int' }], when: { k: 'v' } },
      b: { $ref: 'a', lazy: true, async: true, fallback: true },
      e: { class: 'A', init: { task: 'open' }, startsLast: true },
      f: { $supplied: true, optional: true },
      c: { $section: 'db', as: 'Db', when: { n: 1, on: true } },
      d: [
        { $section: '', as: 'All' },
        { $ref: 'a', lazy: true, async: true },
      ],
    },
  },
]

/** The data with one value replaced, removed, or given one more key, in every way. */
function* variations(data) {
  yield* [null, true, false, 1, '', 'text', [], ['text'], [[1, 2]], {}, { $ref: 'x' }, { $nope: 1 }, { class: 'x' }]
  if (typeof data !== 'object' || !data) return
  const copy = (key, value) => Object.assign(Array.isArray(data) ? [...data] : { ...data }, { [key]: value })
  if (!Array.isArray(data)) for (const key of ['nope', '$value', 'profiles', 'merge']) yield copy(key, 'x')
  for (const key of Object.keys(data)) {
    if (!Array.isArray(data)) yield copy(key, undefined)
    for (const value of variations(data[key])) yield copy(key, value)
  }
}

suite('the JSON Schema', (test) => {
  test.slow('agrees with the codecs on good files and on thousands of bad ones', () => {
    const verdicts = GOOD.flatMap((good) => [good, ...variations(good)]).map((each) => {
      const data = JSON.parse(JSON.stringify(each))
      return { data, isValid: validate(data), isRead: fromData(data)._tag === 'Right' }
    })
    ok(GOOD.every((good) => validate(good)))
    equal(
      verdicts
        .filter(({ isValid, isRead }) => isValid !== isRead)
        .slice(0, 1)
        .map((each) => JSON.stringify(each)),
      [],
    )
    ok(verdicts.filter(({ isValid }) => !isValid).length > 1000)
  })

  test('describes every key', () => {
    const bare = []
    JSON.stringify(schema, (key, value) => {
      if (key === 'properties' && !value.description && typeof value.$ref !== 'string')
        bare.push(
          ...Object.keys(value).filter((name) => !value[name].description && typeof value[name].$ref !== 'string'),
        )
      return value
    })
    equal(bare, [])
  })
})
