import { type } from 'arktype'
import { define, fillPlaceholders, int, pipeline, placeholder, plan, resolve, settings, source, text } from 'beanfold'
import { env } from 'beanfold/node'
import * as O from 'fp-ts/lib/Option.js'
import * as t from 'io-ts'
import { JsonFromString } from 'io-ts-types/lib/JsonFromString.js'
import { NumberFromString } from 'io-ts-types/lib/NumberFromString.js'
import { optionFromNullable } from 'io-ts-types/lib/optionFromNullable.js'
import { withFallback } from 'io-ts-types/lib/withFallback.js'
import * as v from 'valibot'
import { z } from 'zod'
import { z as z3 } from 'zod/v3'
import { equal, left, matches, ok, only, right, same, suite, tags } from '../support.js'
import { file, filled, lines } from '../transformers/support.js'

const section = (schema, ...sources) => filled(settings('db', schema), sources)
const read = (schema, ...sources) => right(section(schema, ...sources))
const faults = (schema, ...sources) =>
  left(section(schema, ...sources))
    .map(({ _tag, key }) => `${_tag} ${key}`)
    .sort()

const ofZod = (z) => ({
  db: z.object({
    pin: z.string(),
    maxSize: z.number(),
    useSSL: z.boolean().optional(),
    ports: z.array(z.number()),
    pool: z.object({ idle: z.number().default(5) }),
    relays: z.array(z.object({ host: z.string(), port: z.number() })),
  }),
  union: z.union([
    z.object({ a: z.number(), b: z.string(), c: z.string() }),
    z.object({ a: z.string(), b: z.number() }),
  ]),
  tagged: z.discriminatedUnion('on', [
    z.object({ on: z.literal(false) }),
    z.object({ on: z.literal(true), n: z.number(), s: z.string() }),
  ]),
  record: z.record(z.string(), z.number()),
  records: z.record(z.string(), z.object({ maxSize: z.number() })),
  strict: z.object({ size: z.number().default(1) }).strict(),
})
const LIBRARIES = {
  zod: ofZod(z),
  'zod 3': ofZod(z3),
  valibot: {
    db: v.object({
      pin: v.string(),
      maxSize: v.number(),
      useSSL: v.optional(v.boolean()),
      ports: v.array(v.number()),
      pool: v.object({ idle: v.optional(v.number(), 5) }),
      relays: v.array(v.object({ host: v.string(), port: v.number() })),
    }),
    union: v.union([
      v.object({ a: v.number(), b: v.string(), c: v.string() }),
      v.object({ a: v.string(), b: v.number() }),
    ]),
    tagged: v.variant('on', [
      v.object({ on: v.literal(false) }),
      v.object({ on: v.literal(true), n: v.number(), s: v.string() }),
    ]),
    record: v.record(v.string(), v.number()),
    records: v.record(v.string(), v.object({ maxSize: v.number() })),
    strict: v.strictObject({ size: v.optional(v.number(), 1) }),
  },
  ArkType: {
    db: type({
      pin: 'string',
      maxSize: 'number',
      'useSSL?': 'boolean',
      ports: 'number[]',
      pool: { idle: 'number = 5' },
      relays: type({ host: 'string', port: 'number' }).array(),
    }),
    union: type({ a: 'number', b: 'string', c: 'string' }).or({ a: 'string', b: 'number' }),
    tagged: type({ on: 'false' }).or({ on: 'true', n: 'number', s: 'string' }),
    record: type({ '[string]': 'number' }),
    records: type({ '[string]': { maxSize: 'number' } }),
    strict: type({ '+': 'reject', size: 'number = 1' }),
  },
  'io-ts': {
    db: t.intersection([
      t.type({
        maxSize: int,
        pin: t.string,
        ports: t.array(t.number),
        pool: t.type({ idle: withFallback(t.number, 5) }),
        relays: t.array(t.type({ host: t.string, port: t.number })),
      }),
      t.partial({ useSSL: t.boolean }),
    ]),
    union: t.union([t.type({ a: t.number, b: t.string, c: t.string }), t.type({ a: t.string, b: t.number })]),
    tagged: t.union([t.type({ on: t.literal(false) }), t.type({ on: t.literal(true), n: t.number, s: t.string })]),
    record: t.record(t.string, t.number),
    records: t.record(t.string, t.type({ maxSize: t.number })),
  },
}

