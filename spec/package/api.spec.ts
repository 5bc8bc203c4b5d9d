import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { equal, ok, ROOT, suite } from '../support.js'

const read = (path) => readFileSync(join(ROOT, path), 'utf8')

/** The source file of each entry point, by the name that it is imported under. */
const ENTRIES = Object.entries<any>(JSON.parse(read('package.json')).exports)
  .filter(([, entry]) => entry.import)
  .map(([path, entry]) => [
    `beanfold${path.slice(1)}`,
    entry.import.types.replace('./dist/esm/types', 'lib').replace('.d.ts', '.ts'),
  ])

/** Types are gone at run time, so the names are read from the source. */
const exportsOf = (source) => {
  ok(!/^export (type )?\*/m.test(source), 'an entry point must name what it exports')
  const listed = [...source.matchAll(/^export (?:type )?\{(.*?)\}/gms)].flatMap(([, names]) =>
    names.match(/\w+(?=\s*(,|$))/g),
  )
  const declared = [...source.matchAll(/^export (?:(?:const|async|function|abstract|class|interface|type) )+(\w+)/gm)]
  return [...new Set([...listed, ...declared.map(([, name]) => name)])].sort()
}

suite('the API page', (test) => {
  const sections = read('docs/api.md').split(/^## /m)

  for (const [name, path] of ENTRIES)
    test(`has a line with a link for each export of ${name}, and for nothing else`, () => {
      const section = sections.find((text) => text.startsWith(`${name}\n`)) ?? ''
      const lines = [...section.matchAll(/^\| \[`(\w+)`\]\(.+?\) \| .+ \|$/gm)]
      equal(lines.map(([, name]) => name).sort(), exportsOf(read(path)))
    })
})
