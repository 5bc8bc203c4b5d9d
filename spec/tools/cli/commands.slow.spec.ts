import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { resolve } from 'beanfold'
import { loadFile } from 'beanfold/node'
import { convert } from '../../../lib/tools/cli/convert.js'
import { err, out } from '../../../lib/tools/cli/terminal.js'
import { classes, observe, xmlCases } from '../../conformance/fixtures.js'
import { EVERYTHING } from '../../formats/config/samples.js'
import { inPairs, installed, manifest, project, STRICT } from '../../package/installed.js'
import { equal, folder, matches, ok, same, suite } from '../../support.js'

const FILES = {
  'app.yaml': `placeholders: { locations: app.properties }
overrides: { locations: { location: tuning.properties, optional: true } }
beans:
  db: { class: ./app.js#Db, args: ["\${db.url}"], properties: { pool: "\${pool:5}" }, destroy: close }
  pets: { class: ./app.js#Pets, args: [{ $ref: db }, "\${label}"] }
`,
  'app.properties': 'label=first\ndb.url=pg://secret\n',
  'app.js': `import { writeFileSync } from 'node:fs'
writeFileSync('imported', '')
export class Db { pool = 0; constructor(url) { console.log('built', url) } close() { console.log('db closed') } }
export class Pets { constructor(db, label) { if (label === 'bad') throw new Error('no') } }`,
  'app.d.ts':
    'export class Db { pool: number; constructor(url: string); close(): void }\nexport class Pets { constructor(db: Db, label: string); count(): number }',
}

