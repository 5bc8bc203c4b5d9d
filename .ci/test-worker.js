// One process of test.js. It runs each file that no other process has claimed, and ends with 1 at the first that fails.
// A zero byte and the file's name stand before the output of each file.
import { mkdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { run } from 'uvu/run'

const [claims, ...files] = process.argv.splice(2)

/** Only one process can be the one that makes a folder. */
const claim = (index) => {
  try {
    mkdirSync(join(claims, `${index}`))
    return true
  } catch (error) {
    if (error.code === 'EEXIST') return false
    throw error
  }
}

for (const [index, name] of files.entries()) {
  if (!claim(index)) continue
  const began = performance.now()
  process.stdout.write(`\0${name}\n`)
  // uvu would run the suites of the last file again.
  globalThis.UVU_QUEUE = []
  await run([{ name: null, file: resolve('spec', name) }])
  console.log(`took ${((performance.now() - began) / 1000).toFixed(1)} s`)
  if (process.exitCode) break
}
