import { equal, matches, node, ok, same, suite, TSX } from '../../support.js'

suite('the example of modules', (test) => {
  test('passes its test, and opens nothing for it', async () => {
    const { code, stdout } = await node([...TSX, '--test-reporter=tap', 'examples/modules/checkout.test.ts']).done
    same(code, 0)
    matches(stdout, /^# pass 1$/m)
    ok(!stdout.includes('open '))
  })

  test('opens two databases, and closes them in reverse', async () => {
    const { stdout } = await node([...TSX, 'examples/modules/main.ts']).done
    equal(stdout.trim().split('\n'), [
      'open db://users',
      'open db://orders',
      'insert guest into db://users',
      'select guest from db://users',
      'insert tea into db://orders',
      'close db://orders',
      'close db://users',
      'guest bought tea',
    ])
  })
})
