import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { folder, node, ROOT } from '../support.js'

export const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))

/** What the snippets of the docs import besides. */
const SHOWN = ['@hono/node-server', '@types/express', 'arktype', 'valibot', 'vitest', 'zod']

/** A project outside the checkout, with the packed package and of its dependencies only those that it declares. */
const install = () => {
  const home = folder({ 'package.json': '{ "type": "module" }' })
  const target = join(home, 'node_modules/beanfold')
  // `npm test` packs once for all of its processes.
  const { PACKED_IN } = process.env
  const tarball = join(PACKED_IN ?? home, `beanfold-${manifest.version}.tgz`)
  if (!PACKED_IN) execFileSync('npm', ['pack', '--pack-destination', home], { cwd: ROOT, stdio: 'pipe' })
  mkdirSync(target, { recursive: true })
  execFileSync('tar', ['-xzf', tarball, '-C', target, '--strip-components=1'])
  for (const name of [
    ...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
    '@types/node',
    'tsx',
    'vite',
    ...SHOWN,
  ]) {
    mkdirSync(dirname(join(home, 'node_modules', name)), { recursive: true })
    symlinkSync(join(ROOT, 'node_modules', name), join(home, 'node_modules', name))
  }
  return { home, tarball, command: join(target, manifest.bin.beanfold) }
}

let made: ReturnType<typeof install>
export const installed = () => {
  made ??= install()
  return made
}

/** All that a process prints. */
export const printed = async ({ done }) => {
  const { stdout, stderr } = await done
  return (stdout + stderr).trim()
}

let count = 0

/** A folder of that project, with ways to run things in it. */
export const project = (files) => {
  const cwd = folder(files, join(installed().home, `project-${count++}`))
  const run = (args, env?) => node(args, { cwd, env: { TSX_TSCONFIG_PATH: undefined, ...env } })
  return {
    cwd,
    run,
    beanfold: (line, env?) =>
      run([installed().command, ...(Array.isArray(line) ? line : line.split(' ').filter(Boolean))], env),
    tsc: (name, ...args) => run([join(ROOT, 'node_modules', name, 'bin/tsc'), '--pretty', 'false', ...args]).done,
  }
}

/** Installs one of this checkout's compilers in a folder, as its `typescript`. */
export const addCompiler = (cwd, name = 'typescript') => {
  mkdirSync(join(cwd, 'node_modules'), { recursive: true })
  symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules/typescript'))
}

export const STRICT = '--strict --module nodenext --target es2022 --types node --noUnusedLocals'.split(' ')

/** Maps over items two at a time, since each is a process. */
export const inPairs = async (items, f) => {
  const queue = [...items.entries()]
  const results = []
  const work = async () => {
    for (let next = queue.shift(); next; next = queue.shift()) results[next[0]] = await f(next[1])
  }
  await Promise.all([work(), work()])
  return results
}
