import {
  all,
  allByName,
  currentContext,
  define,
  factory,
  fillPlaceholders,
  int,
  merge,
  placeholder,
  ref,
  resolve,
  singleton,
} from 'beanfold'
import { fromYaml } from 'beanfold/config'
import { components } from 'beanfold/decorators'
import { fromXml } from 'beanfold/xml'
import { equal, right, same, suite } from '../../support.js'
import { Car, Engine, Front, Paint, Part, Rear } from './data/car.js'

const WAYS = {
  combinators: define({
    engine: singleton(Engine),
    rear: singleton(Rear, [], { order: 56, tags: ['wheel'] }),
    front: singleton(Front, [], { order: 28, tags: ['wheel'] }),
    paint: singleton(Paint),
    colours: singleton(factory(ref('paint'), 'colours')),
    car: singleton(Car, [ref(Engine)], {
      properties: {
        byField: ref(Engine),
        engine: ref('engine'),
        colours: ref('colours'),
        wheels: all('wheel'),
        parts: allByName(Part),
        seats: placeholder('car.seats', { as: int }),
        context: currentContext(),
      },
    }),
  }),
  YAML: right(
    fromYaml(`beans:
  engine: { class: Engine }
  rear: { class: Rear, order: 56, tags: wheel }
  front: { class: Front, order: 28, tags: wheel }
  paint: { class: Paint }
  colours: { factory: { $ref: paint }, method: colours }
  car:
    class: Car
    args: [{ $ref: { class: Engine } }]
    properties:
      byField: { $ref: { class: Engine } }
      engine: { $ref: engine }
      colours: { $ref: colours }
      wheels: { $all: wheel }
      parts: { $allByName: { class: Part } }
      seats: { $placeholder: car.seats, as: int }
      context: { $context: true }`),
  ),
  XML: right(
    fromXml(`<beans xmlns="http://www.springframework.org/schema/beans" xmlns:fold="urn:beanfold">
  <bean id="engine" class="Engine"/>
  <bean id="rear" class="Rear" fold:order="56" fold:tags="wheel"/>
  <bean id="front" class="Front" fold:order="28" fold:tags="wheel"/>
  <bean id="paint" class="Paint"/>
  <bean id="colours" factory-bean="paint" factory-method="colours"/>
  <bean id="car" class="Car">
    <constructor-arg ref="engine"/>
    <property name="byField" ref="engine"/>
    <property name="engine" ref="engine"/>
    <property name="colours" ref="colours"/>
    <property name="wheels"><fold:all tag="wheel"/></property>
    <property name="parts"><fold:all-by-name class="Part"/></property>
    <property name="seats"><value type="int">\${car.seats}</value></property>
    <property name="context"><fold:context/></property>
  </bean>
</beans>`),
  ),
  decorators: components([Engine, Rear, Front, Paint, Car]),
}

suite('one application, four ways', (test) => {
  for (const [way, definitions] of Object.entries(WAYS))
    test(way, () => {
      const classes = { Car, Engine, Front, Paint, Part, Rear }
      const context = right(
        resolve(merge(definitions), { classes, transformers: [fillPlaceholders([{ 'car.seats': '4' }])] }),
      )
      const names = new Map([
        ...Object.entries(context.beans).map(([id, bean]) => [bean, `<${id}>`]),
        [context, '<context>'],
      ])
      const named = (value) => names.get(value) ?? (typeof value === 'object' ? [...value].map(named) : value)
      equal(
        Object.entries(context.beans).map(([id, bean]) => `${id} ${bean.constructor.name}`),
        ['engine Engine', 'rear Rear', 'front Front', 'paint Paint', 'colours Array', 'car Car'],
      )
      equal(Object.fromEntries(Object.entries(context.beans.car).map(([key, value]) => [key, named(value)])), {
        byConstructor: '<engine>',
        bySetter: '<engine>',
        byField: '<engine>',
        colours: '<colours>',
        wheels: ['<front>', '<rear>'],
        parts: [
          ['front', '<front>'],
          ['rear', '<rear>'],
        ],
        seats: 4,
        context: '<context>',
      })
      same(context.beans.colours.join(), 'red,blue')
    })
})
