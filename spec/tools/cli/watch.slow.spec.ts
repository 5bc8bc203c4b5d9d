import { renameSync, rmSync, symlinkSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { project } from '../../package/installed.js'
import { equal, folder, suite } from '../../support.js'

// A bean that does not start for as long as the file `hold` is there.
const CODE = `import { existsSync } from 'node:fs'
export class Say {
  constructor(word) { console.log('said', word) }
  async init() { while (existsSync('hold')) await new Promise((resolve) => setTimeout(resolve, 5)) }
}`
const saying = (id, word) => `beans: { ${id}: { class: Say, args: ["${word}"], init: init } }`

const watching = async (files, prepare, steps) => {
  const { cwd, beanfold } = project({ 'say.js': CODE, ...files })
  const link = (name, target) => {
    symlinkSync(target, join(cwd, 'linking'))
    renameSync(join(cwd, 'linking'), join(cwd, name))
  }
  prepare(link)
  const { child, until, done } = beanfold('run app.yaml --watch --classes say.js')
  try {
    await steps({
      cwd,
      link,
      until,
      write: (more) => folder(more, cwd),
      remove: (name) => rmSync(join(cwd, name), { recursive: true }),
    })
  } finally {
    child.kill('SIGTERM')
  }
  const { code, stdout, stderr } = await done
  equal([code, stderr], [0, ''])
  return stdout.match(/(?<=Reloaded: ).*/g)
}

suite('run --watch', (test) => {
  test('sees an edit during a slow start, and one to a new file during a slow reload', async () => {
    const reloads = await watching(
      { 'app.yaml': saying('a', 'one'), hold: '' },
      () => {},
      async ({ until, write, remove }) => {
        await until(/said one/)
        write({ 'b.yaml': saying('b', 'two'), 'app.yaml': `imports: b.yaml\n${saying('a', 'one')}` })
        remove('hold')
        await until(/Reloaded: rebuilt b/)
        write({ hold: '', 'c.yaml': saying('c', 'three'), 'b.yaml': 'imports: c.yaml' })
        await until(/said three/)
        write({ 'c.yaml': saying('c', 'four') })
        remove('hold')
        await until(/said four.*Reloaded/s)
      },
    )
    equal(reloads, ['rebuilt b.', 'rebuilt c; stopped b.', 'rebuilt c.'])
  })

  test('sees files come and go anywhere below a wildcard, and passes over others', async () => {
    const files = { 'app.yaml': 'imports: conf/**/*.yaml', 'conf/x/y/a.yaml': saying('a', 'one') }
    const reloads = await watching(
      files,
      () => {},
      async ({ until, write, remove }) => {
        await until(/Watching/)
        write({ 'conf/x/y/b.yaml': saying('b', 'two') })
        await until(/rebuilt b/)
        write({ 'conf/x/notes.txt': '' })
        await new Promise((resolve) => setTimeout(resolve, 350))
        write({ 'conf/x/new/er/c.yaml': saying('c', 'three') })
        await until(/rebuilt c/)
        remove('conf/x/new')
        await until(/stopped c\./)
      },
    )
    equal(reloads, ['rebuilt b.', 'rebuilt c.', 'rebuilt nothing; stopped c.'])
  })

  test('sees a swapped link, and an edit that keeps the size and the time', async () => {
    const files = { '..1/app.yaml': saying('a', 'one'), '..2/app.yaml': saying('a', 'two') }
    const mount = (link) => {
      link('..data', '..1')
      link('app.yaml', '..data/app.yaml')
    }
    const reloads = await watching(files, mount, async ({ cwd, link, until, write }) => {
      const path = join(cwd, '..2/app.yaml')
      utimesSync(path, 1000, 1000)
      await until(/Watching/)
      link('..data', '..2')
      await until(/said two.*Reloaded/s)
      write({ '..2/app.yaml': saying('a', 'six') })
      utimesSync(path, 1000, 1000)
      await until(/said six.*Reloaded/s)
    })
    equal(reloads, ['rebuilt a.', 'rebuilt a.'])
  })
})
