import { equal, node, suite, TSX } from '../support.js'

const OUTPUTS = {
  'compose.ts': 'You paid 12 EUR (through mail.example:25)\nYou paid 12 EUR (not sent)\n',
  'match-errors.ts': 'set db.url\nrename dataSorce to dataSource\nuntangle orders, billing, orders\n',
  'from-file/main.ts': 'Good morning, beans\n',
  'spring/main.ts': 'Riverside opens with Leo, 13 next year and Pip, 2 next year\nRiverside closes\n',
  'decorators/main.ts': 'Driving with 90 kW\n',
}

suite('examples', (test) => {
  for (const [name, stdout] of Object.entries(OUTPUTS))
    test(name, async () => equal(await node([...TSX, `examples/${name}`]).done, { code: 0, stdout, stderr: '' }))
})
