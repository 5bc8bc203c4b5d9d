import {
  defineModule,
  fillPlaceholders,
  only as keep,
  plan,
  ref,
  reload,
  resolve,
  selectProfiles,
  singleton,
  start,
} from 'beanfold'
import { CONFIG, forms, read, resolved } from '../formats/xml/support.js'
import { equal, matches, ok, only, right, same, suite, Thing, tags, tick } from '../support.js'

const log: string[] = []
const note = (line) => void log.push(line)
const taken = () => log.splice(0)

class Aware {
  name
  context
  inner
  static make() {
    return new Aware()
  }
  setSize() {
    note('size')
  }
  setBeanName(name) {
    this.name = name
    note(`name ${name}`)
  }
  setBeanFactory() {
    note('factory')
  }
  setApplicationContext(context) {
    this.context = context
    note('context')
  }
  afterPropertiesSet() {
    note(`ready ${this.name}`)
  }
  destroy() {
    note(`destroy ${this.name}`)
  }
  open() {
    note('open')
  }
  close() {
    note('close')
  }
}

class Maker {
  setBeanName(name) {
    note(`name ${name}`)
  }
  afterPropertiesSet() {
    note('ready maker')
  }
  open() {
    note('open')
  }
  getObject() {
    note('getObject')
    return new Aware()
  }
  getObjectType() {
    return Aware
  }
  destroy() {
    note('destroy maker')
  }
}

class Tracer {
  label = 'plain'
  postProcessBeforeInitialization(bean, name) {
    note(`${this.label} before ${name} ${bean.constructor.name}`)
    return bean
  }
  postProcessAfterInitialization(bean, name) {
    note(`${this.label} after ${name} ${bean.constructor.name}`)
    return null
  }
}

class OrderedTracer extends Tracer {
  order = 0
  getOrder() {
    return this.order
  }
}

const classes = { Thing, Aware, Maker, Tracer, OrderedTracer }

/** What is noted from the start to the close of a file, which must be the same in each of its forms. */
const life = async (body, more = {}, attributes = '') => {
  const logs: string[][] = []
  for (const app of forms(body, attributes)) {
    taken()
    await right(resolve(app, { classes: { ...classes, ...more } })).close()
    logs.push(taken())
  }
  equal(logs.slice(1), [logs[0], logs[0]])
  return logs[0].join(', ')
}

