// What takes a process of its own, with the packed package and no loader of TypeScript.
import { join } from 'node:path'
import { inPairs, project } from '../../package/installed.js'
import { equal, launch, matches, ROOT, same, suite } from '../../support.js'

const app = (destroy) => `import { define, factory, singleton } from 'beanfold'
import { run } from 'beanfold/node'
const timer = singleton(factory(() => setInterval(() => {}, 1000)), [], { destroy: clearInterval })
await run(define({ timer, db: singleton(Object, [], { destroy: ${destroy} }) }), { onStart: () => console.log('up') })
console.log('closed')`

const SLOW = '() => new Promise((resolve) => setTimeout(resolve, 200))'
const BLOCKING = '() => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200)'

suite('a signal that comes twice', (test) => {
  test('closes whole, whether the hook waits, blocks or is done at once', async () => {
    const cases = [
      [SLOW, 'SIGINT'],
      [BLOCKING, 'SIGTERM'],
      ['false', 'SIGINT'],
    ]
    const results = await inPairs(cases, async ([destroy, signal]) => {
      // The process sends itself the echo, which a busy machine can then not delay.
      const echo = `process.once('${signal}', () => setImmediate(() => process.kill(process.pid, '${signal}')))\n`
      const { child, until, done } = project({ 'a.js': echo + app(destroy) }).run(['a.js'])
      await until(/up/)
      child.kill(signal)
      return done
    })
    equal(
      results,
      cases.map(() => ({ code: 0, stdout: 'up\nclosed\n', stderr: '' })),
    )
  })

  test('closes whole after one Ctrl+C under npm with bash, and under node --watch', async () => {
    const { cwd } = project({
      'a.js': app(SLOW),
      'package.json': '{ "type": "module", "scripts": { "start": "node a.js" } }',
    })
    await inPairs(
      [
        ['npm', 'start', '--script-shell=bash'],
        [process.execPath, '--watch', 'a.js'],
      ],
      async ([command, ...args]) => {
        const { child, until, done } = launch(command, args, { cwd, detached: true })
        await until(/up\n/)
        // As a terminal does: to the whole group.
        process.kill(-child.pid, 'SIGINT')
        matches((await done).stdout, /up\nclosed\n/)
      },
    )
  })
})

const SHOW = `import { importClasses, loadFile } from 'beanfold/node'
const classes = await importClasses((await loadFile('app.yaml')()).right)()
console.log(classes.left?.map(({ message, hint }) => hint ?? message).join() ?? Object.values(classes.right).map(({ name }) => name).join())`
const naming = (...names) => JSON.stringify({ beans: { ...names.map((name) => ({ class: name })) } })

suite('modules as Node has them', (test) => {
  test('CommonJS gives its default and its other exports, however it was compiled', async () => {
    const { run } = project({
      'show.js': SHOW,
      'app.yaml': naming(
        './tsc.cjs',
        './tsc.cjs#B',
        './bundled.cjs',
        './bundled.cjs#D',
        './plain.cjs',
        './plain.cjs#F',
      ),
      'tsc.cjs': `Object.defineProperty(exports, '__esModule', { value: true })\nexports.default = class A {}\nexports.B = class B {}`,
      'bundled.cjs': `const all = { get default() { return class C {} }, get D() { return class D {} } }
        module.exports = Object.defineProperty(all, '__esModule', { value: true })`,
      'plain.cjs': 'module.exports = Object.assign(class E {}, { F: class F {} })',
    })
    same((await run(['show.js']).done).stdout, 'A,B,C,D,E,F\n')
  })

  test("export conditions are those of the process, and Node's loaders are asked", async () => {
    const { run } = project({
      'show.js': SHOW,
      'app.yaml': naming('dep#X', 'dep/sync#X', 'virtual#X'),
      'node_modules/dep/package.json': JSON.stringify({
        exports: {
          '.': { development: './dev.mjs', default: './prod.mjs' },
          './sync': { 'module-sync': './dev.mjs', default: './prod.mjs' },
        },
      }),
      'node_modules/dep/dev.mjs': 'export const X = class Dev {}',
      'node_modules/dep/prod.mjs': 'export const X = class Prod {}',
      'hooks.js': `export const resolve = (name, context, next) =>
        next(name === 'virtual' && context.parentURL.endsWith('/app.yaml') ? 'dep/sync' : name, context)`,
      'register.js': "(await import('node:module')).register('./hooks.js', import.meta.url)",
    })
    const ways = [[[]], [['-C', 'development']], [[], { NODE_OPTIONS: '--no-warnings --conditions="development"' }]]
    equal(
      await inPairs(
        ways,
        async ([flags, env]) => (await run([...flags, '--import', './register.js', 'show.js'], env).done).stdout,
      ),
      ['Prod,Dev,Dev\n', 'Dev,Dev,Dev\n', 'Dev,Dev,Dev\n'],
    )
  })

  test('under vitest, the hint names the setting with which each class is loaded once', async () => {
    const { run } = project({
      'src/db.ts':
        "import { component } from 'beanfold/decorators'\nexport class Db { size: number = 1 }\ncomponent()(Db)",
      'app.yaml': naming('./src/db.ts#Db'),
      'inline.config.js': "export default { test: { server: { deps: { inline: ['beanfold'] } } } }",
      'a.test.ts': `import { resolve } from 'beanfold'
        import { importClasses, loadFile, scan } from 'beanfold/node'
        import { test } from 'vitest'
        import { Db } from './src/db.js'
        test('loads', async () => {
          const [classes, scanned] = [await importClasses((await loadFile('app.yaml')()).right)(), await scan('src')()]
          console.log('named:', classes.left?.[0].hint ?? classes.right['./src/db.ts#Db'] === Db)
          console.log('scanned:', scanned.left?.[0].hint ?? resolve(scanned.right).right.beans.db instanceof Db)
        })`,
    })
    const vitest = [join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '--reporter=verbose']
    const [plain, inline] = await inPairs(
      [[], ['--config', 'inline.config.js']],
      (flags) => run([...vitest, ...flags]).done,
    )
    const hint = "For vitest to load it, set test.server.deps.inline to ['beanfold'] in its configuration."
    equal(plain.stdout.match(/(?<=^(named|scanned): ).*/gm), [hint, hint])
    equal(inline.stdout.match(/(?<=^(named|scanned): ).*/gm), ['true', 'true'])
  })
})
