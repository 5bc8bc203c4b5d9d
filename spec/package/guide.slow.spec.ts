// Follows docs/guide.md from top to bottom: it saves each named block, and types each command into a shell.
import { once } from 'node:events'
import { chmodSync, existsSync, readFileSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { equal, folder, launch, matches, ROOT, same, suite } from '../support.js'
import { addCompiler, installed, manifest, project } from './installed.js'

const BLOCKS = /^```(\w+) ?(\S*)\n(.*?)^```$/gms

const freePort = async () => {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as any
  await once(server.close(), 'close')
  return port
}

/** A folder whose `npx` runs the tools of this checkout. */
const tools = () => {
  const bin = folder({
    npx: `#!/bin/sh
name=$1; shift
case $name in
  tsx) exec node --import tsx "$@" ;;
  tsc) exec node '${join(ROOT, 'node_modules/typescript/bin/tsc')}' "$@" ;;
  beanfold) exec node '${installed().command}' "$@" ;;
esac
exit 127
`,
  })
  chmodSync(join(bin, 'npx'), 0o755)
  return bin
}

/** In the output that the guide shows, `…` stands for any text. */
const shownAs = (text) =>
  new RegExp(
    `^${text
      .trim()
      .replace(/[.*+?^${}()|[\]\\]/g, '\\$&')
      .replaceAll('…', '.*')}\\s*$`,
    's',
  )

/** Follows the steps, and gives each command whose output is not what the guide shows. A file that exists is kept. */
const follow = async (text, cwd) => {
  const env = { PATH: `${tools()}:${process.env.PATH}`, TSX_TSCONFIG_PATH: undefined, no_proxy: '*' }
  const wrong = []
  const compare = (line, { stdout, stderr, code }, shown) => {
    const shouldFail = /error TS|^\$ NOTES_MAX_LENGTH=short/.test(line + stdout)
    if (!shownAs(shown).test(stderr + stdout) || Boolean(code) !== shouldFail)
      wrong.push(`${line} (exit code ${code})\n${stderr}${stdout}`)
  }
  let server: any
  try {
    for (const [, language, name, body] of text.matchAll(BLOCKS)) {
      if (name && !existsSync(join(cwd, name))) folder({ [name]: body }, cwd)
      if (language !== 'console') continue
      for (const step of body.split(/^(?=\$ |\^C)/m)) {
        const [, line, shown] = /^(.*?)\n(.*)$/s.exec(step)
        if (line === '^C') {
          server.child.kill('SIGINT')
          compare(line, await server.done, server.shown + shown)
          continue
        }
        const running = launch('sh', ['-c', `exec env ${line.slice(2)}`], { cwd, env })
        if (shown.startsWith('Listening')) {
          server = { ...running, shown }
          await running.until(/Listening/)
        } else compare(line, await running.done, shown)
      }
    }
  } finally {
    server?.child.kill('SIGKILL')
  }
  return wrong.join('\n')
}

suite('the guide', (test) => {
  const text = readFileSync(join(ROOT, 'docs/guide.md'), 'utf8')

  test('installs this version, as the README does', () => {
    for (const page of [text, readFileSync(join(ROOT, 'README.md'), 'utf8')])
      matches(page, new RegExp(`install ./beanfold-${manifest.version}.tgz `))
  })

  test('writes each file once', () => {
    const names = [...text.matchAll(BLOCKS)].flatMap(([, , name]) => name || [])
    equal(names, [...new Set(names)])
  })

  test('gives what it shows at each step, and again once all steps are done', async () => {
    const { cwd } = project({})
    addCompiler(cwd)
    const steps = text.replaceAll('3000', await freePort())
    same(await follow(steps, cwd), '')
    rmSync(join(cwd, 'notes.json'))
    same(await follow(steps.replace('Wrote classes.ts.', 'classes.ts is up to date.'), cwd), '')
  })
})
