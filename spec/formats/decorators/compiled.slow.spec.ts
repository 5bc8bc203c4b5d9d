import { readFileSync } from 'node:fs'
import * as core from 'beanfold'
import { fromYaml } from 'beanfold/config'
import * as decorators from 'beanfold/decorators'
import { transformSync } from 'esbuild'
import { API } from 'typescript/sync'
import classic from 'typescript-5'
import { equal, right, suite, tags } from '../../support.js'

const SOURCE = readFileSync(new URL('data/compiled.ts', import.meta.url), 'utf8')

const esbuild = (target, options = {}, compilerOptions = {}) =>
  transformSync(SOURCE, { loader: 'ts', format: 'cjs', target, tsconfigRaw: { compilerOptions }, ...options }).code
const five = (target, options = {}) =>
  classic.transpileModule(SOURCE, { compilerOptions: { target, module: 'commonjs', ...options } as any }).outputText
const seven = (target, options = {}) => {
  const api = new API()
  const compilerOptions = api.parseJsonConfigFileContent(
    { compilerOptions: { target, module: 'commonjs', ...options } },
    { configDirectory: process.cwd() },
  ).options
  const { outputText } = api.transpileModule(SOURCE, { compilerOptions })
  api.close()
  return outputText
}
const minified = (code) => transformSync(code, { minify: true, keepNames: false }).code
const LEGACY = { experimentalDecorators: true }
const DEFINED = { useDefineForClassFields: true }

const BUILDS = {
  'esbuild for ES2022': () => esbuild('es2022'),
  'esbuild for ES2016': () => esbuild('es2016'),
  'esbuild for ES2016, minified': () => esbuild('es2016', { minify: true, keepNames: true }),
  'esbuild with experimental decorators': () => esbuild('es2016', {}, LEGACY),
  'tsc 5 for ES2022, with CRLF': () => five('es2022', { newLine: 'crlf' }),
  'tsc 5 for ES2016': () => five('es2016', DEFINED),
  'tsc 5 for ES2016, minified': () => minified(five('es2016')),
  'tsc 5 for ES5': () => five('es5', LEGACY),
  'tsc 7 for ES2022': () => seven('es2022'),
  'tsc 7 for ES2016, with experimental decorators': () => seven('es2016', LEGACY),
}

const run = (code) => {
  const module: any = { exports: {} }
  new Function('module', 'exports', 'require', code)(module, module.exports, (name) =>
    name === 'beanfold' ? core : decorators,
  )
  return module.exports
}

const garage = (car) =>
  right(
    fromYaml(
      `beans: { ${['engine', 'wheels', 'größe', 'seats', 'radio'].map((id) => `${id}: { $value: [${id}] }`)}, car: { class: Car, args: [a], ${car} } }`,
    ),
  )

suite('however classes are compiled', (test) => {
  for (const [name, build] of Object.entries(BUILDS))
    test(name, async () => {
      const { Car, Base, Copier, Defaulted, Outer, Inner, Config } = run(build())
      const options = { classes: { Car } }
      equal(
        { ...right(core.resolve(garage('autowire: byName'), options)).beans.car },
        { name: 'a', wheels: ['wheels'], engine: ['engine'], pattern: /[{'"]/, größe: ['größe'] },
      )
      equal(tags(core.resolve(garage('properties: { seats: 1 }'), options)), ['UnknownProperty'])

      const { beans } = right(await core.start(decorators.components([Base, Copier, Defaulted, Config]))())
      equal([beans.copier.size, beans.defaulted.size, beans.plain, beans.doubled, beans.fixed], [7, 5, 1, 4, 3])

      // For ES5 the wrapper is a function with a name, and a minifier takes the names of the classes.
      if (/ES5|tsc.*minified/.test(name)) return
      const { outer, inner } = right(core.resolve(decorators.components([Outer, Inner]))).beans
      equal([{ ...outer }, { ...inner }, outer instanceof Outer], [{ size: 1, extra: 2 }, { size: 3 }, true])
    })
})
