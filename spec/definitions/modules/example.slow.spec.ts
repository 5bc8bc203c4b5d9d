import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { equal, matches, node, ok, ROOT, same, suite, TSX } from '../../support.js'

const read = (path) => readFileSync(join(ROOT, path), 'utf8')

suite('the example of modules', (test) => {
  test('passes its test, and opens nothing for it', async () => {
    const { code, stdout } = await node([...TSX, '--test-reporter=tap', 'examples/modules/checkout.test.ts']).done
    same(code, 0)
    matches(stdout, /^# pass 1$/m)
    ok(!stdout.includes('open '))
  })

  // The tests of the docs run that page.
  test('is what the manual shows', () => {
    const shown = [...read('docs/modules.md').matchAll(/^```\w+ (\w+\.ts)\n(.*?)^```/gms)]
    equal(
      shown.map(([, name]) => name),
      ['storage.ts', 'logging.ts', 'shop.ts', 'app.ts', 'main.ts'],
    )
    for (const [, name, code] of shown) same(code, read(`examples/modules/${name}`))
  })
})
