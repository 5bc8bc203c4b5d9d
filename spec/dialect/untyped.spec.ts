import { EventEmitter } from 'node:events'
import { plan, resolve } from 'beanfold'
import { fromYaml } from 'beanfold/config'
import * as t from 'io-ts'
import { equal, matches, only, right, same, suite, Thing, tags } from '../support.js'

class Endpoint {
  constructor(
    readonly host,
    readonly port = 80,
  ) {}
}
class Child extends Endpoint {}
class Open {
  enabled
  limit = null
  size = 1
  ports = []
  copy() {
    return { ...this }
  }
}
function counting(first) {
  // biome-ignore lint/complexity/noArguments: compilers write rest parameters so
  return [first, arguments.length]
}
const classes = { Endpoint, Child, Open, Thing, Array, counting, 'node:events#EventEmitter': EventEmitter }

const app = (bean) => right(fromYaml(`beans: { x: ${bean} }`))
const warned = (bean) => right(plan(app(bean), { classes })).warnings.map(({ message }) => message)
const NUMBER = 'the text looks like a number, but stays text'
const BOOLEAN = 'the text looks like a boolean, but stays text'

suite('without declared types', (test) => {
  test('where the declared members are not all, the source says which keys there can be', () => {
    class Bag {
      constructor() {
        Object.assign(this, { colour: 'grey' })
      }
    }
    const open = (type) => ({
      classes: { Bag: { class: type, declared: { signatures: [{ parameters: [] }], properties: {}, open: true } } },
    })
    const painted = app('{ class: Bag, properties: { colour: red } }')
    same(right(resolve(painted, open(Bag))).beans.x.colour, 'red')
    equal(tags(plan(painted, open(class {}))), ['UnknownProperty'])
  })

  test('a malformed description is told by its entry', () => {
    for (const declared of [{}, { signatures: [{}] }, { signatures: [{ parameters: [{ name: 'a' }] }] }])
      matches(
        only(plan(app('{ class: Thing }'), { classes: { Thing: { class: Thing, declared } } })),
        /the entry "Thing" of classes is malformed: expected a record with signatures/,
      )
  })

  const cases = {
    '{ class: Child }': ['the code has 1 parameter, but the bean gives 0'],
    '{ class: Child, args: [a, 1, 2] }': ['the code has 2 parameters, but the bean gives 3'],
    '{ class: Open, args: [a] }': [],
    '{ class: Endpoint, args: [a, "80"] }': [NUMBER],
    '{ class: Endpoint, args: [{ tls: "false", ports: ["1"] }] }': [BOOLEAN, NUMBER],
    '{ class: Open, properties: { enabled: "false", limit: "1", ports: ["1"] } }': [BOOLEAN, NUMBER, NUMBER],
    '{ class: Open, properties: { size: "2" } }': [],
    '{ class: Endpoint, args: [{ $text: "1", as: string }] }': [],
    '{ factory: counting, args: [a, b] }': [],
    '{ class: Thing, args: [a, "1"] }': [],
    '{ class: Array }': [],
    '{ class: "node:events#EventEmitter" }': [],
  }
  for (const [bean, expected] of Object.entries(cases))
    test(`${bean} gives ${expected.length} warnings`, () =>
      equal(
        warned(bean).map((message) => message.replace(/.*: /, '')),
        expected,
      ))

  test('an entry by hand declares a property that no instance has at first', () => {
    const Late = { class: Thing, properties: { limit: t.number } }
    const { x } = right(
      resolve(app('{ class: Late, properties: { limit: "5" } }'), { classes: { Late }, strict: true }),
    ).beans
    same(x.limit, 5)
  })
})
