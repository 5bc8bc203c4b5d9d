// A module path gives the class that an `import` gives, whichever loader is running.
import { join } from 'node:path'
import { project } from '../spec/package/installed.js'
import { equal, launch, matches, ROOT, suite } from '../spec/support.js'
import { BUN } from './support.js'

const NAMES = ['@acme/lib', '@acme/lib/db', '@acme/other', '~/db']

const packageOf = (name) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({
    type: 'module',
    exports: { '.': './db.js', './db': './db.js' },
  }),
  [`node_modules/${name}/db.js`]: "export class Db { static origin = 'package' }",
})

/** `@acme/lib` is installed, but the loader maps it to the source. `~` is only mapped, and `@acme/other` only installed. */
const FILES = {
  ...packageOf('@acme/lib'),
  ...packageOf('@acme/other'),
  'src/db.ts': "export class Db { static origin: string = 'source' }",
  'tsconfig.json': JSON.stringify({
    compilerOptions: { paths: { '@acme/lib': ['./src/db.ts'], '@acme/lib/*': ['./src/*'], '~/*': ['./src/*'] } },
  }),
  'app.yaml': `beans:\n${NAMES.map((name, index) => `  b${index}: { class: "${name}#Db" }\n`).join('')}`,
  'main.ts': `import { orThrow } from 'beanfold'
    import { importClasses, loadFile } from 'beanfold/node'
    ${NAMES.map((name, index) => `import { Db as Db${index} } from '${name}'`).join('\n')}
    const named = Object.values(orThrow(await importClasses(orThrow(await loadFile('app.yaml')()))()))
    console.log([Db0, Db1, Db2, Db3].map((Db, index) => (named[index] === Db ? Db.origin : 'another')).join())`,
}
const EXPECTED = 'source,source,package,source\n'

suite('a package that a loader maps to its source', (test) => {
  test('under tsx', async () => {
    equal(await project(FILES).run(['--import', 'tsx', 'main.ts']).done, { code: 0, stdout: EXPECTED, stderr: '' })
  })

  test('under Bun', async () => {
    const { done } = launch(BUN.path, ['--no-install', 'main.ts'], { cwd: project(FILES).cwd, env: BUN.env })
    equal(await done, { code: 0, stdout: EXPECTED, stderr: '' })
  })

  test('under vitest', async () => {
    const { run } = project({
      ...FILES,
      'main.test.ts': "import { test } from 'vitest'\ntest('loads', () => import('./main.js'))",
      'vitest.config.js': `const src = process.cwd() + '/src'
        export default {
          resolve: { alias: { '@acme/lib/db': src + '/db.ts', '@acme/lib': src + '/db.ts', '~': src } },
          test: { server: { deps: { inline: ['beanfold'] } } },
        }`,
    })
    const { stdout } = await run([join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '--reporter=verbose']).done
    matches(stdout, new RegExp(`^${EXPECTED}`, 'm'))
  })
})
