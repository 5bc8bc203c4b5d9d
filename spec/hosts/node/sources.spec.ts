import { join } from 'node:path'
import { plan, resolve, selectProfiles } from 'beanfold'
import { fromYaml, parseProperties, toYaml } from 'beanfold/config'
import { loadFile } from 'beanfold/node'
import { equal, folder, left, matches, ok, only, right, same, suite } from '../../support.js'
import { lines, loaded, short } from '../../transformers/support.js'

const read = async (name, content, options?) => right(await loaded(name, content, options))
const valuesOf = async (name, content, profiles?) => (await read(name, content, { profiles })).values
const warningsOf = async (name, content, options?) => lines((await read(name, content, options)).warnings ?? [])

const ON = 'spring.config.activate.on-profile'

suite('documents by profile', (test) => {
  const YAML = `host: local
hosts: [a, b]
---
spring:
  config:
    activate:
      on-profile: prod
host: live
hosts: [c]
---
${ON}: "prod & (eu | uk)"
host: europe
---
${ON}: [test, ci]
host: memory
---
spring.profiles: "!prod"
debug: true
---
`
  const PROPERTIES = `host=local
hosts[0]=a
hosts[1]=b
#---
${ON}=prod
host=live
hosts[0]=c
!---
${ON}=prod & (eu | uk)
host=europe
#---
${ON}=test,ci
host=memory
#---
spring.profiles=!prod
debug=true
`

  test('a name with a comma is several profiles', async () => {
    same((await valuesOf('a.yaml', YAML, ['prod, eu'])).host, 'europe')
    const file = join(folder({ 'app.yaml': 'profiles: { eu: { beans: { a: 1 } } }' }), 'app.yaml')
    equal(right(resolve(right(await loadFile(file, { profiles: ['prod,eu'] })()))).beans, { a: 1 })
  })

  test('a misspelt condition gets a warning, and a key of the application gets none', async () => {
    const warned = (key) => warningsOf('a.yaml', `a: 1\n---\n${key}: prod\na: 2`)
    for (const key of ['spring.config.activte.on-profile', 'on-profile', 'spring.activate.on-profile'])
      matches((await warned(key)).join(), /a.yaml:3:\d+ .*this key is no condition/)
    for (const key of [ON, 'profile', 'shop.on-profile']) equal(await warned(key), [])
  })

  test('those whose condition holds count, a later one wins, and a list is replaced whole', async () => {
    for (const [name, text] of Object.entries({ 'a.yml': YAML, 'a.properties': PROPERTIES }))
      for (const [profiles, expected] of [
        [undefined, ['local', 'a', 'b', 'true']],
        [['prod'], ['live', 'c', undefined, undefined]],
        [
          ['uk', 'prod'],
          ['europe', 'c', undefined, undefined],
        ],
        [['ci'], ['memory', 'a', 'b', 'true']],
      ]) {
        const { values, warnings } = await read(name, text, { profiles })
        equal([values.host, values['hosts[0]'], values['hosts[1]'], values.debug], expected)
        equal([warnings, Object.keys(values).filter((key) => key.startsWith('spring'))], [undefined, []])
      }
  })

  test('without given profiles, the file says which are active; groups and includes always count', async () => {
    const rest = `---\n${ON}: dev\na: dev\n---\n${ON}: db\nb: db\n---\n${ON}: default\nc: default`
    const chosen = async (head, profiles?) => {
      const { a, b, c } = await valuesOf('a.yaml', `${head}\n${rest}`, profiles)
      return [a, b, c].filter(Boolean)
    }
    equal(await chosen(''), ['default'])
    equal(await chosen('spring.profiles.active: dev'), ['dev'])
    equal(await chosen('spring.profiles.active: dev', ['db']), ['db'])
    equal(await chosen('spring.profiles.active: ${BEANFOLD_NO_SUCH:db}'), ['db'])
    equal(await chosen('spring.profiles.default: dev'), ['dev'])
    equal(await chosen('spring.profiles.include: [db]', ['dev']), ['dev', 'db'])
    equal(await chosen('spring.profiles.group.all: dev, db', ['all']), ['dev', 'db'])
  })

  test('what Spring Boot would act on and beanfold cannot is a warning or an error', async () => {
    const cloud = 'a: 1\n---\nspring.config.activate.on-cloud-platform: kubernetes\na: 2'
    equal(await valuesOf('a.yaml', cloud), { a: '1' })
    matches(`${await warningsOf('a.yaml', cloud)}`, /^a.yaml:3:1 .*cannot be decided, so its document is left out/)
    matches(`${await warningsOf('a.yaml', 'spring.config.import: b.yaml')}`, /spring.config.import is not followed/)
    matches(`${await warningsOf('a.properties', `a=1\n# live\n#---\n${ON}=prod\na=2`)}`, /:3:1 .*starts no document/)
    matches(only(await loaded('a.yaml', `a: 1\n---\n${ON}: a & b | c`)), /:3:1 .*the profile expression is malformed/)
    matches(only(await loaded('a.properties', `a=1\n#---\n${ON}="prod"`)), /:3:1 .*is malformed/)
  })

  test('a line of dashes in a comment or a value separates nothing, and parseProperties reads as Java does', async () => {
    const text = '#---\n# Database\n#---\na=1\\\n#---\nb=2'
    equal(await valuesOf('a.properties', text), { a: '1#---', b: '2' })
    equal(await warningsOf('a.properties', text), [])
    equal(right(parseProperties(`a=1\n#---\n${ON}=prod\na=2`)), { a: '2', [ON]: 'prod' })
  })

  test('the locations of a bean file get the profiles of loadFile, and selectProfiles comes too late', async () => {
    const app = 'placeholders: { locations: a.yml }\nbeans: { host: "${host}" }'
    const path = join(folder({ 'app.yaml': app, 'a.yml': YAML }), 'app.yaml')
    same(right(resolve(right(await loadFile(path, { profiles: ['prod'] })()))).beans.host, 'live')
    const open = right(await loadFile(path)())
    const warningsWith = (active) => lines(right(plan(open, { transformers: [selectProfiles(active)] })).warnings)
    equal([warningsWith([]), warningsWith(['other'])], [[], []])
    matches(`${warningsWith(['prod'])}`, /chosen before selectProfiles.*\nGive the profiles to loadFile/)
  })
})

suite('the format of a settings file', (test) => {
  test('a name that tells none gets a warning, and the option format settles it', async () => {
    for (const name of ['app.toml', 'app.yaml.example', 'config'])
      matches(`${await warningsOf(name, 'a = 1')}`, /read as .properties.\nGive loadSource the option format/)
    for (const name of ['app.PROPERTIES', 'app.properties.example', '.env.example', 'prod.env'])
      equal(await warningsOf(name, 'a=1'), [])
    for (const [format, text] of Object.entries({
      yaml: 'a: "1"',
      json: '{ "a": 1 }',
      properties: 'a 1',
      env: 'export a="1"',
      xml: '<properties><entry key="a">1</entry></properties>',
    })) {
      const { values, warnings } = await read('app.yaml.example', text, { format })
      equal([values, warnings], [{ a: '1' }, undefined])
    }
    matches(only(await loaded('a', '', { format: 'toml' })), /"env" or "xml" as the option format/)
  })

  test("an encoding may have any of Java's usual names", async () => {
    for (const [encoding, hex, word] of [
      ['x-MacRoman', 'db8e', '€é'],
      ['MS874', 'a1', 'ก'],
      ['x-IBM737', '80', 'Α'],
      ['IBM00858', 'd5', '€'],
      ['Cp936', 'b1b1', '北'],
      ['EUC_JP_Solaris', 'c6fc', '日'],
      ['ISO2022JP', '1b2442467c1b2842', '日'],
      ['ISO8859_15_FDIS', 'a4', '€'],
      ['KOI8_R', 'f1', 'Я'],
    ])
      same((await read('a.properties', Buffer.from(`783d${hex}`, 'hex'), { encoding })).values.x, word)
  })

  test('no error of a parser quotes the text', async () => {
    const broken = {
      'a.yaml': ['a: @S', 'a: !S x', 'a: *S', 'a: |S', '%S\n---', 'a: "S\\S"', 'a: S: S', 'a: [S', 'S: 1\nS: 2', ']S'],
      'a.json': ['{ "a": S }', '{ "a": "S', '{ "S": 1, "S": 2 }'],
      'a.properties': ['a=S\\uS'],
      '.env': ['S', 'A="S', 'A="x"S'],
      'a.xml': ['<properties><entry key="a">x<S</entry></properties>', '<properties>&S;</properties>'],
    }
    for (const [name, texts] of Object.entries(broken))
      for (const text of texts) {
        const errors = short(JSON.stringify(left(await loaded(name, text.replaceAll('S', 'hunter2')))))
        ok(!errors.includes('hunter2'), errors)
      }
  })
})

suite('settings in a bean file', (test) => {
  test('toYaml writes them as they were written', () => {
    const text = `placeholders:
  - values:
      version: 1.10
      mask: 0x1F
      quoted: "8080"
      debug: False
      proxy: null
      tls: {}
      api.shop.test:
        ports: [ 080, "a,b" ]
      workers:
        - threads: 4
        - {}
    system: fallback

beans:
  a: 1
`
    same(right(toYaml(right(fromYaml(text)))), text)
  })
})
