import {
  boolean,
  define,
  factory,
  fillPlaceholders,
  filterBeans,
  int,
  mapBeans,
  mapInjections,
  merge,
  number,
  overrideProperties,
  pipeline,
  placeholder,
  plan,
  ref,
  report,
  resolve,
  selectProfiles,
  singleton,
  source,
  text,
  value,
} from 'beanfold'
import { env } from 'beanfold/node'
import * as E from 'fp-ts/lib/Either.js'
import * as t from 'io-ts'
import { boom, equal, frameless, left, logged, matches, ok, only, right, same, suite, Thing, tags } from '../support.js'

const filled = (injection, sources, options?) =>
  E.map((context: any) => context.beans.x)(
    E.flatMap(fillPlaceholders(sources, options)(define({ x: injection })), resolve),
  )

suite('placeholders', (test) => {
  test('a default is expanded only if it is used', () => {
    same(right(filled(text('${a:${b}}'), [{ a: '${c}', c: 'C' }])), 'C')
  })

  test('the whole key is tried before it is split at the first colon', () => {
    same(right(filled(text('${url:http://localhost:80/x}'), [{}])), 'http://localhost:80/x')
    same(right(filled(text('${a:b}'), [{ a: 'part' }, { 'a:b': 'whole' }])), 'whole')
  })

  test('a backslash is no escape unless asked for', () => {
    same(right(filled(text('DOMAIN\\${user} C:\\${user}'), [{ user: 'u' }])), 'DOMAIN\\u C:\\u')
    same(right(filled(text('\\${user} ${user}'), [{ user: 'u' }], { escape: '\\' })), '${user} u')
  })

  test('a wrong value names the key and its source, never the value', () => {
    for (const [as, given] of [
      [boolean, 'maybe'],
      [int, '12abc'],
      [int, '1.5'],
      [int, '9007199254740993'],
      [number, '0x'],
    ]) {
      const result = filled(placeholder('k', { as }), [source('prod.env', { k: given })])
      same(only(result), `TypeMismatch: the setting "k" from prod.env is not a valid ${as.name}.\nNeeded by "x".`)
      ok(!given || !JSON.stringify(result).includes(given))
    }
    matches(only(filled(placeholder('k', { as: number }), [{ k: '1,5' }])), /A number takes no commas/)
  })

  test('converters take any case and surrounding spaces, and any io-ts codec will do', () => {
    const read = (as, k) => right(filled(placeholder('k', { as }), [{ k }]))
    equal(
      ['TRUE', ' yes ', 'On', 'no', 'OFF'].map((k) => read(boolean, k)),
      [true, true, true, false, false],
    )
    equal(
      [read(int, ' -12 '), read(int, '010'), read(number, '1e3 '), read(t.number, '2.5'), read(t.keyof({ a: 1 }), 'a')],
      [-12, 10, 1000, 2.5, 'a'],
    )
    equal(t.array(int).decode(['1', 2]), E.right([1, 2]))
    const port = int.pipe(
      t.refinement(t.number, (n) => n > 0, 'positive'),
      'port',
    )
    equal(
      [read(port, '80'), port.decode('0')._tag, port.decode('x')._tag, port.encode(80), port.is(80)],
      [80, 'Left', 'Left', 80, true],
    )
  })

  test('a default is given as it is, or read like a setting if it is text', () => {
    equal(
      [10, '${n}', undefined].map((given) =>
        right(filled(placeholder('k', { as: int, default: given }), [{ n: '7' }])),
      ),
      [10, 7, undefined],
    )
  })

  test('the environment has its own spellings, and its values are never expanded, by a later pass either', () => {
    const variables = env({ DB_URL: 'a${b}', POOL_MAX_SIZE: '3' })
    const fill = pipeline(fillPlaceholders([variables], { ignoreUnresolvable: true }), fillPlaceholders([{ b: 'B' }]))
    const app = define({ x: text('${db.url} ${pool.maxSize} ${b}') })
    same(right(resolve(app, { transformers: [fill] })).beans.x, 'a${b} 3 B')
  })

  test('what nothing filled is an error, once for each key', () => {
    const app = define({
      a: singleton(Thing, [text('${host}'), placeholder('port', { default: 1 })]),
      b: placeholder('host'),
    })
    matches(
      only(plan(app)),
      /^UnresolvedPlaceholder: no source has the setting "host"\.\nNeeded by "a" \(argument 1\) and "b"\./,
    )
    matches(only(fillPlaceholders([{ hots: '' }])(app)), /Did you mean "hots"/)
    equal(tags(filled(placeholder('k'), [{}], { ignoreUnresolvable: true })), ['UnresolvedPlaceholder'])
  })

  test('settings that refer to each other give the closed path', () => {
    equal(left(filled(text('${a}'), [{ a: '${b}', b: '${a}' }]))[0].path, ['a', 'b', 'a'])
  })

  test('a message from foreign code has the values of settings masked', () => {
    const connect = factory((url) => {
      throw new Error(`cannot reach ${url}, ${JSON.stringify(url)} or x${encodeURIComponent(url.slice(8, -3))}`)
    })
    const result = filled(singleton(connect, [text('pg://me:${password}@db')]), [{ password: 's3"cret!' }])
    same(
      frameless(result),
      'CreationFailed: "x" failed to start: cannot reach pg://me:${password}@db, "pg://me:${password}@db" or x${password}.',
    )
  })

  test('a name that came from a setting is reported as written', () => {
    matches(only(filled(ref('${which}'), [{ which: 'hunter2' }])), /no bean is named "\$\{which\}"/)
  })
})

