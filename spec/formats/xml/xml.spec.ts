import { join } from 'node:path'
import { define, fillPlaceholders, merge, plan, resolve, selectProfiles, singleton, value } from 'beanfold'
import { loadFile } from 'beanfold/node'
import { fromXml } from 'beanfold/xml'
import * as E from 'fp-ts/lib/Either.js'
import { equal, folder, left, matches, ok, only, right, same, suite, Thing, tags } from '../../support.js'
import { CONFIG, forms, read, resolved, SPRING, xml } from './support.js'

const loaded = async (files, options?, more?) =>
  resolve(right(await loadFile(join(folder(files), 'beans.xml'), { system: {}, ...options })()), {
    classes: { Thing },
    ...more,
  })

suite('Spring XML', (test) => {
  test('namespaces are known by URI, whatever their prefix', () => {
    const text = `<b:beans xmlns:b="${SPRING}/beans" xmlns:q="${SPRING}/c" xmlns:unused="urn:x"><b:bean id="a" class="Thing" q:_0="1"/></b:beans>`
    equal(right(resolve(right(fromXml(text)), { classes: { Thing } })).beans.a.args, ['1'])
  })

  test('arguments go by name where the entry lists the parameters', () => {
    const bean = '<bean id="a" class="Thing" c:port="80"><constructor-arg name="host" value="h"/></bean>'
    equal(right(resolved(bean, { Thing: { class: Thing, parameters: ['host', 'port'] } })).beans.a.args, ['h', '80'])
    matches(
      only(resolved('<bean id="a" class="Thing" c:port="80"/>')),
      /no parameter "port"\.\n.*list them as `parameters`/,
    )
    matches(only(resolved('<bean id="a" class="Thing" c:_1="80"/>')), /argument 1 is missing/)
  })

  test('autowire="byName" sets fields and setters that have the name of a bean', () => {
    class Car {
      engine
      wheels
      name = 'kept'
      #horn
      setHorn(horn) {
        this.#horn = horn
      }
      drive() {
        return this.#horn
      }
    }
    const others = ['engine', 'wheels', 'name', 'horn', 'drive', 'unrelated']
      .map((id) => `<bean id="${id}" class="Thing"/>`)
      .join('')
    const { beans } = right(resolved(`<bean id="car" class="Car" autowire="byName" p:wheels="own"/>${others}`, { Car }))
    equal({ ...beans.car }, { engine: beans.engine, wheels: 'own', name: 'kept' })
    same(beans.car.engine, beans.engine)
    same(beans.car.drive(), beans.horn)
  })

  test('a factory bean gives its product, and itself under &id', async () => {
    const log = []
    class Maker {
      size = 0
      afterPropertiesSet() {
        log.push(`ready ${this.size}`)
      }
      getObject() {
        return new Thing(this.size)
      }
      destroy() {
        log.push('destroyed')
      }
    }
    const classes = {
      Maker: { class: Maker, factoryBean: true, type: Thing },
      Many: { class: Maker, factoryBean: 'prototype' },
    }
    const context = right(
      resolved(
        '<bean id="one" class="Maker" p:size="1"/><bean id="many" class="Many" lazy-init="true"/><util:list id="inner"><bean class="Maker" p:size="2"/></util:list>',
        classes,
      ),
    )
    equal(
      [context.beans.one, context.beans.inner, right(context.get(Thing))],
      [new Thing(1), [new Thing(2)], new Thing(1)],
    )
    ok(right(context.get('&one')) instanceof Maker)
    await context.close()
    equal(log, ['ready 1', 'ready 2', 'destroyed', 'destroyed'])
    const again = right(resolved('<bean id="many" class="Many"/>', classes))
    same(new Set([1, 2].map(() => right(again.get('many')))).size, 2)
  })

  test('a template can be named through an alias, and an anonymous bean by its class', () => {
    const context = right(
      resolved(
        '<bean id="t" name="base" abstract="true" class="Thing" c:_0="x"/><bean parent="base"/><bean class="Thing"/><bean class="Thing" c:_0="2"/>',
      ),
    )
    equal(
      ['base$child#0', 'Thing', 'Thing#1'].map((id) => right(context.get(id)).args),
      [['x'], [], ['2']],
    )
  })

  test('<ref parent> reaches the bean that a child shadows', () => {
    const parent = right(resolve(define({ a: value('outer') })))
    equal(
      right(
        resolved(
          '<bean id="a" class="Thing"><constructor-arg><ref parent="a"/></constructor-arg></bean>',
          {},
          { parent },
        ),
      ).beans.a.args,
      ['outer'],
    )
  })

  test('typed values follow Java', () => {
    const typed = (type, text) =>
      E.map(({ beans }) => beans.a[0])(resolved(`<util:list id="a"><value type="${type}">${text}</value></util:list>`))
    equal(
      [
        typed('float', '1.5f'),
        typed('int', '#1F'),
        typed('java.math.BigInteger', '7'),
        typed('long', '2147483648'),
      ].map(right),
      [1.5, 31, 7n, 2147483648],
    )
    equal([typed('int', '2147483648'), typed('int', ''), typed('byte', '128')].flatMap(tags), [
      'TypeMismatch',
      'TypeMismatch',
      'TypeMismatch',
    ])
  })

  test('nested profiles and profile expressions', () => {
    const body = '<beans profile="a"><beans profile="!(b | c) &amp; d"><bean id="x" class="Thing"/></beans></beans>'
    const has = (active) => 'x' in right(resolved(body, {}, { transformers: [selectProfiles([...active])] })).beans
    equal(['ad', 'abd', 'd', 'a'].map(has), [true, false, false, false])
    matches(only(resolved('<beans profile="a &amp; b | c"/>')), /profile expression is malformed/)
  })

  test('a file with no configurer is filled by hand, and merges like any other', () => {
    const app = right(fromXml(xml('<bean id="a" class="Thing" c:_0="${k}"/>')))
    equal(right(resolve(right(fillPlaceholders([{ k: 'v' }])(app)), { classes: { Thing } })).beans.a.args, ['v'])
    equal(tags(plan(merge(define({ a: singleton(Thing) }), app))), ['DuplicateBean'])
  })

  test('configurers take properties from beans in other files, and their remaining options', async () => {
    const context = await loaded(
      {
        'beans.xml': xml(`<import resource="classpath*:parts/**/*.xml"/>
        <bean class="org.springframework.context.support.PropertySourcesPlaceholderConfigurer" p:properties-ref="shared" p:trimValues="true" p:nullValue="@null"/>
        <bean id="a" class="Thing" c:_0="\${a}" c:_1="\${b}" c:_2="\${c}"><constructor-arg><util:properties location="s.xml"/></constructor-arg></bean>`),
        'parts/deep/one.xml': xml(
          `<bean id="shared" class="${CONFIG}.PropertiesFactoryBean" p:locations="s.properties,s.xml"/>`,
        ),
        's.properties': 'a=padded  \nb=@null\nc=file',
        's.xml': '<properties><entry key="d">1</entry></properties>',
      },
      { system: { C: 'env' } },
    )
    equal(right(context).beans.a.args, ['padded', null, 'env', { d: '1' }])
    matches(
      only(resolved(`<bean class="${CONFIG}.PropertyPlaceholderConfigurer" p:locaton="x"/>`)),
      /Did you mean "location"/,
    )
  })

  test('a configurer can be redefined, inherit its options, be depended on, and say where properties are', async () => {
    const files = {
      'beans.xml':
        xml(`<bean id="base" abstract="true" class="${CONFIG}.PropertyPlaceholderConfigurer" p:location="prod.properties"/>
        <bean id="cfg" parent="base"/>
        <bean id="a" class="Thing" c:_0="\${k}" depends-on="cfg"/>
        <beans profile="test"><bean id="cfg" parent="base" p:location="test.properties"/></beans>`),
      'prod.properties': 'k=prod',
      'test.properties': 'k=test',
    }
    const chosen = async (options, more?) => right(await loaded(files, options, more)).beans.a.args[0]
    equal(
      [
        await chosen(),
        await chosen({ profiles: ['test'] }),
        await chosen({ system: { SPRING_PROFILES_ACTIVE: 'test' } }),
        await chosen({}, { transformers: [selectProfiles(['test'])] }),
      ],
      ['prod', 'test', 'test', 'test'],
    )
    const named = xml(
      '<context:property-placeholder location="test.properties"/><util:properties id="p" location="${k}.properties"/>',
    )
    equal(right(await loaded({ ...files, 'beans.xml': named })).beans.p, { k: 'test' })
  })

  test('inner beans stop right after their owner, in the order they started, and a replaced entry is never built', async () => {
    const log = []
    class Noting extends Thing {
      stop() {
        log.push(this.args[0])
      }
    }
    const noting = (name, attributes = '', body = '') =>
      `<bean ${attributes} class="Noting" c:_0="${name}" destroy-method="stop">${body}</bean>`
    const entries = [
      ['a', noting('replaced')],
      ['a', noting('one')],
      ['b', noting('two')],
      ['c', '<ref bean="w"/>'],
    ].map(([key, value]) => `<entry key="${key}">${value}</entry>`)
    await right(
      resolved(
        noting('x', '', `<constructor-arg><map>${entries.join('')}</map></constructor-arg>`) +
          noting('w', 'id="w" lazy-init="true"'),
        { Noting },
      ),
    ).close()
    equal(log, ['x', 'one', 'two', 'w'])
  })

  test('classpath: takes the first folder that has the file, and classpath*: all of them', async () => {
    const classpath = ['one', 'two'].map((name) => folder({ 'part.xml': xml(`<bean id="${name}" class="Thing"/>`) }))
    const ids = async (resource) =>
      Object.keys(right(await loaded({ 'beans.xml': xml(`<import resource="${resource}"/>`) }, { classpath })).beans)
    equal(
      [await ids('classpath:/part.xml'), await ids('classpath*:part.xml'), await ids(`file:${classpath[1]}/part.xml`)],
      [['one'], ['one', 'two'], ['two']],
    )
  })

  test('what has no meaning here is listed in one report, and a namespace can be skipped on purpose', () => {
    const body =
      '<tx:annotation-driven/>\n<aop:config><aop:pointcut/></aop:config>\n<mvc:resources/>\n<bean id="a" class="Thing" c:_0="#{b.c}"/>\n<bean id="b" class="Thing" autowire="autodetect"><lookup-method/></bean>'
    const errors = left(resolved(body))
    equal(
      errors.map(({ at }) => at.line),
      [2, 3, 4, 5, 6, 6],
    )
    ok(errors.every(({ message, hint }) => message.endsWith('has no meaning in beanfold') && hint))
    equal(
      left(fromXml(xml(body), { skipNamespaces: ['tx', `${SPRING}/aop`] })).map(({ at }) => at.line),
      [4, 5, 6, 6],
    )
  })

  test('c:_ is an argument without a place, and a double may be NaN', () => {
    const body = `<bean id="a" class="Thing" c:_="x" c:_0="first"/>
      <util:list id="b"><value type="double">NaN</value><value type="java.lang.Float"> NaN </value></util:list>`
    for (const app of forms(body)) {
      const { beans } = right(resolve(app, { classes: { Thing } }))
      equal(
        [beans.a.args, beans.b],
        [
          ['first', 'x'],
          [Number.NaN, Number.NaN],
        ],
      )
    }
    equal(tags(resolved('<util:list id="b"><value type="int">NaN</value></util:list>')), ['TypeMismatch'])
  })

  test('a key that cannot be read is one fault', () => {
    for (const key of ['<util:constant/>', '<tx:key/>'])
      matches(only(read(`<util:map id="m"><entry value="v"><key>${key}</key></entry></util:map>`)), /has no meaning/)
    matches(only(read('<util:map id="m"><entry value="v"><key/></entry></util:map>')), /takes exactly one of key/)
  })

  test('an element of a skipped namespace is a warning where a value should stand, and only there', () => {
    const body = `<tx:annotation-driven/>
<bean id="a" class="Thing"><aop:scoped-proxy/><property name="args"><tx:manager/></property></bean>
<util:list id="b"><tx:manager/></util:list>`
    const app = right(read(body, '', { skipNamespaces: ['tx', 'aop'] }))
    equal(
      right(plan(app, { classes: { Thing } })).warnings.map(({ at, message }) => `${at.line} ${message}`),
      [
        '3 <tx:manager> is skipped, so <property> lacks the value that it stands for',
        '4 <tx:manager> is skipped, so <util:list> lacks the value that it stands for',
      ],
    )
    equal(tags(plan(app, { classes: { Thing }, strict: true })), ['InvalidConfig', 'InvalidConfig'])
  })

  test('what looks like a subclass of a configurer is a warning, unless it was ported with its callback', () => {
    class Plain {
      location
      locations
      ignoreResourceNotFound = false
    }
    class Ported extends Plain {
      postProcessBeanFactory() {}
    }
    const lines = (type, name, attributes) => {
      const app = right(read(`<bean class="${name}" ${attributes}/>`))
      return right(plan(app, { classes: { [name]: type } })).warnings.map(({ at }) => at.line)
    }
    equal(
      [
        lines(Plain, 'com.acme.EncryptedPlaceholderConfigurer', ''),
        lines(Plain, 'com.acme.MyConfigurer', 'id="c" p:location="a.txt"'),
        lines(Plain, 'com.acme.Secrets', 'id="c" p:locations="a" p:ignoreResourceNotFound="true"'),
        lines(Plain, 'com.acme.Secrets', 'p:location="classpath:a.properties"'),
        lines(Plain, 'com.acme.Shop', 'id="shop" p:location="High Street"'),
        lines(Ported, 'com.acme.MyConfigurer', 'p:location="a.properties"'),
      ],
      [[2], [2], [2], [2], [], []],
    )
  })

  test('a fault has its line and column, and a suggestion', () => {
    same(
      only(resolved('<bean id="a"\n  clas="Thing"/>')),
      'b.xml:3:3 InvalidConfig: <bean> has no attribute "clas".\nDid you mean "class"?',
    )
    matches(only(resolved('<bean id="a" class="Thing"><proprety/></bean>')), /^b.xml:2:28 .*\nDid you mean "property"/)
    matches(only(resolved('<bean id="a" class="Thing" c:_0="a&b"/>')), /^b.xml:2:\d+ .*\nWrite & as &amp;/)
  })

  test('an entity declared in the document is never expanded', () => {
    const secret = join(folder({ 'secret.txt': 'hidden' }), 'secret.txt')
    const text = `<!DOCTYPE beans [<!ENTITY x SYSTEM "file://${secret}">]><beans><bean id="a" class="Thing"><constructor-arg><value>&x;</value></constructor-arg></bean></beans>`
    matches(only(fromXml(text)), /entity isn't defined/)
  })
})
