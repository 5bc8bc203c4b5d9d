import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { plan, resolve, selectProfiles } from 'beanfold'
import { fromYaml } from 'beanfold/config'
import { importClasses, loadFile, loadSource } from 'beanfold/node'
import * as E from 'fp-ts/lib/Either.js'
import { equal, folder, left, matches, only, right, same, suite, tags } from '../../support.js'

const loaded = (files, options = {}) =>
  loadFile(join(folder(files), Object.keys(files)[0]), { system: {}, ...options })()
const beansOf = async (files, options?) => right(resolve(right(await loaded(files, options)))).beans
const valuesOf = async (name, content, options?) =>
  E.map((source: any) => source.values)(await loadSource(join(folder({ [name]: content }), name), options)())

suite('loadFile', (test) => {
  test('imports, settings and modules are relative to the file that holds them', async () => {
    const definitions = right(
      await loaded({
        'app.yaml': 'imports: [./sub é/a.JSON]\nbeans: { top: { class: ./x.mjs#X } }',
        'x.mjs': 'export class X { where = "top" }',
        'sub é/a.JSON': '{ "imports": "b.yml", "placeholders": { "locations": "./a.properties" } }',
        'sub é/b.yml':
          'beans: { inner: { class: ./x.mjs#X }, main: { class: ./x.mjs }, k: "${k}", emitter: { class: "node:events#EventEmitter" } }',
        'sub é/x.mjs': 'export class X { where = "sub" }\nexport default X',
        'sub é/a.properties': 'k=v',
      }),
    )
    matches(left(plan(definitions))[0].hint, /use importClasses/)
    const { beans } = right(resolve(definitions, { classes: right(await importClasses(definitions)()) }))
    equal(
      [beans.top.where, beans.inner.where, beans.main.where, beans.k, typeof beans.emitter.on],
      ['top', 'sub', 'sub', 'v', 'function'],
    )
  })

  test('a module or an export that is not there is named with its line', async () => {
    const definitions = right(
      await loaded({
        'a.yaml': 'beans:\n  a: { class: ./x.mjs#Thign }\n  b: { class: ./nope.mjs#X }',
        'x.mjs': 'export class Thing {}',
      }),
    )
    equal(
      left(await importClasses(definitions)()).map(({ _tag, at, suggestion }) => [_tag, at.line, suggestion]),
      [
        ['UnknownClass', 2, './x.mjs#Thing'],
        ['ResourceUnreadable', 3, undefined],
      ],
    )
  })

  test('a file imported twice counts once, but an id in two files is DuplicateBean', async () => {
    equal(
      await beansOf({
        'a.yaml': 'imports: [b.yaml, c.yaml]',
        'b.yaml': 'imports: c.yaml',
        'c.yaml': 'beans: { x: 1 }',
      }),
      { x: 1 },
    )
    matches(
      only(plan(right(await loaded({ 'a.yaml': 'imports: b.yaml\nbeans: { x: 1 }', 'b.yaml': 'beans: { x: 2 }' })))),
      /Defined in .*b.yaml:1:10 and .*a.yaml:2:10/,
    )
    equal(
      await beansOf({
        'a.yaml': 'imports: b.yaml\nbeans: { x: { $value: 1, override: true } }',
        'b.yaml': 'beans: { x: 2 }',
      }),
      { x: 1 },
    )
    equal(tags(await loaded({ 'a.yaml': 'imports: b.yaml', 'b.yaml': 'imports: a.yaml' })), ['Cycle'])
  })

  test('profiles are chosen at loading or later, and a file under an inactive one may be missing', async () => {
    const files = {
      'a.yaml': 'profiles:\n  dev: { imports: dev.yaml }\n  prod: { imports: prod.yaml }',
      'dev.yaml': 'beans: { x: 1 }',
    }
    equal(await beansOf(files, { profiles: ['dev'] }), { x: 1 })
    const later = async (name) => resolve(right(await loaded(files)), { transformers: [selectProfiles([name])] })
    equal(right(await later('dev')).beans, { x: 1 })
    equal(tags(await later('prod')), ['ResourceUnreadable'])
  })

  test('later locations win, optional ones may be missing, and the environment has three modes', async () => {
    const files = (system) => ({
      'a.yaml': `placeholders: { system: ${system}, locations: [a.properties, b.env, { location: no.json, optional: true }] }\nbeans: { x: "\${a} \${b.b} \${c:none}" }`,
      'a.properties': 'a=file\nb.b=early',
      'b.env': 'B_B=late',
    })
    const system = { A: 'env', C: '${raw}' }
    equal(
      await Promise.all(
        ['never', 'fallback', 'override'].map(async (mode) => (await beansOf(files(mode), { system })).x),
      ),
      ['file late none', 'file late ${raw}', 'env late ${raw}'],
    )
  })

  test('entries run in order, each with its own delimiters', async () => {
    const file =
      'placeholders:\n  - { values: { b: second }, order: 2 }\n  - { values: { a: "${b}" }, prefix: "@", suffix: "@", order: 1 }\nbeans: { x: "@a@" }'
    same((await beansOf({ 'a.yaml': file })).x, 'second')
  })

  test('settings files can be a bean', async () => {
    equal(
      await beansOf({ 'a.yaml': 'beans: { s: { $settings: { locations: s.yaml } } }', 's.yaml': 'a: { b: "${raw}" }' }),
      { s: { 'a.b': '${raw}' } },
    )
  })

  test('what cannot be read is named, with the line that asked for it', async () => {
    matches(
      only(await loaded({ 'a.yaml': '\nimports: [nope.yaml]' })),
      /a.yaml:2:11 ResourceUnreadable: cannot read .*nope.yaml: there is no such file/,
    )
    matches(only(await loadFile(pathToFileURL(folder({})))()), /it is a folder/)
    for (const name of ['a.yaml', 'a.json', 'a.xml'])
      matches(only(await loaded({ [name]: '' })), /:1:1 .*the file is empty/)
    matches(only(await loaded({ 'a.toml': 'x' })), /ends in .yaml, .yml, .json or .xml/)
    matches(only(await loaded({ 'a.yaml': 'imports: "jar:x.yaml"' })), /only files are read/)
    matches(
      only(plan(right(fromYaml('placeholders: { locations: a.properties }\nbeans: { x: "${x}" }')))),
      /only loadFile follows/,
    )
  })
})

