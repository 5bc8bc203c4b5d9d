import {
  define,
  factory,
  intercept,
  prototype,
  ref,
  report,
  resolve,
  scoped,
  singleton,
  struct,
} from '../../../dist/esm/index.js'
import { calls } from '../graphs.js'

const LIFETIMES = { singleton, prototype, scoped }

const unwrap = (result) => {
  if (result._tag === 'Left') throw new Error(report(result.left))
  return result.right
}

const beanOf = ({ make, lifetime, recipe, needs, hasInit, hasDispose }) =>
  LIFETIMES[lifetime](
    recipe === 'class' ? make : factory(make),
    recipe === 'object'
      ? [struct(Object.fromEntries(needs.map((need) => [need, ref(need)])))]
      : needs.map((need) => ref(need)),
    hasInit ? { init: 'init', ...(hasDispose && { destroy: 'dispose' }) } : undefined,
  )

const observed = () => ({
  observe: () => void calls.observe++,
  processors: [
    intercept('*Service', ({ proceed }) => {
      calls.intercept++
      return proceed()
    }),
  ],
})

export const wire = (beans, { isObserved }) => {
  const record = {}
  for (const bean of beans) record[bean.id] = beanOf(bean)
  const context = unwrap(resolve(define(record), isObserved ? observed() : undefined))
  const request = async (id) => {
    const scope = unwrap(context.scope())
    const bean = unwrap(scope.get(id))
    unwrap(await scope.close())
    return bean
  }
  return { get: (id) => unwrap(context.get(id)), request }
}
