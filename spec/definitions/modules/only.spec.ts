import {
  all,
  define,
  factory,
  fillPlaceholders,
  only as keep,
  lazy,
  merge,
  optional,
  placeholder,
  plan,
  prefixed,
  ref,
  replace,
  resolve,
  settings,
  singleton,
  supplied,
  value,
} from 'beanfold'
import { fromYaml } from 'beanfold/config'
import * as t from 'io-ts'
import { equal, only, right, same, suite, Thing, tags } from '../../support.js'
import { beansOf, logging, Pool, Repo, resolveWith, storage } from './fixtures.js'

const idsOf = (definitions, options?) =>
  right(plan(definitions, options))
    .beans.map(({ id }) => id)
    .sort()
const thing = (...args) => singleton(Thing, args)

suite('only', (test) => {
  test('keeps what is needed by id, class, tag, lazy reference, parent, dependsOn and recipe', () => {
    const app = define({
      top: singleton(Thing, [], { parent: 'base', dependsOn: ['first'], properties: { args: optional(ref('maybe')) } }),
      base: singleton(Thing, [ref('byId'), ref(Pool), all('t'), all(Repo), lazy(ref('later'))], { abstract: true }),
      byId: singleton(factory(ref('holder'), 'trim')),
      holder: value(''),
      pool: singleton(Pool),
      tagged: singleton(Thing, [], { tags: ['t'] }),
      repo: singleton(Repo),
      later: thing(),
      first: thing(),
      maybe: thing(),
      unused: thing(ref('top')),
    })
    equal(idsOf(keep(app, ['top'])), ['byId', 'first', 'holder', 'later', 'maybe', 'pool', 'repo', 'tagged', 'top'])
  })

  test('with a fake, neither opens the database nor asks for its settings', () => {
    const app = define({
      db: singleton(
        factory(() => {
          throw new Error('opened')
        }),
        [placeholder('db.url'), settings('db', t.type({ size: t.number }))],
      ),
      repo: thing(ref('db')),
      checkout: thing(ref('repo')),
    })
    const test = keep(replace(app, { repo: value('fake') }), ['checkout'])
    const expected = { repo: 'fake', checkout: new Thing('fake') }
    equal({ ...right(resolve(test)).beans }, expected)
    equal(beansOf(test), expected)
    equal(beansOf(right(fillPlaceholders([{}])(test))), expected)
    equal(beansOf(replace(keep(app, ['checkout']), { repo: value('fake') })), expected)
    equal(tags(resolveWith(keep(app, ['checkout']))), ['UnresolvedPlaceholder', 'UnresolvedPlaceholder'])
  })

  test('drops the faults, requirements and supplied values of the rest', () => {
    const app = merge(
      storage,
      define({ a: value(1), ring: ref('ring'), lost: ref('ghost'), bad: singleton(undefined), user: supplied() }),
    )
    const context = right(resolve(keep(app, ['a'])))
    equal({ ...right(context.scope()).beans }, { a: 1 })
    same(
      only(context.get('ring')),
      'MissingBean: no bean is named "ring".\nIt was left out by only, since no bean that stays needs it.',
    )
    same(
      only(plan(keep(app, ['repo']))),
      'MissingBean: no bean is named "log".\nNeeded by "repo" (argument 2).\nThe module "storage" requires it: merge definitions that have it.',
    )
  })

  test('keeps processors and transformers, with what they need', () => {
    const app = define({
      url: thing(placeholder('url')),
      values: value({ url: 'x' }),
      filler: singleton(
        factory((values) => fillPlaceholders([values])),
        [ref('values')],
        { role: 'transformer' },
      ),
      boxer: singleton(
        factory(() => ({ afterInit: (bean) => [bean] })),
        [],
        { role: 'processor' },
      ),
      unused: thing(placeholder('other')),
    })
    equal(right(resolve(keep(app, ['url']))).beans.url, [new Thing('x')])
  })

  test('follows private beans, and narrows or widens again', () => {
    const app = merge(storage, logging, define({ a: value(1), b: value(2) }))
    equal(idsOf(keep(app, ['repo'])), ['log', 'repo', 'storage/pool'])
    equal(idsOf(keep(keep(app, ['repo', 'a']), ['a'])), ['a'])
    equal(idsOf(merge(keep(app, ['a']), keep(app, ['b']))), ['a', 'b'])
    equal(idsOf(prefixed('x', keep(app, ['repo']))), ['x.log', 'x.repo', 'x.storage/pool'])
    equal(idsOf(keep(app, [])), [])
  })

  test('works on a file, whose other beans need no class and no setting', () => {
    const file = right(
      fromYaml(`
placeholders: { values: { size: 3 } }
overrides: { values: { db.args: x } }
beans:
  base: { abstract: true, args: ["\${size}", { $idref: named }] }
  named: 1
  top: { class: Thing, parent: base }
  db: { class: Unknown, args: ["\${db.url}"] }
  other: { abstract: true, parent: ghost }
`),
    )
    equal(
      { ...right(resolve(keep(file, ['top']), { classes: { Thing } })).beans },
      { named: 1, top: new Thing('3', 'named') },
    )
  })

  test("does not bring back a parent's bean that a dropped one stood in place of", () => {
    class Old {}
    const parent = right(
      resolve(define({ a: singleton(Old, [], { tags: ['red'] }), b: singleton(Thing, [], { tags: ['red'] }) })),
    )
    const child = define({ a: singleton(Pool, [placeholder('unset')]), user: thing(all('red'), optional(ref(Old))) })
    const context = right(resolve(keep(child, ['user']), { parent }))
    equal(context.beans.user.args, [[parent.beans.b], undefined])
    equal(Object.keys(context.beans).includes('a'), false)
    same(
      only(context.get('a')),
      'MissingBean: no bean is named "a".\nIt was left out by only, since no bean that stays needs it.',
    )
  })

  test('refuses an id that no bean has, with a suggestion', () => {
    const app = merge(logging, prefixed('orders', storage))
    same(
      only(plan(keep(app, ['lg']))),
      'MissingBean: no bean is named "lg".\nDid you mean "log"?\nIt is among the ids given to only.',
    )
    same(
      only(plan(keep(app, ['repo']))),
      'MissingBean: no bean is named "repo".\nDid you mean "orders.repo"?\nIt is among the ids given to only.',
    )
    same(only(plan(keep(app, 'log'))), 'InvalidConfig: expected an array of ids in only, but got a string.')
  })
})
