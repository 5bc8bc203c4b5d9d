import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import { equal, ok, ROOT, suite } from '../support.js'

const BASE = ['errors', 'definitions']
const BELOW = [...BASE, 'language']

/** The folders that each folder of the core may import, besides itself. */
const CORE = {
  errors: [],
  definitions: ['errors'],
  transform: BASE,
  language: BASE,
  lower: [...BELOW, 'transform'],
  link: BELOW,
  check: [...BELOW, 'link'],
  plan: [...BELOW, 'link', 'check'],
  fold: [...BELOW, 'link', 'check', 'plan'],
  container: [...BELOW, 'transform', 'lower', 'link', 'check', 'plan', 'fold'],
}
const AFTER_LOWER = ['language', 'link', 'check', 'plan', 'fold']

const files = readdirSync(join(ROOT, 'lib'), { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => {
    const path = name.replaceAll('\\', '/')
    const text = readFileSync(join(ROOT, 'lib', name), 'utf8')
    const imports = Array.from(
      text.matchAll(/^(?:import|export) (type )?(?:[^'=]*? from )?'([^']+)'/gm),
      ([, type, target]) => ({
        isType: !!type,
        target: target.startsWith('.') ? posix.join(dirname(path), target).replace(/\.js$/, '.ts') : undefined,
        name: target,
      }),
    )
    return { path, folder: path.split('/')[0], code: text.replace(/\/\*.*?\*\/|\/\/.*?$/gms, ''), imports }
  })
const core = files.filter(({ folder }) => folder in CORE)

suite('the layers', (test) => {
  test('each stage imports only from those before it', () => {
    ok(core.length > 80)
    equal(
      core.flatMap(({ path, folder, imports }) =>
        imports.flatMap(({ target }) =>
          !target || [folder, ...CORE[folder]].includes(target.split('/')[0]) ? [] : `${path} -> ${target}`,
        ),
      ),
      [],
    )
  })

  test('the core loads only fp-ts and io-ts', () => {
    const packages = core.flatMap(({ imports }) =>
      imports.flatMap(({ target, name, isType }) => (target || isType ? [] : name)),
    )
    equal([...new Set(packages)].sort(), ['fp-ts/lib/Either.js', 'io-ts'])
  })

  test('nothing after lower knows where a bean came from', () => {
    const words =
      /\b(fromFile|places|placedArgs|autowired?|factoryBean|privateTo|ifNeeded|Spring|Definitions?|Injection|Bean)\b|\$ref/
    equal(
      files.flatMap(({ path, folder, code }) =>
        AFTER_LOWER.includes(folder) && words.test(code) ? `${path}: ${words.exec(code)[0]}` : [],
      ),
      [],
    )
  })

  test('no files import one another in a circle', () => {
    const next = new Map(
      files.map(({ path, imports }) => [
        path,
        imports.flatMap(({ target, isType }) => (target && !isType ? target : [])),
      ]),
    )
    const done = new Set()
    const visit = (path, way) => {
      ok(!way.includes(path), [...way, path].join(' -> '))
      if (!done.has(path)) for (const other of next.get(path) ?? []) visit(other, [...way, path])
      done.add(path)
    }
    for (const { path } of files) visit(path, [])
  })
})
