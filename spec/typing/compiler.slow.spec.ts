import { execFileSync } from 'node:child_process'
import { cpSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { equal, folder, matches, node, ok, ROOT, suite } from '../support.js'
import { MISTAKES, mistakenCopies } from './reader-mistakes.js'

const BAD = ['bad.ts', 'bad-effects.ts', 'bad-modules.ts']

/** A chain of `count` beans, each of its own class; with `closed`, a ring. */
const chain = (count, closed = false) => {
  const each = (line) => Array.from({ length: count }, (_, i) => line(i)).join('\n')
  const before = (i) => (i ? `b${i - 1}` : closed ? `b${count - 1}` : 'root')
  return `import { define, ref, resolve, singleton, value } from 'beanfold'
${each((i) => `class C${i} { p${i} = 0; constructor(readonly previous: ${i ? `C${i - 1}` : 'unknown'}) {} }`)}
const result = resolve(define({ root: value(0),
${each((i) => `b${i}: singleton(C${i}, [ref('${before(i)}')]),`)}
}))
${closed ? '' : `if (result._tag === 'Right') result.right.beans.b${count - 1}.p${count - 1}.toFixed()`}
export {}`
}

/** Modules that each import the one before. */
const layers = (count) => `import { defineModule, orThrow, ref, resolve, singleton } from 'beanfold'
import { is, Link } from './classes.js'
const m0 = defineModule('m0', { b0: singleton(Link) })
${Array.from(
  { length: count },
  (_, i) =>
    `const m${i + 1} = defineModule('m${i + 1}', { b${i + 1}: singleton(Link, [ref('b${i}')]) }, { imports: [m${i}] })`,
).join('\n')}
is<Link>()(orThrow(resolve(m${count})).beans.b${count})`

/** A project that has only the package's declarations, so that it can name no more of them than a user can. */
const projectOf = () => {
  const { compilerOptions } = JSON.parse(readFileSync(join(ROOT, 'tsconfig.json'), 'utf8'))
  const emitting = { paths: {}, noEmit: false, declaration: true, emitDeclarationOnly: true, rootDir: '.' }
  const outer = folder({
    'app/package.json': '{ "type": "module" }',
    'app/thousand.ts': chain(1000),
    ...mistakenCopies('app/mistakes'),
    'app/ring.ts': chain(500, true),
    'app/layers.ts': layers(60),
    'app/tsconfig.json': JSON.stringify({ compilerOptions: { ...compilerOptions, ...emitting } }),
    'app/node_modules/beanfold/package.json': readFileSync(join(ROOT, 'package.json')),
  })
  const project = join(outer, 'app')
  symlinkSync(join(ROOT, 'node_modules'), join(outer, 'node_modules'))
  cpSync(join(ROOT, 'spec/typing/data'), project, { recursive: true })
  cpSync(join(ROOT, 'examples'), join(project, 'examples'), { recursive: true })
  const flags = '--noEmit false --declaration --emitDeclarationOnly --noCheck --rootDir lib --outDir'.split(' ')
  const types = join(project, 'node_modules/beanfold/dist/esm/types')
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags, types], { cwd: ROOT })
  return project
}

/** The line under each `// error:` comment of a file, and the words that its error must have. */
const expectedIn = (file): Array<[number, string]> =>
  readFileSync(join(ROOT, 'spec/typing/data', file), 'utf8')
    .split('\n')
    .flatMap((line, index) => {
      const words = line.split('// error: ')[1]
      return words ? [[index + 2, words]] : []
    })

let project: string

for (const [version, name] of [
  ['7', 'typescript'],
  ['5.9', 'typescript-5'],
])
  suite(`TypeScript ${version}`, (test) => {
    let errors: string[]
    const errorsAt = (place) => errors.filter((error) => error.startsWith(place))
    const outDir = folder({})

    test.before(async () => {
      project ??= projectOf()
      const tsc = join(ROOT, 'node_modules', name, 'bin/tsc')
      const { stdout } = await node([tsc, '--outDir', outDir, '--pretty', 'false'], { cwd: project }).done
      errors = stdout.split(/\n(?=\S)/).filter((error) => error.trim())
    })

    test('compiles the examples, every combinator, 1,000 beans in one define and imports 60 deep', () => {
      equal(
        errors.filter((error) => ![...BAD, 'ring.ts', 'mistakes/'].some((file) => error.startsWith(file))),
        [],
      )
    })

    test('declares what a module exports and requires, and none of its wiring', () => {
      const declared = readFileSync(join(outDir, 'shop.d.ts'), 'utf8').replace(/import\("beanfold"\)\.|\s/g, '')
      equal(
        /storage:(.*?>);export/.exec(declared)?.[1],
        'Definitions<{log:Typed<{required:Logger;by:"storage";}>;repo:Typed<{gives:SqlRepo;}>;}>',
      )
    })

    test('starts the first line or the first elaboration with the sentence', () => {
      // `resolve` as the argument of `flatMap` takes one more line, in which the compiler compares parameters.
      const faults = errors.filter((error) => error.includes(`Property '"`) && !error.includes('Types of parameters'))
      ok(faults.length > 80)
      equal(
        faults.filter((error) => !/^(\S+: error TS\d+: |.*\n {2})Property '"/.test(error)),
        [],
      )
      equal(
        errors.filter((error) => error.includes('problem:')),
        [],
      )
    })

    test('names a cycle of 500 beans', () => {
      equal(errorsAt('ring.ts').length, 1)
      matches(errorsAt('ring.ts')[0], /beans need each other in a cycle: b\d+ -> b\d+ ->/)
    })

    for (const [index, [good, bad, ...phrases]] of MISTAKES.entries())
      test(`gives one message for ${bad || 'nothing'} in place of ${good.trim()} in examples/reader`, () => {
        const found = errorsAt(`mistakes/${index}/`)
        equal(found.length, 1, found.join('\n'))
        const opening = found[0].split('\n', 2).join('\n')
        for (const phrase of phrases) ok(opening.includes(phrase), opening)
      })

    for (const file of BAD) {
      const expected = expectedIn(file)
      for (const [line, words] of expected)
        test(`rejects line ${line} of ${file} once: ${words}`, () => {
          const found = errorsAt(`${file}(${line},`)
          equal(found.length, 1)
          matches(found[0], new RegExp(words))
        })

      test(`rejects nothing else in ${file}`, () => {
        equal(
          errorsAt(file).filter((error) => !expected.some(([line]) => error.startsWith(`${file}(${line},`))),
          [],
        )
      })
    }
  })
