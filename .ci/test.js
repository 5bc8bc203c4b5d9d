// Runs the slow specs beside the others, since they spend much of their time waiting for a child process.
// A half that fails is printed last, so that the end of a log holds the failure.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { text } from 'node:stream/consumers'

const uvu = async (pattern) => {
  const child = spawn(process.execPath, ['node_modules/tsx/dist/cli.mjs', 'node_modules/uvu/bin.js', 'spec', pattern], {
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const [printed, [code]] = await Promise.all([text(child.stdout), once(child, 'close')])
  if (code === 0) process.stdout.write(printed)
  return code === 0 ? [] : [printed]
}

const failed = (await Promise.all(['\\.slow\\.spec\\.ts$', '(?<!\\.slow)\\.spec\\.ts$'].map(uvu))).flat()
for (const printed of failed) process.stdout.write(printed)
process.exitCode = failed.length === 0 ? 0 : 1
