// Runs the slow specs beside the others, since they spend much of their time waiting for a child process.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { text } from 'node:stream/consumers'

const uvu = (pattern, stdout) =>
  spawn(process.execPath, ['node_modules/tsx/dist/cli.mjs', 'node_modules/uvu/bin.js', 'spec', pattern], {
    stdio: ['ignore', stdout, 'inherit'],
  })

const slow = uvu('\\.slow\\.spec\\.ts$', 'inherit')
const others = uvu('(?<!\\.slow)\\.spec\\.ts$', 'pipe')
const [printed, ...ends] = await Promise.all([text(others.stdout), once(slow, 'close'), once(others, 'close')])
process.stdout.write(printed)
process.exitCode = ends.every(([code]) => code === 0) ? 0 : 1
