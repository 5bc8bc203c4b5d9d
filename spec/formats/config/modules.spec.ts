import { join } from 'node:path'
import { define, fillPlaceholders, merge, plan, report, resolve, start, value } from 'beanfold'
import { fromJson, fromYaml } from 'beanfold/config'
import { loadFile } from 'beanfold/node'
import * as t from 'io-ts'
import { equal, folder, left, matches, ok, only, right, same, suite, Thing, tags } from '../../support.js'

const classes = { Thing }
const loaded = (files, options?) => loadFile(join(folder(files), 'app.yaml'), { system: {}, ...options })()
const resolved = async (files, options?) => resolve(right(await loaded(files, options)), { classes })
const read = (text) => fromYaml(text, { file: 'app.yaml' })

const STORAGE = `
exports: [repo]
beans:
  log: { $required: true }
  pool: { class: Thing, args: ["\${db.url:none}"] }
  repo: { class: Thing, args: [{ $ref: pool }, { $ref: log }] }
`

suite('a bean file as a module', (test) => {
  test('hides what it does not export, under the name of the file', async () => {
    const files = { 'storage.yaml': STORAGE, 'app.yaml': 'imports: storage.yaml\nbeans: { log: L, pool: own }' }
    const { beans } = right(await resolved(files))
    equal({ ...beans }, { repo: new Thing(new Thing('none'), 'L'), log: 'L', pool: 'own' })
    const outside = { ...files, 'app.yaml': 'imports: storage.yaml\nbeans: { log: L, a: { $ref: pool } }' }
    matches(only(await resolved(outside)), /private.*storage|storage.*private/s)
  })

  test("a bean that a profile leaves out while loading does not uncover the host's", async () => {
    const beans = 'beans: { pool: { class: Thing, profiles: [dev] }, repo: { $ref: pool } }'
    for (const [imported, text, id] of [
      ['db.yaml', `exports: repo\n${beans}`, 'db/pool'],
      ['{ location: db.yaml, prefix: a }', beans, 'a.pool'],
    ]) {
      const files = { 'db.yaml': text, 'app.yaml': `imports: [${imported}]\nbeans: { pool: host }` }
      const [error] = left(await resolved(files, { profiles: ['prod'] }))
      equal(
        [error.id, error.hint],
        [id, 'Its definition is left out, since it is for the profile "dev", and the active profile is "prod".'],
      )
    }
  })

  test('a need that nobody meets names the module, at its line', () => {
    const result = plan(right(fromYaml(STORAGE, { file: 'conf/storage.yaml' })), { classes })
    equal(tags(result), ['MissingBean'])
    matches(only(result), /^conf\/storage.yaml:\d.*"log".*"storage"/s)
  })

  test('two files of one name stay apart, and so do two texts of none', async () => {
    const module = (id) => `exports: ${id}\nbeans: { pool: of-${id}, ${id}: { $ref: pool } }`
    const files = { 'a/db.yaml': module('a'), 'b/db.yaml': module('b'), 'c/b/db.yaml': module('c') }
    const { beans } = right(await resolved({ ...files, 'app.yaml': `imports: [${Object.keys(files)}]` }))
    equal({ ...beans }, { a: 'of-a', b: 'of-b', c: 'of-c' })
    const texts = merge(right(fromYaml(module('a'))), right(fromYaml(module('b'))))
    equal({ ...right(resolve(texts)).beans }, { a: 'of-a', b: 'of-b' })
  })

  test('what it imports stays public and counts once, and may be exported or overridden', async () => {
    const { beans } = right(
      await resolved({
        'shared.yaml': 'beans: { log: L, level: info }',
        'a.yaml': 'imports: shared.yaml\nexports: [a, log]\nbeans: { a: { $ref: log } }',
        'b.yaml': 'imports: shared.yaml\nexports: [log]\nbeans: { b: 1, level: { $text: debug, override: true } }',
        'app.yaml': 'imports: [a.yaml, b.yaml]',
      }),
    )
    equal({ ...beans }, { log: 'L', level: 'debug', a: 'L' })
  })

  test('its settings beans and overrides follow its private ids', async () => {
    const { beans } = right(
      await resolved({
        's.properties': 'k=v',
        'm.yaml': `exports: both\noverrides: { values: { pool.args: tuned } }\nbeans:
  pool: { class: Thing }
  props: { $settings: { locations: s.properties } }
  both: [{ $ref: pool }, { $ref: props }]`,
        'app.yaml': 'imports: [{ location: m.yaml, prefix: one }, m.yaml]',
      }),
    )
    const both = [new Thing('tuned'), { k: 'v' }]
    equal({ ...beans }, { 'one.both': both, both })
  })

  test('may export a bean that the active profiles leave out', async () => {
    const files = { 'app.yaml': 'exports: [a, b]\nbeans: { a: 1, b: { $value: 2, profiles: dev } }' }
    equal({ ...right(await resolved(files, { profiles: ['prod'] })).beans }, { a: 1 })
  })

  test('a wrong export has its place and a suggestion', async () => {
    const text = 'beans: { repo: 1 }\nexports: [rep]'
    const fault =
      'app.yaml:2:10 InvalidConfig: the module "app" exports "rep", but has no such bean.\nDid you mean "repo"?'
    same(only(read(text)), fault)
    ok(only(await loaded({ 'app.yaml': `${text}\nimports: b.yaml`, 'b.yaml': 'beans: { b: 1 }' })).endsWith(fault))
    matches(only(fromJson('{ "module": "m", "exports": "a" }')), /the module "m" exports "a"/)
  })
})

