// esbuild bundles for Node, each run in a folder with no node_modules.
import { join } from 'node:path'
import { build } from 'esbuild'
import { project } from '../spec/package/installed.js'
import { equal, folder, node, suite } from '../spec/support.js'

/** It reaches each part that is loaded only when a file needs it. */
const PROGRAM = `import { orThrow } from 'beanfold'
  import { fromYaml } from 'beanfold/config'
  import { honoScopes } from 'beanfold/http'
  import { importClasses, loadFile, loadSource, run } from 'beanfold/node'
  import { Hono } from 'hono'
  const onStart = async (context) => {
    const app = new Hono().use(honoScopes(context, () => ({ user: 'Ada' })))
    app.get('/', (c) => c.text(orThrow(c.var.scope.get('user'))))
    const { greeting, city, pets, events } = context.beans
    console.log(greeting, city.name, pets, events.constructor.name, await (await app.request('/')).text())
  }
  const main = async () => {
    const definitions = orThrow(await loadFile('app.yaml')())
    await run(definitions, { classes: orThrow(await importClasses(definitions)()), onStart })
    console.log(fromYaml('beans: { a: 1 }')._tag, (await loadSource('app.properties')())._tag)
  }
  main()`

const DATA = {
  'app.yaml': `imports: [./conf/*.json, ./conf/**/*.xml]
beans:
  greeting: hello
  user: { $supplied: true }
  events: { class: "node:events#EventEmitter" }`,
  'conf/pets.json': '{ "beans": { "pets": 3 } }',
  'conf/old/city.xml': Buffer.from(
    `<?xml version="1.0" encoding="ISO-8859-2"?>
    <beans xmlns="http://www.springframework.org/schema/beans">
      <bean id="city" class="./city.cjs"><constructor-arg value="Krak\xf3w"/></bean>
    </beans>`,
    'latin1',
  ),
  'conf/old/city.cjs': 'module.exports = class City { constructor(name) { this.name = name } }',
  'app.properties': 'a=1',
}

suite('an esbuild bundle for Node', (test) => {
  for (const [format, name] of Object.entries({ esm: 'app.mjs', cjs: 'app.cjs' }))
    for (const minify of [false, true])
      test(`loads every kind of file and serves, as ${format}${minify ? ', minified' : ''}`, async () => {
        const entryPoints = [join(project({ 'main.js': PROGRAM }).cwd, 'main.js')]
        const cwd = folder(DATA)
        const outfile = join(cwd, name)
        const { warnings } = await build({ entryPoints, outfile, bundle: true, platform: 'node', format, minify })
        equal(warnings, [])
        const stdout = 'hello Kraków 3 EventEmitter Ada\nRight Right\n'
        equal(await node([name], { cwd }).done, { code: 0, stdout, stderr: '' })
      })
})
