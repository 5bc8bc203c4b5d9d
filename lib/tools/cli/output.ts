import { mkdir, readFile, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import { err, out } from './terminal.js'

/** Writes what a command generated, or with `onlyChecks` says whether the file is stale. Gives the exit code. */
export const writeOutput = async (
  command: string,
  target: string,
  text: string,
  onlyChecks: boolean | undefined,
): Promise<number> => {
  const old = await readFile(target, 'utf8').catch(() => undefined)
  // Git and editors on Windows may have added a byte order mark, or changed the line ends.
  const isCurrent = old?.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n') === text
  if (onlyChecks && !isCurrent) {
    err.line(`${target} is stale: run beanfold ${command} again, without --check.`)
    return 1
  }
  if (!isCurrent) await mkdir(dirname(target), { recursive: true }).then(() => writeFile(target, text))
  out.line(isCurrent ? `${target} is up to date.` : `Wrote ${target}.`)
  return 0
}
