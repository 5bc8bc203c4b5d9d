import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { equal, folder, matches, node, ROOT, suite } from '../support.js'

const DATA = join(ROOT, 'spec/types/data')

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

const project = folder({
  'package.json': '{ "type": "module" }',
  'thousand.ts': chain(1000),
  'ring.ts': chain(500, true),
  'tsconfig.json': JSON.stringify({
    extends: join(ROOT, 'examples/tsconfig.json'),
    include: ['.', DATA, join(ROOT, 'examples')],
  }),
})
symlinkSync(join(ROOT, 'node_modules'), join(project, 'node_modules'))

const expected = readFileSync(join(DATA, 'bad.ts'), 'utf8')
  .split('\n')
  .flatMap((line, index) => (line.startsWith('// error: ') ? [[index + 2, line.slice('// error: '.length)]] : []))

for (const [version, name] of [
  ['7', 'typescript'],
  ['5.9', 'typescript-5'],
])
  suite(`TypeScript ${version}`, (test) => {
    let errors: string[]
    test.before(async () => {
      const { stdout } = await node([`node_modules/${name}/bin/tsc`, '-p', project, '--pretty', 'false']).done
      errors = stdout.split(/\n(?=\S)/).filter((error) => error.trim())
    })

    test('compiles the examples, every combinator and 1,000 beans in one define', () => {
      equal(
        errors.filter((error) => !/^\S*(bad|ring)\.ts/.test(error)),
        [],
      )
    })

    test('names a cycle of 500 beans', () => {
      const found = errors.filter((error) => /^\S*ring\.ts/.test(error))
      equal(found.length, 1)
      matches(found[0], /beans need each other in a cycle: b\d+ -> b\d+ ->/)
    })

    for (const [line, words] of expected)
      test(`rejects line ${line}: ${words}`, () =>
        matches(errors.filter((error) => error.includes(`bad.ts(${line},`)).join('\n'), new RegExp(words as string)))

    test('rejects nothing else', () => {
      equal(
        errors.filter(
          (error) => /^\S*bad\.ts/.test(error) && !expected.some(([line]) => error.includes(`bad.ts(${line},`)),
        ),
        [],
      )
    })
  })