suite("Spring's callbacks on a bean", (test) => {
  test("come in Spring's order, around the bean's own hooks", async () => {
    same(
      await life(
        '<bean id="a" class="Aware" p:size="1" init-method="open" destroy-method="close"/><bean class="Tracer"/>',
      ),
      'size, name a, factory, context, plain before a Aware, ready a, open, plain after a Aware, destroy a, close',
    )
  })

  test('are called once where a hook names them too, and are not turned off by an empty hook', async () => {
    const expected = 'name a, factory, context, ready a, destroy a'
    for (const hooks of [
      'init-method="afterPropertiesSet" destroy-method="destroy"',
      'init-method="" destroy-method=""',
    ])
      same(await life(`<bean id="a" class="Aware" ${hooks}/>`), expected)
    const defaults = 'default-init-method="afterPropertiesSet" default-destroy-method="destroy"'
    same(await life('<bean id="a" class="Aware"/>', {}, defaults), expected)
  })

  test('reach children, inner beans, the products of factory methods and classes that a setting names', async () => {
    const whole = (name, hook = '') => `name ${name}, factory, context, ready ${name}, ${hook}destroy ${name}`
    same(
      await life('<bean id="t" abstract="true" class="Aware" init-method="open"/><bean id="a" parent="t"/>'),
      whole('a', 'open, '),
    )
    same(await life('<util:list id="a"><bean class="Aware"/></util:list>'), whole('(inner bean of a)'))
    same(await life('<bean id="a" class="Aware" factory-method="make"/>'), whole('a'))
    const configurer = `<bean class="${CONFIG}.PropertyPlaceholderConfigurer" p:properties="type=Aware"/>`
    same(await life(`${configurer}<bean id="a" class="\${type}"/>`), whole('a'))
  })

  test('give the context itself, and leave alone what the file sets', () => {
    const context = right(
      resolved('<bean id="a" class="Aware"/><bean id="b" class="Aware" p:beanName="own"/>', classes),
    )
    same(context.beans.a.context, context)
    same(context.beans.b.name, 'own')
  })

  test('a product that wants the context is refused if its class is unknown', () => {
    matches(
      only(
        resolved('<bean id="a" class="Holder" factory-method="make"/>', {
          Holder: class {
            static make = Aware.make
          },
        }),
      ),
      /has setBeanFactory, which is called only if its class is in classes/,
    )
  })

  test('destroy is called only beside another callback, or where the entry says so', async () => {
    class Socket {
      static make() {
        return new Socket()
      }
      destroy() {
        note('destroyed')
      }
      [Symbol.dispose]() {
        note('disposed')
      }
    }
    for (const body of ['<bean class="Socket"/>', '<bean class="Socket" factory-method="make"/>'])
      same(await life(body, { Socket }), 'disposed')
    same(await life('<bean class="Socket"/>', { Socket: { class: Socket, disposableBean: true } }), 'destroyed')
  })

  test('are awaited by start, and a misspelt hook beside them is still found by plan', async () => {
    class Slow {
      async afterPropertiesSet() {
        await tick()
        note('ready')
      }
      open() {
        note('open')
      }
    }
    const app = right(read('<bean id="a" class="Slow" init-method="open"/>'))
    taken()
    right(await start(app, { classes: { Slow } })())
    equal(taken(), ['ready', 'open'])
    equal(tags(resolve(app, { classes: { Slow } })), ['AsyncBean'])
    matches(only(plan(right(read('<bean class="Aware" init-method="opn"/>')), { classes })), /Did you mean "open"/)
  })

  test('are not called on beans from code', async () => {
    taken()
    await right(resolve(defineModule('m', { a: singleton(Aware) }))).close()
    equal(taken(), [])
  })

  test('a class with getObject and getObjectType is a factory bean, whose product gets none', async () => {
    const body = '<bean id="f" class="Maker" init-method="open"/><bean class="Tracer"/>'
    same(
      await life(body),
      'name f, plain before f Maker, ready maker, open, plain after f Maker, getObject, plain after f Aware, destroy maker',
    )
    const context = right(resolved(body, classes))
    same(right(context.get(Aware)), context.beans.f)
    ok(right(context.get('&f')) instanceof Maker)
  })

  test('leave an unchanged bean alone at a reload', async () => {
    class Named {
      setBeanName() {}
      afterPropertiesSet() {}
      open() {}
    }
    const file = (text) =>
      right(
        read(
          `<bean id="a" class="Named" init-method="open"/><bean class="Tracer"/><bean id="b" class="Thing" c:_0="${text}"/>`,
        ),
      )
    const before = right(resolve(file('old'), { classes: { ...classes, Named } }))
    const { a } = before.beans
    const { beans } = right(await reload(before, file('new'))())
    same(beans.a, a)
    equal(beans.b.args, ['new'])
  })
})

suite('a BeanPostProcessor', (test) => {
  test('runs in the order of getOrder, and those without one last', async () => {
    same(
      await life(`<bean id="a" class="Thing"/><bean class="Tracer" lazy-init="true"/>
        <bean id="t" abstract="true" class="OrderedTracer"/>
        <bean parent="t" p:label="two" p:order="2"/><bean parent="t" p:label="one" p:order="-1"/>`),
      ['before', 'after']
        .flatMap((stage) => ['one', 'two', 'plain'].map((label) => `${label} ${stage} a Thing`))
        .join(', '),
    )
  })

  test('may replace a bean, and is itself the only bean that it adds', () => {
    class Wrapper {
      postProcessAfterInitialization(bean, name) {
        return [name, bean]
      }
    }
    const { beans } = right(resolved('<bean id="w" class="Wrapper"/><bean id="a" class="Thing"/>', { Wrapper }))
    equal({ ...beans }, { w: new Wrapper(), a: ['a', new Thing()] })
  })

  test('counts only under its profile, and stays under only', () => {
    const app = right(
      read('<bean id="a" class="Thing"/><bean class="Thing"/><beans profile="dev"><bean class="Tracer"/></beans>'),
    )
    const traced = (profiles) => {
      taken()
      right(resolve(keep(app, ['a']), { classes, transformers: [selectProfiles(profiles)] }))
      return taken()
    }
    equal([traced(['prod']), traced(['dev'])], [[], ['plain before a Thing', 'plain after a Thing']])
  })
})

