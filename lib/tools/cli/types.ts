import { extname } from 'node:path'
import type { BeanError } from '../../errors/errors.js'
import type { Call } from './arguments.js'
import { type Branched, unmetIn, withChosenBranch, withEveryBranch } from './branches.js'
import { sourcesOfOutputs } from './classes/outputs.js'
import { isCode } from './code.js'
import { printReport } from './excerpts.js'
import { writeOutput } from './output.js'
import { examine, openProject, type Project } from './project.js'
import { err } from './terminal.js'
import { typescriptFor, type Wiring, withoutTexts, withStandIns } from './typescript.js'

const wiringOf = (project: Project, { definitions, branches }: Branched): Wiring & { readonly faults: BeanError[] } => {
  const typed = withoutTexts(definitions)
  const first = examine(project, typed)
  const required = unmetIn(typed, first.errors)
  const { errors, steps } = required.length ? examine(project, withStandIns(typed, required)) : first
  // With types in place of values, a codec has nothing to judge.
  return { steps, branches, required, faults: errors.filter(({ _tag }) => _tag !== 'TypeMismatch') }
}

/** A build folder may be missing or stale when the module is compiled, so the module imports the sources instead. */
const codeFor = async (project: Project, wiring: Wiring, target: string): Promise<string> => {
  const imported = new Set<string>()
  const code = typescriptFor(project, wiring, target, (module) => {
    imported.add(module)
    return module
  })
  const sources = await sourcesOfOutputs(imported)
  return sources.size ? typescriptFor(project, wiring, target, (module) => sources.get(module) ?? module) : code
}

export const types = async ({ operands: [file = ''], flags }: Call): Promise<number> => {
  if (isCode(file)) {
    err.line('beanfold: types takes a bean file. The compiler checks definitions in code as they stand.')
    return 2
  }
  const project = await openProject(file, flags, false)
  // Branches that exclude one another may not be able to stand side by side, or may lack their classes.
  const whole = wiringOf(project, withEveryBranch(project.definitions))
  const { faults, ...wiring } = whole.faults.length ? wiringOf(project, withChosenBranch(project.definitions)) : whole
  if (faults.length) {
    await printReport(faults, project, flags.encoding)
    return 1
  }
  const target = flags.out ?? `${file.slice(0, -extname(file).length)}.beans.ts`
  return writeOutput('types', target, await codeFor(project, wiring, target), flags.check)
}
