import { spawn } from 'node:child_process'
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { report } from 'beanfold'
import { suite as uvuSuite } from 'uvu'

export { deepStrictEqual as equal, match as matches, ok, strictEqual as same } from 'node:assert'

export const ROOT = fileURLToPath(new URL('..', import.meta.url))
export const TSX = ['--import', new URL('../node_modules/tsx/dist/loader.mjs', import.meta.url).href]

const IS_QUICK = process.env.npm_lifecycle_event === 'test:quick'

/** How many cases a property tries: `npm run test:quick` takes the first few. */
export const tries = (count) => (IS_QUICK ? Math.min(count, 20) : count)

/** Declares and runs one suite. `test.slow` declares a test that `npm run test:quick` leaves out. */
export const suite = (name, declare) => {
  const test = uvuSuite(name)
  declare(Object.assign(test, { slow: IS_QUICK ? () => {} : test }))
  test.run()
}

export const right = (result) => {
  if (result._tag !== 'Right') throw new Error(`expected a Right, but got:\n${report(result.left)}`)
  return result.right
}

export const left = (result) => {
  if (result._tag !== 'Left') throw new Error('expected a Left, but got a Right')
  return result.left
}

export const tags = (result) => left(result).map((error) => error._tag)

/** The report of a single error, without its count and number. */
export const only = (result) => {
  const text = report(left(result))
  if (!text.startsWith('1 problem\n')) throw new Error(`expected one problem, but got:\n${text}`)
  return text.slice('1 problem\n\n1. '.length).replaceAll('\n   ', '\n')
}

/** Like `only`, without the stack frames, which differ from one checkout to the next. */
export const frameless = (result) => only(result).replace(/\n\s*at .*/g, '')

export class Thing {
  args
  constructor(...args) {
    this.args = args
  }
}

/** Hooks that note starts and stops in `log`. */
export const logged = (log, name) => ({
  init: () => void log.push(`+${name}`),
  destroy: () => void log.push(`-${name}`),
})

export const deferred = () => {
  const gate: any = {}
  gate.promise = new Promise((resolve, reject) => Object.assign(gate, { resolve, reject }))
  return gate
}

export const tick = () => new Promise((resolve) => setImmediate(resolve))

export const boom = () => {
  throw new Error('boom')
}

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'beanfold-')))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))

/** Writes files into a folder, a new one unless given. */
export const folder = (files, root = mkdtempSync(join(scratch, 'case-'))) => {
  for (const [name, content] of Object.entries<any>(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), content)
  }
  return root
}

/** Tools turn colour on by the caller's environment, as vitest does where `CI` is set, even into a pipe. */
const UNCOLOURED = { FORCE_COLOR: undefined, NO_COLOR: '1' }

/** Starts a process. `until` waits for its output to match, and `done` for its end. */
export const launch = (command, args, { env = {}, ...options }: any = {}) => {
  const settings = { ...UNCOLOURED, TSX_TSCONFIG_PATH: join(ROOT, 'tsconfig.json'), ...env }
  const child = spawn(command, args, {
    cwd: ROOT,
    timeout: 120_000,
    killSignal: 'SIGKILL',
    ...options,
    env: { ...process.env, ...settings },
  })
  const seen = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => {
      seen[name] += text
    })
  let isOver = false
  const done = new Promise<any>((resolve) =>
    child.on('close', (code) => {
      isOver = true
      resolve({ code, ...seen })
    }),
  )
  const until = async (pattern, name = 'stdout') => {
    while (!pattern.test(seen[name])) {
      if (isOver) throw new Error(`the process ended before printing ${pattern}:\n${seen.stdout}${seen.stderr}`)
      await new Promise((resolve) => setTimeout(resolve, 10))
    }
    return pattern.exec(seen[name])
  }
  return { child, done, until }
}

export const node = (args, options?) => launch(process.execPath, args, options)
