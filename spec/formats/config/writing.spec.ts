import { join } from 'node:path'
import {
  define,
  defineModule,
  only as keep,
  lazy,
  merge,
  prefixed,
  ref,
  replace,
  required,
  resolve,
  singleton,
  value,
} from 'beanfold'
import { fromYaml, toYaml } from 'beanfold/config'
import { loadFile } from 'beanfold/node'
import { fromXml } from 'beanfold/xml'
import { equal, folder, matches, only, right, same, suite, Thing } from '../../support.js'

const classes = { Thing }
const written = (definitions) => toYaml(definitions, { classes })

/** The same numbers on every run. */
const random = (seed) => () => {
  seed = (Math.imul(seed, 1103515245) + 12345) >>> 0
  return seed / 2 ** 32
}

suite('toYaml', (test) => {
  test.slow('any string reads back as it was, as a value and as a key', () => {
    const pieces = [
      ...' \n\n\t\r#:-?[]{},&*!|>\'"%@`\\$a0.~\0\x1b\x7f\x85\xa0\u2028\ufeff\uffff',
      '\ud800',
      '😀',
      '---',
      '...',
      '<<',
      'null',
      '1e3',
      '${x}',
      'long words '.repeat(5),
    ]
    const next = random(1)
    const texts = Array.from({ length: 3000 }, (_, n) =>
      Array.from({ length: n % 7 }, () => pieces[Math.floor(next() * pieces.length)]).join(''),
    )
    const given = [' \n', '__proto__', 'k'.repeat(2000), ...texts].map((text) => [text, { [text]: text }])
    const beans = Object.fromEntries(given.flatMap((pair, n) => pair.map((each, k) => [`b${n}-${k}`, value(each)])))
    const read = right(resolve(right(fromYaml(right(written(define(beans))))))).beans
    for (const [n, pair] of given.entries()) equal([read[`b${n}-0`], read[`b${n}-1`]], pair)
  })

  test('any number reads back as it was', () => {
    const next = random(2)
    const numbers = [
      1e20,
      -1e20,
      2 ** 53,
      2 ** 64,
      1e21,
      5e-324,
      Number.MAX_VALUE,
      0.1,
      0,
      -0,
      Number.NaN,
      1 / 0,
      -1 / 0,
    ]
    numbers.push(...Array.from({ length: 300 }, () => (next() - 0.5) * 10 ** Math.floor(next() * 60 - 30)))
    const app = define({ data: value(numbers), each: singleton(Thing, numbers.map(value)) })
    const { beans } = right(resolve(right(fromYaml(right(written(app)))), { classes }))
    equal([beans.data, beans.each.args], [numbers, numbers])
  })

  test('lines of ordinary text stay a block', () => {
    same(right(written(right(fromYaml('beans: { a: "one\\n  two\\n" }')))), 'beans:\n  a: |\n    one\n      two\n')
  })

  test('a module is written with its name, exports, needs and conditions', () => {
    const storage = defineModule(
      'storage',
      {
        log: required(),
        pool: singleton(Thing, [lazy(ref('log'), { async: true })], { when: { 'db.on': true } }),
        repo: singleton(Thing, [ref('pool')], { fallback: true }),
      },
      { exports: ['repo'] },
    )
    const text = right(written(storage))
    same(
      text,
      `module: storage

exports: [ repo ]

beans:
  log: { $required: true }

  pool:
    class: Thing
    args: [ { $ref: log, lazy: true, async: true } ]
    when:
      db.on: true

  repo:
    class: Thing
    args: [ { $ref: pool } ]
    fallback: true
`,
    )
    same(right(written(right(fromYaml(text)))), text)
  })

  test('copies and sections are kept', () => {
    const text =
      'imports:\n  - location: a.yaml\n    prefix: a\n    settings: one\n\nbeans:\n  db: { $section: db, as: Db }\n'
    same(right(written(right(fromYaml(text)))), text)
  })

  test('modules without private beans share a file, and a need that is met there is left out', () => {
    const app = merge(defineModule('a', { log: required(), a: ref('log') }), defineModule('b', { log: value(1) }))
    same(right(written(app)), 'beans:\n  a: { $ref: log }\n\n  log: 1\n')
  })

  test('what one file cannot say is refused, with the way out', () => {
    const storage = defineModule('storage', { pool: value(1), repo: ref('pool') }, { exports: ['repo'] })
    const plain = define({ a: value(1), b: value(2) })
    const branch = (options) => define({ a: singleton(Thing, [], options) })
    for (const [app, reason] of <any[]>[
      [merge(storage, plain), /in "a", YAML cannot express this: .* write each module to a file of its own/],
      [prefixed('p', plain), /import that with a prefix/],
      [keep(plain, ['a']), /only has chosen/],
      [replace(plain, { a: singleton(Thing, [ref('a')]) }), /replace has wrapped a bean/],
      [merge(branch({ when: { k: 1 } }), branch({ fallback: true })), /its fallback needs a file of its own/],
    ])
      matches(only(written(app)), reason)
  })

  test('what XML implies takes one line, and arguments that a type may move keep their freedom', () => {
    const xml = `<beans xmlns:context="http://www.springframework.org/schema/context"><context:annotation-config/>
      <bean id="a" class="Thing"><constructor-arg value="x"/><constructor-arg value="y"/></bean>
      <bean id="b" class="Thing" autowire="byType"><constructor-arg type="Thing" ref="a"/></bean></beans>`
    const text = right(written(right(fromXml(xml))))
    same(
      text.replaceAll('    override: true\n', ''),
      `defaults: { callbacks: true, decorated: true }

beans:
  a:
    class: Thing
    args: [ x, y ]

  b:
    class: Thing
    extraArgs:
      - { $arg: { $ref: a }, type: Thing }
    autowire: byType
`,
    )
    same(right(written(right(fromYaml(text)))), text)
  })
})

suite('a configurer that does not search the environment', (test) => {
  test("still reads the system's properties as YAML", async () => {
    const text = `<beans><bean class="org.springframework.beans.factory.config.PropertyPlaceholderConfigurer">
      <property name="searchSystemEnvironment" value="false"/></bean>
      <bean id="a" class="Thing"><constructor-arg value="\${user.name} \${HOME:none}"/></bean></beans>`
    const home = folder({ 'app.yaml': right(toYaml(right(fromXml(text)))) })
    const app = await loadFile(join(home, 'app.yaml'), { system: { 'user.name': 'ada', HOME: '/home' } })()
    equal(right(resolve(right(app), { classes: { Thing } })).beans.a, new Thing('ada none'))
  })
})
