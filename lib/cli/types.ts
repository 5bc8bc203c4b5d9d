import { mkdir, readFile, writeFile } from 'node:fs/promises'
import { dirname, extname } from 'node:path'
import type { Call } from './arguments.js'
import { isCode } from './code.js'
import { printReport } from './excerpts.js'
import { examine, openProject } from './project.js'
import { err, out } from './terminal.js'
import { typescriptFor, withoutTexts } from './typescript.js'

export const types = async ({ operands: [file = ''], flags }: Call): Promise<number> => {
  if (isCode(file)) {
    err.line('beanfold: types takes a bean file. The compiler checks definitions in code as they stand.')
    return 2
  }
  const project = await openProject(file, flags, false)
  const { errors, steps } = examine(project, withoutTexts(project.definitions))
  // With types in place of values, a codec has nothing to judge.
  const faults = errors.filter(({ _tag }) => _tag !== 'TypeMismatch')
  if (faults.length) {
    await printReport(faults, project, flags.encoding)
    return 1
  }
  const target = flags.out ?? `${file.slice(0, -extname(file).length)}.beans.ts`
  const code = typescriptFor(project, steps, target)
  const isCurrent = (await readFile(target, 'utf8').catch(() => '')).replaceAll('\r\n', '\n') === code
  if (flags.check && !isCurrent) {
    err.line(`${target} is stale: run beanfold types again, without --check.`)
    return 1
  }
  if (!isCurrent) await mkdir(dirname(target), { recursive: true }).then(() => writeFile(target, code))
  out.line(isCurrent ? `${target} is up to date.` : `Wrote ${target}.`)
  return 0
}
