import {
  define,
  defineModule,
  fillPlaceholders,
  merge,
  optional,
  placeholder,
  plan,
  prefixed,
  ref,
  reload,
  resolve,
  singleton,
  value,
} from 'beanfold'
import { equal, only, right, same, suite, Thing, tags } from '../../support.js'
import { beansOf, resolveWith } from './fixtures.js'

const named = (name, options) => singleton(Thing, [value(name)], options)
const usual = defineModule('usual', { cache: named('memory', { fallback: true }), user: ref('cache') })
const redis = define({ cache: singleton(Thing, [placeholder('redis.url')], { when: { 'cache.kind': 'redis' } }) })

suite('when and fallback', (test) => {
  test('choose by settings, in any order, and the branch not taken needs no setting', () => {
    for (const app of [merge(usual, redis), merge(redis, usual)]) {
      equal(beansOf(app).user, new Thing('memory'))
      equal(beansOf(app, { 'cache.kind': 'none' }).user, new Thing('memory'))
      equal(beansOf(app, { 'cache.kind': 'redis', 'redis.url': 'R' }).user, new Thing('R'))
      equal(tags(resolveWith(app, { 'cache.kind': 'redis' })), ['UnresolvedPlaceholder'])
    }
  })

  test('a fallback that gives way needs no setting and no class', () => {
    const firm = define({ cache: value('firm') })
    const needy = define({ cache: singleton(Thing, [placeholder('url')], { fallback: true }) })
    equal(beansOf(merge(needy, firm)), { cache: 'firm' })
    equal(beansOf(right(fillPlaceholders([{}])(merge(needy, firm)))), { cache: 'firm' })
    equal(beansOf(merge(define({ cache: singleton(undefined, [], { fallback: true }) }), firm)), { cache: 'firm' })
    equal(beansOf(define({ cache: singleton(undefined, [], { when: { on: true } }) })), {})
  })

  test('every key must hold, as a flag, a number or a text', () => {
    const app = define({ a: named('a', { when: { on: true, port: 80, kind: 'x' } }) })
    equal(beansOf(app, { on: 'yes', port: '80', kind: 'x' }), { a: new Thing('a') })
    equal(beansOf(app, { on: 'yes', port: '81', kind: 'x' }), {})
  })

  test('a reference to a bean that is left out says why, in a module and a copy too', () => {
    const module = defineModule(
      'm',
      { cache: named('c', { when: { on: true } }), user: ref('cache') },
      { exports: ['user'] },
    )
    same(
      only(resolveWith(merge(redis, define({ user: ref('cache') })), { 'cache.kind': 'none' })),
      'MissingBean: no bean is named "cache".\nNeeded by "user".\nIts definition is left out, since the setting "cache.kind" from source 1 is not "redis".',
    )
    same(
      only(resolveWith(module)),
      'MissingBean: no bean is named "m/cache".\nNeeded by "user".\nIts definition is left out, since the setting "on" is not set.',
    )
    same(
      only(resolveWith(prefixed('a', module, { settings: 'a' }))),
      'MissingBean: no bean is named "a.m/cache".\nNeeded by "a.user".\nIts definition is left out, since the setting "a.on" is not set.',
    )
  })

  test("a private bean that is left out does not uncover the host's bean of that id", () => {
    for (const options of [{ when: { on: true } }, { profiles: ['dev'] }]) {
      const module = defineModule(
        'm',
        { cache: named('c', options), user: optional(ref('cache')) },
        { exports: ['user'] },
      )
      equal(beansOf(merge(module, define({ cache: value('host') }))), { user: undefined, cache: 'host' })
    }
  })

  test('a fallback gives way to a parent context, and in a copy to the bean of its new id', () => {
    equal(beansOf(usual, {}, { parent: right(resolve(define({ cache: value('above') }))) }), {
      cache: 'above',
      user: 'above',
    })
    equal(beansOf(merge(prefixed('a', usual), define({ 'a.cache': value('mine') })))['a.user'], 'mine')
  })

  test("what takes the place of a copy's fallback is found by class in that copy alone", () => {
    const module = define({ cache: named('usual', { fallback: true }), user: ref(Thing) })
    const beans = beansOf(merge(prefixed('a', module), prefixed('b', module), define({ 'a.cache': named('mine', {}) })))
    equal([beans['a.user'], beans['b.user']], [new Thing('mine'), new Thing('usual')])
  })

  test("a copy whose bean is left out takes neither the original's nor another copy's", () => {
    const module = define({
      cache: named('c', { when: { on: true } }),
      byId: optional(ref('cache')),
      byClass: optional(ref(Thing)),
    })
    const [a, b] = ['a', 'b'].map((name) => prefixed(name, module, { settings: name }))
    same(beansOf(merge(module, a), { on: 'true' })['a.byId'], undefined)
    const beans = beansOf(merge(a, b), { 'b.on': 'true' })
    equal([beans['a.byClass'], beans['b.byClass']], [undefined, new Thing('c')])
  })

  test('two fallbacks, or two conditions that hold, are DuplicateBean', () => {
    equal(tags(plan(merge(usual, define({ cache: named('other', { fallback: true }) })))), ['DuplicateBean'])
    const [a, b] = ['a', 'b'].map((key) => define({ x: named(key, { when: { [key]: true } }) }))
    equal(tags(resolveWith(merge(a, b), { a: 'true', b: 'true' })), ['DuplicateBean'])
  })

  test('a reload takes the other branch', async () => {
    const filled = (settings) => right(fillPlaceholders([settings])(merge(usual, redis)))
    const next = await reload(right(resolve(filled({}))), filled({ 'cache.kind': 'redis', 'redis.url': 'R' }))()
    equal(right(next).beans.user, new Thing('R'))
  })

  test('a wrong condition is refused', () => {
    same(
      only(plan(define({ a: named('a', { when: 'cache.enabled' }) }))),
      'InvalidConfig: in "a", expected a record of settings and their values, such as { \'cache.enabled\': true }, as the option when, but got a string.',
    )
    same(
      only(plan(define({ a: singleton(Thing, [named('a', { when: { on: true } })]) }))),
      'InvalidConfig: in "a", argument 1: an inner bean cannot have when of its own.',
    )
    same(
      only(resolveWith(redis, { 'cache.knd': 'redis' }, { strict: true })),
      'InvalidConfig: in "cache", the condition\'s setting "cache.kind" is not set, but source 1 has "cache.knd".\nDid you mean "cache.knd"?',
    )
  })
})
