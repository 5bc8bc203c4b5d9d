import { join } from 'node:path'
import { inspect } from 'node:util'
import {
  boolean,
  define,
  factory,
  fillPlaceholders,
  int,
  merge,
  only as onlyBeans,
  overrideProperties,
  pipeline,
  placeholder,
  plan,
  prefixed,
  ref,
  reload,
  resolve,
  settings,
  singleton,
  source,
  text,
} from 'beanfold'
import { fromYaml } from 'beanfold/config'
import { env, loadFile } from 'beanfold/node'
import * as t from 'io-ts'
import { z } from 'zod'
import { boom, equal, folder, matches, only, right, same, suite, Thing, tags } from '../support.js'
import { file, filled, lines, warnings } from './support.js'

const beans = (app, ...transformers) => right(resolve(app, { transformers, classes: { Thing } })).beans
const lenient = (...sources) => fillPlaceholders(sources, { ignoreUnresolvable: true })

suite('lists and empty values', (test) => {
  test('a record that has the key as a variable points to env()', () => {
    const said = (record) =>
      only(resolve(define({ a: text('${limits.max}') }), { transformers: [fillPlaceholders([record])] }))
    matches(said({ LIMITS_MAX: '1' }), /pass env\(\) in place of process.env/)
    same(said({ OTHER: '1' }).includes('env()'), false)
  })

  test('a later list replaces the whole list', async () => {
    const base = await file('a.yaml', 'brokers: [a, b]\nrelays: [{ host: a, port: 1 }, { host: b }]')
    const all = text('${brokers} ${brokers[0]:-} ${brokers[1]:-}')
    for (const [later, wanted] of [
      [await file('b.yaml', 'brokers: [c]'), 'c c -'],
      [await file('b.properties', 'brokers[0]=c'), 'c c -'],
      [await file('b.yaml', 'brokers: []'), ' - -'],
      [env({ BROKERS: 'c' }), 'c c -'],
      [{ 'brokers[1]': 'c' }, 'a,b a c'],
    ])
      same(right(filled(all, [later, base])), wanted)
    const relays = text('${relays[0].host} ${relays[0].port:none} ${relays[1].host:none}')
    same(right(filled(relays, [await file('b.yaml', 'relays: [{ host: c }]'), base])), 'c none none')
    same(right(filled(relays, [env({ RELAYS_0_HOST: 'c' }), base])), 'c 1 b')
  })

  test('so it does in a settings bean', async () => {
    const root = folder({
      'app.yaml': 'beans: { all: { $settings: { locations: [a.yaml, b.yaml] } } }',
      'a.yaml': 'l: [a, b]',
      'b.yaml': 'l: [c]',
    })
    equal(beans(right(await loadFile(join(root, 'app.yaml'))())).all, { l: 'c', 'l[0]': 'c' })
  })

  test('an empty value that its converter refuses gives way to the default', () => {
    const empty = [env({ PORT: '' })]
    for (const options of [{}, { ignoreUnresolvable: true }])
      equal(
        [
          placeholder('port', { as: int, default: 80 }),
          placeholder('port', { as: boolean, default: '${other:on}' }),
          text('${port:80}', { as: z.number() }),
          placeholder('port', { default: 'x' }),
          text('${port:80}'),
        ].map((injection) => right(filled(injection, empty, options))),
        [80, true, 80, '', ''],
      )
    same(
      only(filled(placeholder('port', { as: int }), empty)),
      'TypeMismatch: the setting "port" from the environment (PORT) is empty, but must be a valid int.\nNeeded by "x".',
    )
  })

  test('so it does where the type is that of a property, a class entry or a named converter', () => {
    class Server {
      port = 0
      constructor(readonly options) {}
    }
    const app = fromYaml(
      'beans:\n  a: { class: Server, args: [{ n: "${port:1}" }], properties: { port: "${port:2}" } }\n  b: { $placeholder: port, as: port, default: 3 }',
    )
    const classes = { Server: { class: Server, args: [z.object({ n: z.number() })] } }
    const { a, b } = right(
      resolve(right(app), {
        classes,
        converters: { port: z.number() },
        transformers: [fillPlaceholders([{ port: '' }])],
      }),
    ).beans
    equal([a.options, a.port, b], [{ n: 1 }, 2, 3])
  })
})

