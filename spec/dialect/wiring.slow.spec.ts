import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { all, define, fillPlaceholders, filterBeans, merge, plan, report, resolve, start } from 'beanfold'
import { fromYaml, toYaml } from 'beanfold/config'
import { components } from 'beanfold/decorators'
import { fromXml } from 'beanfold/xml'
import * as t from 'io-ts'
import { equal, left, matches, ok, only, right, same, suite, tags } from '../support.js'
import { project } from './projects.js'

let shop
let classes

const transformers = [fillPlaceholders([{ port: '8080' }])]
const yaml = (...beans) => right(fromYaml(`beans:\n  ${beans.join('\n  ')}`, { file: 'app.yaml' }))
const xml = (beans, attributes = '') =>
  right(fromXml(`<beans xmlns:context="http://www.springframework.org/schema/context" ${attributes}>${beans}</beans>`))
const built = (definitions, more = {}) =>
  right(resolve(definitions, { classes: { ...classes, ...more }, transformers, strict: true })).beans
const planned = (definitions) => plan(definitions, { classes, transformers })
const headings = (errors) => errors.map((error) => report([error]).split('\n')[2].slice(3))

suite('with a generated module', (test) => {
  test.before(async () => {
    shop = project({}, { sample: 'shop', options: { types: ['node'] } })
    same(await shop.beanfold('classes src --package com.acme=src').then(({ stderr }) => stderr), '')
    classes = (await shop.load()).classes
  })

  test('the context and a section are no number', () => {
    const converters = { Log: t.partial({ level: t.string }) }
    for (const port of ['{ $context: true }', '{ $section: log, as: Log }']) {
      const app = yaml(`a: { class: Endpoint, args: [h, ${port}] }`)
      const errors = left(plan(app, { classes, transformers, converters }))
      equal(
        errors.map(({ _tag, expected, actual }) => [_tag, expected, actual]),
        [['TypeMismatch', 'number', 'object']],
      )
    }
  })

  test('an unknown name says what to export, and an unknown hook lists the members', () => {
    matches(only(planned(yaml('a: { factory: pino }'))), /Export it, even if it is a library's/)
    matches(only(planned(yaml('a: { class: Endpoint, args: [h, 1], init: commence }'))), /Its members are .*"host"/)
  })

  test('text is converted in arguments, properties, collections and options', () => {
    const { endpoint, settings, pool, store } = built(
      yaml(
        'endpoint: { class: Endpoint, args: ["80", "${port}"] }',
        'settings: { class: Settings, properties: { enabled: "false", debug: "false", level: Loud, hosts: "a,b",',
        '  ports: ["1", "${port}"], roles: [x], limits: { api: "5" } } }',
        'pool: { class: Pool, args: [{ url: "1", size: "${port}", retry: { on: "no" } }] }',
        'store: { factory: makeStore, args: ["${port}"] }',
      ),
    )
    equal({ ...endpoint }, { host: '80', port: 8080 })
    equal(
      { ...settings },
      {
        enabled: false,
        level: 1,
        verbose: false,
        hosts: ['a', 'b'],
        ports: [1, 8080],
        roles: new Set(['x']),
        limits: new Map([['api', 5]]),
      },
    )
    equal(pool.options, { url: '1', size: 8080, retry: { on: false } })
    same(store.find(), 'made 8081')
  })

  test('a path may start at a getter, and a property of a library base is set', () => {
    const { settings, web } = built(
      yaml(
        'settings: { class: Settings, properties: { pool.size: "3" } }',
        'web: { class: Web, properties: { maxConnections: "${port}" } }',
      ),
    )
    equal([settings.pool.size, web.maxConnections], [3, 8080])
  })

  test('each fault has its line and both types', () => {
    const faults = left(
      planned(
        yaml(
          'mailer: { class: Mailer }',
          'few: { class: Endpoint, args: [a] }',
          'many: { class: Endpoint, args: [a, 1, 2] }',
          'wrong: { class: Shop, args: [{ $ref: mailer }, []] }',
          'text: { class: Endpoint, args: [a, eighty] }',
          'typo: { class: Settings, properties: { enabeld: true } }',
          'field: { class: Pool, args: [{ url: a, sise: 1 }] }',
        ),
      ),
    )
    same(
      report(faults),
      `6 problems

1. app.yaml:3:3 InvalidConfig: in "few", too few arguments: 1 for the parameters (host: string, port: number).

2. app.yaml:4:41 InvalidConfig: in "many", too many arguments: 3 for the parameters (host: string, port: number).

3. app.yaml:5:40 TypeMismatch: "mailer" is not a valid Store: its type is Mailer.
   Needed by "wrong" (argument 1).

4. app.yaml:6:38 TypeMismatch: the value is not a valid number.
   Needed by "text" (argument 2).

5. app.yaml:7:42 UnknownProperty: "typo" has no property "enabeld".
   Did you mean "enabled"?

6. app.yaml:8:48 UnknownProperty: "field" has no property "sise".
   Did you mean "size"?
   It is given in argument 1, whose type is PoolOptions.`,
    )
  })

  test('what cannot be made, or is only data, is a fault', () => {
    const app = yaml(
      'part: { class: Part }',
      'called: { factory: Endpoint, args: [a, 1] }',
      'shop: { class: Shop, args: [{ url: a }, []] }',
    )
    equal(headings(left(planned(app))), [
      'app.yaml:2:18 InvalidConfig: in "part", the class Part is abstract.',
      'app.yaml:3:22 InvalidConfig: in "called", Endpoint is a class, so it belongs under class and not under factory.',
      'app.yaml:4:31 TypeMismatch: the value is not a valid Store: its type is Record<string, unknown>.',
    ])
  })

  test('a member that a declared type lacks is a warning where the object may be of a subtype', () => {
    const app = yaml(
      'made: { factory: makeSettings, properties: { enabeld: true }, init: open }',
      'next: { factory: { $ref: made }, method: nope }',
      'deep: { class: Pool, args: [{ url: a, size: 1 }], properties: { options.sise: 1 } }',
    )
    equal(headings(right(planned(app)).warnings), [
      'app.yaml:2:48 UnknownProperty: "made" has no property "enabeld".',
      'app.yaml:2:71 InvalidConfig: in "made", the init hook "open" is not a method.',
      'app.yaml:3:44 InvalidConfig: in "next", the factory "nope" is not a method.',
      'app.yaml:4:67 UnknownProperty: "deep" has no property "options.sise".',
    ])
  })

  test("a function's product takes the properties of its type, though its class is not in the module", () => {
    same(built(yaml('web: { factory: makeWeb, properties: { maxConnections: "${port}" } }')).web.maxConnections, 8080)
  })

  test('a collection or a text under an id is shared where it fits, and else converted as a copy', () => {
    const { names, numbers, settings, endpoint } = built(
      yaml(
        'names: [a, b]',
        'numbers: ["1", "${port}"]',
        'alias: { $ref: numbers }',
        'port: "${port}"',
        'settings: { class: Settings, properties: { hosts: { $ref: names }, roles: { $ref: names }, ports: { $ref: alias } } }',
        'endpoint: { class: Endpoint, args: [a, { $ref: port }] }',
      ),
    )
    same(settings.hosts, names)
    equal([settings.roles, settings.ports, numbers, endpoint.port], [new Set(names), [1, 8080], ['1', '8080'], 8080])
    const shop = ['sql: { class: SqlStore }', 'shop: { class: Shop, args: [{ $ref: sql }, { $ref: plugins }] }']
    for (const item of ['{ $ref: sql }', '{ $bean: { class: Mailer } }'])
      equal(tags(planned(yaml(`plugins: [${item}]`, ...shop))), ['TypeMismatch'])
  })

  test('a whole number may be a bigint, and a class that implements DisposableBean is destroyed', async () => {
    const lamp = '<bean id="lamp" class="Lamp"><property name="serial"><value type="long">7</value></property></bean>'
    const context = right(resolve(xml(lamp), { classes }))
    const { beans } = context
    right(await context.close())
    equal({ ...beans.lamp }, { isOn: false, serial: 7n })
    same(built(yaml('lamp: { class: Lamp, properties: { serial: 8 } }')).lamp.serial, 8n)
  })

  test('arguments that go by the types of their values still do in YAML', () => {
    const app = xml(`<bean id="e" class="Endpoint">
      <constructor-arg><value type="int">80</value></constructor-arg><constructor-arg value="a"/></bean>`)
    for (const each of [app, right(fromYaml(right(toYaml(app))))]) equal({ ...built(each).e }, { host: 'a', port: 80 })
  })

  test('options are converted as the member of a union that they fit, and a setter may start with capitals', () => {
    const cache = (options) => yaml(`cache: { class: Cache, args: [${options}], properties: { TTL: "5" } }`)
    equal({ ...built(cache('{ kind: memory, size: "1" }')).cache }, { options: { kind: 'memory', size: 1 }, ttl: 5 })
    equal(built(cache('{ kind: disk, size: "1", sync: "false" }')).cache.options, {
      kind: 'disk',
      size: '1',
      sync: false,
    })
    matches(only(planned(cache('{ kind: disk, size: "1" }'))), /needs the field "sync"/)
    equal(tags(planned(cache('{ kind: cloud, size: 1 }'))), ['TypeMismatch'])
  })

  test('the product of an Either or a TaskEither has the type of its Right, and a lazy reference is a function', async () => {
    const made = [
      'store: { factory: tryStore, either: true }',
      'mailer: { factory: openMailer, either: true, async: true }',
    ]
    const { beans } = right(await start(yaml(...made, 'shop: { class: Shop, autowire: constructor }'), { classes })())
    equal([beans.shop.store === beans.store, beans.shop.mailer === beans.mailer], [true, true])
    for (const wrong of ['{ $ref: mailer }', '{ $ref: store, lazy: true }'])
      equal(tags(planned(yaml(...made, `shop: { class: Shop, args: [${wrong}, []] }`))), ['TypeMismatch'])
  })

  test('what only has the same members is accepted, but not autowired', () => {
    const alike = 'alike: { class: Lookalike }'
    same(built(yaml(alike, 'shop: { class: Shop, args: [{ $ref: alike }, []] }')).shop.store.find(), 'alike')
    matches(only(planned(yaml(alike, 'shop: { class: Shop, autowire: constructor }'))), /MissingBean.*implements it/s)
  })

  test('arguments are placed by type and by name', () => {
    const { typed, named } = built(
      xml(`<bean id="typed" class="com.acme.Endpoint">
          <constructor-arg type="int" value="80"/><constructor-arg type="java.lang.String" value="81"/>
        </bean>
        <bean id="named" class="com.acme.Endpoint">
          <constructor-arg name="port" value="80"/><constructor-arg name="host" value="81"/>
        </bean>`),
    )
    for (const each of [typed, named]) equal({ ...each }, { host: '81', port: 80 })
  })

  test('constructors and properties are autowired by an interface, with arrays and optional ones', () => {
    const beans = built(
      xml(
        `<bean id="sql" class="SqlStore" primary="true"/><bean id="memory" class="MemoryStore"/>
        <bean id="audit" class="Audit"/><bean class="Audit" autowire-candidate="false"/>
        <bean id="shop" class="Shop" autowire="constructor"/><bean id="till" class="Till"/>`,
        'default-autowire="byType"',
      ),
    )
    for (const { store, plugins, mailer } of [beans.shop, beans.till])
      equal([store === beans.sql, plugins.length, plugins[0] === beans.audit, mailer], [true, 1, true, undefined])
    const stores = ['sql: { class: SqlStore }', 'memory: { class: MemoryStore }']
    for (const bean of ['{ class: Shop, autowire: constructor }', '{ class: Till, autowire: byType }'])
      equal(tags(planned(yaml(...stores, `x: ${bean}`))), ['AmbiguousBean'])
  })

  test("a factory's product is found by its return type", () => {
    const { shop } = built(
      yaml('made: { factory: makeStore, args: [1] }', 'shop: { class: Shop, autowire: constructor }'),
    )
    same(shop.store.find(), 'made 2')
  })

  test('a bound class is constructed', () => {
    ok(built(yaml('mailer: { class: BoundMailer }')).mailer instanceof classes.Mailer.class)
  })

  test('decorators need no injections and no args', async () => {
    const app = components([classes.Parts.class, classes.Desk.class])
    const { desk, store, audit, label } = right(await start(app, { classes, strict: true })()).beans
    equal([desk.first === store, desk.plugins, desk.audits, desk.mailer], [true, [audit], [audit], undefined])
    equal([label, desk.seen], ['sql label', ['sql desk', 'audit of 1']])
  })

  test('all(Class) finds the products of @bean methods, and without the module warns that it cannot', () => {
    const { Parts, Audit } = classes
    const app = merge(components([Parts.class]), define({ audits: all(Audit.class) }))
    const some = filterBeans((_, id) => id !== 'label')
    equal(right(resolve(app, { classes, transformers: [some] })).beans.audits, [new Audit.class()])
    matches(report(right(plan(app, { transformers: [some] })).warnings), /"audit".*beanfold classes/s)
  })

  test('a bare @autowired() works in XML with annotation-config', () => {
    const { counter, sql } = built(
      xml(
        '<context:annotation-config/><bean id="sql" class="SqlStore"/><bean class="Audit"/><bean id="counter" class="Counter"/>',
      ),
    )
    equal([counter.store === sql, counter.run()], [true, 'audit'])
  })

  test('without it, autowiring by type names the command', () => {
    const plain = { Till: classes.Till.class }
    matches(only(plan(yaml('till: { class: Till, autowire: byType }'), { classes: plain })), /beanfold classes/)
    for (const error of left(plan(components([classes.Desk.class])))) matches(report([error]), /beanfold classes/)
  })

  test('an entry by hand wins', () => {
    const Endpoint = { ...classes.Endpoint, args: [undefined, t.string] }
    same(built(yaml('endpoint: { class: Endpoint, args: [a, "${port}"] }'), { Endpoint }).endpoint.port, '8080')
  })

  test('the commands check and types take the module', async () => {
    const write = (name, text) => writeFileSync(join(shop.cwd, name), text)
    write('bad.yaml', 'beans:\n  endpoint: { class: Endpoint, args: [a] }')
    write(
      'app.yaml',
      'beans:\n  sql: { class: SqlStore }\n  shop: { class: com.acme.Shop, autowire: constructor }\n  endpoint: { class: Endpoint, args: [a, "80"] }',
    )
    write(
      'use.ts',
      "import type { AppContext } from './app.beans.js'\nexport const found = ({ beans }: AppContext): string => beans.shop.store.find('a')",
    )
    const [checked, typed] = await Promise.all(
      ['check bad.yaml', 'types app.yaml'].map((line) => shop.beanfold(`${line} --classes src/classes.generated.ts`)),
    )
    matches(checked.stderr, /bad.yaml:2:\d+ .*too few arguments/)
    equal([checked.code, typed.code, (await shop.tsc()).stdout], [1, 0, ''])
  })
})