const YAML =
  'db:\n  pin: 007\n  maxSize: 3\n  ports: [1, 2]\n  relays:\n    - { host: a, port: 25 }\n    - { host: b, port: 26 }'
const DB = {
  pin: '007',
  maxSize: 3,
  ports: [1, 2],
  pool: { idle: 5 },
  relays: [
    { host: 'a', port: 25 },
    { host: 'b', port: 26 },
  ],
}

for (const [name, { db, union, tagged, record, records, strict }] of Object.entries<any>(LIBRARIES))
  suite(`a section by ${name}`, (test) => {
    test('text is converted only where the schema wants it, and defaults apply', async () => {
      equal(read(db, await file('app.yaml', YAML)), DB)
    })

    test('the environment overrides key by key, and has keys of its own', async () => {
      const variables = {
        DB_MAX_SIZE: '9',
        DB_USE_SSL: 'yes',
        DB_POOL_IDLE: '6',
        DB_PORTS: '7',
        DB_RELAYS_1_HOST: '1',
        DB_OTHER: 'x',
        DB_PIN_FILE: 'y',
      }
      equal(read(db, env(variables), await file('app.yaml', YAML)), {
        ...DB,
        ...{ maxSize: 9, useSSL: true, ports: [7], pool: { idle: 6 } },
        relays: [DB.relays[0], { host: '1', port: 26 }],
      })
    })

    test('the environment alone will do', () => {
      const variables = {
        DB: 'unrelated',
        DB_PIN: '007',
        DB_MAXSIZE: '3',
        DB_PORTS_0: '1',
        DB_PORTS_1: '2',
        DB_RELAYS_0_HOST: 'a',
        DB_RELAYS_0_PORT: '25',
      }
      equal(read(db, env(variables)), { ...DB, relays: [DB.relays[0]] })
    })

    test('all faults come at once, one a key, and none holds a value', () => {
      const given = source('prod', {
        'db.maxSize': 'hunter2',
        'db.ports': '1,hunter2,x',
        'db.relays[0].port': 'hunter2',
        'db.useSSL': '7',
      })
      equal(faults(db, given), [
        'TypeMismatch db.maxSize',
        'TypeMismatch db.ports',
        'TypeMismatch db.relays[0].port',
        'TypeMismatch db.useSSL',
        'UnresolvedPlaceholder db.pin',
        'UnresolvedPlaceholder db.relays[0].host',
      ])
      const errors = left(section(db, given))
      ok(!JSON.stringify(errors).includes('hunter2'))
      ok(
        lines(errors).includes(
          'TypeMismatch: the setting "db.relays[0].port" from prod is not a valid number.\nNeeded by "x".',
        ),
      )
      ok(
        lines(errors).includes(
          'UnresolvedPlaceholder: no source has the setting "db.pin".\nNeeded by "x".\nIt must be a valid string.',
        ),
      )
    })

    test('a union gives the member that fits', () => {
      equal(read(union, { 'db.a': '01', 'db.b': '2' }), { a: '01', b: 2 })
      equal(read(union, env({ DB_A: '1', DB_B: 'x', DB_C: '03' })), { a: 1, b: 'x', c: '03' })
      equal(read(tagged, env({ DB_ON: 'yes', DB_N: '1', DB_S: '2' })), { on: true, n: 1, s: '2' })
      equal(faults(tagged, { 'db.on': 'yes', 'db.n': 'x', 'db.s': '2' }), ['TypeMismatch db.n'])
    })

    test('a record takes the keys of all sources, with dots and underscores too', () => {
      const given = { 'db.myApi': '1', 'db.com': '2', 'db.com.example': '3', 'db.a.b.c': '4', 'db.404': '5' }
      equal(read(record, env({ DB_MY_API: '6', DB_NEW_ONE: '7' }), given), {
        myApi: 6,
        com: 2,
        'com.example': 3,
        'a.b.c': 4,
        404: 5,
        new_one: 7,
      })
      equal(read(records, env({ DB_EU_WEST_MAX_SIZE: '1', DB_US_MAX_SIZE: '2' })), {
        eu_west: { maxSize: 1 },
        us: { maxSize: 2 },
      })
    })

    if (strict)
      test('a strict schema minds the keys of a file, but not other variables', () => {
        equal(read(strict, env({ DB_OTHER: '1', DB_SIZE: '' })), { size: 1 })
        same(
          only(section(strict, source('app', { 'db.sise': '2' }))),
          'InvalidConfig: in "x", the setting "db.sise" from app is not in the schema.\nDid you mean "db.size"?',
        )
      })
  })

