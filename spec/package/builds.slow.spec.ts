// Which build each way of loading the package gets, and that each of them works.
import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'
import { equal, folder, matches, node, ok, ROOT, same, suite } from '../support.js'
import { inPairs, printed, project } from './installed.js'

/** The most that the README's first example may weigh in a browser, minified and gzipped. */
const BUNDLE_BYTES = 91_600

/** It gives 'true 8' only if beanfold has the program's own io-ts. */
const CODEC = `const app = define({ n: singleton(Number, [placeholder('n', int)]) })
const outcome = (int instanceof t.Type) + ' ' + orThrow(resolve(app, { transformers: [fillPlaceholders([{ n: '8' }])] })).beans.n`
const NAMES = '{ define, fillPlaceholders, int, orThrow, placeholder, resolve, singleton }'
const IMPORTING = `import ${NAMES} from 'beanfold'\nimport * as t from 'io-ts'\n${CODEC}\n`
const REQUIRING = `const ${NAMES} = require('beanfold')\nconst t = require('io-ts')\n${CODEC}\n`
const PRINT = 'console.log(outcome)'

const bundled = async (cwd, options) => {
  const { warnings, metafile } = await build({ absWorkingDir: cwd, bundle: true, metafile: true, ...options })
  equal(warnings, [])
  return Object.keys(metafile.inputs)
}
const foldersIn = (paths, pattern) => [...new Set(paths.flatMap((path) => pattern.exec(path)?.[1] ?? []))].sort()
const buildsIn = (paths) => foldersIn(paths, /beanfold\/dist\/(\w+)/)

/** Runs a bundle where there is no `node_modules` to fall back on. */
const alone = (cwd, name) => {
  const elsewhere = folder({})
  cpSync(cwd, elsewhere, { recursive: true })
  return printed(node([name], { cwd: elsewhere }))
}

