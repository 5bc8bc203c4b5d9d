import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { equal, ok, ROOT, same, suite } from '../support.js'
import { addCompiler, inPairs, project, STRICT } from './installed.js'

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
].filter((page) => page.includes(process.env.PAGE ?? ''))
const SHOWN = ['examples/pet-store/broken.yaml', 'examples/pet-store/app.properties']
const read = (path) => readFileSync(join(ROOT, path), 'utf8')
const isClasses = (command) => command.startsWith('classes ')
const timeless = (text) => text.replace(/[\d.]+ ms/g, 'some ms')

suite('the docs', (test) => {
  test('the README links to every page', () =>
    equal(
      PAGES.filter((page) => page !== 'README.md' && !read('README.md').includes(`](${page})`)),
      [],
    ))

  for (const page of PAGES) {
    const text = read(page)
    const blocks = [...text.matchAll(/^```(\w+) ?(\S*)\n(.*?)^```\n(?:```text\n(.*?)^```)?/gms)]
    const programs = blocks.filter(([, language, name]) => language === 'ts' && !name)
    const hasTests = blocks.some(([, , name]) => name.endsWith('.test.ts'))
    const sources = [
      ...blocks.flatMap(([, language, name]) => (language === 'ts' && name ? [name] : [])),
      ...programs.map((_, index) => `${index}.ts`),
    ]
    const commands = blocks.flatMap(([, language, , body]) =>
      language === 'console' ? body.split(/^\$ npx beanfold /m).slice(1) : [],
    )

    // The steps of the guide build on each other, so it has a test of its own.
    if (page !== 'docs/guide.md' && (programs.length || commands.length))
      test(`${page} compiles, runs and prints what it shows`, async () => {
        const { cwd, tsc, run, beanfold } = project(
          Object.fromEntries([
            ...SHOWN.map((path) => [path, read(path)]),
            ...blocks.filter(([, , name]) => name).map(([, , name, body]) => [name, body]),
            ...programs.map(([, , , body], index) => [`${index}.ts`, body]),
          ]),
        )
        const runs = async (shownRuns) => {
          for (const command of shownRuns) {
            const [, line, shown] = /^(.*?)\n(.*)$/s.exec(command)
            const { stdout, stderr } = await beanfold(line, /\.ts\b/.test(line) ? { NODE_OPTIONS: '--import tsx' } : {})
              .done
            same(timeless(stderr + stdout), timeless(shown))
          }
        }
        // The programs import what the command classes writes.
        if (commands.some(isClasses)) {
          addCompiler(cwd)
          await runs(commands.filter(isClasses))
        }
        if (sources.length) same((await tsc('typescript', ...STRICT, '--lib', 'esnext,dom', ...sources)).stdout, '')
        if (hasTests) {
          const { code, stdout } = await run([join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '.test.js']).done
          same(code, 0, stdout)
        }
        const results = await inPairs([...programs.keys()], (index) => run([`${index}.js`]).done)
        equal(
          results.map(({ stdout, stderr }) => stdout + stderr),
          programs.map((block) => block[4]),
        )
        await runs(commands.filter((command) => !isClasses(command)))
      })

    test(`${page} links only to what exists`, () => {
      for (const [, path, anchor] of text.matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)) {
        const target = path ? join(dirname(page), path) : page
        ok(existsSync(join(ROOT, target)), target)
        if (anchor)
          ok(new RegExp(`^#+ ${anchor.replaceAll('-', ' ')}$`, 'mi').test(read(target)), `${target}#${anchor}`)
      }
    })
  }
})
