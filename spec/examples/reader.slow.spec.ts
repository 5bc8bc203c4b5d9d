import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { equal, folder, matches, node, ROOT, same, suite, TSX } from '../support.js'

const read = (path) => readFileSync(join(ROOT, path), 'utf8')

suite('the example without classes', (test) => {
  const ledger = join(folder({}), 'ledger.txt')
  const sell = (item, env) =>
    node([...TSX, 'examples/reader/main.ts', item], { env: { LEDGER_PATH: ledger, ...env } }).done

  test('records a sale, at the price in the environment', async () => {
    const stdout = 'The ledger holds 0 bytes\nSold tea\nThat is 4 EUR\n'
    equal(await sell('tea', { PRICES_TEA: '4' }), { code: 0, stdout, stderr: '' })
    same(readFileSync(ledger, 'utf8'), 'tea 4\n')
  })

  test("tells its own errors from beanfold's", async () => {
    const [own, other] = await Promise.all([sell('gin'), sell('tea', { PRICES_TEA: 'dear' })])
    equal([own.code, own.stderr], [1, 'We do not sell gin\n'])
    equal([other.code, other.stdout], [1, ''])
    matches(other.stderr, /^1 problem\n\n1\. TypeMismatch: .*PRICES_TEA/)
  })

  test('is what the manual shows', () => {
    same(/^```ts examples\/reader\/app\.ts\n(.*?)^```/ms.exec(read('docs/fp-ts.md'))[1], read('examples/reader/app.ts'))
  })

  test('passes its tests, and opens no file for them', async () => {
    const { code, stdout } = await node([...TSX, '--test-reporter=tap', 'examples/reader/shop.test.ts']).done
    same(code, 0)
    matches(stdout, /^# pass 2$/m)
    same(stdout.includes('The ledger holds'), false)
  })
})
