import { join } from 'node:path'
import { build } from 'esbuild'
import { ROOT } from '../spec/support.js'
import { sleep } from './apps/shop.js'

export const HERE = join(ROOT, 'platforms')

export const WORKERD = join(HERE, 'node_modules/.bin/workerd')

/** With this environment Bun sends no telemetry and no crash reports. */
export const BUN = {
  path: join(HERE, 'node_modules/.bin/bun'),
  env: { DO_NOT_TRACK: '1', BUN_ENABLE_CRASH_REPORTING: '0' },
}

/** Bundles one of the apps with the built package, and gives the text. */
export const bundle = async (name, options) => {
  const alias = Object.fromEntries(
    Object.entries({ beanfold: 'index', 'beanfold/node': 'node', 'beanfold/http': 'http' }).map(([entry, file]) => [
      entry,
      join(ROOT, `dist/esm/${file}.js`),
    ]),
  )
  const entryPoints = [join(HERE, 'apps', name)]
  const { outputFiles } = await build({ entryPoints, alias, bundle: true, format: 'esm', write: false, ...options })
  return outputFiles[0].text
}

/** The log that `read` gives once it ends with a close, and has had the time to show a second one. */
export const finalLog = async (read) => {
  for (let tries = 0; tries < 300 && !(await read()).includes('closed'); tries++) await sleep(10)
  await sleep(30)
  return read()
}