suite('warnings about settings', (test) => {
  const sized = define({ x: placeholder('pool.size', { as: int, default: 10 }) })
  const slip = (place, key, meant) =>
    `${place} InvalidConfig: nothing reads the setting "${key}", and "${meant}" is not set.\nDid you mean "${meant}"?`

  test('a key that nothing reads, close to one that fell back on its default', async () => {
    const fill = fillPlaceholders([await file('a.properties', 'other=1\npool.sise=5')])
    const warning = slip('a.properties:2:1', 'pool.sise', 'pool.size')
    for (const app of [
      sized,
      define({ x: text('${pool.size:1}') }),
      define({ x: settings('pool', t.partial({ size: int })) }),
    ]) {
      equal(warnings(app, fill), [warning])
      equal(warnings(right(fill(app))), [warning])
    }
    equal(warnings(sized, lenient(await file('a.properties', '\npool.sise=5'))), [warning])
    equal(warnings(sized, fillPlaceholders([await file('.env', 'POOL_SISE=5')])), [
      slip('.env:1:1', 'POOL_SISE', 'pool.size'),
    ])
    equal(tags(plan(sized, { transformers: [fill], strict: true })), ['InvalidConfig'])
  })

  test('in a section, also a misspelt object, list or word break', async () => {
    const app = define({
      x: settings(
        'db',
        z.object({
          pool: z.object({ n: z.number() }).optional(),
          hosts: z.array(z.string()).optional(),
          maxSize: z.number().default(1),
        }),
      ),
    })
    equal(
      warnings(
        app,
        fillPlaceholders([await file('a.yaml', 'db:\n  pol: { n: 1 }\n  hots: [a, b]\n  max_size: 2')]),
      ).map((line) => /"(.*?)".*"(.*?)"/.exec(line).slice(1)),
      [
        ['db.pol.n', 'db.pool'],
        ['db.hots', 'db.hosts'],
        ['db.max_size', 'db.maxSize'],
      ],
    )
  })

  test('not for a key that something reads, a variable, or a mere neighbour', async () => {
    const given = await file('a.properties', 'pool.sise=5\npool2.size=1\npool.minConnections=1')
    const also = (injection) => merge(sized, define({ y: injection, z: text('${pool.maxConnections:1}') }))
    equal(warnings(also(text('${pool.sise}')), fillPlaceholders([given])), [])
    equal(warnings(also(text('${pool.sise}')), lenient({ 'pool.sise': '1' }), fillPlaceholders([given])), [])
    equal(
      warnings(also(singleton(Thing, [text('${pool.sise}')], { when: { on: true } })), fillPlaceholders([given])),
      [],
    )
    equal(warnings(sized, fillPlaceholders([env({ POOL_SISE: '1' })])), [])
  })

  test('a file that hides a real variable', async () => {
    const project = (system) =>
      join(
        folder({
          'app.yaml': `placeholders: { locations: .env, system: ${system} }\nbeans: { x: "\${db.url}" }`,
          '.env': 'DB_URL=file',
        }),
        'app.yaml',
      )
    const load = async (mode, DB_URL) => right(await loadFile(project(mode), { system: { DB_URL } })())
    same(beans(await load('fallback', 'real')).x, 'file')
    const [warning, ...others] = warnings(await load('fallback', 'real'))
    matches(
      warning,
      /^\.env:1:1 InvalidConfig: the setting "db.url" of \.env hides that of the environment \(DB_URL\)\.\n.*`system: override`/,
    )
    equal([others, warnings(await load('override', 'real')), warnings(await load('fallback', 'file'))], [[], [], []])
    const section = define({ x: settings('db', t.type({ url: t.string })) })
    same(warnings(section, fillPlaceholders([await file('a.yaml', 'db.url: a'), env({ DB_URL: 'b' })])).length, 1)
  })

  test("the shell's operators", () => {
    const about = (template, given = {}) => warnings(define({ x: text(template) }), fillPlaceholders([given]))
    equal(about('${PORT:-80}'), [
      'InvalidConfig: the default of "PORT" is -80, since ":-" is no operator here.\nWrite ${PORT:default}. For a negative number, put a space before it.',
    ])
    equal(
      [
        about('${PORT:-80}', { PORT: '1' }),
        about('${db.host:-local}'),
        about('${A:?unset}'),
        about('${a}', { a: '${B:=x}' }),
      ].map(({ length }) => length),
      [1, 1, 1, 1],
    )
    equal(about('${retries:-1} ${clock.skew:-5} ${PORT: -80} ${flags:--quiet} ${mark:-}'), [])
  })
})

