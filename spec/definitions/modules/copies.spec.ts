import {
  all,
  define,
  defineModule,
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
  refs,
  replace,
  required,
  resolve,
  scoped,
  settings,
  singleton,
  supplied,
  text,
  value,
} from 'beanfold'
import * as t from 'io-ts'
import { equal, ok, only, right, same, suite, Thing, tags } from '../../support.js'
import { beansOf, Cached, logging, Pool, repoOn, resolveWith, storage, storageWith } from './fixtures.js'

const twice = (module, shared = logging) =>
  merge(shared, prefixed('a', module, { settings: 'a' }), prefixed('b', module, { settings: 'b' }))
const URLS = { 'a.db.url': 'A', 'b.db.url': 'B', 'db.url': 'neither' }

suite('prefixed', (test) => {
  test('gives each copy its own beans and settings, and shares what they require', () => {
    equal(beansOf(twice(storage), URLS), { log: 'L', 'a.repo': repoOn('A'), 'b.repo': repoOn('B') })
    equal(
      right(plan(twice(storage)))
        .beans.map(({ id }) => id)
        .sort(),
      ['a.repo', 'a.storage/pool', 'b.repo', 'b.storage/pool', 'log'],
    )
  })

  test('shares the settings unless asked, and stands beside the original', () => {
    const beans = beansOf(merge(logging, storage, prefixed('a', storage)), URLS)
    equal([beans.repo, beans['a.repo']], [repoOn('neither'), repoOn('neither')])
    ok(beans.repo.args[0] !== beans['a.repo'].args[0])
  })

  test('counts the same copy once, but not two that read other settings', () => {
    const user = (id) =>
      defineModule(id, { [id]: ref('a.repo') }, { imports: [prefixed('a', storage, { settings: 'a' })] })
    const beans = beansOf(merge(logging, user('x'), user('y')), URLS)
    equal(beans.x, repoOn('A'))
    same(beans.x, beans.y)
    equal(tags(plan(merge(logging, user('x'), prefixed('a', storage)))), [
      'InvalidConfig',
      'DuplicateBean',
      'DuplicateBean',
    ])
  })

  test('prefixes the keys of texts, sections and conditions', () => {
    const module = define({
      url: text('${host}:${port:80}'),
      db: settings('db', t.type({ url: t.string })),
      cache: singleton(Thing, [], { when: { cache: true } }),
    })
    equal(
      beansOf(twice(module, define({})), {
        ...URLS,
        'a.host': 'x',
        'b.host': 'y',
        'b.port': '1',
        'b.cache': 'true',
        cache: 'true',
      }),
      {
        'a.url': 'x:80',
        'a.db': { url: 'A' },
        'b.url': 'y:1',
        'b.db': { url: 'B' },
        'b.cache': new Thing(),
      },
    )
    same(
      only(resolveWith(prefixed('a', define({ url: placeholder('url') }), { settings: 'eu' }), { url: 'x' })),
      'UnresolvedPlaceholder: no source has the setting "eu.url".\nNeeded by "a.url".',
    )
  })

  test('follows every kind of reference, and leaves the keys of refs as written', () => {
    const module = define({
      word: placeholder('db.url'),
      base: singleton(Thing, [refs('word', 'log')], { abstract: true }),
      child: singleton(Thing, [], { parent: 'base', dependsOn: ['word'] }),
      made: singleton(factory(ref('word'), 'toLowerCase')),
      later: singleton(
        factory((word) => word),
        [lazy(ref('word'))],
      ),
      maybe: optional(ref('word')),
    })
    const beans = beansOf(twice(module), URLS)
    equal(
      [beans['b.child'], beans['b.made'], beans['b.later'](), beans['b.maybe']],
      [new Thing({ word: 'B', log: 'L' }), 'b', 'B', 'B'],
    )
  })

  test('searches its own copy and the host, and not the other copy', () => {
    const module = define({
      pool: singleton(Pool, [placeholder('db.url')], { tags: ['t'] }),
      one: ref(Pool),
      each: all('t'),
    })
    const beans = beansOf(
      twice(module, define({ host: singleton(Thing, [], { tags: ['t'] }), found: all(Pool) })),
      URLS,
    )
    equal([beans['a.one'], beans['b.each']], [new Pool('A'), [new Thing(), new Pool('B')]])
    equal(beans.found, [new Pool('A'), new Pool('B')])
  })

  test("does not collect the other copy's bean that its own condition left out", () => {
    const module = define({ plugin: singleton(Thing, [], { tags: ['t'], when: { on: true } }), each: all('t') })
    const beans = beansOf(twice(module), { 'a.on': 'true' })
    equal([beans['a.each'], beans['b.each']], [[new Thing()], []])
  })

  test("reads all of a copy's settings for a section with an empty prefix", () => {
    const copy = prefixed('a', define({ db: settings('', t.type({ port: t.number })) }), { settings: 'eu' })
    equal(beansOf(copy, { 'eu.port': '1', port: '2' }), { 'a.db': { port: 1 } })
    const transformers = [
      fillPlaceholders([{ port: '2' }], { ignoreUnresolvable: true }),
      fillPlaceholders([{ 'eu.port': '1' }]),
    ]
    equal(beansOf(copy, {}, { transformers }), { 'a.db': { port: 1 } })
  })

  test('nests, in ids and in settings', () => {
    const beans = beansOf(merge(logging, prefixed('eu', twice(storage, define({})), { settings: 'eu' })), {
      'eu.a.db.url': 'EA',
    })
    equal(beans, { log: 'L', 'eu.a.repo': repoOn('EA'), 'eu.b.repo': repoOn('local') })
  })

  test('copies what a module imports', () => {
    const shop = defineModule(
      'shop',
      { cart: singleton(Thing, [ref('repo')]), till: ref('cart') },
      { imports: [storage], exports: ['till'] },
    )
    equal(beansOf(twice(shop), URLS), {
      log: 'L',
      'a.repo': repoOn('A'),
      'a.till': new Thing(repoOn('A')),
      'b.repo': repoOn('B'),
      'b.till': new Thing(repoOn('B')),
    })
  })

  test('gives a copy a requirement of its own when the two are copied together', () => {
    const own = prefixed('a', merge(storage, define({ log: value('own') })))
    equal(beansOf(merge(own, logging))['a.repo'].args[1], 'own')
  })

  test('does not take a host bean that is named like one of its own for what it requires', () => {
    equal(
      beansOf(merge(logging, prefixed('a', storage), define({ 'a.log': value('stray') })))['a.repo'],
      repoOn('local'),
    )
  })

  test('gives each copy its own scoped and supplied beans', () => {
    const web = defineModule('web', {
      request: required(),
      user: supplied(),
      page: scoped(Thing, [ref('user'), ref('request')]),
    })
    const scope = right(
      right(resolve(twice(web, define({ request: supplied() })))).scope({ request: 'R', 'a.user': 1, 'b.user': 2 }),
    )
    equal([right(scope.get('a.page')), right(scope.get('b.page'))], [new Thing(1, 'R'), new Thing(2, 'R')])
  })

  test('reports an unmet requirement once, and a private bean as private', () => {
    same(
      only(plan(twice(storage, define({})))),
      'MissingBean: no bean is named "log".\nNeeded by "a.repo" (argument 2) and "b.repo" (argument 2).\nThe modules "a.storage" and "b.storage" require it: merge definitions that have it.',
    )
    same(
      only(plan(merge(twice(storage), define({ user: ref('a.pool') })))),
      'MissingBean: no bean is named "a.pool".\nNeeded by "user".\n"a.storage/pool" is private to the module "a.storage": add it to that module\'s exports.',
    )
  })

  test('refuses a wrong prefix or option, with a suggestion', () => {
    same(
      only(plan(prefixed('orders.', logging))),
      'InvalidConfig: "orders." cannot be a prefix of ids.\nDid you mean "orders"?\nA prefix is a name, or names joined by dots. The dot after it is added for you.',
    )
    same(
      only(plan(prefixed('', logging))),
      'InvalidConfig: "" cannot be a prefix of ids.\nA prefix is a name, or names joined by dots. The dot after it is added for you.',
    )
    same(
      only(plan(prefixed('a', logging, { settings: 'a b' }))),
      'InvalidConfig: "a b" cannot be a prefix of settings.\nDid you mean "a.b"?\nA prefix is a name, or names joined by dots. The dot after it is added for you.',
    )
    same(
      only(plan(prefixed('a', logging, { setting: 'a' }))),
      'InvalidConfig: in the copy "a", there is no option "setting".\nDid you mean "settings"?',
    )
    same(only(plan(prefixed(logging, 'a'))), 'InvalidConfig: expected a prefix in prefixed, but got an object.')
  })

  test('wraps in one copy, or in each, and keeps only what is asked for', () => {
    const events: string[] = []
    const wrap = (definitions, id) => replace(definitions, { [id]: singleton(Cached, [ref(id)]) })
    const app = wrap(twice(wrap(storageWith(events), 'repo')), 'b.repo')
    equal(beansOf(keep(app, ['b.repo']), URLS), { log: 'L', 'b.repo': new Cached(new Cached(repoOn('B'))) })
    equal(events, ['+pool', '+repo'])
    equal(beansOf(app, URLS)['a.repo'], new Cached(repoOn('A')))
  })
})
