// Times the compiler on 1,000 beans: in one define, and in 50 modules. Each bean needs the one before it.
// Usage: node spec/bench/types.js [ROUNDS] [FOLDER], where FOLDER is another built beanfold to time the flat form with.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { machine, median, printTable, roundsOr } from './table.js'

const ROOT = fileURLToPath(new URL('../..', import.meta.url))
const [MODULES, SIZE] = [50, 20]
const COUNT = MODULES * SIZE
const COMPILERS = { 'TypeScript 5.9': 'typescript-5', 'TypeScript 7': 'typescript' }
const [rounds = roundsOr(3), other] = process.argv.slice(2)

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n')
const classOf = (i) => `export class C${i} { p${i} = 0; constructor(${i ? `readonly previous: C${i - 1}` : ''}) {} }`
const beanOf = (i) => `b${i}: singleton(C${i}, [${i ? `ref('b${i - 1}')` : ''}]),`

const program = (imports, definitions) => `import { ${imports}, ref, resolve, singleton } from 'beanfold'
${lines(COUNT, classOf)}
${definitions}
const result = resolve(app)
if (result._tag === 'Right') result.right.beans.b${COUNT - 1}.p${COUNT - 1}.toFixed()`

/** Each module gets the last bean of the one before by `required` or by `imports`. */
const modular = ({ imported, allPublic }) => {
  const moduleOf = (m) => {
    const first = m * SIZE
    const options = [
      m && imported ? `imports: [m${m - 1}],` : '',
      allPublic ? '' : `exports: ['b${first + SIZE - 1}']`,
    ].join('')
    return `const m${m} = defineModule('m${m}', {
${m && !imported ? `b${first - 1}: required<C${first - 1}>(),` : ''}
${lines(SIZE, (i) => beanOf(first + i))}
}, { ${options} })`
  }
  const app = imported ? `m${MODULES - 1}` : `merge(${lines(MODULES, (m) => `m${m},`)})`
  return program('defineModule, merge, required', `${lines(MODULES, moduleOf)}\nconst app = ${app}`)
}

const FLAT = program('define', `const app = define({\n${lines(COUNT, beanOf)}\n})`)
const CASES = [
  ...(other ? [[`one define, with ${other}`, FLAT, resolve(other)]] : []),
  ['one define', FLAT],
  ['50 modules, merged, one export each', modular({})],
  ['50 modules, each importing the last, one export each', modular({ imported: true })],
  ['50 modules, merged, all public', modular({ allPublic: true })],
  ['50 modules, each importing the last, all public', modular({ imported: true, allPublic: true })],
]

const compilerOptions = { strict: true, module: 'nodenext', skipLibCheck: true, noEmit: true, types: [] }
const scratch = mkdtempSync(join(tmpdir(), 'beanfold-types-'))

const projectOf = ([, source, library = ROOT], index) => {
  const folder = join(scratch, `${index}`)
  mkdirSync(join(folder, 'node_modules'), { recursive: true })
  symlinkSync(library, join(folder, 'node_modules/beanfold'))
  writeFileSync(join(folder, 'app.mts'), source)
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }))
  return folder
}

/** The compiler's own figures. It throws if the program does not compile. */
const check = (compiler, folder) => {
  const tsc = join(ROOT, 'node_modules', compiler, 'bin/tsc')
  const output = execFileSync(process.execPath, [tsc, '-p', folder, '--extendedDiagnostics'], { encoding: 'utf8' })
  const figure = (name) => Number.parseFloat(output.split(`${name}:`)[1])
  return { seconds: figure('Check time'), instantiations: figure('Instantiations') }
}

try {
  const projects = CASES.map(projectOf)
  const columns = Object.values(COMPILERS).map((compiler) => {
    // The cases take turns, so that a busy spell of the machine slows them alike.
    const runs = Array.from({ length: Number(rounds) }, () => projects.map((folder) => check(compiler, folder)))
    return projects.map((_, index) => [
      `${median(runs.map((run) => run[index].seconds)).toFixed(2)} s`,
      runs[0][index].instantiations.toLocaleString('en'),
    ])
  })
  console.log(`${machine()}. The check of ${COUNT} beans, as the median of ${rounds} runs.\n`)
  printTable([
    ['definitions', ...Object.keys(COMPILERS).flatMap((name) => [name, 'instantiations'])],
    ...CASES.map(([name], index) => [name, ...columns.flatMap((column) => column[index])]),
  ])
} finally {
  rmSync(scratch, { recursive: true })
}
