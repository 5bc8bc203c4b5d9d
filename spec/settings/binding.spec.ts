import { inspect } from 'node:util'
import { type } from 'arktype'
import {
  define,
  factory,
  fillPlaceholders,
  int,
  orThrow,
  placeholder,
  plan,
  reload,
  resolve,
  settings,
  singleton,
  source,
  text,
} from 'beanfold'
import { env } from 'beanfold/node'
import * as t from 'io-ts'
import { fromNullable } from 'io-ts-types/lib/fromNullable.js'
import { NumberFromString } from 'io-ts-types/lib/NumberFromString.js'
import { withValidate } from 'io-ts-types/lib/withValidate.js'
import * as v from 'valibot'
import { z } from 'zod'
import { z as z3 } from 'zod/v3'
import { equal, left, matches, ok, only, right, same, suite, tags } from '../support.js'
import { file, filled, lines, warnings } from '../transformers/support.js'

const section = (schema, ...sources) => filled(settings('db', schema), sources)
const read = (schema, ...sources) => right(section(schema, ...sources))
const yaml = (body) => file('a.yaml', `db:\n  ${body.replaceAll('\n', '\n  ')}`)
const json = (db) => file('a.json', JSON.stringify({ db }))
const firstLines = (result) => lines(left(result)).map((entry) => entry.split('\n')[0])
const warned = (schema, ...sources) => warnings(define({ x: settings('db', schema) }), fillPlaceholders(sources))

const Texts = z.record(z.string(), z.string())
const Hosts = z.record(z.string(), z.object({ port: z.number().default(80) }))

suite('a source keeps what was written', (test) => {
  test('keys are whole', async () => {
    const keys = { '.html': 'a', '/pets/[id]': 'b', '[::1]': 'c', 'a..b': 'd', '': 'e', 'ids[]': 'f', 'x[0]': 'g' }
    for (const schema of [Texts, t.record(t.string, t.string), z.record(z.string(), z.unknown())])
      equal(read(schema, await json(keys)), keys)
    equal(read(Hosts, await yaml('api.shop.test: { port: 8443, note: x }\napi: {}')), {
      'api.shop.test': { port: 8443 },
      api: { port: 80 },
    })
  })

  test("in flat keys, a record's key ends where the shape takes the rest", () => {
    equal(read(Hosts, { 'db.api.shop.test.note': 'x', 'db.api.shop.test.port': '1', 'db[a.port].port': '2' }), {
      'api.shop.test': { port: 1 },
      'a.port': { port: 2 },
    })
    equal(read(Hosts, env({ DB_API_SHOP_TEST_PORT: '2' }), { 'db.api.shop.test.port': '1' }), {
      'api.shop.test': { port: 2 },
    })
    for (const schema of [Texts, z3.record(z3.string())]) equal(read(schema, { 'db.ids[]': '7' }), { 'ids[]': '7' })
  })

  test('a dotted key of a file still reaches nested fields', async () => {
    equal(read(z.object({ pool: z.object({ size: z.number() }) }), await yaml('pool.size: 5')), { pool: { size: 5 } })
    equal(read(Hosts, await yaml('eu.port: 5')), { eu: { port: 5 } })
    equal(read(Texts, await yaml('com: { example: x }')), { 'com.example': 'x' })
  })

  test('empty maps get their defaults', async () => {
    const Worker = z.object({ threads: z.number().default(1) })
    equal(
      read(
        z.object({ tls: Worker.optional(), workers: z.array(Worker) }),
        await yaml('tls: {}\nworkers: [{ threads: 4 }, {}]'),
      ),
      {
        tls: { threads: 1 },
        workers: [{ threads: 4 }, { threads: 1 }],
      },
    )
  })

  test('null and bare values count where the shape takes them', async () => {
    const either = z.union([z.string(), z.boolean()])
    const schema = z.object({
      a: z.string().nullable(),
      b: either,
      c: either,
      d: z.string(),
      o: z.object({ n: z.number() }).nullable(),
      p: z.object({ n: z.number() }),
    })
    const earlier = await yaml('a: x\no: { n: 1 }\np: { n: 2 }')
    equal(read(schema, await yaml('a: null\nb: false\nc: "false"\nd: 007\no: ~\np:'), earlier), {
      a: null,
      b: false,
      c: 'false',
      d: '007',
      o: null,
      p: { n: 2 },
    })
  })

  test('a reload tells null from an empty text', async () => {
    const app = define({
      x: settings('db', z.object({ a: z.string().nullable() })),
      y: placeholder('db.a', { as: z.string().nullable() }),
      z: singleton(
        factory((a) => a),
        [settings('db', z.object({ a: z.string().nullable() }))],
      ),
    })
    const options = async (body) => ({ transformers: [fillPlaceholders([await yaml(body)])] })
    const context = right(resolve(app, await options('a: ""')))
    equal(
      { ...right(await reload(context, app, await options('a:'))()).beans },
      { x: { a: null }, y: null, z: { a: null } },
    )
  })

  test("a program's change to the values of a source wins over its tree", async () => {
    const loaded = await yaml('a: 1\nb: 2\nc: 3')
    const { 'db.c': _, ...values } = loaded.values
    equal(read(Texts, { ...loaded, values: { ...values, 'db.a': 'new' } }), { a: 'new', b: '2' })
  })
})

