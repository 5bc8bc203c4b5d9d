import { project } from '../../package/installed.js'
import { same, suite } from '../../support.js'

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n')
const filling = (text) => `placeholders: { locations: settings/\${case}.properties }\nbeans: { x: "${text}" }`
const CASES = {
  'large.yaml': `# ${'x'.repeat(17 * 1024 * 1024)}`,
  'crowded.yaml': `beans:\n${lines(100_000, (i) => `  b${i}:\n    class: Array\n    args: [{ $ref: b${i + 1} }]`)}`,
  'crowded.json': `{ "beans": { "x": [${'1,'.repeat(4_000_000)}] } }`,
  'crowded.xml': `<beans>${'<bean class="Array"/>'.repeat(500_000)}</beans>`,
  'lines.yaml': 'placeholders: { locations: settings/lines.properties }',
  'repeated.yaml': 'placeholders: { locations: settings/repeated.yaml }',
  'nested.yaml': `beans: { x: ${'['.repeat(200_000)}`,
  'indented.yaml': `beans:\n  x:\n    ${'- '.repeat(200_000)}1`,
  'nested.json': `{ "beans": { "x": ${'['.repeat(200_000)}`,
  'nested.xml': `<beans>${'<list a="/>">'.repeat(200_000)}`,
  'aliases.yaml': `x-0: &a0 [1, 1]\n${lines(40, (i) => `x-${i + 1}: &a${i + 1} [*a${i}, *a${i}]`)}\nbeans: { x: *a40 }`,
  'merges.yaml': `x-0: &a0 { k: 1 }\n${lines(40, (i) => `x-${i + 1}: &a${i + 1} { <<: [*a${i}, *a${i}] }`)}`,
  'stacked.yaml': `x-0: &a0 1\n${lines(20, (i) => `x-${i + 1}: &a${i + 1} ${'['.repeat(100)}*a${i}${']'.repeat(100)}`)}`,
  'imports.yaml': 'imports: more/0.yaml',
  'diamonds.xml': '<beans><import resource="more/0.xml"/></beans>',
  'doubling.yaml': filling('${k0}').replace('${case}', 'doubling'),
  'chain.yaml': filling('${k0}').replace('${case}', 'chain'),
  'keys.yaml': `beans: { x: "${'${'.repeat(20_000)}${'}'.repeat(20_000)}" }`,
  'many.yaml': `placeholders: { locations: settings/doubling.properties }\nbeans:\n${lines(3000, (i) => `  b${i}: { $text: "${i}\${k41}", as: int }`)}`,
  'prototypes.yaml': `beans:\n  p50: 1\n${lines(50, (i) => `  p${i}: { class: Array, scope: prototype, args: [{ $ref: p${i + 1} }, { $ref: p${i + 1} }] }`)}`,
  'templates.yaml': `beans:\n  x: { parent: t0 }\n  t50: { class: Array }\n${lines(50, (i) => `  t${i}: { abstract: true, class: Array, args: [{ $bean: { parent: t${i + 1} } }, { $bean: { parent: t${i + 1} } }] }`)}`,
}

suite('limits', (test) => {
  let results
  test.before(async () => {
    const { run } = project({
      ...CASES,
      ...Object.fromEntries(Array.from({ length: 120 }, (_, i) => [`more/${i}.yaml`, `imports: ${i + 1}.yaml`])),
      ...Object.fromEntries(
        Array.from({ length: 40 }, (_, i) => [
          `more/${i}.xml`,
          `<beans>${`<import resource="${i + 1}.xml"/>`.repeat(i < 39 ? 2 : 0)}</beans>`,
        ]),
      ),
      'settings/doubling.properties': `${lines(60, (i) => `k${i}=\${k${i + 1}}\${k${i + 1}}`)}\nk60=x`,
      'settings/lines.properties': '\n'.repeat(8_000_000),
      'settings/repeated.yaml': `a: &a ${'x'.repeat(100_000)}\nb: [${'*a, '.repeat(10_000)}]`,
      'settings/chain.properties': lines(20_000, (i) => `k${i}=\${k${i + 1}}`),
    })
    const { stdout, stderr } = await run([
      '--max-old-space-size=512',
      '--input-type=module',
      '-e',
      `
      import { resolve } from 'beanfold'
      import { loadFile } from 'beanfold/node'
      for (const name of ${JSON.stringify(Object.keys(CASES))}) {
        const loaded = await loadFile(name)()
        const result = loaded._tag === 'Left' ? loaded : resolve(loaded.right, { classes: { Array } })
        console.log(name, result.left?.some(({ _tag }) => _tag === 'LimitExceeded'))
      }`,
    ]).done
    results = stdout + stderr
  })
  for (const name of Object.keys(CASES))
    test(`${name} is LimitExceeded under a 512 MB heap`, () =>
      same(results.split('\n').find((line) => line.startsWith(name)) ?? results, `${name} true`))
})
