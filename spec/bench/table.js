import { execFileSync } from 'node:child_process'
import { cpus } from 'node:os'
import { fileURLToPath } from 'node:url'

export const median = (values) => {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

export const machine = () => `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`

/** The bytes in use, after a collection. It needs `--expose-gc`. */
export const heap = () => {
  globalThis.gc()
  return process.memoryUsage().heapUsed
}

/** Runs a script of this folder in a new process, and parses what it prints. */
export const inProcess = (script, args, flags = []) =>
  JSON.parse(
    execFileSync(process.execPath, [...flags, fileURLToPath(new URL(script, import.meta.url)), ...args], {
      encoding: 'utf8',
      stdio: 'pipe',
      timeout: 120_000,
      env: { ...process.env, FORCE_COLOR: '0' },
    }),
  )

export const printTable = ([head, ...rows]) => {
  for (const row of [head, head.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`.replace(/ {2}/g, ' '))
  console.log()
}

const refuse = (message) => {
  console.error(message)
  process.exit(2)
}

/** The names that were asked for, or all if none was. An unknown one ends the process. */
export const chosen = (what, asked, known) => {
  const unknown = asked.find((name) => !known.includes(name))
  if (unknown) refuse(`There is no ${what} "${unknown}". Choose from: ${known.join(', ')}.`)
  return asked.length ? asked : known
}

/** The number in the variable ROUNDS. */
export const roundsOr = (usual) => {
  const rounds = Number(process.env.ROUNDS ?? usual)
  if (!Number.isInteger(rounds) || rounds < 1) refuse('ROUNDS must be a whole number above 0.')
  return rounds
}