suite('a placeholder reads a value as a section does', (test) => {
  test('lists, maps and bare values', async () => {
    const sources = [await yaml('dns: ["cn=a,ou=b", "${db.on}"]\non: false\npool: { size: 5 }')]
    const List = z.array(z.string())
    for (const injection of [
      placeholder('db.dns', { as: List }),
      text('${db.dns}', { as: List }),
      placeholder('db.dns', { as: z3.array(z3.string()) }),
    ])
      equal(right(filled(injection, sources)), ['cn=a,ou=b', 'false'])
    same(right(filled(placeholder('db.on', { as: z.union([z.string(), z.boolean()]) }), sources)), false)
    equal(right(filled(placeholder('db.pool', { as: t.type({ size: int }) }), sources)), { size: 5 })
    equal(right(filled(placeholder('l', { as: List }), [env({ L_0: 'a,b', L_1: 'c' })])), ['a,b', 'c'])
  })

  test("a map is read by a named converter too, but a neighbour's variable is no part of it", async () => {
    const Pool = z.object({ size: z.number() })
    const app = define({
      pool: placeholder('db.pool', { as: 'Pool', default: { size: 1 } }),
      plain: placeholder('db.pool', { as: 'Plain', default: '7' }),
      headers: placeholder('headers', { as: Texts, default: { a: 'b' } }),
    })
    for (const ignoreUnresolvable of [false, true]) {
      const transformers = [
        fillPlaceholders([env({ HEADERS_TIMEOUT: '5' }), await yaml('pool: { size: 50 }')], { ignoreUnresolvable }),
      ]
      equal(
        { ...right(resolve(app, { transformers, converters: { Pool, Plain: int } })).beans },
        { pool: { size: 50 }, plain: 7, headers: { a: 'b' } },
      )
    }
  })

  test('so does a named converter, and a property that holds a list', async () => {
    class Ldap {
      dns = []
    }
    const app = define({
      named: placeholder('db.dns', { as: 'List' }),
      ldap: singleton(Ldap, [], { properties: { dns: placeholder('db.dns') } }),
    })
    const transformers = [fillPlaceholders([await file('a.properties', 'db.dns[0]=cn=a,ou=b\ndb.dns[1]=c')])]
    const { named, ldap } = right(resolve(app, { transformers, converters: { List: z.array(z.string()) } })).beans
    equal(
      [named, ldap.dns],
      [
        ['cn=a,ou=b', 'c'],
        ['cn=a,ou=b', 'c'],
      ],
    )
  })
})

