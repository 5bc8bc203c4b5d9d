import {
  all,
  allByName,
  define,
  defineModule,
  factory,
  fillPlaceholders,
  filterBeans,
  lazy,
  merge,
  optional,
  overrideProperties,
  plan,
  ref,
  reload,
  required,
  resolve,
  scoped,
  selectProfiles,
  singleton,
  supplied,
  value,
} from 'beanfold'
import { graph } from 'beanfold/graph'
import { equal, matches, only, right, same, suite, Thing, tags } from '../../support.js'
import { beansOf, logging, Pool, repoOn, storage, storageWith } from './fixtures.js'

const app = merge(storage, logging)
const tagged = (name, order?) =>
  singleton(
    factory(() => name),
    [],
    { tags: ['t'], order },
  )

suite('a private bean', (test) => {
  test("that is filtered out does not uncover the host's bean of its id", () => {
    const transformers = [filterBeans((_, id) => id !== 'storage/pool')]
    matches(
      only(plan(merge(app, define({ pool: value('host') })), { transformers })),
      /no bean is named "storage\/pool".*left out, since filterBeans does not keep it/s,
    )
  })

  test('shares its id with beans of other modules', () => {
    const mail = defineModule('mail', { pool: value('smtp'), mailer: ref('pool') }, { exports: ['mailer'] })
    equal(beansOf(merge(app, mail, define({ pool: value('own'), user: ref('pool') }))), {
      repo: repoOn('local'),
      log: 'L',
      mailer: 'smtp',
      pool: 'own',
      user: 'own',
    })
  })

  test('is refused to a reference from outside, by either id, with the reason', () => {
    same(
      only(plan(merge(app, define({ user: ref('pool') })))),
      'MissingBean: no bean is named "pool".\nNeeded by "user".\n"storage/pool" is private to the module "storage": add it to that module\'s exports.',
    )
    same(
      only(plan(merge(app, define({ user: ref('storage/pool') })))),
      'MissingBean: no bean is named "storage/pool".\nNeeded by "user".\nIt is private to the module "storage": add it to that module\'s exports.',
    )
    for (const user of [
      lazy(ref('pool')),
      singleton(Thing, [], { dependsOn: ['storage/pool'] }),
      singleton(Thing, [], { dependsOn: ['pool'] }),
      singleton(Thing, [], { parent: 'storage/pool' }),
      singleton(Thing, [], { parent: 'pool' }),
      singleton(factory(ref('storage/pool'), 'toString')),
    ])
      matches(only(plan(merge(app, define({ user })))), /private to the module "storage"/)
    equal(beansOf(merge(app, define({ a: optional(ref('pool')), b: optional(ref('storage/pool')) }))), {
      ...beansOf(app),
      a: undefined,
      b: undefined,
    })
  })

  test('is refused to a lookup and to a child context', () => {
    const parent = right(resolve(app))
    for (const key of ['pool', 'storage/pool', Pool]) equal(tags(parent.get(key)), ['MissingBean'])
    for (const user of [ref('storage/pool'), ref(Pool)])
      equal(tags(resolve(define({ user }), { parent })), ['MissingBean'])
    for (const id of ['pool', 'storage/pool'])
      matches(only(resolve(define({ user: ref(id) }), { parent })), /"storage\/pool" of a parent context is private/)
    equal(right(resolve(define({ found: all(Pool) }), { parent })).beans.found, [])
  })

  test('is found by class only from inside, where it wins over a public one', () => {
    const inner = defineModule(
      'm',
      { pool: singleton(Pool, [value('in')]), one: ref(Pool), each: all(Pool) },
      { exports: ['one', 'each'] },
    )
    const beans = beansOf(merge(inner, define({ other: singleton(Pool, [value('out')]), a: ref(Pool), b: all(Pool) })))
    equal([beans.one, beans.each], [new Pool('in'), [new Pool('in'), new Pool('out')]])
    equal([beans.a, beans.b], [new Pool('out'), [new Pool('out')]])
    same(
      only(plan(merge(app, define({ user: ref(Pool) })))),
      'MissingBean: no bean is of class Pool.\nNeeded by "user".\n"storage/pool" is one, but it is private.',
    )
  })

  test('is found by tag only from inside, in order', () => {
    const inner = defineModule(
      'm',
      { a: tagged('a', 3), b: tagged('b', 1), inside: all('t'), names: allByName('t') },
      { exports: ['b', 'inside', 'names'] },
    )
    const beans = beansOf(merge(inner, define({ c: tagged('c', 2), outside: all('t') })))
    equal(
      [beans.inside, beans.outside, [...beans.names.keys()]],
      [
        ['b', 'c', 'a'],
        ['b', 'c'],
        ['b', 'c', 'm/a'],
      ],
    )
  })

  test('is hidden from a module that imports its own', () => {
    const shop = defineModule('shop', { a: optional(ref('pool')), b: all(Pool), c: ref('repo') }, { imports: [app] })
    equal(beansOf(shop), { ...beansOf(app), a: undefined, b: [], c: repoOn('local') })
  })

  test('serves its module as a template, a factory, a lazy reference and in dependsOn', () => {
    const { made, child, later } = beansOf(
      defineModule(
        'm',
        {
          base: singleton(Thing, [ref('word')], { abstract: true }),
          word: value('inner'),
          child: singleton(Thing, [], { parent: 'base', dependsOn: ['word'] }),
          made: singleton(factory(ref('word'), 'toUpperCase')),
          later: singleton(Thing, [lazy(ref('word'))]),
        },
        { exports: ['made', 'child', 'later'] },
      ),
    )
    equal([made, child, later.args[0]()], ['INNER', new Thing('inner'), 'inner'])
  })

  test('reaches the child of an exported template, and stays private', () => {
    const inner = defineModule(
      'm',
      { word: value('inner'), base: singleton(Thing, [ref('word')], { abstract: true }) },
      { exports: ['base'] },
    )
    equal(
      beansOf(merge(inner, define({ word: value('outer'), child: singleton(Thing, [], { parent: 'base' }) }))).child,
      new Thing('inner'),
    )
  })

  test('may be scoped or supplied', () => {
    const web = defineModule(
      'web',
      { token: supplied(), session: scoped(Thing, [ref('token')]), page: scoped(Thing, [ref('session')]) },
      { exports: ['page'] },
    )
    const scope = right(right(resolve(web)).scope({ 'web/token': 7 }))
    equal(right(scope.get('page')), new Thing(new Thing(7)))
    equal(tags(scope.get('session')), ['MissingBean'])
  })

  test('may be a processor, which sees every bean', () => {
    const seen: string[] = []
    const spy = singleton(
      factory(() => ({
        afterInit: (bean, id) => {
          seen.push(id)
          return bean
        },
      })),
      [],
      { role: 'processor' },
    )
    beansOf(merge(defineModule('m', { spy }, { exports: [] }), app))
    equal(seen, ['storage/pool', 'repo'])
  })

  test('has its full id in plans, graphs, reports and overrides', () => {
    equal(
      right(plan(app)).beans.map(({ id }) => id),
      ['storage/pool', 'log', 'repo'],
    )
    same(
      right(graph(app)),
      'repo [singleton] Repo\n├─ argument 1: storage/pool [singleton] Pool\n└─ argument 2: log [value]',
    )
    same(
      only(plan(defineModule('m', { a: ref('b'), b: ref('a') }, { exports: [] }))),
      'Cycle: m/a -> m/b -> m/a.\nMake one of these references lazy, or move what they share into a new bean.',
    )
    same(
      only(plan(defineModule('m', { pool: value(1), a: ref('pol') }, { exports: [] }))),
      'MissingBean: no bean is named "pol".\nNeeded by "m/a".\nDid you mean "pool"?',
    )
    const tuned = right(overrideProperties({ 'storage/pool.args': 'x' })(app))
    equal(beansOf(tuned).repo.args[0].args, ['x'])
  })

  test('is rebuilt by a reload only if its settings changed', async () => {
    const events: string[] = []
    const definitions = merge(storageWith(events), logging)
    const filled = (url) => right(fillPlaceholders([{ 'db.url': url }])(definitions))
    const first = right(resolve(filled('a')))
    const second = right(await reload(first, filled('a'))())
    equal(events.splice(0), ['+pool', '+repo'])
    equal(right(await reload(second, filled('b'))()).beans.repo, repoOn('b'))
    equal(events.toSorted(), ['+pool', '+repo', '-pool', '-repo'])
  })
})

