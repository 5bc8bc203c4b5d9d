import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { define, merge, plan, resolve, singleton, start, task } from 'beanfold'
import { bean, component, components, configuration } from 'beanfold/decorators'
import { loadFile } from 'beanfold/node'
import { CONFIG, forms, read, resolved, xml } from '../formats/xml/support.js'
import { equal, folder, left, matches, ok, only, ROOT, right, same, suite, Thing } from '../support.js'

const withMethods = (...names) => {
  class Ported {}
  for (const name of names) Ported.prototype[name] = () => {}
  return Ported
}
const messages = (planned) => right(planned).warnings.map(({ message }) => message)
const inXml = (Ported, attributes = '') =>
  messages(plan(right(read(`<bean id="a" class="Ported" ${attributes}/>`)), { classes: { Ported } }))

suite('what of Spring is not done', (test) => {
  test('is a warning, until the bean names the method or sets the property', () => {
    const Smart = withMethods('start', 'stop', 'isRunning', 'isAutoStartup', 'getPhase')
    equal(inXml(Smart), ['isRunning is not called'])
    equal(inXml(Smart, 'init-method="start" destroy-method="stop"'), [])
    equal(inXml(Smart, 'destroy-method="stop"'), ['isAutoStartup is not called'])
    equal(inXml(withMethods('start', 'stop', 'isRunning'), 'destroy-method="stop"'), [])
    equal(inXml(withMethods('start', 'setUp', 'isAutoStartup'), 'init-method="setUp"'), ['isAutoStartup is not called'])
    equal(inXml(withMethods('isRunning', 'getPhase')), [])
    equal(inXml(withMethods('start', 'getPhase')), [])
    equal(inXml(withMethods('setEnvironment'), 'p:environment="test"'), [])
    equal(inXml(withMethods('afterSingletonsInstantiated'), 'init-method="afterSingletonsInstantiated"'), [])
  })

  test('close and destroy are a warning where no declared type says whether Spring would call them', () => {
    for (const name of ['close', 'destroy']) {
      equal(inXml(withMethods(name)), [`${name} is not called`])
      for (const settled of [`destroy-method="${name}"`, 'destroy-method=""', 'scope="prototype"'])
        equal(inXml(withMethods(name), settled), [])
    }
    equal(inXml(withMethods('close', Symbol.dispose)), [])
    equal(inXml(withMethods('destroy', 'afterPropertiesSet')), [])
  })

  test('an order without getOrder is a warning on both kinds of post-processor', () => {
    for (const method of ['postProcessAfterInitialization', 'postProcessBeanFactory']) {
      class Unordered extends withMethods(method) {
        order = 1
      }
      equal(inXml(Unordered), ['the order of a post-processor is not heeded'])
      equal(inXml(withMethods(method)), [])
    }
  })

  test('a component is warned only of names that must be Spring’s', () => {
    const warnings = (options, ...names) => {
      @component(options)
      class Part extends withMethods(...names) {}
      return messages(plan(components([Part])))
    }
    for (const name of ['afterPropertiesSet', 'onApplicationEvent', 'isAutoStartup'])
      equal([warnings({}, name), warnings({ callbacks: false }, name)], [[`${name} is not called`], []])
    equal(warnings({ init: 'afterPropertiesSet' }, 'afterPropertiesSet'), [])
    equal(warnings({}, 'start', 'stop', 'isRunning', 'setEnvironment', 'getOrder', 'close'), [])
    const Pool = withMethods('close')
    @configuration()
    class Pools {
      @bean({ type: Pool }) pool() {
        return new Pool()
      }
    }
    equal(messages(plan(components([Pools]))), ['close is not called'])
  })

  test('the table in the docs lists what plan says', () => {
    const [, table] = /## What is not done\n(.*?)\n## /s.exec(readFileSync(join(ROOT, 'docs/spring.md'), 'utf8'))
    const cells = table.split('\n').flatMap((line) => (line.startsWith('| `') ? line.split('|')[1] : []))
    const names = cells.flatMap((cell) => Array.from(cell.matchAll(/`([\w.]+)`/g), ([, name]) => name))
    ok(names.length > 30)
    for (const name of names.filter((each) => each !== 'PriorityOrdered'))
      if (/^[a-z]\w*$/.test(name)) equal(inXml(withMethods(name, 'start', 'stop')), [`${name} is not called`])
      else {
        const full = name.startsWith('java.') ? name : `org.springframework.${/Proxy/.test(name) ? 'aop' : 'x'}.${name}`
        matches(left(resolved(`<bean class="${full}"/>`))[0].hint, /^(Use|Write|Inject|Say) /)
      }
  })
})

