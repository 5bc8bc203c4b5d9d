import { project, STRICT } from '../../package/installed.js'
import { equal, folder, matches, same, suite } from '../../support.js'

const FILES = {
  'storage.yaml': `exports: [repo]
beans:
  log: { $required: true }
  pool: { class: ./code.js#Pool, args: ["\${db.url}"] }
  cache: { class: ./code.js#Pool, args: ["\${cache.url}"], when: { cache.on: true } }
  token: { $supplied: true }
  repo: { class: ./code.js#Repo, args: [{ $ref: pool }, { $ref: log }] }
`,
  'loud.yaml': 'beans: { log: { class: ./code.js#Loud, when: { loud: true } } }',
  'app.yaml': `imports:
  - { location: storage.yaml, prefix: a, settings: a }
  - { location: storage.yaml, prefix: b, settings: b }
  - loud.yaml
placeholders: { values: { a.db.url: A, b.db.url: B, a.cache.on: true, a.cache.url: C } }
beans:
  log: { class: ./code.js#Log, fallback: true }
  extra: { class: ./code.js#Log, when: { extra: true } }
`,
  'code.js': 'export class Pool {}\nexport class Log {}\nexport class Loud {}\nexport class Repo {}',
  'code.d.ts': `export class Pool { constructor(url: string); close(): void }
export class Log { info(): void }
export class Loud { info(): void; shout(): void }
export class Repo { constructor(pool: Pool, log: { info(): void }); count(): number }`,
}

const USE = `import { define, merge, orThrow, resolve, value } from 'beanfold'
import { type AppContext, } from './app.beans.js'
import { typed } from './storage.beans.js'
declare const context: AppContext
context.beans['a.repo'].count()
context.beans.log.info()
context.beans.extra?.info()
context.scope({ 'a.storage/token': 1, 'b.storage/token': 2 })
// @ts-expect-error: it is private
context.beans['a.storage/pool']
// @ts-expect-error: it may be absent
context.beans.extra.info()
// @ts-expect-error: it may be the other branch
context.beans.log.shout()
const storage = typed(define({}))
orThrow(resolve(merge(storage, define({ log: value(console) })))).beans.repo.count()
// @ts-expect-error: nothing defines log
resolve(storage)
`

suite('the command, on modules', (test) => {
  test('explain shows a private bean by its full id, and says why a bean is there or not', async () => {
    const { beanfold } = project(FILES)
    const [taken, left, fallback] = await Promise.all(
      ['a.storage/cache', 'b.storage/cache', 'log'].map(
        async (id) => (await beanfold(`explain app.yaml ${id}`).done).stdout,
      ),
    )
    matches(
      taken,
      /^a\.storage\/cache \[singleton\].*Why\n {2}the setting "a\.cache\.on" from app\.yaml:5:\d+ meets its condition/s,
    )
    same(
      left,
      'b.storage/cache [absent]\n\nWhy\n  a definition is left out, since the setting "b.cache.on" is not set\n',
    )
    matches(fallback, /since the setting "loud" is not set\n {2}it is a fallback, and nothing else defines the id/)
  })

  test('types hides private beans, leaves requirements open, and checks every branch whatever the settings', async () => {
    const { beanfold, tsc, cwd } = project({ ...FILES, 'use.ts': USE })
    folder(
      { 'wrong.yaml': 'beans: { n: 1, pool: { class: ./code.js#Pool, args: [{ $ref: n }], when: { never: true } } }' },
      cwd,
    )
    const written = await Promise.all(['app', 'storage', 'wrong'].map((name) => beanfold(`types ${name}.yaml`).done))
    equal(
      written.map(({ stderr }) => stderr),
      ['', '', ''],
    )
    same((await beanfold('types app.yaml --check --set loud=true --set extra=true').done).code, 0)
    const { stdout } = await tsc('typescript', ...STRICT, '--skipLibCheck', '--noEmit', 'use.ts', 'wrong.beans.ts')
    matches(stdout, /^wrong\.beans\.ts[^\n]*bean 'pool' argument 1 is given bean 'n' of the wrong type[^\n]*\n$/)
  })
})