suite('a declared shape', (test) => {
  test('is run once', () => {
    const schemas = [
      z.object({ port: z.number(), pool: z.object({ on: z.boolean().optional() }), tags: z.array(z.string()) }),
      v.object({ port: v.number(), pool: v.object({ on: v.optional(v.boolean()) }), tags: v.array(v.string()) }),
      type({ port: 'number', pool: { 'on?': 'boolean' }, tags: 'string[]' }),
    ]
    let runs = 0
    const counted = () => ++runs > 0
    const io = t.type({ port: int, pool: t.partial({ on: t.boolean }), tags: t.array(t.string) })
    for (const schema of [
      schemas[0].refine(counted),
      v.pipe(schemas[1], v.check(counted)),
      schemas[2].narrow(counted),
      t.brand(io, counted, 'Db'),
    ]) {
      runs = 0
      equal([read(schema, env({ DB_PORT: '1', DB_TAGS: 'a' })), runs], [{ port: 1, pool: {}, tags: ['a'] }, 1])
    }
  })

  test('decides the type, whatever the schema would make of text', () => {
    const schema = z.object({
      port: z.number().catch(80),
      debug: z.coerce.boolean(),
      id: z.string().default(() => `${Math.random()}`),
      big: z.bigint().optional(),
    })
    const { id, ...rest } = read(schema, env({ DB_PORT: '8080', DB_DEBUG: 'false', DB_BIG: '5' }))
    equal(rest, { port: 8080, debug: false, big: 5n })
    equal(firstLines(section(schema, env({ DB_DEBUG: 'maybe' }))), [
      'TypeMismatch: the setting "db.debug" from the environment (DB_DEBUG) is not a valid boolean.',
    ])
  })

  test('refuses a whole number that zod would round', () => {
    const schema = z.object({ id: z.coerce.number() })
    equal(read(schema, env({ DB_ID: '100000000000000000000' })), { id: 1e20 })
    equal(firstLines(section(schema, env({ DB_ID: '9007199254740993' }))), [
      'TypeMismatch: the setting "db.id" from the environment (DB_ID) is not a valid number.',
    ])
  })

  test("is what zod accepts, whatever a schema's metadata says", async () => {
    const schema = z.object({
      a: z.number().meta({ type: 'string' }),
      b: z.string().meta({ type: 'integer' }),
      c: z
        .number()
        .optional()
        .meta({ enum: [1, 2] }),
      d: z.array(z.number()).meta({ type: 'string' }),
    })
    equal(read(schema, await yaml('a: 5\nb: 5\nc: 5\nd: 5,6')), { a: 5, b: '5', c: 5, d: [5, 6] })
  })

  test("includes ArkType's bigint", () => {
    let runs = 0
    const schema = type({ a: 'bigint', b: 'bigint = 3n', c: type('string').narrow(() => ++runs > 0) })
    equal([read(schema, env({ DB_A: '5', DB_C: 'x' })), runs], [{ a: 5n, b: 3n, c: 'x' }, 1])
  })

  test('takes the lists that ArkType cannot put in a JSON Schema', async () => {
    const schema = type({ a: ['...', 'string[]', 'number'], b: 'object' })
    equal(read(schema, await yaml('a: [x, y, 2]\nb: [x]')), { a: ['x', 'y', 2], b: ['x'] })
    equal(tags(section(schema, await yaml('a: [2]\nb: x'))), ['TypeMismatch'])
  })

  test('gives way to another reading that the schema wants', () => {
    const schema = z.object({ url: z.url().optional(), size: z.union([z.string().regex(/px$/), z.number()]) })
    equal(read(schema, env({ DB_URL: '', DB_SIZE: '5' })), { size: 5 })
    const Seconds = withValidate(t.number, (input, context) =>
      typeof input === 'string' ? t.success(Number.parseInt(input, 10)) : t.failure(input, context),
    )
    equal(
      read(t.type({ a: Seconds, b: Seconds, c: fromNullable(t.type({ n: t.number }), { n: 1 }) }), {
        'db.a': '5',
        'db.b': '6s',
      }),
      { a: 5, b: 6, c: { n: 1 } },
    )
  })

  test('keeps its rules beside a part that declares none', async () => {
    equal(read(t.type({ n: NumberFromString, maxSize: t.union([t.string, t.null]) }), await yaml('n: 5\nmax-size:')), {
      n: 5,
      maxSize: null,
    })
    const schema = z.object({
      on: z.preprocess((given) => given === 'true', z.boolean()).optional(),
      debug: z.coerce.boolean(),
    })
    equal(read(schema, env({ DB_ON: 'true', DB_DEBUG: 'off' })), { on: true, debug: false })
  })

  test('gives a named field its variable, and a record what is left', () => {
    const variables = env({ DB_HEADERS_TIMEOUT: '5', DB_HEADERS_ACCEPT: 'x' })
    equal(read(z.object({ headers: Texts, headersTimeout: z.number() }), variables), {
      headers: { accept: 'x' },
      headersTimeout: 5,
    })
    equal(
      warned(z3.object({ headers: z3.record(z3.string()), headersTimeout: z3.number() }), variables).map(
        (entry) => entry.split('\n')[0],
      ),
      [
        'InvalidConfig: DB_HEADERS_TIMEOUT of the environment may mean "db.headers.timeout" or "db.headersTimeout", and sets both.',
      ],
    )
  })

  test('is found under kebab-case in files, and under double underscores', async () => {
    const schema = z.object({ connectionPool: z.object({ maxSize: z.number(), useSSL: z.boolean() }) })
    const wanted = { connectionPool: { maxSize: 1, useSSL: true } }
    for (const given of [
      await yaml('connection-pool: { max-size: 1, use-ssl: true }'),
      env({ DB__CONNECTION_POOL__MAX_SIZE: '1', DB__CONNECTIONPOOL__USE_SSL: 'on' }),
    ]) {
      equal(read(schema, given), wanted)
      equal(warned(schema, given), [])
    }
    same(right(filled(placeholder('db.maxSize'), [env({ DB__MAX_SIZE: '1' })])), '1')
    matches(
      warned(z.object({ maxSize: z.number() }), await yaml('x: { a: 1 }\nmax-size: 2\nmaxSize: 1'))[0],
      /has both "db.maxSize" and "db.max-size", and the first wins/,
    )
  })
})