suite('a requirement', (test) => {
  test('that nobody meets is one MissingBean, which names each module', () => {
    const mail = defineModule('mail', { log: required(), a: ref('log'), b: singleton(Thing, [ref('log')]) })
    same(
      only(plan(storage)),
      'MissingBean: no bean is named "log".\nNeeded by "repo" (argument 2).\nThe module "storage" requires it: merge definitions that have it.',
    )
    same(
      only(plan(merge(storage, mail, define({ logs: value(1) })))),
      'MissingBean: no bean is named "log".\nNeeded by "repo" (argument 2), "a" and "b" (argument 1).\nDid you mean "logs"?\nThe modules "storage" and "mail" require it: merge definitions that have it.',
    )
  })

  test('counts though no bean uses it', () => {
    same(
      only(plan(defineModule('m', { log: required() }))),
      'MissingBean: no bean is named "log".\nThe module "m" requires it: merge definitions that have it.',
    )
  })

  test('is not met by a private bean', () => {
    same(
      only(plan(merge(storage, defineModule('m', { log: value(1) }, { exports: [] })))),
      'MissingBean: no bean is named "log".\nNeeded by "repo" (argument 2).\nThe module "storage" requires it: merge definitions that have it.\n"m/log" is private to the module "m": add it to that module\'s exports.',
    )
  })

  test('is met by an import, an importer or a parent context', () => {
    equal(beansOf(defineModule('m', { log: required(), a: ref('log') }, { imports: [logging] })).a, 'L')
    equal(beansOf(defineModule('m', { log: value('L') }, { imports: [storage] })).repo, repoOn('local'))
    equal(beansOf(storage, {}, { parent: right(resolve(logging)) }).repo, repoOn('local'))
  })

  test('cannot stand in an argument', () => {
    same(
      only(plan(define({ a: singleton(Thing, [required()]) }))),
      'InvalidConfig: in "a", argument 1: required() can only stand under an id.\nGive it one, and refer to that.',
    )
  })
})