suite('sections', (test) => {
  test('codecs of io-ts-types give what they give by themselves', () => {
    const schema = t.partial({
      a: withFallback(t.number, 7),
      b: withFallback(t.number, 7),
      c: NumberFromString,
      d: optionFromNullable(t.boolean),
      e: t.string.pipe(JsonFromString).pipe(t.type({ n: t.number }) as any),
      f: withFallback(t.type({ pin: t.string, size: t.number, on: t.boolean }), { pin: '', size: 0, on: false }),
      lastOne: t.string,
    })
    const variables = {
      DB_B: '8080',
      DB_C: '1',
      DB_D: 'no',
      DB_E: '{"n":1}',
      DB_F_PIN: '007',
      DB_F_SIZE: '2',
      DB_F_ON: '1',
      DB_LAST_ONE: 'z',
    }
    equal(read(schema, env(variables)), {
      a: 7,
      b: 8080,
      c: 1,
      d: O.some(false),
      e: { n: 1 },
      f: { pin: '007', size: 2, on: true },
      lastOne: 'z',
    })
  })

  test('transforms, fallbacks and coercion work as they do by themselves', () => {
    const schema = z.object({ n: z.number().catch(1), m: z.number().catch(1), c: z.coerce.number().default(0) })
    equal(
      read(
        schema.transform(({ n, m, c }) => [n, m, c]),
        { 'db.n': '5', 'db.m': 'x', 'db.c': '6' },
      ),
      [5, 1, 6],
    )
    equal(faults(schema, { 'db.c': 'yes' }), ['TypeMismatch db.c'])
    equal(read(t.UnknownRecord, env({ DB_A_B: '1' }), { 'db.c.d': '2' }), { a_b: '1', c: { d: '2' } })
    equal(read(z.array(z.number()), { db: '1, 2' }), [1, 2])
    equal(read(z.object({ length: z.number() }), env({ DB_LENGTH: '1' })), { length: 1 })
    const ssl = z.object({ ssl: z.union([z.boolean(), z.object({ ca: z.string() })]) })
    equal(read(ssl, env({ DB_SSL_CA: 'x' }), { 'db.ssl': 'true' }), { ssl: { ca: 'x' } })
    equal(read(ssl, env({ DB_SSL: 'no' }), { 'db.ssl.ca': 'x' }), { ssl: false })
    same(read(z.object({ url: z.string() }).optional(), {}), undefined)
  })

  test('an error says what was expected of the reading that the schema wanted', () => {
    const expected = (schema, given) => left(filled(placeholder('k', { as: schema }), [{ k: given }]))[0].expected
    equal(
      [
        expected(z.number().min(1024), '80'),
        expected(z.number().int(), '1.5'),
        expected(z.email(), 'x'),
        expected(z.enum(['a', 'b']), 'x'),
        expected(z.array(z.string()).min(3), 'a,b'),
        expected(z.union([z.number(), z.boolean()]), 'x'),
        expected(v.pipe(v.number(), v.minValue(1024)), '80'),
        expected(v.pipe(v.string(), v.url()), 'x'),
        expected(type('number >= 1024'), '80'),
        expected(type('string.email'), 'x'),
      ],
      [
        'number >= 1024',
        'int',
        'email',
        '"a" | "b"',
        'array of length >= 3',
        'number | boolean',
        'value (min_value >=1024)',
        'url',
        'value (at least 1024)',
        'email address',
      ],
    )
  })

  test("a schema's own message is shown without the values that it quotes", () => {
    const quoting = z
      .string()
      .superRefine((given, context) => context.addIssue(`${given.toUpperCase()} or ${given.slice(2, 7)}… is too weak`))
    same(
      only(section(z.object({ password: quoting }), source('vault', { 'db.password': 'correct horse' }))),
      'TypeMismatch: the setting "db.password" from vault is not a valid value.\nNeeded by "x".\n… or … is too weak',
    )
    const pair = v.pipe(
      v.object({ min: v.number(), max: v.number() }),
      v.check(
        ({ min, max }) => min < max,
        ({ input }) => `${input.min} is above ${input.max}`,
      ),
    )
    matches(only(section(pair, { 'db.min': '0x20', 'db.max': '7' })), /"db" from source 1 .*\n.*\n… is above …$/)
    const json = z
      .string()
      .transform((given) => JSON.parse(given))
      .pipe(z.record(z.string(), z.number()))
    ok(!only(section(z.object({ json }), { 'db.json': '{"hunter2":"x"}' })).includes('hunter2'))
  })

  test('an asynchronous schema is refused', () => {
    for (const schema of [z.object({ a: z.string().refine(async () => true) }), v.objectAsync({ a: v.string() })])
      matches(
        only(section(schema, { 'db.a': 'x' })),
        /^InvalidConfig: in "x", the schema gave a promise: it is asynchronous/,
      )
    matches(
      only(
        filled(placeholder('k', { as: { '~standard': { validate: () => Promise.reject(new Error('no')) } } }), [
          { k: '' },
        ]),
      ),
      /asynchronous/,
    )
  })

  test('a zod transform that throws is told by its key, and without the value', () => {
    const schema = z.object({ name: z.string(), url: z.string().transform((given) => new URL(given)) })
    const text = only(section(schema, source('vault', { 'db.name': 'pets', 'db.url': 'hunter2' })))
    same(text.split('\n')[1], 'It did so for the setting "db.url" from vault.')
    ok(!text.includes('hunter2'))
  })

  test('an empty value is an empty text or list where that is wanted, and else not set', () => {
    const schema = z.object({
      s: z.string().default('d'),
      l: z.array(z.string()).default(['d']),
      n: z.number().default(1),
      z: z.number().nullable(),
    })
    equal(read(schema, env({ DB_S: '', DB_L: '', DB_N: ' ', DB_Z: '' })), { s: '', l: [], n: 1, z: null })
    matches(
      only(section(z.object({ n: z.number() }), env({ DB_N: '' }))),
      /"db.n" from the environment \(DB_N\) is empty, but must be a valid number/,
    )
  })

  test('an empty value is not coerced to 0 where there is a default', () => {
    const port = z.coerce.number()
    const schema = z.object({ a: port.default(80), b: port.optional(), c: port.default(80) })
    equal(read(schema, env({ DB_A: '', DB_B: ' ', DB_C: '0' })), { a: 80, c: 0 })
    const single = (given) => right(filled(placeholder('k', { as: port, default: 80 }), [{ k: given }]))
    equal([single(''), single('0')], [80, 0])
  })

  test('a list may be written as a JSON array', () => {
    const listOf = (item, text) => read(z.array(item), env({ DB: text }))
    equal(listOf(z.string(), ' ["a,b", "c\\"]", 1.10]'), ['a,b', 'c"]', '1.10'])
    equal(listOf(z.number(), '[1, 2]'), [1, 2])
    equal(listOf(z.string(), '[]'), [])
    equal(listOf(z.string(), '[::1],[::2]'), ['[::1]', '[::2]'])
    same(read(z.string(), env({ DB: '["a"]' })), '["a"]')
  })

  test('an acronym in a name is a word of the variable', () => {
    const schema = z.object({ HTTPProxy: z.string(), baseURLPath: z.string(), allURLs: z.string() })
    equal(read(schema, env({ DB_HTTP_PROXY: 'a', DB_BASE_URL_PATH: 'b', DB_ALL_URLS: 'c' })), {
      HTTPProxy: 'a',
      baseURLPath: 'b',
      allURLs: 'c',
    })
  })

  test('a wrong value never gives way to a default', async () => {
    const schema = z.object({ port: z.number().default(1), pool: z.object({ n: z.number().default(1) }).optional() })
    equal(faults(schema, env({ DB_PORT: 'tcp://x', DB_PORT_5432_TCP: 'y' })), ['TypeMismatch db.port'])
    equal(read(schema, env({ DB_PORT_5432_TCP: 'y', DB_PORT_0: 'z' })), { port: 1 })
    for (const other of [
      schema,
      v.object({ port: v.optional(v.number()), pool: v.object({ n: v.optional(v.number()) }) }),
    ])
      for (const yaml of ['db: { pool: 5 }', 'db: { pool: [5] }'])
        equal(faults(other, await file('a.yaml', yaml)), ['TypeMismatch db.pool'])
    equal(faults(schema, { 'db.port.x': '1' }, { 'db.port': '2' }), ['TypeMismatch db.port'])
  })

  test('a later list replaces the whole list', async () => {
    const schema = z.object({ l: z.array(z.string()) })
    const base = await file('a.yaml', 'db: { l: [a, b] }')
    for (const [later, list] of [
      [await file('b.yaml', 'db: { l: ["c,d"] }'), ['c,d']],
      [await file('b.json', '{ "db": { "l": [] } }'), []],
      [await file('b.properties', 'db.l[0]=c'), ['c']],
      [env({ DB_L: 'c' }), ['c']],
      [env({ DB_L_2: 'c' }), ['a', 'b', 'c']],
    ])
      equal(read(schema, later, base).l, list)
    equal(read(schema, env({ DB_L_1: 'c' }), { 'db.l': 'a,b' }).l, ['a', 'c'])
  })

  test('values are expanded, and several fillers each add their sources', () => {
    const fill = pipeline(
      fillPlaceholders([env({ DB_RAW: '${x}' }), { 'db.url': 'pg://${host}', 'db.unused': '${nope}' }], {
        ignoreUnresolvable: true,
      }),
      fillPlaceholders([{ host: 'h', 'db.url': 'lost', 'db.n': '1' }]),
    )
    const app = define({ x: settings('db', z.object({ url: z.string(), raw: z.string(), n: z.number() })) })
    equal(right(resolve(right(fill(app)))).beans.x, { url: 'pg://h', raw: '${x}', n: 1 })
    equal(faults(z.object({ n: z.number() }), { 'db.n': '${nope}' }), ['UnresolvedPlaceholder nope'])
  })

  test('without a filler, the defaults apply and the rest is missing', () => {
    equal(right(resolve(define({ x: settings('db', z.object({ n: z.number().default(1) })) }))).beans.x, { n: 1 })
    matches(only(plan(define({ x: settings('db', t.type({ n: int })) }))), /"db.n".*No source was given/s)
  })

  test('odd keys do no harm', () => {
    const hosts = z.object({ hosts: z.array(z.string()).optional() })
    for (const given of [{ 'db.hosts[999999999]': 'x' }, env({ DB_HOSTS_999999999: 'x' })])
      matches(only(section(hosts, given)), /"db.hosts\[999999999\]" from .* leaves a gap: the list has no item 0/)
    const odd = { 'db.__proto__.x': '1', 'db.a[__proto__].x': '1', 'db.constructor.prototype.x': '1' }
    for (const schema of [t.UnknownRecord, t.record(t.string, t.unknown), t.type({ n: withFallback(int, 1) })]) {
      const result = read(schema, odd)
      equal([result.x, Object.getPrototypeOf(result), {}.x], [undefined, Object.prototype, undefined])
    }
    equal(tags(section(t.UnknownRecord, { [`db${'.a'.repeat(50_000)}`]: '1' })), ['LimitExceeded'])
    const endless = t.recursion('Endless', () => t.type({ next: endless }))
    equal(tags(section(endless, {})), ['UnresolvedPlaceholder'])
  })

  test.slow('long lists and deep nests are read', () => {
    const many = Object.fromEntries(Array.from({ length: 3000 }, (_, index) => [`db[${index}].n`, `${index}`]))
    equal(read(z.array(z.object({ n: z.number() })), many).at(-1), { n: 2999 })
    same(JSON.stringify(read(z.json(), { [`db${'[0]'.repeat(40)}`]: 'x' })), `${'['.repeat(40)}"x"${']'.repeat(40)}`)
  })
})

