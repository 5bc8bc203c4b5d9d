import {
  all,
  define,
  factory,
  lazy,
  merge,
  plan,
  prefixed,
  prototype,
  ref,
  refs,
  replace,
  resolve,
  scoped,
  selectProfiles,
  singleton,
  supplied,
  value,
} from 'beanfold'
import { equal, logged, ok, only, right, same, suite, Thing } from '../../support.js'
import { beansOf, Cached, logging, Pool, Repo, repoOn, storage, storageWith } from './fixtures.js'

const app = merge(storage, logging)
const cached = (options?) => singleton(Cached, [ref('repo')], options)

suite('a replacement that refers to its own id', (test) => {
  test('wraps the old bean, nests, and stops before it', async () => {
    const events: string[] = []
    const once = replace(merge(storageWith(events), logging, define({ user: ref('repo') })), {
      repo: cached(logged(events, 'inner')),
    })
    const context = right(resolve(replace(once, { repo: cached(logged(events, 'outer')) })))
    const repo = new Cached(new Cached(repoOn('local')))
    equal({ ...context.beans }, { log: 'L', repo, user: repo })
    right(await context.close())
    equal(events, ['+pool', '+repo', '+inner', '+outer', '-outer', '-inner', '-repo', '-pool'])
  })

  test('may do so in refs, a lazy reference, a property or a recipe', () => {
    const word = (bean) => beansOf(replace(define({ word: value('old') }), { word: bean })).word
    equal(word(refs('word')), { word: 'old' })
    same(
      word(
        singleton(
          factory((old) => old),
          [lazy(ref('word'))],
        ),
      )(),
      'old',
    )
    same(word(singleton(Thing, [], { properties: { args: ref('word') } })).args, 'old')
    same(word(singleton(factory(ref('word'), 'toUpperCase'))), 'OLD')
  })

  test('is alone found by the old class and tags', () => {
    const base = define({ repo: singleton(Repo, [], { tags: ['t'] }), one: ref(Repo), each: all('t') })
    const { one, each } = beansOf(replace(replace(base, { repo: cached() }), { repo: cached() }))
    equal([one, each], [new Cached(new Cached(new Repo())), [one]])
  })

  test('leaves the old bean its scope', () => {
    const context = right(resolve(replace(define({ repo: scoped(Repo) }), { repo: prototype(Cached, [ref('repo')]) })))
    const inner = (scope) => right(scope.get('repo')).args[0]
    const [a, b] = [right(context.scope()), right(context.scope())]
    same(inner(a), inner(a))
    ok(inner(a) !== inner(b))
  })

  test('wraps whichever definition a profile or a condition leaves', () => {
    const [dev, live] = ['dev', '!dev'].map((name) =>
      define({ repo: singleton(Repo, [value(name)], { profiles: [name] }) }),
    )
    equal(
      beansOf(right(selectProfiles([])(replace(merge(dev, live), { repo: cached() })))).repo,
      new Cached(new Repo('!dev')),
    )
    const sometimes = replace(app, { repo: cached({ when: { cache: true } }) })
    equal(
      [beansOf(sometimes, { cache: 'true' }).repo, beansOf(sometimes).repo],
      [new Cached(repoOn('local')), repoOn('local')],
    )
  })

  test('wraps a private bean, which stays private', () => {
    const wrapped = replace(app, { 'storage/pool': singleton(Cached, [ref('storage/pool')]) })
    equal(beansOf(wrapped), { log: 'L', repo: new Repo(new Cached(new Pool('local')), 'L') })
  })

  test('is refused for a supplied or a required bean', () => {
    same(
      only(plan(replace(define({ repo: supplied() }), { repo: cached() }))),
      'InvalidConfig: in "repo", a supplied value cannot be wrapped.\nGive the wrapper an id of its own.',
    )
    same(
      only(plan(replace(storage, { log: singleton(Cached, [ref('log')]) }))),
      'MissingBean: no bean is named "log".\nNeeded by "log" (replace).\nIt is only required here, so there is nothing to wrap yet. Use replace after merge.',
    )
  })
})

suite('replace, on modules', (test) => {
  test('reaches the users inside a module, meets a requirement and swaps a private bean by its full id', () => {
    equal(beansOf(replace(app, { log: value('fake') })).repo.args[1], 'fake')
    equal(beansOf(replace(storage, { log: value('fake') })).repo.args[1], 'fake')
    equal(beansOf(replace(app, { 'storage/pool': value('fake') })), { log: 'L', repo: new Repo('fake', 'L') })
    equal(beansOf(replace(prefixed('a', app), { 'a.log': value('fake') }))['a.repo'].args[1], 'fake')
  })

  test('suggests the full id of a private bean', () => {
    same(
      only(plan(replace(app, { pool: value(1) }))),
      'MissingBean: no bean is named "pool".\nNeeded by "pool" (replace).\nDid you mean "storage/pool"?',
    )
  })

  test('does not let the replacement see private beans', () => {
    same(
      only(plan(replace(app, { repo: ref('pool') }))),
      'MissingBean: no bean is named "pool".\nNeeded by "repo".\n"storage/pool" is private to the module "storage": add it to that module\'s exports.',
    )
  })
})

suite('the option type', (test) => {
  test('finds a bean by a class that it only implements, and still by its own', () => {
    abstract class Mailer {}
    class Smtp {}
    const context = right(
      resolve(define({ mail: singleton(Smtp, [], { type: Mailer }), a: ref(Mailer), b: ref(Smtp) })),
    )
    const found = [context.get(Smtp), context.get(Mailer), context.get('mail', Mailer), context.get('mail', Smtp)].map(
      right,
    )
    equal(new Set([...found, context.beans.a, context.beans.b]), new Set([context.beans.mail]))
  })
})
