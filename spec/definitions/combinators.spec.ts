import {
  all,
  allByName,
  currentContext,
  define,
  eitherFactory,
  factory,
  lazy,
  list,
  mapOf,
  merge,
  optional,
  placeholder,
  plan,
  prototype,
  ref,
  replace,
  resolve,
  scoped,
  setOf,
  singleton,
  struct,
  value,
} from 'beanfold'
import * as E from 'fp-ts/lib/Either.js'
import * as t from 'io-ts'
import { equal, left, logged, matches, ok, only, right, same, suite, Thing, tags } from '../support.js'

class Animal {}
class Cat extends Animal {}
class Dog extends Animal {}

suite('recipes', (test) => {
  test("a bean comes from a constructor, a function, a static method or another bean's method", () => {
    class Maker {
      #mark = 'instance'
      static mark = 'static'
      static make(n) {
        return [Maker.mark, n]
      }
      make(n) {
        return [this.#mark, n]
      }
    }
    const { beans } = right(
      resolve(
        define({
          a: singleton(Thing, [value(1), value(2)]),
          b: singleton(
            factory((n) => n + 1),
            [value(1)],
          ),
          c: singleton(factory(Maker, 'make'), [value(3)]),
          d: singleton(factory(ref('maker'), 'make'), [value(4)]),
          maker: singleton(Maker),
        }),
      ),
    )
    equal([beans.a.args, beans.b, beans.c, beans.d], [[1, 2], 2, ['static', 3], ['instance', 4]])
  })

  test('a Left from an Either factory is the cause of the failure', () => {
    same(right(resolve(define({ a: singleton(eitherFactory(() => E.right(1))) }))).beans.a, 1)
    const [error] = left(resolve(define({ a: singleton(eitherFactory(() => E.left('no'))) })))
    equal([error._tag, error.cause], ['CreationFailed', 'no'])
  })

  test('falsy beans are injected as they are, and their factory runs once', () => {
    for (const falsy of [undefined, null, 0, '', false]) {
      let calls = 0
      const context = right(
        resolve(
          define({
            made: singleton(
              factory(() => ++calls && falsy),
              [],
              { lazy: true },
            ),
            given: value(falsy),
            user: prototype(Thing, [ref('made'), ref('given'), ref('made')]),
          }),
        ),
      )
      equal(right(context.get('user')).args, [falsy, falsy, falsy])
      equal([context.get('made'), context.get('made'), calls], [E.right(falsy), E.right(falsy), 1])
    }
  })

  test('a prototype of any arity is new for each lookup and injection, and never destroyed', async () => {
    for (let count = 0; count < 7; count++) {
      const numbers = Array.from({ length: count }, (_, i) => i)
      const context = right(
        resolve(define({ p: prototype(Thing, numbers.map(value)), two: prototype(Thing, [ref('p'), ref('p')]) })),
      )
      const [a, b] = right(context.get('two')).args
      ok(a !== b && a !== right(context.get('p')))
      equal(a.args, numbers)
    }
    const log = []
    const context = right(resolve(define({ p: prototype(Thing, [], logged(log, 'p')) })))
    right(context.get('p'))
    await context.close()
    equal(log, ['+p'])
  })

  test('properties, setters and hooks reach the real instance, private and inherited ones too', async () => {
    class Base {
      #log = []
      plain
      setName(name) {
        this.#log.push(`name ${name}`)
      }
      set size(size) {
        this.#log.push(`size ${size}`)
      }
      open() {
        this.#log.push(`open ${this.plain}`)
      }
      shut() {
        this.#log.push('shut')
      }
      log() {
        return this.#log
      }
    }
    const properties = { name: value('n'), size: value(2), plain: value(3) }
    const context = right(
      resolve(define({ a: singleton(class extends Base {}, [], { properties, init: 'open', destroy: 'shut' }) })),
    )
    await context.close()
    equal(context.beans.a.log(), ['name n', 'size 2', 'open 3', 'shut'])
  })

  test('a prototype gets its properties', () => {
    const context = right(resolve(define({ p: prototype(Thing, [value(1)], { properties: { x: list([value(2)]) } }) })))
    equal({ ...right(context.get('p')) }, { args: [1], x: [2] })
  })

  test('a child inherits from a template, and replaces arguments by position', () => {
    const context = right(
      resolve(
        define({
          base: singleton(Thing, [value(1), value(2)], {
            abstract: true,
            properties: { x: value('x'), y: value('y') },
          }),
          child: singleton(Thing, [value(9)], { parent: 'base', properties: { y: value('own') } }),
        }),
      ),
    )
    equal({ ...context.beans.child }, { args: [9, 2], x: 'x', y: 'own' })
    same(only(context.get('base')), 'InvalidConfig: "base" is abstract, so it can only be a parent.')
  })
})

suite('injections', (test) => {
  test('collections, inner beans and aliases', () => {
    const { beans } = right(
      resolve(
        define({
          cat: singleton(Cat),
          alias: ref('cat'),
          all: struct({
            list: list([ref('alias')]),
            set: setOf([value(1), value(1)]),
            map: mapOf([[ref('cat'), singleton(Dog)]]),
          }),
        }),
      ),
    )
    same(beans.alias, beans.cat)
    equal(beans.all, { list: [beans.cat], set: new Set([1]), map: new Map([[beans.cat, new Dog()]]) })
  })

  test('a class finds its one bean, a subclass or a given value; primary or an id settles a tie', () => {
    const user = singleton(Thing, [ref(Animal)])
    const found = (beans) => right(resolve(define({ ...beans, user }))).beans.user.args[0].constructor
    same(found({ cat: singleton(Cat), alias: ref('cat') }), Cat)
    same(found({ dog: value(new Dog()) }), Dog)
    same(
      found({
        dog: singleton(
          factory(() => new Dog()),
          [],
          { type: Dog },
        ),
      }),
      Dog,
    )
    same(found({ cat: singleton(Cat), dog: singleton(Dog, [], { primary: true }) }), Dog)
    same(
      only(plan(define({ cat: singleton(Cat), dog: singleton(Dog), user }))),
      'AmbiguousBean: "cat" and "dog" are each of class Animal.\nNeeded by "user" (argument 1).\nMark exactly one as primary, or refer to one by id.',
    )
    matches(only(plan(define({ user }))), /^MissingBean: no bean is of class Animal/)
  })

  test('all sorts by order, ties in definition order, and leaves out the bean that asks', () => {
    class Herd extends Animal {
      constructor(readonly members) {
        super()
      }
    }
    const { beans } = right(
      resolve(
        define({
          last: singleton(Cat),
          b: singleton(Cat, [], { order: 56, tags: ['pet'] }),
          a: singleton(Dog, [], { order: 28, tags: ['pet'] }),
          tie: singleton(Dog, [], { order: 56 }),
          herd: singleton(Herd, [allByName(Animal)]),
          pets: all('pet'),
          none: all('nothing'),
        }),
      ),
    )
    equal([...beans.herd.members.keys()], ['a', 'b', 'tie', 'last'])
    equal([beans.pets, beans.none], [[new Dog(), new Cat()], []])
  })

  test('optional gives undefined, and lazy closes a cycle', () => {
    const { beans } = right(
      resolve(
        define({
          a: singleton(Thing, [lazy(ref('b')), optional(ref('ghost')), optional(ref(Cat))]),
          b: singleton(Thing, [ref('a')]),
        }),
      ),
    )
    same(beans.a.args[0](), beans.b)
    equal(beans.a.args.slice(1), [undefined, undefined])
  })

  test('a lazy reference called by the constructor that it waits for is a cycle', () => {
    const app = define({
      a: singleton(
        factory((b) => b()),
        [lazy(ref('b'))],
      ),
      b: singleton(Thing, [ref('a')]),
    })
    equal(
      left(resolve(app)).map(({ _tag, path }) => [_tag, path]),
      [['Cycle', ['a', 'b', 'a']]],
    )
  })

  test('a bean can ask for the context', () => {
    const context = right(
      resolve(define({ a: singleton(Thing, [currentContext()]), p: prototype(Thing, [currentContext()]) })),
    )
    same(context.beans.a.args[0], context)
    same(right(context.get('p')).args[0], context)
  })

  test('get finds by class, checks types and suggests', () => {
    const context = right(resolve(define({ cat: singleton(Cat), port: value(80) })))
    same(right(context.get(Animal)), context.beans.cat)
    equal([context.get('port', t.number), context.get('cat', Animal)], [E.right(80), E.right(context.beans.cat)])
    same(only(context.get('cat', Dog)), 'TypeMismatch: "cat" is not a valid Dog.')
    equal(tags(context.get('port', t.string)), ['TypeMismatch'])
    same(only(context.get('cta')), 'MissingBean: no bean is named "cta".\nDid you mean "cat"?')
  })

  test('ids that objects inherit are ids like any other', () => {
    const context = right(
      resolve(define({ ['__proto__']: value(1), constructor: singleton(Thing, [ref('__proto__')]) })),
    )
    equal(Object.entries(context.beans), [
      ['__proto__', 1],
      ['constructor', new Thing(1)],
    ])
    equal(tags(context.get('toString')), ['MissingBean'])
  })
})

suite('modules', (test) => {
  test('definitions and contexts are frozen, but what they were given is not', () => {
    const [given, args, tagged] = [{}, [ref('given')], ['x']]
    const app = define({
      given: value(given),
      a: singleton(Thing, args, { tags: tagged, properties: { b: list([placeholder('k', { default: given })]) } }),
    })
    const check = (data) => {
      if (typeof data !== 'object' || data === given) return
      ok(Object.isFrozen(data))
      Object.values(data).forEach(check)
    }
    check(app)
    const context = right(resolve(app))
    equal([context, context.beans, given, args, tagged].map(Object.isFrozen), [true, true, false, false, false])
  })

  test('an id in two modules is DuplicateBean, with both places', () => {
    const [a, b] = [define({ x: value(1) }), define({ y: value(2) })]
    equal(right(resolve(merge(a, b))).beans, { x: 1, y: 2 })
    same(
      only(plan(merge(a, b, define({ x: value(1) })))),
      'DuplicateBean: "x" is defined more than once.\nDefined in argument 1 of merge and argument 3 of merge.',
    )
  })

  test('a replacement is found wherever the old bean was', () => {
    const app = define({
      cat: singleton(Cat, [], { tags: ['pet'] }),
      user: singleton(Thing, [ref(Cat), all('pet'), ref('cat')]),
    })
    equal(right(resolve(replace(app, { cat: value('fake') }))).beans.user.args, ['fake', ['fake'], 'fake'])
    matches(only(plan(replace(app, { cta: value(1) }))), /no bean is named "cta"[\s\S]*Did you mean "cat"/)
  })

  test('a function in place of a class is told to be wrapped, and a bound class is constructed', () => {
    for (const recipe of [() => 1, async () => 1, function* () {}])
      for (const scope of [singleton, prototype, scoped])
        same(
          only(plan(define({ a: scope(recipe) }))),
          'InvalidConfig: in "a", its recipe is a function and no class, so wrap it in factory or asyncFactory.',
        )
    same(
      only(plan(define({ a: singleton(factory(Thing)) }))),
      'InvalidConfig: in "a", its factory is a class, which cannot be called: give the class itself as the recipe.',
    )
    same(resolve(define({ a: singleton(Thing.bind(null)) })).right.beans.a.constructor, Thing)
  })

  test('a malformed definition is an error that names the bean', () => {
    same(
      only(plan(define({ a: singleton(undefined), user: singleton(Thing, [ref('a'), ref(Cat)]) }))),
      'InvalidConfig: in "a", expected a class or a factory as the recipe, but got undefined.\nIf it is imported, look for a circular import.',
    )
    for (const [bean, words] of [
      [Thing, /expected an injection.*but got a function/],
      [singleton(Thing, ['db']), /argument 1: expected an injection.*but got a string/],
      [singleton(Thing, { lazy: true }), /expected an array of arguments/],
      [singleton(Thing, [], { destory: 'x' }), /no option "destory"\.\nDid you mean "destroy"/],
      [singleton(Thing, [], { properties: { x: ref(undefined) } }), /property x: expected an id or a class/],
      [singleton(factory(Thing, 'nope')), /the factory "nope" is not a method/],
      [singleton(factory(ref('x'))), /expected a method's name/],
      [placeholder('k', { as: undefined }), /expected a codec/],
      [list([singleton(Thing, [], { profiles: ['dev'] })]), /inner bean cannot have profiles/],
      [lazy(value(1)), /expected a ref in lazy/],
    ]) {
      const text = only(plan(define({ a: bean })))
      matches(text, /^InvalidConfig: in "a", /)
      matches(text, words)
    }
  })
})