suite('an import with a prefix', (test) => {
  test('makes a copy with its own beans and settings, which shares what it requires', async () => {
    const { beans } = right(
      await resolved({
        'storage.yaml': STORAGE,
        'app.yaml': `imports:
  - { location: storage.yaml, prefix: orders, settings: orders }
  - { location: storage.yaml, prefix: users }
  - { location: ./storage.yaml, prefix: users }
placeholders: { values: { orders.db.url: first, db.url: second } }
beans: { log: { class: Thing } }`,
      }),
    )
    equal(Object.keys(beans), ['orders.repo', 'users.repo', 'log'])
    equal([beans['orders.repo'].args[0].args, beans['users.repo'].args[0].args], [['first'], ['second']])
    same(beans['orders.repo'].args[1], beans['users.repo'].args[1])
  })

  test('copies what the file imports too, XML included, and nests', async () => {
    const { beans } = right(
      await resolved({
        'leaf.xml': `<beans><bean id="t" abstract="true" class="Thing"><constructor-arg ref="Thing"/></bean>
          <bean id="a" name="b" parent="t"/><bean class="Thing"/></beans>`,
        'mid.yaml': 'imports: { location: leaf.xml, prefix: in }',
        'app.yaml': 'imports: [{ location: mid.yaml, prefix: x }, { location: mid.yaml, prefix: y }]',
      }),
    )
    equal(Object.keys(beans), ['x.in.a', 'x.in.b', 'x.in.Thing#0', 'y.in.a', 'y.in.b', 'y.in.Thing#0'])
    same(beans['y.in.b'].args[0], beans['y.in.Thing#0'])
  })

  test('a wrong prefix has its place and a suggestion', async () => {
    matches(
      only(await loaded({ 'a.yaml': 'beans: { a: 1 }', 'app.yaml': '\nimports: { location: a.yaml, prefix: a. }' })),
      /app.yaml:2:10 InvalidConfig: "a." cannot be a prefix of ids.\nDid you mean "a"\?/,
    )
    matches(only(read('imports: { location: a.yaml, prefx: a }')), /^app.yaml:1:30 .*\nDid you mean "prefix"\?/)
    matches(only(read('imports: { location: a.yaml, settings: a }')), /settings is for a copy, which needs a prefix/)
  })
})

suite('conditions in a bean file', (test) => {
  test('a bean depends on settings, or gives way, and the branch not taken needs nothing', async () => {
    const files = {
      'base.yaml': 'beans: { cache: { $text: memory, fallback: true } }',
      'app.yaml': `imports: base.yaml\nplaceholders: {}\nbeans:
  cache: { $text: "redis \${url}", when: { cache.type: redis, cache.on: true } }
  other: { class: Unknown, when: { cache.type: other } }
  props: { $settings: { locations: absent.properties }, when: { cache.type: other } }`,
    }
    const beansFor = async (system) => ({ ...right(await resolved(files, { system })).beans })
    equal(await beansFor({}), { cache: 'memory' })
    equal(await beansFor({ CACHE_TYPE: 'redis', CACHE_ON: 'true', URL: 'u' }), { cache: 'redis u' })
    equal(tags(await resolved(files, { system: { CACHE_TYPE: 'other' } })).sort(), [
      'ResourceUnreadable',
      'UnknownClass',
    ])
  })

  test('a wrong condition has its place and a suggestion', () => {
    const fault = (when) => only(read(`beans:\n  a: { class: A, when: ${when} }`))
    matches(fault('cache.on'), /^app.yaml:2:24 .*expected a map of settings.*\nDid you mean "\{ cache.on: true \}"\?/)
    matches(fault('mode=fast'), /Did you mean "\{ mode: fast \}"\?/)
    matches(fault('{ cache: { type: redis } }'), /^app.yaml:2:33 .*\nDid you mean "cache.type"\?/)
    for (const when of ['{}', '[a]', '{ a: null }', '{ a: [1] }']) matches(fault(when), /^app.yaml:2:\d+ InvalidConfig/)
    matches(report(left(read('beans: { a: [{ $bean: { class: A, when: { k: 1 } } }] }'))), /unknown key "when"/)
  })
})

suite('more forms of a bean file', (test) => {
  test('$section gives the settings below a prefix as one object', () => {
    const app = right(read('beans: { db: { $section: db, as: Db } }'))
    const options = {
      converters: { Db: t.type({ url: t.string, size: t.number }) },
      transformers: [fillPlaceholders([{ 'db.url': '007', 'db.size': '5' }])],
    }
    equal(right(resolve(app, options)).beans.db, { url: '007', size: 5 })
  })

  test('a lazy reference with async gives a promise of the bean', async () => {
    const app = read('beans: { a: [{ $ref: b, lazy: true, async: true }], b: { factory: f, async: true, lazy: true } }')
    const { beans } = right(await start(right(app), { classes: { f: async () => 7 } })())
    same(await beans.a[0](), 7)
    matches(only(read('beans: { a: { $ref: b, async: true } }')), /only a lazy reference can be async.\nAdd lazy: true/)
  })

  test('defaults hold for each bean that does not say otherwise', () => {
    class Car {
      engine
      ready = false
      afterPropertiesSet() {
        this.ready = true
      }
    }
    const app = read(`defaults: { autowire: byName, callbacks: true }
beans: { a: [{ $bean: { class: Car } }], b: { class: Car, autowire: no, callbacks: false } }`)
    const { beans } = right(resolve(merge(right(app), define({ engine: value('V8') })), { classes: { Car } }))
    equal(
      [{ ...beans.a[0] }, { ...beans.b }],
      [
        { engine: 'V8', ready: true },
        { engine: undefined, ready: false },
      ],
    )
  })
})