suite('a union', (test) => {
  const Connection = z.union([z.object({ url: z.string() }), z.object({ host: z.string(), port: z.number() })])

  test('takes the member that reads the winning source', async () => {
    equal(read(Connection, env({ DB_URL: 'prod' }), await yaml('host: localhost\nport: 1')), { url: 'prod' })
    equal(read(z.object({ a: z.union([z.string(), z.array(z.string())]) }), { 'db.a': 'x', 'db.a.max': '1' }), {
      a: 'x',
    })
  })

  test('is blamed at the keys of the member that was meant', () => {
    const keys = (result) => left(result).map(({ key }) => key)
    equal(keys(section(Connection, env({ DB_HOST: 'h', DB_PORT: 'x' }))), ['db.port'])
    const tagged = z.discriminatedUnion('type', [
      z.object({ type: z.literal('file') }),
      z.object({ type: z.literal('pg'), ssl: z.enum(['on', 'off']) }),
    ])
    equal(keys(section(tagged, env({ DB_TYPE: 'pg' }))), ['db.ssl'])
  })

  test('that is recursive binds each place once', () => {
    const Tree = z.lazy(() =>
      z.union([
        z.object({ l: Tree, a: z.string().optional() }),
        z.object({ l: Tree, b: z.string().optional() }),
        z.string(),
      ]),
    )
    same(JSON.stringify(read(Tree, { [`db${'.l'.repeat(40)}`]: 'x' })), `${'{"l":'.repeat(40)}"x"${'}'.repeat(40)}`)
  })
})

suite('the documents of a file', (test) => {
  test('have an order, and the keys of one document have none', async () => {
    const schema = z.object({ maxSize: z.number(), ssl: z.boolean() })
    for (const given of [
      await file('a.properties', 'db.maxSize=1\ndb.ssl=true\ndb.ssl.mode=x\n#---\ndb.max-size=2'),
      await file('a.yaml', 'db.maxSize: 1\ndb.ssl: true\ndb.ssl.mode: x\n---\ndb: { max-size: 2 }'),
    ])
      equal([read(schema, given), warned(schema, given)], [{ maxSize: 2, ssl: true }, []])
  })
})

suite('no input is dropped', (test) => {
  test('what takes anything gets YAML and JSON as they were written', async () => {
    const data = { beta: false, n: 1, tags: [], o: {}, z: null, pin: '007' }
    for (const any of [
      z.record(z.string(), z.unknown()),
      t.UnknownRecord,
      v.record(v.string(), v.any()),
      z.looseObject({}),
    ])
      for (const given of [
        env({ DB: JSON.stringify(data) }),
        await yaml('beta: false\nn: 1\ntags: []\no: {}\nz:\npin: 007'),
      ])
        equal(read(any, given), data)
  })

  test('a text that a schema without a shape has no use for gets a warning', () => {
    const schema = z3.object({
      ssl: z3.object({ ca: z3.string().optional() }).optional(),
      headers: z3.record(z3.string()).default({}),
    })
    matches(warned(schema, env({ DB_SSL: 'false' }))[0], /DB_SSL of the environment is not read, .* at "db.ssl"/)
    matches(warned(schema, env({ DB_HEADERS: '{"a":"1"}' }))[0], /DB_HEADERS of the environment is not read/)
    for (const variables of [{ DB: 'postgres' }, { DB_SSL: '' }, { DB_SSL_CA: 'x', DB_HEADERS_A: '1' }])
      equal(warned(schema, env(variables)), [])
  })

  test("Spring's brackets around a key get a warning, and a key in a variable's JSON is not shown", async () => {
    matches(warned(Texts, await yaml('"[/**]": a'))[0], /the key "\[\/\*\*\]" of a.yaml keeps its brackets/)
    matches(
      only(section(Hosts, env({ DB: '{"hunter2":{"port":"x"}}' }))),
      /^TypeMismatch: the setting "db.<key 1>.port"/,
    )
  })
  const schema = z.object({
    ssl: z.object({ ca: z.string().optional() }).optional(),
    headers: Texts,
    relays: z.array(z.object({ port: z.number() })).optional(),
  })

  test('a value that the shape cannot take is an error', async () => {
    equal(
      firstLines(section(schema, env({ DB_SSL: 'false', DB_HEADERS: '{a:1}' }), await yaml('relays: { port: 1 }'))),
      [
        'TypeMismatch: the setting "db.ssl" from the environment (DB_SSL) is not a valid object.',
        'TypeMismatch: the setting "db.headers" from the environment (DB_HEADERS) is not a valid object.',
        'TypeMismatch: the setting "db.relays" from a.yaml:2:13 is not a valid list.',
      ],
    )
    for (const body of ['ssl: [a]', 'ssl: []', 'headers: [{ a: b }]', 'relays: {}', 'headers: { a: {} }'])
      equal(tags(section(schema, await yaml(body))), ['TypeMismatch'])
  })

  test('JSON in a variable is read, and merged with the files', () => {
    const variables = env({ DB_HEADERS: '{"a":"1","v":1.10}', DB_RELAYS: '[{"port":25}]' })
    equal(read(schema, variables, { 'db.headers.a': '0', 'db.headers.b': '2' }), {
      headers: { a: '1', b: '2', v: '1.10' },
      relays: [{ port: 25 }],
    })
    equal(read(schema, env({ DB: '{"ssl":{}}' })), { ssl: {}, headers: {} })
  })

  test('a variable of another program is left alone', () => {
    const root = settings('', z.object({ user: z.object({ name: z.string() }) }))
    equal(right(filled(root, [env({ USER: 'root', USER_NAME: 'ada', USER_ID: '0' })])), { user: { name: 'ada' } })
  })
})

