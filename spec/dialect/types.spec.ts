import { define, plan, ref, resolve, singleton } from 'beanfold'
import { autowired } from 'beanfold/decorators'
import { CONFIG, forms, read, resolved } from '../formats/xml/support.js'
import { equal, matches, only, right, same, suite, Thing, tags } from '../support.js'

/** An entry as `beanfold classes` writes it, for a class whose name is that of its type. */
const declared = (type, parameters = {}, properties = {}, ...interfaces) => {
  const instance = { name: type.name, is: [type.name, ...interfaces], fits: [] }
  const list = Object.entries(parameters).map(([name, type]) => ({ name, type }))
  return { class: type, declared: { signatures: [{ parameters: list, returns: instance }], instance, properties } }
}

class Engine {}
class Car extends Thing {
  motor
}
const MOTOR = { name: 'Motor' }
const classes = {
  Engine: declared(Engine, {}, {}, 'Motor'),
  Car: declared(Car, {}, { motor: MOTOR }),
  Bus: declared(class Bus extends Thing {}, { line: 'string', motor: MOTOR, seats: 'number' }),
}

/** Calls `check` with the beans of a file in each of its forms. */
const inEachForm = (body, attributes, check, more = {}) => {
  for (const app of forms(body, attributes)) check(right(resolve(app, { classes: { ...classes, ...more } })).beans)
}

suite('XML over declared types', (test) => {
  test('default-autowire holds for nested <beans> and inner beans, until a bean says no', () => {
    const body = `<bean id="e" class="Engine"/><bean id="off" class="Car" autowire="no"/>
      <beans><util:list id="cars"><bean class="Car"/></util:list></beans>`
    inEachForm(body, 'default-autowire="byType"', ({ e, off, cars }) => {
      same(cars[0].motor, e)
      same(off.motor, undefined)
    })
  })

  test('primary, autowire-candidate and default-autowire-candidates choose among beans', () => {
    const car = '<bean id="car" class="Car" autowire="byType"/>'
    const isChosen = ({ car, good }) => same(car.motor, good)
    inEachForm(`${car}<bean id="good" class="Engine" primary="true"/><bean class="Engine"/>`, '', isChosen)
    inEachForm(`${car}<bean id="good" class="Engine"/><bean class="Engine" autowire-candidate="false"/>`, '', isChosen)
    const others = '<bean class="Engine"/><bean id="bad" class="Engine"/>'
    inEachForm(`${car}${others}<bean id="good" class="Engine"/>`, 'default-autowire-candidates="x,g*d"', isChosen)
    inEachForm(
      `${car}${others}<bean id="good" class="Engine" autowire-candidate="true"/>`,
      'default-autowire-candidates="x"',
      isChosen,
    )
    equal(tags(resolved(car + others, classes)), ['AmbiguousBean'])
  })

  test('arguments find their parameters by type, and autowiring fills the rest', () => {
    const [seats, line] = ['type="int" value="40"', 'type="java.lang.String" value="7"'].map(
      (each) => `<constructor-arg ${each}/>`,
    )
    const body = `<bean id="e" class="Engine"/><bean id="a" class="Bus" autowire="constructor">${seats}${line}</bean>
      <bean id="b" class="Bus"><constructor-arg ref="e"/><constructor-arg value="7"/><constructor-arg value="40"/></bean>`
    inEachForm(body, '', ({ a, b, e }) =>
      equal(
        [a.args, b.args],
        [
          ['7', e, 40],
          ['7', e, 40],
        ],
      ),
    )
  })

  test('annotation-config injects decorated members, and the file wins', () => {
    class Garage {
      @autowired(ref('one')) first
      @autowired(ref('one')) second
    }
    const body = '<bean id="one" class="Engine"/><bean id="g" class="Garage" p:second="own"/>'
    inEachForm(
      `${body}<context:annotation-config/>`,
      '',
      ({ g, one }) => equal({ ...g }, { first: one, second: 'own' }),
      { Garage },
    )
    inEachForm(body, '', ({ g }) => same(g.first, undefined), { Garage })
    const isMarked = (attribute) =>
      right(read(`${body}<context:component-scan base-package="a" ${attribute}/>`)).entries[1].bean.decorated
    equal([isMarked(''), isMarked('annotation-config="false"')], [true, undefined])
  })

  test('a parent may be a definition of the parent context, and a product may be null', () => {
    const parent = right(resolve(define({ base: singleton(Thing) })))
    equal(right(resolved('<bean id="a" parent="base" c:_0="x"/>', {}, { parent })).beans.a, new Thing('x'))
    const Maker = class {
      static nothing = () => null
    }
    same(
      right(resolved('<bean id="a" class="Maker" factory-method="nothing" init-method="open"/>', { Maker })).beans.a,
      null,
    )
  })
})

suite('CustomEditorConfigurer', (test) => {
  class Money {
    constructor(readonly cents) {}
  }
  class MoneyEditor {
    factor = 100
    #value
    setAsText(text) {
      if (!/^\d/.test(text)) throw new Error('no amount')
      this.#value = new Money(Number(text) * this.factor)
    }
    getValue() {
      return this.#value
    }
  }
  class Registrar {
    registerCustomEditors(registry) {
      registry.registerCustomEditor(Money, new MoneyEditor())
    }
  }
  class Till extends Thing {
    prices
  }
  const MONEY = { name: 'Money' }
  const more = {
    MoneyEditor,
    Registrar,
    'com.acme.Money': declared(Money, { cents: 'number' }),
    Till: declared(Till, { float: MONEY }, { prices: { array: MONEY } }),
  }
  const configurer = (name, value) =>
    `<bean class="${CONFIG}.CustomEditorConfigurer"><property name="${name}">${value}</property></bean>`
  const byEditor = (editor) => configurer('customEditors', `<map><entry key="com.acme.Money">${editor}</entry></map>`)
  const byName = byEditor('<value>MoneyEditor</value>')
  const till =
    '<bean id="till" class="Till" c:_0="1"><property name="prices"><list><value>2</value></list></property></bean>'

  test('converts text wherever its type is declared, by a class, a bean or a registrar', () => {
    for (const [editors, factor] of <any[]>[
      [byName, 100],
      [byEditor('<bean class="MoneyEditor" p:factor="10"/>'), 10],
      [configurer('propertyEditorRegistrars', '<list><bean class="Registrar"/></list>'), 100],
    ])
      inEachForm(
        editors + till,
        '',
        (beans) => equal([beans.till.args, beans.till.prices], [[new Money(factor)], [new Money(2 * factor)]]),
        more,
      )
  })

  test('serves a value that names the type, and warns where nothing tells it', () => {
    const planned = (type) => {
      const app = right(read(`${byName}\n<util:list id="a"><value ${type}>3</value></util:list>`))
      return right(plan(app, { classes: { MoneyEditor } }))
    }
    const typed = planned('type="com.acme.Money"')
    equal([right(resolve(typed)).beans.a, typed.warnings], [[new Money(300)], []])
    matches(planned('').warnings[0].hint, /beanfold classes/)
  })

  test('text that an editor refuses, and a wrong editor, are found by plan', () => {
    const fault = (body) => only(plan(right(read(body)), { classes: { ...more, Thing } }))
    matches(fault(`${byName}\n${till.replace('"1"', '"much"')}`), /^b.xml:3:\d+ TypeMismatch.*Money/)
    matches(fault(byEditor('<value>MonyEditor</value>')), /UnknownClass.*Did you mean "MoneyEditor"/s)
    matches(fault(byEditor('<value>Thing</value>')), /needs the methods setAsText and getValue/)
  })
})