suite('warnings about what may be dropped', (test) => {
  const sized = (options?) => singleton(Thing, [text('${pool.size:1} ${PORT:-80}')], options)

  test('they count only if the definition stays', async () => {
    const fill = fillPlaceholders([await file('a.properties', 'pool.sise=5')])
    const app = define({ pool: sized(), user: ref('pool'), other: text('x') })
    const spare = define({ pool: sized({ fallback: true }) })
    equal(
      [
        onlyBeans(app, ['other']),
        onlyBeans(app, ['user']),
        onlyBeans(right(fill(app)), ['other']),
        merge(spare, define({ pool: text('x') })),
        spare,
      ].map((each) => warnings(each, fill).length),
      [0, 2, 0, 0, 2],
    )
  })
})

suite('a section in a running application', (test) => {
  const Db = z.object({ password: z.string(), size: z.number().default(1) })
  const options = (given) => ({ transformers: [fillPlaceholders([given])], converters: { Db }, classes: { Thing } })
  const app = right(fromYaml('beans: { pool: { class: Thing, args: [{ $section: db, as: Db }] } }'))

  test('a reload rebuilds its bean only if one of its settings changed', async () => {
    const first = right(resolve(app, options({ 'db.password': 'a' })))
    const { pool } = first.beans
    const second = right(await reload(first, app, options({ 'db.password': 'a', 'db.other': 'b' }))())
    same(second.beans.pool, pool)
    const third = right(await reload(second, app, options({ 'db.password': 'a', 'db.size': '2' }))())
    equal(third.beans.pool.args, [{ password: 'a', size: 2 }])
  })

  test('its values show neither in a plan nor in a failure', () => {
    const given = options({ 'db.password': 'hunter2' })
    const planned = right(plan(app, given))
    same(`${JSON.stringify(planned)} ${inspect(planned, { depth: null })}`.includes('hunter2'), false)
    const connect = factory(({ password }) => {
      throw new Error(`refused ${password}`)
    })
    matches(only(resolve(define({ x: singleton(connect, [settings('db', Db)]) }), given)), /refused \$\{db.password\}/)
  })

  test('its converter must be a schema', () => {
    const named = (as) => only(plan(right(fromYaml(`beans: { x: { $section: db, as: ${as} } }`)), options({})))
    matches(named('DB'), /there is no converter "DB"\.\nDid you mean "Db"/)
    matches(named('int'), /the section "db" needs a schema/)
  })
})

