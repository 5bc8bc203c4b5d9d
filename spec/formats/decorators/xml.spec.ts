import {
  fillPlaceholders,
  int,
  merge,
  overrideProperties,
  placeholder,
  plan,
  prefixed,
  ref,
  resolve,
  value,
} from 'beanfold'
import { autowired, bean, components, configuration } from 'beanfold/decorators'
import { fromXml } from 'beanfold/xml'
import { equal, right, same, suite, tags } from '../../support.js'

class Engine {}
class Other {
  size = 0
}
class Car {
  @autowired(ref('engine')) engine
  @autowired(value(4)) seats = 0
  @autowired(value('pin')) #pin
  size = 0
  trailer
  pin() {
    return this.#pin
  }
  static create() {
    return new Car()
  }
}
class Van extends Car {
  seen
  @autowired(value(1)) load(tons) {
    this.seen = [tons, this.seats]
  }
}

const classes = { Engine, Other, Car, Van }
const xml = (beans, config = '<context:annotation-config/>') =>
  right(fromXml(`<beans xmlns:context="http://www.springframework.org/schema/context">${config}${beans}</beans>`))
const ENGINE = '<bean id="engine" class="Engine"/>'
const built = (beans, options = {}) => right(resolve(xml(ENGINE + beans), { classes, ...options })).beans

@configuration()
class Parts {
  size = 0
  @bean() engine() {
    return 'of the method'
  }
  @bean({ args: [ref('engine')] }) wheel(engine) {
    return [this.size, engine]
  }
}

suite('annotation-config', (test) => {
  test("adds the beans of a class's @bean methods once, and those of the file win", () => {
    const parts = '<bean id="mine" class="Parts"><property name="size" value="3"/></bean>'
    const beansOf = (app) =>
      right(resolve(app, { classes: { Parts, Engine }, transformers: [fillPlaceholders([])] })).beans
    equal(beansOf(xml(parts)).wheel, [3, 'of the method'])
    equal(beansOf(xml(parts + ENGINE)).wheel, [3, new Engine()])
    equal(Object.keys(beansOf(xml(parts, ''))), ['mine'])
    equal(Object.keys(beansOf(merge(components([Parts]), xml(parts)))), ['parts', 'engine', 'wheel', 'mine'])
    equal(beansOf(prefixed('left', xml(parts)))['left.wheel'], [3, 'of the method'])
  })

  test("injects a class's decorated members, and those of its bases, once", () => {
    const { engine, car, van, made } = built(
      '<bean id="car" class="Car"/><bean id="van" class="Van"/><bean id="made" class="Car" factory-method="create"/>',
    )
    for (const each of [car, van, made]) equal([each.engine === engine, each.seats, each.pin()], [true, 4, 'pin'])
    equal(van.seen, [1, 4])
  })

  test('is needed for that', () => {
    same(right(resolve(xml(`${ENGINE}<bean id="car" class="Car"/>`, ''), { classes })).beans.car.engine, undefined)
  })

  test('checks the injections', () => {
    equal(tags(plan(xml('<bean id="car" class="Car"/>'), { classes })), ['MissingBean'])
  })

  test('gives way to the XML, so a bean that only the decorator names need not exist', () => {
    const beans =
      '<bean id="car" class="Car"><property name="engine"><null/></property><property name="seats" value="2"/></bean>'
    const { car } = right(resolve(xml(beans), { classes })).beans
    equal([car.engine, car.seats, car.pin()], [null, 2, 'pin'])
  })

  test('gives way to an override', () => {
    const transformers = [overrideProperties({ 'car.seats': '9' })]
    same(built('<bean id="car" class="Car"/>', { transformers }).car.seats, 9)
  })

  test('reaches inner beans, and children of templates', () => {
    const { engine, car, van } = built(`
      <bean id="template" class="Car" abstract="true"><property name="seats" value="7"/></bean>
      <bean id="car" parent="template"><property name="trailer"><bean class="Car"/></property></bean>
      <bean id="van" parent="template" class="Van"/>`)
    equal([car.engine === engine, car.seats, car.trailer.engine === engine, car.trailer.seats], [true, 7, true, 4])
    equal([van.seats, van.pin()], [7, 'pin'])
  })

  test('gives way to the child of a bean', () => {
    const { car, small } = built(
      '<bean id="car" class="Car"/><bean id="small" parent="car"><property name="seats" value="2"/></bean>',
    )
    equal([car.seats, small.seats, small.pin()], [4, 2, 'pin'])
  })

  test('fills the placeholders of injections', () => {
    class Bus {
      @autowired(placeholder('seats', { as: int })) seats
    }
    const options = { classes: { Bus }, transformers: [fillPlaceholders([{ seats: '50' }])] }
    same(right(resolve(xml('<bean id="bus" class="Bus"/>'), options)).beans.bus.seats, 50)
  })

  test('leaves alone a child of another class', () => {
    const { other } = built(
      '<bean id="car" class="Car"><property name="size" value="3"/></bean><bean id="other" parent="car" class="Other"/>',
    )
    equal({ ...other }, { size: 3 })
  })
})
