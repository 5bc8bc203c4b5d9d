// Follows docs/guide.md from top to bottom: it saves each named block, and types each command into a shell.
import { once } from 'node:events'
import { chmodSync, readFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { folder, launch, matches, ROOT, same, suite } from '../support.js'
import { addCompiler, installed, manifest, project } from './installed.js'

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

suite('the guide', (test) => {
  const text = readFileSync(join(ROOT, 'docs/guide.md'), 'utf8')

  test('installs this version', () => matches(text, new RegExp(`install ./beanfold-${manifest.version}.tgz `)))

  test('gives what it shows at each step', async () => {
    const { cwd } = project({})
    addCompiler(cwd)
    const env = { PATH: `${tools()}:${process.env.PATH}`, TSX_TSCONFIG_PATH: undefined, no_proxy: '*' }
    const blocks = text.replaceAll('3000', await freePort()).matchAll(/^```(\w+) ?(\S*)\n(.*?)^```$/gms)
    const wrong = []
    const compare = (line, { stdout, stderr }, shown) => {
      if (!shownAs(shown).test(stderr + stdout)) wrong.push(`${line}\n${stderr}${stdout}`)
    }
    let server: any
    try {
      for (const [, language, name, body] of blocks) {
        if (name) folder({ [name]: body }, cwd)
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
    same(wrong.join('\n'), '')
  })
})
