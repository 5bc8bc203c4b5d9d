import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { equal, ok, ROOT, same, suite } from '../support.js'
import { addCompiler, inPairs, installed, project, STRICT } from './installed.js'

const SHOWN = [
  'examples/pet-store/broken.yaml',
  'examples/pet-store/app.properties',
  ...['ledger', 'log', 'shop'].map((name) => `examples/reader/${name}.ts`),
]
const read = (path) => readFileSync(join(ROOT, path), 'utf8')
const isFile = (name) => name.includes('.')
const timeless = (text) => text.replace(/[\d.]+ ms/g, 'some ms')

/** A page, with the files, programs and commands of its code blocks. */
const pageOf = (path) => {
  const text = read(path)
  const blocks = [...text.matchAll(/^```(\w+) ?(\S*)\n(.*?)^```\n(?:```text\n(.*?)^```)?/gms)]
  const programs = []
  for (const [, language, name, body, shown = ''] of blocks) {
    // A block marked `continued` is more of the program before it.
    const before = name === 'continued' ? programs.pop() : { body: '', shown: '' }
    if (language === 'ts' && !isFile(name))
      programs.push({ name: `${programs.length}.ts`, body: before.body + body, shown: before.shown + shown })
  }
  const files = [
    ...blocks.filter(([, , name]) => isFile(name)).map(([, , name, body]) => [name, body]),
    ...programs.map(({ name, body }) => [name, body]),
  ]
  const commands = blocks
    .flatMap(([, language, , body]) => (language === 'console' ? body.split(/^\$ npx beanfold /m).slice(1) : []))
    .map((command) => /^(?<line>.*?)\n(?<shown>.*)$/s.exec(command).groups)
  return { path, text, files, programs, commands, names: files.map(([name]) => name) }
}

const PAGES = ['README.md', 'CHANGELOG.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith('.md') && path.includes(process.env.PAGE ?? ''))
  .map(pageOf)

// The steps of the guide build on each other, so it has a test of its own.
const RUNNABLE = PAGES.filter(
  ({ path, programs, commands }) => path !== 'docs/guide.md' && programs.length + commands.length,
)

/** Runs all pages in a few steps, since one compiler takes them in little more time than it takes one. */
const runAll = async () => {
  const pages = RUNNABLE.map((page) => ({
    ...page,
    ...project(Object.fromEntries([...SHOWN.map((path) => [path, read(path)]), ...page.files])),
    outputs: [],
  }))
  const runEach = (jobsOf) =>
    inPairs(pages, async (page) => {
      for (const { start, shown } of jobsOf(page)) {
        const { stdout, stderr } = await start().done
        page.outputs.push({ printed: timeless(stderr + stdout), shown: timeless(shown) })
      }
    })
  const commandsOf = ({ commands, beanfold }, isClasses) =>
    commands
      .filter(({ line }) => line.startsWith('classes ') === isClasses)
      .map(({ line, shown }) => ({
        shown,
        start: () => beanfold(line, /\.ts\b/.test(line) ? { NODE_OPTIONS: '--import tsx' } : {}),
      }))

  // The programs import what the command classes writes.
  for (const page of pages) if (commandsOf(page, true).length) addCompiler(page.cwd)
  await runEach((page) => commandsOf(page, true))
  const sources = pages.flatMap(({ cwd, names }) =>
    names.filter((name) => name.endsWith('.ts')).map((name) => join(cwd, name)),
  )
  const compiled = sources.length ? await pages[0].tsc('typescript', ...STRICT, '--lib', 'esnext,dom', ...sources) : {}
  await runEach((page) => [
    ...page.programs.map(({ name, shown }) => ({ shown, start: () => page.run([name.replace(/ts$/, 'js')]) })),
    ...commandsOf(page, false),
  ])
  const complaints = pages.reduce(
    (text, { cwd, path }) => text.replaceAll(`../${relative(installed().home, cwd)}/`, `${path}: `),
    compiled.stdout ?? '',
  )
  return { complaints, pages: new Map(pages.map((page) => [page.path, page])) }
}

suite('the docs', (test) => {
  let ran: any
  test.before(async () => {
    ran = await runAll()
  })

  test('the README links to every page', () =>
    equal(
      PAGES.map(({ path }) => path).filter((path) => path !== 'README.md' && !read('README.md').includes(`](${path})`)),
      [],
    ))

  test('every snippet compiles', () => same(ran.complaints, ''))

  for (const { path, names } of RUNNABLE) {
    test(`${path} prints what it shows`, () => {
      for (const { printed, shown } of ran.pages.get(path).outputs) same(printed, shown)
    })

    if (names.some((name) => name.endsWith('.test.ts')))
      test(`the tests in ${path} pass`, async () => {
        const vitest = [join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '.test.js']
        const { code, stdout } = await ran.pages.get(path).run(vitest).done
        same(code, 0, stdout)
      })
  }

  for (const { path: page, text } of PAGES)
    test(`${page} links only to what exists`, () => {
      for (const [, path, anchor] of text.matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)) {
        const target = path ? join(dirname(page), path) : page
        ok(existsSync(join(ROOT, target)), target)
        if (anchor)
          ok(new RegExp(`^#+ ${anchor.replaceAll('-', ' ')}$`, 'mi').test(read(target)), `${target}#${anchor}`)
      }
    })
})
