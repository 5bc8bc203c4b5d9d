// Ways of wiring whose time could easily grow with the square of their size, or that could overflow the stack.
import { fromData } from '../../dist/esm/config.js'
import { define, prototype, ref, report, resolve, singleton } from '../../dist/esm/index.js'
import { range } from './graphs.js'

class Link {
  isStarted = false
  constructor(next) {
    this.next = next
  }
  start() {
    this.isStarted = true
  }
}

const right = (result) => {
  if (result._tag === 'Left') throw new Error(report(result.left))
  return result.right
}

const record = (count, bean) => Object.fromEntries(range(count).map((i) => [`bean${i}`, bean(i)]))
const getAll = (context, count) => range(count).map((i) => right(context.get(`bean${i}`)))

/** Each configurer has one setting, and each bean asks for one of the last. */
const configured = (configurers, beans) => {
  const placeholders = range(configurers).map((i) => ({
    values: { [`key${i}`]: `value${i}` },
    system: 'never',
    ignoreUnresolvable: i + 1 < configurers,
  }))
  const first = configurers - beans
  const app = right(
    fromData({ placeholders, beans: record(beans, (i) => ({ class: 'Link', args: [`\${key${first + i}}`] })) }),
  )
  return () =>
    getAll(right(resolve(app, { classes: { Link } })), beans).every(({ next }, i) => next === `value${first + i}`)
}

/** `prepare(count)` gives the work to be timed, which says whether its result was right. */
export const WIRINGS = {
  '`get` of every link of a chain of aliases': {
    sizes: [1000, 10_000],
    prepare: (count) => {
      const app = define(
        record(count, (i) => (i + 1 < count ? ref(`bean${i + 1}`) : singleton(Link, [], { lazy: true }))),
      )
      return () => new Set(getAll(right(resolve(app)), count)).size === 1
    },
  },
  'beans that ask for their own class': {
    sizes: [1000, 10_000],
    prepare: (count) => {
      const app = define(
        record(count, (i) => (i ? singleton(Link, [ref(Link)]) : singleton(Link, [], { primary: true }))),
      )
      return () => {
        const [primary, ...others] = getAll(right(resolve(app)), count)
        return others.every(({ next }) => next === primary)
      }
    },
  },
  'configurers, over one bean': { sizes: [200, 2000], prepare: (count) => configured(count, 1) },
  'configurers, and a bean for each': { sizes: [100, 1000], prepare: (count) => configured(count, count) },
  'overrides, and a bean for each': {
    sizes: [100, 1000],
    prepare: (count) => {
      const overrides = range(count).map((i) => ({ values: { [`bean${i}.isStarted`]: 'true' } }))
      const app = right(fromData({ overrides, beans: record(count, () => ({ class: 'Link', args: ['next'] })) }))
      return () => getAll(right(resolve(app, { classes: { Link } })), count).every(({ isStarted }) => isStarted)
    },
  },
  'a chain of prototypes, each with an `init`': {
    sizes: [5000, 50_000],
    prepare: (count) => {
      const app = define(
        record(count, (i) => prototype(Link, i + 1 < count ? [ref(`bean${i + 1}`)] : [], { init: 'start' })),
      )
      return () => {
        let started = 0
        for (let link = right(right(resolve(app)).get('bean0')); link?.isStarted; link = link.next) started++
        return started === count
      }
    },
  },
}
