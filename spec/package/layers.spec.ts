import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import { equal, ok, ROOT, suite } from '../support.js'

/** From the ground up. A floor imports only from itself and from those below it. */
const CORE = ['errors', 'typing', 'definitions', 'settings', 'transformers', 'resolver']
const FLOORS = [...CORE, 'dialect', 'index.ts', 'formats', 'hosts', 'tools']

/** The stages that each stage of the resolver may import, besides itself. */
const STAGES = {
  language: [],
  lower: ['language'],
  link: ['language'],
  check: ['language', 'link'],
  plan: ['language', 'link', 'check'],
  fold: ['language', 'link', 'check', 'plan'],
}

const files = readdirSync(join(ROOT, 'lib'), { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => {
    const path = name.replaceAll('\\', '/')
    const text = readFileSync(join(ROOT, 'lib', name), 'utf8')
    const imports = Array.from(
      text.matchAll(/(?:^(?:import|export) (type )?(?:[^'=]*? from )?|(?<!typeof )import\()'([^']+)'/gm),
      ([, type, target]) => ({
        isType: !!type,
        target: target.startsWith('.') ? posix.join(dirname(path), target).replace(/\.js$/, '.ts') : undefined,
        name: target,
      }),
    )
    const [floor, stage] = path.split('/')
    return { path, floor, stage, text, code: text.replace(/\/\*.*?\*\/|\/\/.*?$/gms, ''), imports }
  })
const staged = files.filter(({ floor, stage }) => floor === 'resolver' && stage in STAGES)
const afterLower = staged.filter(({ stage }) => stage !== 'lower')

/** Each import of these files that `isAllowed` refuses. */
const refused = (among, isAllowed) =>
  among.flatMap((file) =>
    file.imports.flatMap(({ target }) =>
      !target || isAllowed(file, ...target.split('/')) ? [] : `${file.path} -> ${target}`,
    ),
  )

const saying = (among, part, words) =>
  among.flatMap((file) => (words.test(file[part]) ? `${file.path}: ${words.exec(file[part])[0]}` : []))

suite('the layers', (test) => {
  test('lib holds the floors and nothing else', () => {
    equal(readdirSync(join(ROOT, 'lib')).sort(), FLOORS.toSorted())
  })

  test('each floor imports only from those below it', () => {
    equal(
      refused(files, (file, floor) => FLOORS.indexOf(floor) <= FLOORS.indexOf(file.floor)),
      [],
    )
  })

  test('each stage of the resolver imports only from those before it', () => {
    ok(staged.length > 40)
    equal(
      refused(
        staged,
        (file, floor, stage) => floor !== 'resolver' || [file.stage, ...STAGES[file.stage]].includes(stage),
      ),
      [],
    )
    equal(
      refused(afterLower, (_, floor) => floor !== 'transformers'),
      [],
    )
  })

  test('the core and the dialect load only fp-ts and io-ts', () => {
    const packages = files
      .filter(({ floor }) => floor === 'dialect' || CORE.includes(floor))
      .flatMap(({ imports }) => imports.flatMap(({ target, name, isType }) => (target || isType ? [] : name)))
    equal([...new Set(packages)].sort(), ['fp-ts/lib/Either.js', 'io-ts'])
  })

  test('the compile-time check has no code', () => {
    const typing = files.filter(({ floor }) => floor === 'typing')
    equal(saying(typing, 'code', /^(export )?(const|function|class) /m), [])
  })

  test('the resolver does not speak of Spring', () => {
    const resolver = files.filter(({ floor }) => floor === 'resolver')
    equal(saying(resolver, 'text', /spring/i), [])
  })

  test('settings know no beans', () => {
    const settings = files.filter(({ floor }) => floor === 'settings')
    equal(saying(settings, 'code', /\b(Definitions?|Bean)\b/), [])
  })

  test('nothing after lower knows where a bean came from', () => {
    const words =
      /\b(fromFile|places|placedArgs|autowired?|factoryBean|privateTo|ifNeeded|Spring|Definitions?|Injection|Bean)\b|\$ref/
    equal(saying(afterLower, 'code', words), [])
  })

  test('no files import one another in a circle, be it for a type or lazily', () => {
    const next = new Map(files.map(({ path, imports }) => [path, imports.flatMap(({ target }) => target ?? [])]))
    const done = new Set()
    const circles = []
    const visit = (path, way) => {
      if (way.includes(path)) return circles.push([...way.slice(way.indexOf(path)), path].join(' -> '))
      if (!done.has(path)) for (const other of next.get(path) ?? []) visit(other, [...way, path])
      done.add(path)
    }
    for (const { path } of files) visit(path, [])
    equal(circles, [])
  })
})