suite('the command', (test) => {
  test('has help and a version, and a wrong call exits with 2', async () => {
    const { beanfold } = project(FILES)
    equal(await beanfold('--version').done, { code: 0, stdout: `${manifest.version}\n`, stderr: '' })
    matches((await beanfold('--help').done).stdout, /check FILE\.\.\..*convert FILE/s)
    matches(readFileSync(installed().command, 'utf8'), /^#!\/usr\/bin\/env node\n/)
    await inPairs(
      [
        ['', /Usage/],
        ['chek a', /Did you mean "check"/],
        ['check', /takes FILE/],
        ['explain a', /takes FILE ID/],
        ['check a --jsno', /Did you mean "--json"/],
        ['check a --watch', /no check option/],
        ['graph a --format png', /no format "png"/],
        ['check a --set k', /takes KEY=VALUE/],
        ['check a --profile', /takes NAME/],
      ],
      async ([line, words]) => {
        const { code, stdout, stderr } = await beanfold(line).done
        equal([code, stdout], [2, ''])
        matches(stderr, words)
      },
    )
  })

  test('has colour only on a terminal, and not with NO_COLOR', async () => {
    const { beanfold } = project({ ...FILES, 'tty.cjs': 'process.stdout.isTTY = true' })
    const hasColour = async (env) =>
      (await beanfold('check app.yaml', { TERM: 'xterm', NO_COLOR: undefined, ...env }).done).stdout.includes('\x1b[')
    const NODE_OPTIONS = '--require ./tty.cjs'
    equal(await inPairs([{}, { NODE_OPTIONS }, { NODE_OPTIONS, NO_COLOR: '1' }], hasColour), [false, true, false])
  })
})

suite('check', (test) => {
  test('builds no bean, and reports faults of form and of wiring together, each with its line', async () => {
    const { beanfold } = project({
      ...FILES,
      'bad.yaml': 'beans:\n  a: { scoep: x }\n  b: [{ $ref: a }, { $ref: c }]\n',
    })
    equal(await beanfold('check app.yaml bad.yaml').done, {
      code: 1,
      stdout: 'app.yaml: 2 beans, no problems\n',
      stderr: `bad.yaml:
2 problems

1. bad.yaml:2:8 InvalidConfig: in "a", unknown key "scoep".
   2 |   a: { scoep: x }
     |        ^
   Did you mean "scope"?

2. bad.yaml:3:28 MissingBean: no bean is named "c".
   3 |   b: [{ $ref: a }, { $ref: c }]
     |                            ^
   Needed by "b".
`,
    })
    const { code, stdout } = await beanfold('check bad.yaml nope.yaml --json').done
    const { ok: isOk, files } = JSON.parse(stdout)
    equal(
      [code, isOk, files.map(({ errors }) => errors.map(({ _tag, at }) => [_tag, at?.line]))],
      [
        1,
        false,
        [
          [
            ['InvalidConfig', 2],
            ['MissingBean', 3],
          ],
          [['ResourceUnreadable', undefined]],
        ],
      ],
    )
  })

  test('never shows the value of a setting', async () => {
    const { beanfold } = project({
      ...FILES,
      'tuning.properties': 'bd.pool = hunter2',
      'own.yaml': 'overrides: { values: { bd.pool: hunter2 } }',
      'block.yaml': 'placeholders:\n  - values:\n      pw: hunter2: x',
      'module.yaml': 'placeholders: { values: { pw: hunter2 } }\nbeans: { a: { class: "./${pw}.js#A" } }',
    })
    const { stderr } = await beanfold('check app.yaml own.yaml block.yaml module.yaml').done
    matches(stderr, /1 \| bd.pool = \*{7}\n.*values: \* \*.*invalid YAML.*cannot read .\/\$\{pw\}/s)
    ok(!stderr.includes('hunter2'))
  })

  test('--static imports no code and needs no secrets, but still finds wiring faults', async () => {
    const { 'app.properties': _, ...files } = FILES
    const { cwd, beanfold } = project({ ...files, 'bad.yaml': FILES['app.yaml'].replace('$ref: db', '$ref: bd') })
    equal(await beanfold('check app.yaml --static').done, {
      code: 0,
      stdout:
        'app.yaml: 2 beans, no problems\n  The settings file app.properties is not here.\n  Settings that must come from elsewhere: db.url, label.\n',
      stderr: '',
    })
    matches((await beanfold('check bad.yaml --static').done).stderr, /^1 problem.*MissingBean/s)
    ok(!existsSync(join(cwd, 'imported')))
  })

  test('takes classes from a TypeScript module, XML, profiles and scans', async () => {
    const { beanfold } = project({
      'beans.xml':
        '<beans xmlns:x="http://www.springframework.org/schema/context"><x:component-scan base-package="acme"/><beans profile="dev"><bean id="a" class="acme.A"><constructor-arg ref="found"/></bean></beans></beans>',
      'classes.ts': 'class A { n: number = 1 }\nexport const classes = { "acme.A": A }',
      'src/found.ts': 'import { component } from "beanfold/decorators"\n@component() export class Found {}',
      'tsconfig.json': '{ "compilerOptions": { "target": "es2022" } }',
    })
    const line = 'check beans.xml --classes classes.ts --package acme=src --profile dev'
    equal(await beanfold(line, { NODE_OPTIONS: '--import tsx' }).done, {
      code: 0,
      stdout: 'beans.xml: 2 beans, no problems\n',
      stderr: '',
    })
    matches((await beanfold(line).done).stderr, /NODE_OPTIONS='--import tsx'/)
  })
})

suite('run', (test) => {
  test("shows each bean's start time, and closes when nothing is left to do", async () => {
    const { beanfold } = project(FILES)
    const { code, stdout } = await beanfold('run app.yaml').done
    same(code, 0)
    matches(
      stdout,
      /^built pg:\/\/secret\nstarted db in [\d.]+ ms\nstarted pets in [\d.]+ ms\napp.yaml is running.\n.*db closed/s,
    )
    const failed = await beanfold('run app.yaml --set label=bad').done
    equal([failed.code, failed.stdout.includes('db closed')], [1, true])
    matches(failed.stderr, /app.yaml:5:3 CreationFailed/)
  })

  test('--watch rebuilds what changed, and outlives a broken edit', async () => {
    const { cwd, beanfold } = project(FILES)
    const { child, until, done } = beanfold('run app.yaml --watch')
    const save = (name, text) => {
      writeFileSync(join(cwd, 'saving'), text)
      renameSync(join(cwd, 'saving'), join(cwd, name))
    }
    await until(/Watching/)
    save('app.properties', 'label=second\ndb.url=pg://secret')
    await until(/Reloaded: rebuilt pets\./)
    save('app.yaml', 'beans: [')
    await until(/invalid YAML.*Still running/s, 'stderr')
    save('app.yaml', FILES['app.yaml'])
    await until(/Reloaded: rebuilt nothing\./)
    save('tuning.properties', 'db.pool=9')
    await until(/Reloaded: rebuilt db, pets\./)
    child.kill('SIGTERM')
    const { code, stdout } = await done
    equal([code, stdout.match(/built pg|db closed/g)], [0, ['built pg', 'db closed', 'built pg', 'db closed']])
  })
})

suite('graph and explain', (test) => {
  test('graph draws a broken file too, and then exits with 1', async () => {
    const { beanfold } = project({
      ...FILES,
      'bad.yaml': 'beans: { a: { class: X, args: [{ $ref: a }, { $ref: b }] }, c: 1 }',
    })
    const { code, stdout } = await beanfold('graph bad.yaml --focus b').done
    equal(
      [code, stdout],
      [1, 'a [singleton, CYCLE] X\n├─ argument 1: a [singleton, CYCLE] X (see above)\n└─ argument 2: b [MISSING]\n'],
    )
    const drawn = await inPairs(
      ['dot', 'mermaid', 'json'],
      (format) => beanfold(`graph app.yaml --format ${format}`).done,
    )
    equal(
      drawn.map((each) => [each.code, each.stdout.split('\n')[0]]),
      [
        [0, 'digraph beans {'],
        [0, 'flowchart LR'],
        [0, '{'],
      ],
    )
  })

  test('explain names the source of each setting, by precedence, and hides values unless asked', async () => {
    const { beanfold } = project({
      ...FILES,
      'more.env': 'DB_URL=file',
      'bare.yaml': 'beans: { db: "${db.url}" }',
      'tuning.properties': '\ndb.pool=9',
    })
    const settings = async ([line, env]) => (await beanfold(`explain ${line}`, env).done).stdout.split('Settings\n')[1]
    const pool = '  property pool: overridden by db.pool from tuning.properties:2\n'
    equal(
      await inPairs(
        [
          ['app.yaml db', { DB_URL: 'x' }],
          ['app.yaml db --properties more.env'],
          ['app.yaml db --properties more.env --set db.url=x'],
          ['bare.yaml db --show-values', { DB_URL: 'x' }],
          ['bare.yaml db'],
        ],
        settings,
      ),
      [
        `  argument 1: db.url from app.properties:2\n${pool}`,
        `  argument 1: db.url from more.env:1\n${pool}`,
        `  argument 1: db.url from --set\n${pool}`,
        '  value: db.url = "x" from the environment (DB_URL)\n',
        '  value: db.url is not set\n',
      ],
    )
    matches((await beanfold('explain app.yaml bd').done).stderr, /Did you mean "db"/)
  })
})

suite('types', (test) => {
  test('types a loaded context, has the compiler reject a wrong $ref, and knows when it is stale', async () => {
    const { cwd, beanfold, tsc } = project({
      ...FILES,
      'main.ts': `import { resolve } from 'beanfold'
        import { loadFile } from 'beanfold/node'
        import { typed } from './app.beans.js'
        const loaded = await loadFile('app.yaml')()
        const context = loaded._tag === 'Left' ? loaded : resolve(typed(loaded.right))
        export const count: number = context._tag === 'Left' ? 0 : context.right.beans.pets.count()`,
    })
    const compile = async () => (await tsc('typescript', ...STRICT, '--noEmit', 'main.ts')).stdout
    same((await beanfold('types app.yaml').done).stdout, 'Wrote app.beans.ts.\n')
    same(await compile(), '')
    ok(!readFileSync(join(cwd, 'app.beans.ts'), 'utf8').includes('secret'))
    folder({ 'app.properties': '' }, cwd)
    same((await beanfold('types app.yaml --check').done).code, 0)
    folder({ 'app.yaml': `${FILES['app.yaml'].replace('$ref: db', '$ref: n')}  n: 1\n` }, cwd)
    equal(await beanfold('types app.yaml --check').done, {
      code: 1,
      stdout: '',
      stderr: 'app.beans.ts is stale: run beanfold types again, without --check.\n',
    })
    await beanfold('types app.yaml').done
    matches(await compile(), /bean 'pets' argument 1 is given bean 'n' of the wrong type/)
  })

  test('writes code that compiles for every form', async () => {
    const { beanfold, tsc } = project({
      'app.yaml': EVERYTHING.replace(
        'beans:',
        'beans:\n  db: { class: Db, destroy: { task: end }, startsLast: true }\n  job: { $supplied: true, optional: true }',
      ),
      'main.ts': `import type { AppContext } from './out/app.js'
        export const open = (context: AppContext) => context.scope({ user: 'ada' })`,
      'classes.ts': `class Thing { args: unknown; constructor(...args: unknown[]) { this.args = args } }
        class Db { end() { return async () => ({ _tag: 'Right' as const, right: 1 }) } }
        export default { Thing, Db, make: async (n: number) => n, Static: { class: class { static of() { return { twice: () => 2 } } } } }`,
    })
    same(
      (await beanfold('types app.yaml --classes classes.ts --out out/app.ts', { NODE_OPTIONS: '--import tsx' }).done)
        .stderr,
      '',
    )
    same((await tsc('typescript', ...STRICT, '--noEmit', 'main.ts')).stdout, '')
  })
})

/** The command `convert` in this process, since one for each of Spring's cases would take half a minute. */
const converted = async (file) => {
  const seen = { stdout: '', stderr: '' }
  const before = [{ ...out }, { ...err }]
  Object.assign(out, { line: (text) => (seen.stdout += `${text}\n`) })
  Object.assign(err, { line: (text) => (seen.stderr += `${text}\n`), paint: (_, text) => text })
  try {
    const code = await convert({ command: 'convert', operands: [file], flags: {} })
    return { code, ...seen }
  } finally {
    Object.assign(out, before[0])
    Object.assign(err, before[1])
  }
}

suite('convert', (test) => {
  for (const { name, get, system, profiles, expected, ...each } of xmlCases)
    test(name, async () => {
      const { code, stdout, stderr } = await converted(join(each.folder, 'beans.xml'))
      if (name === 'placeholder-in-attributes')
        return matches(stderr, /cannot express this: the name of an alias holds a placeholder/)
      // A file that Spring cannot read is refused here too.
      if (code) return ok(expected.error && /^\d+ problem/.test(stderr), stderr)
      const imports = `file:${each.folder}/`
      const file = join(folder({ 'beans.yaml': stdout.replace(/(imports: \[ ")/, `$1${imports}`) }), 'beans.yaml')
      const loaded = await loadFile(file, { system, profiles, classpath: [each.folder] })()
      equal(
        await observe(
          () => (loaded._tag === 'Left' ? loaded : resolve(loaded.right, { classes, allowPropertyCycles: true })),
          get,
        ),
        expected,
      )
    })

  test('keeps the imports and placeholders of JSON, and refuses what YAML cannot say', async () => {
    const { beanfold } = project({
      'a.json': '{ "imports": ["b.json"], "beans": { "a": { "class": "A", "args": ["${x}", "007"] } } }',
      'a.xml': '<beans><bean id="a" class="A"/>\n<import resource="${which}.xml"/></beans>',
    })
    same(
      (await beanfold('convert a.json').done).stdout,
      'imports: [ b.json ]\n\nbeans:\n  a:\n    class: A\n    args: [ "${x}", "007" ]\n',
    )
    matches(
      (await beanfold('convert a.xml').done).stderr,
      /a.xml:2:1 .*YAML cannot express this: an import follows a bean/,
    )
  })
})
