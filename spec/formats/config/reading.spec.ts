import {
  define,
  fillPlaceholders,
  int,
  merge,
  plan,
  ref,
  report,
  resolve,
  selectProfiles,
  singleton,
  start,
  value,
} from 'beanfold'
import { fromData, fromJson, fromYaml, toYaml } from 'beanfold/config'
import * as E from 'fp-ts/lib/Either.js'
import * as t from 'io-ts'
import { equal, left, matches, ok, only, right, same, suite, Thing, tags, tick } from '../../support.js'
import { EVERYTHING } from './samples.js'

class Person {
  age = 0
  active = false
  id = 0n
  name = ''
  friend
  wave() {}
}

const read = (text) => fromYaml(text, { file: 'app.yaml' })
const resolved = (text, classes = {}, options = {}) =>
  E.flatMap(read(text), (app) => resolve(app, { classes: { Thing, Person, ...classes }, ...options }))
const beans = (...args) => right(resolved(...args)).beans

suite('bean files', (test) => {
  const classes = {
    Thing,
    make: async (n) => E.right(n),
    Static: {
      class: class {
        static of() {
          return { twice: () => 2 }
        }
      },
    },
  }
  const started = async (definitions) =>
    right(await start(definitions, { classes, transformers: [selectProfiles(['dev'])] })()).beans

  test('every form builds what it says', async () => {
    const { forms, first, ...rest } = await started(right(read(EVERYTHING)))
    const [later, context, ...others] = forms.args
    equal(others, [
      first,
      first,
      undefined,
      'first',
      [first],
      new Map([['first', first]]),
      { $ref: '${x}', n: [1, null] },
      10,
      8,
      'x=1',
      new Set([1]),
      new Map([[1, first]]),
      { $key: true },
      new Thing('inner'),
      { plain: ['1', Number.POSITIVE_INFINITY] },
    ])
    same(later(), first)
    same(context.beans.first, first)
    equal({ ...rest.child }, { args: [[1, 2], 'extra'] })
    equal(
      [rest.alias, rest.twice, rest.mode, rest.merged, rest.tuned.args],
      [first, 2, 'dev', new Thing('anchored'), ['5']],
    )
  })

  test('definitions are frozen, and survive JSON and YAML round trips', async () => {
    const definitions = right(read(EVERYTHING))
    ok(Object.isFrozen(definitions.entries.at(-1).bean))
    equal(JSON.parse(JSON.stringify(definitions)), definitions)
    const written = right(toYaml(definitions))
    same(right(toYaml(right(read(written)))), written)
    const [before, after] = [await started(definitions), await started(right(read(written)))].map(
      ({ forms, holder, ...rest }) => [forms.args.slice(2), rest],
    )
    equal(after, before)
  })

  test('toYaml writes code under the names in classes, and refuses what has none', () => {
    const app = define({ a: singleton(Thing, [value('${x}'), ref(Person)], { lazy: true }) })
    same(
      right(toYaml(app, { classes: { T: Thing, Person } })),
      'beans:\n  a:\n    class: T\n    args:\n      - { $value: "${x}" }\n      - { $ref: { class: Person } }\n    lazy: true\n',
    )
    matches(report(left(toYaml(app))), /in "a", YAML cannot express this: Thing has no name in classes/)
    matches(only(toYaml(define({ a: value(new Date()) }))), /not plain data/)
  })

  test('JSON and data have the same shape, and JSON may have comments and trailing commas', () => {
    const data = { beans: { 2: { class: 'Thing', args: [1] } } }
    for (const result of [
      fromData(data),
      fromJson('{ // note\n"beans": { "2": { "class": "Thing", /* a */ "args": [1,], }, }, }'),
    ])
      equal(right(resolve(right(result), { classes: { Thing } })).beans, { 2: new Thing(1) })
    ok(!Object.isFrozen(data.beans))
  })

  test('beans keep the order of the file, numeric ids too', () => {
    equal(
      right(read('beans: { b: 1, 2: 1, 1: 1 }')).entries.map(({ id }) => id),
      ['b', '2', '1'],
    )
  })
})