suite('settings files', (test) => {
  test('YAML and JSON give dotted keys and the text as typed', async () => {
    equal(
      right(await valuesOf('s.yaml', 'pin: 0123\nversion: 1.10\ncountry: no\nnone:\ndb: { on: TRUE, hosts: [a, b] }')),
      {
        pin: '0123',
        version: '1.10',
        country: 'no',
        none: '',
        'db.on': 'TRUE',
        'db.hosts[0]': 'a',
        'db.hosts[1]': 'b',
        'db.hosts': 'a,b',
      },
    )
    equal(right(await valuesOf('s.json', '{ "a": { "b": 1.10, "n": 12345678901234567890 } }')), {
      'a.b': '1.10',
      'a.n': '12345678901234567890',
    })
  })

  test('.env has comments, quotes and exports, and names a line that is none of these', async () => {
    const text =
      '# note\nexport A=1 # one\nB = "x\\ny # z"\nC=\'two\nlines\'\nD=\nE=a#b\nF="C:\\dir\\"\nG="say \\"hi\\" twice"'
    equal(right(await valuesOf('.env.local', text)), {
      A: '1',
      B: 'x\ny # z',
      C: 'two\nlines',
      D: '',
      E: 'a#b',
      F: 'C:\\dir\\',
      G: 'say "hi" twice',
    })
    matches(only(await valuesOf('.env', 'A=1\nsecret')), /:2:1 InvalidConfig: expected KEY=value/)
  })

  test('a Windows path in .properties is named with its line, and not quoted', async () => {
    matches(
      only(await valuesOf('s.properties', '# C:\\users\na=1\nhome=C:\\users\\me')),
      /:3:8 InvalidConfig: \\u must be followed by four hex digits/,
    )
  })
})

suite('files as people save them', (test) => {
  const WORD = 'café €'
  const FORMATS = {
    'a.yaml': `beans:\n  x: >-\n    ${WORD}\n`,
    'a.json': `{\n"beans": { "x": "${WORD}" }\n}\n`,
    'a.xml': `<beans xmlns:u="http://www.springframework.org/schema/util">\n<u:list id="x"><value>${WORD}</value></u:list>\n</beans>\n`,
    's.properties': `a=1\nx=${WORD}\n`,
    's.env': `a=1\nx=${WORD}\n`,
    's.yaml': `a: 1\nx: ${WORD}\n`,
  }
  const WAYS = {
    'a byte order mark': (text) => `\uFEFF${text}`,
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    CR: (text) => text.replaceAll('\n', '\r'),
    'UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'UTF-16BE without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
    'Windows-1252': (text) => Buffer.from(text.replace('€', '\x80'), 'latin1'),
  }
  for (const [way, save] of Object.entries(WAYS))
    test(way, async () => {
      for (const [name, text] of Object.entries(FORMATS))
        same(
          `${(name.startsWith('a') ? await beansOf({ [name]: save(text) }) : right(await valuesOf(name, save(text)))).x}`,
          WORD,
        )
    })

  test('a stated encoding is used, and text in an unstated one is refused with its line', async () => {
    const around = (before, hex, after = '') =>
      Buffer.concat([Buffer.from(before), Buffer.from(hex, 'hex'), Buffer.from(after)])
    const [gbk, sjis] = [around('a=1\nx=', 'b1b1bea9'), around('x=', '938c8b9e')]
    same(
      (
        await beansOf({
          'a.yaml': 'placeholders: { locations: s.properties, encoding: GBK }\nbeans: { x: "${x}" }',
          's.properties': gbk,
        })
      ).x,
      '北京',
    )
    same(right(await valuesOf('s.properties', sjis, { encoding: 'Shift_JIS' })).x, '東京')
    same((await beansOf({ 'a.yaml': around('beans: { x: ', 'b1b1bea9', ' }') }, { encoding: 'gbk' })).x, '北京')
    const [head, tail] = FORMATS['a.xml'].split(WORD)
    equal(
      (await beansOf({ 'a.xml': around(`<?xml version="1.0" encoding="Shift_JIS"?>${head}`, '938c8b9e', tail) })).x,
      ['東京'],
    )
    matches(only(await valuesOf('s.properties', gbk)), /:2:3 .*neither UTF-8 nor Western.*\n.*state its encoding/)
    matches(only(await valuesOf('s.properties', 'x=1', { encoding: 'klingon' })), /"klingon" is not supported/)
  })
})
