import { appendFileSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { equal, matches, ok, same, suite } from '../support.js'
import { COMPILERS, OPTIONS, project } from './projects.js'

const lines = (text) => text.split('\n').filter(Boolean)
const parametersOf = ({ declared }) =>
  Object.fromEntries(declared.signatures[0].parameters.map(({ name, ...rest }) => [name, rest]))
const maybe = (type) => ({ union: [type, 'undefined'] })

/** Compiles only if the module suits the option, though the constructors of Unlike and Users are not public. */
const USER = {
  'main.ts': `import type { Classes } from 'beanfold'
import { classes } from './src/classes.generated.js'
export const option: Classes = classes`,
}

suite('what the command classes writes', (test) => {
  let projects
  let runs
  let classes
  test.before(async () => {
    projects = COMPILERS.map((compiler) => project(USER, { compiler, sample: 'kinds', options: { types: ['node'] } }))
    runs = await Promise.all(projects.map(({ beanfold }) => beanfold('classes src --package com.acme=src')))
    classes = (await projects[0].load()).classes
  })

  test('is the same from both compilers, and compiles', async () => {
    equal(runs[0], runs[1])
    same(projects[0].read(), projects[1].read())
    const { stdout } = await projects[1].tsc('--declaration', '--noUnusedLocals')
    equal(
      lines(stdout).filter((line) => !/^src\/(values|decorated|stores)\.ts.*never read/.test(line)),
      [],
    )
  })

  test('has each exported class and function once, under its own name and its Java name', () => {
    const names =
      'Bag BaseStore Bound Decorated Gaps Lookalike Members Orders Shop SqlStore Unlike Users Values Web openStore systemClock'
    equal(
      Object.keys(classes).sort(),
      [...names.split(' '), ...names.split(' ').map((name) => `com.acme.${name}`)].sort(),
    )
    equal(classes['com.acme.Shop'], classes.Shop)
    same(classes.Shop.class.name, 'Shop')
  })

  test('sees through aliases, enums, unions, collections and options', () => {
    equal(parametersOf(classes.Values), {
      port: { type: 'number' },
      id: { type: 'string' },
      level: {
        type: {
          union: [
            { literal: 0, member: 'Low' },
            { literal: 5, member: 'High' },
          ],
        },
      },
      only: { type: { literal: 'one', member: 'One' } },
      mode: { type: { union: [{ literal: 'fast' }, { literal: 'safe' }, { literal: 1 }, { literal: true }] } },
      hosts: { type: { array: 'string' } },
      roles: { type: { set: 'number' } },
      limits: { type: { map: ['string', { union: ['bigint', 'null'] }] } },
      flags: { type: { record: 'boolean' } },
      pair: { type: { tuple: ['string', 'number'] } },
      arg10: {
        type: {
          name: 'Options',
          fields: {
            onError: maybe('function'),
            pool: maybe({ fields: { lazy: maybe('boolean'), size: 'number' }, like: '{ size }' }),
            url: 'string',
          },
        },
      },
      partial: { type: { name: 'Partial<{ size }>', fields: { size: maybe('number') } } },
      callback: { type: 'function' },
      anything: { type: 'unknown' },
      retries: { type: 'number', optional: true },
      verbose: { type: 'boolean', optional: true },
      weights: { type: 'number', rest: true },
    })
  })

  test('has what a file can set: inherited, private and readonly fields, and setters', () => {
    const { properties, getters } = classes.Members.declared
    equal(properties, {
      enabled: 'boolean',
      guarded: 'number',
      hosts: { array: 'unknown' },
      inherited: maybe('number'),
      pool: 'unknown',
      port: 'number',
      roles: { set: 'unknown' },
      secret: 'string',
      size: 'number',
      timeout: { union: ['number', 'string'] },
    })
    equal(getters, ['limits', 'total'])
    same(classes.Web.declared.properties.maxConnections, 'number')
    equal([classes.Bag.declared.open, classes.Members.declared.open], [true, undefined])
    equal(classes.Shop.declared.notAutowired, ['store'])
    equal(classes.Decorated.declared.decorated, {
      '#store': { name: 'Store' },
      clock: maybe({ name: 'Clock' }),
      name: 'string',
      take: 'number',
    })
  })

  test('has what methods and functions return, and whether that is a promise', () => {
    const { methods, statics, instance } = classes.Members.declared
    equal(methods.load, [{ parameters: [], returns: { array: 'string' }, async: true }])
    equal(methods.maybe, [{ parameters: [], returns: 'number' }])
    same(methods.self[0].returns, instance)
    equal(
      statics.of.map(({ parameters }) => parameters.length),
      [1, 2],
    )
    equal(classes.openStore.declared.signatures, [
      {
        parameters: [{ name: 'url', type: 'string' }],
        returns: { name: 'Store', is: ['Store', 'Closeable'], fits: [] },
        async: true,
      },
    ])
    equal(classes.BaseStore.declared.signatures, [])
  })

  test('tells what a class is from what it only fits', () => {
    const standsFor = (name) => [classes[name].declared.instance.is, classes[name].declared.instance.fits]
    equal(standsFor('SqlStore'), [['SqlStore', 'BaseStore', 'Store', 'Closeable'], []])
    equal(standsFor('Bound'), standsFor('SqlStore'))
    equal(standsFor('Lookalike'), [['Lookalike'], ['Store']])
    equal(standsFor('Unlike'), [['Unlike'], []])
    equal(standsFor('Users'), [['Users', 'BaseRepo<User>', 'Repo<User>', 'Repo<any>'], []])
    equal(classes.systemClock.declared.signatures[0].returns, { is: [], fits: ['Clock'] })
  })

  test('says where a type cannot be described, and claims nothing of it', () => {
    equal(lines(runs[0].stderr), [
      'src/values.ts:69: cannot describe T in the type of "item", so it is not checked or converted.',
      'src/values.ts:70: cannot describe symbol in the type of "key", so it is not checked or converted.',
      'src/values.ts:71: cannot describe Tree in the type of "tree", so it is not checked or converted.',
    ])
    equal(Object.values(parametersOf(classes.Gaps)), [
      { type: 'unknown' },
      { type: 'unknown' },
      { type: { name: 'Tree', fields: { children: { array: 'unknown' }, size: 'number' } } },
    ])
  })

  test('is stale once a class changes', async () => {
    const { beanfold, read, cwd } = projects[1]
    const check = () => beanfold('classes src --package com.acme=src --check')
    const before = read()
    same((await check()).stdout, 'src/classes.generated.ts is up to date.\n')
    appendFileSync(join(cwd, 'src/values.ts'), 'export class Late {}\n')
    const { code, stderr } = await check()
    equal(
      [code, lines(stderr).at(-1)],
      [1, 'src/classes.generated.ts is stale: run beanfold classes again, without --check.'],
    )
    same(read(), before)
  })
})

suite('the command classes', (test) => {
  test('tells two classes of one name apart by their packages, or refuses them', async () => {
    const { beanfold, load, cwd } = project({
      'src/a/mail.ts': 'export interface Options { a: 1 }\nexport class Mailer { constructor(options: Options) {} }',
      'src/b/post.ts': 'interface Options { b: 1 }\n\nexport class Mailer { constructor(options: Options) {} }',
    })
    const [refused, told] = await Promise.all([
      beanfold('classes src'),
      beanfold('classes src --package x=src --out gen/c.ts'),
    ])
    same(refused.code, 1)
    matches(refused.stderr, /^src\/a\/mail.ts:2: "Mailer" is also declared at src\/b\/post.ts:3\. Rename one/)
    ok(!existsSync(join(cwd, 'src/classes.generated.ts')))
    same(told.stderr, 'src/a/mail.ts:2: "Mailer" is also declared at src/b/post.ts:3, so that name is left out.\n')
    equal(
      Object.entries((await load('gen/c.ts')).classes).map(([key, entry]) => [
        key,
        parametersOf(entry).options.type.name,
      ]),
      [
        ['x.a.Mailer', 'Options'],
        ['x.b.Mailer', 'Options (post.ts)'],
      ],
    )
  })

  test("follows the project's tsconfig, and leaves out tests and what imports the module", async () => {
    const compilerOptions = { ...OPTIONS, module: 'preserve', paths: { '~/*': ['./src/*'] } }
    const { beanfold, read } = project({
      'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
      'tsconfig.app.json': JSON.stringify({ compilerOptions, include: ['src'], exclude: ['src/drafts'] }),
      'src/container.ts':
        "import { classes } from '~/classes.generated'\nexport const app = classes\nexport type App = 1",
      'src/main.ts': "import { app } from './container'\nexport const main = () => app",
      'src/db.ts':
        "import { App } from './container'\nimport { Gone } from 'gone'\nexport class Db extends Gone { app?: App }",
      'src/db.spec.ts': 'export class Spec {}',
      'src/drafts/draft.ts': 'export class Draft {}',
      'src/nameless.ts': 'export default class {}',
    })
    equal(lines((await beanfold('classes src')).stderr), [
      'src/main.ts:2: "main" is left out, since its file imports the module being written.',
      'src/nameless.ts:1: a default export without a name is left out.',
      'src/db.ts:3: "Db" extends what cannot be described, so its type is not checked.',
    ])
    same(
      read(),
      `// Written by \`beanfold classes\`. Do not edit.
import type { Declared } from 'beanfold'
import { Db } from './db'

const DbDeclared: Declared = {
  signatures: [{ parameters: [{ name: 'args', type: 'unknown', rest: true }], returns: { name: 'Db' } }],
  instance: { name: 'Db' },
  properties: { app: { union: [{ literal: 1 }, 'undefined'] } },
  open: true,
}

export const classes = {
  Db: { class: Db, declared: DbDeclared },
}
`,
    )
  })

  test('takes files, and leaves out what --exclude matches, even where an index exports it again', async () => {
    const { beanfold, load } = project({
      'src/db.ts': 'export class Db {}',
      'src/fakes/db.ts': 'export class Db {}',
      'src/fakes.ts': "export * from './fakes/db.js'",
      'src/mail.ts': 'export class Mail {}',
      'src/mail.stub.ts': 'export class Stub {}',
    })
    const [refused, excluded] = await Promise.all([
      beanfold('classes src'),
      beanfold('classes src --exclude src/fakes --exclude *.stub.ts --exclude typo --out all.ts'),
      beanfold('classes src/mail.ts'),
    ])
    same(
      refused.stderr,
      'src/db.ts:1: "Db" is also declared at src/fakes/db.ts:1. Rename one, leave one out as in --exclude src/fakes/db.ts, or tell their folders apart with --package.\n',
    )
    same(excluded.stderr, '--exclude typo matches no file that would be read.\n')
    equal(Object.keys((await load('all.ts')).classes), ['Db', 'Mail'])
    equal(Object.keys((await load()).classes), ['Mail'])
  })

  test('reads each folder under its own tsconfig, and ends imports as that of the module allows', async () => {
    const config = (options) =>
      JSON.stringify({ compilerOptions: { ...OPTIONS, paths: { '@/*': ['./src/*'] }, ...options } })
    const files = {
      'tsconfig.json': undefined,
      'a/tsconfig.json': config({ allowImportingTsExtensions: true, strict: false }),
      'a/src/port.ts': 'export type Port = string',
      'a/src/db.ts': "import type { Port } from '@/port.ts'\nexport class Db { constructor(port: Port) {} }",
      'b/tsconfig.json': config({ module: 'preserve', lib: ['es2022', 'webworker'] }),
      'b/src/port.ts': 'export type Port = number | null',
      'b/src/web.ts': "import type { Port } from '@/port'\nexport class Web { constructor(port: Port, url: URL) {} }",
    }
    const projects = COMPILERS.map((compiler) => project(files, { compiler }))
    const runs = await Promise.all(projects.map(({ beanfold }) => beanfold('classes a/src b --out a/all.ts')))
    same(runs.map(({ stderr }) => stderr).join(''), '')
    same(projects[0].read('a/all.ts'), projects[1].read('a/all.ts'))
    matches(projects[0].read('a/all.ts'), /^import \{ Db \} from '\.\/src\/db\.ts'$/m)
    const { Db, Web } = (await projects[0].load('a/all.ts')).classes
    equal(parametersOf(Db), { port: { type: 'string' } })
    equal(parametersOf(Web), { port: { type: { union: ['number', 'null'] } }, url: { type: { name: 'URL' } } })
  })

  test('compares only names where very many types have the same, and needs no tsconfig', async () => {
    const each = (i) => `export class C${i} { constructor(readonly next: C${(i + 1) % 40}) {} }`
    const source = [...Array.from({ length: 40 }, (_, i) => each(i)), 'export class Other { size = 1 }'].join('\n')
    const { beanfold, load } = project({ 'tsconfig.json': undefined, 'src/all.ts': source })
    same((await beanfold('classes src')).stderr, '')
    const { C1, Other } = (await load()).classes
    equal(parametersOf(C1).next.type, { name: 'C2', like: '{ next }' })
    equal([C1.declared.instance.fits, Other.declared.instance.fits], [['{ next }'], []])
  })

  test('says what keeps it from writing', async () => {
    const files = { 'src/db.ts': 'export class Db {}', 'bad/db.ts': '\nexport class {{', 'none/a.ts': 'export {}' }
    const { beanfold } = project(files)
    const results = await Promise.all([
      beanfold('classes src nowhere'),
      beanfold('classes src --out src/db.ts'),
      beanfold('classes bad'),
      beanfold('classes none'),
      project(files, { options: { strikt: true } }).beanfold('classes src'),
      project(files, { compiler: '' }).beanfold('classes src'),
    ])
    const words = [
      /^There is no folder nowhere\.\n$/,
      /^src\/db.ts was not written by this command/,
      /^bad\/db.ts:2: /,
      /^No class or function is exported below none\.\n$/,
      /^tsconfig.json: Unknown compiler option 'strikt'/,
      /^TypeScript is not installed for src/,
    ]
    for (const [index, { code, stderr }] of results.entries()) {
      matches(stderr, words[index])
      same(code, 1)
    }
  })
})

suite('the command types', (test) => {
  test('imports the source of a class that is loaded from a build folder', async () => {
    const { beanfold, read } = project({
      'tsconfig.build.json':
        '{ "extends": "./tsconfig.json", "compilerOptions": { "outDir": "dist" }, "include": ["src"] }',
      'src/store/db.ts': 'export class Db {}',
      'src/main.ts': 'export {}',
      'dist/store/db.js': 'export class Db {}',
      'app.yaml': 'beans: { db: { class: ./dist/store/db.js#Db } }',
    })
    same((await beanfold('types app.yaml')).stdout, 'Wrote app.beans.ts.\n')
    matches(read('app.beans.ts'), /typeof import\("\.\/src\/store\/db\.js"\)\["Db"\]/)
  })
})
