import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { project } from '../spec/package/installed.js'
import { ROOT } from '../spec/support.js'
import { sleep } from './apps/shop.js'

export const HERE = join(ROOT, 'platforms')

export const WORKERD = join(HERE, 'node_modules/.bin/workerd')

/** With this environment Bun sends no telemetry and no crash reports. */
export const BUN = {
  path: join(HERE, 'node_modules/.bin/bun'),
  env: { DO_NOT_TRACK: '1', BUN_ENABLE_CRASH_REPORTING: '0' },
}

/** A project outside the checkout with the packed package, the apps and `files`. It gives the folder. */
export const deployed = (files = {}) => {
  const { cwd } = project(files)
  cpSync(join(HERE, 'apps'), cwd, { recursive: true })
  return cwd
}

/** The log that `read` gives once it ends with a close, and has had the time to show a second one. */
export const finalLog = async (read) => {
  for (let tries = 0; tries < 300 && !(await read()).includes('closed'); tries++) await sleep(10)
  await sleep(30)
  return read()
}