suite('faults in a bean file', (test) => {
  test('a misspelt key has its position and the nearest valid key', () => {
    same(
      only(read('beans:\n  a:\n    class: Thing\n    scoep: prototype')),
      'app.yaml:4:5 InvalidConfig: in "a", unknown key "scoep".\nDid you mean "scope"?',
    )
    matches(
      only(fromJson('{"beans": {\n "a": {"args": [{"$reff": "b"}]}}}', { file: 'a.json' })),
      /^a.json:2:18 .*\nDid you mean "\$ref"/,
    )
    matches(
      only(fromData({ beans: { a: { lazy: 'yes' } } })),
      /^<data>#\/beans\/a\/lazy .*lazy: expected true or false, but found text/,
    )
    matches(only(read('bean: {}')), /Did you mean "beans"/)
  })

  test('all faults of a file come together', () => {
    equal(
      left(read('beans:\n  a: { clas: X, lazy: 1 }\n  b: { scope: protoype }\n  c:')).map(({ at }) => at.line),
      [2, 2, 3, 4],
    )
  })

  test('an id defined twice has both places', () => {
    same(
      only(read('beans:\n  a: 1\n  a: 2')),
      'app.yaml:3:3 DuplicateBean: "a" is defined more than once.\nDefined in app.yaml:2:3 and app.yaml:3:3.',
    )
    equal(tags(fromJson('{"beans": {"a": 1, "a": 2}}')), ['DuplicateBean'])
    matches(only(read('beans:\n  a: { lazy: true, lazy: false }')), /the key "lazy" is given twice/)
  })

  test('a number that would not be what was typed must be quoted', () => {
    for (const number of ['0123', '12345678901234567890'])
      matches(only(read(`beans:\n  a: { args: [${number}] }`)), /^app.yaml:2:15 .*\nQuote it/)
    matches(only(fromJson('{"beans": {"a": [12345678901234567890]}}')), /would be rounded/)
    equal(beans('beans: { a: ["0123", 0, 0.5, no] }').a, ['0123', 0, 0.5, 'no'])
  })

  test('{ ref: id } is an error only where id is a bean, in this file or another', () => {
    const user = 'a: { class: Thing, args: [{ ref: db }] }'
    matches(only(read(`beans: { db: 1, ${user} }`)), /Write \{ \$ref: db \} for the bean, or \{ \$value/)
    matches(
      only(plan(merge(right(read(`beans: { ${user} }`)), define({ db: value(1) })), { classes: { Thing } })),
      /Write \{ \$ref: db \}/,
    )
    equal(beans(`beans: { ${user} }`).a.args, [{ ref: 'db' }])
  })

  test('what people get wrong is named with its line', () => {
    for (const [text, words] of [
      ['beans:\n\ta: 1', /^app.yaml:2:1 .*a tab is used as indentation/],
      ['beans:\n  a:\n    args: [${x}]', /^app.yaml:3:12 .*placeholder inside \[ \] or \{ \} is not quoted/],
      ['beans:\n  a: { class: X, args: [1, "a", http://${x}/y] }', /^app.yaml:2:40 .*is not quoted/],
      ['beans:\n  a: { properties: { url: ${db.url:x} } }', /^app.yaml:2:27 .*is not quoted/],
      ['beans: {}\n---\nbeans: {}', /^app.yaml:2:1 .*a second YAML document/],
      ['# nothing\n', /^app.yaml:1:1 .*the file is empty/],
      ['beans:\n  a: "C:\\users"', /^app.yaml:2:9 .*backslash/],
      ['beans:\n  a: *nope', /^app.yaml:2:6 .*no earlier anchor/],
      ['beans:\n  a: !!js/function x', /^app.yaml:2:6 .*unknown tag/],
      ['beans: &a\n  a: *a', /used inside itself/],
      ['```yaml\nbeans: {}\n```', /^app.yaml:1:1 .*Markdown fence/],
      ['beans:\n  a:\u00a01\n  b: 2', /^app.yaml:2:5 .*no-break space/],
      ['version: 2', /reads version 1/],
    ])
      matches(only(read(text)), words)
    right(read('---\nbeans: {}\n---\n'))
    matches(only(fromJson('{\n"beans" {}}')), /^<json>:2:9 .*colon expected/)
  })

  test('a misspelt class, property or hook is found before anything is built', () => {
    const errors = left(
      plan(
        right(
          read('beans:\n  a: { class: Persn }\n  b: { class: Person, lazy: true, init: wav, properties: { nmae: x } }'),
        ),
        { classes: { Person } },
      ),
    )
    equal(
      errors.map(({ _tag, suggestion, at }) => [_tag, suggestion, at.column]),
      [
        ['UnknownClass', 'Person', 15],
        ['InvalidConfig', 'wave', 41],
        ['UnknownProperty', 'name', 60],
      ],
    )
  })

  test('a class whose members cannot be seen is checked when it is built', () => {
    class Open {
      constructor(fields) {
        Object.assign(this, fields)
      }
    }
    const file = (name) => `beans: { a: { class: Open, args: [{ size: 1 }], properties: { ${name}: "2" } } }`
    same(beans(file('size'), { Open }).a.size, 2)
    matches(
      only(resolved(file('siez'), { Open })),
      /UnknownProperty: "a" has no property "siez"\.\nDid you mean "size"/,
    )
  })

  test('a factory that returns a promise must be declared async', async () => {
    let stopped = 0
    for (const open of [
      async () => 1,
      () => Promise.resolve({ stop: () => stopped++ }),
      () => Promise.reject(new Error('unheard')),
    ])
      matches(
        only(resolved('beans: { a: { factory: open, destroy: stop } }', { open })),
        /AsyncBean.*\n.*not declared async: add `async: true`/,
      )
    await tick()
    same(stopped, 1)
  })
})

suite('conversion', (test) => {
  test('text takes the type of the property that it is set on', () => {
    const { a } = beans(
      'beans: { a: { class: Person, properties: { age: "12", active: "yes", id: "12345678901234567890", name: "7" } } }',
    )
    equal([a.age, a.active, a.id, a.name], [12, true, 12345678901234567890n, '7'])
    matches(
      only(resolved('beans: { a: { class: Person, properties: { age: old } } }')),
      /TypeMismatch: the value is not a valid number\.\nNeeded by "a" \(property age\)/,
    )
  })

  test('declared codecs convert text, inside an options object too, and judge it before anything is built', () => {
    const classes = {
      Thing: {
        class: Thing,
        args: [t.type({ pool: t.number, hosts: t.array(t.boolean) }), int],
        properties: { args: t.array(t.string) },
      },
    }
    equal(beans('beans: { a: { class: Thing, args: [{ pool: "${n:3}", hosts: [on] }, "4"] } }', classes).a.args, [
      { pool: 3, hosts: [true] },
      4,
    ])
    const file =
      'beans: { n: old, a: { class: Thing, lazy: true, args: [{ pool: x }, { $ref: n }], properties: { args: [1] } } }'
    equal(tags(plan(right(read(file)), { classes })), ['TypeMismatch', 'TypeMismatch', 'TypeMismatch'])
    equal(tags(resolved('beans: { a: { class: Thing, args: [{ $bean: { class: Person } }] } }', classes)), [
      'TypeMismatch',
    ])
  })

  test('users add converters by name', () => {
    const url = new t.Type(
      'URL',
      (u) => u instanceof URL,
      (text, context) => (URL.canParse(text) ? t.success(new URL(text)) : t.failure(text, context)),
      String,
    )
    const attempt = (as, k) =>
      resolved(
        `beans: { a: { $placeholder: k, as: ${as} } }`,
        {},
        { converters: { url }, transformers: [fillPlaceholders([{ k }])] },
      )
    same(right(attempt('url', 'pg://db/x')).beans.a.host, 'db')
    matches(only(attempt('url', 'nope')), /the setting "k" from source 1 is not a valid URL/)
    matches(only(attempt('ulr', 'x')), /no converter "ulr"\.\nDid you mean "url"/)
  })
})

suite('a file reaches only its classes', (test) => {
  test('no name leads to a prototype or to Function', () => {
    for (const bean of [
      '{ class: constructor }',
      '{ class: __proto__ }',
      '{ class: Thing, method: constructor, args: [return 1] }',
      '{ class: Thing, method: call }',
      '{ factory: { $ref: p }, method: constructor }',
      '{ factory: { $ref: p }, method: __lookupGetter__, args: [__proto__] }',
      '{ class: Person, init: constructor }',
      '{ class: Person, properties: { __proto__: { polluted: 1 } } }',
      '{ class: Person, properties: { constructor.prototype.polluted: 1 } }',
      '{ class: Person, properties: { wave.polluted: 1 } }',
      '{ class: Person, properties: { toString: 1 } }',
      '{ class: Person, properties: { friend: {}, "friend[__proto__].polluted": 1 } }',
      '{ class: Person, properties: { friend: {}, "friend[toString].polluted": 1 } }',
    ])
      left(resolved(`beans: { p: { class: Person }, a: ${bean} }`))
    const { a } = beans('beans: { a: [{ __proto__: { polluted: 1 } }] }')
    equal(
      [Object.keys(a[0]), a[0].polluted, {}.polluted, new Person().polluted, Person.prototype.wave.polluted],
      [['__proto__'], undefined, undefined, undefined, undefined],
    )
  })
})