suite('the builds', (test) => {
  test("share the program's io-ts, under import and require", async () => {
    const { run } = project({ 'a.mjs': IMPORTING + PRINT, 'a.cjs': REQUIRING + PRINT })
    equal(await inPairs(['a.mjs', 'a.cjs'], (file) => printed(run([file]))), ['true 8', 'true 8'])
  })

  test('work through esbuild, on each platform and with conditions of its own', async () => {
    const { cwd } = project({ 'a.mjs': IMPORTING + PRINT })
    const ways = [
      [{ platform: 'browser' }, 'bundler', 'es6'],
      [{ platform: 'node' }, 'bundler', 'lib'],
      [{ platform: 'node', conditions: ['production'] }, 'esm', 'lib'],
    ] as const
    await inPairs(ways, async ([options, dist, fpTs]) => {
      const outfile = `${dist}-${fpTs}.mjs`
      const inputs = await bundled(cwd, { entryPoints: ['a.mjs'], format: 'esm', outfile, ...options })
      equal([buildsIn(inputs), foldersIn(inputs, /fp-ts\/(\w+)/)], [[dist], [fpTs]])
      same(await alone(cwd, outfile), 'true 8')
    })
  })

  test('read YAML, patterns and other encodings from an ESM bundle for Node', async () => {
    const { cwd } = project({
      'a.mjs': `import { orThrow, report, resolve } from 'beanfold'
        import { fromYaml, toYaml } from 'beanfold/config'
        import { loadFile, loadSource } from 'beanfold/node'
        console.log(JSON.stringify([
          { ...orThrow(resolve(orThrow(await loadFile('app.yaml')()))).beans },
          orThrow(await loadSource('ru.properties', { encoding: 'koi8-r' })()).values.word,
          (await loadSource('ru.yaml')()).left.map(({ _tag }) => _tag),
          orThrow(toYaml(orThrow(fromYaml('beans: { n: 1 }')))).includes('n: 1'),
        ]))
        console.log(report((await loadSource('ru.yaml')()).left))`,
      'app.yaml': 'imports: [parts/*.yaml, parts/b.xml]',
      'parts/a.yaml': 'beans: { a: one }',
      'parts/b.xml': '<beans><alias name="a" alias="b"/></beans>',
      'ru.properties': Buffer.from('word=\xc4\xc1', 'latin1'),
      'ru.yaml': Buffer.from(`word: ${'\xd0\xd2\xc9\xd7\xc5\xd4 \xcd\xc9\xd2 '.repeat(9)}`, 'latin1'),
    })
    await bundled(cwd, { entryPoints: ['a.mjs'], platform: 'node', format: 'esm', outfile: 'out.mjs' })
    const [fromBundle, fromNode] = await Promise.all([alone(cwd, 'out.mjs'), printed(node(['a.mjs'], { cwd }))])
    same(fromBundle, fromNode)
    equal(JSON.parse(fromBundle.split('\n')[0]), [{ a: 'one', b: 'one' }, 'да', ['InvalidConfig'], true])
  })

  test('work through Vite, for a browser and for a server', async () => {
    const { cwd, run } = project({
      'a.mjs': IMPORTING + PRINT,
      'build.mjs': `import { build } from 'vite'
        const output = (name) => ({ input: 'a.mjs', output: { entryFileNames: name } })
        const shared = { configFile: false, logLevel: 'warn' }
        await build({ ...shared, build: { emptyOutDir: false, modulePreload: false, rollupOptions: output('browser.mjs') } })
        await build({ ...shared, ssr: { noExternal: true }, build: { emptyOutDir: false, ssr: true, rollupOptions: output('server.mjs') } })`,
    })
    same(await printed(run(['build.mjs'])), '')
    equal(await inPairs(['dist/browser.mjs', 'dist/server.mjs'], (file) => alone(cwd, file)), ['true 8', 'true 8'])
  })

  test('work under jsdom, and where a runner asks Node for what a browser would get', async () => {
    const { run } = project({
      'a.test.js': `${IMPORTING}import { expect, test } from 'vitest'
        test('in a document', () => expect([typeof document, outcome]).toEqual(['object', 'true 8']))`,
      'a.mjs': IMPORTING + PRINT,
    })
    const { code, stdout } = await run([join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '--environment=jsdom'])
      .done
    same(code, 0, stdout)
    same(await printed(run(['--conditions=browser', '--conditions=module', 'a.mjs'])), 'true 8')
  })

  test('keep names in a stack trace, map it to the sources, and keep their own frames out of a report', async () => {
    const program = `class Db { constructor() { throw new Error('down') } }
      const failed = resolve(define({ db: singleton(Db) }))
      console.log(report(failed.left))
      orThrow(failed)`
    const names = '{ define, orThrow, report, resolve, singleton }'
    const { run } = project({
      'a.mjs': `import ${names} from 'beanfold'\n${program}`,
      'a.cjs': `const ${names} = require('beanfold')\n${program}`,
    })
    const ways = ['a.mjs', 'a.cjs'].flatMap((file) => [[file], ['--enable-source-maps', file]])
    await inPairs(ways, async (args) => {
      const { stdout, stderr } = await run(args).done
      equal(stdout.match(/(?<=^ +at ).*?(?= \()/gm), ['new Db'])
      matches(stderr, args.length > 1 ? /at orThrow \(.*beanfold\/lib\/.*\.ts:/ : /at orThrow \(.*beanfold\/dist\//)
      ok(stderr.split('\n').every((line) => line.length < 300))
    })
  })

  test("the README's example does not grow in a browser", async () => {
    const [, example] = /```ts\n(.*?)```/s.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'))
    const { cwd } = project({ 'a.ts': example })
    await bundled(cwd, { entryPoints: ['a.ts'], minify: true, format: 'esm', outfile: 'out.js' })
    const { length } = gzipSync(readFileSync(join(cwd, 'out.js')), { level: 9 })
    ok(length <= BUNDLE_BYTES, `the bundle has ${length} bytes, and may have ${BUNDLE_BYTES}`)
  })
})
