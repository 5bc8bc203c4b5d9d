import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { placeholder, resolve, settings, text } from 'beanfold'
import { parseProperties } from 'beanfold/config'
import { loadFile, loadSource } from 'beanfold/node'
import iconv from 'iconv-lite'
import * as t from 'io-ts'
import { equal, folder, matches, only, right, same, suite, tags } from '../support.js'
import { file, filled, loaded, short } from './support.js'

const valuesOf = async (name, content) => (await file(name, content)).values

suite('a folder of secrets', (test) => {
  test('each file is a key, less one final newline, and is never expanded', async () => {
    const root = folder({
      'db.password': 'a${b}\n',
      DB_USER: 'me\r\n',
      db_max_size: '3',
      'db/tls/key': 'one\r\ntwo\n\n',
      '.hidden': 'x',
      '.git/config': 'x',
      'store.jks': Buffer.from('feedfeed00000002', 'hex'),
      'raw.key': Buffer.from('8fa3d10799e2c4b0', 'hex'),
    })
    const secrets = right(await loadSource(root)())
    equal(Object.keys(secrets.values).sort(), ['DB_USER', 'db.password', 'db.tls.key', 'db_max_size'])
    const schema = t.type({ password: t.string, user: t.string, maxSize: t.number, tls: t.type({ key: t.string }) })
    equal(right(filled(settings('db', schema), [secrets])), {
      password: 'a${b}',
      user: 'me',
      maxSize: 3,
      tls: { key: 'one\r\ntwo\n' },
    })
    same(right(filled(text('${db.password}'), [secrets])), 'a${b}')
    matches(
      short(only(filled(placeholder('db.user', { as: t.number }), [secrets]))),
      /"db.user" from DB_USER is not a valid number/,
    )
  })

  test('a Kubernetes volume is read through its links, as a location too', async () => {
    const root = folder({
      'app.yaml':
        'placeholders: { locations: [app.properties, secrets] }\nbeans: { x: "${user}:${password}:${tls.key}" }',
      'app.properties': 'user=me\npassword=none',
      'secrets/..2031_01_01/password': 'new\n',
      'secrets/..2031_01_01/tls/key': 'k',
      'secrets/..2030_01_01/password': 'old\n',
    })
    for (const [target, name] of [
      ['..2031_01_01', '..data'],
      ['..data/password', 'password'],
      ['..data/tls', 'tls'],
      ['gone', 'dangling'],
    ])
      symlinkSync(target, join(root, 'secrets', name))
    equal(right(await loadSource(join(root, 'secrets'))()).values, { password: 'new', 'tls.key': 'k' })
    same(right(resolve(right(await loadFile(join(root, 'app.yaml'))()))).beans.x, 'me:new:k')
  })

  test.slow('the limits hold, and a folder with the name of a file is refused', async () => {
    const half = 'x'.repeat(9 * 1024 * 1024)
    equal(tags(await loadSource(folder({ a: half, b: half }))()), ['LimitExceeded'])
    equal(tags(await loadSource(folder({ [`${'a/'.repeat(205)}b`]: 'x' }))()), ['LimitExceeded'])
    const root = folder({})
    mkdirSync(join(root, 'app.properties'))
    matches(only(await loadSource(join(root, 'app.properties'))()), /it is a folder/)
  })
})

suite('settings files', (test) => {
  test(".env has Docker Compose's quotes", async () => {
    const lines = String.raw`A="{\"colour\":\"#fff\"}"
B='Let\'s go' # comment
C="a\tb\\n\\"
D='a\tb'
E=a\tb
F="say \"
hi\"" # comment
G="\$5 ${'${x}'}"
H='C:\dir\'
I=""`
    equal(await valuesOf('.env', lines), {
      A: '{"colour":"#fff"}',
      B: "Let's go",
      C: 'a\tb\\n\\',
      D: 'a\\tb',
      E: 'a\\tb',
      F: 'say "\nhi"',
      G: '$5 ${x}',
      H: 'C:\\dir\\',
      I: '',
    })
  })

  test('a tagged merge key merges, and a quoted one does not', async () => {
    equal(await valuesOf('a.yaml', 'x: &x { a: 1 }\ny:\n  !!merge <<: *x\nz:\n  "<<": *x'), {
      'x.a': '1',
      'y.a': '1',
      'z.<<.a': '1',
    })
    matches(only(await loaded('a.yaml', 'x: !!merge <<')), /only text, numbers and booleans/)
  })

  test('in .properties, a lone backslash starts no key', () => {
    equal(right(parseProperties('\\\n# comment\n \\\n\\\n\na=1\\\n\\\n#2\nb=\\\\\n\\\n!c')), {
      a: '1#2',
      b: '\\',
    })
  })
})