suite('conditions', (test) => {
  const when = (condition, injection = text('on')) => define({ x: singleton(Thing, [injection], { when: condition }) })
  const holds = (wanted, given) => 'x' in beans(when({ k: wanted }), fillPlaceholders([{ k: given }]))

  test('values are compared by what they mean', () => {
    equal(
      [holds(true, 'yes'), holds(true, ' TRUE'), holds('on', '1'), holds(80, '80'), holds('redis', 'Redis')],
      [true, true, true, true, true],
    )
    equal(
      [holds(true, 'no'), holds(false, 'maybe'), holds(80, '81'), holds('80', '080'), holds(false, undefined)],
      [false, false, false, false, false],
    )
  })

  test('the branch that is not taken needs no settings, and says why without the value', () => {
    const { entries } = right(
      fillPlaceholders([source('app', { a: 'hunter2' })])(when({ a: 'redis', b: true }, placeholder('nope'))),
    )
    equal(entries, [
      { _tag: 'Absent', name: 'x', reason: 'the setting "a" from app is not "redis", and the setting "b" is not set' },
    ])
  })

  test('several fillers may each decide a part, and none at all leaves it unmet', () => {
    const app = when({ a: 1, b: 2 }, text('${c}'))
    equal(beans(app, lenient({ a: '1', c: 'C' }), fillPlaceholders([{ b: '2' }])).x.args, ['C'])
    equal([beans(app, lenient({ a: '1' })), beans(app)], [{}, {}])
  })

  test('a key that is not set but close to one that is gets a warning', () => {
    const warning =
      'InvalidConfig: in "x", the condition\'s setting "cache.enabled" is not set, but app has "cache.enable".\nDid you mean "cache.enable"?'
    const [app, given] = [when({ 'cache.enabled': true }), source('app', { 'cache.enable': 'true' })]
    equal([warnings(app, fillPlaceholders([given])), warnings(app, lenient(given))], [[warning], [warning]])
    equal(warnings(app, lenient(given), fillPlaceholders([{ 'cache.enabled': 'no' }])), [])
  })

  test('a transformer that fails is the only error', () => {
    const app = merge(when({ a: 1 }), when({ a: 2 }), define({ y: ref('x'), z: settings('db', t.type({ n: int })) }))
    equal(lines(plan(app, { transformers: [boom] }).left), ['InvalidConfig: a transformer failed: boom.'])
  })
})

suite('a copy with settings of its own', (test) => {
  const args = [
    placeholder('a', { default: '${b}' }),
    text('${db.${stage}}/${nope:${b}}'),
    settings('db', t.type({ dev: t.string })),
  ]
  const app = prefixed('orders', define({ x: singleton(Thing, args, { when: { on: true } }) }), { settings: 'o' })
  const given = {
    'o.on': 'true',
    'o.b': 'B',
    'o.stage': 'dev',
    'o.db.dev': '${shared}',
    shared: 'S',
    'o.shared': 'wrong',
  }

  test('its own keys have the prefix, once, and those in values do not', () => {
    const { shared, ...rest } = given
    for (const fill of [
      fillPlaceholders([given]),
      pipeline(lenient({}), lenient(rest), fillPlaceholders([{ shared, 'o.b': 'B' }])),
    ])
      equal(beans(app, fill)['orders.x'].args, ['B', 'S/B', { dev: 'S' }])
  })

  test('errors name the full key, with or without a filler', () => {
    const lacking = prefixed(
      'orders',
      define({ x: singleton(Thing, [placeholder('a'), text('${b}'), settings('db', t.type({ c: int }))]) }),
      { settings: 'o' },
    )
    for (const transformers of [[], [fillPlaceholders([{ a: '', b: '' }])]])
      equal(
        plan(lacking, { transformers }).left.map(({ key }) => key),
        ['o.a', 'o.b', 'o.db.c'],
      )
  })

  test('an override reaches an id with dots, and the shortest id of a bean still wins', () => {
    class Pool {
      size = 1
      repo = { size: 1 }
    }
    const copy = prefixed('orders', define({ repo: singleton(Pool) }))
    const override = overrideProperties({ 'orders.repo.size': '2' })
    same(beans(copy, override)['orders.repo'].size, 2)
    const both = beans(merge(copy, define({ orders: singleton(Pool) })), override)
    equal([both.orders.repo.size, both['orders.repo'].size], [2, 1])
  })
})
