// How the time of `beanfold classes` grows with the number of classes, under both compilers.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { machine, median, printTable, roundsOr } from './table.js'

const inRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url))
const COMPILERS = { 5.9: 'typescript-5', 7: 'typescript' }
const COUNTS = [100, 1000]

/** One file for each class. Classes that are all alike are the worst case for finding what fits what. */
const SHAPES = {
  'an interface and options each': (i) => `import type { Port${i - 1} } from './c${i - 1}.js'
export interface Port${i} { run${i}(input: string): Promise<number> }
export interface Options${i} { size${i}: number; hosts?: string[] }
export class C${i} implements Port${i} {
  enabled = true
  constructor(private readonly before: Port${i - 1}, readonly options: Options${i}) {}
  async run${i}(input: string) { return input.length }
}`,
  'all with the same members': (i) => `import type { C${i - 1} } from './c${i - 1}.js'
export class C${i} {
  constructor(readonly before: C${i - 1}, readonly port: number) {}
  run(): void {}
}`,
}

const measure = (shape, count, compiler) => {
  const cwd = mkdtempSync(join(tmpdir(), 'beanfold-'))
  try {
    for (const folder of ['src', 'node_modules']) mkdirSync(join(cwd, folder))
    symlinkSync(inRoot(`node_modules/${compiler}`), join(cwd, 'node_modules/typescript'), 'junction')
    const compilerOptions = { strict: true, module: 'nodenext', lib: ['es2022'], types: [] }
    writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions }))
    writeFileSync(
      join(cwd, 'src/c0.ts'),
      'export interface Port0 { run0(): void }\nexport interface C0 { run(): void }',
    )
    for (let i = 1; i <= count; i++) writeFileSync(join(cwd, `src/c${i}.ts`), shape(i))
    const times = Array.from({ length: roundsOr(3) }, () => {
      const began = performance.now()
      execFileSync(process.execPath, [inRoot('dist/esm/cli.js'), 'classes', 'src'], {
        cwd,
        timeout: 60_000,
        killSignal: 'SIGKILL',
      })
      return performance.now() - began
    })
    const { size } = statSync(join(cwd, 'src/classes.generated.ts'))
    return `${(median(times) / 1000).toFixed(1)} s, ${Math.round(size / 1000)} kB`
  } finally {
    rmSync(cwd, { recursive: true })
  }
}

console.log(`${machine()}\n`)
printTable([
  ['classes', 'TypeScript', ...COUNTS.map((count) => count.toLocaleString('en'))],
  ...Object.entries(SHAPES).flatMap(([name, shape]) =>
    Object.entries(COMPILERS)
      .sort()
      .map(([version, compiler]) => [name, version, ...COUNTS.map((count) => measure(shape, count, compiler))]),
  ),
])