suite('defineModule', (test) => {
  test('counts the very same module once, by any route', () => {
    const events: string[] = []
    const shared = merge(storageWith(events), logging)
    const [a, b] = ['a', 'b'].map((name) => defineModule(name, { [name]: ref('repo') }, { imports: [shared] }))
    const beans = beansOf(merge(merge(a, shared), merge(shared, b), a))
    same(beans.a, beans.b)
    equal(events, ['+pool', '+repo'])
  })

  test('tells apart two modules that only look alike', () => {
    equal(tags(plan(merge(logging, define({ log: value('L') })))), ['DuplicateBean'])
    const [a, b] = ['a', 'b'].map((id) =>
      defineModule('m', { [`${id}1`]: value(1), [id]: value(2) }, { exports: [id] }),
    )
    same(
      only(plan(merge(a, b))),
      'InvalidConfig: two different modules are named "m".\nGive each a name of its own, or use prefixed. To change a shared module, use replace after merge.',
    )
  })

  test('names both modules that export one id', () => {
    same(
      only(plan(merge(defineModule('a', { x: value(1) }), defineModule('b', { x: value(2) })))),
      'DuplicateBean: "x" is defined more than once.\nDefined in the module "a" and the module "b".',
    )
  })

  test('refuses a wrong export, option, import, name or key', () => {
    same(
      only(plan(defineModule('m', { repo: value(1) }, { exports: ['rpo'] }))),
      'InvalidConfig: the module "m" exports "rpo", but has no such bean.\nDid you mean "repo"?',
    )
    same(
      only(
        plan(defineModule('m', { log: required() }, { imports: [], exports: ['log'] }), {
          parent: right(resolve(logging)),
        }),
      ),
      'InvalidConfig: the module "m" exports "log", which it only requires.\nTake it out of exports: whoever defines it makes it public.',
    )
    same(
      only(plan(defineModule('m', {}, { export: [] }))),
      'InvalidConfig: in the module "m", there is no option "export".\nDid you mean "exports"?',
    )
    same(
      only(plan(defineModule('m', {}, { imports: [undefined] }))),
      'InvalidConfig: in the module "m", expected definitions, but got undefined.\nIf it is imported, look for a circular import.',
    )
    same(
      only(plan(defineModule({ a: value(1) }))),
      'InvalidConfig: expected a name in defineModule, but got an object.',
    )
    same(
      only(plan(defineModule('m', { [Symbol('id')]: value(1) }))),
      'InvalidConfig: an id must be a string, but the module "m" was given Symbol(id).',
    )
    same(
      only(plan(define({ [Symbol('id')]: value(1) }))),
      'InvalidConfig: an id must be a string, but define was given Symbol(id).',
    )
  })

  test('may export a bean that a profile leaves out', () => {
    const dev = defineModule('m', { db: singleton(Thing, [], { profiles: ['dev'] }) }, { exports: ['db'] })
    equal(beansOf(right(selectProfiles([])(dev))), {})
  })
})
