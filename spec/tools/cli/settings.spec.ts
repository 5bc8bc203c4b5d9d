import { readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Ajv from 'ajv'
import { loadSource } from 'beanfold/node'
import { parse } from '../../../lib/tools/cli/arguments.js'
import { check } from '../../../lib/tools/cli/check.js'
import { settings } from '../../../lib/tools/cli/settings/index.js'
import { err, out } from '../../../lib/tools/cli/terminal.js'
import { equal, folder, matches, ok, ROOT, right, same, suite } from '../../support.js'

/** Runs a command in this process, in the folder `cwd`. */
const beanfold = async (cwd, line) => {
  const call = right(parse(line.split(' ')))
  const [before, seen] = [[process.cwd(), out.line, err.line], { stdout: '', stderr: '' }]
  out.line = (text) => (seen.stdout += `${text}\n`)
  err.line = (text) => (seen.stderr += `${text}\n`)
  process.chdir(cwd)
  try {
    return { code: await { check, settings }[call.command](call), ...seen }
  } finally {
    process.chdir(before[0])
    ;[, out.line, err.line] = before
  }
}

/** A folder whose modules can import beanfold and the schema libraries. */
const project = (files) => {
  const cwd = folder({ 'package.json': '{ "type": "module" }', ...files })
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'), 'junction')
  return cwd
}
const LIB = JSON.stringify(new URL('../../../lib/index.ts', import.meta.url).href)

const printed = async (files, line) => {
  const { code, stdout, stderr } = await beanfold(project(files), `settings ${line}`)
  equal([code, stderr], [0, ''])
  return stdout
}

/** The rows of the Markdown table, without its marks. */
const rows = async (files, line) =>
  (await printed(files, `${line} --format markdown`))
    .split('\n')
    .slice(2, -1)
    .map((row) => row.replace(/`|\\(?=.)|^\| |[| ]+$/g, ''))

suite('beanfold settings', (test) => {
  const APP = {
    'app.yaml': `imports:
  - { location: db.yaml, prefix: orders, settings: orders }
  - { location: db.yaml, prefix: stock, settings: stock }
placeholders:
  values: { label: "hunter2 \${region}" }
  locations: ["\${stage:dev}.properties"]
beans:
  server: { class: Server, args: [{ $placeholder: http.port, as: int, default: 80 }, "\${label} \${hosts.\${stage}:\${host}}"] }
  cache: { class: Redis, args: ["\${cache.url}"], when: { cache.type: redis } }
  tracer: { class: "\${tracer.class}", profiles: prod }
`,
    'db.yaml': 'beans: { pool: { class: Pool, args: ["${db.url}", { $text: "${db.maxSize:10}", as: int }] } }',
    'dev.properties': 'host=hunter2\n\\uBroken',
  }

  test('lists placeholders, templates, conditions, profiles and copies, and reads no value', async () => {
    same(
      await printed(APP, 'app.yaml'),
      `key                variable            type     default  required                     used by               description
cache.type         CACHE_TYPE          string            no                           cache
cache.url          CACHE_URL           string            if cache.type is "redis"     cache
host               HOST                string            if hosts.<stage> is not set  server
hosts.<stage>      HOSTS_<STAGE>       string   \${host}  no                           server
http.port          HTTP_PORT           integer  80       no                           server
label              LABEL               string            no                           server
orders.db.maxSize  ORDERS_DB_MAX_SIZE  integer  10       no                           orders.pool
orders.db.url      ORDERS_DB_URL       string            yes                          orders.pool
region             REGION              string            yes                          server
stage              STAGE               string   dev      yes                          server, (a location)
stock.db.maxSize   STOCK_DB_MAX_SIZE   integer  10       no                           stock.pool
stock.db.url       STOCK_DB_URL        string            yes                          stock.pool
tracer.class       TRACER_CLASS        string            if the profile is prod       tracer
`,
    )
  })

  test('lists both branches of a condition, and not what is replaced or dropped', async () => {
    const app = `import { define, merge, only, placeholder, ref, replace, singleton, text } from ${LIB}
const use = (key, options) => singleton(Array, [placeholder(key)], options)
export const parts = merge(
  define({ cache: use('redis.url', { when: { 'cache.on': true } }), mail: use('smtp.host'), job: use('job.every') }),
  define({ cache: use('memory.size', { fallback: true }) }),
)
export default replace(parts, { mail: text('\${outbox:/tmp}') })`
    equal(await rows({ 'app.js': app }, 'app.js'), [
      'cache.on | CACHE_ON | boolean |  | no | cache',
      'job.every | JOB_EVERY | string |  | yes | job',
      'memory.size | MEMORY_SIZE | string |  | if cache.on is not true | cache',
      'outbox | OUTBOX | string | /tmp | no | mail',
      'redis.url | REDIS_URL | string |  | if cache.on is true | cache',
    ])
    const part = `import { define, only, ref, text } from ${LIB}
export default only(define({ a: ref('b'), b: text('\${kept}'), c: text('\${dropped}') }), ['a'])`
    equal(await rows({ 'app.js': part }, 'app.js'), ['kept | KEPT | string |  | yes | b'])
  })

  test('takes the profiles that are named, and the syntax that the file declares', async () => {
    ok(!(await printed(APP, 'app.yaml --profile dev')).includes('tracer'))
    const app = `placeholders: { prefix: "%[", suffix: "]", separator: "=", escape: "!" }\nbeans: { a: "%[x[0]=1] !%[y] \${z}" }`
    equal(await rows({ 'app.yaml': app }, 'app.yaml'), ['x[0] | X_0 | string | 1 | no | a'])
  })

  test('--format env is a .env file that assigns only what is always required', async () => {
    const cwd = project(APP)
    await beanfold(cwd, 'settings app.yaml --format env --out .env.example')
    equal(right(await loadSource(join(cwd, '.env.example'))()).values, {
      ORDERS_DB_URL: '',
      REGION: '',
      STAGE: '',
      STOCK_DB_URL: '',
    })
    matches(
      readFileSync(join(cwd, '.env.example'), 'utf8'),
      /\n\n# http.port: integer; optional; used by server\n# HTTP_PORT=80\n/,
    )
  })

  test('a default in a .env file reads back as it is', async () => {
    const defaults = ['a b', "it's #1", 'C:\\dir\\', 'two\nlines', '"$x"', '', ['a,b', 1]]
    const beans = Object.fromEntries(defaults.map((value, i) => [`b${i}`, { $placeholder: `k${i}`, default: value }]))
    const text = await printed({ 'app.json': JSON.stringify({ beans }) }, 'app.json --format env')
    const { values } = right(await loadSource(join(folder({ '.env': text.replaceAll('# K', 'K') }), '.env'))())
    equal(Object.values(values), [...defaults.slice(0, -1), '["a,b",1]'])
  })

  test('--check fails on a file that is stale or missing, and writes nothing', async () => {
    const cwd = project(APP)
    const line = 'settings app.yaml --format markdown --out docs/settings.md'
    const stale = {
      code: 1,
      stdout: '',
      stderr: 'docs/settings.md is stale: run beanfold settings again, without --check.\n',
    }
    equal(await beanfold(cwd, `${line} --check`), stale)
    same((await beanfold(cwd, line)).stdout, 'Wrote docs/settings.md.\n')
    same((await beanfold(cwd, `${line} --check`)).code, 0)
    writeFileSync(join(cwd, 'db.yaml'), 'beans: { pool: "${db.host}" }')
    equal(await beanfold(cwd, `${line} --check`), stale)
    equal(parse(['settings', 'app.yaml', '--check']).left, '--check needs the file to compare, in --out.')
    matches(parse(['settings', 'app.yaml', '--format', 'dot']).left, /no format "dot"/)
  })

  test('the messages say what to do in its place', async () => {
    const cwd = project({
      'app.yaml': 'beans: { a: 1 }',
      'reads.yaml': 'beans: { a: "${spring.profiles.active}" }',
      'two.yaml': 'a: 1\n---\na: 2',
      'db.yaml': 'beans: { a: { $section: db, as: Db } }',
      'bare.yaml': 'beans: { a: { $section: db } }',
    })
    const said = async (line) => (await beanfold(cwd, `check ${line}`)).stderr
    const set = '--set spring.profiles.active=prod'
    matches(await said(`app.yaml ${set}`), /chooses no profile\.\s+Use --profile/)
    equal([await said(`app.yaml ${set} --profile prod`), await said(`reads.yaml ${set}`)], ['', ''])
    matches(await said('two.yaml'), /placeholders\.locations/)
    matches(await said('db.yaml'), /exports converters with --classes/)
    matches(await said('bare.yaml'), /"as" is missing.*It names the schema/s)
    matches(parse(['settings', 'a', '--format', 'dotenv']).left, /The formats are: text, markdown, env, schema\./)
    matches(
      (await beanfold(cwd, 'settings reads.yaml --format env')).stdout,
      /^# Remove the line if a settings file has/m,
    )
  })

  test('what would leave the list short is an error', async () => {
    const stderrOf = async (name, text) => {
      const { code, stdout, stderr } = await beanfold(project({ [name]: text }), `settings ${name}`)
      equal([code, stdout], [1, ''])
      return stderr
    }
    matches(await stderrOf('a.yaml', 'beans: { a: { $section: db, as: Db } }'), /no converter "Db".*--classes/s)
    matches(await stderrOf('a.yaml', 'profiles: { prod: { imports: gone.yaml } }'), /gone.yaml.*no such file/s)
    matches(await stderrOf('a.yaml', `beans: { a: "${'${a:'.repeat(300)}${'}'.repeat(300)}" }`), /LimitExceeded/)
    const filled = `import { define, fillPlaceholders, text } from ${LIB}
export default fillPlaceholders([{ a: 'x' }])(define({ a: text('\${a}') }))`
    matches(await stderrOf('a.js', filled), /already filled/)
  })
})

suite('beanfold settings, with schemas', (test) => {
  const app = (beans) => ({
    'app.js': `import { define, int, placeholder, settings } from ${LIB}
import { type } from 'arktype'
import * as t from 'io-ts'
import * as v from 'valibot'
import { z } from 'zod'
const Tree = z.object({ name: z.string(), get kids() { return z.array(Tree).optional() } })
export default define({ ${beans} })`,
  })

  test('each library gives types, defaults and descriptions', async () => {
    const beans = `a: settings('a', type({ port: 'number.integer = 80', 'name?': type('string').describe('Who') })),
      t: settings('t', t.intersection([t.type({ port: int }), t.partial({ apiKey: t.string })])),
      v: settings('v', v.object({ port: v.optional(v.pipe(v.number(), v.description('Where')), 80) })),
      z: settings('', z.object({ level: z.enum(['a', 'b']).describe('How'), id: z.number().default(Math.random) })),
      p: placeholder('p', { as: z.object({ on: z.boolean() }) }), q: placeholder('q', { as: z.number().default(3) })`
    equal(await rows(app(beans), 'app.js'), [
      'a.name | A_NAME | string |  | no | a | Who',
      'a.port | A_PORT | integer | 80 | no | a',
      'id | ID | number |  | no | z',
      'level | LEVEL | "a" or "b" |  | yes | z | How',
      'p.on | P_ON | boolean |  | yes | p',
      'q | Q | number |  | yes | q',
      't.apiKey | T_API_KEY | string |  | no | t',
      't.port | T_PORT | integer |  | yes | t',
      'v.port | V_PORT | number | 80 | no | v | Where',
    ])
  })

  const NESTED = app(`db: settings('db', z.object({
    tls: z.object({ ca: z.string() }).nullish(),
    pool: z.object({ max: z.int() }).default({ max: 2 }),
    hosts: z.array(z.string()),
    relays: z.array(z.object({ host: z.string() })).default([]),
    limits: z.record(z.string(), z.number()),
    store: z.union([z.object({ kind: z.literal('s3'), bucket: z.string() }), z.object({ kind: z.literal('disk') })]),
    own: z.preprocess(Number, z.number()),
    tree: Tree,
  }))`)

  test('a nested key says when it is required', async () => {
    equal(await rows(NESTED, 'app.js'), [
      'db.hosts | DB_HOSTS | list of string |  | yes | db',
      'db.limits.<name> | DB_LIMITS_<NAME> | number |  | no | db',
      'db.own | DB_OWN | unknown |  | if its schema needs it | db',
      'db.pool.max | DB_POOL_MAX | integer | 2 | if db.pool is set | db',
      'db.relays | DB_RELAYS | list of object | [] | no | db',
      'db.relays[0].host | DB_RELAYS_0_HOST | string |  | if db.relays[0] is set | db',
      'db.store.bucket | DB_STORE_BUCKET | string |  | if db.store.kind is "s3" | db',
      'db.store.kind | DB_STORE_KIND | "s3" or "disk" |  | yes | db',
      'db.tls.ca | DB_TLS_CA | string |  | if db.tls is set | db',
      'db.tree.kids | DB_TREE_KIDS | list of object |  | no | db',
      'db.tree.kids[0] | DB_TREE_KIDS_0 | like db.tree |  | no | db',
      'db.tree.name | DB_TREE_NAME | string |  | yes | db',
    ])
  })

  test('--format schema takes what a settings file may say, and refuses a wrong type', async () => {
    const isValid = new Ajv().compile(JSON.parse(await printed(NESTED, 'app.js --format schema')))
    for (const db of [{}, { tls: null, other: 1 }, { pool: { max: '${MAX}' } }, { pool: { max: '5' }, hosts: 'a,b' }])
      ok(isValid({ db }), JSON.stringify(db))
    for (const db of [
      { pool: { max: 1.5 } },
      { limits: { a: 'x' } },
      { store: { kind: 'x' } },
      { relays: [{ host: {} }] },
    ])
      ok(!isValid({ db }), JSON.stringify(db))
  })

  test('keys and descriptions stay text in each format', async () => {
    const about = 'a | <b>\nEVIL=1 `x`\u001b'
    const files = app(`s: settings('', z.object({ 'a|b\\nC=1': z.string().describe(${JSON.stringify(about)}) })),
      p: placeholder('__proto__.x')`)
    same(
      (await printed(files, 'app.js --format markdown')).split('\n')[3],
      String.raw`| a\|b\\nC=1 | A\|B\\nC=1 | string |  | yes | ${'`s`'} | a \| \<b\> EVIL=1 \`x\`\\u001b |`,
    )
    const env = await printed(files, 'app.js --format env')
    equal(Object.keys(right(await loadSource(join(folder({ '.env': env }), '.env'))()).values), ['__PROTO___X'])
    const { properties } = JSON.parse(await printed(files, 'app.js --format schema'))
    equal([Object.keys(properties), properties['a|b\nC=1'].description], [['__proto__', 'a|b\nC=1'], about])
    same((await printed(files, 'app.js')).split('\n').length, 4)
  })

  test('a schema that declares no shape gets a warning', async () => {
    const files = app(`s: settings('db', new t.Type('Db', () => true, t.success, t.identity))`)
    const { code, stdout, stderr } = await beanfold(project(files), 'settings app.js')
    same(code, 0)
    matches(stdout, /db.<name> +DB_<NAME> +unknown/)
    matches(stderr, /the section "db" declares no shape, so its keys are not listed/)
  })

  test("the pet store's .env.example is up to date", async () => {
    const line = 'settings app.yaml --classes settings.ts --format env --out .env.example --check'
    equal(await beanfold(join(ROOT, 'examples/pet-store'), line), {
      code: 0,
      stdout: '.env.example is up to date.\n',
      stderr: '',
    })
  })
})

suite('beanfold check, on a file that declares no sources', (test) => {
  test('warns if it took a setting from the environment, which a program would not', async () => {
    const beans = 'beans: { a: "${beanfold.host}" }'
    const cwd = project({ 'a.yaml': beans, 'b.yaml': `placeholders: {}\n${beans}` })
    process.env.BEANFOLD_HOST = 'x'
    try {
      equal(await beanfold(cwd, 'check a.yaml'), {
        code: 0,
        stdout: 'a.yaml: 1 bean, no problems, 1 warning\n',
        stderr: `1 warning

1. a.yaml InvalidConfig: the file declares no sources, so only the command takes "beanfold.host" from the environment.
   Add \`placeholders: {}\` to the file, so that a program does too.
`,
      })
      same((await beanfold(cwd, 'check a.yaml --strict')).code, 1)
      same((await beanfold(cwd, 'check a.yaml --strict --set beanfold.host=y')).code, 0)
      same((await beanfold(cwd, 'check b.yaml --strict')).code, 0)
    } finally {
      delete process.env.BEANFOLD_HOST
    }
  })
})