suite('a BeanFactoryPostProcessor', (test) => {
  class Shop {
    title = ''
    size = 0
    helper
  }
  /** Runs `edit` as the only post-processor, over two beans and an alias. */
  const editing = (edit, options?) => {
    const body = `<bean id="shop" name="store" class="Shop" p:title="\${title:Pets}" p:helper-ref="thing"/>
      <util:list id="list"/><bean id="thing" class="Thing"/>\n<bean id="editor" class="Editor"/>`
    return resolved(
      body,
      {
        Shop,
        Editor: class {
          postProcessBeanFactory(registry) {
            return edit(registry)
          }
        },
      },
      options,
    )
  }

  test('sees the definitions once placeholders are filled', () => {
    let seen
    const edit = (registry) => {
      const shop = registry.getBeanDefinition('shop')
      const values = shop.getPropertyValues()
      seen = [
        registry.getBeanDefinitionNames().map((name) => [name, registry.getBeanDefinition(name).getBeanClassName()]),
        [
          registry.getBeanDefinitionCount(),
          registry.containsBeanDefinition('thing'),
          registry.containsBeanDefinition('x'),
        ],
        [shop.getScope(), shop.isSingleton(), shop.isPrototype(), shop.isLazyInit(), shop.isAbstract()],
        values.getPropertyValues().map((each) => each.getName()),
        [values.get('title'), values.getPropertyValue('helper').getValue().target, values.contains('size')],
      ]
    }
    right(editing(edit, { transformers: [fillPlaceholders([{ title: 'Toys' }])] }))
    equal(seen, [
      [
        ['shop', 'Shop'],
        ['list', undefined],
        ['thing', 'Thing'],
        ['editor', 'Editor'],
      ],
      [4, true, false],
      ['singleton', true, false, false, false],
      ['helper', 'title'],
      ['Toys', 'thing', false],
    ])
  })

  test('edits values, scopes and the set of definitions', () => {
    const context = right(
      editing((registry) => {
        const shop = registry.getBeanDefinition('shop')
        shop.setScope('prototype')
        shop.getPropertyValues().add('size', '7').addPropertyValue('helper', ref('added')).removePropertyValue('title')
        registry.registerBeanDefinition('added', singleton(Thing, [ref('list')]))
        registry.removeBeanDefinition('thing')
      }),
    )
    equal({ ...right(context.get('store')) }, { title: '', size: 7, helper: new Thing([]) })
    equal(Object.keys(context.beans), ['list', 'editor', 'added'])
  })

  test('is built and run once, in the order of getOrder, and changes nothing that it was given', () => {
    class Appender {
      mark = ''
      calls = 0
      postProcessBeanFactory(registry) {
        const values = registry.getBeanDefinition('shop').getPropertyValues()
        values.add('title', values.get('title') + this.mark)
        this.calls++
      }
    }
    class Ordered extends Appender {
      order = 0
      getOrder() {
        return this.order
      }
    }
    const body = `<bean id="shop" class="Shop" p:title="-"/><bean id="last" class="Appender" p:mark="c"/>
      <bean class="Ordered" p:mark="\${mark}" p:order="9"/><bean class="Ordered" p:mark="a" p:order="1"/>
      <bean class="${CONFIG}.PropertyPlaceholderConfigurer" p:properties="mark=b"/>
      <beans profile="off"><bean class="Appender" p:mark="x"/></beans>`
    for (const app of forms(body).flatMap((each) => [each, each])) {
      const { beans } = right(resolve(app, { classes: { Shop, Appender, Ordered } }))
      equal([beans.shop.title, beans.last.calls], ['-abc', 1])
    }
  })

  test('its faults name it, and its edits are checked', () => {
    const fault = (edit) => only(editing(edit))
    matches(
      fault((registry) => registry.getBeanDefinition('shp')),
      /^b.xml:4:1 MissingBean.*"editor".*Did you mean "shop"/s,
    )
    matches(
      fault((registry) => registry.getBeanDefinition('list').setScope('prototype')),
      /"editor".*"list" has no recipe/,
    )
    matches(
      fault(async () => {}),
      /postProcessBeanFactory returned a promise/,
    )
    matches(
      fault((registry) => registry.getBeanDefinition('shop').getPropertyValues().add('sise', 1)),
      /Did you mean "size"/,
    )
  })
})