suite('a schema as `as`', (test) => {
  const as = (schema, k) => right(filled(placeholder('k', { as: schema }), [{ k }]))

  test('any library will do', () => {
    equal(
      [
        as(z.number(), '1'),
        as(v.boolean(), 'on'),
        as(type('number[]'), '1, 2'),
        as(z.string(), '007'),
        as(z.bigint(), '5'),
      ],
      [1, true, [1, 2], '007', 5n],
    )
    equal(tags(filled(placeholder('k', { as: v.object({ n: v.optional(v.number()) }) }), [{ k: 'x' }])), [
      'TypeMismatch',
    ])
    same(right(filled(text('${a}0', { as: type('number') }), [{ a: '8' }])), 80)
  })

  test('a fallback is used only for what its codec refuses', () => {
    const port = withFallback(t.number, 7)
    equal(
      [
        as(port, '8080'),
        as(port, 'x'),
        as(withFallback(t.array(t.number), []), '1,2'),
        as(v.fallback(v.boolean(), true), 'off'),
      ],
      [8080, 7, [1, 2], false],
    )
    equal(
      [as(withFallback(t.string, 'x'), '007'), as(t.unknown, '1'), as(t.union([t.boolean, t.number]), '2')],
      ['007', '1', 2],
    )
  })
})
