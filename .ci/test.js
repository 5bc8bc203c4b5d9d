// Runs the specs in a few processes, each of which takes the next file when it is free: `node .ci/test.js [pattern]`.
// What fails is printed last, so that the end of a log holds the failure.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { availableParallelism, tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { stripVTControlCharacters } from 'node:util'

/** One more than the cores, since a slow spec spends some of its time waiting. */
const PROCESSES = Math.min(availableParallelism() + 1, 4)

const began = performance.now()
const pattern = new RegExp(process.argv[2] ?? '')
const isSlow = (file) => file.endsWith('.slow.spec.ts')
const isLong = (file) => isSlow(file) || file.includes('properties')

// The long files go first, so that the processes end at about the same time.
const files = readdirSync('spec', { recursive: true })
  .filter((file) => file.endsWith('.spec.ts') && !file.includes('node_modules') && pattern.test(file))
  .sort((a, b) => isLong(b) - isLong(a) || a.localeCompare(b))

const scratch = mkdtempSync(join(tmpdir(), 'beanfold-test-'))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))

// Packing builds dist/ anew, so it is done once, before any spec reads that folder.
if (files.some(isSlow)) execFileSync('npm', ['pack', '--pack-destination', scratch], { stdio: 'pipe' })

/** Gives what each file printed in one process. If the process dies, its last file has failed, and another goes on. */
const work = async () => {
  const child = spawn(
    process.execPath,
    ['--import', import.meta.resolve('tsx'), '.ci/test-worker.js', scratch, ...files],
    {
      stdio: ['ignore', 'pipe', 'inherit'],
      env: { ...process.env, PACKED_IN: scratch },
    },
  )
  const [printed, [code]] = await Promise.all([text(child.stdout), once(child, 'close')])
  const outputs = printed.split('\0').slice(1)
  const results = outputs.map((output, index) => ({ output, hasFailed: code !== 0 && index === outputs.length - 1 }))
  if (code === 0) return results
  return results.length ? [...results, ...(await work())] : [{ output: printed, hasFailed: true }]
}

const results = (await Promise.all(Array.from({ length: PROCESSES }, work))).flat()
const failed = results.filter(({ hasFailed }) => hasFailed)
const COUNTS = /\s+Total: +(?<Total>\d+)\s+Passed: +(?<Passed>\d+)\s+Skipped: +(?<Skipped>\d+)\s+Duration:.*/
const sumOf = (name) =>
  results.reduce((sum, { output }) => sum + Number(COUNTS.exec(stripVTControlCharacters(output))?.groups[name] ?? 0), 0)

for (const { output } of [...results.filter(({ hasFailed }) => !hasFailed), ...failed])
  console.log(
    stripVTControlCharacters(output)
      .replace(COUNTS, '')
      .replace(/\n+(?=took .*\n$)/, '\n'),
  )
for (const name of ['Total', 'Passed', 'Skipped']) console.log(`  ${`${name}:`.padEnd(11)}${sumOf(name)}`)
console.log(`  Duration:  ${((performance.now() - began) / 1000).toFixed(0)} s`)
for (const { output } of failed) console.log(`  Failed:    ${output.split('\n')[0]}`)
if (!failed.length && results.length !== files.length)
  console.log(`  Only ${results.length} of ${files.length} files ran.`)
process.exitCode = failed.length || results.length !== files.length || !files.length ? 1 : 0
