import { equal, node, suite, TSX } from '../support.js'

const OUTPUTS = {
  'compose.ts': 'You paid 12 EUR (through mail.example:25)\nYou paid 12 EUR (not sent)\n',
  'match-errors.ts': 'set db.url\nrename dataSorce to dataSource\nuntangle orders, billing, orders\n',
  'from-file/main.ts': 'Good morning, beans\n',
  'spring/main.ts': 'Riverside opens with Leo, 13 next year and Pip, 2 next year\nRiverside closes\n',
  'decorators/main.ts':
    'Driving with 90 kW, a sunroof and a radio\nThe front tyres hold 2.2 bar\nA spare radio is in stock\n',
}

// One process runs them all, each until it has nothing left to do.
const PROGRAM = `for (const name of ${JSON.stringify(Object.keys(OUTPUTS))}) {
  console.log('>', name)
  await import('./examples/' + name)
  await new Promise((resolve) => process.once('beforeExit', resolve))
}`

suite('examples', (test) => {
  test('each prints what it should', async () => {
    const stdout = Object.entries(OUTPUTS)
      .map(([name, output]) => `> ${name}\n${output}`)
      .join('')
    equal(await node([...TSX, '--input-type=module', '-e', PROGRAM]).done, { code: 0, stdout, stderr: '' })
  })
})
