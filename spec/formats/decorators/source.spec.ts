import { plan, resolve, value } from 'beanfold'
import { fromYaml } from 'beanfold/config'
import { component, components } from 'beanfold/decorators'
import { equal, right, same, suite, tags } from '../../support.js'

/** A class with exactly this source, which no compiler has touched. */
const written = (source) => new Function(`return ${source}`)()

const ENGINES = 'engine: { $value: { size: 1 } }, größe: { $value: { size: 2 } }'
const byName = (Car) =>
  right(resolve(right(fromYaml(`beans: { ${ENGINES}, car: { class: Car, autowire: byName } }`)), { classes: { Car } }))
    .beans.car
const planWith = (Car, name) =>
  plan(right(fromYaml(`beans: { car: { class: Car, properties: { ${name}: 1 } } }`)), { classes: { Car } })

const FIELDS = [
  'engine // the engine\n',
  'engine /* } */',
  '/* { */ engine',
  'a = 1\r\nengine\r\nb = 2',
  'a = 1\rengine\rb = 2',
  'a = 1 // one\u2028engine',
  'a = 1 /* one\n */ engine',
  'a;engine;b',
  'm(){}engine',
  'a = "}"; b = \'{(\'; engine',
  'a = "\\"//"; engine',
  'a = `${{ b: `}${1}` }.b} // {`; engine',
  'a = /[/}]\\/"/g; engine',
  "m(x) { if (x) /}/.test(x); return /'/ } engine",
  'a = (4) / 2; engine; b = 4 / 2',
  'm(x) { return x.return / 2 } engine; n(x) { return x++ / 2 }',
  'a = () => {}\nengine',
  'a = new\nMap\nengine',
  'static\nb = 1\nengine',
  'static {}\nengine',
  'get; set = 1; async\nengine',
  '"engine"',
  '["engine"] = null',
  '\\u0065ngine',
  'constructor() { this["engine"] = null }',
  'constructor() { this /* it */\n.engine ??= null }',
  "constructor() { Object.defineProperty(this, 'engine', { writable: true }) }",
]

suite("a class's source", (test) => {
  test('shows a field, whatever stands around it', () => {
    for (const body of FIELDS) equal(byName(written(`class { ${body} }`)).engine, { size: 1 }, body)
    equal(byName(written('class { gr\\u00F6\\u{DF}e }')).größe, { size: 2 })
  })

  test('shows that a property is unknown, whatever stands around it', () => {
    for (const body of FIELDS) equal(tags(planWith(written(`class { ${body} }`), 'wheel')), ['UnknownProperty'], body)
  })

  test('has no field in a comment, a string, a pattern, a variable or a static member', () => {
    for (const body of [
      '// this.engine = 1\n',
      '/*\nengine\n*/',
      'a = "this.engine = this"',
      'a = `\nengine\n`',
      'a = /this.engine = 1/',
      'm(engine) { return { engine } }',
      'a = 1 +\nString',
      'static engine',
      'static { this.engine = 1 }',
      '#engine',
    ]) {
      const Car = written(`class { ${body} }`)
      same('engine' in byName(Car), false, body)
      equal(tags(planWith(Car, 'engine')), ['UnknownProperty'], body)
    }
  })

  test('claims nothing where an instance may get any member', () => {
    for (const source of [
      'class { constructor(key) { this[key] = 1 } }',
      'class { a = `${Object.assign(this, {})}` }',
      'class { constructor(x) { if (x) { return x } } }',
      'class { ["eng" + "ine"] }',
      'class { a = () => {}\n["eng" + "ine"] }',
      'class { constructor() { [this.engine] = [1] } }',
      'class { constructor() { super.engine = 1 } }',
      'class extends Map {}',
      'function () {}',
    ])
      same(planWith(written(source), 'engine')._tag, 'Right', source)
  })

  test('a subclass keeps the args of its base unless its own constructor has parameters', () => {
    const keeps = (body) => {
      const Base = written('class Base { constructor(size) { this.size = size } }')
      const Sub = new Function('Base', `return class Sub extends Base { ${body} }`)(Base)
      component({ args: [value(7)] })(Base)
      component()(Sub)
      return right(resolve(components([Sub]))).beans.sub.size
    }
    for (const body of [
      'copy(x) { return new this.constructor(x) }',
      '// constructor(x)\n',
      'hint = "constructor(x)"',
      'make() { return class { constructor(x) {} } }',
      'constructor(/* none */) { super(...arguments) }',
      'constructor(...all) { super(...all) }',
    ])
      same(keeps(body), 7, body)
    same(keeps('"constructor" /* own */ (size = 1) { super(size) }'), 1)
  })
})
