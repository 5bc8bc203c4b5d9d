import { fillPlaceholders, overrideProperties, resolve } from 'beanfold'
import { fromData } from 'beanfold/config'
import fc from 'fast-check'
import { equal, only, right, suite, Thing, tries } from '../support.js'

class Tuned extends Thing {
  size = ''
}
const classes = { Tuned }

const key = fc.constantFrom('a', 'b', 'c.d', 'e', 'list', 'list[0]')
const id = fc.constantFrom('one', 'two', 'one.two', 'alias', 'other')
const template = fc.oneof(
  fc.constantFrom('one', 'Tuned', 'x,y', '${list[1]}', '${${a}}', '${a'),
  key.map((name) => `\${${name}}`),
  key.map((name) => `\${${name}:two}`),
  fc.tuple(key, key).map(([first, second]) => `\${${first}}-\${${second}}`),
)
const injection = fc.oneof(
  template,
  key.map((name) => ({ $placeholder: name, default: 'none' })),
  key.map((name) => ({ $ref: `\${${name}}`, optional: true })),
)
const bean = fc.record(
  { class: fc.constant('Tuned'), args: fc.array(injection, { maxLength: 2 }), when: fc.constant({ e: 'one' }) },
  { requiredKeys: ['class', 'args'] },
)
const placeholders = fc.array(
  fc.record({ values: fc.dictionary(key, template, { maxKeys: 2 }), ignoreUnresolvable: fc.nat(9).map(Boolean) }),
  { minLength: 4, maxLength: 9 },
)
const overrides = fc.array(
  fc.record({
    values: fc.dictionary(
      id.map((name) => `${name}.size`),
      template,
      { maxKeys: 1 },
    ),
    ignoreInvalidKeys: fc.nat(4).map(Boolean),
  }),
  { maxLength: 4 },
)

/** The sources have other names in a file than in code. */
const outcome = (result) =>
  result._tag === 'Right'
    ? JSON.stringify(result.right.beans)
    : result.left.map(({ _tag, key, id, suggestion }) => [_tag, key ?? id, suggestion])

suite('many configurers in a file', (test) => {
  test('give what the same transformers give one after another', () => {
    const beans = fc.record({ one: bean, two: bean, 'one.two': bean, alias: fc.constant({ $ref: 'two' }) })
    const property = fc.property(beans, overrides, placeholders, (beans, overrides, placeholders) => {
      const inFile = fromData({
        overrides: overrides.map((each) => ({ ...each, order: 1 })),
        placeholders: placeholders.map((each) => ({ ...each, order: 2, system: 'never' })),
        beans,
      })
      const transformers = [
        ...overrides.map(({ values, ...options }) => overrideProperties({ ...values }, options)),
        ...placeholders.map(({ values, ...options }) => fillPlaceholders([{ ...values }], options)),
      ]
      equal(
        outcome(resolve(right(inFile), { classes })),
        outcome(resolve(right(fromData({ beans })), { classes, transformers })),
      )
    })
    fc.assert(property, { numRuns: tries(200), seed: 12 })
  })

  test('an override of a missing bean suggests one that no configurer names', () => {
    const overrides = ['a', 'a', 'a', 'poool'].map((id) => ({ values: { [`${id}.size`]: '1' } }))
    const app = right(fromData({ overrides, beans: { a: { class: 'Tuned' }, pool: { class: 'Tuned' } } }))
    equal(only(resolve(app, { classes })).split('\n').at(-1), 'Did you mean "pool"?')
  })
})
