import { inPairs, installed, project } from '../../package/installed.js'
import { equal, matches, same, suite, TSX } from '../../support.js'

const APP = `import { define, placeholder, ref, singleton } from 'beanfold'
class Db { constructor(url) { console.log('built', url) } }
class Pets {}
const app = define({
  db: singleton(Db, [placeholder('db.url')]),
  pets: singleton(Pets, [ref('db')]),
  seed: singleton(Pets, [ref('db')], { profiles: ['dev'] }),
})
`
const FILES = { 'app.js': `${APP}export default app`, 'app.properties': 'db.url=from-file' }

suite('the command on a module', (test) => {
  test('checks, draws, explains and runs it, with settings and profiles as for a file', async () => {
    const { beanfold } = project(FILES)
    const [unset, checked, drawn, explained, ran] = await inPairs(
      [
        ['check app.js'],
        ['check app.js --profile dev', { DB_URL: 'x' }],
        ['graph app.js'],
        ['explain app.js db --properties app.properties'],
        ['run app.js --properties app.properties --set db.url=given'],
      ],
      ([line, env]) => beanfold(line, env).done,
    )
    same(unset.code, 1)
    matches(unset.stderr, /^1 problem\n\n1. UnresolvedPlaceholder: no source has the setting "db.url"/)
    equal(checked, { code: 0, stdout: 'app.js: 3 beans, no problems\n', stderr: '' })
    same(drawn.stdout, 'pets [singleton] Pets\n└─ argument 1: db [singleton] Db\n')
    matches(explained.stdout, /argument 1: db.url from app.properties:1/)
    matches(ran.stdout, /^built given\n.*app.js is running/s)
  })

  test('takes TypeScript, CommonJS, a promise, a Right, and the classes beside a loaded file', async () => {
    const files = {
      'a.ts': `${APP}export default app as unknown`,
      'b.cjs': `${APP.replace(/import (.*) from (.*)/, 'const $1 = require($2)')}module.exports = app`,
      'c.cjs': `Object.defineProperty(exports, '__esModule', { value: true })\nexports.default = require('./b.cjs')`,
      'd.mjs': `${APP}export default Promise.resolve({ _tag: 'Right', right: app })`,
      'e.js': `import { fromYaml } from 'beanfold/config'
        export const classes = { List: Array }
        export default fromYaml('placeholders: { values: { a: b } }\\nbeans: { a: { class: List, args: ["\${a}"] }, b: "\${db.url}" }')`,
    }
    const names = Object.keys(files)
    equal(await project(files).run([...TSX, installed().command, 'check', ...names, '--set', 'db.url=x']).done, {
      code: 0,
      stdout: names.map((name) => `${name}: 2 beans, no problems\n`).join(''),
      stderr: '',
    })
  })

  test('--classes takes a default export that was compiled to CommonJS', async () => {
    const { beanfold } = project({
      'a.yaml': 'beans: { a: { class: List } }',
      'a.cjs': "Object.defineProperty(exports, '__esModule', { value: true })\nexports.default = { List: class {} }",
    })
    same((await beanfold('check a.yaml --classes a.cjs').done).stdout, 'a.yaml: 1 bean, no problems\n')
  })

  test('says what is wrong with any other module', async () => {
    const { beanfold } = project({
      ...FILES,
      'named.js': `${APP}export { app }`,
      'task.js': "export default () => console.log('called')",
      'left.js': "import { fromYaml } from 'beanfold/config'\nexport default fromYaml('beens: {}')",
      'throws.js': "throw new Error('boom')",
      'typed.ts': '',
    })
    const { code, stdout } = await beanfold('check --json named.js task.js left.js throws.js typed.ts none.js').done
    const texts = JSON.parse(stdout).files.map(({ errors }) => errors.map(({ text }) => text).join())
    same(code, 1)
    for (const [index, words] of [
      /no default export.\nIts export "app" is definitions: add `export default app`/,
      /its default export is a function, and not definitions/,
      /Did you mean "beans"/,
      /cannot read throws.js: it failed to import: boom/,
      /install tsx/,
      /cannot read none.js: there is no such file/,
    ].entries())
      matches(texts[index], words)
    matches((await beanfold('check throws.js --static').done).stderr, /--static imports no code, and this file is code/)
  })
})
