import { execFileSync } from 'node:child_process'
import { cpus } from 'node:os'
import { fileURLToPath } from 'node:url'

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

export const machine = () => `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`

/** Runs a script of this folder in a new process, and parses what it prints. */
export const inProcess = (script, args, flags = []) =>
  JSON.parse(
    execFileSync(process.execPath, [...flags, fileURLToPath(new URL(script, import.meta.url)), ...args], {
      encoding: 'utf8',
      env: { ...process.env, FORCE_COLOR: '0' },
    }),
  )

export const printTable = ([head, ...rows]) => {
  for (const row of [head, head.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`)
  console.log()
}