suite('encodings', (test) => {
  const FORMATS = {
    'a.properties': (word) => `port=80\nx=${word}\n`,
    '.env': (word) => `port=80\nx="${word}"\n`,
    'a.yaml': (word) => `port: 80\nx: "${word}"\n`,
    'a.json': (word) => `{ "port": 80,\n"x": "${word}" }`,
    'a.xml': (word) => `<properties>\n<entry key="x">${word}</entry></properties>`,
  }

  test.slow(
    'text in an unstated encoding is refused with that encoding named, and read once it is stated',
    async () => {
      for (const [encoding, word] of [
        ['windows-1251', 'Привет'],
        ['windows-1251', 'я и ты'],
        ['KOI8-R', 'Москва'],
        ['Shift_JIS', '日本'],
        ['Shift_JIS', '表示'],
        ['EUC-JP', 'こんにちは'],
        ['GBK', '北京'],
        ['Big5', '台北'],
        ['EUC-KR', '안녕하세요'],
        ['windows-1250', 'Gdańsk'],
        ['windows-1250', 'Dvořák'],
        ['windows-1253', 'Αθήνα'],
        ['windows-1254', 'İstanbul'],
      ])
        for (const [name, around] of Object.entries(FORMATS)) {
          const bytes = iconv.encode(around(word), encoding)
          matches(only(await loaded(name, bytes)), new RegExp(`:2:\\d+ .*; it looks like ${encoding}\\b`))
          same(right(await loaded(name, bytes, { encoding })).values.x, word)
        }
    },
  )

  test('a short Russian word is refused too, with Windows-1251 among the likely encodings', async () => {
    for (const word of ['руб.', '100 р.', 'я', 'Да', 'база', 'РФ'])
      matches(
        only(await loaded('a.properties', iconv.encode(`x=${word}`, 'windows-1251'))),
        /looks like .*windows-1251/,
      )
  })

  test('Western text in Windows-1252 reads', async () => {
    for (const word of [
      'é',
      'äöüß',
      'informações',
      '¿Qué tal, señor?',
      'l’œuvre « déjà vu »',
      '„Größe“ – 10€',
      'rock’n’roll',
      '25 °C ± ½',
      'Þórður',
      'hääyö',
      'pässwörd§',
      '© Acme™',
    ])
      same((await valuesOf('a.properties', iconv.encode(`x=${word}`, 'windows-1252'))).x, word)
  })

  test('a stated encoding is decoded in full, under the names that Java has for it too', async () => {
    for (const [encoding, hex, word] of [
      ['MS949', '8c63', '똠'],
      ['Cp1251', 'a8', 'Ё'],
      ['Cp850', '81', 'ü'],
      ['ISO8859_15', 'a4', '€'],
      ['ISO-8859-1', '80e981', '€é\x81'],
      ['GB18030', '95328236', '𠀀'],
      ['ISO-2022-JP', '1b2442467c1b2842', '日'],
    ])
      same(right(await loaded('a.properties', Buffer.from(`783d${hex}`, 'hex'), { encoding })).values.x, word)
    same((await valuesOf('a.properties', iconv.encode('x=é', 'utf-32le', { addBOM: true }))).x, 'é')
    matches(only(await loaded('a.properties', Buffer.from('783d1b2442467c1b2842', 'hex'))), /looks like ISO-2022-JP/)
    matches(
      only(await loaded('a.properties', Buffer.from('783d81', 'hex'), { encoding: 'Shift_JIS' })),
      /:1:3 .*not valid Shift_JIS/,
    )
    matches(only(await loaded('a.properties', 'x=1', { encoding: 'base64' })), /not supported/)
  })
})