suite('overrides and profiles', (test) => {
  class Pool {
    size = 1
    name = 'a'
    port
  }

  test('the last override wins, and takes the type of the property or of the text that it replaces', () => {
    const app = define({
      pool: singleton(Pool, [], { properties: { port: placeholder('p', { as: int }) } }),
      alias: ref('pool'),
    })
    const transformers = [
      overrideProperties({ 'pool.size': '2', 'pool.name': 'b', 'pool.port': '80' }),
      overrideProperties({ 'alias.size': '3' }),
    ]
    equal({ ...right(resolve(app, { transformers })).beans.pool }, { size: 3, name: 'b', port: 80 })
  })

  test('an override of nothing is an error', () => {
    const attempt = (key) =>
      only(resolve(define({ pool: singleton(Pool) }), { transformers: [overrideProperties({ [key]: '1' })] }))
    matches(attempt('pol.size'), /no bean is named "pol"[\s\S]*Did you mean "pool"/)
    matches(attempt('pool.siez'), /"pool" has no property "siez"\.\nDid you mean "size"/)
    matches(attempt('pool'), /not of the form bean.property/)
  })

  test('profiles select among definitions of one id, before any setting is missed', () => {
    const under = (profiles, made) => define({ x: singleton(Thing, [made], { profiles }) })
    const app = merge(
      under(['default'], value('none')),
      under(['dev & !cloud', 'test'], value('dev')),
      under(['prod'], placeholder('secret')),
    )
    const chosen = (active) =>
      right(resolve(app, { transformers: [fillPlaceholders([]), selectProfiles(active)] })).beans.x?.args[0]
    equal([[], ['dev'], ['test'], ['dev', 'cloud']].map(chosen), ['none', 'dev', 'dev', undefined])
    equal(right(resolve(app)).beans.x.args, ['none'])
    equal(tags(plan(app, { transformers: [selectProfiles(['prod'])] })), ['UnresolvedPlaceholder'])
  })
})

suite('running transformers', (test) => {
  test('a missing setting, a wrong one and a missing bean come in one report', () => {
    const app = define({ a: singleton(Thing, [placeholder('nope'), placeholder('n', { as: int }), ref('ghost')]) })
    equal(tags(plan(app, { transformers: [pipeline(fillPlaceholders([{ n: 'x' }]))] })), [
      'UnresolvedPlaceholder',
      'TypeMismatch',
      'MissingBean',
    ])
  })

  test('options and beans run in order; a bean is built once and first, even if lazy', async () => {
    const log = []
    const noting = (name) => (definitions) => log.push(name) && E.right(definitions)
    class Tidy {
      constructor(readonly name) {
        log.push('built')
      }
      transform(definitions) {
        return noting(this.name)(definitions)
      }
    }
    const app = define({
      first: singleton(Thing, [], logged(log, 'first')),
      tidy: singleton(Tidy, [placeholder('name')], { role: 'transformer', lazy: true, order: 2 }),
    })
    const transformers = [
      noting('last'),
      { order: 1, transform: pipeline(noting('one'), fillPlaceholders([{ name: 'two' }])) },
    ]
    const context = right(resolve(app, { transformers }))
    ok(right(context.get(Tidy)) instanceof Tidy)
    equal(log, ['one', 'built', 'two', 'last', '+first'])
  })

  test('what a transformer bean needed is destroyed again', () => {
    const log = []
    const app = define({
      vault: singleton(Thing, [], logged(log, 'vault')),
      fill: singleton(
        factory(() => fillPlaceholders([{ k: 'v' }])),
        [ref('vault')],
        { role: 'transformer' },
      ),
      x: placeholder('k'),
    })
    const planned = right(plan(app))
    equal(log, ['+vault', '-vault'])
    same(right(resolve(planned)).beans.x, 'v')
  })

  test('the helpers make a transformer in a line', () => {
    const transformers = [
      mapBeans((bean, id) => (id === 'slow' ? { ...bean, lazy: true } : bean)),
      mapInjections((injection) => (injection._tag === 'Value' ? value(injection.value * 2) : injection)),
      filterBeans((_, id) => id !== 'gone'),
    ]
    const app = define({ slow: singleton(Thing), a: singleton(Thing, [value(2)]), gone: ref('ghost') })
    equal(right(resolve(app, { transformers })).beans, { a: new Thing(4) })
  })

  test('a transformer that throws or returns nonsense is one error, and placeholders add none', () => {
    const attempt = (transformer) =>
      report(left(plan(define({ x: placeholder('k') }), { transformers: [transformer] })))
    same(attempt(boom), '1 problem\n\n1. InvalidConfig: a transformer failed: boom.')
    matches(
      attempt((definitions) => definitions),
      /^1 problem.*must return a Right of definitions/s,
    )
    matches(attempt(fillPlaceholders({ k: 'v' })), /^1 problem.*expected an array of sources/s)
    for (const loaded of [E.right({ k: 'v' }), E.left([])])
      matches(attempt(fillPlaceholders([loaded])), /^1 problem.*source 1 is an Either.*Unwrap it first/s)
  })
})