suite('BeanNameAutoProxyCreator', (test) => {
  class Greeter {
    greet(name) {
      if (!name) throw new Error('nobody')
      return `hello ${name}`
    }
    async later(name) {
      return this.greet(name)
    }
  }
  class Shouter {
    invoke(invocation) {
      invocation.getArguments()[0] = invocation.getArguments()[0].toUpperCase()
      return `${invocation.proceed()} from ${invocation.getMethod().getName()}`
    }
  }
  class Watcher {
    before(method, args) {
      note(`before ${method.name} ${args}`)
    }
    afterReturning(result) {
      note(`gave ${result}`)
    }
    afterThrowing(error) {
      note(`threw ${error.message}`)
    }
  }
  const more = { Greeter, Shouter, Watcher, Thing }
  const creator = (properties) =>
    `<bean class="org.springframework.aop.framework.autoproxy.BeanNameAutoProxyCreator" ${properties}</bean>
    <bean id="shouter" class="Shouter"/><bean id="watcher" class="Watcher"/>
    <bean id="aService" class="Greeter"/><bean id="b" name="known" class="Greeter"/><bean id="c" class="Greeter"/>`

  test('wraps the beans whose id or alias matches, with the first interceptor outermost', () => {
    const body = creator(`p:beanNames="*Service, known" p:proxyTargetClass="true">
      <property name="interceptorNames"><list><idref bean="watcher"/><value>shouter</value></list></property>`)
    for (const app of forms(body)) {
      const { beans } = right(resolve(app, { classes: more }))
      taken()
      equal(
        [beans.aService, beans.b, beans.c].map((each) => each.greet('x')),
        ['hello X from greet', 'hello X from greet', 'hello x'],
      )
      equal(taken().slice(0, 2), ['before greet x', 'gave hello X from greet'])
    }
  })

  test('advice sees what an async method gives or throws, and names may come from settings', async () => {
    const body = creator('p:beanNames="${beans}" p:interceptorNames="${advice}">')
    const { beans } = right(
      resolved(body, more, { transformers: [fillPlaceholders([{ beans: 'c', advice: 'watcher,watcher' }])] }),
    )
    taken()
    await beans.c.later('x')
    await beans.c.later('').catch(() => note('caught'))
    equal(
      taken().filter((line) => !line.startsWith('before')),
      ['gave hello x', 'gave hello x', 'threw nobody', 'threw nobody', 'caught'],
    )
  })

  test('a wrong interceptor or option is reported', () => {
    const planned = (properties) => plan(right(read(creator(properties))), { classes: more })
    matches(only(planned('p:interceptorNames="shoutr">')), /MissingBean.*Did you mean "shouter"/s)
    matches(only(planned('p:beanName="c">')), /UnknownProperty.*Did you mean "beanNames"/s)
    matches(only(resolved(creator('p:interceptorNames="c">'), more)), /an interceptor needs one of invoke, before/)
  })
})

suite('a callback in a field', (test) => {
  test('is a warning', () => {
    class Late {
      afterPropertiesSet = () => {}
    }
    same(
      only(resolved('<bean id="a" class="Late"/>', { Late }, { strict: true })),
      'b.xml:2:1 InvalidConfig: in "a", afterPropertiesSet is a field, so it is not called.\nMake it a method.',
    )
  })
})