suite('a message about a setting', (test) => {
  test("has the author's words for a key that is not set", () => {
    const schema = z
      .object({ ca: z.string().optional() })
      .refine(({ ca }) => ca, { path: ['ca'], message: 'TLS needs a certificate' })
    same(
      only(section(schema, {})),
      'UnresolvedPlaceholder: no source has the setting "db.ca".\nNeeded by "x".\nTLS needs a certificate',
    )
  })

  test('does not take the key of another field for a misspelling', () => {
    const schema = z.object({ host: z.string(), port: z.number() })
    const suggested = (values) => left(section(schema, values))[0].suggestion
    equal([suggested({ 'db.host': 'h' }), suggested({ 'db.host': 'h', 'db.prot': '1' })], [undefined, 'db.prot'])
  })

  test('names the quotes around a value, and the variable that would set one', () => {
    matches(
      only(section(t.type({ port: int }), source('a', { 'db.port': '"8080"' }))),
      /\nIt is written in quotes, which are part of the value here\. Remove them\.$/,
    )
    matches(only(filled(placeholder('openai.apiKey'), [env({})])), /\nThe variable OPENAI_API_KEY would set it\.$/)
  })

  test('is no warning where a file passes a variable on', async () => {
    const sources = [await file('a.properties', 'db.host=${DB_HOST:localhost}:5432'), env({ DB_HOST: 'a' })]
    equal(warned(z.object({ host: z.string() }), ...sources), [])
    equal(warnings(define({ x: placeholder('db.host') }), fillPlaceholders(sources)), [])
  })

  test('keeps a secret out of what Node prints for an uncaught orThrow', () => {
    const connect = (url) => {
      throw new Error(`cannot reach ${url}`)
    }
    const app = define({ db: singleton(factory(connect), [placeholder('url')]) })
    try {
      orThrow(resolve(app, { transformers: [fillPlaceholders([{ url: 'pg://ada:hunter2@db' }])] }))
      ok(false)
    } catch (thrown) {
      ok(!inspect(thrown, { depth: 9, customInspect: false }).includes('hunter2'))
      same(thrown.errors[0].cause.message, 'cannot reach pg://ada:hunter2@db')
    }
  })

  test('comes from a source that was likely read as the wrong format', async () => {
    const app = define({ x: placeholder('a') })
    matches(
      right(plan(app, { transformers: [fillPlaceholders([await file('app.toml', 'a = 1')])] })).warnings[0].hint,
      /format/,
    )
  })
})

suite('an escaped separator', (test) => {
  test('is part of the key', () => {
    const fill = (template) => right(filled(text(template), [{ 'urn:shop': 'yes', urn: 'no' }], { escape: '\\' }))
    equal([fill('${urn\\:shop}'), fill('${urn\\:shop:x}'), fill('${urn\\:other:a:b}')], ['yes', 'yes', 'a:b'])
  })
})
