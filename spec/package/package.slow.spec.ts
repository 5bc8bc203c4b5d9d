import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { equal, launch, ROOT, same, suite } from '../support.js'
import { inPairs, installed, printed, project, STRICT } from './installed.js'

const EXPORTS = {
  beanfold: `all allByName asyncFactory boolean currentContext define defineModule eitherFactory factory fillPlaceholders filterBeans int
    intercept isErrors lazy list mapBeans mapInjections mapOf match merge number only optional orThrow overrideProperties pipeline placeholder plan
    prefixed prototype ref refs reload replace report required resolve scoped selectProfiles setOf settings singleton source start struct
    supplied task taskEitherFactory text use value`,
  'beanfold/config': 'fromData fromJson fromYaml parseProperties toYaml',
  'beanfold/xml': 'fromXml',
  'beanfold/decorators': 'autowired bean component components configuration controller repository service',
  'beanfold/node': 'env fromScope importClasses inScope loadFile loadSource run scan',
  'beanfold/graph': 'graph',
  'beanfold/http': 'expressScopes fastifyScopes honoScopes',
}

const APP = `import { define, fillPlaceholders, merge, plan, ref, replace, report, resolve, singleton, supplied } from 'beanfold'
import { fromJson } from 'beanfold/config'
import { autowired, component, components } from 'beanfold/decorators'
class Engine { power = 90 }
class Base { @autowired(ref(Engine)) engine!: Engine }
@component({ args: [ref('name')] })
class Car extends Base { constructor(readonly name: string) { super() } }
const read = fromJson('{ "beans": { "name": "red" } }')
const result = read._tag === 'Left' ? read : resolve(merge(read.right, components([Car]), define({ engine: singleton(Engine) })))
const car = result._tag === 'Left' ? result : result.right.get(Car)
console.log(car._tag === 'Left' ? report(car.left) : car.right.name + car.right.engine.power)
export const app = define({ engine: singleton(Engine, [], { init: (engine) => engine.power }) })
const swapped = replace(merge(app, define({ n: supplied<number>() })), { engine: singleton(Engine) })
const running = resolve(swapped)
export const named = [swapped, plan(app), running, running._tag === 'Right' && resolve(app, { parent: running.right }), fillPlaceholders([])(app)] as const`

suite('the packed package', (test) => {
  test('has exactly its exports, through import and require', async () => {
    const list = (load) =>
      `for (const name of ${JSON.stringify(Object.keys(EXPORTS))}) console.log(Object.keys(${load}(name)).sort().join(' '))`
    const { run } = project({
      'a.mjs': list('await import'),
      'a.cjs': `${list('require')}\nrequire('beanfold/schema.json')`,
    })
    for (const file of ['a.mjs', 'a.cjs'])
      equal(
        (await printed(run([file]))).split('\n'),
        Object.values(EXPORTS).map((names) => names.replace(/\s+/g, ' ')),
      )
  })

  test('passes publint and arethetypeswrong', async () => {
    const { tarball } = installed()
    for (const { code, stdout } of await inPairs(
      [
        ['publint', tarball, '--strict'],
        ['attw', tarball],
      ],
      ([tool, ...args]) => launch(join(ROOT, 'node_modules/.bin', tool), args).done,
    ))
      same(code, 0, stdout)
  })

  test('compiles and runs with types under tsc 5.9 and 7, as ESM, CommonJS and with experimentalDecorators', async () => {
    const ways = [['typescript-5'], ['typescript'], ['typescript', '--experimentalDecorators']]
    const results = await inPairs(ways, async ([name, ...flags]) => {
      const { tsc, run } = project({ 'a.mts': APP, 'b.cts': APP })
      const { stdout } = await tsc(name, ...STRICT, ...flags, '--declaration', 'a.mts', 'b.cts')
      return [stdout, await printed(run(['a.mjs'])), await printed(run(['b.cjs']))]
    })
    equal(
      results,
      ways.map(() => ['', 'red90', 'red90']),
    )
  })

  test('runs through a bundler, with no type metadata and no code from strings', async () => {
    const { cwd, run } = project({ 'a.ts': APP })
    for (const platform of ['node', 'browser'] as const) {
      const { warnings } = buildSync({
        absWorkingDir: cwd,
        entryPoints: ['a.ts'],
        bundle: true,
        platform,
        target: 'es2022',
        outfile: 'out.cjs',
      })
      equal(warnings, [])
      same(await printed(run(['--disallow-code-generation-from-strings', 'out.cjs'])), 'red90')
    }
  })

  test('the core loads only fp-ts and io-ts, and a parser loads only when a file needs it', async () => {
    const core = readFileSync(join(installed().home, 'node_modules/beanfold/dist/cjs/index.js'), 'utf8')
    // The build breaks long lines, also inside a call.
    const unbroken = core.replaceAll('\n', '')
    equal([...new Set(unbroken.match(/(require|import)\(.*?\)/g))].sort(), [
      'require("fp-ts/lib/Either.js")',
      'require("io-ts")',
    ])
    const { run } = project({
      'a.json': '{}',
      'a.cjs': `require('beanfold/node').loadFile('a.json')().then(({ _tag }) => console.log(_tag, Object.keys(require.cache).filter((path) => /yaml|xml|properties-file|iconv|chardet|minimatch|nodelib/.test(path)).length))`,
    })
    same(await printed(run(['a.cjs'])), 'Right 0')
  })

  test('two copies of it work together', async () => {
    const { run } = project({
      'a.mjs': `import { createRequire } from 'node:module'
        import * as one from 'beanfold'
        const two = createRequire(import.meta.url)('beanfold')
        const app = (n) => one.merge(two.define({ n: two.value(n) }), one.define({ list: two.singleton(Array, [one.ref('n'), one.text('\${k}')]) }))
        const parent = two.resolve(one.plan(app(1), { transformers: [two.fillPlaceholders([{ k: 'v' }])] }).right).right
        const child = one.resolve(one.define({ alias: one.ref('list') }), { parent }).right
        console.log(one.resolve !== two.resolve, child.beans.alias.join(), (await one.reload(parent, app(2))()).right.beans.list.join())`,
    })
    same(await printed(run(['a.mjs'])), 'true 1,v 2,v')
  })
})