suite('a component with callbacks', (test) => {
  const log: string[] = []

  test('gets them by its option, and so do the beans of its methods', async () => {
    class Ready {
      afterPropertiesSet() {
        log.push(`ready ${this.constructor.name}`)
      }
      destroy() {
        log.push('destroy')
      }
    }
    @configuration({ callbacks: true })
    class Parts extends Ready {
      @bean() made() {
        return new Ready()
      }
      @bean({ callbacks: false }) plain() {
        return new Ready()
      }
    }
    @component({ id: 'text', callbacks: true })
    class Maker {
      getObject() {
        return 'product'
      }
      getObjectType() {}
    }
    const context = right(resolve(components([Parts, Maker]), { strict: true }))
    same(context.beans.text, 'product')
    right(await context.close())
    equal(log, ['ready Parts', 'ready Ready', 'destroy', 'destroy'])
  })

  test('gets them if XML scans it, and may be a post-processor', async () => {
    const [index, decorators] = ['index', 'formats/decorators/index'].map((path) =>
      JSON.stringify(join(ROOT, `lib/${path}.ts`)),
    )
    const root = folder({
      'package.json': '{ "type": "module" }',
      'b.xml': xml('<context:component-scan base-package="app"/>'),
      'app/parts.js': `import { value } from ${index}
        import { autowired, component } from ${decorators}
        export class Door {
          log = []
          setColour(colour) { this.log.push(colour) }
          setBeanName(name) { this.log.push(name) }
          afterPropertiesSet() { this.log.push('ready') }
        }
        export class Inspector { postProcessAfterInitialization(bean) { bean.log.push('inspected') } }
        autowired(value('red'))(Door.prototype, 'setColour', { value: Door.prototype.setColour })
        for (const type of [Door, Inspector]) component()(type)`,
    })
    const app = right(await loadFile(join(root, 'b.xml'), { scan: { app: join(root, 'app') } })())
    equal(right(resolve(app, { strict: true })).beans.door.log, ['red', 'door', 'ready', 'inspected'])
  })
})

suite('a factory bean whose isSingleton reads a field', (test) => {
  class Maker {
    singleton = true
    setShared(shared) {
      this.singleton = shared
    }
    isSingleton() {
      return this.singleton
    }
    getObject() {
      return {}
    }
    getObjectType() {}
  }

  test('makes a new product each time if the file sets the field to false', () => {
    for (const [attribute, isShared] of [
      ['p:singleton="false"', false],
      ['p:singleton="true"', true],
      ['', true],
    ]) {
      const context = right(resolved(`<bean id="a" class="Maker" ${attribute}/>`, { Maker }, { strict: true }))
      same(new Set([context.get('a'), context.get('a')].map(right)).size, isShared ? 1 : 2)
    }
  })

  test('is a warning where only the instance knows', () => {
    const shared =
      '><property name="shared"><value type="boolean">false</value></property></bean><alias name="a" alias="b"'
    const warning = ['isSingleton() needs the instance, so the product is shared']
    equal(inXml(Maker, shared), warning)
    class ByMode extends Maker {
      setMode(mode) {
        this.singleton = mode === 'one'
      }
    }
    equal([inXml(ByMode, 'p:mode="many"'), inXml(ByMode)], [warning, []])
    class ByAccessor extends Maker {
      override singleton = true
      set many(many) {
        this.singleton = !many
      }
    }
    equal([inXml(ByAccessor, 'p:many="yes"'), inXml(ByAccessor)], [warning, []])
    class Late extends Maker {
      afterPropertiesSet() {
        this.singleton = Math.random() > 2
      }
    }
    equal([inXml(Late), inXml(Late, 'p:singleton="true"')], [warning, warning])
  })
})

