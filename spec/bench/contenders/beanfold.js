import * as beanfold from 'beanfold'
import { calls, DISPOSE } from '../graphs.js'
import { readProject } from '../projects.js'

const { define, defineModule, factory, intercept, ref, refs, report, resolve, struct, supplied, task } = beanfold
const LIFETIMES = { singleton: beanfold.singleton, prototype: beanfold.prototype, scoped: beanfold.scoped }

const unwrap = (result) => {
  if (result._tag === 'Left') throw new Error(report(result.left))
  return result.right
}

const argumentsOf = ({ recipe, needs }, way) => {
  if (recipe !== 'object') return needs.map((need) => ref(need))
  return [way.usesRefs ? refs(...needs) : struct(Object.fromEntries(needs.map((need) => [need, ref(need)])))]
}

/** A bean with either symbol needs no option. */
const disposalOf = ({ disposer }, way) => {
  if (disposer === 'task') return { destroy: task('dispose') }
  return disposer === 'method' && { destroy: way.disposesByFunction ? DISPOSE.method : 'dispose' }
}

const beanOf = (bean, way) =>
  LIFETIMES[bean.lifetime](
    bean.recipe === 'class' ? bean.make : factory(bean.make),
    argumentsOf(bean, way),
    bean.hasInit ? { init: 'init', ...disposalOf(bean, way) } : undefined,
  )

const inCode = (beans, way, wanted) => {
  const record = way.supplies ? { user: supplied() } : {}
  for (const bean of beans) record[bean.id] = beanOf(bean, way)
  return way.source === 'module' ? defineModule('app', record, { exports: wanted }) : define(record)
}

const observed = () => ({
  observe: () => void calls.observe++,
  processors: [
    intercept('*Service', ({ proceed }) => {
      calls.intercept++
      return proceed()
    }),
  ],
})

/** Imports and reads what the way needs, before the clock starts. */
export const prepare = async (_beans, { scenario, way }) => ({
  ...(way.source === 'yaml' && { ...(await import('beanfold/config')), ...(await readProject(scenario)) }),
  ...(way.hasCallback && (await import('beanfold/node'))),
})

export const wire = (beans, { way, wanted, prepared: { fromYaml, yaml, classes, inScope } }) => {
  const context = unwrap(
    yaml
      ? resolve(unwrap(fromYaml(yaml)), { classes })
      : resolve(inCode(beans, way, wanted), way.isObserved ? observed() : undefined),
  )
  return {
    unwrap,
    get: (id) => unwrap(context.get(id)),
    getAsync: (id) => context.getAsync(id)(),
    open: (user) => unwrap(user ? context.scope({ user }) : context.scope()),
    getIn: (scope, id) => unwrap(scope.get(id)),
    getAsyncIn: (scope, id) => scope.getAsync(id)(),
    close: (scope) => scope.close(),
    inScope: (work) => inScope(context, {}, work)(),
  }
}
