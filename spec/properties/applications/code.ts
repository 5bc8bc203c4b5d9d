// The user's side of a generated application: classes, factories, hooks and processors that note all that happens to
// them, and carry out the scenario's acts. Every promise that they return waits at a gate.
import { fixedClasses } from './fixed.js'
import { LIFE } from './world.js'

const MOST_REPEATS = 3

/** All that is in `value`, through collections but not through beans. */
const within = (value) => {
  if (Object(value) !== value) return []
  const isCollection = value instanceof Map || value instanceof Set || Array.isArray(value)
  if (isCollection) return [...value.values()].flatMap(within)
  const isStruct = Object.getPrototypeOf(value) === Object.prototype && !value.getAsync && !value[LIFE]
  return isStruct ? Object.values(value).flatMap(within) : [value]
}

const heldBy = (bean) => within([bean?.args, bean?.field, bean?.other, bean?.wasSet, bean?.nested])

/** The code for one run. It is made once for each label, since a reload compares classes and functions by identity. */
export const codeOf = (api, world, acts) => {
  const { note, show, fields, outcome } = world
  const cache = new Map()
  const once = (key, make) => (cache.has(key) ? cache : cache.set(key, make())).get(key)

  const perform = ({ at, does, id, nth }, bean) => {
    const held = heldBy(bean)
    const context = held.find(world.isContext) ?? [...world.contexts.values()].at(-1)
    const title = `${at} ${does} ${id ?? ''} on ${show(context)}`
    if (does === 'throw') throw new Error(`${at} broke over ${bean?.args?.filter((arg) => typeof arg === 'string')}`)
    if (does === 'throwText') throw `${at} broke`
    if (does === 'abort') world.aborts.at(-1)?.abort(new Error('called off'))
    if (does === 'callLazies') for (const each of held) if (typeof each === 'function') world.callLazy(each, !nth)
    if (!context) return undefined
    if (does === 'get') note(`${title} = ${outcome(context.get(id))}`)
    if (does === 'scope') {
      const scope = context.scope()
      if (scope._tag === 'Right') world.contexts.set(`own${world.count('own scope')}`, scope.right)
      note(`${title} = ${outcome(scope._tag === 'Right' ? scope.right.get(id) : scope)}`)
    }
    if (does !== 'close' && does !== 'getAsync') return undefined
    note(title)
    return world.follow(title, does === 'close' ? context.close() : context.getAsync(id)())
  }

  /** Notes a point and carries out its acts. Gives the promises that an async caller is to await. */
  const reach = (at, text, bean?) => {
    note(`${at} ${text}`)
    const turn = world.count(at)
    const isDue = ({ nth, does }) => (nth ? nth === turn : turn <= MOST_REPEATS || does.startsWith('throw'))
    return acts
      .filter((act) => act.at === at && isDue(act))
      .flatMap((act) => [perform(act, bean)].filter((promise) => promise && act.awaits))
  }

  const state = (bean) =>
    fields({
      field: bean.field,
      other: bean.other,
      set: bean.wasSet,
      size: bean.nested.size,
      count: bean.count || undefined,
      b0: bean.b0,
    })
  const lifeOf = (bean) => bean?.[LIFE] ?? { label: 'foreign', events: [] }
  const step = (bean, point, how = '') => {
    const life = lifeOf(bean)
    life.events.push({ point, time: world.trace.length })
    if (point === 'init' || point === 'destroy') life.needs = heldBy(bean).flatMap((each) => each[LIFE] ?? [])
    return reach(`${life.label}.${point}`, `${how}${show(bean)}${bean?.[LIFE] ? state(bean) : ''}`, bean)
  }
  const done = (bean, point) => void lifeOf(bean).events.push({ point: `${point}.done`, time: world.trace.length })
  const now = (bean, point, how?) => {
    step(bean, point, how)
    done(bean, point)
  }
  const finish = async (bean, point, awaited) => {
    await world.gate(`${show(bean)} ${point}`, awaited)
    step(bean, `${point}.end`)
    done(bean, point)
  }
  /** As a plain function that returns a promise: it may throw at once. */
  const later = (bean, point, how?) => finish(bean, point, step(bean, point, how))
  /** As an async function: it never throws, but rejects. */
  const rejecting = (work) => {
    try {
      return work()
    } catch (cause) {
      return world.gate('rejection').then(() => Promise.reject(cause))
    }
  }

  const produce = (gives, make) => {
    const either = (work) => {
      try {
        return { _tag: 'Right', right: work() }
      } catch (left) {
        return { _tag: 'Left', left }
      }
    }
    const promise = (wrap) => {
      const made = either(make)
      const take = () => {
        if (made._tag === 'Left') throw made.left
        if (made.right?.[LIFE]) step(made.right, 'make.end')
        return made.right
      }
      return world.gate(`factory of ${show(made.right)}`).then(() => wrap(take))
    }
    if (gives === 'either') return either(make)
    if (gives === 'promise') return promise((work) => work())
    return gives === 'taskEither' ? () => promise(either) : make()
  }

  const processed = (how, stage, owner, bean, id) => {
    reach(owner, `${stage} of ${id}: ${show(bean)}`, bean)
    if (how !== 'wrap' || !bean?.[LIFE]) return how === 'same' ? bean : undefined
    const wrapper = Object.create(bean)
    world.name(wrapper, `wrapper of ${show(bean)}`)
    return wrapper
  }

  class Plain {
    args
    field = undefined
    other = undefined
    wasSet = undefined
    /** Filled by `autowire: byName`, being the id of a bean. */
    b0 = undefined
    count = 0
    nested = { size: undefined }
    constructor(spec, args) {
      this.args = args
      this[LIFE] = { name: world.name(this, spec.label), label: spec.label, spec, events: [], needs: [] }
      world.lives.push(this[LIFE])
      world.held.push(...within(args).filter(world.isContext))
      instances.push(this)
      this[LIFE].events.push({ point: 'make', time: world.trace.length })
      reach(`${spec.label}.make`, `${show(this)}(${args.map(show)})`, this)
      done(this, 'make')
    }
    setSetter(value) {
      this.wasSet = value
      step(this, 'set')
    }
    start() {
      now(this, 'init')
    }
    async startAsync() {
      await rejecting(() => later(this, 'init'))
    }
    startPromise() {
      return later(this, 'init')
    }
    stop() {
      now(this, 'destroy')
    }
    async stopAsync() {
      await rejecting(() => later(this, 'destroy'))
    }
    stopPromise() {
      return later(this, 'destroy')
    }
    work(amount) {
      note(`work ${show(this)} ${amount}`)
      return amount + 1
    }
    /** The factory method of a bean, which is told what to make by its first argument. */
    make(label, ...args) {
      note(`make on ${show(this)}`)
      return cache.get(`factory ${label}`)?.(...args)
    }
  }
  class Store extends Plain {}
  class SqlStore extends Store {}
  class Handler extends Plain {}
  class Processor extends Plain {
    beforeInit(bean, id) {
      return processed('keep', 'beforeInit', `${this[LIFE].label}.processor`, bean, id)
    }
    afterInit(bean, id) {
      return processed(id.endsWith('2') ? 'wrap' : 'keep', 'afterInit', `${this[LIFE].label}.processor`, bean, id)
    }
  }
  class Transformer extends Plain {
    transform(definitions) {
      step(this, 'transformer')
      return api.mapBeans((bean, id) => (id.endsWith('1') ? { ...bean, lazy: true } : bean))(definitions)
    }
  }
  const kinds = { Plain, Store, SqlStore, Handler, processor: Processor, transformer: Transformer }
  const instances: Plain[] = []

  const classOf = (spec) =>
    once(`class ${spec.label}`, () => {
      const Kind = kinds[spec.kind ?? 'Plain']
      class Made extends Kind {
        constructor(...args) {
          super(spec, args)
        }
        static create(...args) {
          return factoryOf(spec)(...args)
        }
      }
      const { prototype }: any = Made
      if (spec.disposer === 'sync' || spec.disposer === 'both')
        prototype[Symbol.dispose] = function () {
          now(this, 'destroy', 'by dispose ')
        }
      if (spec.disposer === 'async' || spec.disposer === 'both')
        prototype[Symbol.asyncDispose] = function () {
          return rejecting(() => later(this, 'destroy', 'by asyncDispose '))
        }
      return Object.defineProperty(Made, 'name', { value: spec.label.toUpperCase() })
    })

  const factoryOf = (spec) =>
    once(
      `factory ${spec.label}`,
      () =>
        (...args) =>
          produce(spec.gives, () => {
            if (spec.by !== 'passOn') return new (classOf(spec))(...args)
            reach(`${spec.label}.make`, `passes on the first of (${args.map(show)})`)
            return args[0]
          }),
    )

  const factoryBeanOf = (spec) =>
    once(
      `factory bean ${spec.label}`,
      () =>
        class FactoryBean extends classOf(spec) {
          getObject() {
            return new (classOf({ label: `${spec.label}_product`, kind: spec.kind }))(this)
          }
        },
    )

  const hookFunctions = (point) => ({
    function: (bean) => now(bean, point, 'by function '),
    asyncFunction: async (bean) => await rejecting(() => later(bean, point, 'by function ')),
    promiseFunction: (bean) => later(bean, point, 'by function '),
  })

  const processorOf = (spec) =>
    once(`processor ${JSON.stringify(spec)}`, () => {
      if (spec.intercept)
        return api.intercept(spec.intercept, ({ id, method, args, proceed }) => {
          note(`intercepted ${id}.${method}(${args.map(show)})`)
          return proceed()
        })
      const stage = (name) => spec[name] && ((bean, id) => processed(spec[name], name, `options.${name}`, bean, id))
      return { order: spec.order, beforeInit: stage('beforeInit'), afterInit: stage('afterInit') }
    })

  return {
    kinds,
    fixed: fixedClasses(api),
    instances,
    state,
    classOf,
    factoryOf,
    factoryBeanOf,
    processorOf,
    hooks: { init: hookFunctions('init'), destroy: hookFunctions('destroy') },
    /** A ready object with a disposer, which is not the container's to call. */
    given: (name) =>
      once(`given ${name}`, () => new (classOf({ label: `given_${name}`, disposer: 'sync', isGiven: true }))()),
    observe: ({ _tag, id, duration }) => void reach('options.observe', `${_tag} ${id} ${duration >= 0}`),
    instantiate: ({ id, class: type, args, create }) => {
      reach('options.instantiate', `${id} ${type?.name}(${args.map(show)})`)
      return id.endsWith('1') ? create([...args, 'added']) : create()
    },
  }
}