suite('the rest of Spring', (test) => {
  test('startsLast and task take the place of SmartLifecycle, in XML and in a decorator', async () => {
    const log: string[] = []
    class Db {
      open() {
        log.push('db')
      }
    }
    @component({ startsLast: true, init: task('start') })
    class Server {
      isAutoStartup() {}
      start() {
        return async () => void log.push('server')
      }
    }
    const server = (attributes) => read(`<bean id="server" class="Server" ${attributes}/>`, 'xmlns:fold="urn:beanfold"')
    for (const app of [components([Server]), right(server('fold:starts-last="true" fold:init-task="start"'))]) {
      const whole = merge(app, define({ db: singleton(Db, [], { init: 'open' }) }))
      right(await start(whole, { classes: { Server }, strict: true })())
      equal(log.splice(0), ['db', 'server'])
    }
    matches(only(server('fold:startsLast="yes"')), /takes one of: true, false/)
    matches(only(server('fold:init-task="start" init-method="start"')), /in place of init-method/)
  })

  test('the way for a class of Java goes with the definition, and only with that class', () => {
    const hints = (app) => left(plan(app)).map(({ hint }) => hint?.split(' ')[0])
    const body = `<bean id="p" abstract="true" class="java.util.concurrent.ConcurrentHashMap"/><bean id="a" parent="p"/>
      <bean id="b" parent="p" class="Mine"/><bean id="c" class="java.lang.Thread"/>`
    for (const app of forms(body)) equal(hints(app), ['Use', undefined, 'Port'])
  })

  test('a char is one character or its escape, and an empty Character is null', () => {
    const list = (...values) =>
      `<util:list id="l">${values.map(([type, text]) => `<value type="${type}">${text}</value>`).join('')}</util:list>`
    for (const app of forms(list(['char', '\\u0041'], ['char', ' '], ['java.lang.Character', ''])))
      equal(right(resolve(app, { strict: true })).beans.l, ['A', ' ', null])
    equal(messages(plan(right(read(list(['char', 'ab']))))), ['a char is one character, so Spring refuses this text'])
  })

  test("an empty init-method turns off a parent's", () => {
    const Failing = class {
      fail() {
        throw new Error('called')
      }
    }
    const body =
      '<bean id="p" abstract="true" class="Failing" init-method="fail"/><bean id="a" parent="p" init-method=""/>'
    for (const app of forms(body)) ok(right(resolve(app, { classes: { Failing } })).beans.a instanceof Failing)
  })

  test('a post-processor registers an editor, and is told what else the registry has', () => {
    class DateEditor {
      text
      setAsText(text) {
        this.text = text
      }
      getValue() {
        return new Date(this.text)
      }
    }
    const editing = (edit) => {
      const Editing = class {
        postProcessBeanFactory(registry) {
          edit(registry)
        }
      }
      const list = '<util:list id="days"><value type="Date">2020-01-02</value></util:list>'
      return resolved(`<bean id="e" class="Editing"/>${list}`, { Editing }, { strict: true })
    }
    for (const editor of [DateEditor, new DateEditor()]) {
      const { beans } = right(editing((registry) => registry.registerCustomEditor(Date, editor)))
      equal([beans.days, Object.keys(beans)], [[new Date('2020-01-02')], ['e', 'days']])
    }
    const twice = (registry) => [Date, String].map((type) => registry.registerCustomEditor(type, DateEditor))
    matches(only(editing(twice)), /an editor for String is not used/)
    matches(left(editing((registry) => registry.getBean('days')))[0].hint, /BeanRegistry/)
  })

  test('a variable that PropertyPlaceholderConfigurer would not read in Spring is a warning', async () => {
    const warnings = async (configurer, text) => {
      const root = folder({ 'b.xml': xml(`${configurer}<bean id="a" class="Thing" c:_0="${text}"/>`) })
      const app = right(await loadFile(join(root, 'b.xml'), { system: { LANG: 'de' } })())
      return messages(plan(app, { classes: { Thing } }))
    }
    const old = `<bean class="${CONFIG}.PropertyPlaceholderConfigurer"/>`
    matches((await warnings(old, '${lang:en}')).join(), /^"lang" is read from .*LANG.*does not look in Spring$/)
    for (const text of ['${LANG:en}', '${lang}', '${other:en}']) equal(await warnings(old, text), [])
    equal(await warnings('<context:property-placeholder/>', '${lang:en}'), [])
  })
})
